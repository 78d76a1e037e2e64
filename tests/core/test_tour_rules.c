/* Tours whose answers can be worked out by hand, and what a caller may do to qv_tour_create. */
#include "support/families.h"
#include "support/ledger.h"
#include "support/scene.h"
#include "support/tour_check.h"

/* Stops are moved into the light by a few tolerances, and a slide ends a little short. */
#define NEARLY 1e-5

static tour_case case_in(const scene *s, qv_point from, const qv_point *targets, size_t count) {
    tour_case c = {s->map, s->sight, QV_TOUR_REQUEST_INIT, s->tolerance};
    c.request.from = from;
    c.request.targets = targets;
    c.request.count = count;
    return c;
}

static scene scene_from(const char *rings) {
    return scene_of(drawing_parse(rings), (drawing){0});
}

static qv_tour *checked_tour(const scene *s, const tour_case *c) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = c->sight;
    qv_tour *tour;
    require(s, qv_tour_create(c->map, &c->request, &options, &tour, NULL) == QV_OK);

    const char *fault = tour_fault(c, tour);
    if (fault) scene_fail(s, __FILE__, __LINE__, "%s", fault);
    return tour;
}

static void expect_tour(const scene *s, const tour_case *c, double length, double greedy) {
    qv_tour *tour = checked_tour(s, c);
    require_near(s, qv_tour_length(tour), length, NEARLY);
    require_near(s, qv_tour_greedy_length(tour), greedy, NEARLY);
    qv_tour_destroy(tour);
}

static qv_tour_stop stop_of(const qv_tour *tour, size_t index) {
    qv_tour_stop stop;
    assert_true(qv_tour_stop_at(tour, index, &stop));
    return stop;
}

static qv_sensor sensor_with_range(double range) {
    qv_sensor sensor = QV_SENSOR_INIT;
    sensor.range = range;
    return sensor;
}

/* ---- Worked examples ---- */

TEST(the_nearest_target_is_not_always_the_best_first) {
    scene s = scene_from(ROOM);
    const qv_point targets[] = {{6, 1}, {3, 1}, {19, 1}, {8.5, 1}};
    tour_case c = case_in(&s, AT(5, 1), targets, 4);
    c.request.stand_on_targets = true;
    expect_tour(&s, &c, 2 + 16, 3.5 + 5.5 + 16);

    c.request.end = &c.request.from;
    expect_tour(&s, &c, 2 * 16, 3.5 + 5.5 + 16 + 14);

    c.request.keep_order = true;
    expect_tour(&s, &c, 1 + 3 + 16 + 14, 1 + 3 + 16 + 14);
    scene_close(&s);
}

/* The target's window runs along y = 10, and the end's mirror image in it is (6, 14). */
TEST(a_stop_is_where_the_walk_is_mirrored_in_the_window) {
    scene s = scene_from(ROOM BLOCK);
    const qv_point target = {14, 10}, end = {6, 6};
    tour_case c = case_in(&s, AT(1, 7), &target, 1);
    c.request.end = &end;
    expect_tour(&s, &c, hypot(5, 7), 3 + hypot(5, 4));
    scene_close(&s);
}

TEST(a_stop_is_where_the_walk_is_mirrored_in_the_range) {
    scene s = scene_from(ROOM);
    const qv_point target = {10, 12}, end = {14, 7};
    const qv_sensor sensor = sensor_with_range(2);
    tour_case c = case_in(&s, AT(6, 7), &target, 1);
    c.request.sensors = &sensor;
    c.request.end = &end;

    qv_tour *tour = checked_tour(&s, &c);
    require_near(&s, qv_tour_length(tour), 10, NEARLY);
    require_near(&s, stop_of(tour, 0).heading, 90, 0.1);
    qv_tour_destroy(tour);
    scene_close(&s);
}

