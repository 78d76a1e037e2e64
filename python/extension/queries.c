#include "queries.h"

#include "plans.h"

/* A question in the plane. */
typedef struct request {
    const question *given;
    qv_point from, to;
    qv_sensor sensor;
    const qv_ring *rings;
    size_t ring_count;
} request;

enum {
    NEEDS_FROM = 1,
    NEEDS_TO = 2,
    NEEDS_SHAPE = 4
};

/* A query either finds a walk, or fills in the answer itself. */
struct query {
    index_kind kind;
    const char *name;
    unsigned needs;
    qv_status (*walk)(asker *by, const request *asked, qv_walk *walk);
    qv_status (*measure)(asker *by, const request *asked, double *answer);
};

/* ---- Walks ----------------------------------------------------------------------------------- */

/* What is free, but leaves a walker with a radius no room, is unreachable and not outside. */
static qv_status allow_for_radius(asker *by, const request *asked, qv_status status) {
    const scene *on = by->index.scene;
    if (status != QV_OUTSIDE || !on->without_radius) return status;
    if (by->index.router && !qv_contains(on->walk, asked->from)) return status;
    if (!asked->ring_count) return qv_contains(on->space, asked->to) ? QV_UNREACHABLE : status;

    /* A search from anywhere tells whether a shape has a free point. */
    qv_point corners[3];
    bool walls[3];
    qv_walk ignored;
    if (!qv_map_triangle(on->space, 0, corners, walls)) return status;
    status = qv_router_reach(on->without_radius, by->work, corners[0], asked->rings,
                             asked->ring_count, &ignored);
    return status == QV_OK ? QV_UNREACHABLE : status;
}

static qv_status path(asker *by, const request *asked, qv_walk *walk) {
    const scene_index *index = &by->index;
    return allow_for_radius(
        by, asked,
        index->source ? qv_path(index->source, by->work, asked->to, walk)
                      : qv_router_path(index->router, by->work, asked->from, asked->to, walk));
}

static qv_status reach(asker *by, const request *asked, qv_walk *walk) {
    const scene_index *index = &by->index;
    const qv_ring *rings = asked->rings;
    size_t count = asked->ring_count;
    return allow_for_radius(
        by, asked,
        index->source ? qv_reach_shape(index->source, by->work, rings, count, walk)
                      : qv_router_reach(index->router, by->work, asked->from, rings, count, walk));
}

static qv_status see(asker *by, const request *asked, qv_walk *walk) {
    const scene_index *index = &by->index;
    const qv_sensor *sensor = asked->given->sensor ? &asked->sensor : NULL;
    if (index->source) return qv_see_with(index->source, by->work, asked->to, sensor, walk);
    if (index->target) return qv_target_see(index->target, by->work, asked->from, walk);
    return qv_router_see(index->router, by->work, asked->from, asked->to, sensor, walk);
}

static qv_status hide_from(asker *by, qv_point from, const qv_point *watchers,
                           const qv_sensor *sensors, size_t count, qv_walk *walk) {
    const scene_index *index = &by->index;
    if (index->source) return qv_hide(index->source, by->work, watchers, sensors, count, walk);
    return qv_router_hide(index->router, by->work, from, watchers, sensors, count, walk);
}

static qv_status hide(asker *by, const request *asked, qv_walk *walk) {
    return hide_from(by, asked->from, &asked->to, &asked->sensor, 1, walk);
}

static qv_status hide_from_all(asker *by, const request *asked, qv_walk *walk) {
    const target_list *all = by->watchers;
    if (!all) return QV_BAD_ARGUMENT;
    return hide_from(by, asked->from, all->points, all->sensors, all->count, walk);
}

static qv_status farthest(asker *by, const request *Py_UNUSED(asked), qv_walk *walk) {
    return qv_farthest(by->index.source, by->work, walk);
}

