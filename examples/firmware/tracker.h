/* What the tracker's files share. */
#ifndef TRACKER_H
#define TRACKER_H

#include <agnss.h>

/* tracker.c: reads the UART, and gives the same bytes to the NMEA parser. Returns their count. */
size_t receive(char *bytes, size_t capacity);

/* snapshot.c: saves what the receiver holds, and starts a new sender on the last snapshot. */
agnss_status snapshot_save(const agnss_saver_family *family, uint32_t baud);
agnss_status snapshot_restore(agnss_sender *sender);

/* print.c: output on the console, with no printf. All but the first two print whole lines. */
void print(const char *text);
void print_number(const char *label, int32_t value);
void print_status(const char *what, agnss_status status);
void print_fix(const agnss_nmea_fix *fix);
void print_injection(const agnss_sender_report *report);
void print_snapshot(const agnss_saver_report *report);

#endif
