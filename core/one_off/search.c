#include "one_off/search.h"

#include "common/wavefront/envelope.h"

/* The queue holds four kinds of item, told apart by the top two bits of their numbers. A wavelet
 * has neither bit. */
#define TASK_ITEM 0x40000000u
#define ORIGIN_ITEM 0x80000000u
#define BAND_ITEM 0xc0000000u
#define ITEM_NUMBER 0x3fffffffu

/* A band runs on until its key is this many times the key whose turn it is, and then waits in the
 * queue. Less would queue it more often, and more would let it stray further. */
#define BAND_HEAD_START 1.125

#define UNTOUCHED_CORNER ((qv_corner_state){INFINITY, NAN})

/* ---- What the emitter hands over ------------------------------------------------------------- */

bool qv_can_lead_to_goal(const qv_search *search, const qv_origin *origin) {
    const qv_map *map = search->map;
    qv_id part = qv_part_of(search->router, search->goal_triangle);
    if (origin->is_one_sided)
        return qv_part_of(search->router, qv_triangle_of(origin->location.edge)) == part;

    for (qv_id i = 0; i < qv_incident_count(map, origin->location); i++) {
        qv_id incident = qv_incident_edge(map, origin->location, i);
        if (qv_is_free(map, incident) &&
            qv_part_of(search->router, qv_triangle_of(incident)) == part)
            return true;
    }
    return false;
}

static void queue_origin(qv_emitter *emitter, const qv_origin *origin) {
    qv_search *search = emitter->owner;
    qv_id corner = qv_corner_of_origin(search->map, origin);
    if (corner != QV_NONE && origin->length >= search->at_corner[corner].shortest) return;
    if (!qv_can_lead_to_goal(search, origin)) return;

    double key = qv_estimate_from_origin(search, origin);
    qv_id index = search->origin_count;
    if (key >= search->best.length || !QV_RESERVE(emitter->pool, search->origin, index + 1) ||
        !QV_RESERVE(emitter->pool, search->origin_node, index + 1))
        return;

    search->origin[index] = *origin;
    search->origin_node[index] = QV_NONE;
    search->origin_count++;
    if (corner != QV_NONE) search->at_corner[corner].shortest = origin->length;
    qv_heap_push(emitter->pool, &search->wave.queue, key, ORIGIN_ITEM | index);
}

/* No walk of a band that has come as far as its portal does better than this. */
static double estimate_from_band(const qv_search *search, const qv_front *front,
                                 const qv_band *band) {
    const qv_map *map = search->map;
    double position = qv_position_on_front(front, search->goal);
    double aside = qv_max(0, qv_max(band->from - position, position - band->to));

    double height = qv_min(qv_height_over_front(front, qv_tail(map, band->entry)),
                           qv_height_over_front(front, qv_head(map, band->entry)));
    height = qv_max(height, 0);
    double ahead = qv_height_over_front(front, search->goal) - height;
    return height + qv_norm((qv_point){aside, ahead});
}

static void queue_band(qv_search *search, const qv_band *band, double key) {
    qv_pool *pool = &search->work->pool;
    if (!QV_RESERVE(pool, search->band, (size_t)search->band_count + 1)) return;

    search->band[search->band_count] = *band;
    qv_heap_push(pool, &search->wave.queue, key, BAND_ITEM | search->band_count++);
}

static bool steer_band(qv_emitter *emitter, const qv_band *band) {
    qv_search *search = emitter->owner;
    const qv_map *map = search->map;
    const qv_front *front = &emitter->front[band->front];
    qv_id triangle = qv_triangle_of(band->entry);

    if (triangle == search->goal_triangle) {
        double length = qv_length_in_band(map, front, band, search->goal);
        if (length < search->best.length) search->best = (qv_found){length, QV_NONE, band->front};
    }

    if (qv_is_over_budget(search)) return false;
    if (qv_is_own_slot(band->entry))
        return qv_part_of(search->router, triangle) ==
               qv_part_of(search->router, search->goal_triangle);

    qv_id exit = qv_twin(map, band->entry);
    if (!(qv_ways_from(search, qv_triangle_of(exit)) & qv_edge_bit(exit))) return false;

    double key = estimate_from_band(search, front, band);
    if (key >= search->best.length) return false;
    if (key <= BAND_HEAD_START * search->present_key) return true;
    queue_band(search, band, key);
    return false;
}

/* ---- The loop -------------------------------------------------------------------------------- */