TEST(a_target_seen_on_the_way_costs_nothing) {
    scene s = scene_from(ROOM);
    const qv_point targets[] = {{14, 9}, {6, 5}, {10, 8}}, end = {19, 7};
    const qv_sensor sensors[] = {sensor_with_range(3), sensor_with_range(2.5),
                                 sensor_with_range(2)};
    tour_case c = case_in(&s, AT(1, 7), targets, 3);
    c.request.sensors = sensors;
    c.request.end = &end;

    qv_tour *tour = checked_tour(&s, &c);
    require_near(&s, qv_tour_length(tour), 18, s.tolerance);
    require_at(&s, stop_of(tour, 0).at, AT(6, 7));
    require_at(&s, stop_of(tour, 1).at, AT(10, 7));
    require_at(&s, stop_of(tour, 2).at, AT(14, 7));
    require_near(&s, stop_of(tour, 0).heading, 270, NEARLY);
    qv_tour_destroy(tour);
    scene_close(&s);
}

TEST(on_a_target_the_heading_is_the_way_that_the_walker_came) {
    scene s = scene_from(ROOM);
    const qv_point targets[] = {{1, 1}, {4, 4}, {4, 4}, {2, 4}};
    tour_case c = case_in(&s, AT(1, 1), targets, 4);
    c.request.stand_on_targets = c.request.keep_order = true;

    qv_tour *tour = checked_tour(&s, &c);
    const double headings[] = {0, 45, 45, 180};
    for (size_t i = 0; i < 4; i++) require_near(&s, stop_of(tour, i).heading, headings[i], NEARLY);
    qv_tour_destroy(tour);
    scene_close(&s);
}

TEST(a_stop_on_a_thin_wall_is_no_way_through_it) {
    scene s = scene_from(ROOM "W 10,0 10,11");
    const qv_point targets[] = {{10, 1}, {11, 1}};
    tour_case c = case_in(&s, AT(9, 1), targets, 2);
    c.request.stand_on_targets = true;
    expect_tour(&s, &c, hypot(1, 10) + 10 + 1, 1 + 10 + hypot(1, 10));
    scene_close(&s);
}

TEST(a_start_on_a_wall_between_two_rooms_serves_both) {
    scene s = scene_from(ROOM "W 10,0 10,14");
    const qv_point targets[] = {{14, 7}, {7, 7}};
    tour_case c = case_in(&s, AT(10, 7), targets, 2);
    c.request.stand_on_targets = true;
    expect_tour(&s, &c, 3 + 3 + 4, 3 + 3 + 4);
    scene_close(&s);
}

TEST(targets_that_cannot_be_seen_come_last) {
    scene s = scene_from(ROOM BLOCK "W 16,0 16,14");
    const qv_point targets[] = {{18, 7}, {10, 7}, {14, 10}, {1e60, 0}};
    tour_case c = case_in(&s, AT(1, 7), targets, 4);
    c.request.end = &c.request.from;

    qv_tour *tour = checked_tour(&s, &c);
    const size_t order[] = {2, QV_NO_INDEX, 0, 1, 3};
    const qv_status statuses[] = {QV_OK, QV_OK, QV_UNREACHABLE, QV_OUTSIDE, QV_OUTSIDE};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        require(&s, stop_of(tour, i).target == order[i] && stop_of(tour, i).status == statuses[i]);
    require_near(&s, qv_tour_length(tour), 6, NEARLY);
    qv_tour_destroy(tour);
    scene_close(&s);
}

TEST(a_tour_of_no_targets_goes_to_its_end) {
    scene s = scene_from(ROOM);
    const qv_point end = {4, 5};
    tour_case c = case_in(&s, AT(1, 1), NULL, 0);
    expect_tour(&s, &c, 0, 0);
    c.request.end = &end;
    expect_tour(&s, &c, 5, 5);
    scene_close(&s);
}

/* ---- Refusals ---- */

static void expect_refusal(const tour_case *c, qv_status status, const char *words) {
    qv_tour *tour;
    qv_error error;
    assert_int_equal(qv_tour_create(c->map, &c->request, NULL, &tour, &error), status);
    assert_null(tour);
    if (!strstr(error.message, words)) fail_msg("\"%s\" lacks \"%s\"", error.message, words);
}

#define EXPECT_REFUSAL(good, member, value, status, words)                                         \
    do {                                                                                           \
        tour_case bad = good;                                                                      \
        bad.member = value;                                                                        \
        expect_refusal(&bad, status, words);                                                       \
    } while (0)

