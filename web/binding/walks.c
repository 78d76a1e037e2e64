/* Sources, routers, targets and tours, and every query that gives a walk. */
#include "binding.h"

/* ---- Builders ---- */

qv_status WEB_EXPORT(web_source)(const qv_map *map, const qv_map *sight, const qv_ring *rings,
                                 size_t count, qv_engine engine, unsigned uses) {
    qv_options options = web_options(sight);
    options.engine = engine;
    options.uses = uses;

    qv_source *source;
    qv_status status =
        count == 1 && rings->count == 1
            ? qv_source_create(map, rings->points[0], &options, &source, &web_error)
            : qv_source_create_shape(map, rings, count, &options, &source, &web_error);
    return reply_built(status, source);
}

qv_status WEB_EXPORT(web_router)(const qv_map *map, const qv_map *sight, bool is_prepared) {
    qv_options options = web_options(sight);
    if (is_prepared) options.uses |= QV_FOR_MANY_PAIRS;

    qv_router *router;
    qv_status status = qv_router_create(map, &options, &router, &web_error);
    return reply_built(status, router);
}

qv_status WEB_EXPORT(web_target)(const qv_map *map, const qv_map *sight, const qv_point *at,
                                 const qv_sensor *sensor) {
    qv_options options = web_options(sight);
    qv_target *target;
    qv_status status = qv_target_create(map, *at, sensor, &options, &target, &web_error);
    return reply_built(status, target);
}

/* ---- Replies ---- */

/* `source` is NULL for the walk of a router or a target. */
static size_t points_of_walk(const qv_source *source, const qv_walk *walk, qv_point *points,
                             size_t capacity) {
    return source ? qv_walk_points(source, walk, points, capacity)
                  : qv_last_walk_points(web_work, points, capacity);
}

static qv_status reply_walk(qv_status status, const qv_source *source, const qv_walk *walk) {
    if (status != QV_OK) return status;

    reply_number(walk->length);
    reply_point(walk->end);
    reply_index(source ? qv_walk_ring(source, walk) : 0);

    size_t count = points_of_walk(source, walk, NULL, 0);
    qv_point *points = reply_room_for_points(count);
    if (points) points_of_walk(source, walk, points, count);
    return QV_OK;
}

/* ---- Queries between points, singly and in batches ---- */

/* src/walks.ts has the same list. */
typedef enum question {
    SOURCE_PATH,
    SOURCE_SEE,
    SOURCE_HIDE,
    ROUTER_PATH,
    ROUTER_SEE,
    ROUTER_HIDE,
    TARGET_SEE
} question;

static const qv_source *source_asked(question kind, const void *index) {
    return kind < ROUTER_PATH ? index : NULL;
}

/* A source has its own `from`, and a target its own `to` and sensor. */
static qv_status ask(question kind, const void *index, const qv_point *from, const qv_point *to,
                     const qv_sensor *sensors, size_t watchers, qv_walk *walk) {
    switch (kind) {
    case SOURCE_PATH:
        return qv_path(index, web_work, *to, walk);
    case SOURCE_SEE:
        return qv_see_with(index, web_work, *to, sensors, walk);
    case SOURCE_HIDE:
        return qv_hide(index, web_work, to, sensors, watchers, walk);
    case ROUTER_PATH:
        return qv_router_path(index, web_work, *from, *to, walk);
    case ROUTER_SEE:
        return qv_router_see(index, web_work, *from, *to, sensors, walk);
    case ROUTER_HIDE:
        return qv_router_hide(index, web_work, *from, to, sensors, watchers, walk);
    case TARGET_SEE:
        return qv_target_see(index, web_work, *from, walk);
    }
    return QV_BAD_ARGUMENT;
}

qv_status WEB_EXPORT(web_walk)(question kind, const void *index, const qv_point *from,
                               const qv_point *to, const qv_sensor *sensors, size_t watchers) {
    qv_walk walk;
    qv_status status = ask(kind, index, from, to, sensors, watchers, &walk);
    return reply_walk(status, source_asked(kind, index), &walk);
}

