/* Options may be shorter than the library's, but their size may not end inside a member. */
#include <stddef.h>

#include "check.h"

#define MEMBER_SIZE(type, member) sizeof((type *)NULL)->member

/* A member may be absent or whole. A pointer of 4 bytes has no middle that a size could name. */
#define CHECK_DEFAULT(type, member)                                                                    \
    do {                                                                                               \
        type options;                                                                                  \
        size_t start = offsetof(type, member), length = MEMBER_SIZE(type, member);                     \
        CHECK_OK(type##_default(&options, start));                                                     \
        CHECK_OK(type##_default(&options, start + length));                                            \
        if (length == 8)                                                                               \
            CHECK_FAILS(type##_default(&options, start + 4), AGNSS_ERROR_ARGUMENT, #type ".size is "); \
    } while (0)

static void no_default_is_cut(void)
{
    CHECK_DEFAULT(agnss_assistance_options, unix_ms);
    CHECK_DEFAULT(agnss_assistance_options, min_elevation_deg);
    CHECK_DEFAULT(agnss_assistance_options, position);
    CHECK_DEFAULT(agnss_assistance_options, systems);
    CHECK_DEFAULT(agnss_link_options, on_event);
    CHECK_DEFAULT(agnss_link_options, context);
    CHECK_DEFAULT(agnss_link_options, on_fix);
    CHECK_DEFAULT(agnss_inject_options, position);
    CHECK_DEFAULT(agnss_bundle_options, systems);
    CHECK_DEFAULT(agnss_decoder_options, unix_ms);
    CHECK_DEFAULT(agnss_fix_test, known_position);
}

static void half_of_a_time_or_pointer_is_not_used(void)
{
    agnss_position position = {.latitude_deg = 48.1, .longitude_deg = 11.6};
    agnss_assistance_options options;
    agnss_assistance *assistance;
    CHECK_OK(agnss_assistance_options_default(&options, sizeof options));
    options.unix_ms = 1797725400000, options.position = &position;

    options.size = offsetof(agnss_assistance_options, unix_ms) + 4;
    CHECK_FAILS(agnss_assistance_new(&options, &assistance), AGNSS_ERROR_ARGUMENT, "options.size is 12");
    options.size = offsetof(agnss_assistance_options, position) + 4;
    if (sizeof options.position == 8)
        CHECK_FAILS(agnss_assistance_new(&options, &assistance), AGNSS_ERROR_ARGUMENT, "options.size is 28");

    options.size = offsetof(agnss_assistance_options, systems);
    CHECK_OK(agnss_assistance_new(&options, &assistance));
    agnss_assistance_free(assistance);
}

int main(void)
{
    no_default_is_cut();
    half_of_a_time_or_pointer_is_not_used();
    return finish();
}
