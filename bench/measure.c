/* Takes one map's figures, and compares the answers on the way. */
#include "trial.h"

#include <math.h>
#include <stdlib.h>

static void *counted_resize(void *context, void *block, size_t old_size, size_t new_size) {
    trial *t = context;
    double bytes = t->bytes + (double)new_size - (double)old_size;
    void *resized = NULL;
    if (!new_size)
        free(block);
    else if (bytes > t->given->build_bytes || !(resized = realloc(block, new_size)))
        return NULL;
    t->bytes = bytes;
    t->peak_bytes = fmax(t->peak_bytes, bytes);
    return resized;
}

static bool in_time(void *context, const char *stage, double done) {
    (void)stage;
    (void)done;
    return now() < ((const trial *)context)->deadline;
}

int engine_count(void) {
    int count = 0;
    while (count < ENGINES_MAX && qv_engine_name((qv_engine)count)) count++;
    return count;
}

static double ask_see(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_see(t->source, t->work, t->target[i], INFINITY, &walk), &walk);
}

static double ask_path(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_path(t->source, t->work, t->target[i], &walk), &walk);
}

static double ask_reach(trial *t, size_t i) {
    qv_walk walk;
    return length_of(
        qv_reach(t->source, t->work, t->target[i], t->target[(i + 1) % TARGETS], &walk), &walk);
}

static double ask_meet(trial *t, size_t i) {
    qv_walk walk;
    return length_of(qv_meet(t->source, t->work, t->target[i], t->target[(i + 1) % TARGETS],
                             t->target[(i + 2) % TARGETS], &walk),
                     &walk);
}

static double ask_view(trial *t, size_t i) {
    qv_polygon view;
    return qv_view(t->map, t->work, t->target[i], INFINITY, &view) == QV_OK ? view.area : NAN;
}

static bool build_map(trial *t, const qv_ring *rings, size_t count) {
    for (int round = 0; has_rounds_left(t, round, t->result->map_seconds); round++) {
        qv_error error;
        qv_map_destroy(t->map);
        double start = now();
        t->deadline = start + t->given->build_seconds;
        if (qv_map_create(rings, count, &t->options, &t->map, &error) != QV_OK) {
            (void)fprintf(stderr, "%s: %s\n", t->result->name, error.message);
            return false;
        }
        t->result->map_seconds = fmin(t->result->map_seconds, now() - start);
    }
    return true;
}

static void drop_source(trial *t) {
    qv_source_destroy(t->source);
    t->source = NULL;
}

static bool build_source(trial *t, qv_point from, double *least) {
    for (int round = 0; has_rounds_left(t, round, *least); round++) {
        qv_error error;
        drop_source(t);
        double start = now();
        t->deadline = start + t->given->build_seconds;
        if (qv_source_create(t->map, from, &t->options, &t->source, &error) != QV_OK) {
            (void)fprintf(stderr, "%s, %s: %s\n", t->result->name,
                          qv_engine_name(t->options.engine), error.message);
            return false;
        }
        *least = fmin(*least, now() - start);
    }
    return true;
}

static qv_point source_in_main_part(trial *t) {
    size_t best = 0, most = 0;
    t->options.uses = 0;
    for (size_t i = 0; i < CHECKED && most < TARGETS / 2; i++) {
        double seconds = NAN;
        size_t reached = 0;
        if (!build_source(t, t->target[i], &seconds)) break;
        for (size_t k = 0; k < TARGETS; k++) reached += ask_path(t, k) >= 0;
        if (reached > most) most = reached, best = i;
    }
    drop_source(t);
    return t->target[best];
}

static void measure_engines(trial *t, qv_point from, double map_peak) {
    answers first = {0}, got;
    t->options.uses = QV_FOR_SEE | QV_FOR_REACH | QV_FOR_MEET;
    for (int engine = 0; engine < engine_count(); engine++) {
        figures *own = &t->result->engine[engine];
        *own = (figures){NAN, NAN, NAN};
        t->options.engine = (qv_engine)engine;
        t->peak_bytes = map_peak;
        if (!build_source(t, from, &own->build_seconds)) continue;
        own->peak_bytes = t->peak_bytes;
        own->query_seconds = time_query(t, ask_see, &got);
        if (first.count) {
            compare(t, qv_engine_name((qv_engine)engine), &got, &first, 2 * t->tolerance);
        } else {
            first = got;
            t->result->path_seconds = time_query(t, ask_path, &got);
            t->result->reach_seconds = time_query(t, ask_reach, &got);
            t->result->meet_seconds = time_query(t, ask_meet, &got);
        }
        drop_source(t);
    }
}

