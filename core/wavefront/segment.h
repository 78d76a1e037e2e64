/* The shortest walk to a piece of a line, found stretch by stretch: two funnel searches and one
 * approach for each strand that shares a stretch's triangles and is not ruled out by its bound. */
#ifndef QV_SEGMENT_H
#define QV_SEGMENT_H

#include "sight/ray.h"
#include "wavefront/source.h"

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

typedef struct qv_sweep {
    const qv_source *source;
    qv_ray ray;
    qv_point start;     /* where the ray is cast from */
    qv_point zero;      /* where places on it are measured from: the origin, unless changed */
    qv_point direction; /* a unit vector */
    double limit;       /* the piece ends at this place */
    qv_arrival *best;
    qv_backlog *backlog; /* or NULL, to try each stretch at once */
    bool met;            /* whether it has a free point */
} qv_sweep;

/* Prepares a sweep of the whole ray, to be cast by the caller. It must not move afterwards. */
void qv_sweep_init(qv_sweep *sweep, const qv_source *source, qv_point origin, qv_point toward,
                   qv_arrival *best, uint64_t *counts);

/* Tries the stretches that are still waiting. */
void qv_sweep_finish(qv_sweep *sweep);

/* The start (`end` 0) or the end (1) of a stretch. */
qv_spot qv_sweep_spot(const qv_sweep *sweep, const qv_stretch *stretch, int end);

/* How far along the ray a point lies. */
static inline double qv_sweep_place(const qv_sweep *sweep, qv_point p) {
    return qv_dot(qv_sub(p, sweep->zero), sweep->direction);
}

/* Ends a stretch at a place between its two `ends`, which close in on it and must outlive the spot
 * that is returned. */
qv_spot qv_sweep_cut(const qv_sweep *sweep, qv_stretch *stretch, qv_spot ends[2], double place);

/* The sweep's visitor, which takes the sweep as its context. */
qv_stretch_fn qv_sweep_stretch;

#endif
