/* Hourglasses let a ray or a cone pass a long run of a sleeve in one step.
 *
 * A long sleeve is halved again and again, down to runs of 16 triangles. Each run that some line
 * can cross from end to end keeps the two convex chains pulled taut along its sides. Whatever
 * passes between the chains passes every portal of the run. A test is two tangent searches, and
 * O(log n) tests find the last portal passed.
 *
 *      first  \___      ___/  last       The left chain; "left" is as seen going up the triangles'
 *      portal     \____/      portal     numbers.
 *        |      ---- ray ---->  |
 *              ____------____            The right chain.                                    */
#ifndef QV_HOURGLASS_H
#define QV_HOURGLASS_H

#include "common/map/map.h"

enum {
    QV_LEAF_TRIANGLES = 16, /* triangles in the smallest hourglass */
    QV_LONG_SLEEVE = 2048   /* and in a sleeve that is worth fetching ahead in */
};

typedef struct qv_chain {
    qv_point end[2], inner[2]; /* the first and last points, and their neighbours on the chain */
} qv_chain;

struct qv_hourglass {
    qv_id start[2], count[2]; /* the corners of the left and right chain; none if it is closed */
    qv_id end_corner[2][2];
    qv_chain side[2];
};

bool qv_hourglasses_build(qv_map *map);

/* The hourglasses of one sleeve, as an in-order tree. Its portals are counted from 0: portal i is
 * edge 0 of triangle `origin` + i. */
typedef struct qv_hourglass_tree {
    qv_id origin;
    qv_id length; /* the last portal */
    qv_id base;
} qv_hourglass_tree;

static inline qv_hourglass_tree qv_hourglass_tree_of(const qv_map *map, qv_id sleeve) {
    qv_id first = map->sleeve_start[sleeve], count = map->sleeve_start[sleeve + 1] - first;
    return (qv_hourglass_tree){first + 1, count < QV_LEAF_TRIANGLES + 2 ? 0 : count - 2,
                               map->hourglass_start[sleeve]};
}

/* The size of the run that is the whole sleeve. */
static inline qv_id qv_root_size(qv_hourglass_tree runs) {
    qv_id size = QV_LEAF_TRIANGLES;
    while (size < runs.length) size *= 2;
    return size;
}

/* The run of `size` triangles from portal `first`, or as many as there are. A run with no second
 * half is the same as its first. */
static inline qv_id qv_hourglass_index(qv_hourglass_tree runs, qv_id first, qv_id size) {
    while (size > QV_LEAF_TRIANGLES && first + size / 2 >= runs.length) size /= 2;
    return runs.base + (2 * first + size) / QV_LEAF_TRIANGLES - 1;
}

static inline qv_id qv_hourglass_end(qv_hourglass_tree runs, qv_id first, qv_id size) {
    return first + size < runs.length ? first + size : runs.length;
}

/* Progress through the hourglasses of one sleeve. */
typedef struct qv_traversal {
    qv_hourglass_tree runs;
    qv_id portal;       /* the one just reached */
    qv_id beyond, size; /* the far portal and the size of the hourglass on offer */
    qv_id limit;        /* no larger one is worth trying */
    qv_id fetched;      /* on the way down, those of this size and more have been fetched */
    bool backward;
} qv_traversal;

/* The small hourglasses of a long sleeve are seldom in the cache, but which ones a passage will try
 * is known well ahead: all of them on its way up, and three levels at a time on its way down. */
void qv_prefetch_ascent(const qv_map *map, qv_hourglass_tree runs, qv_id portal, bool backward);
void qv_prefetch_descent(const qv_map *map, qv_traversal *passage, qv_id size);

/* Fetches what a line from a triangle of a long sleeve will read first, either way. */
void qv_prefetch_sleeve(const qv_map *map, qv_id triangle);

/* Starts at a half-edge that is flagged QV_HOURGLASS, on the way out of its triangle. */
static inline qv_traversal qv_traversal_start(const qv_map *map, qv_id exit) {
    bool backward = qv_twin(map, exit) < exit;
    qv_hourglass_tree runs = qv_hourglass_tree_of(map, qv_sleeve(map, exit / 4));
    qv_id portal = exit / 4 + !backward - runs.origin;
    bool is_long = runs.length >= QV_LONG_SLEEVE;
    if (is_long) qv_prefetch_ascent(map, runs, portal, backward);
    return (qv_traversal){runs, portal, .limit = 2 * qv_root_size(runs),
                          .fetched = is_long ? QV_LONG_SLEEVE : 0, .backward = backward};
}

/* The next hourglass to try, or QV_NONE. */
static inline qv_id qv_traversal_next(const qv_map *map, qv_traversal *passage) {
    qv_id portal = passage->portal, length = passage->runs.length;
    if (portal == (passage->backward ? 0 : length)) return QV_NONE;
    qv_id aligned = portal == length ? passage->limit : portal | passage->limit;
    for (qv_id size = aligned & (0 - aligned); size >= QV_LEAF_TRIANGLES; size /= 2) {
        qv_id first = passage->backward ? (portal - 1) & (0 - size) : portal;
        if (size > QV_LEAF_TRIANGLES && first + size / 2 >= length) continue;
        qv_id index = qv_hourglass_index(passage->runs, first, size);
        const qv_hourglass *glass = &map->hourglass[index];
        if (size == passage->limit && size < passage->fetched)
            qv_prefetch_descent(map, passage, size);
        QV_PREFETCH(&glass->side[0].inner[1]);
        QV_PREFETCH(&glass->side[1].inner[1]);
        if (!glass->count[0]) continue;
        /* Should this one fail, its triangles will be crossed singly. */
        for (qv_id i = 0; size == QV_LEAF_TRIANGLES && i < QV_LEAF_TRIANGLES && first + i < length;
             i += 2)
            QV_PREFETCH(&map->edge[(size_t)4 * (passage->runs.origin + first + i)]);
        for (int i = 0; size == QV_LEAF_TRIANGLES && i < 4; i++)
            QV_PREFETCH(&map->point[glass->end_corner[i / 2][i % 2]]);
        passage->size = size;
        passage->beyond = passage->backward ? first : qv_hourglass_end(passage->runs, first, size);
        return index;
    }
    return QV_NONE;
}

/* After a failure the obstacle lies in that run, so only its halves are tried; once one has been
 * passed, only the other's. */
static inline void qv_traversal_record(qv_traversal *passage, bool passed) {
    if (passed) passage->portal = passage->beyond;
    if (!passed || passage->limit == passage->size) passage->limit = passage->size / 2;
}

/* The half-edge by which the passage leaves the last triangle that it has crossed. */
static inline qv_id qv_traversal_exit(const qv_map *map, const qv_traversal *passage) {
    qv_id edge = 4 * (passage->runs.origin + passage->portal);
    return passage->backward ? edge : qv_twin(map, edge);
}

/* The corner at which a line from the eye touches the traveller's left (`side` 0) or right chain,
 * leaving it all on that side. If a ray from the eye passes the hourglass, there is one; otherwise
 * the result may be QV_NONE. */
qv_id qv_hourglass_tangent(const qv_map *map, qv_id index, bool backward, int side, qv_point eye,
                           qv_point *touch);

#endif
