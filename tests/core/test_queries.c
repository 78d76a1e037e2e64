/* Worked examples of each query. Most are in a room with a block:
 *
 *   (0,14) +------------------+
 *          |     +--+ (12,10) |
 *          |     |  |         |
 *          |(8,4)+--+         |
 *          +------------------+ (20,0)                                                       */
#include "support/scene.h"

TEST(a_path_lists_its_bends) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    qv_walk walk = expect_path(&s, AT(15, 8), LENGTH(5 + 4 + sqrt(13)));
    const qv_point wanted[] = {{4, 7}, {8, 10}, {12, 10}, {15, 8}}, untouched[4] = {{0, 0}};
    qv_point points[4] = {{0, 0}};
    assert_int_equal(qv_walk_points(s.source[0], &walk, points, 3), 4);
    assert_memory_equal(points, untouched, sizeof points);
    assert_int_equal(qv_walk_points(s.source[0], &walk, points, 4), 4);
    assert_memory_equal(points, wanted, sizeof points);
    scene_close(&s);
}

/* From the floor of a U, each arm has a window. No walk comes out of the arm without the source. */
TEST(the_window_of_a_dead_end_is_pruned_except_by_the_baseline) {
    scene s = scene_open("O 0,0 30,0 30,20 20,20 20,5 10,5 10,20 0,20", AT(5, 18));
    const qv_engine engines[] = {QV_ENGINE_AUTO, QV_ENGINE_WINDOWS, QV_ENGINE_CORRIDORS};
    for (size_t e = 0; e < COUNT_OF(engines); e++) {
        const qv_window *windows;
        size_t count;
        assert_int_equal(
            qv_see_windows(s.source[engines[e]], s.work, AT(15, 2), INFINITY, &windows, &count),
            QV_OK);
        assert_int_equal(count, 2);
        for (size_t i = 0; i < count; i++) {
            bool near_source = windows[i].corner.x == 10;
            require_at(&s, windows[i].end, AT(near_source ? 0 : 30, 11));
            assert_int_equal(windows[i].searched, near_source || engines[e] == QV_ENGINE_WINDOWS);
        }
    }
    scene_close(&s);
}

TEST(a_walk_of_no_length_has_two_points) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    qv_walk walks[] = {expect_path(&s, AT(4, 7), LENGTH(0)),
                       expect_see(&s, AT(1, 1), INFINITY, LENGTH(0)),
                       expect_reach(&s, AT(4, 0), AT(4, 14), LENGTH(0))};
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        require_at(&s, walks[i].end, s.from);
        assert_int_equal(qv_walk_points(s.source[0], &walks[i], NULL, 0), 2);
    }
    scene_close(&s);
}

TEST(see_meets_a_window_at_a_right_angle) {
    scene s = scene_open(ROOM BLOCK, AT(4, 8));
    require_at(&s, expect_see(&s, AT(16, 10), INFINITY, LENGTH(2)).end, AT(4, 10));
    scene_close(&s);
}

TEST(see_meets_a_window_where_it_ends_on_a_wall) {
    /* The window from (12, 13) through (8, 10) ends at (0, 4); the foot lies outside the room. */
    scene s = scene_open(ROOM "H 8,0 12,4 12,10 8,10", AT(1, 1));
    require_at(&s, expect_see(&s, AT(12, 13), INFINITY, LENGTH(sqrt(10))).end, AT(0, 4));
    scene_close(&s);
}

TEST(see_meets_a_window_at_the_corner_that_casts_it) {
    scene s = scene_open(ROOM BLOCK, AT(9, 10));
    require_at(&s, expect_see(&s, AT(12, 6), INFINITY, LENGTH(3)).end, AT(12, 10));
    scene_close(&s);
}

TEST(see_need_not_follow_the_shortest_path) {
    /* The path goes under the hook, by (0, -1), where the line of sight is 11 / sqrt(2) away. The
     * line along its top, y = 0, is met sooner by turning back to its tip. */
    scene s = scene_open("O -30,-30 30,-30 30,30 -30,30 W -14,0 0,0 0,-1", AT(-11, -1));
    expect_path(&s, AT(1, 0), LENGTH(11 + sqrt(2)));
    require_at(&s, expect_see(&s, AT(1, 0), INFINITY, LENGTH(sqrt(10))).end, AT(-14, 0));
    scene_close(&s);
}

TEST(see_finds_a_target_on_the_apex_of_its_own_funnel) {
    scene s = scene_open(ROOM BLOCK, AT(20, 6));
    expect_see(&s, AT(12, 4), INFINITY, LENGTH(0));
    expect_see(&s, AT(12, 10), INFINITY, LENGTH(0));
    require_at(&s, expect_see(&s, AT(8, 4), INFINITY, LENGTH(2)).end, AT(20, 4));
    require_at(&s, expect_see(&s, AT(8, 10), INFINITY, LENGTH(4)).end, AT(20, 10));
    scene_close(&s);
}