static void set_out_in_triangle(qv_search *search, qv_id node, const qv_origin *origin,
                                qv_id incident) {
    qv_id triangle = qv_triangle_of(incident);
    if (triangle == search->goal_triangle) {
        double length = qv_arrive(qv_growing_tree(&search->wave), node, search->goal).length;
        if (length < search->best.length) search->best = (qv_found){length, node, QV_NONE};
        return;
    }
    if (origin->is_in_sliver) return;

    qv_departure departures[3];
    qv_id count = qv_leave_origin(&search->wave, node, origin->location.kind, incident, departures);
    qv_edge_set ways = qv_ways_from(search, triangle);
    for (qv_id i = 0; i < count; i++)
        if (ways & qv_edge_bit(departures[i].exit))
            qv_advance(search, departures[i].exit, departures[i].funnel);
}

static void set_out_from_origin(qv_search *search, qv_id index) {
    const qv_map *map = search->map;
    const qv_origin *origin = &search->origin[index];
    qv_id corner = qv_corner_of_origin(map, origin);
    if (corner != QV_NONE && origin->length > search->at_corner[corner].shortest + map->tolerance)
        return;

    qv_id node = qv_add_origin(&search->wave, origin);
    if (node == QV_NONE) return;
    search->origin_node[index] = node;

    qv_id part = qv_part_of(search->router, search->goal_triangle);
    for (qv_id i = 0; i < qv_incident_count(map, origin->location); i++) {
        qv_id incident = qv_incident_edge(map, origin->location, i);
        if (qv_origin_stands_in(map, origin, incident) &&
            qv_part_of(search->router, qv_triangle_of(incident)) == part)
            set_out_in_triangle(search, node, origin, incident);
    }
}

static void take_wavelet(qv_search *search, qv_id slot) {
    qv_wavefront *wave = &search->wave;
    qv_wavelet wavelet = qv_take_waiting(wave, slot);
    if (qv_is_apex_beaten(search, wavelet.funnel) || !qv_wavelet_narrow(wave, &wavelet)) return;
    if (qv_keep_wavelet(wave, &wavelet) != QV_NONE) qv_branch(search, &wavelet);
}

static bool has_failed(const qv_search *search) {
    return search->work->pool.failed || search->wave.is_too_large;
}

void qv_search_defer(qv_search *search, double key, qv_id task) {
    QV_ASSERT(task <= ITEM_NUMBER);
    qv_heap_push(&search->work->pool, &search->wave.queue, key, TASK_ITEM | task);
}

qv_id qv_search_run(qv_search *search) {
    qv_heap *queue = &search->wave.queue;
    while (qv_heap_has_less(queue, search->best.length) && !qv_is_over_budget(search) &&
           !has_failed(search)) {
        search->present_key = qv_heap_least(queue);
        qv_id item = qv_heap_pop(queue);
        qv_id kind = item & ~ITEM_NUMBER, number = item & ITEM_NUMBER;
        if (kind == TASK_ITEM) return number;

        if (kind == ORIGIN_ITEM)
            set_out_from_origin(search, number);
        else if (kind == BAND_ITEM)
            qv_resume_band(&search->emitter, search->band[number]);
        else
            take_wavelet(search, number);
    }
    return QV_NONE;
}

/* ---- Before and after ------------------------------------------------------------------------ */

/* The arrays that are as long as the map are filled only when a larger map comes. */
static bool fit_search_to_map(qv_search *search) {
    const qv_map *map = search->map;
    qv_pool *pool = &search->work->pool;
    size_t edges = qv_slot_count(map->free_count);
    if (search->corner_capacity >= map->corner_count &&
        search->sleeve_capacity >= map->free_sleeve_count && search->edge_capacity >= edges)
        return true;

    if (!QV_RESERVE(pool, search->at_corner, map->corner_count) ||
        !QV_RESERVE(pool, search->way_in, map->free_sleeve_count) ||
        !QV_RESERVE(pool, search->wave.envelope, edges))
        return false;

    for (; search->corner_capacity < map->corner_count; search->corner_capacity++)
        search->at_corner[search->corner_capacity] = UNTOUCHED_CORNER;
    for (; search->sleeve_capacity < map->free_sleeve_count; search->sleeve_capacity++)
        search->way_in[search->sleeve_capacity] = QV_NONE;
    for (; search->edge_capacity < edges; search->edge_capacity++)
        search->wave.envelope[search->edge_capacity] = QV_NO_ENVELOPE;
    return true;
}

static qv_search *start_search(const qv_router *router, qv_workspace *work, qv_point goal) {
    if (!work->search && !QV_NEW_ZERO(&work->pool, work->search, 1)) return NULL;
    qv_search *search = work->search;
    const qv_map *map = router->map;

    search->router = router;
    search->map = map;
    search->work = work;
    search->goal = goal;
    search->best = (qv_found){INFINITY, QV_NONE, QV_NONE};
    search->origin_count = 0;

    uint64_t crossed = work->counts[QV_COUNTER_TRIANGLES];
    bool is_capped = work->budget > 0 && work->budget < UINT64_MAX - crossed;
    search->last_triangle = is_capped ? crossed + work->budget : UINT64_MAX;

    qv_emitter_restart(&search->emitter, map, &work->pool, work->counts);
    search->emitter.take_origin = queue_origin;
    search->emitter.take_band = steer_band;
    search->emitter.owner = search;

    search->wave.map = map;
    search->wave.pool = &work->pool;
    return fit_search_to_map(search) && qv_wavefront_restart(&search->wave, goal) ? search : NULL;
}

