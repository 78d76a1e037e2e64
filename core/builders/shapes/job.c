#include "builders/shapes/job.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    /* A bound on what a stage holds for a vertex: its ring, a copy, two edges, and their ends twice
     * over while they are sorted, in arrays that may be a third empty. */
    BYTES_PER_OVERLAID_VERTEX = 320
};

bool qv_job_fail(qv_job *job, qv_status status, qv_remedy remedy, const char *format, ...) {
    job->failure = (qv_failure){.status = status, .remedy = remedy};

    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(job->failure.cause, sizeof job->failure.cause, format, arguments);
    va_end(arguments);
    return false;
}

bool qv_job_fail_at(qv_job *job, qv_point place, const char *cause) {
    qv_job_fail(job, QV_BAD_MAP, QV_REMEDY_NONE, "%s", cause);
    job->failure.has_place = true;
    job->failure.place = place;
    return false;
}

bool qv_job_afford(qv_job *job, double bytes, const char *what, const char *way_out) {
    double limit = (double)job->memory_limit;
    if (limit == 0 || bytes <= limit) return true;

    static const char *const units[] = {"bytes", "kB", "MB", "GB"};
    size_t unit = 0;
    while (limit >= 1000 && unit + 1 < sizeof units / sizeof *units) {
        limit /= 1000;
        unit++;
    }

    unsigned long long tenths = (unsigned long long)round(10 * limit);
    const char fraction[] = {'.', (char)('0' + tenths % 10), '\0'};
    return qv_job_fail(job, QV_TOO_LARGE, QV_REMEDY_MORE_MEMORY,
                       "%s would pass the memory limit of %llu%s %s; %s", what, tenths / 10,
                       tenths % 10 ? fraction : "", units[unit], way_out);
}

bool qv_job_afford_vertices(qv_job *job, size_t count, const char *what, const char *way_out) {
    if (count > QV_VERTICES_MAX)
        return qv_job_fail(job, QV_TOO_LARGE, QV_REMEDY_NONE,
                           "%s would pass the limit of %d vertices; %s", what, QV_VERTICES_MAX,
                           way_out);
    return qv_job_afford(job, (double)count * BYTES_PER_OVERLAID_VERTEX, what, way_out);
}

bool qv_job_progress(qv_job *job, const char *stage, size_t done, size_t total) {
    if (!job->progress) return true;

    double share = total ? fmin(1, (double)done / (double)total) : 0;
    return job->progress(job->progress_context, stage, share) ||
           qv_job_fail(job, QV_CANCELLED, QV_REMEDY_NONE, "cancelled while %s", stage);
}
