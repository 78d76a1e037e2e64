/* Every combination of a sensor's limits, to see and to hide, against dense sampling. Sources,
 * routers and targets must all agree. */
#include "sensor/zone.h"
#include "support/sampler.h"

enum {
    MOST_WALK_POINTS = 4096,
    CROWD = 60,
    WALKERS = 3 /* for each mission */
};

static qv_point free_point_of_sight(arena *a) {
    for (;;) {
        qv_point p = arena_point(a);
        if (qv_contains(a->s.sight, p)) return p;
    }
}

static void name_mission(arena *a, const mission *goal, qv_point from) {
    scene *s = &a->s;
    s->from = from;
    size_t used = (size_t)snprintf(s->query, sizeof s->query, "%s", goal->hides ? "hide" : "see");
    for (size_t i = 0; i < goal->count && used < sizeof s->query; i++) {
        const qv_sensor *sensor = &goal->sensors[i];
        used += (size_t)snprintf(s->query + used, sizeof s->query - used,
                                 " %.17g,%.17g [%g to %g, %g within %g, margin %g]",
                                 goal->eyes[i].x, goal->eyes[i].y, sensor->min_range, sensor->range,
                                 sensor->facing, sensor->within, sensor->margin);
    }
}

typedef struct outcome {
    qv_status status;
    qv_walk walk;
    qv_point points[MOST_WALK_POINTS];
    size_t count;
    uint64_t unseen_before;
} outcome;

static double length_of_outcome(const outcome *got) {
    return got->status == QV_OK ? got->walk.length : INFINITY;
}

/* Only light that is too thin to hold a double may leave an end unseen. That is counted. */
static void expect_good_walk(sampler *samples, const outcome *got) {
    arena *a = samples->a;
    const scene *s = &a->s;
    const mission *goal = samples->goal;
    require(s, got->status == QV_OK || got->status == QV_UNREACHABLE);
    if (got->status != QV_OK) return;

    qv_point end = got->walk.end;
    expect_points_of_walk(a, got->points, got->count, &got->walk);
    expect_margin_kept(samples, end);
    bool is_excused = !goal->hides && goal->sensors[0].margin == 0 &&
                      qv_workspace_count(s->work, QV_COUNTER_UNSEEN_ENDS) > got->unseen_before;

    for (size_t i = 0; i < goal->count; i++) {
        const qv_sensor *sensor = &goal->sensors[i];
        bool is_seen = qv_visible_with(s->sight, goal->eyes[i], sensor, end);
        int limits = judge_limits(goal->eyes[i], sensor, end, s->tolerance);
        require(s, is_excused || is_seen != goal->hides);
        if (!goal->hides) require(s, limits >= 0);
        if (limits > 0) require(s, is_seen == qv_visible(s->sight, goal->eyes[i], end));
    }
}

static void ask_source(sampler *samples, const qv_source *source, outcome *got) {
    const mission *goal = samples->goal;
    const scene *s = &samples->a->s;
    got->unseen_before = qv_workspace_count(s->work, QV_COUNTER_UNSEEN_ENDS);
    got->status = goal->hides
                      ? qv_hide(source, s->work, goal->eyes, goal->sensors, goal->count, &got->walk)
                      : qv_see_with(source, s->work, goal->eyes[0], goal->sensors, &got->walk);
    if (got->status == QV_OK)
        got->count = qv_walk_points(source, &got->walk, got->points, MOST_WALK_POINTS);
    expect_good_walk(samples, got);
}

/* Asks the target if there is one, and else the router. */
static void ask_backward(sampler *samples, const qv_router *router, const qv_target *target,
                         qv_point from, outcome *got) {
    const mission *goal = samples->goal;
    qv_workspace *work = samples->a->s.work;
    got->unseen_before = qv_workspace_count(work, QV_COUNTER_UNSEEN_ENDS);
    if (target)
        got->status = qv_target_see(target, work, from, &got->walk);
    else if (goal->hides)
        got->status =
            qv_router_hide(router, work, from, goal->eyes, goal->sensors, goal->count, &got->walk);
    else
        got->status = qv_router_see(router, work, from, goal->eyes[0], goal->sensors, &got->walk);
    got->count = qv_last_walk_points(work, got->points, MOST_WALK_POINTS);
    expect_good_walk(samples, got);
}

static void expect_same_length(const scene *s, const outcome *got, double length) {
    require(s, (got->status == QV_OK) == (length < INFINITY));
    if (got->status == QV_OK) require_near(s, got->walk.length, length, s->tolerance);
}

