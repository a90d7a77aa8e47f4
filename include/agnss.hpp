// libagnss for C++11: handles that free themselves, and structs that start with their defaults.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each member is the agnss.h function of the same name, and returns its status. Nothing here throws
// but std::string, so -fno-exceptions works. A callback that throws ends the program. get() gives
// the C handle, for any function that has no member.
#ifndef AGNSS_HPP
#define AGNSS_HPP

#include <memory>
#include <string>

#include "agnss.h"

namespace agnss {

namespace detail {

template <class T>
struct Report : T {
    Report() : T() { this->size = sizeof(T); }
};

template <class T, agnss_status (*set_defaults)(T *, size_t)>
struct Options : T {
    Options() : T()
    {
        // If the library is too old to fill them, this size makes it refuse them too.
        this->size = sizeof(T);
        set_defaults(this, sizeof(T));
    }
};

template <class T, void (*release)(T *)>
class Handle {
public:
    T *get() const noexcept { return handle_.get(); }
    explicit operator bool() const noexcept { return get() != nullptr; }
    void reset() noexcept { handle_.reset(); }

protected:
    // The old handle goes first: it may hold the port that the new one wants.
    template <class Make>
    agnss_status replace(Make make) noexcept
    {
        reset();
        T *made = nullptr;
        agnss_status status = make(&made);
        handle_.reset(made);
        return status;
    }

private:
    struct Release {
        void operator()(T *handle) const noexcept { release(handle); }
    };
    std::unique_ptr<T, Release> handle_;
};

// Asks a `buffer, capacity, length` function for the length, and then for the text.
template <class Write>
agnss_status to_string(std::string &text, Write write)
{
    size_t length = 0;
    text.assign(AGNSS_SENTENCE_SIZE, '\0');
    agnss_status status = write(&text[0], text.size(), &length);
    if (status == AGNSS_ERROR_BUFFER_TOO_SMALL) {
        text.assign(length + 1, '\0');
        status = write(&text[0], text.size(), &length);
    }
    text.resize(status == AGNSS_OK ? length : 0);
    return status;
}

template <class F>
void call_with_event(void *callable, const agnss_event *event) noexcept
{
    (*static_cast<F *>(callable))(*event);
}

template <class F>
void call_with_fix(void *callable, const agnss_fix *fix) noexcept
{
    (*static_cast<F *>(callable))(*fix);
}

template <class F>
int32_t call_with_data(void *callable, const void *data, size_t length) noexcept
{
    return (*static_cast<F *>(callable))(static_cast<const char *>(data), length) ? 0 : 1;
}

template <class F>
int32_t call_with_baud(void *callable, uint32_t baud) noexcept
{
    return (*static_cast<F *>(callable))(baud) ? 0 : 1;
}

template <class F>
void *context_of(F &callable) noexcept
{
    return const_cast<void *>(static_cast<const void *>(std::addressof(callable)));
}

} // namespace detail

typedef detail::Options<agnss_assistance_options, agnss_assistance_options_default> AssistanceOptions;
typedef detail::Options<agnss_inject_options, agnss_inject_options_default> InjectOptions;

struct LinkOptions : detail::Options<agnss_link_options, agnss_link_options_default> {
    // `callable(const agnss_event &)` is not copied, and must outlive the session or injector.
    template <class F>
    void send_events_to(F &callable) noexcept
    {
        on_event = detail::call_with_event<F>;
        on_fix = nullptr;
        context = detail::context_of(callable);
    }
    // The same for `callable(const agnss_fix &)`. There is one context, so each of these replaces the last.
    template <class F>
    void send_fixes_to(F &callable) noexcept
    {
        on_event = nullptr;
        on_fix = detail::call_with_fix<F>;
        context = detail::context_of(callable);
    }
    // The same for an object that can be called with either.
    template <class F>
    void send_events_and_fixes_to(F &callable) noexcept
    {
        send_events_to(callable);
        on_fix = detail::call_with_fix<F>;
    }
};

typedef detail::Report<agnss_assistance_report> AssistanceReport;
typedef detail::Report<agnss_choice> Choice;
typedef detail::Report<agnss_fix_report> FixReport;
typedef detail::Report<agnss_identity> Identity;
typedef detail::Report<agnss_inject_report> InjectReport;
typedef detail::Report<agnss_planned_message> PlannedMessage;
typedef detail::Report<agnss_record_report> RecordReport;

inline agnss_status encode(const agnss_record &record, std::string &sentence)
{
    return detail::to_string(sentence, [&](char *buffer, size_t capacity, size_t *length) {
        return agnss_encode_record(&record, buffer, capacity, length);
    });
}

inline agnss_status decode(const std::string &sentence, agnss_record &record) noexcept
{
    return agnss_decode_record(sentence.data(), sentence.size(), &record);
}

// Holds nothing until create() or from_file(); a call before that gives AGNSS_ERROR_NULL. It can be moved.
class Assistance : public detail::Handle<agnss_assistance, agnss_assistance_free> {
public:
    agnss_status create(const agnss_assistance_options &options = AssistanceOptions()) noexcept
    {
        return replace([&](agnss_assistance **made) { return agnss_assistance_new(&options, made); });
    }
    agnss_status from_file(const char *path, int64_t unix_ms = 0, const agnss_position *position = nullptr) noexcept
    {
        return replace(
            [&](agnss_assistance **made) { return agnss_assistance_from_file(path, unix_ms, position, made); });
    }
    agnss_status set_time(int64_t unix_ms) noexcept { return agnss_assistance_set_time(get(), unix_ms); }
    agnss_status set_position(const agnss_position &position) noexcept
    {
        return agnss_assistance_set_position(get(), &position);
    }
    agnss_status clear_position() noexcept { return agnss_assistance_set_position(get(), nullptr); }
    agnss_status predict(uint32_t days = 3, bool derive_almanacs = false) noexcept
    {
        return agnss_assistance_predict(get(), days, derive_almanacs);
    }
    agnss_status prepare() const noexcept { return agnss_assistance_prepare(get()); }
    agnss_status add_file(const char *path) noexcept { return agnss_assistance_add_file(get(), path); }
    agnss_status add_memory(const void *data, size_t length) noexcept
    {
        return agnss_assistance_add_memory(get(), data, length);
    }
    agnss_status add(const agnss_record &record) noexcept { return agnss_assistance_add_record(get(), &record); }
    agnss_status add(const agnss_packed &packed) noexcept { return agnss_assistance_add_packed(get(), &packed); }
    agnss_status problem(size_t index, std::string &text) const
    {
        return detail::to_string(text, [&](char *buffer, size_t capacity, size_t *length) {
            return agnss_assistance_problem(get(), index, buffer, capacity, length);
        });
    }

