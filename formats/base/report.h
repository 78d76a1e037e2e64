/* What the user is told: one fault, and any number of notes, each led by its file and line.
 *
 * Inside this library a function returns false when it fails. If the report then holds no fault,
 * memory ran out. So code that can only fail for want of memory needs no report. */
#ifndef QVF_REPORT_H
#define QVF_REPORT_H

#include "base/array.h"
#include "quickvis_formats.h"

#if defined(__GNUC__)
#define QVF_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define QVF_PRINTF(at)
#endif

typedef struct qvf_note {
    qv_note_kind kind;
    char *text;
} qvf_note;

typedef struct qvf_report {
    const char *file; /* the one being read; with NULL, messages give no place */
    qv_fault fault;
    QVF_ARRAY(qvf_note) notes;
} qvf_report;

/* Keeps the first fault only. A line of 0 is left out of the message. */
void qvf_set_fault(qvf_report *report, qv_status status, size_t line, const char *format, ...)
    QVF_PRINTF(4);

/* Both are false, to be returned. */
#define QVF_FAIL(report, ...) (qvf_set_fault(report, QV_BAD_MAP, __VA_ARGS__), false)
#define QVF_TOO_LARGE(report, ...) (qvf_set_fault(report, QV_TOO_LARGE, __VA_ARGS__), false)

/* Fails with "cannot ", the action and its object, and what errno says. */
bool qvf_fail_system(qvf_report *report, const char *action, const char *object);

bool qvf_add_note(qvf_report *report, qv_note_kind kind, size_t line, const char *format, ...)
    QVF_PRINTF(4);

/* Ends a public call: gives the status, and on failure fills the caller's fault, if any. */
qv_status qvf_conclude(qvf_report *report, bool succeeded, qv_fault *fault);

/* Ends a public call whose arguments make no sense. */
qv_status qvf_refuse(qv_fault *fault, const char *message);

void qvf_report_free(qvf_report *report);

/* A number, or "x,y", for a message: printf would follow the locale. */
typedef struct qvf_words {
    char text[2 * QV_NUMBER_SIZE];
} qvf_words;

qvf_words qvf_say_number(double value);
qvf_words qvf_say_point(qv_point point);

static inline const char *qvf_plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