/* A walker who is hidden already tests little, so most start in sight of the first watcher. */
static qv_point pick_walker(arena *a, const mission *goal) {
    qv_point from = arena_free_point(a);
    for (int tries = 0; goal->hides && tries < 20; tries++) {
        if (qv_visible_with(a->s.sight, goal->eyes[0], goal->sensors, from)) break;
        from = arena_free_point(a);
    }
    return from;
}

static void check_mission(arena *a, const qv_router *router, const mission *goal) {
    static outcome got;
    const scene *s = &a->s;
    sampler samples = sampler_open(a, goal);
    qv_options options = arena_options(a, QV_FOR_SEE);
    qv_target *target = NULL;
    if (!goal->hides)
        require(s, qv_target_create(s->map, goal->eyes[0], goal->sensors, &options, &target,
                                    NULL) == QV_OK);

    qv_point walkers[WALKERS];
    qv_ring rings[WALKERS];
    double shortest = INFINITY;
    for (int i = 0; i < WALKERS; i++) {
        walkers[i] = pick_walker(a, goal);
        rings[i] = (qv_ring){&walkers[i], 1, QV_RING_WALL};
        name_mission(a, goal, walkers[i]);

        qv_source *source = arena_source(a, walkers[i], goal->hides ? 0 : QV_FOR_SEE);
        ask_source(&samples, source, &got);
        double length = length_of_outcome(&got);
        shortest = fmin(shortest, length);
        expect_no_shorter_walk(&samples, source, length, length < INFINITY ? &got.walk.end : NULL);
        qv_source_destroy(source);

        ask_backward(&samples, router, NULL, walkers[i], &got);
        expect_same_length(s, &got, length);
        if (!target) continue;
        ask_backward(&samples, NULL, target, walkers[i], &got);
        expect_same_length(s, &got, length);
    }

    qv_source *all;
    require(s, qv_source_create_shape(s->map, rings, WALKERS, &options, &all, NULL) == QV_OK);
    ask_source(&samples, all, &got);
    expect_same_length(s, &got, shortest);

    qv_source_destroy(all);
    qv_target_destroy(target);
    sampler_close(&samples);
}

static void check_every_set_of_limits(arena *a, bool hides) {
    qv_options options = arena_options(a, 0);
    qv_router *router;
    require(&a->s, qv_router_create(a->s.map, &options, &router, NULL) == QV_OK);

    for (unsigned limits = 0; limits < LIMIT_SETS; limits++) {
        mission goal = {.hides = hides, .count = 1};
        if (hides && roll(&a->random, 2)) goal.count += (size_t)roll(&a->random, MOST_EYES);
        for (size_t i = 0; i < goal.count; i++) {
            goal.eyes[i] = free_point_of_sight(a);
            goal.sensors[i] =
                arena_sensor(a, i == 0 ? limits : (unsigned)roll(&a->random, LIMIT_SETS));
        }
        check_mission(a, router, &goal);
    }
    qv_router_destroy(router);
}

static void check_seeing(arena *a) {
    check_every_set_of_limits(a, false);
}

static void check_hiding(arena *a) {
    check_every_set_of_limits(a, true);
}

/* So many points crowd each triangle with funnels, which a source then keeps in another form. */
static void check_crowd_of_sources(arena *a) {
    static outcome got;
    qv_point walkers[CROWD];
    qv_ring rings[CROWD];
    for (int i = 0; i < CROWD; i++) {
        walkers[i] = random_free_point(&a->random, a->s.map);
        rings[i] = (qv_ring){&walkers[i], 1, QV_RING_WALL};
    }

    qv_options options = arena_options(a, QV_FOR_SEE);
    qv_source *all;
    qv_router *router;
    require(&a->s, qv_source_create_shape(a->s.map, rings, CROWD, &options, &all, NULL) == QV_OK);
    require(&a->s, qv_router_create(a->s.map, &options, &router, NULL) == QV_OK);

    for (unsigned limits = 0; limits < LIMIT_SETS; limits++) {
        mission goal = {.count = 1, .eyes = {free_point_of_sight(a)}};
        goal.sensors[0] = arena_sensor(a, limits | WITH_CONE);
        goal.sensors[0].within /= 8;
        name_mission(a, &goal, walkers[0]);

        sampler no_samples = {.a = a, .goal = &goal};
        double shortest = INFINITY;
        for (int i = 0; i < CROWD; i++) {
            ask_backward(&no_samples, router, NULL, walkers[i], &got);
            shortest = fmin(shortest, length_of_outcome(&got));
        }
        ask_source(&no_samples, all, &got);
        expect_same_length(&a->s, &got, shortest);
    }
    qv_router_destroy(router);
    qv_source_destroy(all);
}

