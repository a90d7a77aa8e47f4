/* A decoder's callback that writes a line for each message, with every member that its reader gives. */
#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include "check.h"
#include <stdarg.h>

static char transcript[16384];

static void say(const char *format, ...)
{
    size_t used = strlen(transcript);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(transcript + used, sizeof transcript - used, format, arguments);
    va_end(arguments);
}

static void say_real(const char *name, double value)
{
    if (value == value)
        say(" %s=%.11g", name, value);
}

/* Declares `it` and reads the message into it. The others leave out a member that is absent. */
#define READ(type) agnss_##type it = {.size = sizeof it}; CHECK_OK(agnss_message_##type(message, &it))
#define REAL(member) say_real(#member, it.member)
#define INT(member) ((long long)it.member == -1 ? (void)0 : say(" " #member "=%lld", (long long)it.member))
#define LETTER(member) (it.member ? say(" " #member "=%c", it.member) : (void)0)
#define TEXT(member) (it.member[0] ? say(" " #member "=%s", it.member) : (void)0)
#define SAT(sat) say(" %c%02d", (sat).system ? (sat).system : '?', (sat).number)

static void say_fix(const agnss_message *message)
{
    READ(nmea_fix);
    TEXT(talker), INT(unix_ms), INT(time_of_day_ms), INT(year), INT(month), INT(day), INT(weeks_behind), INT(has_fix);
    REAL(latitude_deg), REAL(longitude_deg), REAL(altitude_m), REAL(geoid_separation_m), REAL(hdop);
    REAL(speed_knots), REAL(speed_km_h), REAL(course_deg), REAL(magnetic_course_deg), REAL(variation_deg);
    REAL(correction_age_s), REAL(zone_min), INT(station), INT(quality), INT(satellites);
    LETTER(status), LETTER(navigation_status), TEXT(mode);
}

static void say_sky(const agnss_message *message)
{
    if (message->kind == AGNSS_MESSAGE_GSA) {
        READ(nmea_gsa);
        TEXT(talker), REAL(pdop), REAL(hdop), REAL(vdop), INT(fix_type), INT(system_id), INT(automatic);
        for (uint32_t i = 0; i < it.count; i++)
            SAT(it.used[i].sat);
    } else {
        READ(nmea_gsv);
        TEXT(talker), INT(sentences), INT(sentence), INT(in_view), INT(signal_id), LETTER(system);
        for (uint32_t i = 0; i < it.count; i++) {
            SAT(it.listed[i].id.sat), say("/%d/%d", it.listed[i].id.number, (int)it.listed[i].cn0_dbhz);
            say_real("el", it.listed[i].elevation_deg), say_real("az", it.listed[i].azimuth_deg);
        }
    }
}

static void say_epoch(const agnss_message *message)
{
    READ(epoch);
    say(" epoch"), INT(week), REAL(time_of_week_s);
    for (uint32_t i = 0, count = it.count; i < count; i++) {
        agnss_measurement it = {.size = sizeof it};
        CHECK_OK(agnss_message_measurement(message, i, &it));
        SAT(it.sat), INT(lost_lock), REAL(pseudorange_m), REAL(phase_cycles), REAL(doppler_hz), REAL(cn0_dbhz);
        REAL(elevation_deg), REAL(azimuth_deg), REAL(carrier_hz);
    }
}

static agnss_record last_record;

