/* write_plan KIND FILE TIME writes the messages of a plan for Munich to standard output, and their count to
 * standard error. */
#include "../sample.h"

int main(int argc, char **argv)
{
    agnss_assistance *set;
    int64_t unix_ms;

    REQUIRE(CHECK(argc == 4) && CHECK_OK(agnss_time_parse(argv[3], &unix_ms)));
    REQUIRE(CHECK_OK(agnss_assistance_from_file(argv[2], unix_ms, &MUNICH, &set)));
    /* Under valgrind the reading takes long, and the plan is to be for TIME. */
    CHECK_OK(agnss_assistance_set_time(set, unix_ms));
    agnss_plan *plan = plan_of(set, receiver_named(argv[1]));
    unsigned count = summary_of(plan).messages;
    for (size_t index = 0; index < count; index++) {
        agnss_planned_message message = message_of(plan, index);
        CHECK(fwrite(message.data, message.length, 1, stdout) == 1);
    }
    fprintf(stderr, "%u messages\n", count);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
    return finish();
}
