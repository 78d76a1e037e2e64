/* qv_view_with: the visibility polygon, cut down to a sensor's cone and least range.
 *
 * The plain polygon goes once round the eye, so its edges are in order of angle. The cuts leave
 * chains of them, and each chain is closed by itself, back along the least range:
 *
 *          o-------o
 *           \       \ chain              With no least range, the near arc is the eye itself.
 *       cone \       o-----o             With nothing cut, the ring stays whole and the circle
 *             \  _.._     /              of the least range is a hole in it.
 *              o'    `o--' cone
 *              near arc                  Beyond qv_view, it costs O(1) for each edge.            */
#include "sensor/light.h"

/* A near arc is drawn in parts of at most this angle, safely under the half turn that is promised.
 */
#define LONGEST_NEAR_ARC (QV_FULL_TURN / 3)

/* No angle is moved by more than this many radians onto a side of the cone. It matters only for a
 * corner very near the eye, and keeps the area right within the tolerance times the range. */
#define MOST_SNAP 1e-9

typedef struct view_cutter {
    const qv_light *light;
    qv_workspace *work;
    double slack; /* how far rounding may have moved a point of the plain polygon */

    /* The plain ring that is being cut. Its angles are in work->view_angles, and never fall. */
    const qv_point *points;
    const qv_edge_kind *edges;
    size_t size;

    /* The result so far, in the workspace. */
    size_t count, ring_start, ring_count;
    double area;

    /* The open chain, if count > ring_start. */
    qv_point chain_end;
    double chain_sweep; /* the angle that it has gone round */
} view_cutter;

/* An edge of the plain ring, or a part of one. */
typedef struct view_edge {
    qv_point from, to;
    double sweep;
    qv_edge_kind kind;
} view_edge;

static qv_point from_eye(const view_cutter *cutter, qv_point point) {
    return qv_sub(point, cutter->light->eye);
}

static double sweep_between(const view_cutter *cutter, qv_point a, qv_point b) {
    return qv_angle_between(from_eye(cutter, a), from_eye(cutter, b));
}

/* ---- Writing rings --------------------------------------------------------------------------- */

static void add_cut_point(view_cutter *cutter, qv_point point, qv_edge_kind leaving) {
    qv_workspace *work = cutter->work;
    if (!QV_RESERVE(&work->pool, work->cut_points, cutter->count + 1) ||
        !QV_RESERVE(&work->pool, work->cut_edges, cutter->count + 1))
        return;
    work->cut_points[cutter->count] = point;
    work->cut_edges[cutter->count++] = leaving;
}

static void end_cut_ring(view_cutter *cutter) {
    qv_workspace *work = cutter->work;
    if (QV_RESERVE(&work->pool, work->cut_ring_ends, cutter->ring_count + 1))
        work->cut_ring_ends[cutter->ring_count++] = cutter->count;
    cutter->ring_start = cutter->count;
    cutter->chain_sweep = 0;
}

static void add_to_chain(view_cutter *cutter, view_edge edge) {
    double range = cutter->light->range;
    if (qv_same(edge.from, edge.to)) return;

    add_cut_point(cutter, edge.from, edge.kind);
    cutter->chain_end = edge.to;
    cutter->chain_sweep += edge.sweep;
    cutter->area += edge.kind == QV_EDGE_ARC
                        ? range * range * edge.sweep / 2
                        : qv_cross(from_eye(cutter, edge.from), from_eye(cutter, edge.to)) / 2;
}

/* Goes clockwise from a point of the least range's circle, and leaves the last point to the caller.
 */
static void add_near_arc(view_cutter *cutter, qv_point start, double sweep) {
    const qv_light *light = cutter->light;
    double first = qv_angle_of(from_eye(cutter, start));
    int parts = 1 + (int)(sweep / LONGEST_NEAR_ARC);

    add_cut_point(cutter, start, QV_EDGE_NEAR_ARC);
    for (int i = 1; i < parts; i++)
        add_cut_point(cutter,
                      qv_step(light->eye, qv_unit_at(first - sweep * i / parts), light->min_range),
                      QV_EDGE_NEAR_ARC);
    cutter->area -= light->min_range * light->min_range * sweep / 2;
}

