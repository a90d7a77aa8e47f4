/* Calls that have a successor. They keep working, and only firmware without bundles needs any.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_SUPERSEDED_H
#define AGNSS_SUPERSEDED_H

#include "agnss_set.h"
#include "agnss_sender.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- A set's choices for a Teseo --------------------------------------------------------------------------
 *
 * These calls share a plan that the set keeps and renews by the clock. A plan of your own serves any receiver.
 */

/** Superseded by `agnss_plan_summary`. Counts what the set would send a Teseo now. The choices then stay
 * the same for at least a minute, unless the set is changed, this is called again, or
 * `agnss_assistance_encode` is asked for its length. An empty set is no error. */
agnss_status agnss_assistance_summary(const agnss_assistance *assistance,
                                      agnss_assistance_report *report);

/** Superseded by `agnss_plan_choice`. One decision; `index` is below `to_send + omitted`. */
agnss_status agnss_assistance_choice(const agnss_assistance *assistance,
                                     size_t index,
                                     agnss_choice *choice);

/** Superseded by `agnss_plan_message`. Writes a Teseo's sentences for all the records to send, in order.
 * It needs 20 ms of quiet between them. If there are none it is `AGNSS_ERROR_NO_DATA`, and the last
 * error says what times the sources cover. */
agnss_status agnss_assistance_encode(const agnss_assistance *assistance,
                                     char *buffer,
                                     size_t capacity,
                                     size_t *length);

/* ---- The injector: an injection into a Teseo as a state machine -------------------------------------------
 *
 * Firmware that has single records and no bundle still needs it, since the sender takes only bundles.
 *
 * It is for a poll() loop or firmware. It lives in the caller's memory, does no I/O and reads no clock:
 * `now_us` is microseconds on any clock that never steps or wraps. Initialise it, add the records,
 * start it; then poll it, write what it says, and feed it what the receiver sends, until it is done.
 */

/** The state of an injection: 896 bytes on a 32-bit host. There is nothing to free. */
typedef struct agnss_injector {
    uint64_t opaque[96];
    void *opaque_pointers[32];
} agnss_injector;

/** Room for one record and its outcome. */
typedef struct agnss_slot {
    uint64_t opaque[16];
} agnss_slot;

/** Superseded by `agnss_sender_init`, and on a host by `agnss_session_open_polled`.
 * Makes an injector with room for `capacity` records. `slots` must stay in place, and be left
 * alone, while it is in use. Call this again for another injection; from the injector's own
 * callback that is `AGNSS_ERROR_BUSY`. */
agnss_status agnss_injector_init(agnss_injector *injector,
                                 const agnss_link_options *options,
                                 agnss_slot *slots,
                                 size_t capacity);

/** Superseded by `agnss_sender_start`.
 * Makes the injector refuse each record that is stale at `unix_ms`, or not valid yet, by the limits
 * of a host's selection. Adding such a record is then `AGNSS_ERROR_NO_DATA`, and the others may still
 * be added and sent. Without this call a record of any age is sent. Call it before adding records. */
agnss_status agnss_injector_refuse_stale(agnss_injector *injector, int64_t unix_ms);

/** Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_record`.
 * Validates a record and packs it into the next slot. Ephemerides are sent in the order added,
 * then almanacs. With no slot left it is `AGNSS_ERROR_BUFFER_TOO_SMALL`. A second record of one kind
 * and id is `AGNSS_ERROR_RANGE`, and the first stays. */
agnss_status agnss_injector_add_record(agnss_injector *injector, const agnss_record *record);

/** Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_packed`.
 * The same for a packed record, which is sent as it is. It is checked only as the `convert_`
 * functions check, and must be marked available. */
agnss_status agnss_injector_add_packed(agnss_injector *injector, const agnss_packed *packed);

/** Superseded by `agnss_sender_start`, and on a host by `agnss_session_start_inject`.
 * Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`. */
