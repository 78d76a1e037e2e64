#include "coordinates/bisect.h"

enum {
    /* Brings the equator down to pieces of 600 m. Where a projection tears, no depth would do. */
    DEPTH_MAX = 16
};

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEPTH_MAX */
static bool bisect(const qvf_bisector *bisector, qv_point a, qv_point b, int depth) {
    if (depth == DEPTH_MAX || !bisector->bends(bisector->context, a, b)) return true;
    qv_point middle = qvf_halfway(a, b);
    return bisect(bisector, a, middle, depth + 1) && bisector->add(bisector->context, middle) &&
           bisect(bisector, middle, b, depth + 1);
}

bool qvf_bisect(const qvf_bisector *bisector, qv_point a, qv_point b) {
    return bisect(bisector, a, b, 0);
}

bool qvf_may_bisect(const qv_shapes *made, const char *stage, qvf_report *report) {
    return qvf_afford_vertices(report, made->points.count, "the curves of its long edges",
                               "clip it") &&
           qvf_tick(report, stage, made->points.count, 0);
}
