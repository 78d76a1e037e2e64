#include "wavefront/funnel.h"

static double side_of_simple(qv_point p, qv_point q, const qv_spot *spot) {
    if (!spot->a) return qv_orient_value(p, q, spot->at);
    return (1 - spot->t) * qv_orient_value(p, q, *spot->a) +
           spot->t * qv_orient_value(p, q, *spot->b);
}

double qv_spot_side(qv_point p, qv_point q, const qv_spot *spot) {
    if (!spot->from) return side_of_simple(p, q, spot);
    return (1 - spot->t) * side_of_simple(p, q, spot->from) +
           spot->t * side_of_simple(p, q, spot->to);
}
