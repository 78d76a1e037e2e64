/* Finds the targets that can be seen, and spreads viewpoints along the border of each one's zone.
 *
 * A target costs one search from the start, its zone's fence, and a ray for each viewpoint. */
#include "tour/border.h"

/* Viewpoints are this many to the length of a border, beside those at the ends of its pieces. The
 * slide makes up for the gaps between them, so more gain little, and each costs searches. */
#define VIEWPOINTS_ALONG_BORDER 32

/* Among hundreds of small obstacles the ends alone are too many, and are thinned to this. */
#define MOST_VIEWPOINTS 160

/* Where two pieces join, one viewpoint serves both: any within this share of the spacing does. */
#define SAME_VIEWPOINT 0.125

/* ---- Viewpoints ------------------------------------------------------------------------------ */

static void add_viewpoints_along(qv_planner *planner, qv_id goal, const qv_curve *piece,
                                 double spacing) {
    int gaps = (int)qv_max(1, round(qv_piece_length(piece) / spacing));
    for (int i = 0; i <= gaps; i++) {
        qv_point at;
        if (!qv_find_stop_on(planner, goal, piece, (double)i / gaps, &at)) continue;

        const qv_place *last = &planner->place[planner->place_count - 1];
        bool is_served = last->goal == goal &&
                         qv_distance(last->at, at) < SAME_VIEWPOINT * spacing &&
                         qv_visible(planner->map, last->footing, at);
        if (!is_served) qv_add_place(planner, at, at, goal);
    }
}

static void thin_viewpoints(qv_planner *planner, qv_id first) {
    uint64_t count = planner->place_count - first;
    if (count <= MOST_VIEWPOINTS) return;

    for (qv_id i = 0; i < MOST_VIEWPOINTS; i++)
        planner->place[first + i] = planner->place[first + i * count / MOST_VIEWPOINTS];
    planner->place_count = first + MOST_VIEWPOINTS;
}

/* Along the goal's pieces up to `end`. */
static void spread_viewpoints(qv_planner *planner, qv_id goal, qv_id end) {
    qv_id first = planner->goal[goal].first_piece;
    double spacing = 0;
    for (qv_id i = first; i < end; i++)
        spacing += qv_piece_length(&planner->piece[i]) / VIEWPOINTS_ALONG_BORDER;

    for (qv_id i = first; i < end; i++)
        add_viewpoints_along(planner, goal, &planner->piece[i], spacing);
    thin_viewpoints(planner, planner->goal[goal].first_viewpoint);
}

/* For a target that is seen first from its own point: those of its sides that the start leads to.
 */
static void add_sides_of_target(qv_planner *planner, qv_id goal) {
    qv_id first = planner->place_count;
    qv_id count = qv_add_places_on_all_sides(planner, goal, qv_target_of(&planner->goal[goal]));

    planner->place_count = first;
    for (qv_id side = first; side < first + count; side++)
        if (qv_start_leads_to(planner, planner->place[side].footing))
            planner->place[planner->place_count++] = planner->place[side];
}

/* ---- Borders --------------------------------------------------------------------------------- */

static void box_in_pieces(qv_planner *planner, qv_goal *goal) {
    qv_box *boxes = qv_box_tree_start(&goal->piece_tree, planner->pool, goal->piece_count);
    if (!boxes) return;

    for (qv_id i = 0; i < goal->piece_count; i++) {
        qv_box box = qv_box_of_curve(&planner->piece[goal->first_piece + i]);
        boxes[i] = qv_widened_box(box, planner->map->tolerance);
        goal->box = qv_box_round_both(goal->box, boxes[i]);
    }
    qv_box_tree_finish(&goal->piece_tree);
}

/* In a given order, the last stop may lie in a pocket. So the mouths stay, but get viewpoints only
 * where they are few. Otherwise the greedy tour's stop stands for the one that matters. */
static void lay_out_border(qv_planner *planner, qv_id id, const qv_zone *zone, const qv_id *ring,
                           qv_point entrance) {
    qv_goal *goal = &planner->goal[id];
    qv_add_pieces_of_zone(planner, zone);
    qv_id first_mouth = qv_set_pocket_mouths_aside(planner, ring, goal->first_piece, entrance);
    if (!planner->request.keep_order) planner->piece_count = first_mouth;

    goal->piece_count = planner->piece_count - goal->first_piece;
    box_in_pieces(planner, goal);
    bool are_few = goal->piece_count <= VIEWPOINTS_ALONG_BORDER;
    spread_viewpoints(planner, id, are_few ? planner->piece_count : first_mouth);
}