TEST(reach_ends_at_a_foot_an_end_or_a_wall) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    require_at(&s, expect_reach(&s, AT(1, 1), AT(1, 13), LENGTH(3)).end, AT(1, 7));
    require_at(&s, expect_reach(&s, AT(1, 11), AT(1, 13), LENGTH(5)).end, AT(1, 11));
    require_at(&s, expect_reach(&s, AT(9, 5), AT(9, 13), LENGTH(5 + 1)).end, AT(9, 10));
    require_at(&s, expect_reach(&s, AT(9, 8), AT(30, 8), LENGTH(5 + 4 + 2)).end, AT(12, 8));
    expect_reach(&s, AT(15, -100), AT(15, 100), LENGTH(5 + 7));
    scene_close(&s);
}

TEST(reach_finds_the_foot_on_a_segment_that_lies_along_a_wall) {
    scene s = scene_open("O 0,0 16,0 16,16 0,16 W 8,4 4,8 W 12,4 12,0", AT(14, 5));
    require_at(&s, expect_reach(&s, AT(0, 8), AT(0, 0), LENGTH(sqrt(37) + 8)).end, AT(0, 4));
    require_at(&s, expect_reach(&s, AT(0, 0), AT(0, 8), LENGTH(sqrt(37) + 8)).end, AT(0, 4));
    scene_close(&s);
}

TEST(reach_counts_a_single_touch_and_nothing_less) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    expect_reach(&s, AT(9, 5), AT(11, 9), OUTSIDE);
    expect_reach(&s, AT(9, 5), AT(12, 10), LENGTH(9));
    expect_reach(&s, AT(-1, 1), AT(1, -1), LENGTH(sqrt(65)));
    expect_reach(&s, AT(-1, 0.5), AT(0.5, -1), OUTSIDE);
    scene_close(&s);
}

TEST(a_shape_is_reached_at_its_nearest_free_point) {
    scene s = scene_open(ROOM BLOCK "O 30,0 34,0 30,3", AT(4, 7));
    expect_shape(&s, "W 1,11", LENGTH(5));
    expect_shape(&s, "W 16,7 W 1,11 W 10,7", LENGTH(5));
    expect_shape(&s, "W 2,1 6,1 6,13 2,13", LENGTH(2));
    expect_shape(&s, "W 3,1 6,1 6,13 3,13", LENGTH(2)); /* a line is not closed */
    expect_shape(&s, "O 3,1 6,1 6,13 3,13", LENGTH(0));
    expect_shape(&s, "O 0,0 7,0 7,14 0,14 H 3,1 6,1 6,13 3,13", LENGTH(1));
    expect_shape(&s, "O 9,6 18,6 18,9 9,9", LENGTH(5 + 4 + 1));
    expect_shape(&s, "O -9,-9 50,-9 50,50 -9,50", LENGTH(0));
    expect_shape(&s, "O 9,5 11,5 11,9", OUTSIDE);
    expect_shape(&s, "O 25,-5 40,-5 40,9 25,9", UNREACHABLE);
    expect_shape(&s, "", OUTSIDE);
    scene_close(&s);
}

TEST(a_ray_grazes_corners_and_stops_at_walls) {
    scene s = scene_open(ROOM BLOCK "W 16,2 16,6", AT(4, 7));
    const qv_point shots[][3] = {{{4, 7}, {5, 7}, {8, 7}},  {{4, 7}, {100, 7}, {8, 7}},
                                 {{4, 8}, {8, 4}, {12, 0}}, {{0, 10}, {1, 10}, {20, 10}},
                                 {{0, 4}, {1, 4}, {16, 4}}, {{5, 1}, {6, 2}, {8, 4}},
                                 {{8, 7}, {9, 7}, {8, 7}},  {{16, 4}, {17, 4}, {20, 4}}};
    qv_point hit;
    for (size_t i = 0; i < COUNT_OF(shots); i++) {
        assert_int_equal(qv_shoot(s.map, shots[i][0], shots[i][1], &hit), QV_OK);
        require_at(&s, hit, shots[i][2]);
    }
    assert_int_equal(qv_shoot(s.map, AT(10, 7), AT(0, 0), &hit), QV_OUTSIDE);
    assert_int_equal(qv_shoot(s.map, AT(4, 7), AT(4, 7), &hit), QV_BAD_ARGUMENT);
    scene_close(&s);
}

TEST(the_nearest_free_point_is_on_an_edge_or_a_corner) {
    scene s = scene_open(ROOM BLOCK "O 30,0 33,0 30,1", AT(4, 7));
    const qv_point pairs[][2] = {{{4, 7}, {4, 7}},   {{9, 7}, {8, 7}},    {{11, 9.5}, {11, 10}},
                                 {{-3, -4}, {0, 0}}, {{-1e6, 3}, {0, 3}}, {{32, 2}, {31.5, 0.5}}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        qv_point nearest;
        assert_int_equal(qv_nearest(s.map, s.work, pairs[i][0], &nearest), QV_OK);
        require_at(&s, nearest, pairs[i][1]);
        assert_true(qv_contains(s.map, nearest));
    }
    scene_close(&s);
}

