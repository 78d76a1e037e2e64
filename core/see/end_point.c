/* The end of a walk lies on the edge of a shadow, so rounding puts it in the dark half the time.
 * This finds a double close by that passes the exact sight test.
 *
 * One step of the last digit toward the lit side nearly always does. Where the lit side is thinner
 * than that, or has no width at all, Euclid's algorithm on the grid of doubles gives points ever
 * closer to the window's line, and one on it if there is any. Where the window meets a wall at a
 * sharp angle, the search starts further back. */
#include "see/query.h"

/* How far the end may move, as a share of the tolerance on lengths. */
#define LEEWAY 0.875

typedef struct settler {
    const qv_query *query;
    qv_point through; /* with the target, it gives the line */
    qv_point found;
    bool any_side; /* whether to take a point that the walk does not lead to */
} settler;

/* A point on the window's own line, or in the cone along it, needs no walk from the target. */
static bool is_in_sight(const settler *s, qv_point p) {
    const qv_query *query = s->query;
    const qv_map *map = query->sight;
    qv_point eye = query->target;
    qv_crossing wall = query->wall;
    qv_cone lit = query->lit;
    if (wall.left != QV_NONE) {
        qv_point left = map->point[wall.left], right = map->point[wall.right];
        bool is_gate = wall.left != wall.right;
        if (is_gate && qv_orient(right, left, p) < 0) return false;
        if (qv_orient(eye, s->through, p) == 0 &&
            (is_gate ? qv_between(eye, s->through, p) : qv_between(eye, p, left)))
            return true;
    }
    if (lit.exit == QV_NONE || qv_orient(eye, map->point[lit.right], p) <= 0 ||
        qv_orient(eye, map->point[lit.left], p) >= 0)
        return qv_sees(map, query->location, eye, p, query->work->counts);
    if (qv_orient(qv_tail(map, lit.exit), qv_head(map, lit.exit), p) >= 0) return true;
    qv_ray rest = {map, query->work->counts, eye, p, .bounded = true};
    if (!qv_is_wall(map, lit.exit)) qv_ray_cast_through(&rest, lit.exit);
    return rest.arrived;
}

static qv_arrival walk_to(const qv_query *query, qv_point p) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;
    qv_arrival arrival = QV_NO_ARRIVAL;
    qv_arrive_at(source, qv_locate(source->map, p, counts), p, &arrival, counts);
    return arrival;
}

static bool is_walkable(const settler *s, qv_point p) {
    const qv_query *query = s->query;
    const qv_map *map = query->source->map;
    if (s->any_side) return query->sight == map || qv_contains(map, p);
    return walk_to(query, p).length <= query->best.length + map->tolerance;
}

static bool accept(settler *s, qv_point p) {
    const qv_query *query = s->query;
    qv_admit(&p);
    s->found = p;
    return qv_distance(p, query->best.at) <= LEEWAY * query->source->map->tolerance &&
           qv_distance(p, query->target) <= query->range && is_in_sight(s, p) && is_walkable(s, p);
}

static double last_digit(double value, double least) {
    uint64_t bits;
    value = qv_max(fabs(value), least);
    memcpy(&bits, &value, sizeof bits);
    bits &= (uint64_t)0x7ff << 52;
    memcpy(&value, &bits, sizeof bits);
    return value * DBL_EPSILON;
}

/* Tries points on one side of the line, or on it, within `leeway` of the start. */
static bool approach_from(settler *s, qv_point start, double side, double leeway) {
    const qv_point zero = {0, 0}, target = s->query->target, line = qv_sub(s->through, target);
    double least = qv_max(1e-12 * leeway, QV_COORDINATE_MIN);
    qv_point across = {last_digit(start.x, least), 0}, along = {0, last_digit(start.y, least)};
    qv_point step = fabs(line.y) > fabs(line.x) ? across : along;
    qv_point p = {across.x * round(start.x / across.x), along.y * round(start.y / along.y)};
    qv_point other = fabs(line.y) > fabs(line.x) ? along : across;
    for (bool tried = false;; tried = true) {
        double gain = side * qv_cross_exact(target, s->through, zero, step);
        if (gain == 0) return false;
        double offset = side * qv_orient_value(target, s->through, p);
        double steps = floor(offset / fabs(gain) + (offset > 0 ? 1e-9 : 0));
        p = qv_step(p, step, gain > 0 ? -steps : steps);
        if (qv_distance(p, start) > leeway) return false;
        if ((steps != 0 || !tried) && accept(s, p)) return true;
        double times = round(side * qv_cross_exact(target, s->through, zero, other) / gain);
        qv_point finer = qv_step(other, step, -times);
        other = step;
        step = finer;
        if (qv_norm(step) > leeway) return false;
    }
}

static bool approach_line(settler *s, qv_point start, double side, double leeway) {
    return approach_from(s, start, side, leeway) || approach_from(s, start, -side, leeway);
}

/* With a sight map, the walk may end on a wall that sight crosses, so that free space lies further
 * along the window, or beside it. */
