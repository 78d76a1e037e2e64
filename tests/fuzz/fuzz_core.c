/* Rings, a source and targets. All engines, routers and targets must agree, and on whole numbers
 * so must brute force. problem.h describes the input. */
#include "problem.h"

#include <math.h>

static verdict ask(const problem *p, const qv_source *source, qv_workspace *work, int query, int i,
                   double range) {
    qv_walk walk = {0};
    qv_point a = p->target[i], b = p->target[(i + 1) % TARGETS], points[2 * POINTS_MAX];
    qv_status status = query == 0   ? qv_path(source, work, a, &walk)
                       : query == 1 ? qv_reach(source, work, a, b, &walk)
                                    : qv_see(source, work, a, range, &walk);
    insist(status <= QV_UNREACHABLE);
    if (status != QV_OK) return (verdict){status, NAN};
    return of_points(p, points, qv_walk_points(source, &walk, points, COUNT_OF(points)), &walk);
}

/* A star is as near as the nearest of its segments. */
static void check_star(const problem *p, const qv_source *source, qv_workspace *work) {
    verdict wanted = {QV_OUTSIDE, INFINITY};
    qv_walk walk = {0};
    for (int i = 1; i < TARGETS; i++) {
        qv_status status = qv_reach(source, work, p->target[0], p->target[i], &walk);
        if (status == QV_OK && walk.length < wanted.length) wanted = (verdict){QV_OK, walk.length};
        if (wanted.status == QV_OUTSIDE) wanted.status = status;
    }
    qv_status status = qv_reach_star(source, work, p->target[0], p->target + 1, TARGETS - 1, &walk);
    compare(p, "star", 0, (verdict){status, walk.length}, wanted);
}

/* Without the solver, all that is known is that a clearer view makes no walk longer, and that the
 * same view changes nothing. */
static void check_sight_map(const problem *p, const qv_map *map, qv_workspace *work) {
    qv_map *sight;
    qv_source *plain, *source;
    bool clearer = p->opaque.ring_count < p->rings.ring_count;
    if (!qv_contains(map, p->from) ||
        qv_map_create(p->opaque.rings, p->opaque.ring_count, NULL, &sight, NULL) != QV_OK)
        return;
    qv_options options = QV_OPTIONS_INIT;
    options.sight = sight;
    insist(qv_source_create(map, p->from, NULL, &plain, NULL) == QV_OK);
    insist(qv_source_create(map, p->from, &options, &source, NULL) == QV_OK);
    solver *brute = p->whole && clearer ? solver_create(&p->rings, &p->opaque, p->from) : NULL;
    for (int i = 0; i < 2 * TARGETS; i++) {
        double range = i % 2 ? 1.37 * PI * p->scale : INFINITY;
        verdict got = ask(p, source, work, 2, i / 2, range);
        verdict wanted = brute ? solver_see(brute, p->target[i / 2], range)
                               : ask(p, plain, work, 2, i / 2, range);
        if (!brute && clearer && (wanted.status != QV_OK || got.length < wanted.length)) continue;
        compare(p, i % 2 ? "see apart within 1.37 pi" : "see apart", i / 2, got, wanted);
    }
    solver_destroy(brute);
    qv_source_destroy(source);
    qv_source_destroy(plain);
    qv_map_destroy(sight);
}

static verdict ask_router(const problem *p, const qv_router *router, qv_workspace *work, int query,
                          int i, const qv_sensor *sensor) {
    qv_walk walk = {0};
    const qv_point ends[] = {p->target[i], p->target[(i + 1) % TARGETS]};
    const qv_ring segment = {ends, 2, QV_RING_WALL};
    qv_status status = query == 0   ? qv_router_path(router, work, p->from, ends[0], &walk)
                       : query == 1 ? qv_router_reach(router, work, p->from, &segment, 1, &walk)
                                    : qv_router_see(router, work, p->from, ends[0], sensor, &walk);
    return of_last_walk(p, work, status, &walk);
}

static verdict ask_target(const problem *p, const qv_map *map, qv_workspace *work, int i,
                          const qv_sensor *sensor) {
    qv_target *target;
    qv_walk walk = {0};
    qv_status status = qv_target_create(map, p->target[i], sensor, NULL, &target, NULL);
    if (status == QV_OK) status = qv_target_see(target, work, p->from, &walk);
    verdict got = of_last_walk(p, work, status, &walk);
    qv_target_destroy(target);
    return got;
}

/* A walk from a segment is a `reach`, backward. */
static verdict ask_segment(const problem *p, const qv_map *map, qv_workspace *work, int i) {
    const qv_point ends[] = {p->target[i], p->target[(i + 1) % TARGETS]};
    const qv_ring segment = {ends, 2, QV_RING_WALL};
    qv_options options = QV_OPTIONS_INIT;
    options.uses = 0;

    qv_source *source;
    qv_walk walk = {0}, farthest = {0};
    qv_status status = qv_source_create_shape(map, &segment, 1, &options, &source, NULL);
    if (status == QV_OK) status = qv_path(source, work, p->from, &walk);
    if (status == QV_OK) {
        /* It is a thousand times less precise than other lengths. */
        verdict got = {qv_farthest(source, work, &farthest), 0};
        got.length = farthest.length;
        if (got.status != QV_OK || got.length < walk.length - 1e3 * p->tolerance)
            compare(p, "farthest, at least", i, got, (verdict){QV_OK, walk.length});
    }
    qv_source_destroy(source);
    return (verdict){status, walk.length};
}

