/* Sensors, cover, views and walls' directions. Sources, routers and targets must agree, ends must
 * pass the library's own test, and no place on a fine lattice may be better.
 *
 * The input is a sensor for each target, and then a problem (problem.h). */
#include "problem.h"

#include <math.h>

enum {
    PLACES_ACROSS = 16
};

typedef struct trial {
    problem p;
    qv_sensor sensors[TARGETS];
    qv_map *map, *sight;
    qv_workspace *work;
    qv_options options;
    qv_source *source;
    qv_router *router;
} trial;

/* The watchers, or the one target, of a query. */
typedef struct mission {
    bool hides;
    int first, count;
} mission;

static bool will_do(const trial *t, mission goal, qv_point point) {
    for (int i = goal.first; i < goal.first + goal.count; i++)
        if (qv_visible_with(t->sight, t->p.target[i], &t->sensors[i], point) == goal.hides)
            return false;
    return true;
}

static void check_end(const trial *t, mission goal, verdict got, qv_point end, uint64_t unseen) {
    if (got.status != QV_OK) return;
    bool is_excused = !goal.hides && qv_workspace_count(t->work, QV_COUNTER_UNSEEN_ENDS) > unseen;
    bool passes = qv_contains(t->map, end) && (is_excused || will_do(t, goal, end));
    compare(&t->p, goal.hides ? "end of hide" : "end of see", goal.first, got,
            passes ? got : (verdict){QV_OUTSIDE, NAN});
}

/* The places are off the lattice of the map, and so on no thin wall. */
static void check_no_better_place(const trial *t, mission goal, verdict got) {
    for (int i = goal.first; i < goal.first + goal.count; i++)
        if (t->sensors[i].margin > 0) return;

    qv_point low, high;
    qv_map_bounds(t->map, &low, &high);
    for (int i = 0; i < PLACES_ACROSS * PLACES_ACROSS; i++) {
        int column = i % PLACES_ACROSS, row = i / PLACES_ACROSS;
        qv_point place = {low.x + (high.x - low.x) * (column + PI / 7) / PLACES_ACROSS,
                          low.y + (high.y - low.y) * (row + sqrt(0.3)) / PLACES_ACROSS};
        qv_walk path;
        if (qv_path(t->source, t->work, place, &path) == QV_OK &&
            (got.status != QV_OK || path.length < got.length) && will_do(t, goal, place))
            compare(&t->p, goal.hides ? "hide, at most" : "see, at most", goal.first, got,
                    (verdict){QV_OK, path.length});
    }
}

static verdict check_source(const trial *t, mission goal) {
    const qv_point *eyes = &t->p.target[goal.first];
    const qv_sensor *sensors = &t->sensors[goal.first];
    uint64_t unseen = qv_workspace_count(t->work, QV_COUNTER_UNSEEN_ENDS);
    qv_walk walk = {0};
    verdict got = {goal.hides
                       ? qv_hide(t->source, t->work, eyes, sensors, (size_t)goal.count, &walk)
                       : qv_see_with(t->source, t->work, *eyes, sensors, &walk),
                   NAN};
    insist(got.status <= QV_UNREACHABLE);

    qv_point points[2 * POINTS_MAX];
    if (got.status == QV_OK)
        got = of_points(&t->p, points, qv_walk_points(t->source, &walk, points, COUNT_OF(points)),
                        &walk);
    check_end(t, goal, got, walk.end, unseen);
    if (got.status != QV_OUTSIDE) check_no_better_place(t, goal, got);
    return got;
}

static void check_mission(const trial *t, mission goal) {
    const problem *p = &t->p;
    const qv_point *eyes = &p->target[goal.first];
    const qv_sensor *sensors = &t->sensors[goal.first];
    verdict wanted = check_source(t, goal);
    if (stands_in_sliver(p, t->map, t->work)) return;

    uint64_t unseen = qv_workspace_count(t->work, QV_COUNTER_UNSEEN_ENDS);
    qv_walk walk = {0};
    qv_status status =
        goal.hides
            ? qv_router_hide(t->router, t->work, p->from, eyes, sensors, (size_t)goal.count, &walk)
            : qv_router_see(t->router, t->work, p->from, *eyes, sensors, &walk);
    verdict got = of_last_walk(p, t->work, status, &walk);
    compare(p, goal.hides ? "one hide" : "one see", goal.first, got, wanted);
    check_end(t, goal, got, walk.end, unseen);
    if (goal.hides) return;

    qv_target *target;
    status = qv_target_create(t->map, *eyes, sensors, &t->options, &target, NULL);
    if (status == QV_OK) status = qv_target_see(target, t->work, p->from, &walk);
    got = of_last_walk(p, t->work, status, &walk);
    compare(p, "crowd", goal.first, got, wanted);
    check_end(t, goal, got, walk.end, unseen);
    qv_target_destroy(target);
}

