#include "paper/section3_decomposition/path_hulls.h"

/* Blocks that may have a hull start their second halves at least this many edges apart, in one
 * heavy path or in two. So that edge's number, divided by this, can index their hulls. */
enum {
    EDGES_BETWEEN_HULLS = QV_SMALLEST_HULL / 2
};

/* NULL if it has none. */
static const qv_hull *hull_of_block(const qv_paths *paths, qv_path_block block) {
    if (!paths->hull || block.second - block.first < EDGES_BETWEEN_HULLS) return NULL;
    const qv_hull *hull = &paths->hull[block.second / EDGES_BETWEEN_HULLS];
    return hull->count[QV_LEFT] > 0 ? hull : NULL;
}

/* --- Building --- */

typedef struct hull_builder {
    qv_pool *pool;
    qv_paths *paths;
    size_t used;  /* of paths->hull_node */
    qv_id *given; /* the nodes that the present hull is wrapped round, and room to sort them */
    size_t given_count;
} hull_builder;

static bool block_zigzags(const qv_node *node, qv_path_block block) {
    bool turns_left = false, turns_right = false;
    for (qv_id id = block.first; id + 1 < block.after && !(turns_left && turns_right); id++) {
        double turn = qv_orient(node[node[id].parent].at, node[id].at, node[id + 1].at);
        if (turn > 0) turns_left = true;
        if (turn < 0) turns_right = true;
    }
    return turns_left && turns_right;
}

static void give_nodes_of_half(hull_builder *builder, qv_path_block half) {
    const qv_paths *paths = builder->paths;
    const qv_hull *hull = hull_of_block(paths, half);
    if (hull) {
        size_t count = (size_t)hull->count[QV_LEFT] + hull->count[QV_RIGHT];
        memcpy(builder->given + builder->given_count, paths->hull_node + hull->start,
               count * sizeof(qv_id));
        builder->given_count += count;
        return;
    }

    builder->given[builder->given_count++] = paths->tree.node[half.first].parent;
    for (qv_id id = half.first; id < half.after; id++) builder->given[builder->given_count++] = id;
}

static bool is_earlier_node(const void *context, qv_id one, qv_id other) {
    const qv_node *node = context;
    return qv_precedes(node[one].at, node[other].at);
}

/* Andrew's scan of the sorted nodes. The chain on one side turns only to the other. */
static qv_id wrap_hull_chain(hull_builder *builder, int side) {
    const qv_node *node = builder->paths->tree.node;
    qv_id *chain = builder->paths->hull_node + builder->used;
    qv_id count = 0;
    for (size_t i = 0; i < builder->given_count; i++) {
        qv_point next = node[builder->given[i]].at;
        while (count > 1 && qv_sign_of(side) * qv_orient(node[chain[count - 2]].at,
                                                         node[chain[count - 1]].at, next) >=
                                0)
            count--;
        chain[count++] = builder->given[i];
    }
    builder->used += count;
    return count;
}

static bool build_hull(hull_builder *builder, qv_path_block block) {
    qv_paths *paths = builder->paths;
    if (!block_zigzags(paths->tree.node, block)) return true;

    /* Each half gives its nodes and the one before, and its hull lists two of them twice. */
    size_t most = (size_t)(block.after - block.first) + 6;
    if (!QV_RESERVE(builder->pool, builder->given, 2 * most)) return false;
    if (!QV_RESERVE(builder->pool, paths->hull_node, builder->used + 2 * most)) return false;

    size_t half = block.second - block.first;
    builder->given_count = 0;
    give_nodes_of_half(builder, qv_path_block_at(block.first, half, block.after));
    give_nodes_of_half(builder, qv_path_block_at(block.second, half, block.after));
    QV_ASSERT(builder->given_count <= most);
    qv_sort_by(builder->given, builder->given + most, builder->given_count, is_earlier_node,
               paths->tree.node);

    qv_hull *hull = &paths->hull[block.second / EDGES_BETWEEN_HULLS];
    hull->start = builder->used;
    hull->count[QV_LEFT] = wrap_hull_chain(builder, QV_LEFT);
    hull->count[QV_RIGHT] = wrap_hull_chain(builder, QV_RIGHT);
    return true;
}

bool qv_hulls_build(qv_pool *pool, qv_paths *paths, qv_id count) {
    if (!QV_NEW_ZERO(pool, paths->hull, count / EDGES_BETWEEN_HULLS + 1)) return false;

    hull_builder builder = {.pool = pool, .paths = paths};
    for (qv_id head = 0, end = 0; head < count; head = end) {
        end = head + paths->heavy_path_size[head];
        for (size_t size = QV_SMALLEST_HULL; size / 2 < end - head; size *= 2)
            for (size_t first = head; first + size / 2 < end; first += size)
                if (!build_hull(&builder, qv_path_block_at((qv_id)first, size, end))) return false;
    }
    qv_pool_free(pool, builder.given);
    return true;
}

/* --- Testing --- */

/* The hull's furthest point in a direction. Rounding may give a neighbour that is as far but for
 * rounding. */
static qv_point furthest_in_hull(const qv_paths *paths, const qv_hull *hull, qv_point direction) {
    const qv_node *node = paths->tree.node;
    int side = direction.y > 0 ? QV_LEFT : QV_RIGHT;
    const qv_id *chain =
        paths->hull_node + hull->start + (side == QV_LEFT ? 0 : hull->count[QV_LEFT]);

    qv_id low = 0, high = hull->count[side] - 1;
    while (low < high) {
        qv_id middle = low + (high - low) / 2;
        if (qv_dot(qv_sub(node[chain[middle + 1]].at, node[chain[middle]].at), direction) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return node[chain[low]].at;
}

/* Whether the piece is all beyond the hull, in the direction of a unit vector or its opposite. */
static bool axis_parts_hull(const qv_paths *paths, const qv_hull *hull, const qv_line *line,
                            qv_point axis, double margin) {
    for (int way = 0; way < 2; way++) {
        double reach = qv_dot(qv_sub(furthest_in_hull(paths, hull, axis), line->zero), axis);
        double slope = qv_dot(line->direction, axis);
        if (qv_min(slope * line->from, slope * line->to) > reach + margin) return true;
        axis = (qv_point){-axis.x, -axis.y};
    }
    return false;
}

/* It tries the same three directions as for a capsule. */
bool qv_misses_hull(const qv_paths *paths, qv_path_block block, const qv_line *line,
                    double margin) {
    const qv_hull *hull = hull_of_block(paths, block);
    if (!hull) return false;

    qv_point across_line = {-line->direction.y, line->direction.x};
    if (axis_parts_hull(paths, hull, line, across_line, margin)) return true;
    if (axis_parts_hull(paths, hull, line, line->direction, margin)) return true;

    const qv_node *node = paths->tree.node;
    qv_point start = node[node[block.first].parent].at, end = node[block.after - 1].at;
    if (qv_same(start, end)) return false;
    qv_point along = qv_unit(qv_sub(end, start));
    return axis_parts_hull(paths, hull, line, (qv_point){-along.y, along.x}, margin);
}
