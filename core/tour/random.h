/* The search's own random numbers, which are the same on every platform. They are the top half of a
 * linear congruential generator, with Knuth's constants. Any state will do for a start. */
#ifndef QV_RANDOM_H
#define QV_RANDOM_H

#include "common/base/memory.h"

typedef struct qv_random {
    uint64_t state;
} qv_random;

static inline uint32_t qv_random_bits(qv_random *random) {
    random->state = random->state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(random->state >> 32);
}

static inline qv_id qv_random_below(qv_random *random, qv_id count) {
    return (qv_id)((uint64_t)qv_random_bits(random) * count >> 32);
}

/* From 0 to 1. */
static inline double qv_random_share(qv_random *random) {
    return (double)qv_random_bits(random) / UINT32_MAX;
}

#endif
