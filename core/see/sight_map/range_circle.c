/* The walks that end on the circle of the range, where sight has a map of its own.
 *
 * Such a walk comes to the circle in one of three ways:
 *
 *     - it heads straight for the target from its last bend;
 *     - it is kept from that by a wall that sight crosses, and ends where the circle cuts the wall;
 *     - it ends at a corner that the circle just passes through.
 *
 * All three are tried in every triangle that the circle's disc touches. Points of the circle are no
 * doubles, and the light there may be thinner than a rounding. So sight is decided along an exact
 * line, or for an implicit point on the wall, and only distances are rounded. */
#include "common/source/cursor.h"
#include "common/source/segment.h"
#include "common/visibility/flood.h"
#include "see/sight_map/sight_map.h"

/* `wall` is the one that it ends on, or QV_NONE. */
static void take_walk_to_circle(qv_query *query, qv_arrival walk, qv_id wall) {
    query->best = walk;
    query->range_wall = wall;
}

/* ---- Heading for the target ------------------------------------------------------------------ */

/* The line from the target to a bend is followed twice: outward by sight, and inward by the walk.
 * Both must get as far as the circle and, if the line runs along a thin wall, on the same side.
 *
 *                   sight     :     walk
 *     target o  ------------> : <------------  o bend
 *                           circle                                                              */
typedef struct radial_ray {
    qv_ray ray;
    const qv_query *query;
    qv_point bend;
    bool goes_inward;
    bool crosses_on[2]; /* by side of the line, as seen from the target */
} radial_ray;

/* Whether the ray has crossed the circle by this place. `own_end` is the point that QV_NONE stands
 * for. */
static bool has_crossed_circle(const radial_ray *radial, qv_crossing crossing, qv_point own_end) {
    qv_point at = qv_is_ray_end(crossing) ? own_end : qv_crossing_point(&radial->ray, crossing);
    return qv_is_within_range(radial->query, at) == radial->goes_inward;
}

/* The ray crosses the circle in this triangle. That counts for both sides of the line, unless the
 * line runs along a wall of the triangle. */
static void note_sides_of_crossing(radial_ray *radial, qv_id triangle) {
    const qv_map *map = radial->ray.map;
    qv_point eye = radial->query->target;

    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        bool runs_along_wall = qv_is_wall(map, edge) &&
                               qv_orient(eye, radial->bend, qv_tail(map, edge)) == 0 &&
                               qv_orient(eye, radial->bend, qv_head(map, edge)) == 0;
        if (!runs_along_wall) continue;

        bool is_on_left = qv_orient(eye, radial->bend, map->point[qv_opposite(map, edge)]) > 0;
        radial->crosses_on[is_on_left ? QV_LEFT : QV_RIGHT] = true;
        return;
    }
    radial->crosses_on[QV_LEFT] = true;
    radial->crosses_on[QV_RIGHT] = true;
}

/* It goes on after the stretch that crosses, since the other side of a thin wall may be next. */
static bool watch_for_circle(void *context, const qv_stretch *stretch) {
    radial_ray *radial = context;
    if (has_crossed_circle(radial, stretch->from, radial->ray.origin)) return false;
    if (has_crossed_circle(radial, stretch->to, radial->ray.toward))
        note_sides_of_crossing(radial, stretch->first);
    return true;
}

static void cast_sight_outward(radial_ray *radial, const qv_query *query, qv_point bend) {
    *radial = (radial_ray){.query = query, .bend = bend, .goes_inward = false};
    radial->ray = (qv_ray){.map = query->sight,
                           .counts = query->work->counts,
                           .origin = query->target,
                           .toward = bend,
                           .bounded = true,
                           .visit = watch_for_circle,
                           .context = radial};
    qv_ray_cast(&radial->ray, query->location);
}

static void cast_walk_inward(radial_ray *radial, const qv_query *query, qv_id root) {
    const qv_source *source = query->source;
    *radial = (radial_ray){.query = query, .bend = source->node[root].at, .goes_inward = true};
    radial->ray = (qv_ray){.map = source->map,
                           .counts = query->work->counts,
                           .origin = radial->bend,
                           .toward = query->target,
                           .bounded = true,
                           .visit = watch_for_circle,
                           .context = radial};
    qv_ray_cast_from_node(&radial->ray, source, root);
}

