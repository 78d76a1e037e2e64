/* The wavefront: Dijkstra's algorithm, with funnels in place of vertices.
 *
 * A wavelet is a funnel that has come up to a portal. Wavelets wait in a queue. The one that is
 * taken crosses its triangle, where the opposite corner splits it into one for each other edge.
 * Where there are holes, wavelets come to a portal by several ways, and those that are nowhere the
 * shortest are dropped (envelope.h).
 *
 * The invariant: a funnel is never cut to the part of its portal where it is shortest. It is kept
 * whole or dropped, and dropped only if, all along the portal, some kept funnel is as short up to
 * rounding. So each kept funnel gives a true path to every point of its triangle, the least of them
 * is the distance, and no comparison of lengths can leave a gap or a wrong path behind.
 *
 * This header has the state and the single steps. spread.c takes them over the whole map, and
 * one_off/search.c only toward one goal. */
#ifndef QV_WAVEFRONT_H
#define QV_WAVEFRONT_H

#include "common/base/heap.h"
#include "common/wavefront/bound.h"
#include "common/wavefront/convoy/pack.h"
#include "common/wavefront/origin.h"

/* A part of a portal, as fractions of the way from its left end. */
typedef struct qv_interval {
    float from, to;
} qv_interval;

#define QV_WHOLE_PORTAL ((qv_interval){0, 1})
#define QV_EMPTY_INTERVAL ((qv_interval){1, 0})

static inline bool qv_interval_is_empty(qv_interval interval) {
    return interval.from > interval.to;
}

static inline bool qv_is_whole_portal(qv_interval interval) {
    return interval.from <= 0 && interval.to >= 1;
}

typedef struct qv_wavelet {
    qv_funnel funnel;
    qv_id entry;  /* the portal's half-edge in the triangle ahead; at an origin, an own slot */
    qv_id before; /* the kept wavelet that it came from, or QV_NONE */
    union {
        qv_id compared_up_to; /* while it waits: it has met all the kept wavelets before this one */
        qv_id child[2];       /* once kept: its left and right subtree in the portal's envelope */
    };
    qv_interval interval; /* outside this, some rival is as short */
} qv_wavelet;

/* The kept wavelets that are shortest somewhere along one side of a portal. */
typedef struct qv_envelope {
    qv_id top;    /* of their search tree, or QV_NONE */
    qv_id newest; /* the last to be added, or QV_NONE */
} qv_envelope;

#define QV_NO_ENVELOPE ((qv_envelope){QV_NONE, QV_NONE})

typedef struct qv_wavefront {
    const qv_map *map;
    qv_pool *pool;
    bool is_too_large; /* it has run out of numbers for nodes */

    qv_node *node;      /* a growing tree */
    qv_id *corner;      /* by node; QV_NONE at the start of a walk */
    uint8_t *skip_rank; /* by node: its `skip` is 2^rank - 1 nodes up */
    qv_id node_count, node_capacity;

    qv_wavelet *kept;
    qv_id kept_count;
    qv_envelope *envelope; /* by half-edge */

    qv_wavelet *waiting; /* the queue's items index this */
    qv_id waiting_count;
    qv_id free_slot; /* the first of a list that runs through `before`, or QV_NONE */
    qv_heap queue;

    /* Only a spread has convoys. */
    qv_convoys convoys;
    bool *has_convoys; /* by half-edge: whether any came in by it; NULL if none did anywhere */
} qv_wavefront;

/* No path can beat the straight line from a lone origin, so a spread seals its triangles against
 * paths that come back. The mark is in the envelope of the own slot, which has no other use. */
static inline void qv_seal(qv_wavefront *wave, qv_id triangle) {
    wave->envelope[qv_own_slot(triangle)].top = 0;
}

static inline bool qv_is_sealed(const qv_wavefront *wave, qv_id triangle) {
    return wave->envelope[qv_own_slot(triangle)].top != QV_NONE;
}

/* For the loops of a spread: reports once in a while. How many funnels there will be is not known;
 * two to a triangle is usual. */
static inline bool qv_report_spreading(qv_build *build, const qv_wavefront *wave, size_t steps) {
    size_t expected = wave->kept_count / 2 + wave->map->free_count;
    return steps % QV_STEPS_BETWEEN_REPORTS != 0 ||
           qv_build_report(build, "spreading", wave->kept_count, expected);
}

static inline qv_tree qv_growing_tree(const qv_wavefront *wave) {
    return (qv_tree){wave->node, wave->map->point_error};
}

static inline qv_wavelet qv_wavelet_at(qv_id entry, qv_funnel funnel, qv_id before) {
    return (qv_wavelet){
        .funnel = funnel, .entry = entry, .before = before, .interval = QV_WHOLE_PORTAL};
}