    // Plan supersedes these three.
    agnss_status summary(AssistanceReport &report) const noexcept { return agnss_assistance_summary(get(), &report); }
    agnss_status choice(size_t index, Choice &chosen) const noexcept
    {
        return agnss_assistance_choice(get(), index, &chosen);
    }
    agnss_status encode(std::string &sentences) const
    {
        return detail::to_string(sentences, [&](char *buffer, size_t capacity, size_t *length) {
            return agnss_assistance_encode(get(), buffer, capacity, length);
        });
    }
};

// What a set would send to one kind of receiver. Holds nothing until create(). It can be moved.
class Plan : public detail::Handle<agnss_plan, agnss_plan_free> {
public:
    agnss_status create(const Assistance &assistance, agnss_receiver receiver) noexcept
    {
        return replace([&](agnss_plan **made) { return agnss_plan_new(assistance.get(), receiver, made); });
    }
    agnss_status summary(AssistanceReport &report) const noexcept { return agnss_plan_summary(get(), &report); }
    agnss_status choice(size_t index, Choice &chosen) const noexcept
    {
        return agnss_plan_choice(get(), index, &chosen);
    }
    agnss_status message(size_t index, PlannedMessage &planned) const noexcept
    {
        return agnss_plan_message(get(), index, &planned);
    }
};

// A session that blocks. Holds nothing until it is opened; reset() closes it. It can be moved.
class Session : public detail::Handle<agnss_session, agnss_session_close> {
public:
    agnss_status open(const char *path, const agnss_link_options &options = LinkOptions()) noexcept
    {
        return replace([&](agnss_session **made) { return agnss_session_open(path, &options, made); });
    }
    agnss_status open_callbacks(agnss_read_callback on_read, agnss_write_callback on_write, void *context,
                                const agnss_link_options &options = LinkOptions()) noexcept
    {
        return replace([&](agnss_session **made) {
            return agnss_session_open_callbacks(on_read, on_write, context, &options, made);
        });
    }
    void cancel() const noexcept { agnss_session_cancel(get()); }
    void clear_cancel() const noexcept { agnss_session_clear_cancel(get()); }
    agnss_status identify(Identity &identity) noexcept { return agnss_session_identify(get(), &identity); }
    agnss_status inject(const Assistance &assistance, const agnss_inject_options &options = InjectOptions(),
                        InjectReport *report = nullptr) noexcept
    {
        return agnss_session_inject(get(), assistance.get(), &options, report);
    }
    agnss_status record_report(size_t index, RecordReport &report) noexcept
    {
        return agnss_session_record_report(get(), index, &report);
    }
    agnss_status proof(agnss_proof &had) noexcept { return agnss_session_proof(get(), &had); }
    agnss_status fix(FixReport &report) noexcept { return agnss_session_fix(get(), &report); }
    agnss_status restart(agnss_start start) noexcept { return agnss_session_restart(get(), start); }
    agnss_status stagps(agnss_stagps_action action) noexcept { return agnss_session_stagps(get(), action); }
    agnss_status stagps_status(uint32_t wait_ms, uint32_t &status) noexcept
    {
        return agnss_session_stagps_status(get(), wait_ms, &status);
    }
    agnss_status save(const char *path) noexcept { return agnss_session_save(get(), path, nullptr); }
    // `callable(const char *data, size_t length)` returns true to go on.
    template <class F>
    agnss_status listen(uint32_t duration_ms, F callable) noexcept
    {
        return agnss_session_listen(get(), duration_ms, detail::call_with_data<F>, std::addressof(callable));
    }
};

// A session in the host's own loop: start an operation, then poll, write and feed until the step is done.
// Holds nothing until it is opened; reset() closes it. It can be moved.
class PolledSession : public detail::Handle<agnss_session, agnss_session_close> {
public:
    agnss_status open(const agnss_link_options &options = LinkOptions()) noexcept
    {
        return replace(
            [&](agnss_session **made) { return agnss_session_open_polled(nullptr, nullptr, &options, made); });
    }
    // `set_baud(uint32_t)` returns true if the port has that rate now. It is not copied, and must outlive the session.
    template <class F>
    agnss_status open_with_baud_search(F &set_baud, const agnss_link_options &options = LinkOptions()) noexcept
    {
        return replace([&](agnss_session **made) {
            return agnss_session_open_polled(detail::call_with_baud<F>, detail::context_of(set_baud), &options, made);
        });
    }

