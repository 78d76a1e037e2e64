/* What the user is told: one fault, and any number of notes, each led by its file and line. The
 * report also carries the caller's memory limit, and its way to watch and cancel the work.
 *
 * Inside this library a function returns false when it fails. If the report then holds no fault,
 * nor its job a failure, memory ran out. So code that can only fail for want of memory needs no
 * report. */
#ifndef QVF_REPORT_H
#define QVF_REPORT_H

#include "base/array.h"
#include "builders/shapes/job.h"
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
    QV_ARRAY(qvf_note) notes;

    qv_job job; /* for the core's geometry; it has no pool */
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

/* Takes the memory limit and the progress function from the options. */
void qvf_set_budget(qvf_report *report, const qv_plan_options *options);

/* Turns the job's failure, if it has one, into the fault. That is due before `file` changes, and
 * qvf_conclude does it too. Returns false. */
bool qvf_explain(qvf_report *report);

/* These three are the job's, and explain a failure at once. */
static inline bool qvf_afford(qvf_report *report, double bytes, const char *what,
                              const char *way_out) {
    return qv_job_afford(&report->job, bytes, what, way_out) || qvf_explain(report);
}

static inline bool qvf_afford_vertices(qvf_report *report, size_t count, const char *what,
                                       const char *way_out) {
    return qv_job_afford_vertices(&report->job, count, what, way_out) || qvf_explain(report);
}

static inline bool qvf_tick(qvf_report *report, const char *stage, size_t done, size_t total) {
    return qv_job_tick(&report->job, stage, done, total) || qvf_explain(report);
}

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
