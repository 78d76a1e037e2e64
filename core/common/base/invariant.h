/* Invariants: what the code knows to be true, whatever the input.
 *
 * A build with QV_DEBUG defined checks them, and aborts at the first that is broken. Any other
 * build evaluates none of them, and so never aborts. Bad input and failed allocation are not broken
 * invariants: they get a status in every build. */
#ifndef QV_INVARIANT_H
#define QV_INVARIANT_H

#include <stddef.h>

#if defined(QV_DEBUG)

#include <stdio.h>
#include <stdlib.h>

static inline void qv_abort_if_broken(const char *invariant, const char *file, int line) {
    if (!invariant) return;
    (void)fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, invariant);
    abort();
}

#define QV_ASSERT(condition) qv_abort_if_broken((condition) ? NULL : #condition, __FILE__, __LINE__)
#define QV_ASSERT_VALID(validation) qv_abort_if_broken(validation, __FILE__, __LINE__)

#else

/* The compiler still reads the condition, so it cannot go stale. */
#define QV_ASSERT(condition) ((void)(0 && (condition)))
#define QV_ASSERT_VALID(validation) ((void)(0 && (validation)))

#endif

/* A validator checks a whole structure. It returns the first broken invariant as text, or NULL, so
 * tests can call it in any build. These two are its statements: one condition, and a call of
 * another validator. */
#define QV_REQUIRE(condition)                                                                      \
    do {                                                                                           \
        if (!(condition)) return #condition;                                                       \
    } while (0)

#define QV_REQUIRE_VALID(validation)                                                               \
    do {                                                                                           \
        const char *broken_invariant = (validation);                                               \
        if (broken_invariant) return broken_invariant;                                             \
    } while (0)

#endif
