/* Sensors and cover: worked examples, refusals, failed allocations and the work done. */
#include "support/families.h"
#include "support/ledger.h"
#include "support/scene.h"

static const qv_sensor ALL_ROUND = QV_SENSOR_INIT;

static qv_sensor ranged(double min_range, double range) {
    return (qv_sensor){.range = range, .min_range = min_range, .within = 180};
}

static qv_sensor coned(double facing, double within) {
    return (qv_sensor){.range = INFINITY, .facing = facing, .within = within};
}

static qv_sensor with_margin(qv_sensor sensor, double margin) {
    sensor.margin = margin;
    return sensor;
}

static qv_router *router_of(const scene *s) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = s->sight;
    qv_router *router;
    require(s, qv_router_create(s->map, &options, &router, NULL) == QV_OK);
    return router;
}

static void expect_verdict(const scene *s, qv_status status, const qv_walk *walk, verdict wanted) {
    require(s, status == wanted.status);
    if (status != QV_OK) return;
    require_near(s, walk->length, wanted.length, s->tolerance);
    require(s, qv_contains(s->map, walk->end));
}

/* Asks a source of each engine, a router and a target. */
static void expect_reading(scene *s, qv_point at, qv_sensor sensor, verdict wanted) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = s->sight;
    qv_router *router = router_of(s);
    qv_target *target;
    require(s, qv_target_create(s->map, at, &sensor, &options, &target, NULL) == QV_OK);

    for (int way = 0; way < s->engines + 2; way++) {
        qv_walk walk;
        qv_status status =
            way < s->engines    ? qv_see_with(s->source[way], s->work, at, &sensor, &walk)
            : way == s->engines ? qv_router_see(router, s->work, s->from, at, &sensor, &walk)
                                : qv_target_see(target, s->work, s->from, &walk);
        expect_verdict(s, status, &walk, wanted);
        require(s, status != QV_OK || qv_visible_with(s->sight, at, &sensor, walk.end));
    }
    qv_target_destroy(target);
    qv_router_destroy(router);
}

static void expect_cover_from(scene *s, const qv_point *watchers, const qv_sensor *sensors,
                              size_t count, verdict wanted) {
    qv_router *router = router_of(s);
    for (int way = 0; way < 2; way++) {
        qv_walk walk;
        qv_status status =
            way == 0 ? qv_hide(s->source[0], s->work, watchers, sensors, count, &walk)
                     : qv_router_hide(router, s->work, s->from, watchers, sensors, count, &walk);
        expect_verdict(s, status, &walk, wanted);
        for (size_t i = 0; status == QV_OK && i < count; i++)
            require(
                s, !qv_visible_with(s->sight, watchers[i], sensors ? &sensors[i] : NULL, walk.end));
    }
    qv_router_destroy(router);
}

static void expect_cover(scene *s, qv_point watcher, qv_sensor sensor, verdict wanted) {
    expect_cover_from(s, &watcher, &sensor, 1, wanted);
}

/* ---- Seeing ---------------------------------------------------------------------------------- */

TEST(a_least_range_sends_the_walker_away_and_then_along_a_wall) {
    scene s = scene_open(ROOM, AT(2, 7));
    expect_reading(&s, AT(3, 7), ranged(2, INFINITY), LENGTH(1));
    expect_reading(&s, AT(3, 7), ranged(5, 5), LENGTH(hypot(2, 4)));
    expect_reading(&s, AT(2, 7), ranged(3, INFINITY), LENGTH(3));
    expect_reading(&s, AT(3, 7), ranged(19, INFINITY), UNREACHABLE);
    scene_close(&s);
}

TEST(a_least_range_may_leave_only_one_corner) {
    scene s = scene_open("O 0,0 4,0 4,3 0,3", AT(4, 1));
    expect_reading(&s, AT(0, 0), ranged(5, INFINITY), LENGTH(2));
    expect_reading(&s, AT(0, 0), ranged(5.000001, INFINITY), UNREACHABLE);
    scene_close(&s);
}