/* Where the line from a point to the eye meets the least range: the point itself if it is there. */
static qv_point drop_to_least_range(const view_cutter *cutter, qv_point point) {
    const qv_light *light = cutter->light;
    double distance = qv_distance(point, light->eye);
    if (light->min_range == 0) return light->eye;
    if (distance <= light->min_range + cutter->slack) return point;
    return qv_along(light->eye, point, light->min_range / distance);
}

/* An end of the chain that is above the least range was cut by the cone. */
static void close_chain(view_cutter *cutter) {
    if (cutter->count == cutter->ring_start) return;
    if (cutter->chain_sweep == 0) {
        cutter->count = cutter->ring_start;
        return;
    }

    qv_point first = cutter->work->cut_points[cutter->ring_start], last = cutter->chain_end;
    qv_point below_first = drop_to_least_range(cutter, first);
    qv_point below_last = drop_to_least_range(cutter, last);
    if (!qv_same(last, below_last)) add_cut_point(cutter, last, QV_EDGE_CONE);
    if (cutter->light->min_range > 0) add_near_arc(cutter, below_last, cutter->chain_sweep);
    if (!qv_same(first, below_first)) add_cut_point(cutter, below_first, QV_EDGE_CONE);
    end_cut_ring(cutter);
}

/* ---- Cutting one edge ------------------------------------------------------------------------ */

static view_edge part_of_view_edge(const view_cutter *cutter, view_edge edge, qv_point from,
                                   qv_point to) {
    return (view_edge){from, to, edge.sweep > 0 ? sweep_between(cutter, from, to) : 0, edge.kind};
}

/* Adds what is beyond the least range. The chain ends where the edge goes within it. */
static void add_beyond_least_range(view_cutter *cutter, view_edge edge) {
    const qv_light *light = cutter->light;
    if (qv_same(edge.from, edge.to)) return;

    qv_curve line = qv_line_through(edge.from, edge.to);
    double cuts[2];
    if (edge.kind == QV_EDGE_ARC || light->min_range == 0 ||
        !qv_line_cuts_circle(&line, light->eye, light->min_range, 0, cuts) || cuts[0] == cuts[1] ||
        cuts[1] <= 0 || cuts[0] >= line.to) {
        add_to_chain(cutter, edge);
        return;
    }

    if (cuts[0] > cutter->slack)
        add_to_chain(cutter,
                     part_of_view_edge(cutter, edge, edge.from, qv_point_on_line(&line, cuts[0])));
    close_chain(cutter);
    if (cuts[1] < line.to - cutter->slack)
        add_to_chain(cutter,
                     part_of_view_edge(cutter, edge, qv_point_on_line(&line, cuts[1]), edge.to));
}

/* Where the line from the eye at an angle meets an edge that is known to span that angle. */
static qv_point point_of_edge_at(const view_cutter *cutter, view_edge edge, double angle) {
    qv_point direction = qv_unit_at(angle);
    if (edge.kind == QV_EDGE_ARC)
        return qv_step(cutter->light->eye, direction, cutter->light->range);

    double before = fabs(qv_cross(direction, from_eye(cutter, edge.from)));
    double after = fabs(qv_cross(direction, from_eye(cutter, edge.to)));
    return before > 0 ? qv_along(edge.from, edge.to, before / (before + after)) : edge.from;
}

/* The angles that are kept, on the same scale as those of the ring. */
typedef struct kept_angles {
    double from, to;
} kept_angles;

/* A window that lies on a side of the cone must not leave a spike, whichever way it was rounded. */
static double snapped_to_cone(const view_cutter *cutter, qv_point point, double angle,
                              kept_angles kept) {
    double slack = qv_min(MOST_SNAP, cutter->slack / qv_distance(point, cutter->light->eye));
    if (fabs(angle - kept.from) <= slack) return kept.from;
    return fabs(angle - kept.to) <= slack ? kept.to : angle;
}