/* The earliest meeting with any edge of the shape. */
static qv_status meet(asker *by, const request *asked, qv_walk *first) {
    qv_status found = qv_path(by->index.source, by->work, asked->to, first);
    if (found != QV_OK) return found;

    found = QV_MISSED;
    for (const qv_ring *ring = asked->rings; ring < asked->rings + asked->ring_count; ring++) {
        bool is_open = ring->kind == QV_RING_WALL && ring->count > 1;
        for (size_t i = 0; i + is_open < ring->count; i++) {
            qv_walk walk;
            qv_status status = qv_meet(by->index.source, by->work, asked->to, ring->points[i],
                                       ring->points[(i + 1) % ring->count], &walk);
            if (status == QV_MISSED) continue;
            if (status != QV_OK) return status;
            if (found == QV_MISSED || walk.length < first->length) *first = walk;
            found = QV_OK;
        }
    }
    return found;
}

/* ---- From a walk to an answer ---------------------------------------------------------------- */

/* A point of the question comes back exactly as it was given. */
static qv_point as_given(const asker *by, const request *asked, qv_point point) {
    const qv_plan *plan = by->index.scene->plan;
    if (!plan) return point;
    if (same_point(point, asked->to)) return asked->given->to;
    if (same_point(point, asked->from)) return asked->given->from;
    return plan_unproject(plan, point);
}

static void answer_with_point(const asker *by, const request *asked, qv_point point,
                              double *answer) {
    point = as_given(by, asked, point);
    answer[ANSWER_X] = point.x;
    answer[ANSWER_Y] = point.y;
}

static size_t read_walk(const asker *by, const qv_walk *walk, qv_point *points, size_t capacity) {
    if (by->index.source) return qv_walk_points(by->index.source, walk, points, capacity);
    return qv_last_walk_points(by->work, points, capacity);
}

/* The walk's points, in the scratch room; they are NULL if memory ran out. */
static qv_ring line_of_walk(asker *by, const qv_walk *walk) {
    size_t room = by->scratch.point_capacity;
    size_t count = read_walk(by, walk, by->scratch.points, room);
    qv_point *points = count <= room ? by->scratch.points : writer_reserve(&by->scratch, count);
    if (points && count > room) read_walk(by, walk, points, count);
    return (qv_ring){points, count, QV_RING_WALL};
}

static size_t source_of_walk(const scene_index *index, const qv_walk *walk) {
    const shape_list *places = index->places;
    if (!places || places->shape_count == 1) return 0;
    size_t ring = qv_walk_ring(index->source, walk);
    return ring < places->ring_count ? places->owners[ring] : 0;
}

static qv_status answer_with_walk(asker *by, const request *asked, double *answer) {
    qv_walk walk;
    qv_status status = by->query->walk(by, asked, &walk);
    if (status == QV_UNREACHABLE || status == QV_MISSED) answer[ANSWER_MEASURE] = INFINITY;
    if (status != QV_OK) return status;

    answer[ANSWER_MEASURE] = walk.length;
    answer_with_point(by, asked, walk.end, answer);
    answer[ANSWER_SOURCE] = (double)source_of_walk(&by->index, &walk);

    const qv_plan *plan = by->index.scene->plan;
    if (!plan && !by->is_tracing) return QV_OK;
    qv_ring line = line_of_walk(by, &walk);
    if (!line.points) return QV_NO_MEMORY;
    if (plan && walk.length > 0)
        answer[ANSWER_MEASURE] = plan_length(plan, line.points, line.count);
    if (by->is_tracing) writer_add(&by->traced, plan, line, asked->given->row);
    return QV_OK;
}

/* ---- Views ----------------------------------------------------------------------------------- */

/* A view's only hole is the disc of the least range, and no other ring starts with its arc. */
static bool is_hole(const qv_polygon *view, size_t ring) {
    return view->edges[ring > 0 ? view->ring_ends[ring - 1] : 0] == QV_EDGE_NEAR_ARC;
}

