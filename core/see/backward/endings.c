#include "see/backward/endings.h"

#include "see/sight_map/circle.h"
#include "see/sight_map/lit_window.h"

/* ---- Listing --------------------------------------------------------------------------------- */

void qv_add_ending(qv_workspace *work, qv_ending ending) {
    if (QV_RESERVE(&work->pool, work->endings, (size_t)work->ending_count + 1))
        work->endings[work->ending_count++] = ending;
}

/* The side of the line of sight through a corner on which the corner's walls lie: positive for the
 * left. `is_along_wall` tells whether one of them lies on the line itself. */
static double side_of_corner_walls(const qv_map *map, qv_point eye, qv_id corner,
                                   bool *is_along_wall) {
    qv_point at = map->point[corner];
    double before = qv_orient(eye, at, map->point[qv_corner_before(map, corner)]);
    double after = qv_orient(eye, at, map->point[qv_corner_after(map, corner)]);
    *is_along_wall = before == 0 || after == 0;
    return before != 0 ? before : after;
}

static bool is_beyond_range(const qv_query *query, qv_point point) {
    return query->range < INFINITY && qv_distance(point, query->target) > query->range;
}

/* A corner is a side of two cones. The one that goes on past it has the walls outside it. */
static bool cone_passes_corner(const qv_map *map, qv_point eye, qv_id corner, int side) {
    bool is_along_wall;
    return qv_grazes(map, eye, corner) &&
           qv_sign_of(side) * side_of_corner_walls(map, eye, corner, &is_along_wall) >= 0;
}

void qv_add_ending_beside(const qv_query *query, qv_cone cone, int side) {
    qv_id corner = side == QV_LEFT ? cone.left : cone.right;
    if (!cone_passes_corner(query->map, query->target, corner, side)) return;

    bool heads_in = is_beyond_range(query, query->map->point[corner]);
    qv_ending ending = qv_ending_of(heads_in ? QV_HEADING_IN : QV_ON_WINDOW, corner);
    if (!heads_in) ending.lit = cone;
    qv_add_ending(query->work, ending);
}

static void list_endings_in_one_map(const qv_query *query) {
    qv_workspace *work = query->work;
    qv_eye eye = qv_eye_in(query->map, query->target);
    qv_first_cones cones = qv_first_cones_of(query->map, query->target, query->location);

    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) {
        size_t count = qv_expand(query->map, work, eye, INFINITY, cone, 0);
        for (size_t i = 0; i < count; i++) {
            qv_add_ending_beside(query, work->seen[i], QV_RIGHT);
            qv_add_ending_beside(query, work->seen[i], QV_LEFT);
        }
    }
}

static void list_endings_on_wall(const qv_query *query, qv_id wall) {
    qv_ending ending = qv_ending_of(QV_AT_CORNER_AT_RANGE, qv_from(query->map, wall));
    ending.wall = wall;
    if (qv_circle_passes_corner(query, wall)) qv_add_ending(query->work, ending);

    double fractions[2];
    int count = qv_circle_cuts_wall(query, wall, fractions);
    ending.kind = QV_ON_WALL_AT_RANGE;
    for (int i = 0; i < count; i++) {
        ending.fraction = fractions[i];
        qv_add_ending(query->work, ending);
    }
}

static void list_if_heading_in(const qv_query *query, qv_id corner) {
    if (is_beyond_range(query, query->map->point[corner]) &&
        qv_grazes(query->map, query->target, corner))
        qv_add_ending(query->work, qv_ending_of(QV_HEADING_IN, corner));
}

/* A walk that heads for the target crosses the circle in a triangle that the disc touches. So its
 * last bend is a corner of such a triangle, or lies in the cone from the target through a portal by
 * which the triangle faces away, and which the disc does not touch. */
static void list_bends_beyond_portal(const qv_query *query, qv_id exit) {
    const qv_map *map = query->map;
    qv_point tail = qv_tail(map, exit), head = qv_head(map, exit);
    if (qv_orient(tail, head, query->target) <= 0 ||
        !is_beyond_range(query, qv_project(query->target, tail, head)))
        return;

    /* The target may lie outside the walkable map's bounds, but not outside the sight map's. */
    qv_eye eye = qv_eye_in(query->sight, query->target);
    qv_cone cone = {.exit = exit, .right = qv_from(map, exit), .left = qv_to(map, exit)};
    size_t count = qv_expand(map, query->work, eye, INFINITY, cone, 0);
    for (size_t i = 1; i < count; i++) list_if_heading_in(query, query->work->seen[i].right);
}

static void list_endings_on_circle(const qv_query *query) {
    qv_flood flood = qv_flood_start(query->map, query->work, query->target);
    for (qv_id triangle = qv_next_triangle_in_range(query, &flood); triangle != QV_NONE;
         triangle = qv_next_triangle_in_range(query, &flood)) {
        for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
            list_if_heading_in(query, qv_from(query->map, edge));
            if (qv_is_wall(query->map, edge))
                list_endings_on_wall(query, edge);
            else
                list_bends_beyond_portal(query, edge);
        }
    }
}