static void add_within_angles(view_cutter *cutter, view_edge edge, double from, double to,
                              kept_angles kept) {
    if (to <= kept.from || from >= kept.to) return;

    view_edge part = edge;
    part.sweep = qv_min(to, kept.to) - qv_max(from, kept.from);
    if (from < kept.from) part.from = point_of_edge_at(cutter, edge, kept.from);
    if (to > kept.to) part.to = point_of_edge_at(cutter, edge, kept.to);
    add_beyond_least_range(cutter, part);
}

/* ---- Cutting one ring ------------------------------------------------------------------------ */

static view_edge edge_of_view_ring(const view_cutter *cutter, size_t i) {
    return (view_edge){cutter->points[i], cutter->points[(i + 1) % cutter->size], 0,
                       cutter->edges[i]};
}

static bool is_edge_radial(const view_cutter *cutter, view_edge edge) {
    qv_point eye = cutter->light->eye;
    return edge.kind == QV_EDGE_WINDOW || qv_same(edge.from, eye) || qv_same(edge.to, eye);
}

/* The ring of an eye that is on a wall starts at the eye. */
static qv_point first_point_off_eye(const view_cutter *cutter) {
    return cutter->points[qv_same(cutter->points[0], cutter->light->eye) ? 1 : 0];
}

/* Gives each point its angle, and one more for the first point again. The ends of a radial edge get
 * the same. Each is measured afresh, so that errors do not add up. */
static void measure_ring_angles(view_cutter *cutter, double *angles) {
    angles[0] = qv_angle_of(from_eye(cutter, first_point_off_eye(cutter)));

    for (size_t i = 0; i < cutter->size; i++) {
        view_edge edge = edge_of_view_ring(cutter, i);
        angles[i + 1] = angles[i];
        if (is_edge_radial(cutter, edge)) continue;

        /* An edge sweeps from nothing to half a turn. */
        double middle = angles[i] + QV_HALF_TURN / 2;
        double turn = remainder(qv_angle_of(from_eye(cutter, edge.to)) - middle, QV_FULL_TURN);
        angles[i + 1] = qv_max(angles[i], middle + turn);
    }
}

/* Follows the ring for some laps, and closes each chain that lies within the angles. */
static void cut_ring_to_angles(view_cutter *cutter, int laps, kept_angles kept) {
    const double *angles = cutter->work->view_angles;
    double from = snapped_to_cone(cutter, first_point_off_eye(cutter), angles[0], kept);

    for (int lap = 0; lap < laps; lap++) {
        for (size_t i = 0; i < cutter->size && from < kept.to; i++) {
            view_edge edge = edge_of_view_ring(cutter, i);
            double to = from;
            if (!is_edge_radial(cutter, edge))
                to = qv_max(from, snapped_to_cone(cutter, edge.to,
                                                  angles[i + 1] + lap * QV_FULL_TURN, kept));
            add_within_angles(cutter, edge, from, to, kept);
            from = to;
        }
    }
    close_chain(cutter);
}

/* An angle at which a wall is within the least range, so that no chain goes on across it; or NaN.
 */
static double angle_within_least_range(const view_cutter *cutter) {
    const qv_light *light = cutter->light;
    const double *angles = cutter->work->view_angles;
    double widest = 0, angle = NAN;

    for (size_t i = 0; i < cutter->size; i++) {
        view_edge edge = edge_of_view_ring(cutter, i);
        if (edge.kind != QV_EDGE_WALL || qv_same(edge.from, edge.to)) continue;
        qv_curve line = qv_line_through(edge.from, edge.to);
        double cuts[2];
        if (!qv_line_cuts_circle(&line, light->eye, light->min_range, 0, cuts)) continue;
        if (cuts[1] <= 0 || cuts[0] >= line.to) continue;

        double enters = angles[i], leaves = angles[i + 1];
        if (cuts[0] > 0)
            enters += sweep_between(cutter, edge.from, qv_point_on_line(&line, cuts[0]));
        if (cuts[1] < line.to)
            leaves -= sweep_between(cutter, qv_point_on_line(&line, cuts[1]), edge.to);
        if (leaves - enters <= widest) continue;

        widest = leaves - enters;
        angle = (enters + leaves) / 2;
    }
    return angle;
}