static double area_of_view(const trial *t, qv_point eye, qv_sensor sensor) {
    qv_polygon view;
    qv_measures measures;
    qv_point points[1024];
    insist(qv_view_with(t->sight, t->work, eye, &sensor, &view) == QV_OK);
    insist(qv_polygon_measures(t->sight, &view, eye, &measures) == QV_OK);
    insist(measures.window_length <= measures.perimeter + t->p.tolerance);
    for (size_t r = 0; r < view.ring_count; r++)
        insist(qv_polygon_ring(&view, eye, r, points, COUNT_OF(points)) >= 2);
    return view.area;
}

/* What the cone and the least range leave out makes up the rest of the plain view. */
static void check_view(const trial *t, int i) {
    qv_point eye = t->p.target[i];
    qv_sensor sensor = t->sensors[i], behind = sensor, near = QV_SENSOR_INIT,
              plain = QV_SENSOR_INIT;
    double facing;
    insist(qv_wall_facing(t->sight, t->work, eye, sensor.margin, &facing) == QV_OK);
    insist(facing >= 0 && facing < 360);
    if (!qv_contains(t->sight, eye)) return;

    behind.facing = fmod(sensor.facing, 360) + 180;
    behind.within = fmax(0, 180 - sensor.within);
    near.range = sensor.min_range;
    plain.range = sensor.range;
    double parts =
        area_of_view(t, eye, sensor) + area_of_view(t, eye, behind) + area_of_view(t, eye, near);
    double across = 22 * t->p.scale;
    compare(&t->p, "view", i, (verdict){QV_OK, parts / across},
            (verdict){QV_OK, area_of_view(t, eye, plain) / across});
}

static void check_refusal(const trial *t, int i) {
    const qv_sensor *sensor = &t->sensors[i];
    qv_point eye = t->p.target[i];
    qv_walk walk;
    qv_polygon view;
    insist(qv_see_with(t->source, t->work, eye, sensor, &walk) == QV_BAD_ARGUMENT);
    insist(qv_hide(t->source, t->work, &eye, sensor, 1, &walk) == QV_BAD_ARGUMENT);
    insist(qv_view_with(t->sight, t->work, eye, sensor, &view) == QV_BAD_ARGUMENT);
}

static void run_trial(trial *t) {
    t->options = (qv_options)QV_OPTIONS_INIT;
    t->options.sight = t->sight;
    if (qv_source_create(t->map, t->p.from, &t->options, &t->source, NULL) != QV_OK) return;
    insist(qv_router_create(t->map, &t->options, &t->router, NULL) == QV_OK);
    insist(qv_workspace_create(NULL, &t->work) == QV_OK);

    for (int i = 0; i < TARGETS; i++) {
        if (qv_sensor_fault(&t->sensors[i])) {
            check_refusal(t, i);
            t->sensors[i] = (qv_sensor)QV_SENSOR_INIT;
        }
        check_view(t, i);
        check_mission(t, (mission){.hides = false, .first = i, .count = 1});
        check_mission(t, (mission){.hides = true, .first = i, .count = 1});
        if (i > 0) check_mission(t, (mission){.hides = true, .first = 0, .count = i + 1});
    }

    qv_workspace_destroy(t->work);
    qv_router_destroy(t->router);
    qv_source_destroy(t->source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const size_t header = (size_t)TARGETS * SENSOR_BYTES;
    if (size < header + 3 + (size_t)2 * TARGETS) return 0;
    trial t = {.p = read_problem(data + header, data + size)};
    for (size_t i = 0; i < TARGETS; i++)
        t.sensors[i] = read_sensor(data + i * SENSOR_BYTES, t.p.scale);

    const drawing *rings = &t.p.rings, *opaque = &t.p.opaque;
    if (qv_map_create(rings->rings, rings->ring_count, NULL, &t.map, NULL) == QV_OK) {
        qv_map *clearer = NULL;
        if (opaque->ring_count < rings->ring_count)
            qv_map_create(opaque->rings, opaque->ring_count, NULL, &clearer, NULL);
        t.sight = clearer ? clearer : t.map;
        run_trial(&t);
        qv_map_destroy(clearer);
        qv_map_destroy(t.map);
    }
    drawing_free(&t.p.rings);
    drawing_free(&t.p.opaque);
    return 0;
}
