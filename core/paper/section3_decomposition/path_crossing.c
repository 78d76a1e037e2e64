/* Counting a heavy path's edges from 0, its blocks of `size` edges start at the multiples of that
 * size, which is a power of two. The last block of each size may be cut short by the path's end.
 *
 *     edge      0   1   2   3   4   5        Each block has its radius at the first edge of its
 *     size 2   [----r] [----r] [----r]       second half (r). No two blocks share that edge, so one
 *     size 4   [--------r----]               array by node holds them all.
 *     size 8   [----------------r----]                                                         */
#include "paper/section3_decomposition/path_crossing.h"

#include "common/base/invariant.h"
#include "paper/section3_decomposition/path_hulls.h"

/* Each step from one heavy path to the next at least halves the subtree, and nodes have 32 bits. */
enum {
    MOST_HEAVY_PATHS = 33
};

/* The radius of the block that starts at `first`, in a heavy path that ends before `end`. */
static float block_radius(const qv_paths *paths, qv_id first, qv_id size, qv_id end) {
    qv_path_block block = qv_path_block_at(first, size, end);
    if (block.second > first) return paths->radius[block.second];
    return paths->bulge ? paths->bulge[first] : 0;
}

/* Each half of a block is within its own radius of its own segment. The two segments stray furthest
 * from the whole block's where they join. */
static void wrap_heavy_path(const qv_map *map, const qv_paths *paths, qv_id head, qv_id end) {
    const qv_node *node = paths->tree.node;
    for (size_t half = 1; half < end - head; half *= 2) {
        for (size_t first = head; first + half < end; first += 2 * half) {
            size_t second = first + half;
            size_t after = second + half < end ? second + half : end;
            double of_halves = qv_max(block_radius(paths, (qv_id)first, (qv_id)half, end),
                                      block_radius(paths, (qv_id)second, (qv_id)half, end));

            qv_point start = node[node[first].parent].at;
            qv_point joint = node[second - 1].at;
            double strays = qv_distance(joint, qv_project(joint, start, node[after - 1].at));
            paths->radius[second] = qv_bound_above(map, of_halves * paths->unit + strays);
        }
    }
}

bool qv_paths_build(qv_pool *pool, const qv_map *map, qv_paths *paths, qv_id count) {
    paths->unit = map->tolerance;
    if (!QV_NEW(pool, paths->radius, count)) return false;
    if (!QV_NEW(pool, paths->heavy_path_size, count)) return false;

    for (qv_id end = count; end > 0;) {
        qv_id head = paths->tree.node[end - 1].skip;
        paths->heavy_path_size[head] = end - head;
        wrap_heavy_path(map, paths, head, end);
        end = head;
    }
    return paths->bulge || qv_hulls_build(pool, paths, count);
}

bool qv_source_capsules_build(qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->capsules, 1)) return false;
    source->capsules->tree = qv_tree_of(source);
    return qv_paths_build(&source->pool, source->map, source->capsules, source->node_count);
}

/* True only if the piece misses the capsule. It looks for a direction that separates the two:
 * across the line, along it, and across the capsule. */
static bool misses_capsule(const qv_line *line, qv_point start, qv_point end, double radius) {
    qv_point a = qv_in_line_frame(line, start);
    qv_point b = qv_in_line_frame(line, end);
    if (qv_min(a.y, b.y) > radius || qv_max(a.y, b.y) < -radius) return true;
    if (qv_min(a.x, b.x) > line->to + radius || qv_max(a.x, b.x) < line->from - radius) return true;

    /* These are all scaled by the axis's length. A bound on that spares a square root. */
    qv_point axis = qv_sub(b, a);
    double from_aside = qv_cross(axis, (qv_point){line->from - a.x, -a.y});
    double to_aside = qv_cross(axis, (qv_point){line->to - a.x, -a.y});
    double reach = radius * (fabs(axis.x) + fabs(axis.y));
    return qv_min(from_aside, to_aside) > reach || qv_max(from_aside, to_aside) < -reach;
}

typedef struct capsule_search {
    const qv_paths *paths;
    const qv_line *line;
    double margin; /* added to each radius */
    qv_edge_fn *visit;
    void *context;
} capsule_search;

/* The size of the largest block that starts this many edges along: the number's lowest set bit. */
static size_t largest_block_at(qv_id offset) {
    return offset & (0 - offset);
}

