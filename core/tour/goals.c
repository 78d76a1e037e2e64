/* Finds the targets that can be seen, and spreads viewpoints along the border of each one's region.
 *
 * Only the piece by which a tour first comes into a region matters. On a ragged map, most pieces
 * are no such way in: they are the mouths of pockets, which can be reached only through the light.
 *
 *      ########|  pocket  |########      A segment with both ends on one obstacle, or both on the
 *      ########+==========+########      outer wall, cuts free space in two. So it is a way in only
 *                 lit                    if the start is on its dark side.
 *
 * Leaving these out keeps the viewpoints for the pieces that count. */
#include "tour/planner.h"

/* Viewpoints are this many to the length of a border, beside those at the ends of its pieces. The
 * slide makes up for the gaps between them, so more gain little, and each costs searches. */
#define VIEWPOINTS_ALONG_BORDER 40

/* Among hundreds of small obstacles the ends alone are too many, and are thinned to this. */
#define MOST_VIEWPOINTS 160

/* In tolerances: how far from the end of a piece to look for the wall that it ends on. */
#define WALL_PROBE 1024

typedef struct goal_finder {
    qv_planner *planner;
    qv_id *ring; /* by free corner: the same for two if and only if walls join them */
} goal_finder;

/* ---- Pockets --------------------------------------------------------------------------------- */

static bool label_wall_rings(goal_finder *finder) {
    const qv_map *map = finder->planner->map;
    if (!QV_NEW_NONE(finder->planner->pool, finder->ring, map->corner_count)) return false;

    for (qv_id first = 0; first < map->corner_count; first++) {
        if (map->leaving[first] == QV_NONE) continue;
        for (qv_id corner = first; finder->ring[corner] == QV_NONE;
             corner = qv_corner_after(map, corner))
            finder->ring[corner] = first;
    }
    return true;
}

/* The ring of walls that one end of a segment touches, or QV_NONE. */
static qv_id ring_at_end(const goal_finder *finder, const qv_piece *piece, qv_point end) {
    const qv_map *map = finder->planner->map;
    qv_point middle = qv_piece_point(piece, 0.5);
    qv_point probe = qv_step(end, qv_unit(qv_sub(middle, end)), WALL_PROBE * map->tolerance);
    probe = qv_step(probe, qv_piece_normal(piece, middle), map->tolerance);
    if (!qv_admit(&probe)) return QV_NONE;

    qv_location location = qv_locate(map, probe, finder->planner->work.counts);
    if (location.kind == QV_BEYOND_FRAME || !qv_is_free(map, location.edge)) return QV_NONE;

    for (qv_id edge = qv_first_edge(qv_triangle_of(location.edge)); !qv_is_own_slot(edge); edge++) {
        qv_point nearest = qv_tail(map, edge);
        if (qv_is_wall(map, edge)) nearest = qv_project(end, nearest, qv_head(map, edge));
        if (qv_distance(end, nearest) <= map->tolerance) return finder->ring[qv_from(map, edge)];
    }
    return QV_NONE;
}

/* Whether the walk from the start to the middle of a segment comes from its dark side. */
static bool is_start_behind(const goal_finder *finder, const qv_piece *piece) {
    qv_planner *planner = finder->planner;
    qv_point middle = qv_piece_point(piece, 0.5);
    qv_walk walk;
    if (qv_path(planner->from_start, &planner->work, middle, &walk) != QV_OK) return false;

    size_t count = qv_walk_points(planner->from_start, &walk, NULL, 0);
    if (!QV_RESERVE(planner->pool, planner->probe.point, count)) return false;
    qv_walk_points(planner->from_start, &walk, planner->probe.point, count);

    qv_point to_last_bend = qv_sub(planner->probe.point[count - 2], middle);
    return qv_dot(to_last_bend, qv_piece_normal(piece, middle)) < -planner->map->tolerance;
}

static bool is_pocket_mouth(const goal_finder *finder, const qv_piece *piece) {
    if (piece->radius > 0 || qv_piece_chord(piece) < finder->planner->map->tolerance) return false;

    qv_id ring = ring_at_end(finder, piece, piece->from);
    return ring != QV_NONE && ring == ring_at_end(finder, piece, piece->to) &&
           !is_start_behind(finder, piece);
}

/* In a given order the tour may come to a region from any pocket, where the last stop was. */
static void list_goal_pieces(const goal_finder *finder, qv_goal *goal) {
    qv_planner *planner = finder->planner;
    qv_id end = qv_list_pieces(&goal->light, &planner->work, planner->pool, &planner->piece,
                               goal->first_piece);

    for (qv_id i = goal->first_piece; i < end; i++) {
        const qv_piece *piece = &planner->piece[i];
        if (!planner->request.keep_order && is_pocket_mouth(finder, piece)) continue;

        goal->box = qv_box_with(qv_box_with(goal->box, piece->box.low), piece->box.high);
        planner->piece[planner->piece_count++] = *piece;
    }
    goal->piece_count = planner->piece_count - goal->first_piece;
}

/* ---- Viewpoints ------------------------------------------------------------------------------ */