static void list_endings_under_sight_map(const qv_query *query) {
    qv_workspace *work = query->work;
    qv_list_windows(query->sight, work, query->target, query->location, qv_range_limit(query));
    for (size_t i = 0; i < work->window_count; i++)
        if (qv_is_within_range(query, query->sight->point[work->windows[i]]))
            qv_add_ending(work, qv_ending_of(QV_ON_WINDOW, work->windows[i]));

    if (query->range < INFINITY) list_endings_on_circle(query);
}

void qv_list_endings(const qv_query *query) {
    query->work->ending_count = 0;
    if (qv_has_sight_map(query))
        list_endings_under_sight_map(query);
    else
        list_endings_in_one_map(query);
}

/* ---- Where an ending is ---------------------------------------------------------------------- */

static qv_implicit_point point_on_ending_wall(const qv_map *map, const qv_ending *ending) {
    return qv_implicit_on(&map->point[qv_from(map, ending->wall)],
                          &map->point[qv_to(map, ending->wall)], ending->fraction);
}

double qv_straight_distance_to_ending(const qv_query *query, const qv_ending *ending,
                                      qv_point from) {
    if (ending->kind == QV_ON_WINDOW) {
        qv_point start = query->sight->point[ending->corner];
        qv_point along = qv_unit(qv_sub(start, query->target));
        qv_point offset = qv_sub(from, start);
        if (qv_dot(along, offset) <= 0) return qv_norm(offset);
        return qv_max(fabs(qv_cross(along, offset)),
                      qv_distance(from, query->target) - query->range);
    }
    if (ending->kind == QV_HEADING_IN) {
        qv_point bend = query->map->point[ending->corner];
        return qv_distance(from, bend) + qv_distance(bend, query->target) - query->range;
    }
    return qv_distance(from, point_on_ending_wall(query->map, ending).at);
}

/* ---- Emitting -------------------------------------------------------------------------------- */

/* A window has light along one side as far as the next corner that it touches, and a walk from
 * there would see the target sooner. One that starts along a wall may have no width. */
static void emit_window(const qv_query *query, qv_emitter *emitter, qv_ending *ending, qv_id tag) {
    const qv_map *map = query->map;
    qv_line_emitter line;
    qv_line_emitter_init(&line, emitter, query->target, map->point[ending->corner], tag);
    line.limit = query->range;

    bool is_along_wall;
    double walls = side_of_corner_walls(map, query->target, ending->corner, &is_along_wall);
    if (!is_along_wall) line.skips_side[walls > 0 ? QV_RIGHT : QV_LEFT] = true;

    qv_ray_cast_from_corner(&line.ray, ending->corner);
    qv_line_emitter_finish(&line);
    ending->stop = line.ray.stop;
}

static void emit_sight_window(const qv_query *query, qv_emitter *emitter, qv_ending *ending,
                              qv_id tag) {
    qv_sight_window window = qv_sight_window_at(query, ending->corner);
    qv_line_emitter line;
    qv_line_emitter_init(&line, emitter, query->target, window.toward, tag);
    line.start = window.start;
    line.limit = query->range;
    qv_follow_sight_window(query, &window, &line.ray);
    qv_line_emitter_finish(&line);
    ending->stop = window.screen;
    if (window.location.kind != QV_ON_EDGE) return;

    for (qv_id i = 0; i < qv_incident_count(query->map, window.location); i++) {
        qv_id edge = qv_incident_edge(query->map, window.location, i);
        if (qv_is_free(query->map, edge) &&
            qv_is_lit_side(query, window.start, qv_triangle_of(edge)))
            qv_emit_point_in(emitter, qv_triangle_of(edge), window.start, tag);
    }
}

static void emit_heading_in(const qv_query *query, qv_emitter *emitter, qv_id corner, qv_id tag) {
    qv_point end = qv_point_at_range(query, query->map->point[corner]);
    qv_origin origin = qv_origin_in_corner(query->map, corner, end, tag);
    if (!qv_has_sight_map(query) || qv_heads_into_sight(query, &origin))
        emitter->take_origin(emitter, &origin);
}

void qv_emit_ending(const qv_query *query, qv_emitter *emitter, qv_id index) {
    qv_ending *ending = &query->work->endings[index];
    if (ending->kind == QV_ON_WINDOW) {
        query->work->counts[QV_COUNTER_SEGMENT_QUERIES]++;
        if (qv_has_sight_map(query))
            emit_sight_window(query, emitter, ending, index);
        else
            emit_window(query, emitter, ending, index);
        return;
    }
    if (ending->kind == QV_HEADING_IN) {
        emit_heading_in(query, emitter, ending->corner, index);
        return;
    }

    qv_implicit_point point = point_on_ending_wall(query->map, ending);
    bool is_lit = ending->kind == QV_ON_WALL_AT_RANGE ? qv_is_wall_point_lit(query, &point)
                                                      : qv_is_wall_corner_lit(query, ending->wall);
    if (is_lit) qv_emit_point_in(emitter, qv_triangle_of(ending->wall), point.at, index);
}
