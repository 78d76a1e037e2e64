/* The public path-crossing query: where the walk to a target first meets a segment. The capsules
 * only narrow the search; each meeting is decided exactly. */
#include "paper/section3_decomposition/path_crossing.h"

typedef struct tripwire {
    const qv_source *source;
    qv_point a, b;
    qv_arrival found;
} tripwire;

static bool holds(qv_point a, qv_point b, qv_point p) {
    return qv_same(p, a) || qv_same(p, b) || (qv_orient(a, b, p) == 0 && qv_between(a, p, b));
}

static bool is_split_by(qv_point a, qv_point b, qv_point c, qv_point d) {
    double one = qv_orient(c, d, a), other = qv_orient(c, d, b);
    return (one > 0 && other < 0) || (one < 0 && other > 0);
}

static bool trips(void *context, const qv_line *line, qv_id start, qv_point from, qv_point to) {
    (void)line;
    tripwire *wire = context;
    qv_point a = wire->a, b = wire->b, at;
    bool has_a = holds(from, to, a), has_b = holds(from, to, b);
    if (holds(a, b, from))
        at = from;
    else if (has_a || has_b)
        at = has_a && !(has_b && qv_between(from, b, a)) ? a : b;
    else if (holds(a, b, to))
        at = to;
    else if (is_split_by(from, to, a, b) && is_split_by(a, b, from, to))
        at = qv_along(from, to,
                      qv_crossing_fraction(a, b, from, to, wire->source->map->point_error));
    else
        return false;
    wire->found = qv_arrive(qv_tree_of(wire->source), start, at);
    return true;
}

/* The capsules' tests are rounded, so they get a piece of the line that lies near the map. */
static qv_line near_line(const qv_map *map, qv_point a, qv_point b, uint64_t *counts) {
    qv_line line = {a, b, a, {1, 0}, .counts = counts};
    if (qv_same(a, b)) return line;
    qv_point along = line.direction = qv_unit(qv_sub(b, a));
    double offset = qv_orient_value(a, b, map->low) / qv_distance(a, b);
    line.zero = qv_step(map->low, (qv_point){along.y, -along.x}, offset);
    double size = 2 * qv_distance(map->low, map->high);
    line.from = qv_max(-size, qv_line_position(&line, a));
    line.to = qv_min(size, qv_line_position(&line, b));
    return line;
}

qv_status qv_meet(const qv_source *source, qv_workspace *work, qv_point target, qv_point a,
                  qv_point b, qv_walk *walk) {
    if (!source || !source->capsules || !walk || !qv_admit(&a) || !qv_admit(&b))
        return QV_BAD_ARGUMENT;
    qv_walk whole;
    qv_status status = qv_path(source, work, target, &whole);
    if (status != QV_OK) return status;
    tripwire wire = {source, a, b, {0, source->at, 0}};
    qv_line line = near_line(source->map, a, b, work->counts);
    qv_route route = {0, (qv_id)whole.route, whole.end};
    if (holds(a, b, source->at) || qv_paths_search(source->capsules, route, &line, trips, &wire))
        return qv_report(wire.found, walk);
    return QV_MISSED;
}
