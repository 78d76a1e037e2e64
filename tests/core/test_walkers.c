/* Routers and targets against whole sources, which other tests hold to brute force.
 * QUICKVIS_TEST_ROUNDS=N tries N times as many maps. */
#include "support/arena.h"

enum {
    STARTS = 3,  /* on each map */
    QUERIES = 8, /* from each start */
    POINTS_MAX = 1000
};

typedef struct routers {
    qv_router *each[2]; /* plain, and prepared */
} routers;

static routers routers_of(arena *a) {
    routers made;
    for (int i = 0; i < 2; i++) {
        qv_options options = arena_options(a, i ? QV_FOR_MANY_PAIRS : 0);
        require(&a->s, qv_router_create(a->s.map, &options, &made.each[i], NULL) == QV_OK);
    }
    return made;
}

static void routers_free(routers *r) {
    for (int i = 0; i < 2; i++) qv_router_destroy(r->each[i]);
}

/* Holds the workspace's last walk to a source's. Returns whether there is one. */
static bool expect_same_walk(arena *a, const qv_source *source, qv_status status,
                             const qv_walk *walk, verdict wanted) {
    const scene *s = &a->s;
    qv_point points[POINTS_MAX];
    size_t count = qv_last_walk_points(s->work, points, POINTS_MAX);
    if (status != wanted.status)
        scene_fail(s, __FILE__, __LINE__, "%s (%.17g), not %s (%.17g)", qv_status_name(status),
                   walk->length, qv_status_name(wanted.status), wanted.length);
    if (status != QV_OK) {
        require(s, count == 0);
        return false;
    }

    require_near(s, walk->length, wanted.length, s->tolerance);
    require(s, count <= POINTS_MAX && distance(points[0], s->from) == 0);
    expect_points_of_walk(a, points, count, walk);

    /* The end is on the walker's side of any thin wall. */
    qv_walk again;
    require(s, qv_path(source, s->work, walk->end, &again) == QV_OK);
    require(s, again.length <= walk->length + s->tolerance);
    return true;
}

static void expect_end_in_sight(arena *a, const qv_walk *walk, qv_point target, double range) {
    require(&a->s, distance(walk->end, target) <= range + a->s.tolerance);
    require(&a->s, a->is_turned || qv_visible(a->s.sight, walk->end, target));
}

static verdict see_from_source(arena *a, const qv_source *source, qv_point target, double range) {
    qv_walk walk = {0};
    qv_status status = qv_see(source, a->s.work, target, range, &walk);
    return (verdict){status, walk.length};
}

static qv_sensor sensor_with_range(double range) {
    qv_sensor sensor = QV_SENSOR_INIT;
    sensor.range = range;
    return sensor;
}

static void compare_path(arena *a, const routers *r, const qv_source *source, qv_point from) {
    qv_point target = arena_point(a);
    qv_walk walk = {0};
    arena_ask(a, "path", from, target, 0);
    qv_status status = qv_path(source, a->s.work, target, &walk);
    verdict wanted = {status, walk.length};

    for (int i = 0; i < 2; i++) {
        status = qv_router_path(r->each[i], a->s.work, from, target, &walk);
        if (expect_same_walk(a, source, status, &walk, wanted))
            require(&a->s, distance(walk.end, target) == 0);
    }
}

static void compare_see(arena *a, const routers *r, const qv_source *source, qv_point from) {
    qv_point target = arena_point(a);
    qv_sensor sensor = sensor_with_range(arena_range(a));
    arena_ask(a, "see", from, target, sensor.range);
    verdict wanted = see_from_source(a, source, target, sensor.range);

    for (int i = 0; i < 2; i++) {
        qv_walk walk = {0};
        qv_status status = qv_router_see(r->each[i], a->s.work, from, target, &sensor, &walk);
        if (expect_same_walk(a, source, status, &walk, wanted))
            expect_end_in_sight(a, &walk, target, sensor.range);
    }
}

static void compare_reach(arena *a, const routers *r, const qv_source *source, qv_point from) {
    drawing shape = arena_shape(a);
    qv_walk walk = {0};
    arena_ask_shape(a, "reach", from, &shape);
    qv_status status = qv_reach_shape(source, a->s.work, shape.rings, shape.ring_count, &walk);
    verdict wanted = {status, walk.length};

    for (int i = 0; i < 2; i++) {
        status = qv_router_reach(r->each[i], a->s.work, from, shape.rings, shape.ring_count, &walk);
        expect_same_walk(a, source, status, &walk, wanted);
    }
    drawing_free(&shape);
}

static void compare_routers(arena *a) {
    routers r = routers_of(a);
    for (int start = 0; start < STARTS; start++) {
        qv_point from = arena_free_point(a);
        qv_source *source = arena_source(a, from, QV_FOR_SEE | QV_FOR_REACH);
        for (int i = 0; i < QUERIES; i++) {
            compare_path(a, &r, source, from);
            compare_see(a, &r, source, from);
            compare_reach(a, &r, source, from);
        }
        qv_source_destroy(source);
    }
    routers_free(&r);
}

