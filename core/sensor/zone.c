/* Makes a zone from its lights, and tests points against it. */
#include "sensor/zone.h"

#include "common/map/nudge.h"
#include "see/sight_map/sight_map.h"

/* A point of a moved curve has been rounded about ten times at the size of the map, and three times
 * at the size of its coordinates. The hair is over twice what those can add up to. A shadow that
 * opens at an angle of a radians is entered hair / a late, so it should be no wider than need be.
 */
#define HAIR_PER_DIAGONAL (32 * DBL_EPSILON)
#define HAIR_PER_COORDINATE (4 * DBL_EPSILON)

/* The radius of the circle round a very short window, as a share of the tolerance on lengths. */
#define GAP_CIRCLE 0.25

/* ---- Lights and borders ---------------------------------------------------------------------- */

static double hair_of_map(const qv_map *map) {
    double largest = qv_max(qv_max(-map->low.x, map->high.x), qv_max(-map->low.y, map->high.y));
    return HAIR_PER_DIAGONAL * qv_distance(map->low, map->high) + HAIR_PER_COORDINATE * largest;
}

/* A bad argument is reported before an eye that is outside, wherever each comes in the list. */
static qv_status make_zone_lights(qv_zone *zone, qv_workspace *work, qv_zone_plan plan) {
    qv_status worst = QV_OK;
    for (size_t i = 0; i < plan.count; i++) {
        const qv_sensor *sensor = plan.sensors ? &plan.sensors[i] : NULL;
        qv_status status =
            qv_light_make(&zone->light[i], plan.sight, plan.eyes[i], sensor, work->counts);
        if (status == QV_BAD_ARGUMENT) return status;
        if (status != QV_OK) worst = status;
        if (zone->light[i].margin > 0) zone->has_margin = true;
    }
    return worst;
}

static void list_zone_borders(qv_zone *zone, qv_workspace *work) {
    for (qv_id light = 0; light < zone->light_count && !work->pool.failed; light++) {
        qv_id first = zone->border.count;
        bool needs_only_shadows = zone->aim == QV_TO_HIDE && zone->light[light].margin == 0;
        qv_list_border(&zone->light[light], work,
                       needs_only_shadows ? QV_SHADOW_EDGES : QV_WHOLE_BORDER, &zone->border);
        for (qv_id i = first; i < zone->border.count; i++) zone->border.at[i].light = light;
    }
}

static bool box_in_curves(const qv_zone *zone, qv_pool *pool, const qv_curves *curves,
                          bool with_margins, qv_box_tree *tree) {
    qv_box *boxes = qv_box_tree_start(tree, pool, curves->count);
    if (!boxes) return false;

    for (qv_id i = 0; i < curves->count; i++) {
        double margin = with_margins ? zone->light[curves->at[i].light].margin : 0;
        boxes[i] = qv_widened_box(qv_box_of_curve(&curves->at[i]), margin + qv_zone_slack(zone));
    }
    qv_box_tree_finish(tree);
    return true;
}

qv_status qv_zone_start(qv_workspace *work, qv_zone_plan plan, qv_zone **result) {
    if (plan.count > 0 && !plan.eyes) return QV_BAD_ARGUMENT;
    if (plan.count > QV_VERTICES_MAX) return QV_TOO_LARGE;
    if (!work->zone && !QV_NEW_ZERO(&work->pool, work->zone, 1))
        return qv_workspace_status(work, QV_NO_MEMORY);

    qv_zone *zone = *result = work->zone;
    if (!QV_RESERVE(&work->pool, zone->light, plan.count))
        return qv_workspace_status(work, QV_NO_MEMORY);
    zone->map = plan.map;
    zone->sight = plan.sight;
    zone->aim = plan.aim;
    zone->has_margin = false;
    zone->hair = hair_of_map(plan.sight);
    zone->light_count = (qv_id)plan.count;
    zone->border.count = 0;
    zone->fence.count = 0;
    zone->border_tree.first_leaf = 0;
    zone->fence_tree.first_leaf = 0;

    qv_status status = make_zone_lights(zone, work, plan);
    zone->is_exact = plan.aim == QV_TO_SEE && !zone->has_margin;
    if (status == QV_OK && zone->has_margin) {
        list_zone_borders(zone, work);
        box_in_curves(zone, &work->pool, &zone->border, true, &zone->border_tree);
    }
    return qv_workspace_status(work, status);
}

/* ---- The fence ------------------------------------------------------------------------------- */