static qv_status trace_view(asker *by, const request *asked, const qv_polygon *view) {
    for (size_t r = 0; r < view->ring_count; r++) {
        size_t count = qv_polygon_ring(view, asked->to, r, NULL, 0);
        qv_point *points = writer_reserve(&by->scratch, count);
        if (!points) return QV_NO_MEMORY;

        qv_polygon_ring(view, asked->to, r, points, count);
        qv_ring ring = {points, count, is_hole(view, r) ? QV_RING_HOLE : QV_RING_OUTER};
        writer_add(&by->traced, by->index.scene->plan, ring, asked->given->row);
    }
    return QV_OK;
}

static qv_status view(asker *by, const request *asked, double *answer) {
    const qv_map *sight = by->index.scene->sight;
    qv_polygon seen;
    qv_status status = qv_view_with(sight, by->work, asked->to, &asked->sensor, &seen);
    if (status != QV_OK) return status;

    qv_measures measures;
    status = qv_polygon_measures(sight, &seen, asked->to, &measures);
    if (status != QV_OK) return status;
    answer[ANSWER_MEASURE] = seen.area;
    answer[ANSWER_PERIMETER] = measures.perimeter;
    answer[ANSWER_WINDOW_LENGTH] = measures.window_length;
    answer[ANSWER_COMPACTNESS] = measures.compactness;
    answer[ANSWER_LEAST_RADIUS] = measures.least_radius;
    answer[ANSWER_GREATEST_RADIUS] = measures.greatest_radius;
    return by->is_tracing ? trace_view(by, asked, &seen) : QV_OK;
}

/* ---- Points and angles ----------------------------------------------------------------------- */

static qv_status contains(asker *by, const request *asked, double *answer) {
    answer[ANSWER_MEASURE] = qv_contains(by->index.scene->walk, asked->to);
    return QV_OK;
}

static qv_status visible(asker *by, const request *asked, double *answer) {
    answer[ANSWER_MEASURE] =
        qv_visible_with(by->index.scene->sight, asked->to, &asked->sensor, asked->from);
    return QV_OK;
}

static qv_status shoot(asker *by, const request *asked, double *answer) {
    qv_point hit;
    qv_status status = qv_shoot(by->index.scene->sight, asked->from, asked->to, &hit);
    if (status == QV_OK) answer_with_point(by, asked, hit, answer);
    if (status == QV_BAD_ARGUMENT) by->fault = "a ray needs two different, finite points";
    return status;
}

static qv_status nearest(asker *by, const request *asked, double *answer) {
    qv_point found;
    qv_status status = qv_nearest(by->index.scene->walk, by->work, asked->to, &found);
    if (status == QV_OK) answer_with_point(by, asked, found, answer);
    return status == QV_BAD_ARGUMENT ? QV_OUTSIDE : status; /* past the limit on coordinates */
}

static qv_status wall_facing(asker *by, const request *asked, double *answer) {
    const scene *on = by->index.scene;
    double facing;
    qv_status status = qv_wall_facing(on->sight, by->work, asked->to, 0, &facing);
    if (status == QV_OK) answer[ANSWER_MEASURE] = plan_unproject_angle(on->plan, asked->to, facing);
    return status == QV_BAD_ARGUMENT ? QV_OUTSIDE : status; /* likewise */
}

/* ---- All of them ----------------------------------------------------------------------------- */