static void try_heading_in(qv_query *query, qv_id root) {
    qv_point bend = query->source->node[root].at;
    qv_arrival arrival = qv_come_within_range(query, root);
    if (qv_is_within_range(query, bend) || arrival.length >= query->best.length) return;

    radial_ray sight;
    cast_sight_outward(&sight, query, bend);
    if (!sight.crosses_on[QV_LEFT] && !sight.crosses_on[QV_RIGHT]) return;

    radial_ray walk;
    cast_walk_inward(&walk, query, root);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (sight.crosses_on[side] && walk.crosses_on[side])
            take_walk_to_circle(query, arrival, QV_NONE);
}

/* ---- Whether an implicit point is lit -------------------------------------------------------- */

typedef struct lit_test {
    const qv_query *query;
    const qv_implicit_point *point;
    bool met_tie; /* the point lay exactly on the line along which a cone split */
} lit_test;

/* Which part of a cone that splits at a corner holds the point. In a tie, it is the one given. */
static int part_that_holds_point(lit_test *test, qv_point corner, int side_in_tie) {
    double offset = qv_orient_implicit(test->query->target, corner, test->point);
    if (offset != 0) return offset > 0 ? QV_LEFT : QV_RIGHT;

    test->met_tie = true;
    return side_in_tie;
}

/* Follows the part of a cone that holds the point, until the point or a wall comes first. A point
 * on a wall of the sight map counts as behind it. */
static bool cone_reaches_point(lit_test *test, qv_cone cone, int side_in_tie) {
    const qv_map *map = test->query->sight;
    qv_eye eye = qv_eye_in(map, test->query->target);
    qv_sightline sides[2] = {[QV_LEFT] = qv_sightline_to(eye, &map->point[cone.left]),
                             [QV_RIGHT] = qv_sightline_to(eye, &map->point[cone.right])};

    for (qv_id exit = cone.exit;;) {
        if (qv_orient_implicit(qv_tail(map, exit), qv_head(map, exit), test->point) > 0)
            return true;
        if (qv_is_wall(map, exit)) return false;

        test->query->work->counts[QV_COUNTER_TRIANGLES]++;
        qv_id entry = qv_twin(map, exit);
        const qv_point *opposite = &map->point[qv_opposite(map, entry)];
        qv_cone_way way = qv_step_cone(eye, sides[QV_RIGHT], sides[QV_LEFT], *opposite).way;

        int goes = way == QV_CONE_GOES_LEFT ? QV_LEFT : QV_RIGHT;
        if (way == QV_CONE_SPLITS) {
            goes = part_that_holds_point(test, *opposite, side_in_tie);
            sides[qv_other_side(goes)] = qv_sightline_to(eye, opposite);
        }
        exit = goes == QV_LEFT ? qv_previous(entry) : qv_next(entry);
    }
}

/* Whether the point lies between the cone's sides, or on one. */
static bool cone_holds_point(const qv_query *query, qv_cone cone, const qv_implicit_point *point) {
    qv_point eye = query->target;
    qv_point right = query->sight->point[cone.right];
    qv_point left = query->sight->point[cone.left];

    /* Rounding could let a very thin cone hold a point that lies straight behind the eye. */
    qv_point to_right = qv_sub(right, eye);
    qv_point to_left = qv_sub(left, eye);
    qv_point to_point = qv_sub(point->at, eye);
    bool is_acute = qv_dot(to_right, to_left) > 0;
    if (is_acute && qv_dot(to_right, to_point) < 0 && qv_dot(to_left, to_point) < 0) return false;

    return qv_orient_implicit(eye, right, point) >= 0 && qv_orient_implicit(eye, left, point) <= 0;
}

/* Lines of sight of no width are left to the windows. */
static bool is_implicit_point_lit(const qv_query *query, const qv_implicit_point *point) {
    qv_first_cones cones = qv_first_cones_of(query->sight, query->target, query->location);
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) {
        if (!cone_holds_point(query, cone, point)) continue;

        /* A point on the line between two parts of a cone is lit if either part reaches it. */
        lit_test test = {.query = query, .point = point};
        if (cone_reaches_point(&test, cone, QV_LEFT)) return true;
        if (test.met_tie && cone_reaches_point(&test, cone, QV_RIGHT)) return true;
    }
    return false;
}

