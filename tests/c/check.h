/* The assertions of the C tests. A failure is printed and counted; main returns finish(). */
#ifndef CHECK_H
#define CHECK_H

#include <agnss.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failures;

static inline int report_check(int passed, const char *file, int line, const char *what, const char *detail)
{
    if (!passed) {
        fprintf(stderr, "%s:%d: failed: %s\n    %s\n", file, line, what, detail);
        __sync_fetch_and_add(&failures, 1);
    }
    return passed;
}

static inline int report_status(agnss_status found, agnss_status expected, const char *words, const char *file,
                                int line, const char *what)
{
    char detail[1200];
    snprintf(detail, sizeof detail, "gave %s; last error: %s", agnss_status_name(found), agnss_last_error());
    return report_check(found == expected && strstr(agnss_last_error(), words), file, line, what, detail);
}

static inline int report_text(const char *found, const char *expected, const char *file, int line)
{
    return report_check(strcmp(found, expected) == 0, file, line, expected, found);
}

#define CHECK(condition) report_check(!!(condition), __FILE__, __LINE__, #condition, "is false")
#define CHECK_OK(call) report_status(call, AGNSS_OK, "", __FILE__, __LINE__, #call)
/* The call gives this status, and these words are in the last error. */
#define CHECK_FAILS(call, status, words) report_status(call, status, words, __FILE__, __LINE__, #call)
#define CHECK_TEXT(found, expected) report_text(found, expected, __FILE__, __LINE__)
/* For a step without which the test cannot go on. */
#define REQUIRE(check) ((check) ? (void)0 : exit(1))

static inline int finish(void)
{
    return failures != 0;
}

#endif
