// agnss.hpp, without exceptions. Under valgrind this also shows that the handles free themselves.
#include <agnss.hpp>
#include <agnss_compat.h>
#include <utility>
#include <vector>

#include "mock_teseo.h"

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

static uint32_t planned_messages(const agnss::Assistance &set)
{
    agnss::Plan plan;
    agnss::AssistanceReport summary;
    CHECK_OK(plan.create(set, AGNSS_RECEIVER_TESEO));
    CHECK_OK(plan.summary(summary));
    return summary.messages;
}

static void a_set_follows_its_time_and_position()
{
    agnss::Assistance set;
    CHECK_OK(set.from_file(SAMPLE, NOON_MS, &MUNICH));
    CHECK(planned_messages(set) == 29);
    CHECK_OK(set.clear_position());
    CHECK(planned_messages(set) == 43);
    CHECK_OK(set.set_position(MUNICH));
    CHECK(planned_messages(set) == 29);
    CHECK_OK(set.set_time(NOON_MS + 48 * HOUR_MS));
    CHECK(planned_messages(set) == 0);
    CHECK_FAILS(set.from_file("no-such-file"), AGNSS_ERROR_IO, "no-such-file");
    CHECK(!set);
}

static void a_plan_of_predictions_moves_and_outlives_its_set()
{
    agnss::AssistanceOptions options;
    agnss::Assistance set;
    agnss::Plan first;
    agnss::Choice choice;
    agnss::PlannedMessage message;
    char sentence[AGNSS_SENTENCE_SIZE];

    options.unix_ms = NOON_MS + 5 * HOUR_MS, options.systems = "R";
    CHECK_FAILS(set.prepare(), AGNSS_ERROR_NULL, "assistance");
    CHECK_OK(set.create(options));
    CHECK_OK(set.predict());
    CHECK_OK(set.add_file(SAMPLE));
    CHECK_OK(set.prepare());
    CHECK_OK(first.create(set, AGNSS_RECEIVER_TESEO));
    set.reset();

    agnss::Plan second = std::move(first);
    CHECK_FAILS(first.message(0, message), AGNSS_ERROR_NULL, "plan");
    REQUIRE(CHECK_OK(second.choice(0, choice)) && CHECK_OK(second.message(0, message)));
    CHECK_OK(agnss_encode_packed(&choice.packed, sentence, sizeof sentence, nullptr));
    CHECK(choice.predicted && message.predicted && message.subject == AGNSS_SUBJECT_EPHEMERIS);
    CHECK(sentence == std::string(static_cast<const char *>(message.data), message.length));
}

static mock_teseo mock;

// As mock_finish, but through the members.
static agnss_status finish_operation(agnss::PolledSession &session)
{
    for (;;) {
        agnss_step step;
        char input[512];
        agnss_status status = session.poll(mock.now_us, step);
        if (step.done)
            return status;
        if (step.length)
            CHECK_OK(session.written(mock_write(&mock, step.data, step.length), mock.now_us));
        else if (size_t count = mock_read(&mock, input, sizeof input, 0))
            CHECK_OK(session.feed(input, count, mock.now_us));
        else
            mock.now_us = step.deadline_us;
    }
}

static void a_polled_session_injects()
{
    agnss::Assistance set;
    agnss::PolledSession session;
    agnss::InjectOptions options;
    agnss::InjectReport report;
    agnss::RecordReport record;
    agnss_proof proof = AGNSS_PROOF_ACCEPTED;

    mock_reset(&mock);
    options.verify = 0;
    CHECK_OK(set.from_file(SAMPLE, NOON_MS, &MUNICH));
    CHECK_OK(session.open());
    CHECK_OK(session.start_inject(set, mock.now_us));
    session.cancel();
    CHECK_FAILS(finish_operation(session), AGNSS_ERROR_CANCELLED, "cancelled");

    session.cancel();
    session.clear_cancel();
    CHECK_OK(session.start_inject(set, options, mock.now_us));
    CHECK_OK(finish_operation(session));
    CHECK_OK(session.inject_result(report));
    CHECK_OK(session.record_report(28, record));
    CHECK_OK(session.proof(proof));
    CHECK(report.sent == 29 && mock.record_count == 29);
    CHECK(record.outcome == AGNSS_OUTCOME_SENT && proof == AGNSS_PROOF_NONE);
}