static bool look_round(settler *s, qv_point end, double side, double radius) {
    enum {
        DIRECTIONS = 32
    };
    qv_point onward = qv_step(end, qv_unit(qv_sub(end, s->query->target)), radius);
    if (approach_line(s, onward, side, radius)) return true;
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = 2 * QV_HALF_TURN * i / DIRECTIONS;
        if (accept(s, qv_step(end, (qv_point){cos(angle), sin(angle)}, radius))) return true;
    }
    return false;
}

/* Between the circle of the range and a wall that cuts it, the room may be a thin wedge. */
static bool follow_chord(settler *s, qv_point end, double digit, double far) {
    const qv_map *map = s->query->source->map;
    qv_point wall = qv_unit(qv_sub(qv_head(map, s->query->chord), qv_tail(map, s->query->chord)));
    qv_point off = qv_step(end, (qv_point){-wall.y, wall.x}, 2 * digit);
    return accept(s,
                  qv_step(off, wall, qv_dot(wall, qv_sub(s->query->target, end)) > 0 ? far : -far));
}

/* A sliver of light may run beside a wall that only sight crosses, so that few of its doubles are
 * free. */
static bool comb_line(settler *s, qv_point end, double side, double leeway) {
    enum {
        TEETH = 128
    };
    qv_point along = qv_unit(qv_sub(end, s->query->target));
    for (int i = -TEETH; i <= TEETH; i++)
        if (approach_line(s, qv_step(end, along, leeway * i / TEETH), side, leeway / 16))
            return true;
    return false;
}

/* 1 if the light is on the window's left, -1 if on its right: opposite the corner's walls. */
static double lit_side(const qv_query *query) {
    const qv_map *map = query->sight;
    if (query->window == QV_NONE) return 1;
    qv_point at = map->point[query->window];
    double side = qv_orient(query->target, at, map->point[map->beside[query->window][0]]);
    if (side == 0) side = qv_orient(query->target, at, map->point[map->beside[query->window][1]]);
    return side > 0 ? -1 : 1;
}

static bool search(settler *s, qv_point end) {
    const qv_query *query = s->query;
    const qv_map *map = query->source->map;
    double side = lit_side(query);
    if (side * qv_orient(query->target, s->through, end) >= 0 && accept(s, end)) return true;
    qv_point line = qv_sub(end, query->target);
    double length = qv_norm(line), most = map->tolerance / 4;
    double digit = DBL_EPSILON * (length + fabs(end.x) + fabs(end.y));
    if (length > 0 && accept(s, qv_step(qv_step(end, line, -4 * digit / length),
                                        (qv_point){-line.y, line.x}, 2 * side * digit / length)))
        return true;
    qv_point bend = query->source->node[query->best.root].at;
    if (qv_distance(bend, end) <= most && accept(s, bend)) return true;
    for (double back = qv_min(most, 16 * digit); length > 0; back = qv_min(most, 8 * back)) {
        qv_point start = qv_step(end, line, -qv_min(1, back / length));
        if (approach_line(s, start, side, back)) return true;
        if (query->window == QV_NONE && query->chord != QV_NONE &&
            follow_chord(s, end, digit, back))
            return true;
        if (query->sight != map && look_round(s, end, side, back)) return true;
        if (back == most) break;
    }
    /* Each step toward the line goes one way along it, so the last resort also starts from both
     * ends of the tolerance. */
    double all = LEEWAY * map->tolerance;
    for (int i = 0; length > 0 && i < 3; i++) {
        qv_point start = qv_step(end, line, qv_max(-1, (i == 2 ? 1 : -i) * all / length));
        if (approach_line(s, start, side, i ? 2 * all : all)) return true;
    }
    return query->sight != map && length > 0 && comb_line(s, end, side, all);
}

void qv_round_end(qv_query *query) {
    const qv_source *source = query->source;
    qv_point end = query->best.at;
    settler s = {query, end, end, false};
    if (query->window != QV_NONE)
        s.through = query->sight->point[query->window];
    else if (qv_same(end, qv_come_within_range(query, query->best.root).at))
        s.through = source->node[query->best.root].at; /* the last leg heads for the target */
    if (query->window != QV_NONE && qv_same(end, s.through) && query->sight == source->map) return;
    /* Both sides of a thin wall can be in sight where the walk ends at the range, or by glass. */
    s.any_side = query->sight == source->map &&
                 qv_distance(end, query->target) < query->range - source->map->point_error;
    while (!search(&s, end)) {
        if (s.any_side) {
            query->work->counts[QV_COUNTER_UNSEEN_ENDS]++;
            return;
        }
        s.any_side = true;
    }
    query->best.at = s.found;
    if (qv_distance(s.found, end) <= 4 * source->map->point_error) return;
    /* After a longer move, the last leg might cut a corner that it grazed. */
    qv_arrival again = walk_to(query, s.found);
    if (fabs(again.length - query->best.length) <= source->map->tolerance / 2) query->best = again;
}