TEST(a_cone_is_entered_by_its_side_or_its_tip) {
    scene s = scene_open(ROOM, AT(14, 7));
    expect_reading(&s, AT(10, 7), coned(90, 45), LENGTH(sqrt(8)));
    expect_reading(&s, AT(10, 7), coned(45, 0), LENGTH(sqrt(8)));
    expect_reading(&s, AT(10, 7), coned(-315, 45), LENGTH(0));
    expect_reading(&s, AT(10, 7), coned(180, 30), LENGTH(4));
    expect_reading(&s, AT(10, 7), coned(180, 150), LENGTH(2));
    scene_close(&s);
}

TEST(a_gauge_on_a_thin_wall_is_read_from_the_side_that_it_faces) {
    scene s = scene_open(ROOM "W 10,4 10,10", AT(9, 7));
    qv_sensor gauge = coned(0, 45);
    gauge.min_range = 1;
    expect_reading(&s, AT(10, 7), gauge, LENGTH(hypot(1, 3) + 3 / sqrt(2)));
    scene_close(&s);
}

TEST(a_line_of_sight_of_no_width_counts_unless_there_is_a_margin) {
    const char *slit = ROOM "H 4,7 5,13 3,13 H 8,7 7,1 9,1";
    scene s = scene_open(slit, AT(15, 8));
    expect_reading(&s, AT(1, 7), coned(0, 10), LENGTH(1));
    expect_reading(&s, AT(1, 7), with_margin(coned(0, 10), 1), UNREACHABLE);
    scene_close(&s);
}

TEST(a_margin_is_kept_from_windows_ranges_and_cones_but_not_from_walls) {
    scene s = scene_open(ROOM BLOCK, AT(14, 5));
    expect_reading(&s, AT(2, 4), with_margin(ALL_ROUND, 0.5), LENGTH(1.5));
    expect_reading(&s, AT(14, 12), with_margin(ranged(0, 4), 0.5), LENGTH(3.5));
    expect_reading(&s, AT(14, 6), with_margin(ranged(2, 9), 0.5), LENGTH(1.5));
    expect_reading(&s, AT(14, 12), with_margin(coned(315, 45), 0.5), LENGTH(0.5));
    expect_reading(&s, AT(14, 6), with_margin(ranged(2, 3), 0.6), UNREACHABLE);

    scene_start(&s, AT(10, 4), QV_FOR_SEE);
    expect_reading(&s, AT(2, 4), with_margin(ALL_ROUND, 1), LENGTH(0));
    scene_close(&s);
}

/* ---- Hiding ---------------------------------------------------------------------------------- */

TEST(cover_is_the_nearest_shadow_or_the_edge_of_the_sensor) {
    scene s = scene_open(ROOM BLOCK, AT(10, 2));
    expect_cover(&s, AT(5, 7), ALL_ROUND, LENGTH(0));
    expect_cover(&s, AT(10, 1), ALL_ROUND, LENGTH(sqrt(8)));
    expect_cover(&s, AT(9, 2), ranged(0, 2.5), LENGTH(1.5));
    expect_cover(&s, AT(9, 2), ranged(0.25, 9), LENGTH(0.75));
    expect_cover(&s, AT(9, 2), coned(0, 30), LENGTH(0.5));
    expect_cover(&s, AT(9, 2), with_margin(coned(0, 30), 0.25), LENGTH(0.75));
    expect_cover_from(&s, NULL, NULL, 0, LENGTH(0));
    scene_close(&s);
}

TEST(a_wall_seen_edge_on_hides_nothing) {
    scene s = scene_open(ROOM BLOCK, AT(10, 3));
    expect_cover(&s, AT(2, 4), ALL_ROUND, LENGTH(hypot(2, 1)));
    scene_close(&s);

    s = scene_open(ROOM "W 8,7 12,7", AT(10, 3));
    expect_cover(&s, AT(2, 7), ALL_ROUND, UNREACHABLE);
    scene_close(&s);
}

TEST(a_walker_on_a_thin_wall_or_a_line_of_sight_of_no_width_steps_off_it) {
    scene s = scene_open(ROOM "W 10,4 10,10", AT(10, 7));
    expect_cover(&s, AT(2, 7), ALL_ROUND, LENGTH(0));
    scene_close(&s);

    s = scene_open(ROOM "H 4,7 5,13 3,13 H 8,7 7,1 9,1", AT(15, 7));
    expect_cover(&s, AT(1, 7), ALL_ROUND, LENGTH(0));
    expect_cover(&s, AT(1, 7), with_margin(ALL_ROUND, 0.5), LENGTH(0.5));
    scene_close(&s);
}

