#include "see/sight_map/circle.h"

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

static void cast_walk_inward(radial_ray *radial, const qv_query *query, const qv_origin *bend) {
    *radial = (radial_ray){.query = query, .bend = bend->at, .goes_inward = true};
    radial->ray = (qv_ray){.map = query->map,
                           .counts = query->work->counts,
                           .origin = radial->bend,
                           .toward = query->target,
                           .bounded = true,
                           .visit = watch_for_circle,
                           .context = radial};
    qv_ray_cast_from_origin(&radial->ray, bend);
}

bool qv_heads_into_sight(const qv_query *query, const qv_origin *bend) {
    radial_ray sight;
    cast_sight_outward(&sight, query, bend->at);
    if (!sight.crosses_on[QV_LEFT] && !sight.crosses_on[QV_RIGHT]) return false;

    radial_ray walk;
    cast_walk_inward(&walk, query, bend);
    return (sight.crosses_on[QV_LEFT] && walk.crosses_on[QV_LEFT]) ||
           (sight.crosses_on[QV_RIGHT] && walk.crosses_on[QV_RIGHT]);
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
        exit = qv_exit_on_side(entry, goes);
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
bool qv_is_wall_point_lit(const qv_query *query, const qv_implicit_point *point) {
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

/* ---- Walls and corners ----------------------------------------------------------------------- */

/* The circle cuts a wall that has the target behind it at two points.
 *
 *     tail ----*------+------*---- head
 *               \     | depth
 *          range \    |
 *                 `-- o target
 *
 * The lengths below are all times that of the wall. With no division before it, the half width is
 * then exactly 0 where the circle touches a wall on whole numbers. */
int qv_circle_cuts_wall(const qv_query *query, qv_id wall, double fractions[2]) {
    const qv_map *map = query->map;
    qv_point tail = qv_tail(map, wall);
    qv_point head = qv_head(map, wall);
    double depth = -qv_orient_value(tail, head, query->target);
    if (depth <= 0) return 0;

    qv_point span = qv_sub(head, tail);
    double span_squared = qv_dot(span, span);
    double limit = qv_range_limit(query);
    if (depth * depth > limit * limit * span_squared) return 0;

    /* A wall that is within the range only by the allowance is touched at its nearest point. */
    double half_width = sqrt(qv_max(0, query->range * query->range * span_squared - depth * depth));
    double middle = qv_dot(qv_sub(query->target, tail), span);
    const double cuts[2] = {(middle - half_width) / span_squared,
                            (middle + half_width) / span_squared};

    int count = 0;
    for (int i = 0; i < 2; i++)
        if (cuts[i] > 0 && cuts[i] < 1) fractions[count++] = cuts[i];
    return count;
}

/* The circle may pass through a corner, and touch free space nowhere else near. */
bool qv_circle_passes_corner(const qv_query *query, qv_id wall) {
    qv_point corner = qv_tail(query->map, wall);
    bool is_well_inside =
        qv_distance(corner, query->target) < query->range - query->map->point_error;
    return !is_well_inside && qv_is_within_range(query, corner);
}

bool qv_is_wall_corner_lit(const qv_query *query, qv_id wall) {
    qv_point corner = qv_tail(query->map, wall);
    return qv_target_sees(query, corner) && qv_is_lit_side(query, corner, qv_triangle_of(wall));
}

qv_id qv_next_triangle_in_range(const qv_query *query, const qv_flood *flood) {
    /* The flood measures to a constructed point of each triangle, which has its own error. */
    double radius = qv_range_limit(query) + query->map->point_error;
    for (;;) {
        qv_id edge = qv_flood_next(flood, radius);
        if (edge == QV_NONE) return QV_NONE;
        if (qv_is_free(query->map, edge)) return qv_triangle_of(edge);
    }
}
