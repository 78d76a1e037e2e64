#include "paper/section3_decomposition/path_crossing.h"

/* The edges into `size` nodes from `first` on, or as many as the run has before `end`. */
static float radius_of(const qv_paths *paths, qv_id first, qv_id size, qv_id end) {
    while (size > 1 && first + size / 2 >= end) size /= 2;
    return size > 1 ? paths->radius[first + size / 2] : paths->bulge ? paths->bulge[first] : 0;
}

static void wrap_run(const qv_map *map, const qv_paths *paths, qv_id head, qv_id end) {
    const qv_node *node = paths->tree.node;
    for (size_t half = 1; half < end - head; half *= 2) {
        for (size_t first = head; first + half < end; first += 2 * half) {
            size_t last = (first + 2 * half < end ? first + 2 * half : end) - 1;
            qv_point a = node[node[first].parent].at, middle = node[first + half - 1].at;
            double halves = qv_max(radius_of(paths, (qv_id)first, (qv_id)half, end),
                                   radius_of(paths, (qv_id)(first + half), (qv_id)half, end));
            double strays = qv_distance(middle, qv_project(middle, a, node[last].at));
            paths->radius[first + half] = qv_bound_above(map, halves * paths->unit + strays);
        }
    }
}

bool qv_paths_build(qv_pool *pool, const qv_map *map, qv_paths *paths, qv_id count) {
    paths->unit = map->tolerance;
    if (!QV_NEW(pool, paths->radius, count) || !QV_NEW(pool, paths->run_length, count))
        return false;
    for (qv_id end = count, head; end; end = head) {
        head = paths->tree.node[end - 1].skip;
        paths->run_length[head] = end - head;
        wrap_run(map, paths, head, end);
    }
    return true;
}

bool qv_source_capsules_build(qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->capsules, 1)) return false;
    source->capsules->tree = qv_tree_of(source);
    return qv_paths_build(&source->pool, source->map, source->capsules, source->node_count);
}

/* Looks for a gap across the line, along it, and across the chord. */
static bool misses(const qv_line *line, qv_point a, qv_point b, double radius) {
    a = qv_sub(a, line->zero);
    b = qv_sub(b, line->zero);
    qv_point u = {qv_dot(line->direction, a), qv_cross(line->direction, a)};
    qv_point v = {qv_dot(line->direction, b), qv_cross(line->direction, b)};
    if (qv_min(u.y, v.y) > radius || qv_max(u.y, v.y) < -radius ||
        qv_min(u.x, v.x) > line->to + radius || qv_max(u.x, v.x) < line->from - radius)
        return true;
    qv_point chord = qv_sub(v, u);
    double start = qv_cross(chord, (qv_point){line->from - u.x, -u.y});
    double end = qv_cross(chord, (qv_point){line->to - u.x, -u.y});
    double reach = radius * (fabs(chord.x) + fabs(chord.y));
    return qv_min(start, end) > reach || qv_max(start, end) < -reach;
}

bool qv_paths_search(const qv_paths *paths, qv_route route, const qv_line *line, qv_edge_fn *visit,
                     void *context) {
    const qv_node *node = paths->tree.node;
    double margin = 4 * paths->tree.point_error;
    qv_id lowest[33], runs = 0; /* each step to a light child halves the subtree */
    for (qv_id id = route.bottom; id > route.top; id = node[node[id].skip].parent)
        lowest[runs++] = id;
    while (runs--) {
        qv_id last = lowest[runs], head = node[last].skip, end = head + paths->run_length[head];
        size_t size = 1;
        while (size < end - head) size *= 2;
        /* `size` is that of the part to try, of those that hold the edge into `id`. */
        for (qv_id id = head > route.top ? head : route.top + 1; id <= last;) {
            qv_id first = id - (qv_id)((id - head) & (size - 1)), start = node[first].parent;
            qv_id after = first + size < end ? (qv_id)(first + size) : end;
            line->counts[QV_COUNTER_PATH_TESTS]++;
            double radius = radius_of(paths, first, (qv_id)size, end) * paths->unit + margin;
            if (!misses(line, node[start].at, node[after - 1].at, radius)) {
                if (after - first > 1) {
                    do size /= 2;
                    while (size >= after - first);
                    continue;
                }
                if (visit(context, line, start, node[start].at, node[id].at)) return true;
            }
            id = after;
            size = (id - head) & (0 - (id - head));
        }
    }
    qv_point bend = node[route.bottom].at;
    return !qv_same(bend, route.end) && !misses(line, bend, route.end, margin) &&
           visit(context, line, route.bottom, bend, route.end);
}

static double crossing_place(const qv_line *line, qv_point a, qv_point b, double slack) {
    return qv_line_position(
        line, qv_along(a, b, qv_crossing_fraction(line->origin, line->toward, a, b, slack)));
}

int qv_line_meets(const qv_line *line, qv_point a, qv_point b, double slack, double places[2]) {
    double side_a = qv_orient(line->origin, line->toward, a);
    double side_b = qv_orient(line->origin, line->toward, b);
    if ((side_a > 0 && side_b > 0) || (side_a < 0 && side_b < 0)) return 0;
    places[0] = crossing_place(line, a, b, slack);
    places[1] = qv_line_position(line, b);
    return side_a == 0 && side_b == 0 ? 2 : 1;
}

static bool is_left(const qv_line *line, qv_point p) {
    return (qv_same(p, line->toward) ? line->grazed_side
                                     : qv_orient(line->origin, line->toward, p)) > 0;
}

static bool changes_sides(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b) {
    (void)start;
    if (is_left(line, a) == is_left(line, b)) return false;
    double place = qv_same(b, line->toward) ? qv_line_position(line, b)
                                            : crossing_place(line, a, b, *(double *)context);
    return place > line->from && place < line->to;
}

bool qv_paths_cross(const qv_paths *paths, qv_route route, const qv_line *line) {
    double slack = paths->tree.point_error;
    return qv_paths_search(paths, route, line, changes_sides, &slack);
}
