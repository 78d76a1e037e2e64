/* The wavefront: Dijkstra's algorithm on funnels.
 *
 * A funnel is never cut to the part of its portal where it is shortest. It is either kept whole or
 * dropped, and dropped only if, all along the portal, some kept funnel is as short up to rounding.
 * So each kept funnel gives a true path to every point of its triangle, the least of them is the
 * distance, and no comparison of lengths can leave a gap or a wrong path behind.
 *
 * A triangle keeps about one funnel for each way round the holes that is shortest somewhere in it.
 * With F such pairs in all, the cost is O(F log n) time and O(F) memory. F is O(nh) at worst, where
 * many thin cells each cross many thin triangles. */
#ifndef QV_WAVEFRONT_H
#define QV_WAVEFRONT_H

#include "common/base/sort.h"
#include "common/map/locate.h"
#include "common/wavefront/funnel.h"

/* The part of a portal, as fractions from its left end, outside which a funnel has a rival that is
 * as short. It is empty if `from` is past `to`. */
typedef struct qv_interval {
    float from, to;
} qv_interval;

/* A funnel at a portal, waiting or kept. Kept visit i makes node i, at its triangle's apex. */
typedef struct qv_wavelet {
    qv_funnel funnel;
    qv_id entry;  /* a half-edge; a fourth slot in the source's own triangles; or QV_NONE */
    qv_id before; /* the visit in the triangle before */
    /* Once kept, its children in the portal's envelope. While it waits, the first is the number of
     * visits that had been kept when its share was last narrowed. */
    qv_id branch[2];
    qv_interval share;
} qv_wavelet;

/* The funnels that share one side of a portal: a treap, in order from the left. */
typedef struct qv_envelope {
    qv_id root, newest;
} qv_envelope;

typedef struct qv_wavefront {
    qv_build *build;
    const qv_map *map;
    qv_node *node;
    qv_id *corner; /* by node */
    uint8_t *jump; /* by node: its `skip` is 2^jump - 1 nodes up */
    qv_wavelet *kept;
    qv_id count;
    qv_envelope *envelope; /* by half-edge */
    qv_wavelet *waiting;
    qv_id waiting_count, spare; /* unused slots are chained through `before` */
    qv_heap queue;
} qv_wavefront;

/* Lower bounds are floats in units of the map's tolerance, which fits them to any scale, and are
 * rounded down. */
static inline float qv_bound_below(const qv_map *map, double length) {
    return (float)(length * map->per_tolerance * (1 - 2e-7));
}

bool qv_wavefront_spread(qv_build *build, const qv_map *map, qv_point source, qv_location place,
                         qv_wavefront *wave);

/* ---- Comparing funnels at one portal (rivals.c) ---- */

/* Narrows a waiting visit's share by the portal's envelope; false if none is left. */
bool qv_wavelet_narrow(const qv_wavefront *wave, qv_wavelet *visit);

/* The least length on its share. */
double qv_wavelet_least(const qv_wavefront *wave, const qv_wavelet *visit);

/* Whether funnels that crossed the portal the other way are sure to be as short on all its share.
 */
bool qv_wavelet_is_met(const qv_wavefront *wave, const qv_wavelet *visit);

/* Puts a kept visit in its portal's envelope, and takes its share from the others. */
void qv_envelope_add(qv_wavefront *wave, qv_id id);

#endif
