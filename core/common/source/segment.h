/* The shortest walk to a piece of a line, found stretch by stretch: two funnel searches and one
 * approach for each strand that shares a stretch's triangles and is not ruled out by its bound. */
#ifndef QV_SEGMENT_H
#define QV_SEGMENT_H

#include "common/source/source.h"
#include "common/visibility/ray.h"

/* Starts a ray, which leaves a node of the source's tree, on the right side of any wall there. */
static inline void qv_ray_cast_from_node(qv_ray *ray, const qv_source *source, qv_id node) {
    if (node == QV_SOURCE_NODE)
        qv_ray_cast(ray, source->location);
    else
        qv_ray_cast_from_corner(ray, source->corner[node]);
}

/* Stretches wait their turn, so that the most promising can be tried first and rule out the rest.
 */
enum {
    QV_WAITING = 32
};

typedef struct qv_backlog {
    qv_stretch stretch[QV_WAITING];
    float least[QV_WAITING];
    int count;
} qv_backlog;

typedef struct qv_segment_search {
    const qv_source *source;
    qv_ray ray;
    qv_point start;     /* where the ray is cast from */
    qv_point zero;      /* where places on it are measured from: the origin, unless changed */
    qv_point direction; /* a unit vector */
    double limit;       /* the piece ends at this place */
    qv_arrival *best;
    qv_backlog *backlog; /* or NULL, to try each stretch at once */
    bool met;            /* whether it has a free point */
} qv_segment_search;

/* Prepares a sweep of the whole ray, to be cast by the caller. It must not move afterwards. */
void qv_segment_search_init(qv_segment_search *sweep, const qv_source *source, qv_point origin,
                            qv_point toward, qv_arrival *best, uint64_t *counts);

/* Tries the stretches that are still waiting. */
void qv_segment_search_finish(qv_segment_search *sweep);

/* The start (`end` 0) or the end (1) of a stretch. */
qv_implicit_point qv_stretch_end(const qv_segment_search *sweep, const qv_stretch *stretch,
                                 int end);

/* How far along the ray a point lies. */
static inline double qv_position_along(const qv_segment_search *sweep, qv_point p) {
    return qv_dot(qv_sub(p, sweep->zero), sweep->direction);
}

/* Ends a stretch at a place between its two `ends`, which close in on it and must outlive the spot
 * that is returned. */
qv_implicit_point qv_stretch_cut(const qv_segment_search *sweep, qv_stretch *stretch,
                                 qv_implicit_point ends[2], double place);

/* The sweep's visitor, which takes the sweep as its context. */
qv_stretch_fn qv_search_stretch;

#endif
