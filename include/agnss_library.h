/* The library's version, and its log.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_LIBRARY_H
#define AGNSS_LIBRARY_H

#include "agnss_session.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version ------------------------------------------------------------------------------------------- */

/** Always 1: a program built against one release runs with every later one. */
#define AGNSS_VERSION_MAJOR 1
/** Grows when something is added. */
#define AGNSS_VERSION_MINOR 1
/** Grows when something is corrected. */
#define AGNSS_VERSION_PATCH 0

/** The version of the library that is running, spelled as `AGNSS_VERSION_STRING`. */
const char *agnss_version(void);

/* ---- Logging (not in the firmware library) ----------------------------------------------------------------
 *
 * The library is silent until one of these is called. The setting is the whole process's, and the
 * last call wins.
 */

/** How much a message matters. */
typedef uint32_t agnss_log_level;
/** Something failed. */
#define AGNSS_LOG_ERROR 1
/** Something is doubtful. */
#define AGNSS_LOG_WARNING 2
/** The steps of a procedure. */
#define AGNSS_LOG_INFO 3
/** Detail. */
#define AGNSS_LOG_DEBUG 4
/** Everything. */
#define AGNSS_LOG_TRACE 5

/** Takes one message, without a line end. It runs on whichever thread is calling the library. It may
 * call the library too, and those calls log nothing. */
typedef void (*agnss_log_callback)(void *context, agnss_log_level level, const char *message);

/** Sends messages up to `max_level` to `callback`; NULL turns logging off. A call that another
 * thread has begun may still reach the old callback, so keep its context until those have returned. */
agnss_status agnss_log_to_callback(agnss_log_level max_level, agnss_log_callback callback, void *context);

/** Prints messages on standard error, filtered by the environment variable RUST_LOG as env_logger
 * reads it (RUST_LOG=debug, for one). Without the variable, warnings and errors are printed. */
agnss_status agnss_log_to_stderr(void);

#ifdef __cplusplus
}
#endif

#endif
