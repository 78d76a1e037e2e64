#include "base/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_MAX_SHOWN = 400 /* leaves room for the cause after any path */
};

static void compose(qv_fault *out, const char *file, size_t line, const char *format,
                    va_list arguments) {
    int used = 0;
    if (file && line)
        used = snprintf(out->message, sizeof out->message, "%.*s, line %zu: ", NAME_MAX_SHOWN, file,
                        line);
    else if (file)
        used = snprintf(out->message, sizeof out->message, "%.*s: ", NAME_MAX_SHOWN, file);
    (void)vsnprintf(out->message + used, sizeof out->message - (size_t)used, format, arguments);

    /* Messages quote the file, whose control characters are not for a terminal. */
    for (char *c = out->message; *c; c++)
        if ((unsigned char)*c < ' ') *c = ' ';
}

void qvf_set_fault(qvf_report *report, qv_status status, size_t line, const char *format, ...) {
    if (report->fault.status != QV_OK) return;
    va_list arguments;
    va_start(arguments, format);
    compose(&report->fault, report->file, line, format, arguments);
    va_end(arguments);
    report->fault.status = status;
}

bool qvf_fail_system(qvf_report *report, const char *action, const char *object) {
    char cause[128] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    return QVF_FAIL(report, 0, "cannot %s %.*s: %s", action, NAME_MAX_SHOWN, object, cause);
}

bool qvf_add_note(qvf_report *report, qv_note_kind kind, size_t line, const char *format, ...) {
    qv_fault words;
    va_list arguments;
    va_start(arguments, format);
    compose(&words, report->file, line, format, arguments);
    va_end(arguments);

    /* A file may be read twice: as the map, and as the sight map. */
    for (size_t i = 0; i < report->notes.count; i++)
        if (strcmp(report->notes.items[i].text, words.message) == 0) return true;

    qvf_note note = {kind, strdup(words.message)};
    if (note.text && QV_PUSH(report->notes, note)) return true;
    free(note.text);
    return false;
}

void qvf_set_budget(qvf_report *report, const qv_plan_options *options) {
    report->job.memory_limit = options->memory_limit;
    if (!report->job.memory_limit) report->job.memory_limit = qv_default_memory_limit();
    report->job.progress = options->progress;
    report->job.progress_context = options->progress_context;
}

bool qvf_explain(qvf_report *report) {
    static const char *const remedies[] = {[QV_REMEDY_NONE] = "",
                                           [QV_REMEDY_MORE_MEMORY] = ", or raise --memory-limit",
                                           [QV_REMEDY_MORE_WELD] = "; join them with --weld",
                                           [QV_REMEDY_LESS_WELD] = " or use a smaller --weld"};
    qv_failure failure = report->job.failure;
    report->job.failure.status = QV_OK;
    if (failure.status == QV_OK) return false;

    if (failure.has_place)
        qvf_set_fault(report, failure.status, 0, "near %s, %s", qvf_say_point(failure.place).text,
                      failure.cause);
    else
        qvf_set_fault(report, failure.status, 0, "%s%s", failure.cause, remedies[failure.remedy]);
    return false;
}

qv_status qvf_conclude(qvf_report *report, bool succeeded, qv_fault *fault) {
    if (succeeded) return QV_OK;
    qvf_explain(report);
    qvf_set_fault(report, QV_NO_MEMORY, 0, "out of memory");
    if (fault) *fault = report->fault;
    return report->fault.status;
}

qv_status qvf_refuse(qv_fault *fault, const char *message) {
    qvf_report report = {0};
    qvf_set_fault(&report, QV_BAD_ARGUMENT, 0, "%s", message);
    return qvf_conclude(&report, false, fault);
}

void qvf_report_free(qvf_report *report) {
    for (size_t i = 0; i < report->notes.count; i++) free(report->notes.items[i].text);
    free(report->notes.items);
}

qvf_words qvf_say_number(double value) {
    qvf_words words;
    qv_number_format(value, words.text);
    return words;
}

qvf_words qvf_say_point(qv_point point) {
    qvf_words words;
    size_t length = qv_number_format(point.x, words.text);
    words.text[length] = ',';
    qv_number_format(point.y, words.text + length + 1);
    return words;
}