/* ---- Ending on a wall or at a corner --------------------------------------------------------- */

/* The shortest path to a point of a wall, on the wall's free side; or the best walk so far, if that
 * is as short. */
static qv_arrival arrive_by_wall(const qv_query *query, qv_id wall,
                                 const qv_implicit_point *point) {
    qv_arrival arrival = query->best;
    qv_arrive_in(query->source, qv_triangle_of(wall), point, &arrival, query->work->counts);
    return arrival;
}

/* The circle may pass through the wall's first corner, and touch free space nowhere else near. */
static void try_corner_on_circle(qv_query *query, qv_id wall) {
    const qv_map *map = query->source->map;
    qv_implicit_point corner = qv_implicit_at(qv_tail(map, wall));
    bool is_well_inside = qv_distance(corner.at, query->target) < query->range - map->point_error;
    if (is_well_inside || !qv_is_within_range(query, corner.at)) return;

    qv_arrival arrival = arrive_by_wall(query, wall, &corner);
    if (arrival.length >= query->best.length) return;

    if (qv_sees(query->sight, query->location, query->target, corner.at, query->work->counts) &&
        qv_is_lit_side(query, corner.at, qv_triangle_of(wall)))
        take_walk_to_circle(query, arrival, QV_NONE);
}

/* Tries the point a fraction of the way along a wall, if that is strictly between its corners. */
static void try_point_of_wall(qv_query *query, qv_id wall, double fraction) {
    if (fraction <= 0 || fraction >= 1) return;

    const qv_map *map = query->source->map;
    qv_implicit_point point =
        qv_implicit_on(&map->point[qv_from(map, wall)], &map->point[qv_to(map, wall)], fraction);
    qv_arrival arrival = arrive_by_wall(query, wall, &point);
    if (arrival.length < query->best.length && is_implicit_point_lit(query, &point))
        take_walk_to_circle(query, arrival, wall);
}

/* Tries the two points at which the circle cuts a wall that has the target behind it.
 *
 *     tail ----*------+------*---- head
 *               \     | depth
 *          range \    |
 *                 `-- o target
 *
 * The lengths below are all times that of the wall. With no division before it, the half width is
 * then exactly 0 where the circle touches a wall on whole numbers. */
static void try_wall_on_circle(qv_query *query, qv_id wall) {
    const qv_map *map = query->source->map;
    qv_point tail = qv_tail(map, wall);
    qv_point head = qv_head(map, wall);
    double depth = -qv_orient_value(tail, head, query->target);
    if (depth <= 0) return;

    qv_point span = qv_sub(head, tail);
    double span_squared = qv_dot(span, span);
    double limit = qv_range_limit(query);
    if (depth * depth > limit * limit * span_squared) return;

    /* A wall that is within the range only by the allowance is touched at its nearest point. */
    double half_width = sqrt(qv_max(0, query->range * query->range * span_squared - depth * depth));
    double middle = qv_dot(qv_sub(query->target, tail), span);
    try_point_of_wall(query, wall, (middle - half_width) / span_squared);
    try_point_of_wall(query, wall, (middle + half_width) / span_squared);
}

/* ---- Every triangle within the range --------------------------------------------------------- */

static void try_walls_on_circle(qv_query *query, qv_id triangle) {
    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        if (!qv_is_wall(query->source->map, edge)) continue;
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
        if (root == *last_tried) continue;
        *last_tried = root;
        try_heading_in(query, root);
    }
}

void qv_try_circle(qv_query *query) {
    const qv_map *map = query->source->map;
    QV_ASSERT(query->window == QV_NONE);

    /* The flood measures to a constructed point of each triangle, which has its own error. */
    double radius = qv_range_limit(query) + map->point_error;
    qv_flood flood = qv_flood_start(map, query->work, query->target);
    qv_id last_tried = QV_NONE;

    for (qv_id edge = qv_flood_next(&flood, radius); edge != QV_NONE;
         edge = qv_flood_next(&flood, radius)) {
        if (!qv_is_free(map, edge)) continue;
        try_walls_on_circle(query, qv_triangle_of(edge));
        try_funnels_heading_in(query, qv_triangle_of(edge), &last_tried);
    }
}
