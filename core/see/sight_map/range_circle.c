/* Walks that end on the circle of the range, where sight has a map of its own. Such a walk heads
 * for the target, or is kept from that by a wall that sight crosses.
 *
 * Points of the circle are no doubles, and the light there may be thinner than a rounding. So sight
 * is decided along an exact line, or for a spot on the wall, and only distances are rounded. */
#include "common/source/wedges.h"
#include "common/visibility/flood.h"
#include "see/query.h"

enum {
    LEFT_HAND = 1,
    RIGHT_HAND = 2
};

/* A ray along the line from the target to a bend, one way or the other. */
typedef struct radius {
    qv_ray ray;
    const qv_query *query;
    qv_point bend;
    bool inward;
    unsigned hands; /* the sides of the line on which the ray crosses the circle */
} radius;

static bool is_within(const radius *line, qv_crossing gate, qv_point own) {
    qv_point at = gate.left == QV_NONE ? own : qv_crossing_point(&line->ray, gate);
    return qv_distance(at, line->query->target) <= line->query->range;
}

/* Both, unless the line runs along a wall of the triangle. */
static unsigned hands_in(const radius *line, qv_id triangle) {
    const qv_map *map = line->ray.map;
    qv_point eye = line->query->target;
    for (qv_id edge = 4 * triangle; edge < 4 * triangle + 3; edge++)
        if (qv_is_wall(map, edge) && qv_orient(eye, line->bend, qv_tail(map, edge)) == 0 &&
            qv_orient(eye, line->bend, qv_head(map, edge)) == 0)
            return qv_orient(eye, line->bend, qv_tail(map, qv_previous(edge))) > 0 ? LEFT_HAND
                                                                                   : RIGHT_HAND;
    return LEFT_HAND | RIGHT_HAND;
}

/* Goes on past the circle, since the other side of a thin wall may be still to come. */
static bool note_crossing(void *context, const qv_stretch *stretch) {
    radius *line = context;
    if (is_within(line, stretch->from, line->ray.origin) == line->inward) return false;
    if (is_within(line, stretch->to, line->ray.toward) == line->inward)
        line->hands |= hands_in(line, stretch->first);
    return true;
}

static unsigned hands_of_sight(const qv_query *query, qv_point bend) {
    radius line = {.query = query, .bend = bend, .inward = false};
    line.ray = (qv_ray){query->sight,    query->work->counts,    query->target,   bend,
                        .bounded = true, .visit = note_crossing, .context = &line};
    qv_ray_cast(&line.ray, query->location);
    return line.hands;
}

static unsigned hands_of_walk(const qv_query *query, qv_id root) {
    const qv_source *source = query->source;
    radius line = {.query = query, .bend = source->node[root].at, .inward = true};
    line.ray = (qv_ray){source->map,     query->work->counts,    line.bend,       query->target,
                        .bounded = true, .visit = note_crossing, .context = &line};
    if (root)
        qv_ray_cast_from_corner(&line.ray, source->corner[root]);
    else
        qv_ray_cast(&line.ray, source->location);
    return line.hands;
}

static void take(qv_query *query, qv_arrival arrival, qv_id chord) {
    query->best = arrival;
    query->chord = chord;
}

static void try_heading_in(qv_query *query, qv_id root) {
    qv_point bend = query->source->node[root].at;
    qv_arrival arrival = qv_come_within_range(query, root);
    if (qv_distance(bend, query->target) <= query->range || arrival.length >= query->best.length)
        return;
    unsigned lit = hands_of_sight(query, bend);
    if (lit && lit & hands_of_walk(query, root)) take(query, arrival, QV_NONE);
}

/* Follows the part of a cone that holds the spot; `lean` picks the part where it lies on a split. A
 * spot on a wall of the sight map counts as behind it. */
static bool cone_reaches(const qv_query *query, qv_cone cone, const qv_implicit_point *spot,
                         double lean) {
    const qv_map *map = query->sight;
    qv_point eye = query->target, right = map->point[cone.right], left = map->point[cone.left];
    for (qv_id exit = cone.exit;;) {
        if (qv_orient_implicit(qv_tail(map, exit), qv_head(map, exit), spot) > 0) return true;
        if (qv_is_wall(map, exit)) return false;
        query->work->counts[QV_COUNTER_TRIANGLES]++;
        qv_id entry = qv_twin(map, exit);
        qv_point apex = qv_tail(map, qv_previous(entry));
        bool goes_left = qv_orient(eye, right, apex) <= 0;
        if (!goes_left && qv_orient(eye, left, apex) < 0) {
            double side = qv_orient_implicit(eye, apex, spot);
            goes_left = (side == 0 ? lean : side) > 0;
            *(goes_left ? &right : &left) = apex;
        }
        exit = goes_left ? qv_previous(entry) : qv_next(entry);
    }
}