/* Here and below, false or QV_NONE means that there is no memory, or that it is too large. */
bool qv_reserve_nodes(qv_wavefront *wave, size_t count);

/* Empties the tree and the queue, and makes the top node. The envelopes are the caller's. */
bool qv_wavefront_restart(qv_wavefront *wave, qv_point top);

/* Empties the queue and the list of kept wavelets, and leaves the tree. */
void qv_wavefront_forget_wavelets(qv_wavefront *wave);

/* Gives all its arrays back to the pool, but the envelopes. */
void qv_wavefront_free(qv_wavefront *wave);

/* A node for the path that goes straight on from `parent` to a corner. */
QV_INLINE qv_id qv_add_node(qv_wavefront *wave, qv_id parent, qv_id corner) {
    qv_id id = wave->node_count;
    if (QV_RARELY(id == wave->node_capacity) && !qv_reserve_nodes(wave, (size_t)id + 1))
        return QV_NONE;

    /* Two equal jumps in a row, and the step to the parent, make one of the next rank. */
    const qv_node *above = &wave->node[parent];
    uint8_t rank = wave->skip_rank[parent];
    bool joins_jumps = parent != QV_SOURCE_NODE && rank == wave->skip_rank[above->skip];

    qv_point at = wave->map->point[corner];
    wave->node[id] = (qv_node){.at = at,
                               .length = above->length + qv_distance(above->at, at),
                               .parent = parent,
                               .skip = joins_jumps ? wave->node[above->skip].skip : parent};
    wave->skip_rank[id] = joins_jumps ? (uint8_t)(rank + 1) : 1;
    wave->corner[id] = corner;
    wave->node_count++;
    return id;
}

/* Where there are several origins, the top node is no place, and each walk starts at one of its
 * children. Returns the node that is at the origin itself: that child, or one below it. */
qv_id qv_add_origin(qv_wavefront *wave, const qv_origin *origin);

/* A funnel that is about to leave a triangle. */
typedef struct qv_departure {
    qv_id exit;
    qv_funnel funnel;
} qv_departure;

/* The funnels from an origin, at `node`, to the far edges of one triangle that it stands in.
 * Returns how many there are, or 0 on failure. */
qv_id qv_leave_origin(qv_wavefront *wave, qv_id node, qv_location_kind kind, qv_id incident,
                      qv_departure departures[3]);

/* The edge by which paths leave on one side of the far corner. */
static inline qv_id qv_exit_on_side(qv_id entry, int side) {
    return side == QV_LEFT ? qv_previous(entry) : qv_next(entry);
}

/* Takes a funnel on to a corner beyond its portal, which splits it.
 *
 *                  corner
 *      parts[LEFT] /    \ parts[RIGHT]       The path to the corner is a side of both parts. If it
 *            left o------o right             leaves a chain, the part on that side has its apex
 *                  `.  .'                    there.                                             */
QV_INLINE bool qv_split_funnel(qv_wavefront *wave, qv_funnel funnel, qv_id corner,
                               qv_funnel parts[2]) {
    qv_implicit_point point = qv_implicit_at(wave->map->point[corner]);
    qv_funnel_part part;
    qv_id root = qv_root(qv_growing_tree(wave), QV_GROWING, &funnel, &point, &part);
    qv_id node = qv_add_node(wave, root, corner);

    parts[QV_LEFT] = qv_funnel_beside(funnel, QV_LEFT, node, root, part);
    parts[QV_RIGHT] = qv_funnel_beside(funnel, QV_RIGHT, node, root, part);
    return node != QV_NONE;
}

/* Puts a wavelet in the queue. */
QV_INLINE bool qv_enqueue(qv_wavefront *wave, const qv_wavelet *wavelet, double key) {
    qv_id slot = wave->free_slot;
    if (slot != QV_NONE) {
        wave->free_slot = wave->waiting[slot].before;
    } else {
        if (!QV_RESERVE(wave->pool, wave->waiting, wave->waiting_count + 1)) return false;
        slot = wave->waiting_count++;
    }

    wave->waiting[slot] = *wavelet;
    return qv_heap_push(wave->pool, &wave->queue, key, slot);
}

/* Returns the wavelet in a slot that has been popped from the queue, and frees the slot. */
static inline qv_wavelet qv_take_waiting(qv_wavefront *wave, qv_id slot) {
    qv_wavelet wavelet = wave->waiting[slot];
    wave->waiting[slot].before = wave->free_slot;
    wave->free_slot = slot;
    return wavelet;
}

#endif