/* The search for a hull's furthest point errs as much again as the rest of the test. */
QV_INLINE bool misses_hull_of_block(const capsule_search *search, qv_path_block block) {
    return block.after - block.first > QV_SMALLEST_HULL / 2 &&
           qv_misses_hull(search->paths, block, search->line, 2 * search->margin);
}

/* Searches the edges from `id` to `last` of one heavy path, without recursion: it skips a block
 * that the piece misses, and otherwise tries the half that holds the next edge. */
QV_INLINE bool search_heavy_path(const capsule_search *search, qv_id id, qv_id last) {
    const qv_paths *paths = search->paths;
    const qv_line *line = search->line;
    const qv_node *node = paths->tree.node;
    qv_id head = node[last].skip;
    qv_id end = head + paths->heavy_path_size[head];
    size_t size = 1;
    while (size < end - head) size *= 2;

    while (id <= last) {
        qv_id first = id - (qv_id)((id - head) & (size - 1)); /* of the block that holds `id` */
        qv_id after = first + size < end ? (qv_id)(first + size) : end;
        qv_id start = node[first].parent;
        line->counts[QV_COUNTER_PATH_TESTS]++;

        double radius = block_radius(paths, first, (qv_id)size, end) * paths->unit + search->margin;
        if (!misses_capsule(line, node[start].at, node[after - 1].at, radius) &&
            !misses_hull_of_block(search, qv_path_block_at(first, size, end))) {
            if (after - first > 1) {
                while (size >= after - first) size /= 2;
                continue;
            }
            if (search->visit(search->context, line, start, node[start].at, node[id].at))
                return true;
        }

        id = after;
        size = largest_block_at(id - head);
    }
    return false;
}

bool qv_paths_search(const qv_paths *paths, qv_route route, const qv_line *line, qv_edge_fn *visit,
                     void *context) {
    const qv_node *node = paths->tree.node;
    capsule_search search = {.paths = paths,
                             .line = line,
                             .margin = QV_BOUNDING_POINT_ERRORS * paths->tree.point_error,
                             .visit = visit,
                             .context = context};

    /* Climb, noting where the route leaves each heavy path, and then come down. */
    qv_id leaves_at[MOST_HEAVY_PATHS];
    qv_id count = 0;
    for (qv_id id = route.bottom; id > route.top; id = node[node[id].skip].parent) {
        QV_ASSERT(count < MOST_HEAVY_PATHS);
        leaves_at[count++] = id;
    }
    while (count > 0) {
        qv_id last = leaves_at[--count];
        qv_id head = node[last].skip;
        if (search_heavy_path(&search, head > route.top ? head : route.top + 1, last)) return true;
    }

    qv_point bend = node[route.bottom].at;
    if (qv_same(bend, route.end) || misses_capsule(line, bend, route.end, search.margin))
        return false;
    return visit(context, line, route.bottom, bend, route.end);
}

/* For an edge whose ends are not both on one side of the line. */
static double position_of_crossing(const qv_line *line, qv_point a, qv_point b,
                                   double point_error) {
    double t = qv_crossing_fraction(line->origin, line->toward, a, b, point_error);
    return qv_line_position(line, qv_along(a, b, t));
}

int qv_line_meets(const qv_line *line, qv_point a, qv_point b, double point_error,
                  double positions[2]) {
    double side_a = qv_orient(line->origin, line->toward, a);
    double side_b = qv_orient(line->origin, line->toward, b);
    if ((side_a > 0 && side_b > 0) || (side_a < 0 && side_b < 0)) return 0;

    positions[0] = position_of_crossing(line, a, b, point_error);
    if (side_a != 0 || side_b != 0) return 1;

    positions[1] = qv_line_position(line, b);
    return 2;
}

static bool counts_as_left(const qv_line *line, qv_point point) {
    if (qv_same(point, line->toward)) return line->grazed_sign > 0;
    return qv_orient(line->origin, line->toward, point) > 0;
}

static bool edge_changes_sides(void *context, const qv_line *line, qv_id start, qv_point a,
                               qv_point b) {
    (void)start;
    if (counts_as_left(line, a) == counts_as_left(line, b)) return false;

    const double *point_error = context;
    double position = qv_same(b, line->toward) ? qv_line_position(line, b)
                                               : position_of_crossing(line, a, b, *point_error);
    return position > line->from && position < line->to;
}

bool qv_paths_cross(const qv_paths *paths, qv_route route, const qv_line *line) {
    double point_error = paths->tree.point_error;
    return qv_paths_search(paths, route, line, edge_changes_sides, &point_error);
}