/* ---- Goals ----------------------------------------------------------------------------------- */

/* To stand on a target is to see it with no range. */
static qv_sensor sensor_of_target(const qv_tour_request *request, size_t target) {
    qv_sensor sensor = QV_SENSOR_INIT;
    if (request->stand_on_targets)
        sensor.range = 0;
    else if (request->sensors)
        sensor = request->sensors[target];
    return sensor;
}

qv_status qv_walk_to_target(qv_planner *planner, qv_point from, size_t target, qv_walk *walk) {
    qv_point at = planner->request.targets[target];
    qv_sensor sensor = sensor_of_target(&planner->request, target);
    qv_status status =
        planner->request.stand_on_targets
            ? qv_router_path(planner->router, &planner->work, from, at, walk)
            : qv_router_see(planner->router, &planner->work, from, at, &sensor, walk);
    qv_planner_got(planner, status);
    return status;
}

/* The goal keeps a copy that can test points. The one returned is the workspace's, or NULL. */
static qv_zone *start_zone_of_goal(qv_planner *planner, qv_goal *goal) {
    qv_sensor sensor = sensor_of_target(&planner->request, goal->target);
    qv_zone_plan plan = {.map = planner->map,
                         .sight = planner->sight,
                         .aim = QV_TO_SEE,
                         .eyes = &planner->request.targets[goal->target],
                         .sensors = &sensor,
                         .count = 1};
    qv_zone *zone;
    if (!qv_planner_got(planner, qv_zone_start(&planner->work, plan, &zone))) return NULL;
    if (!qv_zone_fence(zone, &planner->work)) {
        qv_planner_got(planner, QV_NO_MEMORY);
        return NULL;
    }

    qv_zone unfenced = *zone;
    unfenced.fence.count = 0;
    unfenced.fence_tree.first_leaf = 0;
    return qv_zone_copy(&goal->zone, planner->pool, &unfenced) ? zone : NULL;
}

/* An end on a thin wall is come to by one side, which may be the dark one. */
static bool is_seen_from_terminal(qv_planner *planner, qv_id goal) {
    return qv_goal_is_seen_from(planner, goal, planner->place[QV_START_PLACE].at) ||
           qv_can_stop_at(planner, goal, planner->place[QV_END_PLACE].at);
}

/* The goal is laid out after the last, and counted only if it turns out to have a viewpoint. */
static qv_status try_target(qv_planner *planner, size_t target, const qv_id *ring) {
    qv_point start = planner->place[QV_START_PLACE].at;
    qv_walk walk;
    qv_status status = qv_walk_to_target(planner, start, target, &walk);
    if (status != QV_OK) return status;

    qv_id id = planner->goal_count;
    qv_goal *goal = &planner->goal[id];
    *goal = (qv_goal){.target = target,
                      .box = {walk.end, walk.end},
                      .first_piece = planner->piece_count,
                      .first_viewpoint = planner->place_count};
    const qv_zone *zone = start_zone_of_goal(planner, goal);
    if (!zone) return QV_NO_MEMORY;

    goal->is_given = !planner->request.keep_order && is_seen_from_terminal(planner, id);
    bool ends_on_target = qv_same(walk.end, qv_target_of(goal)) && !qv_same(walk.end, start);
    if (ends_on_target && qv_zone_holds(&goal->zone, &planner->work, walk.end))
        add_sides_of_target(planner, id);
    else
        qv_add_place_after(planner, id, start, &walk);
    lay_out_border(planner, id, zone, ring, walk.end);

    goal->viewpoint_count = planner->place_count - goal->first_viewpoint;
    if (goal->viewpoint_count == 0) return QV_UNREACHABLE;
    planner->goal_count++;
    return QV_OK;
}

bool qv_find_goals(qv_planner *planner) {
    size_t count = planner->request.count;
    QV_NEW(planner->pool, planner->status, count);
    QV_NEW(planner->pool, planner->goal, count);
    qv_id *ring = qv_label_wall_rings(planner);

    for (size_t i = 0; i < count && qv_planner_goes_on(planner, (double)i / (double)count); i++)
        planner->status[i] = try_target(planner, i, ring);

    qv_pool_free(planner->pool, ring);
    return qv_planner_goes_on(planner, 1);
}