static const query QUERIES[] = {
    {INDEX_SOURCE, "path", NEEDS_TO, .walk = path},
    {INDEX_SOURCE, "see", NEEDS_TO, .walk = see},
    {INDEX_SOURCE, "reach", NEEDS_SHAPE, .walk = reach},
    {INDEX_SOURCE, "hide", NEEDS_TO, .walk = hide},
    {INDEX_SOURCE, "hide_from_all", 0, .walk = hide_from_all},
    {INDEX_SOURCE, "meet", NEEDS_TO | NEEDS_SHAPE, .walk = meet},
    {INDEX_SOURCE, "farthest", 0, .walk = farthest},
    {INDEX_ROUTER, "path", NEEDS_FROM | NEEDS_TO, .walk = path},
    {INDEX_ROUTER, "see", NEEDS_FROM | NEEDS_TO, .walk = see},
    {INDEX_ROUTER, "reach", NEEDS_FROM | NEEDS_SHAPE, .walk = reach},
    {INDEX_ROUTER, "hide", NEEDS_FROM | NEEDS_TO, .walk = hide},
    {INDEX_ROUTER, "hide_from_all", NEEDS_FROM, .walk = hide_from_all},
    {INDEX_TARGET, "see", NEEDS_FROM, .walk = see},
    {INDEX_NONE, "view", NEEDS_TO, .measure = view},
    {INDEX_NONE, "contains", NEEDS_TO, .measure = contains},
    {INDEX_NONE, "visible", NEEDS_FROM | NEEDS_TO, .measure = visible},
    {INDEX_NONE, "shoot", NEEDS_FROM | NEEDS_TO, .measure = shoot},
    {INDEX_NONE, "nearest", NEEDS_TO, .measure = nearest},
    {INDEX_NONE, "wall_facing", NEEDS_TO, .measure = wall_facing},
};

const query *find_query(index_kind kind, const char *name) {
    for (size_t i = 0; i < sizeof QUERIES / sizeof *QUERIES; i++)
        if (QUERIES[i].kind == kind && strcmp(QUERIES[i].name, name) == 0) return &QUERIES[i];
    return NULL;
}

static bool is_missing(qv_point point) {
    return isnan(point.x) || isnan(point.y);
}

/* Takes the question into the plane. What is missing, or empty, is outside. */
static qv_status prepare(asker *by, const question *given, request *asked) {
    const scene *on = by->index.scene;
    unsigned needs = by->query->needs;
    *asked = (request){given, given->from, given->to, QV_SENSOR_INIT, NULL, 0};
    if (on->plan) {
        asked->from = plan_project(on->plan, given->from);
        asked->to = plan_project(on->plan, given->to);
    }

    if (given->sensor) {
        asked->sensor = sensor_in_plane(on, asked->to, given->sensor);
        by->fault = qv_sensor_fault(&asked->sensor);
        if (by->fault) return QV_BAD_ARGUMENT;
    }

    const shape_list *shapes = by->shapes;
    if (shapes && given->shape < shapes->shape_count) {
        asked->rings = shapes->rings + shapes->first_ring[given->shape];
        asked->ring_count = shapes->first_ring[given->shape + 1] - shapes->first_ring[given->shape];
    }

    bool lacks_a_part = ((needs & NEEDS_FROM) && is_missing(asked->from)) ||
                        ((needs & NEEDS_TO) && is_missing(asked->to)) ||
                        ((needs & NEEDS_SHAPE) && asked->ring_count == 0);
    return lacks_a_part ? QV_OUTSIDE : QV_OK;
}

qv_status answer_question(asker *by, const question *given, double answer[ANSWER_WIDTH]) {
    for (int i = 0; i < ANSWER_WIDTH; i++) answer[i] = NAN;

    request asked;
    qv_status status = prepare(by, given, &asked);
    if (status == QV_OK)
        status = by->query->walk ? answer_with_walk(by, &asked, answer)
                                 : by->query->measure(by, &asked, answer);
    answer[ANSWER_STATUS] = status;

    if (by->traced.failed) return QV_NO_MEMORY;
    bool is_an_answer = status == QV_OUTSIDE || status == QV_UNREACHABLE || status == QV_MISSED;
    return is_an_answer ? QV_OK : status;
}

PyObject *tuple_of_answer(const double answer[ANSWER_WIDTH]) {
    return Py_BuildValue("ddddddd", answer[0], answer[1], answer[2], answer[3], answer[4],
                         answer[5], answer[6]);
}