static void keep_ring_with_hole(view_cutter *cutter) {
    const double *angles = cutter->work->view_angles;
    for (size_t i = 0; i < cutter->size; i++) {
        view_edge edge = edge_of_view_ring(cutter, i);
        edge.sweep = angles[i + 1] - angles[i];
        add_to_chain(cutter, edge);
    }
    end_cut_ring(cutter);

    const qv_light *light = cutter->light;
    add_near_arc(cutter, (qv_point){light->eye.x + light->min_range, light->eye.y}, QV_FULL_TURN);
    end_cut_ring(cutter);
}

static void cut_view_ring(view_cutter *cutter) {
    const qv_light *light = cutter->light;
    qv_workspace *work = cutter->work;
    if (cutter->size < 2 || !QV_RESERVE(&work->pool, work->view_angles, cutter->size + 1)) return;
    measure_ring_angles(cutter, work->view_angles);

    double first = work->view_angles[0];
    double side = first + qv_within_turn(light->first_angle - first);
    bool is_round_eye = !qv_same(cutter->points[0], light->eye);

    if (light->has_cone && is_round_eye) {
        cut_ring_to_angles(cutter, 2, (kept_angles){side, side + light->width});
    } else if (light->has_cone) {
        /* The cone may reach into the free angle at each of its two walls. */
        double before = side - QV_FULL_TURN;
        cut_ring_to_angles(cutter, 1, (kept_angles){before, before + light->width});
        cut_ring_to_angles(cutter, 1, (kept_angles){side, side + light->width});
    } else if (!is_round_eye) {
        cut_ring_to_angles(cutter, 1, (kept_angles){-INFINITY, INFINITY});
    } else {
        double gap = angle_within_least_range(cutter);
        if (isnan(gap))
            keep_ring_with_hole(cutter);
        else
            cut_ring_to_angles(cutter, 2, (kept_angles){gap, gap + QV_FULL_TURN});
    }
}

qv_status qv_view_with(const qv_map *map, qv_workspace *work, qv_point at, const qv_sensor *sensor,
                       qv_polygon *polygon) {
    if (!map || !work || !polygon || qv_sensor_fault(sensor)) return QV_BAD_ARGUMENT;
    if (qv_is_plain(sensor) && qv_range_of(sensor) > 0)
        return qv_view(map, work, at, qv_range_of(sensor), polygon);

    qv_light light;
    qv_polygon plain = {0};
    qv_status status = qv_light_make(&light, map, at, sensor, work->counts);
    if (status == QV_OK && light.min_range < light.range && light.width > 0)
        status = qv_view(map, work, at, light.range, &plain);
    if (status != QV_OK) return status;
    if (!light.has_cone && light.min_range == 0) {
        *polygon = plain;
        return QV_OK;
    }

    view_cutter cutter = {.light = &light, .work = work, .slack = 2 * map->point_error};
    for (size_t r = 0, start = 0; r < plain.ring_count; start = plain.ring_ends[r++]) {
        cutter.points = plain.points + start;
        cutter.edges = plain.edges + start;
        cutter.size = plain.ring_ends[r] - start;
        cut_view_ring(&cutter);
    }

    *polygon = (qv_polygon){.points = work->cut_points,
                            .edges = work->cut_edges,
                            .ring_ends = work->cut_ring_ends,
                            .point_count = cutter.count,
                            .ring_count = cutter.ring_count,
                            .area = qv_max(0, cutter.area)};
    return qv_workspace_status(work, QV_OK);
}