TEST(a_source_of_many_points_takes_the_shortest_of_their_walks) {
    on_arenas(ARENA_SMALL, 14, check_crowd_of_sources);
    on_arenas(ARENA_FAMILY, 3, check_crowd_of_sources);
}

/* A query looks at few curves. This looks at all, as a target or a tour does. */
static void expect_panels_in_zone(const scene *s, qv_zone_plan plan) {
    qv_zone *zone;
    require(s, qv_zone_start(s->work, plan, &zone) == QV_OK && qv_zone_fence(zone, s->work));

    for (qv_id curve = 0; curve < zone->fence.count; curve++) {
        const qv_curve *line = &zone->fence.at[curve];
        if (line->kind != QV_LINE) continue;
        qv_laid_line laid = qv_lay_line(zone, s->work, curve);
        for (size_t i = 0; i < 2 * laid.count; i++) {
            const qv_panel *panel = &laid.panel[i / 2];
            qv_point end = qv_point_on_line(line, i % 2 ? panel->to : panel->from);
            require(s, qv_settle(zone, s->work, curve, panel->stretch.first, &end));
            if (panel->continues)
                require_near(
                    s, qv_position_on_line(line, qv_crossing_point(&laid.ray, panel->stretch.from)),
                    panel[-1].to, s->tolerance);
        }
    }
}

static void check_whole_fences(arena *a) {
    for (unsigned limits = 0; limits < LIMIT_SETS; limits++) {
        mission goal = {.hides = !(limits & WITH_MARGIN) || roll(&a->random, 2), .count = 1};
        if (goal.hides) goal.count += (size_t)roll(&a->random, MOST_EYES);
        for (size_t i = 0; i < goal.count; i++) {
            goal.eyes[i] = random_free_point(&a->random, a->s.sight);
            goal.sensors[i] = arena_sensor(a, limits);
        }
        name_mission(a, &goal, goal.eyes[0]);
        expect_panels_in_zone(&a->s, (qv_zone_plan){a->s.map, a->s.sight,
                                                    goal.hides ? QV_TO_HIDE : QV_TO_SEE, goal.eyes,
                                                    goal.sensors, goal.count});
    }
}

TEST(every_panel_of_a_fence_is_in_the_zone_from_end_to_end) {
    on_arenas(ARENA_SMALL, 70, check_whole_fences);
    on_arenas(ARENA_GLASS, 35, check_whole_fences);
    on_arenas(ARENA_FAMILY, 6, check_whole_fences);
}

TEST(a_sensor_takes_the_shortest_walk_on_degenerate_maps) {
    on_arenas(ARENA_SMALL, 21, check_seeing);
}

TEST(a_sensor_takes_the_shortest_walk_under_a_sight_map) {
    on_arenas(ARENA_GLASS, 14, check_seeing);
}

TEST(a_sensor_takes_the_shortest_walk_on_larger_maps) {
    on_arenas(ARENA_TILING, 3, check_seeing);
    on_arenas(ARENA_FAMILY, 2, check_seeing);
}

TEST(hiding_takes_the_shortest_walk_on_degenerate_maps) {
    on_arenas(ARENA_SMALL, 21, check_hiding);
}

TEST(hiding_takes_the_shortest_walk_under_a_sight_map) {
    on_arenas(ARENA_GLASS, 14, check_hiding);
}

TEST(hiding_takes_the_shortest_walk_on_larger_maps) {
    on_arenas(ARENA_TILING, 3, check_hiding);
    on_arenas(ARENA_FAMILY, 2, check_hiding);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_source_of_many_points_takes_the_shortest_of_their_walks),
        cmocka_unit_test(every_panel_of_a_fence_is_in_the_zone_from_end_to_end),
        cmocka_unit_test(a_sensor_takes_the_shortest_walk_on_degenerate_maps),
        cmocka_unit_test(a_sensor_takes_the_shortest_walk_under_a_sight_map),
        cmocka_unit_test(a_sensor_takes_the_shortest_walk_on_larger_maps),
        cmocka_unit_test(hiding_takes_the_shortest_walk_on_degenerate_maps),
        cmocka_unit_test(hiding_takes_the_shortest_walk_under_a_sight_map),
        cmocka_unit_test(hiding_takes_the_shortest_walk_on_larger_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
