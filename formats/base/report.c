#include "base/report.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_MAX_SHOWN = 400, /* leaves room for the cause after any path */
    /* A bound on what a stage holds for a vertex: its ring, a copy, two edges, and their ends twice
     * over while they are sorted, in arrays that may be a third empty. */
    BYTES_PER_VERTEX = 320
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
    if (note.text && QVF_PUSH(report->notes, note)) return true;
    free(note.text);
    return false;
}

void qvf_set_budget(qvf_report *report, const qv_plan_options *options) {
    report->memory_limit = options->memory_limit;
    if (!report->memory_limit) report->memory_limit = qv_default_memory_limit();
    report->progress = options->progress;
    report->progress_context = options->progress_context;
}

bool qvf_afford(qvf_report *report, double bytes, const char *what, const char *way_out) {
    double limit = (double)report->memory_limit;
    if (limit == 0 || bytes <= limit) return true;

    static const char *const units[] = {"bytes", "kB", "MB", "GB"};
    size_t unit = 0;
    while (limit >= 1000 && unit + 1 < sizeof units / sizeof *units) {
        limit /= 1000;
        unit++;
    }
    return QVF_TOO_LARGE(report, 0,
                         "%s would pass the memory limit of %s %s; %s, or raise --memory-limit",
                         what, qvf_say_number(round(10 * limit) / 10).text, units[unit], way_out);
}

bool qvf_afford_vertices(qvf_report *report, size_t count, const char *what, const char *way_out) {
    if (count > QV_VERTICES_MAX)
        return QVF_TOO_LARGE(report, 0, "%s would pass the limit of %d vertices; %s", what,
                             QV_VERTICES_MAX, way_out);
    return qvf_afford(report, (double)count * BYTES_PER_VERTEX, what, way_out);
}

bool qvf_progress(qvf_report *report, const char *stage, size_t done, size_t total) {
    if (!report->progress) return true;
    double share = total ? fmin(1, (double)done / (double)total) : 0;
    if (report->progress(report->progress_context, stage, share)) return true;
    qvf_set_fault(report, QV_CANCELLED, 0, "cancelled while %s", stage);
    return false;
}

qv_status qvf_conclude(qvf_report *report, bool succeeded, qv_fault *fault) {
    if (succeeded) return QV_OK;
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