/* Adds the curve that runs beside one of a border, at a distance to one side. */
static void add_fence_beside(qv_zone *zone, qv_pool *pool, const qv_curve *curve, int side,
                             double distance) {
    double leftward = qv_sign_of(side) * distance;
    qv_curve moved;
    if (curve->kind == QV_ARC) {
        moved = qv_arc_about(curve->origin, curve->radius - leftward, curve->from, curve->to);
        if (moved.radius <= 0) return;
    } else {
        qv_point left = qv_left_of(curve->direction);
        qv_point start = qv_step(qv_point_on_line(curve, curve->from), left, leftward);
        qv_point end = qv_step(qv_point_on_line(curve, curve->to), left, leftward);
        qv_admit(&start);
        qv_admit(&end);
        if (qv_same(start, end)) return;
        moved = qv_line_through(start, end);
    }

    moved.light = curve->light;
    moved.is_open[qv_other_side(side)] = true;
    qv_add_curve(pool, &zone->fence, moved);
}

/* Adds the half circle round one end of a curve. `outward` is 1 at its end, and -1 at its start. */
static void add_fence_cap(qv_zone *zone, qv_pool *pool, const qv_curve *curve, double outward,
                          double distance) {
    double position = outward > 0 ? curve->to : curve->from;
    double heading =
        curve->kind == QV_LINE ? qv_angle_of(curve->direction) : position + QV_HALF_TURN / 2;
    double first = heading - outward * QV_HALF_TURN / 2;

    qv_point centre = qv_curve_point(curve, position);
    qv_admit(&centre);
    qv_curve cap = qv_arc_about(centre, distance, first, first + QV_HALF_TURN);
    cap.light = curve->light;
    cap.is_open[QV_LEFT] = true;
    qv_add_curve(pool, &zone->fence, cap);
}

/* Whether a window crosses a gap that is narrower than the tolerance. It ends at the far side, or
 * grazes a corner there, which is then a neighbour of its own in the triangulation. */
static bool starts_in_gap(const qv_map *map, const qv_curve *line) {
    if (line->to - line->from < map->tolerance) return true;
    if (line->corner == QV_NONE) return false;

    qv_location corner = {QV_ON_VERTEX, map->leaving[line->corner]};
    for (qv_id i = 0; i < qv_incident_count(map, corner); i++) {
        qv_point step =
            qv_sub(qv_head(map, qv_incident_edge(map, corner, i)), map->point[line->corner]);
        if (qv_dot(step, step) < map->tolerance * map->tolerance) return true;
    }
    return false;
}

/* A window across a gap that is narrower than a hair leaves no room for a line beside it, and yet a
 * walk can go through the gap into a wide shadow. A small circle round it cuts that shadow. Under a
 * sight map any window may start in such a gap, beside an obstacle that only sight crosses. */
static void add_fence_round_gap(qv_zone *zone, qv_pool *pool, const qv_curve *line) {
    double tolerance = zone->map->tolerance;
    if (zone->sight == zone->map && !starts_in_gap(zone->map, line)) return;

    qv_point centre = qv_point_on_line(line, line->from);
    qv_admit(&centre);
    qv_curve circle = qv_arc_about(centre, GAP_CIRCLE * tolerance, 0, QV_FULL_TURN);
    circle.light = line->light;
    circle.is_open[QV_LEFT] = true;
    qv_add_curve(pool, &zone->fence, circle);
}

/* A margin is measured through walls too, so it may matter on either side of the curve. */
static void add_fence_round(qv_zone *zone, qv_pool *pool, const qv_curve *curve) {
    double margin = zone->light[curve->light].margin, distance = margin + zone->hair;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (margin > 0 || curve->is_open[side]) add_fence_beside(zone, pool, curve, side, distance);

    if (margin < GAP_CIRCLE * zone->map->tolerance && zone->aim == QV_TO_HIDE &&
        curve->kind == QV_LINE)
        add_fence_round_gap(zone, pool, curve);

    bool is_whole_circle = curve->kind == QV_ARC && curve->to - curve->from >= QV_FULL_TURN;
    if (margin == 0 || is_whole_circle) return;
    add_fence_cap(zone, pool, curve, -1, distance);
    add_fence_cap(zone, pool, curve, 1, distance);
}

/* A window's corner may lie inside a thin wall that only sight crosses. The window leaves on one
 * side of that, but a walker on the other can stand at the corner too. */
static void add_exact_fence(qv_zone *zone, qv_workspace *work, const qv_curve *curve) {
    qv_add_curve(&work->pool, &zone->fence, *curve);
    if (zone->sight == zone->map || curve->corner == QV_NONE) return;

    qv_point corner = zone->sight->point[curve->corner];
    if (qv_locate(zone->map, corner, work->counts).kind == QV_ON_EDGE)
        qv_add_curve(&work->pool, &zone->fence, qv_arc_about(corner, 0, 0, QV_FULL_TURN));
}

