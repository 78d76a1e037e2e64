#include "read/rings.h"

bool qvf_begin_ring_at(qv_shapes *shapes, qv_ring_kind kind, size_t line) {
    qv_ring_span ring = {shapes->points.count, 0, kind, shapes->rings.count + 1, line};
    return QV_PUSH(shapes->rings, ring);
}

bool qvf_add_read_point(qv_shapes *shapes, qv_point point, qvf_report *report) {
    const qv_ring_span *ring = qv_last_ring(shapes);
    if (fabs(point.x) > QV_COORDINATE_MAX || fabs(point.y) > QV_COORDINATE_MAX)
        return QVF_FAIL(report, ring->line,
                        "vertex %zu of ring %zu, %s, is beyond the limit of %s; scale it down",
                        ring->count + 1, ring->number, qvf_say_point(point).text,
                        qvf_say_number(QV_COORDINATE_MAX).text);
    return qvf_afford_vertices(report, shapes->points.count + 1, "its points", "simplify it") &&
           qv_add_point(shapes, qv_admitted(point));
}
