/* The distance from a source to a point: the least that the funnels of its triangle give. */
#include "common/source/cursor.h"

qv_arrival qv_arrive_by_funnel(qv_tree tree, const qv_funnel *funnel,
                               const qv_implicit_point *point) {
    return qv_arrive_through(tree, QV_FROZEN, funnel, point);
}

qv_arrival qv_arrive_by(const qv_source *source, qv_id funnel, const qv_implicit_point *point) {
    qv_tree tree = qv_tree_of(source);
    if (funnel >= source->funnel_count &&
        !qv_slice_holds(tree, &source->convoys.slice[funnel - source->funnel_count], point))
        return QV_NO_ARRIVAL;
    return qv_arrive_by_funnel(tree, qv_funnel_of(source, funnel), point);
}

QV_INLINE void arrive_in_triangle(const qv_source *source, qv_id triangle,
                                  const qv_implicit_point *point, qv_arrival *best,
                                  uint64_t *counts) {
    qv_funnel_cursor cursor;
    qv_funnels_near(&cursor, source, triangle, point->at, point->at);

    for (qv_id id = qv_next_funnel(&cursor); id != QV_NONE; id = qv_next_funnel(&cursor)) {
        if (qv_length_of_bound(source->map, qv_funnel_of(source, id)->lower) >= best->length)
            continue;

        qv_arrival arrival = qv_arrive_by(source, id, point);
        counts[QV_COUNTER_FUNNEL_SEARCHES]++;
        if (arrival.length < best->length) *best = arrival;
    }
}

void qv_arrive_in(const qv_source *source, qv_id triangle, const qv_implicit_point *point,
                  qv_arrival *best, uint64_t *counts) {
    arrive_in_triangle(source, triangle, point, best, counts);
}

void qv_arrive_at(const qv_source *source, qv_location location, qv_point at, qv_arrival *best,
                  uint64_t *counts) {
    const qv_map *map = source->map;
    qv_implicit_point point = qv_implicit_at(at);

    for (qv_id i = 0, count = qv_incident_count(map, location); i < count; i++) {
        qv_id incident = qv_incident_edge(map, location, i);
        if (qv_is_new_side(map, incident, i))
            arrive_in_triangle(source, qv_triangle_of(incident), &point, best, counts);
    }
}
