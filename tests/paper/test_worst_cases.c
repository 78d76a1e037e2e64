/* The work of a query keeps to the paper's bounds on maps that are built to break them. It is
 * counted at two sizes, and every answer is held to the baseline engine's. */
#include "common/source/source.h"
#include "support/families.h"
#include "support/scene.h"
#include "support/worst_cases.h"

enum {
    QUERIES = 6,

    /* With four times the holes, h log h log n grows under 7 times, and h^2 grows 16 times. */
    FEW_POSTS = 192,
    MANY_POSTS = 4 * FEW_POSTS,
    GROWTH_WITH_HOLES = 7,

    /* With 16 times the vertices, log^2 n grows under 2 times. Some more is allowed, since the
     * steps depend on where the ends of a line fall among the hourglasses. */
    FEW_TEETH = 500,
    MANY_TEETH = 16 * FEW_TEETH,
    GROWTH_WITH_VERTICES = 3
};

typedef struct effort {
    uint64_t steps, handovers;
} effort;

static qv_source *source_for(const scene *s, qv_point from, qv_engine engine, unsigned uses) {
    qv_options options = QV_OPTIONS_INIT;
    options.engine = engine;
    options.uses = uses;
    qv_source *source = NULL;
    assert_int_equal(qv_source_create(s->map, from, &options, &source, NULL), QV_OK);
    return source;
}

/* Asks one query of a source, and returns its length, or else -1. */
typedef double query_fn(const scene *s, const qv_source *source, qv_point target);

static double ask_see(const scene *s, const qv_source *source, qv_point target) {
    qv_walk walk;
    return qv_see(source, s->work, target, INFINITY, &walk) == QV_OK ? walk.length : -1;
}

/* A segment that runs level from the target to beyond the map. */
static double ask_reach(const scene *s, const qv_source *source, qv_point target) {
    qv_walk walk;
    return qv_reach(source, s->work, target, AT(1e6, target.y), &walk) == QV_OK ? walk.length : -1;
}

static uint64_t all_work(const scene *s) {
    uint64_t steps = 0;
    for (int counter = 0; qv_counter_name((qv_counter)counter); counter++)
        steps += qv_workspace_count(s->work, (qv_counter)counter);
    return steps;
}

static effort measure(worst_case map, qv_engine engine, query_fn *ask) {
    scene s = scene_of(map.rings, (drawing){0});
    qv_source *source = source_for(&s, map.from, engine, QV_FOR_SEE | QV_FOR_REACH);
    qv_source *baseline = source_for(&s, map.from, QV_ENGINE_WINDOWS, QV_FOR_SEE | QV_FOR_REACH);
    dice random = {1};
    effort spent = {0};

    for (int i = 0; i < QUERIES; i++) {
        qv_point target = {uniform(&random, map.low.x, map.high.x), 0};
        target.y = uniform(&random, map.low.y, map.high.y);
        double wanted = ask(&s, baseline, target);
        assert_true(wanted > 0);

        uint64_t before = all_work(&s);
        require_near(&s, ask(&s, source, target), wanted, s.tolerance);
        spent.steps += all_work(&s) - before;
    }

    spent.handovers = qv_workspace_count(s.work, QV_COUNTER_HANDOVERS);
    qv_source_destroy(baseline);
    qv_source_destroy(source);
    scene_close(&s);
    return spent;
}

/* Returns the hand-overs on the larger map. */
static uint64_t expect_growth_with_holes(worst_case_fn *draw, qv_engine engine) {
    effort few = measure(draw(FEW_POSTS), engine, ask_see);
    effort many = measure(draw(MANY_POSTS), engine, ask_see);
    assert_in_range(many.steps, QUERIES, GROWTH_WITH_HOLES * few.steps);
    return many.handovers;
}

static void expect_flat(worst_case_fn *draw, qv_engine engine, query_fn *ask) {
    effort few = measure(draw(FEW_TEETH), engine, ask);
    effort many = measure(draw(MANY_TEETH), engine, ask);
    assert_in_range(many.steps, QUERIES, GROWTH_WITH_VERTICES * few.steps);
}

TEST(corridors_is_nearly_linear_in_the_posts_of_an_avenue) {
    assert_int_equal(expect_growth_with_holes(draw_avenue, QV_ENGINE_CORRIDORS), 0);
}