TEST(cover_from_several_watchers_is_where_their_shadows_overlap) {
    scene s = scene_open(ROOM BLOCK, AT(19, 7));
    const qv_point corners[] = {{2, 1}, {2, 13}, {18, 7}};
    expect_cover_from(&s, corners, NULL, 2, LENGTH(0));

    const qv_point flanks[] = {{10, 2}, {10, 12}}, twins[] = {{14, 7}, {14, 7}};
    expect_cover_from(&s, flanks, NULL, 2, LENGTH(4));
    expect_cover_from(&s, twins, NULL, 2, LENGTH(hypot(7, 3)));
    expect_cover_from(&s, corners, NULL, 3, UNREACHABLE);

    const qv_point lamps[] = {{19, 4}, {19, 10}};
    const qv_sensor five[] = {ranged(0, 5), ranged(0, 5)};
    expect_cover_from(&s, lamps, five, 2, LENGTH(4));
    scene_close(&s);
}

TEST(cover_is_found_beside_a_line_of_sight_of_no_width) {
    scene s = scene_open(ROOM "H 4,7 5,13 3,13 H 8,7 7,1 9,1", AT(15, 7));
    const qv_point watchers[] = {{1, 7}, {14, 7}};
    const qv_sensor sensors[] = {ALL_ROUND, ranged(0, 3)};
    expect_cover_from(&s, watchers, sensors, 2, LENGTH(2));
    scene_close(&s);
}

TEST(cover_is_found_through_a_gap_of_one_last_digit) {
    scene s = scene_open(ROOM "W 10,14 10,1e-15", AT(7, 4));
    expect_cover(&s, AT(2, 1), ALL_ROUND, LENGTH(5));
    scene_close(&s);
}

/* Both look through the gap between the tips of a V, whose inside is the only dark place. */
TEST(cover_is_found_through_such_a_gap_when_the_watchers_are_in_line_with_it) {
    scene s = scene_open(ROOM "W 0,9 5.9999999999999991,3 W 9,14 6,3", AT(10, 6));
    const qv_point watchers[] = {{9, 3}, {0, 3}};
    expect_cover_from(&s, watchers, NULL, 2, LENGTH(5));
    scene_close(&s);
}

TEST(glass_gives_no_cover) {
    scene s =
        scene_of(drawing_parse(ROOM BLOCK "H 14,1 15,1 15,2 14,2"), drawing_parse(ROOM BLOCK));
    scene_start(&s, AT(16, 1.5), QV_FOR_SEE);
    expect_cover(&s, AT(2, 4), ALL_ROUND, LENGTH(2.5));
    expect_cover(&s, AT(14.5, 1.5), ranged(0, 2), LENGTH(0.5));
    scene_close(&s);
}

/* ---- Refusals -------------------------------------------------------------------------------- */

TEST(a_bad_sensor_is_refused_by_the_name_of_its_member) {
    const struct {
        qv_sensor sensor;
        const char *member;
    } cases[] = {{ranged(0, -1), "range"},
                 {ranged(0, NAN), "range"},
                 {ranged(-1, 1), "min_range"},
                 {ranged(2, 1), "min_range"},
                 {coned(INFINITY, 10), "facing"},
                 {coned(0, -1), "within"},
                 {with_margin(ALL_ROUND, NAN), "margin"}};
    scene s = scene_open(ROOM, AT(1, 1));
    qv_router *router = router_of(&s);

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const qv_sensor *bad = &cases[i].sensor;
        qv_walk walk;
        qv_polygon view;
        qv_target *target;
        qv_error error;
        assert_memory_equal(qv_sensor_fault(bad), cases[i].member, strlen(cases[i].member));
        require(&s, qv_see_with(s.source[0], s.work, s.from, bad, &walk) == QV_BAD_ARGUMENT);
        require(&s, qv_hide(s.source[0], s.work, &s.from, bad, 1, &walk) == QV_BAD_ARGUMENT);
        require(&s, qv_router_see(router, s.work, s.from, s.from, bad, &walk) == QV_BAD_ARGUMENT);
        require(&s, qv_view_with(s.map, s.work, s.from, bad, &view) == QV_BAD_ARGUMENT);
        require(&s, qv_target_create(s.map, s.from, bad, NULL, &target, &error) == QV_BAD_ARGUMENT);
        require(&s, strstr(error.message, cases[i].member));
    }
    qv_router_destroy(router);
    scene_close(&s);
}

