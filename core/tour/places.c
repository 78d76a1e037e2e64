/* Turns rounded points into places: doubles that are free, in sight, and on one side of all walls.
 */
#include "tour/planner.h"

qv_id qv_add_place(qv_planner *planner, qv_point at, qv_point footing, qv_id goal) {
    if (!QV_RESERVE(planner->pool, planner->place, (size_t)planner->place_count + 1))
        return QV_START_PLACE;

    planner->place[planner->place_count] = (qv_place){at, footing, goal};
    return planner->place_count++;
}

/* ---- Sides ----------------------------------------------------------------------------------- */

/* 0 in an obstacle, and more than 1 on a thin wall or where obstacles touch. */
static qv_id count_free_sides(const qv_map *map, qv_location location) {
    qv_id sides = 0;
    for (qv_id i = 0; i < qv_incident_count(map, location); i++)
        sides += qv_is_new_side(map, qv_incident_edge(map, location, i), i);
    return sides;
}

static bool is_own_footing(qv_planner *planner, qv_point at) {
    qv_point admitted = at;
    if (!qv_admit(&admitted) || !qv_same(admitted, at)) return false;
    return count_free_sides(planner->map, qv_locate(planner->map, at, planner->work.counts)) == 1;
}

/* A step from a point toward the middle of a triangle that it touches. */
static qv_point step_into_triangle(const qv_map *map, qv_point at, qv_id edge) {
    qv_point base = qv_along(qv_tail(map, edge), qv_head(map, edge), 0.5);
    qv_point middle = qv_along(base, map->point[qv_opposite(map, edge)], 1.0 / 3);
    double step = QV_STEP_INSIDE * map->tolerance, room = qv_distance(at, middle);

    qv_point footing = room > step ? qv_along(at, middle, step / room) : middle;
    qv_admit(&footing);
    return footing;
}

qv_id qv_add_places_on_all_sides(qv_planner *planner, qv_id goal, qv_point at) {
    const qv_map *map = planner->map;
    qv_id first = planner->place_count;
    qv_location location = qv_locate(map, at, planner->work.counts);

    bool has_many_sides = count_free_sides(map, location) > 1, side_is_served = false;
    for (qv_id i = 0; has_many_sides && i < qv_incident_count(map, location); i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        if (qv_is_new_side(map, edge, i)) side_is_served = false;
        if (side_is_served || !qv_is_free(map, edge)) continue;

        qv_point footing = step_into_triangle(map, at, edge);
        side_is_served = is_own_footing(planner, footing) && qv_visible(map, at, footing);
        if (side_is_served) qv_add_place(planner, at, footing, goal);
    }

    if (planner->place_count == first) qv_add_place(planner, at, at, goal);
    return planner->place_count - first;
}

/* The walk's own side is the one to which the way is as long as the walk. The start has all. */
qv_id qv_add_place_after(qv_planner *planner, qv_id goal, qv_point from, const qv_walk *walk) {
    if (!qv_contains(planner->map, walk->end) || !qv_goal_is_seen_from(planner, goal, walk->end))
        return QV_NONE;

    if (qv_same(walk->end, planner->place[QV_START_PLACE].at))
        return qv_add_place(planner, walk->end, walk->end, goal);

    qv_id first = planner->place_count;
    qv_id count = qv_add_places_on_all_sides(planner, goal, walk->end);
    if (count <= 1) return count == 1 ? first : QV_NONE;

    double least_error = INFINITY;
    for (qv_id side = first; side < first + count; side++) {
        qv_walk way;
        qv_point footing = planner->place[side].footing;
        if (!qv_planner_got(planner,
                            qv_router_path(planner->router, &planner->work, from, footing, &way)))
            continue;

        /* A walk of no length stands on all sides, so the light decides between them. */
        double error = fabs(way.length - walk->length);
        if (!qv_goal_is_seen_from(planner, goal, footing)) error += planner->map->tolerance;
        if (error >= least_error) continue;

        least_error = error;
        planner->place[first].footing = footing;
    }
    planner->place_count = first + 1;
    return first;
}

/* ---- Sight ---------------------------------------------------------------------------------- */

/* Where only the sight map has a wall with two free sides, the walker's may be the dark one.
 * The start stands on all sides, as the source of any query does. */
bool qv_goal_is_seen_from(qv_planner *planner, qv_id goal, qv_point at) {
    const qv_map *map = planner->map;
    const qv_zone *zone = &planner->goal[goal].zone;
    if (!qv_zone_holds(zone, &planner->work, at)) return false;
    if (planner->sight == map || qv_same(at, planner->place[QV_START_PLACE].at)) return true;

    qv_location location = qv_locate(map, at, planner->work.counts);
    if (location.kind == QV_IN_TRIANGLE) return true;
    for (qv_id i = 0; i < qv_incident_count(map, location); i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        if (qv_is_free(map, edge) &&
            qv_light_against(zone, &planner->work, qv_triangle_of(edge), at, 0) == QV_NONE)
            return true;
    }
    return false;
}

bool qv_can_stop_at(qv_planner *planner, qv_id goal, qv_point at) {
    return is_own_footing(planner, at) && qv_goal_is_seen_from(planner, goal, at);
}

static bool is_reachable_stop(qv_planner *planner, qv_id goal, qv_point at) {
    return qv_can_stop_at(planner, goal, at) && qv_start_leads_to(planner, at);
}

/* Light of no width, or with a wall on its lit side, holds doubles only on the line itself. Where
 * the two points that fix a line have few digits, as on a grid, a fraction of few digits gives one.
 */
static qv_point point_exactly_on(const qv_curve *line, double t) {
    const double fractions_in_whole = 4294967296.0; /* 2^32: the move is under the tolerance */
    qv_point span = qv_sub(line->toward, line->origin);
    double fraction = (line->from + t * (line->to - line->from)) / qv_norm(span);
    return qv_step(line->origin, span, round(fraction * fractions_in_whole) / fractions_in_whole);
}

bool qv_find_stop_on(qv_planner *planner, qv_id goal, const qv_curve *piece, double t,
                     qv_point *stop) {
    /* In tolerances: how far to keep from the piece's ends. The second is for a piece that meets a
     * wall at a sharp angle. */
    static const double from_ends[] = {1, QV_NEAR_END};
    double tolerance = planner->map->tolerance;

    for (size_t i = 0; i < sizeof from_ends / sizeof *from_ends; i++) {
        double edge = qv_min(0.5, from_ends[i] * tolerance / qv_piece_length(piece));
        double within = qv_min(1 - edge, qv_max(edge, t));

        qv_point at = qv_piece_point(piece, within);
        *stop = qv_step(at, qv_piece_normal(piece, at), QV_STEP_INSIDE * tolerance);
        if (is_reachable_stop(planner, goal, *stop)) return true;

        if (piece->kind != QV_LINE) continue;
        *stop = point_exactly_on(piece, within);
        if (is_reachable_stop(planner, goal, *stop)) return true;
    }
    return false;
}