/* A step is how far each row moves on in a list: 0 for what all rows share. */
qv_status WEB_EXPORT(web_walks)(question kind, const void *index, const qv_point *from,
                                size_t from_step, const qv_point *to, size_t to_step,
                                const qv_sensor *sensors, size_t sensor_step, size_t watchers,
                                size_t count, double *lengths, qv_point *ends, uint32_t *rings) {
    const qv_source *source = source_asked(kind, index);

    for (size_t i = 0; i < count; i++) {
        qv_walk walk;
        const qv_sensor *own = sensors ? sensors + i * sensor_step : NULL;
        qv_status status =
            ask(kind, index, from + i * from_step, to + i * to_step, own, watchers, &walk);
        if (status == QV_OUTSIDE || status == QV_UNREACHABLE)
            walk = (qv_walk){.length = status == QV_OUTSIDE ? NAN : INFINITY, .end = {NAN, NAN}};
        else if (status != QV_OK)
            return status;

        lengths[i] = walk.length;
        ends[i] = walk.end;
        rings[i] = source && status == QV_OK ? (uint32_t)qv_walk_ring(source, &walk) : 0;
    }
    return QV_OK;
}

/* ---- Other walks ---- */

qv_status WEB_EXPORT(web_reach)(const qv_source *source, const qv_ring *rings, size_t count) {
    qv_walk walk;
    return reply_walk(qv_reach_shape(source, web_work, rings, count, &walk), source, &walk);
}

qv_status WEB_EXPORT(web_router_reach)(const qv_router *router, const qv_point *from,
                                       const qv_ring *rings, size_t count) {
    qv_walk walk;
    return reply_walk(qv_router_reach(router, web_work, *from, rings, count, &walk), NULL, &walk);
}

qv_status WEB_EXPORT(web_meet)(const qv_source *source, const qv_point *target, const qv_point *a,
                               const qv_point *b) {
    qv_walk walk;
    return reply_walk(qv_meet(source, web_work, *target, *a, *b, &walk), source, &walk);
}

qv_status WEB_EXPORT(web_farthest)(const qv_source *source) {
    qv_walk walk;
    return reply_walk(qv_farthest(source, web_work, &walk), source, &walk);
}

/* ---- Tours ---- */

static void reply_tour(const qv_tour *tour) {
    reply_number(qv_tour_length(tour));
    reply_number(qv_tour_greedy_length(tour));

    qv_tour_stop stop;
    for (size_t i = 0; reply_item(qv_tour_stop_at(tour, i, &stop)); i++) {
        reply_index(stop.target);
        reply_number(stop.status);
        reply_number(stop.length);
        reply_point(stop.at);
        reply_number(stop.heading);
        reply_points(stop.leg, stop.status == QV_OK ? stop.leg_count : 0);
    }
}

/* A search that is cancelled once it has a tour gives that tour, and QV_OK. */
qv_status WEB_EXPORT(web_tour)(const qv_map *map, const qv_map *sight, const qv_point *from,
                               const qv_point *targets, const qv_sensor *sensors, size_t count,
                               const qv_point *end, bool keep_order, bool stand_on_targets,
                               double effort) {
    qv_tour_request request = QV_TOUR_REQUEST_INIT;
    request.from = *from;
    request.targets = targets;
    request.sensors = sensors;
    request.count = count;
    request.end = end;
    request.keep_order = keep_order;
    request.stand_on_targets = stand_on_targets;
    request.effort = effort;

    qv_options options = web_options(sight);
    qv_tour *tour;
    qv_status status = qv_tour_create(map, &request, &options, &tour, &web_error);
    if (!tour) return status;

    reply_tour(tour);
    qv_tour_destroy(tour);
    return QV_OK;
}