TEST(a_bad_request_is_refused_with_its_cause) {
    scene s = scene_from(ROOM BLOCK "W 16,0 16,14");
    const qv_point targets[] = {{2, 2}, {3, 3}}, no_points[] = {{2, 2}, {NAN, 3}};
    const qv_point in_block = {10, 7}, walled_off = {18, 7};
    const qv_sensor sensors[] = {QV_SENSOR_INIT, sensor_with_range(-1)};
    const tour_case good = case_in(&s, AT(1, 1), targets, 2);

    EXPECT_REFUSAL(good, map, NULL, QV_BAD_ARGUMENT, "null pointer");
    EXPECT_REFUSAL(good, request.size, 0, QV_BAD_ARGUMENT, "QV_TOUR_REQUEST_INIT");
    EXPECT_REFUSAL(good, request.targets, NULL, QV_BAD_ARGUMENT, "null pointer");
    EXPECT_REFUSAL(good, request.targets, no_points, QV_BAD_ARGUMENT, "target 2");
    EXPECT_REFUSAL(good, request.sensors, sensors, QV_BAD_ARGUMENT, "target 2");
    EXPECT_REFUSAL(good, request.count, QV_TOUR_TARGETS_MAX + 1, QV_TOO_LARGE, "at most");
    EXPECT_REFUSAL(good, request.effort, 0, QV_BAD_ARGUMENT, "effort");
    EXPECT_REFUSAL(good, request.effort, NAN, QV_BAD_ARGUMENT, "effort");
    EXPECT_REFUSAL(good, request.effort, INFINITY, QV_BAD_ARGUMENT, "effort");
    EXPECT_REFUSAL(good, request.from, in_block, QV_OUTSIDE, "start (10, 7)");
    EXPECT_REFUSAL(good, request.from, AT(NAN, 1), QV_BAD_ARGUMENT, "not a point");
    EXPECT_REFUSAL(good, request.end, &in_block, QV_OUTSIDE, "end (10, 7)");
    EXPECT_REFUSAL(good, request.end, &walled_off, QV_UNREACHABLE, "end (18, 7)");
    scene_close(&s);
}

/* ---- Cancelling, and memory ---- */

enum {
    FOREST_TARGETS = 14
};

typedef struct forest_tour {
    scene s;
    qv_point targets[FOREST_TARGETS];
    qv_sensor sensors[FOREST_TARGETS];
    tour_case c;
} forest_tour;

static void plant_forest_tour(forest_tour *forest, size_t count) {
    dice random = {7};
    forest->s = scene_of(family_draw(FAMILY_FOREST, 200), (drawing){0});
    for (size_t i = 0; i < count; i++) {
        forest->targets[i] = random_free_point(&random, forest->s.map);
        forest->sensors[i] = sensor_with_range(25);
    }
    forest->c = case_in(&forest->s, family_source(FAMILY_FOREST), forest->targets, count);
    forest->c.request.sensors = forest->sensors;
    forest->c.request.effort = 0.2;
}

typedef struct watcher {
    int calls, cancel_at;
    const char *stage;
    double done;
} watcher;

static bool watch_progress(void *context, const char *stage, double done) {
    watcher *watch = context;
    assert_true(watch->calls <= watch->cancel_at);
    assert_true(done >= 0 && done <= 1);
    if (watch->stage && strcmp(stage, watch->stage) == 0) assert_true(done >= watch->done);

    watch->stage = stage;
    watch->done = done;
    return watch->calls++ < watch->cancel_at;
}

static void cancel_at_every_report(const forest_tour *forest) {
    double first_length = NAN, last_length = NAN;
    for (int cancel_at = 0;; cancel_at++) {
        watcher watch = {.cancel_at = cancel_at};
        ledger books = LEDGER_START;
        qv_options options = ledger_options(&books);
        options.progress = watch_progress;
        options.progress_context = &watch;

        qv_tour *tour;
        qv_status status = qv_tour_create(forest->c.map, &forest->c.request, &options, &tour, NULL);
        assert_int_equal(status, watch.calls > cancel_at ? QV_CANCELLED : QV_OK);
        assert_int_equal(tour != NULL, strcmp(watch.stage, "shortening the tour") == 0);
        if (tour) assert_null(tour_fault(&forest->c, tour));

        if (isnan(first_length)) first_length = qv_tour_length(tour);
        if (status == QV_CANCELLED) last_length = qv_tour_length(tour);
        qv_tour_destroy(tour);
        assert_int_equal(books.blocks, 0);
        if (status == QV_OK) break;
    }
    assert_true(last_length < 0.97 * first_length);
}

