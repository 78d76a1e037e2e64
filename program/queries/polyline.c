#include "queries/polyline.h"

#include "base/message.h"

void polyline_of_walk(polyline *line, const qv_source *source, const qv_walk *walk) {
    line->count = qv_walk_points(source, walk, line->points, line->capacity);
    if (line->count <= line->capacity) return;
    line->points = reserve(line->points, &line->capacity, line->count, sizeof(qv_point));
    qv_walk_points(source, walk, line->points, line->capacity);
}

void polyline_of_last_walk(polyline *line, const qv_workspace *work) {
    line->count = qv_last_walk_points(work, line->points, line->capacity);
    if (line->count <= line->capacity) return;
    line->points = reserve(line->points, &line->capacity, line->count, sizeof(qv_point));
    qv_last_walk_points(work, line->points, line->capacity);
}

void polyline_reverse(polyline *line) {
    for (size_t i = 0; i < line->count / 2; i++) {
        qv_point *front = &line->points[i], *back = &line->points[line->count - 1 - i];
        qv_point held = *front;
        *front = *back;
        *back = held;
    }
}

void polyline_append(polyline *line, qv_point point) {
    line->points = reserve(line->points, &line->capacity, line->count + 1, sizeof(qv_point));
    line->points[line->count++] = point;
}

void polyline_extend(polyline *line, const qv_point *points, size_t count) {
    for (size_t i = 0; i < count; i++) polyline_append(line, points[i]);
}

void polyline_of_view(polyline *line, const qv_polygon *seen, size_t ring, qv_point at) {
    line->count = qv_polygon_ring(seen, at, ring, line->points, line->capacity);
    if (line->count <= line->capacity) return;
    line->points = reserve(line->points, &line->capacity, line->count, sizeof(qv_point));
    qv_polygon_ring(seen, at, ring, line->points, line->capacity);
}

bool view_ring_is_hole(const qv_polygon *seen, size_t ring) {
    return ring > 0 && seen->edges[seen->ring_ends[ring - 1]] == QV_EDGE_NEAR_ARC;
}
