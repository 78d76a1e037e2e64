/* A pack: one slice, or a pair of packs that lie side by side, with a wedge round both.
 *
 *        \   \   |  /   /            Packs never change. A triangle lists the few packs that cross
 *         \ a \ b| / c /             it, and the next triangle lists nearly the same ones. So k
 *          `pair-'    /              slices that cross k triangles take O(k) memory, and those that
 *           `--pair--'               hold a point are found by a search of the trees.          */
#ifndef QV_PACK_H
#define QV_PACK_H

#include "common/wavefront/bound.h"
#include "common/wavefront/convoy/slice.h"

/* A pack's number is that of its slice, or that of its pair with this flag. */
#define QV_PAIR_FLAG 0x80000000u

enum {
    QV_TALLEST_PACK = 32 /* a search keeps a stack this deep; taller packs are never made */
};

typedef struct qv_pair {
    qv_wedge wedge;
    double stale_at; /* see qv_progress */
    qv_id half[2];   /* by side */
    qv_id height;
    float shortest_leg; /* see qv_shortest_leg; as a bound */
} qv_pair;

/* All the slices of a wavefront, and where they have been. */
typedef struct qv_convoys {
    qv_slice *slice;
    qv_pair *pair;
    qv_id slice_count, pair_count;
    qv_id *pack;       /* those that cross each triangle */
    qv_id *pack_start; /* by free triangle, and one more; NULL if there are no slices */
    uint64_t work;     /* the packs taken across triangles and the slices sampled, for tests */
} qv_convoys;

static inline bool qv_is_pair(qv_id pack) {
    return pack & QV_PAIR_FLAG;
}

static inline const qv_pair *qv_pair_of(const qv_convoys *convoys, qv_id pack) {
    return &convoys->pair[pack & ~QV_PAIR_FLAG];
}

/* Whether any slice crosses one of the triangles from `low` to `high`. */
static inline bool qv_has_slices(const qv_convoys *convoys, qv_id low, qv_id high) {
    return convoys->pack_start && convoys->pack_start[low] != convoys->pack_start[high + 1];
}

#endif
