/* Finds a double for the end of a walk that is exactly in the zone.
 *
 * The end lies on a curve of the fence, often just where a wall or another curve cuts it. The zone
 * there is a wedge with the curve as one side. However sharp that is, it holds doubles some way
 * along the curve and a little to one side:
 *
 *      ####### wall          So the search goes ever further along, both ways, and at each distance
 *        ######___...--      tries ever further aside. These steps only propose points. Each is
 *     end x======*=====      judged exactly, and none is beyond the tolerance on lengths.        */
#include "common/map/nudge.h"
#include "see/near_line.h"
#include "sensor/zone.h"

/* How far the end may go along the curve, and again aside, as a share of the tolerance. */
#define SETTLE_LEEWAY 0.5

/* Each step is this many times as long as the last. It trades the number of points judged against
 * how far the end is moved beyond need. */
#define SETTLE_GROWTH 4

typedef struct settler {
    const qv_zone *zone;
    qv_workspace *work;
    qv_id triangle;
    qv_point found;
} settler;

/* It is a qv_accept_fn. */
static bool accept_settled_point(void *context, qv_point point) {
    settler *search = context;
    qv_location location;
    qv_admit(&point);
    search->found = point;
    return qv_locate_from(search->zone->map, search->triangle, point, &location) &&
           qv_zone_holds(search->zone, search->work, point);
}

/* Tries points to both sides of one, from a last digit up to a distance. */
static bool try_settling_aside(settler *search, qv_point point, qv_point left, double last_digit,
                               double widest) {
    if (accept_settled_point(search, point)) return true;

    double aside = last_digit;
    while (aside <= widest) {
        if (accept_settled_point(search, qv_step(point, left, aside)) ||
            accept_settled_point(search, qv_step(point, left, -aside)))
            return true;
        aside *= SETTLE_GROWTH;
    }
    return false;
}

/* Light of no width holds only the doubles that are exactly on its line. */
static bool try_settling_on_line(settler *search, const qv_curve *curve, qv_point start,
                                 double leeway) {
    if (!search->zone->is_exact || curve->kind != QV_LINE) return false;

    qv_near_line line = {curve->origin, curve->toward, accept_settled_point, search};
    return qv_search_near_line(&line, start, QV_LEFT, leeway) ||
           qv_search_near_line(&line, start, QV_RIGHT, leeway);
}

static bool find_settled_point(settler *search, const qv_curve *curve, qv_point end) {
    if (accept_settled_point(search, end)) return true;

    qv_point along = qv_curve_tangent(curve, end);
    double leeway = SETTLE_LEEWAY * search->zone->map->tolerance;
    double last_digit =
        DBL_EPSILON * (qv_distance(end, curve->origin) + fabs(end.x) + fabs(end.y) + leeway);

    double distance = last_digit;
    while (distance <= leeway) {
        for (int way = -1; way <= 1; way += 2) {
            qv_point start = qv_step(end, along, way * distance);
            if (try_settling_aside(search, start, qv_left_of(along), last_digit, distance) ||
                try_settling_on_line(search, curve, start, distance / 2))
                return true;
        }
        distance *= SETTLE_GROWTH;
    }
    return try_settling_on_line(search, curve, end, leeway);
}

bool qv_try_to_settle(const qv_zone *zone, qv_workspace *work, const qv_curve *curve,
                      qv_id triangle, qv_point *point) {
    settler search = {.zone = zone, .work = work, .triangle = triangle};
    if (!find_settled_point(&search, curve, *point)) return false;
    *point = search.found;
    return true;
}

bool qv_settle(const qv_zone *zone, qv_workspace *work, qv_id curve, qv_id triangle,
               qv_point *point) {
    if (qv_try_to_settle(zone, work, &zone->fence.at[curve], triangle, point)) return true;

    qv_location location;
    work->counts[QV_COUNTER_UNSEEN_ENDS]++;
    if (!qv_nudge_into(zone->map, triangle, point, &location))
        qv_nearest(zone->map, work, *point, point);
    return false;
}

/* ---- The start of a walk --------------------------------------------------------------------- */

/* Steps into the free angle that starts at an incident half-edge. One direction would do, since a
 * side that is only partly dark has a fence there. But another wall may pass within a rounding, and
 * leave room only beside one of the angle's own; and a sharp angle needs a longer step. */
static bool try_steps_into_angle(settler *search, const qv_origin *walker, qv_id edge) {
    const qv_map *map = search->zone->map;
    const double near_side = QV_ODD_FRACTION / 16;
    const double fractions[] = {QV_ODD_FRACTION, near_side, 1 - near_side};
    const double steps[] = {search->zone->hair, SETTLE_LEEWAY * map->tolerance};
    double first = qv_angle_of(qv_sub(qv_head(map, edge), qv_tail(map, edge)));

    double width = QV_HALF_TURN;
    if (walker->location.kind == QV_ON_VERTEX) {
        qv_point before = map->point[qv_corner_before(map, qv_from(map, edge))];
        width = QV_FULL_TURN - qv_within_turn(first - qv_angle_of(qv_sub(before, walker->at)));
    }

    /* A walker that is a rounding away from the tip of a wedge has room only up its triangle. */
    qv_point middle = qv_along(qv_along(qv_tail(map, edge), qv_head(map, edge), QV_ODD_FRACTION),
                               map->point[qv_opposite(map, edge)], QV_ODD_FRACTION);
    double to_middle = qv_angle_of(qv_sub(middle, walker->at));

    for (int step = 0; step < 2; step++) {
        for (int i = 0; i <= 3; i++) {
            qv_point way = qv_unit_at(i < 3 ? first + fractions[i] * width : to_middle);
            if (accept_settled_point(search, qv_step(walker->at, way, steps[step]))) return true;
        }
    }
    return false;
}

bool qv_steps_into_zone(const qv_zone *zone, qv_workspace *work, const qv_origin *walker,
                        qv_point *end) {
    if (zone->aim != QV_TO_HIDE) return false;

    for (qv_id i = 0; i < qv_incident_count(zone->map, walker->location); i++) {
        qv_id edge = qv_incident_edge(zone->map, walker->location, i);
        settler search = {.zone = zone, .work = work, .triangle = qv_triangle_of(edge)};
        if (!qv_is_new_side(zone->map, edge, i) || !try_steps_into_angle(&search, walker, edge))
            continue;
        *end = search.found;
        return true;
    }
    return false;
}
