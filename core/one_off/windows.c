#include "one_off/windows.h"

typedef struct qv_watched_cone {
    qv_cone cone;
    bool is_exposed[2]; /* by side: whether the walker could come up to it */
} qv_watched_cone;

typedef struct cone_watch {
    const qv_search *search;
    const qv_query *query;
    qv_eye eye;
    size_t waiting; /* in work->watched_cones */
} cone_watch;

/* The right part goes on, and the left part waits. Returns false if there is no memory. */
static bool split_watched_cone(cone_watch *watch, qv_watched_cone *watched, qv_id entry) {
    qv_workspace *work = watch->query->work;
    if (!QV_RESERVE(&work->pool, work->watched_cones, watch->waiting + 1)) return false;

    qv_id corner = qv_opposite(watch->search->map, entry);
    qv_watched_cone *left_part = &work->watched_cones[watch->waiting++];
    *left_part = *watched;
    left_part->cone.exit = qv_previous(entry);
    left_part->cone.right = corner;
    left_part->is_exposed[QV_RIGHT] = false;

    watched->cone.exit = qv_next(entry);
    watched->cone.left = corner;
    watched->is_exposed[QV_LEFT] = false;
    return true;
}

/* A corner exactly on a side may start a line of sight of no width, which is open to walks from
 * either hand. */
QV_INLINE void pass_side_edge(qv_watched_cone *watched, int side, qv_edge_set ways, qv_id edge,
                              qv_cone_step step) {
    if (ways & qv_edge_bit(edge) || step.offset == 0) watched->is_exposed[side] = true;
}

static void follow_watched_cone(cone_watch *watch, qv_watched_cone *watched) {
    const qv_search *search = watch->search;
    const qv_map *map = search->map;
    qv_sightline right = qv_sightline_to(watch->eye, &map->point[watched->cone.right]);
    qv_sightline left = qv_sightline_to(watch->eye, &map->point[watched->cone.left]);
    qv_edge_set ways = qv_ways_from(search, qv_triangle_of(watched->cone.exit));

    while (ways & qv_edge_bit(watched->cone.exit) && !qv_is_over_budget(search)) {
        qv_id entry = qv_twin(map, watched->cone.exit);
        ways = qv_ways_from(search, qv_triangle_of(entry));
        search->work->counts[QV_COUNTER_TRIANGLES]++;
        if (qv_triangle_of(entry) == search->goal_triangle) {
            watched->is_exposed[QV_LEFT] = true;
            watched->is_exposed[QV_RIGHT] = true;
        }

        const qv_point *opposite = &map->point[qv_opposite(map, entry)];
        qv_cone_step step = qv_step_cone(watch->eye, right, left, *opposite);
        if (step.way == QV_CONE_GOES_LEFT) {
            pass_side_edge(watched, QV_RIGHT, ways, qv_next(entry), step);
            watched->cone.exit = qv_previous(entry);
        } else if (step.way == QV_CONE_GOES_RIGHT) {
            pass_side_edge(watched, QV_LEFT, ways, qv_previous(entry), step);
            watched->cone.exit = qv_next(entry);
        } else {
            if (!split_watched_cone(watch, watched, entry)) return;
            left = qv_sightline_to(watch->eye, opposite);
        }
    }
}

void qv_list_endings_toward_goal(const qv_search *search, const qv_query *query) {
    qv_workspace *work = query->work;
    cone_watch watch = {
        .search = search, .query = query, .eye = qv_eye_in(query->map, query->target)};
    work->ending_count = 0;

    qv_first_cones cones = qv_first_cones_of(query->map, query->target, query->location);
    for (qv_cone first; qv_next_first_cone(&cones, &first);) {
        qv_watched_cone watched = {.cone = first};
        for (;;) {
            follow_watched_cone(&watch, &watched);
            for (int side = QV_LEFT; side <= QV_RIGHT; side++)
                if (watched.is_exposed[side]) qv_add_ending_beside(query, watched.cone, side);

            if (watch.waiting == 0) break;
            watched = work->watched_cones[--watch.waiting];
        }
    }
}