    agnss_status start_identify() noexcept { return agnss_session_start_identify(get()); }
    agnss_status start_inject(const Assistance &assistance, uint64_t now_us) noexcept
    {
        return start_inject(assistance, InjectOptions(), now_us);
    }
    agnss_status start_inject(const Assistance &assistance, const agnss_inject_options &options,
                              uint64_t now_us) noexcept
    {
        return agnss_session_start_inject(get(), assistance.get(), &options, now_us);
    }
    agnss_status start_restart(agnss_start start) noexcept { return agnss_session_start_restart(get(), start); }
    agnss_status start_save() noexcept { return agnss_session_start_save(get()); }
    agnss_status start_fix() noexcept { return agnss_session_start_fix(get()); }

    agnss_status poll(uint64_t now_us, agnss_step &step) noexcept { return agnss_session_poll(get(), now_us, &step); }
    agnss_status written(size_t count, uint64_t now_us) noexcept { return agnss_session_written(get(), count, now_us); }
    agnss_status feed(const void *data, size_t length, uint64_t now_us) noexcept
    {
        return agnss_session_feed(get(), data, length, now_us);
    }
    void cancel() const noexcept { agnss_session_cancel(get()); }
    void clear_cancel() const noexcept { agnss_session_clear_cancel(get()); }

    agnss_status identify_result(Identity &found) noexcept { return agnss_session_identify_result(get(), &found); }
    agnss_status inject_result(InjectReport &report) noexcept { return agnss_session_inject_result(get(), &report); }
    agnss_status record_report(size_t index, RecordReport &report) noexcept
    {
        return agnss_session_record_report(get(), index, &report);
    }
    agnss_status proof(agnss_proof &had) noexcept { return agnss_session_proof(get(), &had); }
    agnss_status fix_result(FixReport &report) noexcept { return agnss_session_fix_result(get(), &report); }
    agnss_status save_result(std::string &bytes)
    {
        const void *data = nullptr;
        size_t length = 0;
        agnss_status status = agnss_session_save_result(get(), &data, &length, nullptr);
        bytes.assign(status == AGNSS_OK ? static_cast<const char *>(data) : "", length);
        return status;
    }
};

} // namespace agnss

#endif
