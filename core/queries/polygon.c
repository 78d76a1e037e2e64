/* What can be read off a view: its rings as plain lines, and an architect's measures. */
#include "sensor/light.h"

#define ARC_STEP (QV_HALF_TURN / 180) /* one degree */

static bool is_arc_edge(qv_edge_kind kind) {
    return kind == QV_EDGE_ARC || kind == QV_EDGE_NEAR_ARC;
}

/* An arc is under half a turn, so its ends alone give its sweep. */
static double sweep_of_arc_edge(qv_point centre, qv_point from, qv_point to) {
    return qv_angle_between(qv_sub(from, centre), qv_sub(to, centre));
}

static size_t start_of_polygon_ring(const qv_polygon *polygon, size_t ring) {
    return ring > 0 ? polygon->ring_ends[ring - 1] : 0;
}

/* ---- Rings as lines -------------------------------------------------------------------------- */

/* Writes the points, if `points` is not NULL, and counts them. */
static size_t draw_polygon_ring(const qv_polygon *polygon, qv_point at, size_t ring,
                                qv_point *points) {
    size_t first = start_of_polygon_ring(polygon, ring), end = polygon->ring_ends[ring], count = 0;
    for (size_t i = first; i < end; i++) {
        qv_point from = polygon->points[i], to = polygon->points[i + 1 < end ? i + 1 : first];
        if (points) points[count] = from;
        count++;
        if (!is_arc_edge(polygon->edges[i])) continue;

        double sweep = sweep_of_arc_edge(at, from, to);
        int steps = (int)ceil(sweep / ARC_STEP);
        if (polygon->edges[i] == QV_EDGE_NEAR_ARC) sweep = -sweep;

        qv_point radius = qv_sub(from, at);
        for (int k = 1; k < steps; k++, count++) {
            if (!points) continue;
            qv_point turn = qv_unit_at(sweep * k / steps);
            points[count] = (qv_point){at.x + (turn.x * radius.x - turn.y * radius.y),
                                       at.y + (turn.y * radius.x + turn.x * radius.y)};
        }
    }

    if (points) points[count] = polygon->points[first];
    return count + 1;
}

size_t qv_polygon_ring(const qv_polygon *polygon, qv_point at, size_t ring, qv_point *points,
                       size_t capacity) {
    if (!polygon || ring >= polygon->ring_count || !qv_admit(&at)) return 0;

    size_t count = draw_polygon_ring(polygon, at, ring, NULL);
    if (points && count <= capacity) draw_polygon_ring(polygon, at, ring, points);
    return count;
}

/* ---- Measures -------------------------------------------------------------------------------- */

/* An edge that the polygon calls a window may run along walls that are seen edge on. */
typedef struct window_gauge {
    qv_ray ray;
    int dark_side;
    double from, to; /* the edge's distances from the eye */
    double walled;   /* how much of it has a wall on the dark side */
} window_gauge;

static double distance_of_crossing(const qv_ray *ray, qv_crossing crossing) {
    if (qv_is_ray_end(crossing)) return 0;
    return qv_distance(qv_crossing_point(ray, crossing), ray->origin);
}

static bool gauge_window_stretch(void *context, const qv_stretch *stretch) {
    window_gauge *gauge = context;
    double from = qv_max(gauge->from, distance_of_crossing(&gauge->ray, stretch->from));
    double to = qv_min(gauge->to, distance_of_crossing(&gauge->ray, stretch->to));
    if (from < to && qv_side_of_wall_along(&gauge->ray, stretch) == gauge->dark_side)
        gauge->walled += to - from;
    return from < gauge->to;
}

/* The window's near end is its corner, which fixes the line exactly, unless a least range has cut
 * that off. The polygon is on the left of its edges. */
static double open_length_of_window(const qv_map *map, qv_point eye, qv_location location,
                                    qv_point from, qv_point to) {
    uint64_t counts[QV_COUNTERS] = {0}; /* there is no workspace to keep them in */
    bool goes_out = qv_distance(from, eye) < qv_distance(to, eye);
    qv_point near = goes_out ? from : to, far = goes_out ? to : from;
    if (!qv_admit(&near) || qv_same(near, eye)) return qv_distance(from, to);

    window_gauge gauge = {.dark_side = goes_out ? QV_RIGHT : QV_LEFT,
                          .from = qv_distance(near, eye),
                          .to = qv_distance(far, eye)};
    gauge.ray = (qv_ray){.map = map,
                         .counts = counts,
                         .origin = eye,
                         .toward = near,
                         .visit = gauge_window_stretch,
                         .context = &gauge};
    qv_ray_cast(&gauge.ray, location);
    return qv_max(0, gauge.to - gauge.from - gauge.walled);
}

static void measure_polygon_edge(qv_measures *measures, qv_point eye, qv_point from, qv_point to,
                                 qv_edge_kind kind) {
    double radius = qv_distance(from, eye), nearest = radius;
    if (is_arc_edge(kind)) {
        measures->perimeter += radius * sweep_of_arc_edge(eye, from, to);
    } else {
        measures->perimeter += qv_distance(from, to);
        nearest = qv_distance(qv_project(eye, from, to), eye);
    }
    measures->least_radius = qv_min(measures->least_radius, nearest);
    measures->greatest_radius = qv_max(measures->greatest_radius, radius);
}

qv_status qv_polygon_measures(const qv_map *map, const qv_polygon *polygon, qv_point at,
                              qv_measures *measures) {
    if (!map || !polygon || !measures) return QV_BAD_ARGUMENT;
    uint64_t counts[QV_COUNTERS] = {0};
    qv_location location;
    qv_status status = qv_locate_free(map, &at, &location, counts);
    if (status != QV_OK) return status;

    qv_measures sum = {.least_radius = INFINITY};
    for (size_t ring = 0; ring < polygon->ring_count; ring++) {
        size_t first = start_of_polygon_ring(polygon, ring), end = polygon->ring_ends[ring];
        for (size_t i = first; i < end; i++) {
            qv_point from = polygon->points[i], to = polygon->points[i + 1 < end ? i + 1 : first];
            measure_polygon_edge(&sum, at, from, to, polygon->edges[i]);
            if (polygon->edges[i] == QV_EDGE_WINDOW)
                sum.window_length += open_length_of_window(map, at, location, from, to);
        }
    }

    *measures = (qv_measures){0};
    if (sum.perimeter == 0) return QV_OK;
    sum.compactness = 2 * QV_FULL_TURN * polygon->area / (sum.perimeter * sum.perimeter);
    *measures = sum;
    return QV_OK;
}