/* Marks, or unmarks, each sleeve from the goal's out to the one that its dead end hangs from. */
static void mark_way_in(qv_search *search, bool is_open) {
    const qv_map *map = search->map;
    for (qv_id toward_goal = qv_own_slot(search->goal_triangle);;) {
        qv_id sleeve = qv_sleeve(map, qv_triangle_of(toward_goal));
        search->way_in[sleeve] = is_open ? toward_goal : QV_NONE;

        qv_id way_out = search->router->way_out[sleeve];
        if (way_out == QV_NONE) return;
        toward_goal = qv_twin(map, way_out);
    }
}

static void aim_search(qv_search *search, qv_id triangle) {
    const qv_landmarks *landmarks = search->router->landmarks;
    search->goal_triangle = triangle;
    search->present_key = 0;
    search->band_count = 0;
    mark_way_in(search, true);
    if (landmarks)
        search->landmark_goal = qv_landmark_goal_at(landmarks, search->map, triangle, search->goal);
}

/* Puts the long arrays back as they were. The tree and the origins stay, for the best walk. */
static void tidy_search(qv_search *search, qv_id first_node, qv_id first_origin) {
    qv_wavefront *wave = &search->wave;
    mark_way_in(search, false);

    for (qv_id id = first_node; id < wave->node_count; id++)
        if (wave->corner[id] != QV_NONE) search->at_corner[wave->corner[id]] = UNTOUCHED_CORNER;
    for (qv_id i = first_origin; i < search->origin_count; i++) {
        qv_id corner = qv_corner_of_origin(search->map, &search->origin[i]);
        if (corner != QV_NONE) search->at_corner[corner] = UNTOUCHED_CORNER;
    }

    for (qv_id id = 0; id < wave->kept_count; id++)
        wave->envelope[wave->kept[id].entry] = QV_NO_ENVELOPE;
    qv_wavefront_forget_wavelets(wave);
}

qv_search *qv_search_toward(const qv_router *router, qv_workspace *work, qv_point goal,
                            qv_location location, qv_search_fn *set_out, void *context) {
    const qv_map *map = router->map;
    qv_search *search = start_search(router, work, goal);

    for (qv_id i = 0; search && i < qv_incident_count(map, location); i++) {
        qv_id incident = qv_incident_edge(map, location, i);
        if (!qv_is_new_side(map, incident, i)) continue;

        qv_id first_node = search->wave.node_count, first_origin = search->origin_count;
        aim_search(search, qv_triangle_of(incident));
        set_out(search, context);
        tidy_search(search, first_node, first_origin);
    }
    return search;
}

/* ---- The result ------------------------------------------------------------------------------ */

qv_status qv_search_status(qv_search *search) {
    if (search->wave.is_too_large) return qv_workspace_status(search->work, QV_TOO_LARGE);
    if (qv_is_over_budget(search)) return qv_workspace_status(search->work, QV_OVER_BUDGET);
    return qv_workspace_status(search->work,
                               search->best.length < INFINITY ? QV_OK : QV_UNREACHABLE);
}

/* The path and the list are no longer than the search that made them. */
static const qv_origin *origin_of_best(const qv_search *search) {
    const qv_node *node = search->wave.node;
    qv_id start = search->best.root;
    while (node[start].parent != QV_SOURCE_NODE) start = node[start].parent;

    for (qv_id i = 0;; i++) {
        QV_ASSERT(i < search->origin_count);
        qv_id at_origin = search->origin_node[i];
        if (at_origin == start || (at_origin != QV_NONE && node[at_origin].parent == start))
            return &search->origin[i];
    }
}

qv_walk_end qv_end_of_search(const qv_search *search) {
    const qv_emitter *emitter = &search->emitter;
    if (search->best.root == QV_NONE)
        return qv_end_on_front(search->map, &emitter->front[search->best.front], emitter->step,
                               search->goal);
    return qv_end_at_origin(search->map, origin_of_best(search), emitter->front, emitter->step);
}

qv_status qv_search_report(const qv_search *search, qv_point end, qv_walk *walk) {
    qv_last_walk last = {.from = search->goal,
                         .end = end,
                         .node = search->wave.node,
                         .corner = search->wave.corner,
                         .first_bend = search->best.root};
    return qv_report_last_walk(search->work, last, search->best.length, walk);
}
