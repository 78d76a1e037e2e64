/* Bounds on lengths, kept as floats to save memory.
 *
 * Their unit is the map's tolerance, which brings any map's lengths within the range of a float. A
 * lower bound is rounded down, and a length that it is compared with is rounded up. So a bound can
 * fail to rule something out, which costs time, but never rules out too much. */
#ifndef QV_BOUND_H
#define QV_BOUND_H

#include "common/map/map.h"

/* More than the 2^-24, or 6e-8, by which rounding to a float can change a value. */
#define QV_FLOAT_MARGIN 2e-7

static inline float qv_bound_below(const qv_map *map, double length) {
    return (float)(length * map->per_tolerance * (1 - QV_FLOAT_MARGIN));
}

static inline float qv_bound_above(const qv_map *map, double length) {
    return (float)(length * map->per_tolerance * (1 + QV_FLOAT_MARGIN));
}

/* A bound, as a length again. */
static inline double qv_length_of_bound(const qv_map *map, float bound) {
    return bound * map->tolerance;
}

#endif