/* Every way of asking without a source at `from` gives that source's answers. In a passage that is
 * thinner than a last digit they may be longer, as docs/architecture.md says. */
static void check_walkers(const problem *p, const qv_map *map, qv_workspace *work,
                          verdict wanted[TARGETS][4]) {
    static const char *const names[] = {"one path", "one reach", "one see", "one see in range"};
    qv_sensor sensor[2] = {QV_SENSOR_INIT, QV_SENSOR_INIT};
    sensor[1].range = 1.37 * PI * p->scale;

    for (unsigned uses = 0; uses <= QV_FOR_MANY_PAIRS; uses += QV_FOR_MANY_PAIRS) {
        qv_options options = QV_OPTIONS_INIT;
        options.uses = uses;
        qv_router *router;
        insist(qv_router_create(map, &options, &router, NULL) == QV_OK);
        for (int i = 0; i < TARGETS; i++)
            for (int query = 0; query < 4; query++)
                compare(p, names[query], i,
                        ask_router(p, router, work, query, i, &sensor[query == 3]),
                        wanted[i][query]);
        qv_router_destroy(router);
    }

    for (int i = 0; i < TARGETS; i++) {
        compare(p, "crowd", i, ask_target(p, map, work, i, &sensor[0]), wanted[i][2]);
        compare(p, "crowd in range", i, ask_target(p, map, work, i, &sensor[1]), wanted[i][3]);
        compare(p, "path from segment", i, ask_segment(p, map, work, i), wanted[i][1]);
    }
}

static void check_walks(const problem *p, const qv_map *map, qv_workspace *work,
                        const solver *brute) {
    static const char *const names[] = {"path", "reach", "see", "see within 1.37 pi"};
    verdict wanted[TARGETS][4] = {0};
    qv_options options = QV_OPTIONS_INIT;
    for (int engine = 0; qv_engine_name((qv_engine)engine); engine++) {
        options.engine = (qv_engine)engine;
        options.uses = QV_FOR_SEE | QV_FOR_REACH | (engine ? 0 : QV_FOR_STRUCTURE);
        qv_source *source;
        qv_status status = qv_source_create(map, p->from, &options, &source, NULL);
        insist(status == (qv_contains(map, p->from) ? QV_OK : QV_OUTSIDE));
        if (status != QV_OK) return;
        for (int i = 0; i < TARGETS; i++) {
            for (int query = 0; query < 4; query++) {
                double range = query == 3 ? 1.37 * PI * p->scale : INFINITY;
                verdict got = ask(p, source, work, query, i, range);
                qv_point a = p->target[i], b = p->target[query == 1 ? (i + 1) % TARGETS : i];
                if (!engine)
                    wanted[i][query] = !brute      ? got
                                       : query < 2 ? solver_reach(brute, a, b)
                                                   : solver_see(brute, a, range);
                compare(p, names[query], i, got, wanted[i][query]);
            }
        }
        check_star(p, source, work);
        qv_source_destroy(source);
    }
    if (!stands_in_sliver(p, map, work)) check_walkers(p, map, work, wanted);
}

static void check_sight(const problem *p, const qv_map *map, qv_workspace *work,
                        const solver *brute) {
    for (int i = 0; i < TARGETS; i++) {
        qv_point a = p->target[i], b = p->target[(i + 1) % TARGETS], nearest;
        bool is_free = qv_contains(map, a), visible = qv_visible(map, a, b);
        qv_polygon view;
        compare(p, "visible", i, (verdict){QV_OK, visible * p->scale},
                (verdict){QV_OK, p->scale * (brute ? solver_visible(brute, a, b)
                                                   : qv_visible(map, b, a))});
        insist(qv_nearest(map, work, a, &nearest) == QV_OK && qv_contains(map, nearest));
        insist(qv_view(map, work, a, INFINITY, &view) == (is_free ? QV_OK : QV_OUTSIDE));
        if (brute) insist(is_free == solver_contains(brute, a));
        if (brute && is_free)
            compare(p, "view", i, (verdict){QV_OK, view.area},
                    (verdict){QV_OK, solver_view_area(brute, a, INFINITY)});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3 + 2 * TARGETS) return 0;
    problem p = read_problem(data, data + size);
    qv_map *map;
    qv_error error;
    if (qv_map_create(p.rings.rings, p.rings.ring_count, NULL, &map, &error) == QV_OK) {
        qv_workspace *work;
        insist(qv_workspace_create(NULL, &work) == QV_OK);
        solver *brute = p.whole ? solver_create(&p.rings, &p.rings, p.from) : NULL;
        check_sight(&p, map, work, brute);
        check_walks(&p, map, work, brute);
        check_sight_map(&p, map, work);
        solver_destroy(brute);
        qv_workspace_destroy(work);
        qv_map_destroy(map);
    } else {
        insist(error.status == QV_BAD_MAP && error.message[0] && !map);
        insist(error.ring == QV_NO_INDEX || error.ring < p.rings.ring_count);
    }
    drawing_free(&p.rings);
    drawing_free(&p.opaque);
    return 0;
}
