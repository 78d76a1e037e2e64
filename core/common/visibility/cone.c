#include "common/visibility/cone.h"

#include "common/visibility/ray.h"

static bool is_edge_out_of_range(const qv_map *map, qv_id edge, qv_point eye, double range) {
    qv_point gap = qv_sub(qv_project(eye, qv_tail(map, edge), qv_head(map, edge)), eye);
    return qv_dot(gap, gap) > range * range;
}

/* The cones of an expansion lie side by side, so each needs to hold only its right side. */
typedef struct qv_spreading_cone {
    qv_point along; /* from the eye to `corner` */
    qv_id left;     /* the next cone counterclockwise */
    qv_id corner;   /* on its right side */
    qv_id exit;
} qv_spreading_cone;

/* A cone that waits to cross a triangle. That has been read already, while other cones moved. */
typedef struct qv_cone_turn {
    const qv_point *opposite;
    qv_id cone;
    qv_id entry;
} qv_cone_turn;

enum {
    TURNS_IN_BATCH = 256 /* between checks for room; it affects only speed */
};

/* Only inlined steps see this, so its members live in registers. */
typedef struct cone_expansion {
    const qv_map *map;
    const qv_edge *edges;
    const qv_point *points;
    qv_point eye;
    double error; /* of a side test against any line from the eye */
    double range;

    qv_spreading_cone *cones;
    qv_cone_turn *queue;
    size_t cone_count, taken, queued;
} cone_expansion;

/* Records where a cone has come to. If it `exists` and can go on, it gets another turn. */
QV_INLINE void queue_cone(cone_expansion *spread, qv_id cone, qv_id exit, bool exists) {
    qv_id across = spread->edges[exit].across;
    bool goes_on = exists & !(across & QV_WALL);
    if (spread->range < INFINITY && goes_on)
        goes_on = !is_edge_out_of_range(spread->map, exit, spread->eye, spread->range);

    spread->cones[cone].exit = exit;
    qv_id entry = qv_choose(across & QV_WALL, exit, across & QV_EDGE_BITS);
    const qv_point *opposite = &spread->points[spread->edges[qv_previous(entry)].from];
    QV_PREFETCH(opposite);
    spread->queue[spread->queued] = (qv_cone_turn){opposite, cone, entry};
    spread->queued += goes_on;
}

/* Takes a cone across one triangle. Which way it goes cannot be predicted, and a wrong guess costs
 * the processor more than a step. So there is no branch: both parts that the cone could have are
 * written out, and those that it does have are kept. */
QV_INLINE void take_cone_turn(cone_expansion *spread, qv_cone_turn turn) {
    qv_spreading_cone *cones = spread->cones;
    qv_id id = turn.cone, left = cones[id].left, entry = turn.entry;
    qv_id left_exit = qv_previous(entry);
    qv_id opposite = spread->edges[left_exit].from;
    qv_point along = qv_sub(*turn.opposite, spread->eye);

    double from_right = qv_cross(cones[id].along, along);
    double from_left = qv_cross(cones[left].along, along);
    if (QV_RARELY(qv_min(fabs(from_right), fabs(from_left)) <= spread->error)) {
        const qv_point *point = spread->points;
        from_right = qv_orient(spread->eye, point[cones[id].corner], point[opposite]);
        from_left = qv_orient(spread->eye, point[cones[left].corner], point[opposite]);
    }
    bool has_right_part = from_right > 0, has_left_part = from_left < 0;
    bool splits = has_right_part & has_left_part;

    qv_id fresh = (qv_id)spread->cone_count;
    cones[fresh].along = along;
    cones[fresh].corner = opposite;
    cones[fresh].left = left;
    cones[id].left = qv_choose(splits, fresh, left);
    spread->cone_count += splits;

    queue_cone(spread, id, qv_next(entry), has_right_part);
    queue_cone(spread, qv_choose(has_right_part, fresh, id), left_exit, has_left_part);
}