bool qv_zone_fence(qv_zone *zone, qv_workspace *work) {
    qv_pool *pool = &work->pool;
    if (!zone->has_margin) list_zone_borders(zone, work);
    if (!QV_RESERVE(pool, zone->fence_start, (size_t)zone->light_count + 1)) return false;

    qv_id next = 0;
    for (qv_id light = 0; light < zone->light_count; light++) {
        zone->fence_start[light] = zone->fence.count;
        for (; next < zone->border.count && zone->border.at[next].light == light; next++) {
            if (zone->is_exact)
                add_exact_fence(zone, work, &zone->border.at[next]);
            else
                add_fence_round(zone, pool, &zone->border.at[next]);
        }
    }
    zone->fence_start[zone->light_count] = zone->fence.count;

    if (!zone->has_margin) zone->border.count = 0; /* only a margin is measured from it */
    if (!zone->is_exact) box_in_curves(zone, pool, &zone->fence, false, &zone->fence_tree);
    return !pool->failed;
}

static void *copy_zone_array(qv_pool *pool, const void *array, size_t count, size_t size) {
    void *copy = count > 0 ? qv_pool_resize(pool, NULL, count, size) : NULL;
    if (copy) memcpy(copy, array, count * size);
    return copy;
}

bool qv_zone_copy(qv_zone *copy, qv_pool *pool, const qv_zone *zone) {
    *copy = *zone;
    copy->light = copy_zone_array(pool, zone->light, zone->light_count, sizeof(qv_light));
    copy->fence_start =
        copy_zone_array(pool, zone->fence_start, (size_t)zone->light_count + 1, sizeof(qv_id));
    copy->border.at = copy_zone_array(pool, zone->border.at, zone->border.count, sizeof(qv_curve));
    copy->fence.at = copy_zone_array(pool, zone->fence.at, zone->fence.count, sizeof(qv_curve));
    copy->border_tree.node = copy_zone_array(pool, zone->border_tree.node,
                                             2 * zone->border_tree.first_leaf, sizeof(qv_box));
    copy->fence_tree.node = copy_zone_array(pool, zone->fence_tree.node,
                                            2 * zone->fence_tree.first_leaf, sizeof(qv_box));
    return !pool->failed;
}

/* ---- Points ---------------------------------------------------------------------------------- */

static qv_id light_whose_margin_holds(const qv_zone *zone, qv_point point) {
    if (!zone->has_margin) return QV_NONE;

    qv_box_cursor cursor = qv_boxes_touching(&zone->border_tree, (qv_box){point, point});
    for (qv_id i; qv_next_box(&cursor, &i);) {
        const qv_curve *curve = &zone->border.at[i];
        if (qv_distance_to_curve(curve, point) < zone->light[curve->light].margin)
            return curve->light;
    }
    return QV_NONE;
}

/* A point as it is put to the lights. */
typedef struct zone_probe {
    qv_point at;
    qv_id side;   /* on a wall, a triangle on the side that it stands on; QV_NONE for all sides */
    double slack; /* on the ranges */
} zone_probe;

static bool is_probe_lit(const qv_zone *zone, qv_workspace *work, const qv_light *light,
                         zone_probe probe) {
    if (!qv_is_lit(light, probe.at, probe.slack, work->counts)) return false;
    if (probe.side == QV_NONE) return true;

    qv_query query = qv_query_of(zone->map, zone->sight, work, light->eye, INFINITY);
    return qv_is_lit_side(&query, probe.at, probe.side);
}

static qv_id light_against_probe(const qv_zone *zone, qv_workspace *work, zone_probe probe,
                                 qv_id suspect) {
    for (qv_id i = 0; i < zone->light_count; i++) {
        qv_id light = (suspect + i) % zone->light_count;
        if (is_probe_lit(zone, work, &zone->light[light], probe) == (zone->aim == QV_TO_HIDE))
            return light;
    }
    return light_whose_margin_holds(zone, probe.at);
}

bool qv_zone_holds(const qv_zone *zone, qv_workspace *work, qv_point point) {
    return light_against_probe(zone, work, (zone_probe){point, QV_NONE, 0}, 0) == QV_NONE;
}

/* An exact fence lies on the very limit of a range, so rounding is allowed for there. A point on
 * a thin wall must see from its own side, but hide from both. */
qv_id qv_light_against(const qv_zone *zone, qv_workspace *work, qv_id triangle, qv_point point,
                       qv_id suspect) {
    qv_location location;
    if (!qv_nudge_into(zone->map, triangle, &point, &location)) return suspect;

    zone_probe probe = {point, QV_NONE, zone->is_exact ? qv_zone_slack(zone) : 0};
    if (zone->aim == QV_TO_SEE && location.kind != QV_IN_TRIANGLE)
        probe.side = qv_triangle_of(location.edge);
    return light_against_probe(zone, work, probe, suspect);
}
