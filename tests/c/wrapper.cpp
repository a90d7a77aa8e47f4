// agnss.hpp, without exceptions. Under valgrind this also shows that the handles free themselves.
#include <agnss.hpp>
#include <agnss_compat.h>
#include <utility>

#include "records.h"

static void a_set_moves_and_gives_strings()
{
    agnss::AssistanceOptions options;
    agnss::Assistance first;
    agnss::Choice choice;
    agnss_record decoded;
    std::string all = "old", one;

    CHECK_FAILS(first.encode(all), AGNSS_ERROR_NULL, "assistance is NULL");
    CHECK(all.empty() && !first && options.min_elevation_deg == -5);
    options.unix_ms = NOON_MS;
    CHECK_OK(first.create(options));
    CHECK_OK(first.create(options));
    CHECK_OK(first.add(ephemeris_of(1)));
    CHECK_OK(first.add(ephemeris_of(2)));

    agnss::Assistance second = std::move(first);
    CHECK(second && !first);
    CHECK_OK(second.encode(all));
    CHECK_OK(second.choice(1, choice));
    CHECK_OK(agnss::encode(choice.record, one));
    CHECK(all.size() == 2 * one.size() && all.substr(one.size()) == one);
    CHECK_OK(agnss::decode(one, decoded));
    CHECK(decoded.data.gps_ephemeris.prn == 2);
    CHECK_FAILS(second.add_memory(all.data(), all.size() - 40), AGNSS_ERROR_PARTIAL, "line 2");
    CHECK_OK(second.problem(0, one));
    CHECK(one.find("line 2") != std::string::npos);
}

static void a_session_calls_lambdas()
{
    const std::string sentence = "$GPGSV,1,1,01,12,40,100,35,1*55";
    std::string line = sentence + "\r\n", event_text, heard;
    auto on_event = [&](const agnss_event &event) { event_text.assign(event.data, event.length); };
    auto on_read = [](void *context, void *buffer, size_t capacity, uint32_t) -> ptrdiff_t {
        return static_cast<std::string *>(context)->copy(static_cast<char *>(buffer), capacity);
    };
    auto on_write = [](void *, const void *, size_t) -> ptrdiff_t { return -1; };
    agnss::LinkOptions link;
    agnss::Session session;

    link.baud = 9600;
    link.send_events_to(on_event);
    CHECK_OK(session.open_callbacks(on_read, on_write, &line, link));
    CHECK_OK(session.listen(0, [&](const char *data, size_t length) {
        return heard.append(data, length).size() < 2 * line.size();
    }));
    CHECK(heard == line + line && event_text == sentence);
    session.cancel();
    CHECK_FAILS(session.restart(AGNSS_START_HOT), AGNSS_ERROR_CANCELLED, "cancelled");
    CHECK_FAILS(session.open("/dev/no-such-port"), AGNSS_ERROR_IO, "no-such-port");
    CHECK(!session);
}

int main()
{
    a_set_moves_and_gives_strings();
    a_session_calls_lambdas();
    return finish();
}
