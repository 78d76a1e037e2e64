/* What the builders' geometry needs from whoever runs it: memory, a limit, a way to show progress,
 * and a place to say what went wrong. The core runs a job within a build, and the formats library
 * within a read; each words a failure for its own users.
 *
 * A step returns false when it fails. If the job then has no failure, memory ran out. A zeroed job
 * uses the C library's heap, and has no limit and no watcher. */
#ifndef QV_JOB_H
#define QV_JOB_H

#include "builders/shapes/array.h"
#include "common/base/compiler.h"

/* A way out that depends on what the user can set. */
typedef enum qv_remedy {
    QV_REMEDY_NONE,
    QV_REMEDY_MORE_MEMORY,
    QV_REMEDY_MORE_WELD,
    QV_REMEDY_LESS_WELD
} qv_remedy;

typedef struct qv_failure {
    qv_status status;
    qv_remedy remedy;
    bool has_place;
    qv_point place;
    char cause[160]; /* holds no fraction from printf, which would follow the locale */
} qv_failure;

typedef struct qv_job {
    qv_pool *pool;
    size_t memory_limit; /* in bytes; 0 for none */
    qv_progress_fn *progress;
    void *progress_context;
    unsigned ticks;
    qv_failure failure;
} qv_job;

/* States the cause of a failure. Both are false, for the step to return in turn. */
bool qv_job_fail(qv_job *job, qv_status status, qv_remedy remedy, const char *format, ...)
    QV_PRINTF(4, 5);
bool qv_job_fail_at(qv_job *job, qv_point place, const char *cause);

/* Whether a step that holds so many bytes at once is within the limit. Asking first makes a refusal
 * quick. It reads "`what` would pass the memory limit of 2 GB; `way_out`". */
bool qv_job_afford(qv_job *job, double bytes, const char *what, const char *way_out);

/* The same for a map of so many vertices, which is held to QV_VERTICES_MAX as well. */
bool qv_job_afford_vertices(qv_job *job, size_t count, const char *what, const char *way_out);

/* Tells the caller how far a stage has come. Fails if the caller cancels. */
bool qv_job_progress(qv_job *job, const char *stage, size_t done, size_t total);

/* The same for an inner loop: it tells once in so many calls as take about a millisecond. */
static inline bool qv_job_tick(qv_job *job, const char *stage, size_t done, size_t total) {
    const unsigned calls_between = 4096;
    job->ticks++;
    return job->ticks % calls_between != 0 || qv_job_progress(job, stage, done, total);
}

#endif
