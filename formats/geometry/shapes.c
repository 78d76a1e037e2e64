#include "geometry/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool qvf_begin_ring(qvf_shapes *shapes, qv_ring_kind kind) {
    qvf_ring ring = {.first = shapes->points.count, .kind = kind};
    return QVF_PUSH(shapes->rings, ring);
}

bool qvf_begin_ring_at(qvf_shapes *shapes, qv_ring_kind kind, size_t line) {
    qvf_ring ring = {shapes->points.count, 0, kind, shapes->rings.count + 1, line};
    return QVF_PUSH(shapes->rings, ring);
}

bool qvf_add_point(qvf_shapes *shapes, qv_point point) {
    if (!QVF_PUSH(shapes->points, point)) return false;
    qvf_last_ring(shapes)->count++;
    return true;
}

bool qvf_add_read_point(qvf_shapes *shapes, qv_point point, qvf_report *report) {
    const qvf_ring *ring = qvf_last_ring(shapes);
    if (fabs(point.x) > QV_COORDINATE_MAX || fabs(point.y) > QV_COORDINATE_MAX)
        return QVF_FAIL(report, ring->line,
                        "vertex %zu of ring %zu, %s, is beyond the limit of %s; scale it down",
                        ring->count + 1, ring->number, qvf_say_point(point).text,
                        qvf_say_number(QV_COORDINATE_MAX).text);
    return qvf_afford_vertices(report, shapes->points.count + 1, "its points", "simplify it") &&
           qvf_add_point(shapes, qvf_admitted(point));
}

bool qvf_add_made_point(qvf_shapes *shapes, qv_point point) {
    const qvf_ring *ring = qvf_last_ring(shapes);
    point = qvf_admitted(point);
    return (ring->count && qvf_same(point, qvf_points(shapes, ring)[ring->count - 1])) ||
           qvf_add_point(shapes, point);
}

bool qvf_end_made_ring(qvf_shapes *shapes) {
    qvf_ring *ring = qvf_last_ring(shapes);
    if (ring->kind == QV_RING_WALL) return ring->count >= 2;
    if (ring->count < 3) return false;
    const qv_point *points = qvf_points(shapes, ring);
    ring->count -= qvf_same(points[0], points[ring->count - 1]);
    shapes->points.count = ring->first + ring->count;
    return ring->count >= 3;
}

void qvf_drop_last_ring(qvf_shapes *shapes) {
    shapes->points.count = qvf_last_ring(shapes)->first;
    shapes->rings.count--;
}

void qvf_reverse_last_ring(qvf_shapes *shapes) {
    const qvf_ring *ring = qvf_last_ring(shapes);
    qv_point *points = qvf_points(shapes, ring);
    for (size_t i = 0; i < ring->count / 2; i++) {
        qv_point moved = points[i];
        points[i] = points[ring->count - 1 - i];
        points[ring->count - 1 - i] = moved;
    }
}

bool qvf_add_ring(qvf_shapes *shapes, const qvf_shapes *from, const qvf_ring *ring) {
    qvf_ring copy = *ring;
    copy.first = shapes->points.count;
    if (!QVF_RESERVE(shapes->points, ring->count) || !QVF_PUSH(shapes->rings, copy)) return false;
    memcpy(qvf_points(shapes, &copy), qvf_points(from, ring), ring->count * sizeof(qv_point));
    shapes->points.count += ring->count;
    return true;
}

bool qvf_add_shapes(qvf_shapes *shapes, const qvf_shapes *from) {
    for (size_t r = 0; r < from->rings.count; r++)
        if (!qvf_add_ring(shapes, from, &from->rings.items[r])) return false;
    return true;
}

size_t qvf_polygon_end(const qvf_shapes *shapes, size_t outer) {
    size_t end = outer + 1;
    while (end < shapes->rings.count && shapes->rings.items[end].kind == QV_RING_HOLE) end++;
    return end;
}

qvf_shapes qvf_slice(const qvf_shapes *shapes, size_t first, size_t end) {
    qvf_shapes slice = *shapes;
    slice.rings.items += first;
    slice.rings.count = end - first;
    return slice;
}

void qvf_turn_inside_out(qvf_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        qv_ring_kind *kind = &shapes->rings.items[r].kind;
        *kind = *kind == QV_RING_OUTER ? QV_RING_HOLE : QV_RING_OUTER;
    }
}

void qvf_shapes_clear(qvf_shapes *shapes) {
    shapes->points.count = 0;
    shapes->rings.count = 0;
}

void qvf_replace(qvf_shapes *shapes, qvf_shapes *from) {
    qvf_shapes_free(shapes);
    *shapes = *from;
    *from = (qvf_shapes){0};
}

void qvf_shapes_free(qvf_shapes *shapes) {
    free(shapes->points.items);
    free(shapes->rings.items);
    *shapes = (qvf_shapes){0};
}

bool qvf_list_rings(qvf_ring_list *list, const qvf_shapes *shapes) {
    if (!QVF_RESERVE(*list, shapes->rings.count)) return false;
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        list->items[list->count++] = (qv_ring){qvf_points(shapes, ring), ring->count, ring->kind};
    }
    return true;
}

qvf_box qvf_empty_box(void) {
    return (qvf_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

void qvf_box_add_shapes(qvf_box *box, const qvf_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        for (size_t i = 0; i < ring->count; i++) qvf_box_add(box, qvf_points(shapes, ring)[i]);
    }
}

void qvf_box_corners(qvf_box box, qv_point corners[4]) {
    corners[0] = box.low;
    corners[1] = (qv_point){box.high.x, box.low.y};
    corners[2] = box.high;
    corners[3] = (qv_point){box.low.x, box.high.y};
}