/* Of a polygon with one ring; an arc is measured by its angle at the eye. */
static double total_of(qv_polygon view, qv_edge_kind kind, qv_point eye) {
    double total = 0;
    assert_int_equal(view.ring_count, 1);
    for (size_t i = 0; i < view.point_count; i++) {
        qv_point a = view.points[i], b = view.points[(i + 1) % view.point_count];
        if (view.edges[i] != kind) continue;
        total +=
            kind == QV_EDGE_ARC ? 2 * asin(distance(a, b) / distance(eye, a) / 2) : distance(a, b);
    }
    return total;
}

TEST(a_view_has_walls_and_windows) {
    /* The block and its shadow are a trapezium from x = 8 to 13 1/3, and all beyond. */
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    qv_polygon view = expect_view(&s, s.from, INFINITY, 280 - 10 * 16 / 3.0 - 14 * 20 / 3.0);
    require_near(&s, total_of(view, QV_EDGE_WINDOW, s.from), 2 * 20 / 3.0, s.tolerance);
    require_near(&s, total_of(view, QV_EDGE_WALL, s.from), 14 + 6 + 2 * 40 / 3.0, s.tolerance);
    require(&s, total_of(view, QV_EDGE_ARC, s.from) == 0);
    scene_close(&s);
}

TEST(a_view_from_the_boundary_is_bounded_by_it) {
    scene s = scene_open(ROOM BLOCK, AT(8, 7));
    qv_polygon view = expect_view(&s, s.from, INFINITY, 8 * 14);
    require_near(&s, total_of(view, QV_EDGE_WINDOW, s.from), 4 + 4, s.tolerance);
    expect_view(&s, AT(8, 4), INFINITY, 280 - 12 * 10);
    scene_close(&s);
}

TEST(a_view_within_a_range_has_arcs) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    qv_polygon view = expect_view(&s, AT(4, 7), 2, 4 * PI);
    require_near(&s, total_of(view, QV_EDGE_ARC, AT(4, 7)), 2 * PI, 1e-6);
    /* The wall x = 0 cuts off a third of the circle. */
    view = expect_view(&s, AT(1, 7), 2, 8 * PI / 3 + sqrt(3));
    require_near(&s, total_of(view, QV_EDGE_ARC, AT(1, 7)), 4 * PI / 3, 1e-6);
    require_near(&s, total_of(view, QV_EDGE_WALL, AT(1, 7)), 2 * sqrt(3), s.tolerance);
    expect_view(&s, AT(0, 0), 2, PI);
    expect_view(&s, AT(8, 4), 2, 3 * PI);
    scene_close(&s);
}

TEST(a_view_leaves_out_spikes_of_no_width) {
    scene s = scene_open("O 0,0 30,0 30,10 0,10 H 4,5 6,5 6,10 H 8,0 10,5 8,5", AT(1, 5));
    qv_polygon view = expect_view(&s, s.from, INFINITY, 8 * 5 + 6 * 5 - 5);
    for (size_t i = 0; i < view.point_count; i++) assert_true(view.points[i].x <= 8);
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_lists_its_bends),
        cmocka_unit_test(a_walk_of_no_length_has_two_points),
        cmocka_unit_test(see_meets_a_window_at_a_right_angle),
        cmocka_unit_test(see_meets_a_window_where_it_ends_on_a_wall),
        cmocka_unit_test(see_meets_a_window_at_the_corner_that_casts_it),
        cmocka_unit_test(see_need_not_follow_the_shortest_path),
        cmocka_unit_test(see_finds_a_target_on_the_apex_of_its_own_funnel),
        cmocka_unit_test(reach_ends_at_a_foot_an_end_or_a_wall),
        cmocka_unit_test(reach_finds_the_foot_on_a_segment_that_lies_along_a_wall),
        cmocka_unit_test(reach_counts_a_single_touch_and_nothing_less),
        cmocka_unit_test(a_shape_is_reached_at_its_nearest_free_point),
        cmocka_unit_test(a_ray_grazes_corners_and_stops_at_walls),
        cmocka_unit_test(the_nearest_free_point_is_on_an_edge_or_a_corner),
        cmocka_unit_test(a_view_has_walls_and_windows),
        cmocka_unit_test(a_view_from_the_boundary_is_bounded_by_it),
        cmocka_unit_test(the_window_of_a_dead_end_is_pruned_except_by_the_baseline),
        cmocka_unit_test(a_view_within_a_range_has_arcs),
        cmocka_unit_test(a_view_leaves_out_spikes_of_no_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
