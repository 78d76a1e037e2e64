#include "common/visibility/cone.h"

#include "common/visibility/ray.h"

static bool is_beyond(const qv_map *map, qv_id edge, qv_point eye, double range) {
    qv_point gap = qv_sub(qv_project(eye, qv_tail(map, edge), qv_head(map, edge)), eye);
    return qv_dot(gap, gap) > range * range;
}

/* Follows the right part of the cone, and stacks the left parts that split off. */
QV_INLINE size_t follow(const qv_map *map, qv_workspace *work, qv_point eye, double range,
                        qv_cone cone, size_t count) {
    size_t depth = 0;
    uint64_t steps = 0;
    for (;;) {
        qv_point right = map->point[cone.right], left = map->point[cone.left];
        while (!qv_is_wall(map, cone.exit) &&
               !(range < INFINITY && is_beyond(map, cone.exit, eye, range))) {
            qv_id entry = qv_twin(map, cone.exit), left_exit = qv_previous(entry);
            qv_id apex = qv_from(map, left_exit);
            qv_point at = map->point[apex];
            steps++;
            if (qv_orient(eye, right, at) <= 0) {
                cone.exit = left_exit;
                continue;
            }
            cone.exit = qv_next(entry);
            if (qv_orient(eye, left, at) >= 0) continue;
            if (!QV_RESERVE(&work->pool, work->cones, depth + 1)) return count;
            work->cones[depth++] = (qv_cone){left_exit, apex, cone.left};
            cone.left = apex;
            left = at;
        }
        if (!QV_RESERVE(&work->pool, work->seen, count + 1)) return count;
        work->seen[count++] = cone;
        if (!depth) break;
        cone = work->cones[--depth];
    }
    work->counts[QV_COUNTER_TRIANGLES] += steps;
    return count;
}

size_t qv_expand(const qv_map *map, qv_workspace *work, qv_point eye, double range, qv_id side,
                 qv_id exits, size_t count) {
    for (qv_id i = 0; i < exits; i++) {
        qv_cone cone = qv_first_cone(map, eye, qv_nth_exit(side, i));
        count = range < INFINITY ? follow(map, work, eye, range, cone, count)
                                 : follow(map, work, eye, INFINITY, cone, count);
    }
    return count;
}

void qv_list_windows(const qv_map *map, qv_workspace *work, qv_point eye, qv_location place,
                     double range) {
    size_t count = 0;
    for (qv_id i = 0; i < qv_incident_count(map, place); i++) {
        qv_id side = qv_incident_edge(map, place, i);
        if (qv_is_free(map, side))
            count = qv_expand(map, work, eye, range, side, qv_exits_per_triangle(place), count);
    }
    work->window_count = 0;
    if (!QV_RESERVE(&work->pool, work->windows, 2 * count)) return;
    for (size_t i = 0; i < count; i++) {
        qv_cone cone = work->seen[i];
        bool shared = work->seen[i ? i - 1 : count - 1].left == cone.right;
        if (!shared && qv_grazes(map, eye, cone.right))
            work->windows[work->window_count++] = cone.right;
        if (qv_grazes(map, eye, cone.left)) work->windows[work->window_count++] = cone.left;
    }
}
