/* The shortest walk to a piece of a line, found stretch by stretch: two funnel searches and one
 * approach for each strand that shares a stretch's triangles and is not ruled out by its bound. */
#ifndef QV_SEGMENT_H
#define QV_SEGMENT_H

#include "sight/ray.h"
#include "wavefront/source.h"

typedef struct qv_sweep {
    const qv_source *source;
    qv_ray ray;
    qv_point start;     /* where the ray is cast from */
    qv_point direction; /* a unit vector */
    double limit;       /* the piece ends this far from the ray's origin */
    qv_arrival *best;
    bool met; /* whether it has a free point */
} qv_sweep;

/* Prepares a sweep of the whole ray, to be cast by the caller. It must not move afterwards. */
void qv_sweep_init(qv_sweep *sweep, const qv_source *source, qv_point origin, qv_point toward,
                   qv_arrival *best, uint64_t *counts);

#endif
