#include "common/visibility/cone.h"

#include "common/visibility/ray.h"

static bool is_edge_out_of_range(const qv_map *map, qv_id edge, qv_point eye, double range) {
    qv_point gap = qv_sub(qv_project(eye, qv_tail(map, edge), qv_head(map, edge)), eye);
    return qv_dot(gap, gap) > range * range;
}

QV_INLINE bool cone_ends_at(const qv_map *map, qv_id exit, qv_point eye, double range) {
    if (qv_is_wall(map, exit)) return true;
    return range < INFINITY && is_edge_out_of_range(map, exit, eye, range);
}

/* Where the cone splits, the right part goes on and the left part waits on a stack, work->cones. So
 * the parts end in counterclockwise order. */
QV_INLINE size_t expand_cone(const qv_map *map, qv_workspace *work, qv_eye eye, double range,
                             qv_cone cone, size_t count) {
    size_t waiting = 0;
    uint64_t steps = 0;
    for (;;) {
        qv_sightline right = qv_sightline_to(eye, &map->point[cone.right]);
        qv_sightline left = qv_sightline_to(eye, &map->point[cone.left]);

        while (!cone_ends_at(map, cone.exit, eye.at, range)) {
            qv_id entry = qv_twin(map, cone.exit);
            qv_id left_exit = qv_previous(entry);
            qv_id opposite = qv_from(map, left_exit);
            steps++;

            qv_cone_way way = qv_step_cone(eye, right, left, map->point[opposite]).way;
            if (way == QV_CONE_GOES_LEFT) {
                cone.exit = left_exit;
                continue;
            }
            cone.exit = qv_next(entry);
            if (way == QV_CONE_GOES_RIGHT) continue;

            if (!QV_RESERVE(&work->pool, work->cones, waiting + 1)) return count;
            work->cones[waiting++] =
                (qv_cone){.exit = left_exit, .right = opposite, .left = cone.left};
            cone.left = opposite;
            left = qv_sightline_to(eye, &map->point[opposite]);
        }

        if (!QV_RESERVE(&work->pool, work->seen, count + 1)) return count;
        work->seen[count++] = cone;
        if (waiting == 0) break;
        cone = work->cones[--waiting];
    }

    work->counts[QV_COUNTER_TRIANGLES] += steps;
    return count;
}

size_t qv_expand(const qv_map *map, qv_workspace *work, qv_eye eye, double range, qv_cone cone,
                 size_t count) {
    /* The loop is compiled twice, so that an eye with no range does not pay for testing one. */
    if (range < INFINITY) return expand_cone(map, work, eye, range, cone, count);
    return expand_cone(map, work, eye, INFINITY, cone, count);
}

void qv_list_windows(const qv_map *map, qv_workspace *work, qv_point eye, qv_location location,
                     double range) {
    size_t count = 0;
    qv_first_cones cones = qv_first_cones_of(map, eye, location);
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);)
        count = qv_expand(map, work, qv_eye_in(map, eye), range, cone, count);

    work->window_count = 0;
    if (!QV_RESERVE(&work->pool, work->windows, 2 * count)) return;

    /* Only a corner that bounds a cone can cast a window. Neighbours often share one. */
    for (size_t i = 0; i < count; i++) {
        qv_cone cone = work->seen[i];
        qv_cone before = work->seen[i > 0 ? i - 1 : count - 1];
        if (cone.right != before.left && qv_grazes(map, eye, cone.right))
            work->windows[work->window_count++] = cone.right;
        if (qv_grazes(map, eye, cone.left)) work->windows[work->window_count++] = cone.left;
    }
}
