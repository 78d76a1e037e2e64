/* Tries a source's walks that end on the circle of the range (circle.h), in every triangle that the
 * circle's disc touches. */
#include "common/source/cursor.h"
#include "common/source/segment.h"
#include "see/sight_map/circle.h"

/* `wall` is the one that it ends on, or QV_NONE. */
static void take_walk_to_circle(qv_query *query, qv_arrival walk, qv_id wall) {
    query->best = walk;
    query->range_wall = wall;
}

static void try_heading_in(qv_query *query, qv_id root) {
    qv_point bend = query->source->node[root].at;
    qv_arrival arrival = qv_come_within_range(query, root);
    if (qv_is_within_range(query, bend) || arrival.length >= query->best.length) return;

    qv_origin origin = qv_node_as_origin(query->source, root);
    if (qv_heads_into_sight(query, &origin)) take_walk_to_circle(query, arrival, QV_NONE);
}

/* The shortest path to a point of a wall, on the wall's free side; or the best walk so far, if that
 * is as short. */
static qv_arrival arrive_by_wall(const qv_query *query, qv_id wall,
                                 const qv_implicit_point *point) {
    qv_arrival arrival = query->best;
    qv_arrive_in(query->source, qv_triangle_of(wall), point, &arrival, query->work->counts);
    return arrival;
}

static void try_corner_on_circle(qv_query *query, qv_id wall) {
    if (!qv_circle_passes_corner(query, wall)) return;

    qv_implicit_point corner = qv_implicit_at(qv_tail(query->map, wall));
    qv_arrival arrival = arrive_by_wall(query, wall, &corner);
    if (arrival.length < query->best.length && qv_is_wall_corner_lit(query, wall))
        take_walk_to_circle(query, arrival, QV_NONE);
}

static void try_wall_on_circle(qv_query *query, qv_id wall) {
    const qv_point *corners = query->map->point;
    double fractions[2];
    int count = qv_circle_cuts_wall(query, wall, fractions);

    for (int i = 0; i < count; i++) {
        qv_implicit_point point = qv_implicit_on(&corners[qv_from(query->map, wall)],
                                                 &corners[qv_to(query->map, wall)], fractions[i]);
        qv_arrival arrival = arrive_by_wall(query, wall, &point);
        if (arrival.length < query->best.length && qv_is_wall_point_lit(query, &point))
            take_walk_to_circle(query, arrival, wall);
    }
}

static void try_walls_on_circle(qv_query *query, qv_id triangle) {
    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        if (!qv_is_wall(query->map, edge)) continue;
        try_corner_on_circle(query, edge);
        try_wall_on_circle(query, edge);
    }
}

/* Each funnel of a triangle has one bend from which its paths head for the target. Neighbouring
 * funnels often share it, so `last_tried` keeps the one before. */
static void try_funnels_heading_in(qv_query *query, qv_id triangle, qv_id *last_tried) {
    qv_implicit_point target = qv_implicit_at(query->target);
    qv_funnel_cursor cursor;
    qv_funnels_in(&cursor, query->source, triangle);

    for (qv_id funnel = qv_next_funnel(&cursor); funnel != QV_NONE;
         funnel = qv_next_funnel(&cursor)) {
        qv_id root = qv_arrive_by(query->source, funnel, &target).root;
        if (root == QV_NONE || root == *last_tried) continue;
        *last_tried = root;
        try_heading_in(query, root);
    }
}

void qv_try_circle(qv_query *query) {
    QV_ASSERT(query->window == QV_NONE);
    qv_flood flood = qv_flood_start(query->map, query->work, query->target);
    qv_id last_tried = QV_NONE;

    for (qv_id triangle = qv_next_triangle_in_range(query, &flood); triangle != QV_NONE;
         triangle = qv_next_triangle_in_range(query, &flood)) {
        try_walls_on_circle(query, triangle);
        try_funnels_heading_in(query, triangle, &last_tried);
    }
}
