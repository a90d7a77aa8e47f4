/* The tracker's output. Firmware that has printf needs none of this. */
#include <string.h>

#include "board.h"
#include "tracker.h"

void print(const char *text)
{
    console_write(text, strlen(text));
}

void print_number(const char *label, int32_t value)
{
    char digits[11];
    size_t at = sizeof digits;
    uint32_t rest = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
    do
        digits[--at] = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        digits[--at] = '-';
    print(label);
    console_write(digits + at, sizeof digits - at);
}

void print_status(const char *what, agnss_status status)
{
    print(what);
    print(": ");
    print(agnss_status_name(status));
    print("\n");
}

void print_fix(const agnss_nmea_fix *fix)
{
    print_number("fix at ", (int32_t)(fix->latitude_deg * 1e6));
    print_number(", ", (int32_t)(fix->longitude_deg * 1e6));
    print(" millionths of a degree\n");
}

void print_injection(const agnss_sender_report *report)
{
    print("proof: ");
    print(report->proof == AGNSS_PROOF_VERIFIED ? "verified" : report->proof == AGNSS_PROOF_ACCEPTED ? "accepted" : "none");
    print_number("\nrecords: ", (int32_t)report->total);
    print_number(", proven ", (int32_t)report->proven);
    print_number(", sent again ", (int32_t)report->resent);
    print_number(", no room for ", (int32_t)report->no_room);
    print_number(", below the horizon ", (int32_t)report->below_horizon);
    print("\n");
}

void print_snapshot(const agnss_saver_report *report)
{
    print_number("saved records: ", (int32_t)report->records);
    print_number(", bytes ", (int32_t)report->length);
    print("\n");
}