agnss_status agnss_injector_start(agnss_injector *injector,
                                  const agnss_inject_options *options,
                                  int64_t unix_ms,
                                  uint64_t now_us);

/** Superseded by `agnss_sender_poll`, and on a host by `agnss_session_poll`.
 * Says what to do now. Once `step->done` is set, the status is that of the injection, as from
 * `agnss_session_inject`. Any failure sets it. */
agnss_status agnss_injector_poll(agnss_injector *injector, uint64_t now_us, agnss_step *step);

/** Superseded by `agnss_sender_written`, and on a host by `agnss_session_written`.
 * Says that the link took the first `count` bytes of the last step. Read `now_us` after the write
 * has returned, so that a late write cannot shorten the gap. */
agnss_status agnss_injector_written(agnss_injector *injector, size_t count, uint64_t now_us);

/** Superseded by `agnss_sender_feed`, and on a host by `agnss_session_feed`.
 * Takes bytes from the receiver, in any chunking. Poll afterwards. */
agnss_status agnss_injector_feed(agnss_injector *injector, const void *data, size_t length, uint64_t now_us);

/** Superseded by `agnss_sender_cancel`, and on a host by `agnss_session_cancel`.
 * Ends the injection early. Go on polling until it is done: it may have an engine to restart.
 * Any thread, signal handler or interrupt may call this. NULL is allowed. */
void agnss_injector_cancel(agnss_injector *injector);

/** Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_inject_result`.
 * What has happened so far. */
agnss_status agnss_injector_report(const agnss_injector *injector, agnss_inject_report *report);

/** Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_proof`.
 * The proof that has been had so far. */
agnss_status agnss_injector_proof(const agnss_injector *injector, agnss_proof *proof);

/** Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
 * What has become of one record. `index` counts them as they were added. */
agnss_status agnss_injector_outcome(const agnss_injector *injector, size_t index, agnss_outcome *outcome);

/** Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
 * The same with its satellite, and in words. */
agnss_status agnss_injector_record_report(const agnss_injector *injector,
                                          size_t index,
                                          agnss_record_report *report);

/* ---- The message injector: the same for a receiver that acknowledges each message -------------------------
 *
 * It is used as the injector above is, but takes ready-made messages: those of an encoding function,
 * or a whole file from `agnss encode --receiver KIND`. It does not copy them, so they may lie in flash.
 * It cannot tell their age, since such a message holds no full date: send only what is fresh, or use
 * a bundle.
 */

/** The longest message that it sends. */
#define AGNSS_MESSAGE_SIZE 264

/** The state of an injection: 1920 bytes on a 32-bit host. There is nothing to free. */
typedef struct agnss_message_injector {
    uint64_t opaque[224];
    void *opaque_pointers[32];
} agnss_message_injector;

/** Room for where one message lies, and for its outcome. */
typedef struct agnss_message_slot {
    uint64_t opaque[3];
    void *opaque_pointers[2];
} agnss_message_slot;

/** Superseded by `agnss_sender_init`, and on a host by `agnss_session_open_polled`.
 * Makes an injector with room for `capacity` messages. `options->receiver` must name the kind of
 * receiver, such as `AGNSS_RECEIVER_UBLOX`. `slots` must stay in place, and be left alone, while it
 * is in use. Call this again for another injection. */
agnss_status agnss_message_injector_init(agnss_message_injector *injector,
                                         const agnss_link_options *options,
                                         agnss_message_slot *slots,
                                         size_t capacity);

/** Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
 * Adds one or more whole messages, each to a slot of its own. `data` must stay in place and unchanged
 * while the injector is in use. After a failure none is added. Anything but assistance for this
 * receiver is `AGNSS_ERROR_FORMAT`. So is a time message, and with it a raw AssistNow download.
 * It does not look for duplicates. */
agnss_status agnss_message_injector_add(agnss_message_injector *injector, const void *data, size_t length);

/** Superseded by `agnss_sender_start`, and on a host by `agnss_session_start_inject`.
 * Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`. */