static void transcribe(void *context, const agnss_message *message)
{
    (void)context;
    say("%u %s", (unsigned)message->kind, message->name);
    if (message->number)
        say("#%u", (unsigned)message->number);
    switch (message->kind) {
    case AGNSS_MESSAGE_GGA: case AGNSS_MESSAGE_GLL: case AGNSS_MESSAGE_GNS:
    case AGNSS_MESSAGE_RMC: case AGNSS_MESSAGE_VTG: case AGNSS_MESSAGE_ZDA:
        say_fix(message);
        break;
    case AGNSS_MESSAGE_GSA: case AGNSS_MESSAGE_GSV:
        say_sky(message);
        break;
    case AGNSS_MESSAGE_EPOCH:
        say_epoch(message);
        break;
    case AGNSS_MESSAGE_RECORD: {
        agnss_sat sat;
        CHECK_OK(agnss_message_record(message, &last_record));
        CHECK_OK(agnss_record_sat(&last_record, &sat));
        say(" type=%u", (unsigned)last_record.type), SAT(sat);
    } break;
    case AGNSS_MESSAGE_DAMAGED: {
        READ(damage);
        say(" protocol=%u at=%u:%u", (unsigned)message->protocol, (unsigned)message->line, (unsigned)message->offset);
        INT(cause), TEXT(text);
    } break;
    case AGNSS_MESSAGE_TESEO_RECORD: {
        agnss_packed it;
        CHECK_OK(agnss_message_teseo_record(message, &it));
        INT(type), INT(sat_id), INT(bytes[1]);
    } break;
    case AGNSS_MESSAGE_TESEO_REPLY: {
        READ(teseo_reply);
        INT(command), INT(ok), INT(value);
    } break;
    case AGNSS_MESSAGE_MEDIATEK_REPLY: {
        READ(mediatek_reply);
        INT(command), INT(flag), INT(nmea_output), INT(raw_output), SAT(it.sat);
        for (int i = 0; it.has_ionosphere && i < 8; i++)
            say(" %d", it.ionosphere[i]);
    } break;
    case AGNSS_MESSAGE_MEDIATEK_CHANNEL: {
        READ(mediatek_channel);
        SAT(it.id.sat), LETTER(system), REAL(pseudorange_m), REAL(phase_cycles), REAL(doppler_hz), REAL(cn0_dbhz);
        REAL(position_m[0]), REAL(position_m[2]), REAL(ionosphere_m), REAL(code_phase), REAL(frequency_channel);
        INT(slips), INT(issue), INT(ionosphere_source), INT(sync), INT(pseudorange_source);
    } break;
    case AGNSS_MESSAGE_MEDIATEK_GROUP: {
        READ(mediatek_group);
        INT(tick_ms), INT(week), REAL(time_of_week_s), REAL(clock_bias_m), REAL(glonass_offset_m);
        REAL(beidou_offset_m), INT(clock_status), INT(leap_seconds), INT(within_1_ms);
    } break;
    case AGNSS_MESSAGE_MEDIATEK_VELOCITY: {
        READ(mediatek_velocity);
        INT(tick_ms), REAL(north_m_s), REAL(east_m_s), REAL(up_m_s), REAL(horizontal_m_s), REAL(speed_m_s);
    } break;
    case AGNSS_MESSAGE_NOVATEL_LOG: {
        READ(novatel_log);
        INT(encoding), INT(week), REAL(time_of_week_s), INT(almanac_count);
    } break;
    case AGNSS_MESSAGE_NOVATEL_ALMANAC: {
        READ(novatel_almanac);
        INT(index), INT(count), INT(configuration), INT(summary_health), INT(anti_spoof);
    } break;
    case AGNSS_MESSAGE_NOVATEL_RESPONSE: {
        READ(novatel_response);
        INT(ok), TEXT(text);
    } break;
    case AGNSS_MESSAGE_UNISTAR_TIME: {
        READ(unistar_time);
        INT(year), INT(month), INT(day), INT(base), INT(time_of_day_ms), INT(glonass_time_of_day_ms);
        INT(glonass_day), REAL(clock_offset_s), REAL(clock_drift_s_s);
    } break;
    case AGNSS_MESSAGE_UNISTAR_FIX: {
        READ(unistar_fix);
        INT(solution), REAL(latitude_deg), REAL(longitude_deg), REAL(altitude_m), REAL(error_m);
        REAL(north_m_s), REAL(east_m_s), REAL(up_m_s), REAL(error_m_s);
    } break;
    case AGNSS_MESSAGE_UNISTAR_SATELLITES: {
        READ(unistar_satellites);
        for (uint32_t i = 0; i < it.count; i++)
            say(" %d", it.numbers[i]);
    } break;
    default:
        say(" length=%u", (unsigned)message->length);
    }
    say("\n");
}

#endif
