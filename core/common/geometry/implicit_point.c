#include "common/geometry/implicit_point.h"

/* The signed area is linear in its third point, so it can be interpolated as that point is. */
static double orient_on_edge(qv_point p, qv_point q, const qv_implicit_point *point) {
    if (!point->a) return qv_orient_value(p, q, point->at);
    return (1 - point->t) * qv_orient_value(p, q, *point->a) +
           point->t * qv_orient_value(p, q, *point->b);
}

double qv_orient_implicit(qv_point p, qv_point q, const qv_implicit_point *point) {
    if (!point->from) return orient_on_edge(p, q, point);
    return (1 - point->t) * orient_on_edge(p, q, point->from) +
           point->t * orient_on_edge(p, q, point->to);
}