static void a_polled_session_finds_the_baud_and_passes_fixes_on()
{
    std::vector<uint32_t> rates;
    double latitude_deg = 0;
    auto set_baud = [&](uint32_t baud) { return rates.push_back(baud), mock.is_silent = baud != 115200, true; };
    auto refuse_baud = [](uint32_t) { return false; };
    auto on_fix = [&](const agnss_fix &reported) { latitude_deg = reported.latitude_deg; };
    agnss::LinkOptions link;
    agnss::PolledSession session;
    agnss::Identity identity;
    agnss::FixReport fix;

    mock_reset(&mock);
    link.send_fixes_to(on_fix);
    CHECK_FAILS(session.open_with_baud_search(refuse_baud), AGNSS_ERROR_IO, "set_baud");
    CHECK_OK(session.open_with_baud_search(set_baud, link));
    CHECK_OK(session.start_identify());
    CHECK_OK(finish_operation(session));
    CHECK_OK(session.identify_result(identity));
    CHECK(identity.receiver == AGNSS_RECEIVER_TESEO && identity.baud == 115200 && rates.size() > 1);

    mock.on_read = [] { strcpy(mock.replies, MOCK_RMC), mock.now_us += 1000000; };
    CHECK_OK(session.start_fix());
    CHECK_OK(finish_operation(session));
    CHECK_OK(session.fix_result(fix));
    CHECK(fix.has_fix && fix.unix_ms == NOON_MS && latitude_deg > 48 && fix.position.latitude_deg == latitude_deg);
}

static void a_session_gives_a_fix_and_a_proof()
{
    struct {
        unsigned events, fixes;
        void operator()(const agnss_event &) { events++; }
        void operator()(const agnss_fix &) { fixes++; }
    } heard = {0, 0};
    agnss::LinkOptions link;
    agnss::Assistance set;
    agnss::Session session;
    agnss::InjectOptions options;
    agnss::FixReport fix;
    agnss_proof proof = AGNSS_PROOF_ACCEPTED;

    mock_reset(&mock);
    options.verify = 0;
    CHECK_OK(set.from_file(SAMPLE, NOON_MS, &SYDNEY));
    link.command_timeout_ms = link.detect_timeout_ms = 60000;
    link.send_events_and_fixes_to(heard);
    CHECK_OK(session.open_callbacks(mock_read, mock_write, &mock, link));
    session.cancel();
    session.clear_cancel();
    CHECK_OK(session.inject(set, options));
    CHECK_OK(session.proof(proof));
    mock.on_read = [] { strcpy(mock.replies, MOCK_RMC); };
    CHECK_OK(session.fix(fix));
    CHECK(proof == AGNSS_PROOF_NONE && fix.has_fix && fix.unix_ms == NOON_MS);
    CHECK(heard.fixes > 0 && heard.events > heard.fixes);
}

static void a_polled_session_saves_into_a_string()
{
    agnss::PolledSession session;
    std::string saved = "old", sentence;

    mock_reset(&mock);
    CHECK_OK(agnss::encode(ephemeris_of(7), sentence));
    mock.ephemerides = sentence.c_str();
    CHECK_OK(session.open());
    CHECK_FAILS(session.save_result(saved), AGNSS_ERROR_NO_DATA, "no save");
    CHECK(saved.empty());
    CHECK_OK(session.start_save());
    CHECK_FAILS(session.start_restart(AGNSS_START_HOT), AGNSS_ERROR_BUSY, "");
    CHECK_OK(finish_operation(session));
    CHECK_OK(session.save_result(saved));
    CHECK(saved.find(sentence) != std::string::npos);
}

int main()
{
    a_set_moves_and_gives_strings();
    a_session_calls_lambdas();
    a_set_follows_its_time_and_position();
    a_plan_of_predictions_moves_and_outlives_its_set();
    a_polled_session_injects();
    a_polled_session_finds_the_baud_and_passes_fixes_on();
    a_session_gives_a_fix_and_a_proof();
    a_polled_session_saves_into_a_string();
    return finish();
}
