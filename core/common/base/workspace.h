/* One thread's scratch arrays and work counters. Each array grows to fit the largest query so far,
 * and belongs to the module that is named beside it. */
#ifndef QV_WORKSPACE_H
#define QV_WORKSPACE_H

#include "common/base/heap.h"
#include "common/base/sort.h"

enum {
    QV_COUNTERS = QV_COUNTER_HANDOVERS + 1
};

/* The `route` of a walk that no source holds. */
#define QV_NO_ROUTE UINT64_MAX

/* A walk that was found backward, for qv_last_walk_points. */
typedef struct qv_last_walk {
    bool is_known;
    qv_point from, end;
    const struct qv_node *node; /* the tree that it climbs */
    const qv_id *corner;        /* by node */
    qv_id first_bend;           /* a node, or QV_NONE */
} qv_last_walk;

struct qv_workspace {
    qv_pool pool;
    uint64_t counts[QV_COUNTERS];
    uint64_t budget; /* see qv_workspace_budget */
    qv_heap heap;    /* for whichever step is running */

    /* common/visibility/cone.c */
    struct qv_spreading_cone *cones;
    struct qv_cone_turn *cone_queue;
    struct qv_cone *seen;
    qv_id *windows; /* the corners that cast them */
    size_t window_count;

    /* common/visibility/flood.c */
    qv_id *marks;
    qv_id mark, mark_count;

    /* common/source/segment.c */
    struct qv_backlog *backlog;

    /* queries/view.c */
    qv_point *points;
    qv_edge_kind *edges;
    size_t *ring_ends;

    /* see/default_engine/ */
    struct qv_beam *beams, *checkpoints;
    struct qv_candidate *candidates;
    size_t candidate_count;

    /* queries/see_windows.c */
    bool explaining;
    qv_id *searched;
    size_t searched_count;
    qv_window *explained;

    /* paper/ */
    struct qv_track_stretch *track_stretches;
    size_t track_stretch_count;
    struct qv_spoke *spokes;
    struct qv_bundle *bundles;
    qv_id *order;
    struct qv_survey *survey;

    /* one_off/ and see/backward/ */
    struct qv_search *search;
    struct qv_ending *endings;
    qv_id ending_count;
    struct qv_watched_cone *watched_cones, *parked_cones;
    qv_last_walk last_walk;

    /* builders/rings.c */
    qv_ring *rings;
    qv_point *ring_points;

    /* sensor/ */
    struct qv_zone *zone;
    struct qv_panel *whole_panels, *panels;
    struct qv_spot *spots;
    qv_id *arc_triangles;
    qv_heap fence_queue;

    /* queries/view_with.c */
    double *view_angles;
    qv_point *cut_points;
    qv_edge_kind *cut_edges;
    size_t *cut_ring_ends;

    /* queries/farthest.c */
    struct qv_patch *patches;
};

/* The status of a query that has ended. The workspace stays usable after a failed allocation. */
static inline qv_status qv_workspace_status(qv_workspace *work, qv_status otherwise) {
    if (!work->pool.failed) return otherwise;
    work->pool.failed = false;
    return QV_NO_MEMORY;
}

/* Hands the caller a walk that was found backward, and keeps it for qv_last_walk_points. */
static inline qv_status qv_report_last_walk(qv_workspace *work, qv_last_walk last, double length,
                                            qv_walk *walk) {
    work->last_walk = last;
    work->last_walk.is_known = true;
    *walk = (qv_walk){length, last.end, QV_NO_ROUTE};
    return QV_OK;
}

/* A walk with no bend. */
static inline qv_last_walk qv_straight_walk(qv_point from, qv_point end) {
    return (qv_last_walk){.from = from, .end = end, .first_bend = QV_NONE};
}

#endif
