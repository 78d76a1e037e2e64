/* The shortest walk to a point, and the points of any walk. */
#include "common/source/source.h"

qv_status qv_path(const qv_source *source, qv_workspace *work, qv_point target, qv_walk *walk) {
    if (!source || !work || !walk) return QV_BAD_ARGUMENT;

    qv_location location;
    qv_status status = qv_locate_free(source->map, &target, &location, work->counts);
    if (status != QV_OK) return status;

    qv_arrival best = QV_NO_ARRIVAL;
    qv_arrive_at(source, location, target, &best, work->counts);
    return qv_report(best, walk);
}

/* How many edges lie between a node and the top of the tree, a heavy path at a time. */
static size_t depth_of_node(const qv_node *node, qv_id id) {
    size_t depth = 0;
    while (id != QV_SOURCE_NODE) {
        qv_id highest = node[id].skip;
        depth += id - highest;
        if (highest != QV_SOURCE_NODE) depth++;
        id = node[highest].parent;
    }
    return depth;
}

size_t qv_walk_points(const qv_source *source, const qv_walk *walk, qv_point *points,
                      size_t capacity) {
    if (!source || !walk || walk->route >= source->node_count) return 0;
    const qv_node *node = source->node;

    qv_id bend = (qv_id)walk->route;
    if (qv_same(node[bend].at, walk->end) && !qv_is_start(source, bend)) bend = node[bend].parent;

    /* The start, the bends and the end. Above several origins, the top node is not on the walk. */
    size_t count = depth_of_node(node, bend) + (source->origin_of ? 1 : 2);
    if (!points || count > capacity) return count;

    points[count - 1] = walk->end;
    for (size_t i = count - 1; i > 0; i--) {
        points[i - 1] = node[bend].at;
        bend = node[bend].parent;
    }
    return count;
}