TEST(a_cancelled_tour_is_the_best_so_far) {
    forest_tour forest;
    plant_forest_tour(&forest, FOREST_TARGETS);
    cancel_at_every_report(&forest);
    forest.c.request.keep_order = true;
    forest.c.request.count = 6;
    cancel_at_every_report(&forest);
    scene_close(&forest.s);
}

TEST(a_tour_survives_each_failed_allocation) {
    scene s = scene_from(ROOM BLOCK "W 16,0 16,9 W 3,14 3,8");
    const qv_point targets[] = {{18, 2}, {1, 13}, {16, 3}, {10, 12}};
    const qv_sensor sensors[] = {sensor_with_range(5), QV_SENSOR_INIT, sensor_with_range(0),
                                 QV_SENSOR_INIT};

    for (int mode = 0; mode < 3; mode++) {
        tour_case c = case_in(&s, AT(6, 1), targets, 4);
        c.request.sensors = sensors;
        c.request.keep_order = mode == 1;
        c.request.stand_on_targets = mode == 2;
        c.request.effort = 0.02;

        for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
            qv_options options = ledger_options(&books);
            qv_tour *tour;
            qv_status status = qv_tour_create(c.map, &c.request, &options, &tour, NULL);
            if (ran_out(&books, status, tour)) continue;

            assert_null(tour_fault(&c, tour));
            qv_tour_destroy(tour);
            assert_int_equal(books.blocks, 0);
        }
    }
    scene_close(&s);
}

TEST(a_tour_keeps_to_the_memory_limit) {
    forest_tour forest;
    plant_forest_tour(&forest, FOREST_TARGETS);
    qv_options options = QV_OPTIONS_INIT;
    options.memory_limit = 150000;

    qv_tour *tour;
    assert_int_equal(qv_tour_create(forest.c.map, &forest.c.request, &options, &tour, NULL),
                     QV_TOO_LARGE);
    assert_null(tour);
    scene_close(&forest.s);
}

TEST(the_same_request_gives_the_same_tour) {
    forest_tour forest;
    plant_forest_tour(&forest, FOREST_TARGETS);
    qv_tour *one = checked_tour(&forest.s, &forest.c), *other = checked_tour(&forest.s, &forest.c);

    for (size_t i = 0; i < FOREST_TARGETS; i++) {
        qv_tour_stop a = stop_of(one, i), b = stop_of(other, i);
        assert_true(a.target == b.target && a.length == b.length && a.heading == b.heading);
        assert_int_equal(a.leg_count, b.leg_count);
        assert_memory_equal(a.leg, b.leg, a.leg_count * sizeof *a.leg);
    }
    qv_tour_destroy(one);
    qv_tour_destroy(other);
    scene_close(&forest.s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_target_is_not_always_the_best_first),
        cmocka_unit_test(a_stop_is_where_the_walk_is_mirrored_in_the_window),
        cmocka_unit_test(a_stop_is_where_the_walk_is_mirrored_in_the_range),
        cmocka_unit_test(a_target_seen_on_the_way_costs_nothing),
        cmocka_unit_test(on_a_target_the_heading_is_the_way_that_the_walker_came),
        cmocka_unit_test(a_stop_on_a_thin_wall_is_no_way_through_it),
        cmocka_unit_test(a_start_on_a_wall_between_two_rooms_serves_both),
        cmocka_unit_test(targets_that_cannot_be_seen_come_last),
        cmocka_unit_test(a_tour_of_no_targets_goes_to_its_end),
        cmocka_unit_test(a_bad_request_is_refused_with_its_cause),
        cmocka_unit_test(a_cancelled_tour_is_the_best_so_far),
        cmocka_unit_test(a_tour_survives_each_failed_allocation),
        cmocka_unit_test(a_tour_keeps_to_the_memory_limit),
        cmocka_unit_test(the_same_request_gives_the_same_tour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