#ifdef BENCH_HAS_PEER
static double ask_peer(trial *t, size_t i) {
    peer_view(t->rival, i);
    return 0;
}

static int by_coordinates(const void *one, const void *other) {
    const qv_point *a = one, *b = other;
    for (int i = 0; i < 2; i++) {
        if (a[i].x != b[i].x) return a[i].x < b[i].x ? -1 : 1;
        if (a[i].y != b[i].y) return a[i].y < b[i].y ? -1 : 1;
    }
    return 0;
}

/* The map's walls are already cut where they touch. A thin one comes twice, and is kept once. */
static qv_point *list_walls(const qv_map *map, size_t *count) {
    qv_point *ends = allocate(6 * qv_map_count(map, QV_MAP_TRIANGLES), sizeof *ends), p[3];
    size_t found = 0;
    bool wall[3];
    for (size_t index = 0; qv_map_triangle(map, index, p, wall); index++) {
        for (int i = 0; i < 3; i++) {
            qv_point a = p[i], b = p[(i + 1) % 3];
            bool ascends = a.x < b.x || (a.x == b.x && a.y < b.y);
            ends[2 * found] = ascends ? a : b;
            ends[2 * found + 1] = ascends ? b : a;
            found += wall[i];
        }
    }
    qsort(ends, found, 2 * sizeof *ends, by_coordinates);
    *count = 0;
    for (size_t i = 0; i < found; i++) {
        if (*count && !by_coordinates(&ends[2 * *count - 2], &ends[2 * i])) continue;
        ends[2 * *count] = ends[2 * i];
        ends[2 * (*count)++ + 1] = ends[2 * i + 1];
    }
    return ends;
}

static void measure_peer(trial *t, const answers *areas) {
    if (t->result->vertices > t->given->largest_for_peer) return;
    figures *own = &t->result->peer;
    size_t walls;
    qv_point *ends = list_walls(t->map, &walls);
    for (int round = 0; has_rounds_left(t, round, own->build_seconds); round++) {
        peer_destroy(t->rival);
        double start = now();
        t->rival = peer_create(ends, walls);
        own->build_seconds = fmin(own->build_seconds, now() - start);
    }
    free(ends);
    peer_locate(t->rival, t->target, TARGETS);
    answers got;
    own->query_seconds = time_query(t, ask_peer, &got);
    for (got.count = 0; got.count < CHECKED; got.count++) {
        peer_view(t->rival, got.count);
        got.value[got.count] = peer_area(t->rival);
    }
    compare(t, "CGAL's polygon", &got, areas, t->tolerance * t->diagonal);
    peer_destroy(t->rival);
}
#endif

static void choose_targets(trial *t) {
    qv_point low, high;
    qv_map_bounds(t->map, &low, &high);
    t->diagonal = distance(low, high);
    t->tolerance = 1e-9 * t->diagonal + 1e-13 * fmax(fmax(-low.x, high.x), fmax(-low.y, high.y));
    dice random = {1};
    for (size_t i = 0; i < TARGETS; i++) t->target[i] = random_free_point(&random, t->map);
}

bool measure(const settings *given, const qv_ring *rings, size_t count, qv_point from,
             row *result) {
    trial t = {.given = given, .result = result, .options = QV_OPTIONS_INIT};
    t.options.resize = counted_resize;
    t.options.progress = in_time;
    t.options.resize_context = t.options.progress_context = &t;
    result->map_seconds = result->path_seconds = result->reach_seconds = result->meet_seconds = NAN;
    result->peer = (figures){NAN, NAN, NAN};
    bool built = build_map(&t, rings, count) && qv_workspace_create(NULL, &t.work) == QV_OK;
    if (built) {
        double map_peak = t.peak_bytes;
        answers areas;
        result->vertices = qv_map_count(t.map, QV_MAP_VERTICES);
        choose_targets(&t);
        if (isnan(from.x)) from = source_in_main_part(&t);
        measure_engines(&t, from, map_peak);
        measure_moving(&t, from);
        measure_missions(&t, from);
        result->view_seconds = time_query(&t, ask_view, &areas);
#ifdef BENCH_HAS_PEER
        measure_peer(&t, &areas);
#endif
    }
    qv_workspace_destroy(t.work);
    qv_map_destroy(t.map);
    return built;
}
