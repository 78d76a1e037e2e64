/* What every step of a build shares: the caller's options, scratch memory, and the way to report
 * progress and failure. Steps return false once the build has failed. */
#ifndef QV_BUILD_H
#define QV_BUILD_H

#include "common/base/compiler.h"
#include "common/base/invariant.h"
#include "common/base/memory.h"

typedef struct qv_build {
    qv_options options;
    qv_allowance allowance; /* shared by the scratch memory and the object that is being built */
    qv_pool scratch;
    qv_error error;
} qv_build;

/* Takes options of any released size. */
bool qv_build_start(qv_build *build, const qv_options *options);

/* Frees the scratch memory and reports. A failure with no stated cause is a failed allocation. */
qv_status qv_build_finish(qv_build *build, bool succeeded, qv_error *error);

bool qv_build_fail(qv_build *build, qv_status status, const char *format, ...) QV_PRINTF(3, 4);

bool qv_build_report(qv_build *build, const char *stage, size_t done, size_t total);

/* For inner loops: reports once in a while. */
static inline bool qv_build_tick(qv_build *build, const char *stage, size_t done, size_t total) {
    return done % 16384 != 0 || qv_build_report(build, stage, done, total);
}

#endif