/* Where two pieces join, one viewpoint serves both. */
static void add_viewpoint_on(const goal_finder *finder, qv_id goal, const qv_piece *piece, double t,
                             double spacing) {
    qv_planner *planner = finder->planner;
    const qv_place *last = &planner->place[planner->place_count - 1];
    if (last->goal == goal && qv_distance(last->at, qv_piece_point(piece, t)) < spacing / 8) return;

    qv_point at;
    if (qv_find_stop_on(planner, goal, piece, t, &at)) qv_add_place(planner, at, at, goal);
}

static void thin_viewpoints(qv_planner *planner, qv_id first) {
    size_t count = planner->place_count - first;
    if (count <= MOST_VIEWPOINTS) return;

    for (size_t i = 0; i < MOST_VIEWPOINTS; i++)
        planner->place[first + i] = planner->place[first + (uint64_t)i * count / MOST_VIEWPOINTS];
    planner->place_count = first + MOST_VIEWPOINTS;
}

static void spread_viewpoints(const goal_finder *finder, qv_id goal) {
    qv_planner *planner = finder->planner;
    qv_id first = planner->goal[goal].first_piece, end = planner->piece_count;

    double spacing = 0;
    for (qv_id i = first; i < end; i++)
        spacing += qv_piece_chord(&planner->piece[i]) / VIEWPOINTS_ALONG_BORDER;

    for (qv_id i = first; i < end; i++) {
        int gaps = (int)qv_max(1, round(qv_piece_chord(&planner->piece[i]) / spacing));
        for (int k = 0; k <= gaps; k++)
            add_viewpoint_on(finder, goal, &planner->piece[i], (double)k / gaps, spacing);
    }
    thin_viewpoints(planner, planner->goal[goal].first_viewpoint);
}

/* The viewpoints of a target that must be stood on: those of its sides that the start leads to. */
static void add_sides_of_target(const goal_finder *finder, qv_id goal) {
    qv_planner *planner = finder->planner;
    qv_id first = planner->place_count;
    qv_id count = qv_add_places_on_all_sides(planner, goal, planner->goal[goal].light.target);

    planner->place_count = first;
    for (qv_id side = first; side < first + count; side++)
        if (qv_start_leads_to(planner, planner->place[side].footing))
            planner->place[planner->place_count++] = planner->place[side];
}

/* ---- Goals ----------------------------------------------------------------------------------- */

qv_status qv_walk_to_goal(qv_planner *planner, qv_point from, qv_id goal, qv_walk *walk) {
    const qv_goal_light *light = &planner->goal[goal].light;
    qv_status status =
        planner->request.stand_on_targets
            ? qv_router_path(planner->router, &planner->work, from, light->target, walk)
            : qv_router_see(planner->router, &planner->work, from, light->target, &light->sensor,
                            walk);
    qv_planner_got(planner, status);
    return status;
}

/* To stand on a target is to see it with no range. */
static qv_sensor sensor_of_target(const qv_tour_request *request, size_t target) {
    qv_sensor sensor = QV_SENSOR_INIT;
    if (request->stand_on_targets)
        sensor.range = 0;
    else if (request->sensors)
        sensor = request->sensors[target];
    return sensor;
}

static bool is_seen_from_terminal(qv_planner *planner, qv_id goal) {
    return qv_goal_is_seen_from(planner, goal, planner->place[QV_START_PLACE].at) ||
           qv_goal_is_seen_from(planner, goal, planner->place[QV_END_PLACE].at);
}

/* The goal is laid out after the last, and counted only if it turns out to have a viewpoint. */
static qv_status try_target(const goal_finder *finder, size_t target) {
    qv_planner *planner = finder->planner;
    qv_id id = planner->goal_count;
    qv_goal *goal = &planner->goal[id];
    *goal = (qv_goal){.target = target,
                      .light = {.map = planner->map,
                                .sight = planner->sight,
                                .target = planner->request.targets[target],
                                .sensor = sensor_of_target(&planner->request, target)},
                      .first_piece = planner->piece_count,
                      .first_viewpoint = planner->place_count};

    qv_point start = planner->place[QV_START_PLACE].at;
    qv_walk walk;
    qv_status status = qv_locate_free(planner->sight, &goal->light.target, &goal->light.location,
                                      planner->work.counts);
    if (status == QV_OK) status = qv_walk_to_goal(planner, start, id, &walk);
    if (status != QV_OK) return status;

    goal->is_given = !planner->request.keep_order && is_seen_from_terminal(planner, id);
    goal->box = qv_point_box(walk.end);
    if (planner->request.stand_on_targets) {
        add_sides_of_target(finder, id);
    } else {
        qv_add_place_after(planner, id, start, &walk);
        list_goal_pieces(finder, goal);
        spread_viewpoints(finder, id);
    }

    goal->viewpoint_count = planner->place_count - goal->first_viewpoint;
    if (goal->viewpoint_count == 0) return QV_UNREACHABLE;
    planner->goal_count++;
    return QV_OK;
}

bool qv_find_goals(qv_planner *planner) {
    size_t count = planner->request.count;
    goal_finder finder = {.planner = planner};
    QV_NEW(planner->pool, planner->status, count);
    QV_NEW(planner->pool, planner->goal, count);
    if (!label_wall_rings(&finder)) return false;

    for (size_t i = 0; i < count && qv_planner_goes_on(planner, (double)i / (double)count); i++)
        planner->status[i] = try_target(&finder, i);

    qv_pool_free(planner->pool, finder.ring);
    return qv_planner_goes_on(planner, 1);
}