/* Rounding could let a very thin cone hold a spot that lies straight behind the eye. */
static bool cone_holds(const qv_query *query, qv_cone cone, const qv_implicit_point *spot) {
    qv_point eye = query->target;
    qv_point right = query->sight->point[cone.right], left = query->sight->point[cone.left];
    qv_point flank = qv_sub(right, eye);
    if (qv_dot(flank, qv_sub(left, eye)) > 0 && qv_dot(flank, qv_sub(spot->at, eye)) < 0 &&
        qv_dot(qv_sub(left, eye), qv_sub(spot->at, eye)) < 0)
        return false;
    return qv_orient_implicit(eye, right, spot) >= 0 && qv_orient_implicit(eye, left, spot) <= 0;
}

/* Lines of sight of no width are left to the windows. */
static bool is_spot_lit(const qv_query *query, const qv_implicit_point *spot) {
    const qv_map *map = query->sight;
    for (qv_id i = 0; i < qv_incident_count(map, query->location); i++) {
        qv_id side = qv_incident_edge(map, query->location, i);
        for (qv_id k = 0; k < qv_exits_per_triangle(query->location) && qv_is_free(map, side);
             k++) {
            qv_cone cone = qv_first_cone(map, query->target, qv_nth_exit(side, k));
            if (cone_holds(query, cone, spot) &&
                (cone_reaches(query, cone, spot, 1) || cone_reaches(query, cone, spot, -1)))
                return true;
        }
    }
    return false;
}

static qv_arrival arrive_by_wall(const qv_query *query, qv_id wall, const qv_implicit_point *spot) {
    qv_arrival arrival = query->best;
    qv_arrive_in(query->source, wall / 4, spot, &arrival, query->work->counts);
    return arrival;
}

/* The circle may pass through the wall's first corner, and touch free space nowhere near. */
static void try_corner_at_range(qv_query *query, qv_id wall) {
    const qv_map *map = query->source->map;
    qv_implicit_point spot = qv_implicit_at(qv_tail(map, wall));
    if (fabs(qv_distance(spot.at, query->target) - query->range) > map->point_error) return;
    qv_arrival arrival = arrive_by_wall(query, wall, &spot);
    if (arrival.length < query->best.length &&
        qv_sees(query->sight, query->location, query->target, spot.at, query->work->counts) &&
        qv_is_lit_side(query, spot.at, wall / 4))
        take(query, arrival, QV_NONE);
}

static void try_wall_at_range(qv_query *query, qv_id wall) {
    const qv_map *map = query->source->map;
    const qv_point *a = &map->point[qv_from(map, wall)], *b = &map->point[qv_to(map, wall)];
    double depth = qv_orient_value(*a, *b, query->target);
    if (depth >= 0) return;
    qv_point span = qv_sub(*b, *a);
    double whole = qv_dot(span, span), middle = qv_dot(qv_sub(query->target, *a), span);
    /* With no division before it, this is exactly 0 for a tangent on a grid. */
    double spare = query->range * query->range * whole - depth * depth;
    for (int sign = -1; spare >= 0 && sign <= 1; sign += 2) {
        double t = (middle + sign * sqrt(spare)) / whole;
        if (t <= 0 || t >= 1) continue;
        qv_implicit_point spot = qv_implicit_on(a, b, t);
        qv_arrival arrival = arrive_by_wall(query, wall, &spot);
        if (arrival.length < query->best.length && is_spot_lit(query, &spot))
            take(query, arrival, wall);
    }
}

void qv_try_circle(qv_query *query) {
    const qv_source *source = query->source;
    const qv_map *map = source->map;
    qv_implicit_point centre = qv_implicit_at(query->target);
    qv_flood flood = qv_flood_start(map, query->work, query->target);
    qv_id tried = QV_NONE;
    for (qv_id entry;
         (entry = qv_flood_next(&flood, query->range + 2 * map->point_error)) != QV_NONE;) {
        qv_id t = entry / 4;
        if (!qv_is_free(map, entry)) continue;
        for (qv_id edge = 4 * t; edge < 4 * t + 3; edge++) {
            if (!qv_is_wall(map, edge)) continue;
            try_corner_at_range(query, edge);
            try_wall_at_range(query, edge);
        }
        qv_funnel_cursor roll;
        qv_funnels_in(&roll, source, t);
        for (qv_id funnel; (funnel = qv_next_funnel(&roll)) != QV_NONE;) {
            qv_id root = qv_arrive_by(source, funnel, &centre).root;
            if (root != tried) try_heading_in(query, tried = root);
        }
    }
}