/* For so many more turns, each of which writes one cone and two places in the queue. */
QV_INLINE bool make_room_for_turns(cone_expansion *spread, qv_workspace *work, size_t turns) {
    if (2 * spread->taken > spread->queued) {
        work->counts[QV_COUNTER_TRIANGLES] += spread->taken;
        spread->queued -= spread->taken;
        memmove(work->cone_queue, work->cone_queue + spread->taken,
                spread->queued * sizeof(qv_cone_turn));
        spread->taken = 0;
    }

    if (!QV_RESERVE(&work->pool, work->cones, spread->cone_count + turns) ||
        !QV_RESERVE(&work->pool, work->cone_queue, spread->queued + 2 * turns))
        return false;
    spread->cones = work->cones;
    spread->queue = work->cone_queue;
    return true;
}

/* A first cone takes two places: the second is only its left side. */
QV_INLINE void add_first_cone(cone_expansion *spread, qv_cone cone) {
    qv_id id = (qv_id)spread->cone_count;
    spread->cone_count += 2;
    spread->cones[id] =
        (qv_spreading_cone){.along = qv_sub(spread->points[cone.right], spread->eye),
                            .corner = cone.right,
                            .left = id + 1};
    spread->cones[id + 1] = (qv_spreading_cone){
        .along = qv_sub(spread->points[cone.left], spread->eye), .corner = cone.left};
    queue_cone(spread, id, cone.exit, true);
}

/* Lists the parts of each first cone in turn, and returns how many there are in all. */
QV_INLINE size_t list_ended_cones(const cone_expansion *spread, size_t first_cones, qv_cone *seen) {
    const qv_spreading_cone *cones = spread->cones;
    size_t count = 0;
    for (qv_id first = 0; first < 2 * first_cones; first += 2) {
        for (qv_id id = first; id != first + 1; id = cones[id].left) {
            seen[count++] = (qv_cone){.exit = cones[id].exit,
                                      .right = cones[id].corner,
                                      .left = cones[cones[id].left].corner};
        }
    }
    return count;
}

/* The cones take turns, so that the processor can work on several at once. */
QV_INLINE size_t expand_cones(const qv_map *map, qv_workspace *work, qv_eye eye, double range,
                              size_t begin, size_t end) {
    cone_expansion spread = {.map = map,
                             .edges = map->edge,
                             .points = map->point,
                             .eye = eye.at,
                             .error = qv_sight_error(map),
                             .range = range};
    if (!make_room_for_turns(&spread, work, 2 * (end - begin))) return begin;
    for (size_t i = begin; i < end; i++) add_first_cone(&spread, work->seen[i]);

    while (spread.taken < spread.queued) {
        if (!make_room_for_turns(&spread, work, TURNS_IN_BATCH)) return begin;
        size_t last = spread.taken + TURNS_IN_BATCH;
        while (spread.taken < spread.queued && spread.taken < last)
            take_cone_turn(&spread, spread.queue[spread.taken++]);
    }
    work->counts[QV_COUNTER_TRIANGLES] += spread.taken;

    if (!QV_RESERVE(&work->pool, work->seen, begin + spread.cone_count)) return begin;
    return begin + list_ended_cones(&spread, end - begin, work->seen + begin);
}

size_t qv_expand_listed(const qv_map *map, qv_workspace *work, qv_eye eye, double range,
                        size_t begin, size_t end) {
    /* The loop is compiled twice, so that an eye with no range does not pay for testing one. */
    if (range < INFINITY) return expand_cones(map, work, eye, range, begin, end);
    return expand_cones(map, work, eye, INFINITY, begin, end);
}

void qv_list_windows(const qv_map *map, qv_workspace *work, qv_point eye, qv_location location,
                     double range) {
    size_t count = 0;
    qv_first_cones cones = qv_first_cones_of(map, eye, location);
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) count = qv_list_cone(work, cone, count);
    count = qv_expand_listed(map, work, qv_eye_in(map, eye), range, 0, count);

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
