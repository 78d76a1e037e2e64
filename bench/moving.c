/* The figures for walkers that move, and for whole missions. */
#include "trial.h"

#include <math.h>

enum {
    /* Vertices. Preparing, and a tour, each cost dozens of sources, which past this is minutes. */
    LARGEST_FOR_LONG_BUILDS = 200000
};

typedef qv_status builder(trial *t, qv_point from, qv_error *error);

/* Returns the seconds of one build, or NaN. What was built last stays. */
static double time_build(trial *t, const char *name, builder *build, qv_point from) {
    double least = NAN;
    for (int round = 0; has_rounds_left(t, round, least); round++) {
        qv_error error = {.message = "it failed"};
        double start = now();
        t->deadline = start + t->given->build_seconds;
        if (build(t, from, &error) != QV_OK) {
            (void)fprintf(stderr, "%s, %s: %s\n", t->result->name, name, error.message);
            return NAN;
        }
        least = fmin(least, now() - start);
    }
    return least;
}

static void drop_indexes(trial *t) {
    qv_source_destroy(t->source);
    qv_router_destroy(t->router);
    qv_target_destroy(t->crowd);
    t->source = NULL;
    t->router = NULL;
    t->crowd = NULL;
}

/* ---- One-off queries ------------------------------------------------------------------------- */

static qv_status build_router(trial *t, qv_point from, qv_error *error) {
    (void)from;
    drop_indexes(t);
    return qv_router_create(t->map, &t->options, &t->router, error);
}

static qv_point partner_of(const trial *t, size_t i) {
    return t->target[(i + TARGETS / 2) % TARGETS];
}

static double ask_pair_path(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_router_path(t->router, t->work, t->target[i], partner_of(t, i), &walk),
                     &walk);
}

static double ask_pair_see(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_router_see(t->router, t->work, t->target[i], partner_of(t, i), NULL, &walk),
                     &walk);
}

static void measure_pairs(trial *t, qv_point from) {
    answers paths[2] = {0}, sights[2] = {0};
    for (int prepared = 0; prepared < 2; prepared++) {
        pair_figures *own = &t->result->pairs[prepared];
        t->options.uses = prepared ? QV_FOR_MANY_PAIRS : 0;
        *own = (pair_figures){NAN, NAN, NAN};
        if (prepared && t->result->vertices > LARGEST_FOR_LONG_BUILDS) continue;
        own->build_seconds = time_build(t, "router", build_router, from);
        if (!t->router) continue;

        own->path_seconds = time_query(t, ask_pair_path, &paths[prepared]);
        own->see_seconds = time_query(t, ask_pair_see, &sights[prepared]);
    }

    compare(t, "a prepared path", &paths[1], &paths[0], 2 * t->tolerance);
    compare(t, "a prepared see", &sights[1], &sights[0], 2 * t->tolerance);
}

/* ---- A crowd, and many sources --------------------------------------------------------------- */

static qv_status build_crowd(trial *t, qv_point from, qv_error *error) {
    qv_target_destroy(t->crowd);
    return qv_target_create(t->map, from, NULL, &t->options, &t->crowd, error);
}

static double ask_crowd(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_target_see(t->crowd, t->work, t->target[i], &walk), &walk);
}

static void measure_crowd(trial *t, qv_point seen) {
    figures *own = &t->result->crowd;
    *own = (figures){time_build(t, "target", build_crowd, seen), NAN, NAN};
    if (!t->crowd) return;

    answers got, alone = {0};
    own->query_seconds = time_query(t, ask_crowd, &got);
    for (; t->router && alone.count < CHECKED; alone.count++) {
        qv_walk walk;
        qv_point from = t->target[alone.count];
        alone.value[alone.count] =
            length_of(qv_router_see(t->router, t->work, from, seen, NULL, &walk), &walk);
    }
    compare(t, "a crowd's walker", &got, &alone, 2 * t->tolerance);
}

static qv_status build_exits(trial *t, qv_point from, qv_error *error) {
    (void)from;
    qv_ring exits[EXITS];
    for (size_t i = 0; i < EXITS; i++) exits[i] = (qv_ring){&t->target[i], 1, QV_RING_WALL};

    drop_indexes(t);
    return qv_source_create_shape(t->map, exits, EXITS, &t->options, &t->source, error);
}

static qv_status find_farthest(trial *t, qv_point from, qv_error *error) {
    (void)from;
    (void)error;
    qv_walk walk;
    return qv_farthest(t->source, t->work, &walk);
}

void measure_moving(trial *t, qv_point from) {
    t->options.engine = QV_ENGINE_AUTO;
    measure_pairs(t, from);

    t->options.uses = 0;
    measure_crowd(t, from);
    t->result->exits_seconds = time_build(t, "many sources", build_exits, from);
    t->result->farthest_seconds = t->source ? time_build(t, "farthest", find_farthest, from) : NAN;
    drop_indexes(t);
}

/* ---- Missions -------------------------------------------------------------------------------- */

/* A quarter turn wide, in a direction that differs from one target to the next. */
static qv_sensor camera_for(const trial *t, size_t i) {
    const double GOLDEN_ANGLE = 137.5;
    return (qv_sensor){.range = t->diagonal / 10, .facing = GOLDEN_ANGLE * (double)i, .within = 45};
}

static double ask_camera(trial *t, size_t i) {
    qv_walk walk;
    qv_sensor camera = camera_for(t, i);
    return length_of(qv_see_with(t->source, t->work, t->target[i], &camera, &walk), &walk);
}

/* The walker stands where the watcher does, so it is never hidden to begin with. */
static double ask_hide(trial *t, size_t i) {
    qv_walk walk;
    return length_of(
        qv_router_hide(t->router, t->work, t->target[i], &t->target[i], NULL, 1, &walk), &walk);
}

static qv_status build_walker(trial *t, qv_point from, qv_error *error) {
    drop_indexes(t);
    return qv_source_create(t->map, from, &t->options, &t->source, error);
}

static qv_status plan_tour(trial *t, qv_point from, qv_error *error) {
    qv_tour_request request = QV_TOUR_REQUEST_INIT;
    request.from = from;
    request.targets = t->target;
    request.count = TOURED;

    qv_tour *tour;
    qv_status status = qv_tour_create(t->map, &request, &t->options, &tour, error);
    qv_tour_destroy(tour);
    return status;
}

void measure_missions(trial *t, qv_point from) {
    row *result = t->result;
    answers got;
    t->options.uses = QV_FOR_SEE;
    time_build(t, "source", build_walker, from);
    result->camera_seconds = t->source ? time_query(t, ask_camera, &got) : NAN;

    time_build(t, "router", build_router, from);
    result->hide_seconds = t->router ? time_query(t, ask_hide, &got) : NAN;
    drop_indexes(t);

    bool is_small = result->vertices <= LARGEST_FOR_LONG_BUILDS;
    result->tour_seconds = is_small ? time_build(t, "tour", plan_tour, from) : NAN;
}
