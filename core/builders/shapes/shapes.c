#include "builders/shapes/shapes.h"

#include <math.h>
#include <string.h>

bool qv_begin_ring(qv_shapes *shapes, qv_ring_kind kind) {
    qv_ring_span ring = {.first = shapes->points.count, .kind = kind};
    return QV_PUSH(shapes->rings, ring);
}

bool qv_add_point(qv_shapes *shapes, qv_point point) {
    if (!QV_PUSH(shapes->points, point)) return false;
    qv_last_ring(shapes)->count++;
    return true;
}

bool qv_add_made_point(qv_shapes *shapes, qv_point point) {
    const qv_ring_span *ring = qv_last_ring(shapes);
    point = qv_admitted(point);
    return (ring->count && qv_same(point, qv_points_of(shapes, ring)[ring->count - 1])) ||
           qv_add_point(shapes, point);
}

bool qv_end_made_ring(qv_shapes *shapes) {
    qv_ring_span *ring = qv_last_ring(shapes);
    if (ring->kind == QV_RING_WALL) return ring->count >= 2;
    if (ring->count < 3) return false;
    const qv_point *points = qv_points_of(shapes, ring);
    ring->count -= qv_same(points[0], points[ring->count - 1]);
    shapes->points.count = ring->first + ring->count;
    return ring->count >= 3;
}

void qv_drop_last_ring(qv_shapes *shapes) {
    shapes->points.count = qv_last_ring(shapes)->first;
    shapes->rings.count--;
}

void qv_reverse_last_ring(qv_shapes *shapes) {
    const qv_ring_span *ring = qv_last_ring(shapes);
    qv_point *points = qv_points_of(shapes, ring);
    for (size_t i = 0; i < ring->count / 2; i++) {
        qv_point moved = points[i];
        points[i] = points[ring->count - 1 - i];
        points[ring->count - 1 - i] = moved;
    }
}

bool qv_add_corners(qv_shapes *shapes, const qv_point corners[4]) {
    bool done = qv_begin_ring(shapes, QV_RING_OUTER);
    for (int i = 0; done && i < 4; i++) done = qv_add_point(shapes, corners[i]);
    return done;
}

bool qv_add_ring(qv_shapes *shapes, const qv_shapes *from, const qv_ring_span *ring) {
    qv_ring_span copy = *ring;
    copy.first = shapes->points.count;
    if (!QV_MAKE_ROOM(shapes->points, ring->count) || !QV_PUSH(shapes->rings, copy)) return false;
    memcpy(qv_points_of(shapes, &copy), qv_points_of(from, ring), ring->count * sizeof(qv_point));
    shapes->points.count += ring->count;
    return true;
}

bool qv_add_shapes(qv_shapes *shapes, const qv_shapes *from) {
    for (size_t r = 0; r < from->rings.count; r++)
        if (!qv_add_ring(shapes, from, &from->rings.items[r])) return false;
    return true;
}

size_t qv_polygon_end(const qv_shapes *shapes, size_t outer) {
    size_t end = outer + 1;
    while (end < shapes->rings.count && shapes->rings.items[end].kind == QV_RING_HOLE) end++;
    return end;
}

qv_shapes qv_shapes_slice(const qv_shapes *shapes, size_t first, size_t end) {
    qv_shapes slice = *shapes;
    if (first > 0) slice.rings.items += first; /* there may be no array at all */
    slice.rings.count = end - first;
    return slice;
}

void qv_turn_inside_out(qv_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        qv_ring_kind *kind = &shapes->rings.items[r].kind;
        *kind = *kind == QV_RING_OUTER ? QV_RING_HOLE : QV_RING_OUTER;
    }
}

void qv_shapes_clear(qv_shapes *shapes) {
    shapes->points.count = 0;
    shapes->rings.count = 0;
}

void qv_shapes_replace(qv_shapes *shapes, qv_shapes *from) {
    qv_shapes_free(shapes);
    *shapes = *from;
    *from = qv_shapes_in(from->points.pool);
}

void qv_shapes_free(qv_shapes *shapes) {
    QV_DISCARD(shapes->points);
    QV_DISCARD(shapes->rings);
}

bool qv_list_rings(qv_ring_list *list, const qv_shapes *shapes) {
    if (!QV_MAKE_ROOM(*list, shapes->rings.count)) return false;
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        list->items[list->count++] = (qv_ring){qv_points_of(shapes, ring), ring->count, ring->kind};
    }
    return true;
}

qv_box qv_empty_box(void) {
    return (qv_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

void qv_box_add_shapes(qv_box *box, const qv_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        for (size_t i = 0; i < ring->count; i++) qv_box_add(box, qv_points_of(shapes, ring)[i]);
    }
}

qv_box qv_box_of_both(const qv_shapes *polygons, const qv_shapes *walls) {
    qv_box box = qv_empty_box();
    qv_box_add_shapes(&box, polygons);
    qv_box_add_shapes(&box, walls);
    return box;
}

void qv_box_corners(qv_box box, qv_point corners[4]) {
    corners[0] = box.low;
    corners[1] = (qv_point){box.high.x, box.low.y};
    corners[2] = box.high;
    corners[3] = (qv_point){box.low.x, box.high.y};
}
