/* libagnss gets assistance data into GNSS modules. C99 and C++11. SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from gnss-ffi; do not edit.
 *
 * Include this file, and read agnss_session.h first. The other headers can wait.
 *
 * There are two main objects. An agnss_assistance is a set of orbits, with a position and a clock. An
 * agnss_session is a receiver on a port, whatever its make. The main job joins them:
 *
 *     agnss_assistance *set = NULL;
 *     agnss_session *session = NULL;
 *     agnss_position here = {48.1, 11.6, 520};
 *
 *     if (agnss_assistance_from_file("brdc.rnx.gz", 0, &here, &set) ||
 *         agnss_session_open("/dev/ttyUSB0", NULL, &session) ||
 *         agnss_session_inject(session, set, NULL, NULL))
 *         fprintf(stderr, "%s\n", agnss_last_error());
 *     agnss_session_close(session);
 *     agnss_assistance_free(set);
 *
 * That stops at a damaged file. To send its sound records, go on after AGNSS_ERROR_PARTIAL.
 * A host with its own poll() loop uses agnss_session_open_polled and agnss_session_start_inject in
 * place of the two session calls; examples/poll.c is a whole program. Firmware, which has no files and
 * no heap, starts from agnss_sender.h; its library has no sets and no sessions. A host that is to
 * stay assisted by itself, with downloads and a clock that may be wrong, uses agnss_run.h.
 *
 * Unless a function says otherwise:
 *
 * - It returns an agnss_status. After anything but AGNSS_OK, agnss_last_error() says why.
 * - Its pointers are not kept after it returns, must not overlap, and are checked for NULL.
 * - `buffer, capacity, length` take text. It ends in a NUL, which `*length` does not count; `length`
 *   may be NULL. A failure leaves the buffer empty. After AGNSS_ERROR_BUFFER_TOO_SMALL a capacity of
 *   `*length + 1` is enough, and a NULL buffer of capacity 0 asks for just that.
 * - A struct that begins with `size` may grow in a later release. Start options with their
 *   `_default` function, or pass NULL for the defaults. Set a report's `size` to its sizeof.
 * - A member that is a yes or no is an integer, and any value but 0 is yes.
 * - Any thread may call it, but only one at a time with the same handle. Threads may share a set.
 * - A callback runs on the calling thread, and must return: no exception, no longjmp. What it is
 *   given lasts until then.
 *
 * The library never exits, never touches signals, and prints only after agnss_log_to_stderr().
 */
#ifndef AGNSS_H
#define AGNSS_H

@INCLUDES@
/** The version of these headers. */
#define AGNSS_VERSION_STRING "@VERSION@"

#endif