TEST(hiding_refuses_a_watcher_in_a_wall_and_a_source_of_lines) {
    scene s = scene_open(ROOM BLOCK, AT(1, 1));
    const qv_point watchers[] = {{2, 2}, {10, 7}};
    expect_cover_from(&s, watchers, NULL, 2, OUTSIDE);
    expect_cover_from(&s, NULL, NULL, 1, (verdict){QV_BAD_ARGUMENT, NAN});

    qv_options options = QV_OPTIONS_INIT;
    options.uses = 0;
    const qv_ring line = {watchers, 2, QV_RING_WALL};
    qv_source *source;
    qv_walk walk;
    require(&s, qv_source_create_shape(s.map, &line, 1, &options, &source, NULL) == QV_OK);
    require(&s, qv_hide(source, s.work, watchers, NULL, 1, &walk) == QV_BAD_ARGUMENT);
    qv_source_destroy(source);
    scene_close(&s);
}

/* ---- Memory ---------------------------------------------------------------------------------- */

enum {
    QUERY_KINDS = 6
};

static qv_sensor camera_of(int number) {
    return (qv_sensor){
        .range = 40, .min_range = 6, .facing = 70 * number, .within = 80, .margin = number % 2};
}

/* Gives the status, and a number that stands for the answer. */
static verdict ask_anything(const scene *s, const qv_router *router, qv_workspace *work,
                            int number) {
    dice random = {(uint64_t)number};
    const qv_point eyes[] = {random_free_point(&random, s->map), s->from};
    const qv_sensor sensors[] = {camera_of(number / QUERY_KINDS), ranged(0, 30)};
    qv_walk walk = {0};
    qv_polygon view = {0};
    qv_status status;

    switch (number % QUERY_KINDS) {
    case 0:
        status = qv_see_with(s->source[0], work, eyes[0], sensors, &walk);
        break;
    case 1:
        status = qv_router_see(router, work, s->from, eyes[0], sensors, &walk);
        break;
    case 2:
        status = qv_hide(s->source[0], work, eyes, sensors, 2, &walk);
        break;
    case 3:
        status = qv_router_hide(router, work, s->from, eyes, sensors, 2, &walk);
        break;
    case 4:
        status = qv_view_with(s->map, work, eyes[0], sensors, &view);
        break;
    default:
        status = qv_wall_facing(s->map, work, eyes[0], 0, &walk.length);
    }
    return (verdict){status, walk.length + view.area};
}

static scene pillars_and_glass(void) {
    drawing walk = family_draw(FAMILY_PILLARS, 300), sight = drawing_copy(&walk);
    draw_box(&walk, QV_RING_HOLE, 49.5, 10, 50.5, 90);
    scene s = scene_of(walk, sight);
    scene_start(&s, AT(1, 1), QV_FOR_SEE);
    return s;
}

TEST(a_query_survives_each_failed_allocation_and_when_warm_makes_none) {
    scene s = pillars_and_glass();
    qv_router *router = router_of(&s);

    for (int number = 0; number < 4 * QUERY_KINDS; number++) {
        verdict wanted = ask_anything(&s, router, s.work, number);
        for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
            qv_options options = ledger_options(&books);
            qv_workspace *work;
            qv_status status = qv_workspace_create(&options, &work);
            if (ran_out(&books, status, work)) continue;

            verdict got = ask_anything(&s, router, work, number);
            bool has_failed = books.fail_at >= 0 && books.requests > books.fail_at;
            require(&s, (got.status == QV_NO_MEMORY) == has_failed);
            if (has_failed) got = ask_anything(&s, router, work, number);
            require(&s, got.status == wanted.status && got.length == wanted.length);

            long requests = books.requests;
            ask_anything(&s, router, work, number);
            require(&s, books.requests == requests);
            qv_workspace_destroy(work);
            require(&s, books.blocks == 0);
        }
    }
    qv_router_destroy(router);
    scene_close(&s);
}

