/* What every step of a build shares: the caller's options, scratch memory, and the way to report
 * progress and failure. Steps return false once the build has failed. */
#ifndef QV_BUILD_H
#define QV_BUILD_H

#include "base/memory.h"

#if defined(__GNUC__)
#define QV_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define QV_INLINE static inline __attribute__((always_inline))
/* The empty statement keeps gcc from deleting a loop or a function that only prefetches. */
#define QV_PREFETCH(address)                                                                       \
    do {                                                                                           \
        __builtin_prefetch(address);                                                               \
        __asm__ volatile("");                                                                      \
    } while (0)
#define QV_USUALLY(condition) __builtin_expect(condition, 1)
#define QV_RARELY(condition) __builtin_expect(condition, 0)
#else
#define QV_PRINTF(text, first)
#define QV_INLINE static inline
#define QV_PREFETCH(address) ((void)0)
#define QV_USUALLY(condition) (condition)
#define QV_RARELY(condition) (condition)
#endif

typedef struct qv_build {
    qv_options options;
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
