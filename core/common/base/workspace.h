/* One thread's scratch arrays and work counters. */
#ifndef QV_WORKSPACE_H
#define QV_WORKSPACE_H

#include "common/base/sort.h"

enum {
    QV_COUNTERS = QV_COUNTER_UNSEEN_ENDS + 1
};

struct qv_workspace {
    qv_pool pool;
    uint64_t counts[QV_COUNTERS];
    struct qv_cone *cones, *seen; /* sight/expand.c */
    qv_point *points;             /* sight/view.c */
    qv_edge_kind *edges;
    size_t *ring_ends;
    qv_heap heap; /* sight/flood.c, see/candidates.c */
    qv_id *marks;
    qv_id mark, mark_count;
    struct qv_beam *beams, *checkpoints; /* see/beam.c */
    struct qv_candidate *candidates;
    size_t candidate_count;
    qv_id *windows; /* sight/expand.c: the corners that cast them */
    size_t window_count;
    struct qv_backlog *backlog;               /* wavefront/segment.c */
    struct qv_track_stretch *track_stretches; /* cells/track.c */
    size_t track_stretch_count;
    struct qv_spoke *spokes; /* see/star.c */
    struct qv_bundle *bundles;
    qv_id *order;
    bool explaining; /* see/explain.c */
    qv_id *searched;
    size_t searched_count;
    qv_window *explained;
};

/* The status of a query that has ended. The workspace stays usable after a failed allocation. */
static inline qv_status qv_workspace_status(qv_workspace *work, qv_status otherwise) {
    if (!work->pool.failed) return otherwise;
    work->pool.failed = false;
    return QV_NO_MEMORY;
}

#endif