TEST(the_default_engine_hands_over_in_an_avenue_and_is_nearly_linear_too) {
    assert_int_equal(expect_growth_with_holes(draw_avenue, QV_ENGINE_AUTO), QUERIES);
}

TEST(a_target_whose_path_barely_bends_still_has_its_windows_bundled) {
    expect_growth_with_holes(draw_penumbra, QV_ENGINE_CORRIDORS);
}

TEST(a_source_builds_nothing_for_a_hand_over_where_beams_cannot_crowd) {
    for (family kind = FAMILY_FOREST; kind <= FAMILY_LATTICE; kind++) {
        scene s = scene_of(family_draw(kind, (size_t)4 * MANY_POSTS), (drawing){0});
        qv_source *source = source_for(&s, family_source(kind), QV_ENGINE_AUTO, QV_FOR_SEE);
        assert_true(source->beam_budget == 0 && !source->ocean && !source->decomposition);
        qv_source_destroy(source);
        scene_close(&s);
    }
}

TEST(a_window_along_the_tips_of_a_comb_is_searched_and_not_scanned) {
    expect_flat(draw_comb, QV_ENGINE_AUTO, ask_see);
    expect_flat(draw_comb, QV_ENGINE_CORRIDORS, ask_see);
}

TEST(so_is_a_segment_along_them) {
    expect_flat(draw_comb, QV_ENGINE_AUTO, ask_reach);
}

TEST(so_is_a_line_of_no_width_between_two_rows_of_teeth) {
    expect_flat(draw_zip, QV_ENGINE_AUTO, ask_see);
    expect_flat(draw_zip, QV_ENGINE_AUTO, ask_reach);
    expect_flat(draw_zip, QV_ENGINE_CORRIDORS, ask_see);
}

TEST(so_is_a_line_along_obstacles_that_touch_each_other) {
    expect_flat(draw_saw, QV_ENGINE_AUTO, ask_see);
    expect_flat(draw_saw, QV_ENGINE_AUTO, ask_reach);
}

/* One wire runs just outside the path's turns. Another comes down to cut off only the last of them.
 */
static uint64_t work_to_meet_beside_slalom(int gates) {
    worst_case map = draw_slalom(gates);
    scene s = scene_of(map.rings, (drawing){0});
    qv_source *source = source_for(&s, map.from, QV_ENGINE_AUTO, QV_FOR_MEET);
    double last_turn = 4.0 * gates - 2;
    qv_walk walk;

    assert_int_equal(qv_meet(source, s.work, map.low, AT(0, 9.5), AT(last_turn, 9.5), &walk),
                     QV_MISSED);
    assert_int_equal(qv_meet(source, s.work, map.low, AT(0, 9.5), AT(last_turn, 9), &walk), QV_OK);
    require_at(&s, walk.end, AT(last_turn, 9));

    uint64_t tests = qv_workspace_count(s.work, QV_COUNTER_PATH_TESTS);
    qv_source_destroy(source);
    scene_close(&s);
    return tests;
}

TEST(meet_beside_a_zigzag_is_searched_and_not_scanned) {
    assert_in_range(work_to_meet_beside_slalom(MANY_TEETH), 1,
                    GROWTH_WITH_VERTICES * work_to_meet_beside_slalom(FEW_TEETH));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corridors_is_nearly_linear_in_the_posts_of_an_avenue),
        cmocka_unit_test(the_default_engine_hands_over_in_an_avenue_and_is_nearly_linear_too),
        cmocka_unit_test(a_target_whose_path_barely_bends_still_has_its_windows_bundled),
        cmocka_unit_test(a_source_builds_nothing_for_a_hand_over_where_beams_cannot_crowd),
        cmocka_unit_test(a_window_along_the_tips_of_a_comb_is_searched_and_not_scanned),
        cmocka_unit_test(so_is_a_segment_along_them),
        cmocka_unit_test(so_is_a_line_of_no_width_between_two_rows_of_teeth),
        cmocka_unit_test(so_is_a_line_along_obstacles_that_touch_each_other),
        cmocka_unit_test(meet_beside_a_zigzag_is_searched_and_not_scanned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