TEST(a_target_with_a_sensor_survives_each_failed_allocation) {
    scene s = pillars_and_glass();
    for (int number = 0; number < 2; number++) {
        qv_sensor sensor = camera_of(number);
        qv_walk wanted, got;
        require(&s, qv_see_with(s.source[0], s.work, AT(50, 50), &sensor, &wanted) == QV_OK);

        for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
            qv_options options = ledger_options(&books);
            options.sight = s.sight;
            qv_target *target;
            qv_status status =
                qv_target_create(s.map, AT(50, 50), &sensor, &options, &target, NULL);
            if (ran_out(&books, status, target)) continue;

            expect_verdict(&s, qv_target_see(target, s.work, s.from, &got), &got,
                           LENGTH(wanted.length));
            qv_target_destroy(target);
            require(&s, books.blocks == 0);
        }
    }
    scene_close(&s);
}

/* ---- Work ------------------------------------------------------------------------------------ */

static uint64_t triangles_of(const scene *s) {
    return qv_workspace_count(s->work, QV_COUNTER_TRIANGLES);
}

TEST(hiding_crosses_few_more_triangles_than_the_watchers_view) {
    scene s = scene_of(family_draw(FAMILY_PILLARS, 4000), (drawing){0});
    scene_start(&s, AT(0, 0), 0);
    dice random = {7};
    uint64_t viewing = 0, hiding = 0;

    for (int asked = 0; asked < 50;) {
        qv_point watcher = random_free_point(&random, s.map);
        if (!qv_visible(s.map, watcher, s.from)) continue;
        qv_polygon view;
        qv_walk walk;
        uint64_t start = triangles_of(&s);
        require(&s, qv_view(s.map, s.work, watcher, INFINITY, &view) == QV_OK);
        uint64_t middle = triangles_of(&s);
        require(&s, qv_hide(s.source[0], s.work, &watcher, NULL, 1, &walk) == QV_OK);
        viewing += middle - start;
        hiding += triangles_of(&s) - middle;
        asked++;
    }
    require(&s, hiding < 3 * viewing);
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_least_range_sends_the_walker_away_and_then_along_a_wall),
        cmocka_unit_test(a_least_range_may_leave_only_one_corner),
        cmocka_unit_test(a_cone_is_entered_by_its_side_or_its_tip),
        cmocka_unit_test(a_gauge_on_a_thin_wall_is_read_from_the_side_that_it_faces),
        cmocka_unit_test(a_line_of_sight_of_no_width_counts_unless_there_is_a_margin),
        cmocka_unit_test(a_margin_is_kept_from_windows_ranges_and_cones_but_not_from_walls),
        cmocka_unit_test(cover_is_the_nearest_shadow_or_the_edge_of_the_sensor),
        cmocka_unit_test(a_wall_seen_edge_on_hides_nothing),
        cmocka_unit_test(a_walker_on_a_thin_wall_or_a_line_of_sight_of_no_width_steps_off_it),
        cmocka_unit_test(cover_from_several_watchers_is_where_their_shadows_overlap),
        cmocka_unit_test(cover_is_found_beside_a_line_of_sight_of_no_width),
        cmocka_unit_test(cover_is_found_through_a_gap_of_one_last_digit),
        cmocka_unit_test(cover_is_found_through_such_a_gap_when_the_watchers_are_in_line_with_it),
        cmocka_unit_test(glass_gives_no_cover),
        cmocka_unit_test(a_bad_sensor_is_refused_by_the_name_of_its_member),
        cmocka_unit_test(hiding_refuses_a_watcher_in_a_wall_and_a_source_of_lines),
        cmocka_unit_test(a_query_survives_each_failed_allocation_and_when_warm_makes_none),
        cmocka_unit_test(a_target_with_a_sensor_survives_each_failed_allocation),
        cmocka_unit_test(hiding_crosses_few_more_triangles_than_the_watchers_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
