/* What the sort and the heap put in order: an index with a 64-bit key. */
#ifndef QV_KEY_H
#define QV_KEY_H

#include "common/base/memory.h"

#include <string.h>

typedef struct qv_keyed {
    uint64_t key;
    qv_id id;
} qv_keyed;

/* A key that orders as the number does. The bits of a double grow with its size, so those of a
 * negative one are inverted, and a positive one is lifted above them all. */
static inline uint64_t qv_key_of(double value) {
    const uint64_t sign_bit = (uint64_t)1 << 63;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits & sign_bit ? ~bits : bits | sign_bit;
}

static inline double qv_value_of_key(uint64_t key) {
    const uint64_t sign_bit = (uint64_t)1 << 63;
    uint64_t bits = key & sign_bit ? key ^ sign_bit : ~key;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