agnss_status agnss_message_injector_start(agnss_message_injector *injector,
                                          const agnss_inject_options *options,
                                          int64_t unix_ms,
                                          uint64_t now_us);

/** Superseded by `agnss_sender_poll`, and on a host by `agnss_session_poll`.
 * Says what to do now. Once `step->done` is set, the status is that of the injection, as from
 * `agnss_session_inject`. Any failure sets it. */
agnss_status agnss_message_injector_poll(agnss_message_injector *injector,
                                         uint64_t now_us,
                                         agnss_step *step);

/** Superseded by `agnss_sender_written`, and on a host by `agnss_session_written`.
 * Says that the link took the first `count` bytes of the last step. Poll afterwards, since the next
 * message may follow at once. */
agnss_status agnss_message_injector_written(agnss_message_injector *injector, size_t count, uint64_t now_us);

/** Superseded by `agnss_sender_feed`, and on a host by `agnss_session_feed`.
 * Takes bytes from the receiver, in any chunking. Poll afterwards. */
agnss_status agnss_message_injector_feed(agnss_message_injector *injector,
                                         const void *data,
                                         size_t length,
                                         uint64_t now_us);

/** Superseded by `agnss_sender_cancel`, and on a host by `agnss_session_cancel`.
 * Ends the injection early. Go on polling until it is done: it may have a setting to put back.
 * Any thread, signal handler or interrupt may call this. NULL is allowed. */
void agnss_message_injector_cancel(agnss_message_injector *injector);

/** Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_inject_result`.
 * What has happened so far. */
agnss_status agnss_message_injector_report(const agnss_message_injector *injector,
                                           agnss_inject_report *report);

/** Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_proof`.
 * The proof that has been had so far. */
agnss_status agnss_message_injector_proof(const agnss_message_injector *injector, agnss_proof *proof);

/** Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
 * What has become of one message. `index` counts them from 0, as they were added. */
agnss_status agnss_message_injector_outcome(const agnss_message_injector *injector,
                                            size_t index,
                                            agnss_outcome *outcome);

/* ---- Bundles in the injectors -----------------------------------------------------------------------------
 *
 * `agnss publish` writes a bundle for each half hour. Fetch the one that `agnss_bundle_name` names,
 * and add it to an injector, which takes the records that are valid and in view, highest first.
 * None of this uses a heap or floating point, and the position is sent to no server.
 */

/** Superseded by `agnss_sender_bundle_name`.
 * The file name of the bundle for this kind of receiver and time, such as "teseo-1797768000.agb". */
agnss_status agnss_bundle_name(agnss_receiver receiver, int64_t unix_ms, char *buffer, size_t capacity, size_t *length);

/** Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
 * Checks a bundle as `agnss_bundle_check` does, and adds the records that are wanted, valid at
 * `unix_ms` and in view. If the slots run out, the highest satellites have them, and that is no
 * failure. With no free slot at all it is `AGNSS_ERROR_BUFFER_TOO_SMALL`, and if no record is chosen
 * it is `AGNSS_ERROR_NO_DATA`. After a failure none is added.
 * The records are copied, so `data` may be reused at once. `options` and `report` may be NULL. */
agnss_status agnss_injector_add_bundle(agnss_injector *injector,
                                       const void *data,
                                       size_t length,
                                       const agnss_bundle_options *options,
                                       int64_t unix_ms,
                                       agnss_bundle_report *report);

/** Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
 * The same for a message injector. The records are not copied, so `data` must stay in place and
 * unchanged while the injector is in use. It may lie in flash. For a u-blox, the satellites that its
 * firmware may refuse come after the almanacs, so with few slots set `almanacs` to 0. */
agnss_status agnss_message_injector_add_bundle(agnss_message_injector *injector,
                                               const void *data,
                                               size_t length,
                                               const agnss_bundle_options *options,
                                               int64_t unix_ms,
                                               agnss_bundle_report *report);

#ifdef __cplusplus
}
#endif

#endif