static void compare_targets(arena *a) {
    qv_point walkers[QUERIES];
    qv_source *sources[QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        walkers[i] = arena_free_point(a);
        sources[i] = arena_source(a, walkers[i], QV_FOR_SEE);
    }

    for (int round = 0; round < QUERIES; round++) {
        qv_point at = arena_point(a);
        qv_sensor sensor = sensor_with_range(arena_range(a));
        qv_options options = arena_options(a, 0);
        qv_target *target;
        arena_ask(a, "target", at, at, sensor.range);
        qv_status status = qv_target_create(a->s.map, at, &sensor, &options, &target, NULL);
        require(&a->s, status == (qv_contains(a->s.sight, at) ? QV_OK : QV_OUTSIDE));

        for (int i = 0; target && i < QUERIES; i++) {
            arena_ask(a, "target", walkers[i], at, sensor.range);
            verdict wanted = see_from_source(a, sources[i], at, sensor.range);
            qv_walk walk = {0};
            status = qv_target_see(target, a->s.work, walkers[i], &walk);
            if (expect_same_walk(a, sources[i], status, &walk, wanted))
                expect_end_in_sight(a, &walk, at, sensor.range);
        }
        qv_target_destroy(target);
    }
    for (int i = 0; i < QUERIES; i++) qv_source_destroy(sources[i]);
}

TEST(routers_match_sources_on_degenerate_maps_and_thin_walls) {
    on_arenas(ARENA_SMALL, 280, compare_routers);
}

TEST(routers_match_sources_through_a_sight_map) {
    on_arenas(ARENA_GLASS, 210, compare_routers);
}

TEST(routers_match_sources_on_tilings_full_of_ties) {
    on_arenas(ARENA_TILING, 12, compare_routers);
}

TEST(routers_match_sources_on_the_families) {
    on_arenas(ARENA_FAMILY, 5, compare_routers);
}

TEST(targets_match_sources_on_degenerate_maps_and_thin_walls) {
    on_arenas(ARENA_SMALL, 280, compare_targets);
}

TEST(targets_match_sources_through_a_sight_map) {
    on_arenas(ARENA_GLASS, 210, compare_targets);
}

TEST(targets_match_sources_on_tilings_full_of_ties) {
    on_arenas(ARENA_TILING, 16, compare_targets);
}

TEST(targets_match_sources_on_the_families) {
    on_arenas(ARENA_FAMILY, 10, compare_targets);
}

/* The two chains of one hourglass touch on the way. */
TEST(a_router_does_not_cut_through_an_hourglass_of_no_width) {
    const qv_point from = {17, 16}, to = {8, 13};
    scene s = scene_open(
        "O 0,0 4,0 8,0 12,0 16,0 20,0 24,0 24,4 24,8 24,12 20,8 20,12 24,12 24,16 24,20 24,24 "
        "20,24 16,24 12,24 8,24 4,24 4,20 4,16 0,16 0,12 0,8 0,4 O 0,16 4,20 0,20 O 0,20 4,24 0,24 "
        "H 8,8 8,12 8,16 12,12 12,8 H 12,16 12,20 16,16 W 0,0 4,0 W 0,8 0,6 0,4 W 0,4 4,8 "
        "W 0,8 4,8 W 4,12 4,10 4,8 W 4,12 8,16 W 12,4 10,6 8,8 W 8,12 12,12 W 8,16 12,16 "
        "W 8,24 8,20 W 12,8 12,4 W 12,8 16,8 W 12,12 12,10 12,8 W 16,8 12,12 W 12,20 14,20 16,20 "
        "W 16,0 20,0 W 20,4 20,0 W 24,0 22,2 20,4 W 20,8 24,8 W 20,16 22,16 24,16",
        from);
    /* By way of 16,8 and 12,4 and 8,8. */
    double length = sqrt(65) + sqrt(32) + sqrt(32) + 5;

    qv_router *router;
    qv_walk walk;
    require(&s, qv_router_create(s.map, NULL, &router, NULL) == QV_OK);
    require(&s, qv_router_path(router, s.work, from, to, &walk) == QV_OK);
    require_near(&s, walk.length, length, s.tolerance);
    qv_router_destroy(router);
    scene_close(&s);
}

/* The map is a triangle one last digit wide, so the place where the segment crosses is no double.
 */
TEST(a_router_walks_straight_along_a_sliver) {
    const qv_point from = {499999.69883132103, 6000001.3817732902};
    const qv_point ends[] = {{499989.60117950337, 6000007.8654009607},
                             {500001.97510406742, 6000014.1809366373}};
    scene s = scene_open("O 499999.99999999994,5999999.9999999991 499999.99999999994,6000000 "
                         "499995.48246981582,6000020.7265993599",
                         from);
    qv_walk wanted, walk;
    require(&s, qv_reach(s.source[0], s.work, ends[0], ends[1], &wanted) == QV_OK);

    qv_router *router;
    const qv_ring segment = {ends, 2, QV_RING_WALL};
    require(&s, qv_router_create(s.map, NULL, &router, NULL) == QV_OK);
    require(&s, qv_router_reach(router, s.work, from, &segment, 1, &walk) == QV_OK);
    require_near(&s, walk.length, wanted.length, s.tolerance);
    qv_router_destroy(router);
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routers_match_sources_on_degenerate_maps_and_thin_walls),
        cmocka_unit_test(routers_match_sources_through_a_sight_map),
        cmocka_unit_test(routers_match_sources_on_tilings_full_of_ties),
        cmocka_unit_test(routers_match_sources_on_the_families),
        cmocka_unit_test(targets_match_sources_on_degenerate_maps_and_thin_walls),
        cmocka_unit_test(targets_match_sources_through_a_sight_map),
        cmocka_unit_test(targets_match_sources_on_tilings_full_of_ties),
        cmocka_unit_test(targets_match_sources_on_the_families),
        cmocka_unit_test(a_router_does_not_cut_through_an_hourglass_of_no_width),
        cmocka_unit_test(a_router_walks_straight_along_a_sliver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
