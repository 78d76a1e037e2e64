/* The shortest walk to a point, and the points of any walk. */
#include "common/source/wedges.h"

qv_arrival qv_arrive_by(const qv_source *source, qv_id funnel, const qv_implicit_point *spot) {
    qv_tree tree = qv_tree_of(source);
    int side;
    return qv_arrive(tree, qv_root(tree, true, &source->funnel[funnel], spot, &side), spot->at);
}

void qv_arrive_in(const qv_source *source, qv_id triangle, const qv_implicit_point *spot,
                  qv_arrival *best, uint64_t *counts) {
    qv_funnel_cursor roll;
    qv_funnels_near(&roll, source, triangle, spot->at, spot->at);
    for (qv_id funnel; (funnel = qv_next_funnel(&roll)) != QV_NONE;) {
        if (source->funnel[funnel].lower * source->map->tolerance >= best->length) continue;
        qv_arrival arrival = qv_arrive_by(source, funnel, spot);
        counts[QV_COUNTER_FUNNEL_SEARCHES]++;
        if (arrival.length < best->length) *best = arrival;
    }
}

void qv_arrive_at(const qv_source *source, qv_location place, qv_point p, qv_arrival *best,
                  uint64_t *counts) {
    const qv_map *map = source->map;
    qv_implicit_point spot = qv_implicit_at(p);
    for (qv_id i = 0, sides = qv_incident_count(map, place); i < sides; i++) {
        qv_id side = qv_incident_edge(map, place, i);
        /* Sides with only a portal between them are one. */
        if (qv_is_free(map, side) && (i == 0 || qv_is_wall(map, side)))
            qv_arrive_in(source, side / 4, &spot, best, counts);
    }
}

qv_status qv_path(const qv_source *source, qv_workspace *work, qv_point target, qv_walk *walk) {
    if (!source || !work || !walk) return QV_BAD_ARGUMENT;
    qv_location place;
    qv_status status = qv_locate_free(source->map, &target, &place, work->counts);
    if (status != QV_OK) return status;
    qv_arrival best = QV_NO_ARRIVAL;
    qv_arrive_at(source, place, target, &best, work->counts);
    return qv_report(best, walk);
}

size_t qv_walk_points(const qv_source *source, const qv_walk *walk, qv_point *points,
                      size_t capacity) {
    if (!source || !walk || walk->route >= source->node_count) return 0;
    const qv_node *node = source->node;
    qv_id last = (qv_id)walk->route;
    if (qv_same(node[last].at, walk->end)) last = node[last].parent;
    size_t count = 2;
    for (qv_id id = last; id; id = node[node[id].skip].parent)
        count += id - node[id].skip + (node[id].skip != 0);
    if (!points || count > capacity) return count;
    points[count - 1] = walk->end;
    for (size_t i = count - 1; i--; last = node[last].parent) points[i] = node[last].at;
    return count;
}
