/* What every step of a build shares: the caller's options, scratch memory, and the way to report
 * progress and failure.
 *
 * A step returns false once the build has failed. If the cause is the input or the caller, it first
 * says so with qv_build_fail. If it is an allocation, returning false is enough. */
#ifndef QV_BUILD_H
#define QV_BUILD_H

#include "common/base/compiler.h"
#include "common/base/invariant.h"
#include "common/base/memory.h"

typedef struct qv_build {
    qv_options options;     /* the caller's, with defaults for what they lack */
    qv_allowance allowance; /* shared by the scratch memory and the object that is being built */
    qv_pool scratch;        /* freed when the build finishes */
    qv_error error;
} qv_build;

/* Takes NULL, or options of any released size. The build must not be moved afterwards. */
bool qv_build_start(qv_build *build, const qv_options *options);

/* The map that sight passes through, for walks in `map`. */
static inline const qv_map *qv_sight_of(const qv_build *build, const qv_map *map) {
    return build->options.sight ? build->options.sight : map;
}

/* Frees the scratch memory and reports. A failure with no stated cause is a failed allocation. */
qv_status qv_build_finish(qv_build *build, bool succeeded, qv_error *error);

/* States the cause of a failure. Always returns false, for the step to return in turn. */
bool qv_build_fail(qv_build *build, qv_status status, const char *format, ...) QV_PRINTF(3, 4);

/* Tells the caller how far a stage has come. Returns false if the caller cancels. */
bool qv_build_report(qv_build *build, const char *stage, size_t done, size_t total);

enum {
    /* A few milliseconds of work: a cancellation is prompt, and the calls cost next to nothing. */
    QV_STEPS_BETWEEN_REPORTS = 16384
};

/* For inner loops: reports once in a while. */
static inline bool qv_build_tick(qv_build *build, const char *stage, size_t done, size_t total) {
    return done % QV_STEPS_BETWEEN_REPORTS != 0 || qv_build_report(build, stage, done, total);
}

#endif
