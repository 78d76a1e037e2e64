#include "queries/polyline.h"

#include "base/message.h"
#include "base/plane.h"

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

static void extend_within_arc(polyline *line, qv_point centre, qv_point from, qv_point to,
                              bool clockwise) {
    qv_point a = {from.x - centre.x, from.y - centre.y}, b = {to.x - centre.x, to.y - centre.y};
    /* An arc is under half a turn, so a negative sine is a rounding error at either extreme. */
    double sweep = atan2(fabs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y);
    int steps = (int)ceil(sweep / DEGREE);
    if (clockwise) sweep = -sweep;
    for (int i = 1; i < steps; i++) {
        double c = cos(sweep * i / steps), s = sin(sweep * i / steps);
        polyline_append(line,
                        (qv_point){centre.x + (c * a.x - s * a.y), centre.y + (s * a.x + c * a.y)});
    }
}

void polyline_of_view(polyline *line, const qv_polygon *seen, size_t ring, qv_point at) {
    size_t first = ring > 0 ? seen->ring_ends[ring - 1] : 0, end = seen->ring_ends[ring];
    line->count = 0;
    for (size_t i = first; i < end; i++) {
        polyline_append(line, seen->points[i]);
        if (seen->edges[i] == QV_EDGE_ARC || seen->edges[i] == QV_EDGE_NEAR_ARC)
            extend_within_arc(line, at, seen->points[i], seen->points[i + 1 < end ? i + 1 : first],
                              seen->edges[i] == QV_EDGE_NEAR_ARC);
    }
    polyline_append(line, seen->points[first]);
}

bool view_ring_is_hole(const qv_polygon *seen, size_t ring) {
    for (size_t i = ring > 0 ? seen->ring_ends[ring - 1] : 0; i < seen->ring_ends[ring]; i++)
        if (seen->edges[i] != QV_EDGE_NEAR_ARC) return false;
    return true;
}
