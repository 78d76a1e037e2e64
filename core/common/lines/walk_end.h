/* Where a walk that was found backward ends: at the point of a line or an origin that its path sets
 * out from. That point is rounded, so the free triangle that it belongs in goes with it. */
#ifndef QV_WALK_END_H
#define QV_WALK_END_H

#include "common/lines/emitter.h"

typedef struct qv_walk_end {
    qv_point at;
    qv_id triangle;
    qv_id tag;
    qv_point near; /* a double on the walk's last leg, which may be within rounding of the end */
} qv_walk_end;

/* For a walk that goes from a point straight to a front. */
static inline qv_walk_end qv_end_on_front(const qv_map *map, const qv_front *front,
                                          const qv_chord_step *steps, qv_point from) {
    qv_point foot = qv_foot_on_front(front, from);
    return (qv_walk_end){foot, qv_triangle_on_front(map, front, steps, foot), front->tag, from};
}

static inline qv_walk_end qv_end_at_origin(const qv_map *map, const qv_origin *origin,
                                           const qv_front *fronts, const qv_chord_step *steps) {
    if (fronts && origin->front != QV_NONE)
        return qv_end_on_front(map, &fronts[origin->front], steps, origin->at);
    return (qv_walk_end){origin->start, origin->start_triangle, origin->tag, origin->at};
}

#endif
