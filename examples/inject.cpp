// A whole injection in C++11: inject PORT FILE [TIME [LAT LON ALT]], with TIME as 2026-12-20T12:00:00Z.
#include <agnss.hpp>
#include <cstdlib>
#include <iostream>

static int fail()
{
    std::cerr << agnss_last_error() << '\n';
    return 1;
}

int main(int argc, char **argv)
{
    if (argc != 3 && argc != 4 && argc != 7) {
        std::cerr << "usage: " << argv[0] << " PORT FILE [TIME [LAT LON ALT]]\n";
        return 2;
    }
    int64_t unix_ms = 0;
    agnss_position position;
    if (argc > 3 && agnss_time_parse(argv[3], &unix_ms) != AGNSS_OK)
        return fail();
    if (argc == 7)
        position = {std::atof(argv[4]), std::atof(argv[5]), std::atof(argv[6])};

    agnss::Assistance assistance;
    // The sound records of a damaged file are still worth sending.
    agnss_status status = assistance.from_file(argv[2], unix_ms, argc == 7 ? &position : nullptr);
    if (status == AGNSS_ERROR_PARTIAL)
        std::cerr << "warning: " << agnss_last_error() << '\n';
    else if (status != AGNSS_OK)
        return fail();

    auto show = [](const agnss_event &event) {
        if (event.type == AGNSS_EVENT_SENDING && event.data[0] != '$')
            std::cout << "(a binary message of " << event.length << " bytes)\n";
        else if (event.type == AGNSS_EVENT_SENDING || event.type == AGNSS_EVENT_NOTICE)
            std::cout << std::string(event.data, event.length) << '\n';
    };
    agnss::LinkOptions link;
    link.send_events_to(show);
    agnss::Session session;
    if (session.open(argv[1], link) != AGNSS_OK)
        return fail();

    agnss::InjectReport report;
    status = session.inject(assistance, agnss::InjectOptions(), &report);
    // A Teseo and a u-blox 6 or 7 let records be verified. Other receivers only accept them.
    std::cout << report.sent << " records sent, " << report.verified << " verified";
    if (report.accepted)
        std::cout << ", " << report.accepted << " accepted";
    std::cout << '\n';
    return status == AGNSS_OK ? 0 : fail();
}
