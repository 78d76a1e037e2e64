/* The shortest walk to a point, and the points of any walk. */
#include "common/lines/line_source.h"
#include "common/lines/walk_end.h"
#include "common/map/nudge.h"

/* A source with lines or areas may have a shorter walk than its funnels give. */
static qv_status path_from_lines(const qv_source *source, qv_location location, qv_point target,
                                 qv_arrival by_funnels, qv_walk *walk) {
    qv_id area = source->areas ? qv_area_at(source->areas, target) : QV_NONE;
    if (area != QV_NONE) {
        *walk = (qv_walk){0, target, QV_ROUTE_IN_AREA | area};
        return QV_OK;
    }

    qv_band_arrival straight = {by_funnels.length, QV_NONE};
    qv_arrive_by_bands_at(source, location, target, &straight);
    if (straight.band == QV_NONE) return qv_report(by_funnels, walk);

    *walk = (qv_walk){straight.length, target,
                      QV_ROUTE_FROM_FRONT | source->lines->band[straight.band].front};
    return QV_OK;
}

qv_status qv_path(const qv_source *source, qv_workspace *work, qv_point target, qv_walk *walk) {
    if (!source || !work || !walk) return QV_BAD_ARGUMENT;

    qv_location location;
    qv_status status = qv_locate_free(source->map, &target, &location, work->counts);
    if (status != QV_OK) return status;

    qv_arrival best = QV_NO_ARRIVAL;
    qv_arrive_at(source, location, target, &best, work->counts);
    if (source->lines || source->areas)
        return path_from_lines(source, location, target, best, walk);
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

/* The front that a walk comes straight from, or NULL. */
static const qv_front *front_of_walk(const qv_source *source, const qv_walk *walk) {
    uint64_t index = walk->route ^ QV_ROUTE_FROM_FRONT;
    return source->lines && index < source->lines->front_count ? &source->lines->front[index]
                                                               : NULL;
}

static bool is_walk_in_area(const qv_source *source, const qv_walk *walk) {
    return source->areas && (walk->route ^ QV_ROUTE_IN_AREA) < QV_NONE;
}

/* Whether its route is a node that a walk can end after. */
static bool is_walk_in_tree(const qv_source *source, const qv_walk *walk) {
    return walk->route < source->node_count &&
           (walk->route != QV_SOURCE_NODE || !source->origin_of);
}

size_t qv_walk_ring(const qv_source *source, const qv_walk *walk) {
    if (!source || !walk) return QV_NO_INDEX;
    if (is_walk_in_tree(source, walk))
        return source->origin[qv_origin_of(source, (qv_id)walk->route)].tag;
    if (is_walk_in_area(source, walk)) return (qv_id)walk->route;

    const qv_front *front = front_of_walk(source, walk);
    return front ? front->tag : QV_NO_INDEX;
}

/* Where the straight walk from a front to a point sets out. That is rounded, and so may have to be
 * moved out of a wall that the line runs along. */
static qv_point start_on_front(const qv_source *source, const qv_front *front, qv_point to) {
    qv_walk_end start = qv_end_on_front(source->map, front, source->lines->step, to);
    qv_location location;
    qv_nudge_into(source->map, start.triangle, &start.at, &location);
    return start.at;
}

static size_t points_of_straight_walk(const qv_source *source, const qv_walk *walk,
                                      qv_point *points, size_t capacity) {
    const qv_front *front = front_of_walk(source, walk);
    if (!front && !is_walk_in_area(source, walk)) return 0;

    if (points && capacity >= 2) {
        points[0] = front ? start_on_front(source, front, walk->end) : walk->end;
        points[1] = walk->end;
    }
    return 2;
}

size_t qv_walk_points(const qv_source *source, const qv_walk *walk, qv_point *points,
                      size_t capacity) {
    if (!source || !walk) return 0;
    if (!is_walk_in_tree(source, walk))
        return points_of_straight_walk(source, walk, points, capacity);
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

    const qv_origin *origin = &source->origin[qv_origin_of(source, (qv_id)walk->route)];
    if (origin->front != QV_NONE)
        points[0] = start_on_front(source, &source->lines->front[origin->front], origin->at);
    return count;
}
