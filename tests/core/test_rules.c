/* The rules of geometry that quickvis.h states, on maps small enough to work out by hand: how rings
 * are read, that free space is closed, that nothing passes where obstacles touch or through a thin
 * wall, and that all of it is decided exactly. */
#include "support/scene.h"

/* Two squares that touch at (5, 5).
 *         +--+
 *         |  |
 *      +--+--+
 *      |  |
 *      +--+        */
#define DIAGONAL "O 0,0 10,0 10,10 0,10 H 3,3 5,3 5,5 3,5 H 5,5 7,5 7,7 5,7"

/* A thin wall, upright in the middle of the room. */
#define SCREEN ROOM "W 10,4 10,10 "

TEST(direction_repeats_and_collinear_points_change_nothing) {
    const char *drawings[] = {
        ROOM BLOCK, "H 8,10 12,10 12,4 8,4 O 0,14 20,14 20,0 0,0",
        "O 5,0 20,0 20,0 20,7 20,14 0,14 0,0 5,0 H 10,4 12,4 12,10 8,10 8,10 8,7 8,4 9,4"};
    for (size_t i = 0; i < COUNT_OF(drawings); i++) {
        scene s = scene_open(drawings[i], AT(4, 7));
        assert_int_equal(qv_map_count(s.map, QV_MAP_VERTICES), 8);
        assert_int_equal(qv_map_count(s.map, QV_MAP_HOLES), 1);
        assert_int_equal(qv_map_count(s.map, QV_MAP_TRIANGLES), 8); /* n + 2 holes - 2 */
        require(&s, qv_map_area(s.map) == 280 - 24);
        expect_path(&s, AT(16, 7), LENGTH(5 + 4 + 5));
        scene_close(&s);
    }
}

TEST(other_parts_are_unreachable_and_obstacles_are_outside) {
    scene s = scene_open(ROOM BLOCK "O 9,5 11,5 11,9 9,9 O 30,0 34,0 30,3", AT(4, 7));
    assert_int_equal(qv_map_count(s.map, QV_MAP_PARTS), 3);
    const qv_point points[] = {{10, 7}, {31, 1}, {8.5, 7}, {25, 1}, {1e40, 0}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        verdict wanted = i < 2 ? UNREACHABLE : OUTSIDE;
        expect_path(&s, points[i], wanted);
        expect_see(&s, points[i], INFINITY, wanted);
        expect_reach(&s, points[i], points[i], wanted);
    }
    expect_view(&s, AT(31, 1), INFINITY, 6);
    scene_start(&s, AT(10, 7), QV_FOR_SEE);
    expect_path(&s, AT(11, 9), LENGTH(sqrt(5)));
    expect_see(&s, AT(4, 7), INFINITY, UNREACHABLE);
    scene_close(&s);
}

TEST(the_boundary_is_free_and_can_be_walked_and_seen_along) {
    scene s = scene_open(ROOM BLOCK, AT(0, 4));
    assert_true(qv_contains(s.map, AT(8, 7)) && qv_contains(s.map, AT(20, 14)));
    expect_visible(&s, AT(0, 4), AT(20, 4), true);
    expect_visible(&s, AT(0, 0), AT(20, 0), true);
    expect_visible(&s, AT(4, 8), AT(12, 0), true); /* grazes (8, 4) */
    expect_visible(&s, AT(8, 4), AT(12, 10), false);
    expect_path(&s, AT(12, 7), LENGTH(12 + 3));
    expect_see(&s, AT(12, 7), INFINITY, LENGTH(12));
    expect_see(&s, AT(12, 4), INFINITY, LENGTH(0));
    scene_close(&s);
}

TEST(a_line_of_sight_of_no_width_counts) {
    /* From (1, 5), all that passes the two blocks is the line y = 5. */
    scene s = scene_open("O 0,0 30,0 30,10 0,10 H 4,5 6,5 6,9 4,9 H 8,1 10,1 10,5 8,5", AT(25, 6));
    expect_visible(&s, AT(1, 5), AT(29, 5), true);
    expect_visible(&s, AT(1, 5), AT(29, nextafter(5, 6)), false);
    expect_visible(&s, AT(1, 5), AT(29, nextafter(5, 4)), false);
    require_at(&s, expect_see(&s, AT(1, 5), INFINITY, LENGTH(1)).end, AT(25, 5));
    scene_close(&s);
}

TEST(nothing_passes_where_obstacles_touch) {
    scene s = scene_open(DIAGONAL, AT(4, 6));
    assert_int_equal(qv_map_count(s.map, QV_MAP_HOLES), 1);
    expect_visible(&s, AT(4, 6), AT(6, 4), false);
    expect_visible(&s, AT(1, 5), AT(9, 5), false);
    expect_path(&s, AT(6, 4), LENGTH(2 * sqrt(2) + 4));
    /* From (3, 3), the line from (6, 4) through (5, 3) is sqrt(2) away. */
    expect_see(&s, AT(6, 4), INFINITY, LENGTH(sqrt(2) + 2 + sqrt(2)));
    scene_close(&s);
}

TEST(a_point_where_obstacles_touch_stands_on_all_its_sides) {
    scene s = scene_open(DIAGONAL, AT(5, 5));
    expect_path(&s, AT(2, 9), LENGTH(5));
    expect_path(&s, AT(8, 1), LENGTH(5));
    assert_int_equal(expect_view(&s, AT(5, 5), INFINITY, 50).ring_count, 2);
    scene_start(&s, AT(8, 1), QV_FOR_SEE);
    expect_see(&s, AT(5, 5), INFINITY, LENGTH(0));
    scene_start(&s, AT(2, 9), QV_FOR_SEE);
    expect_see(&s, AT(5, 5), INFINITY, LENGTH(0));
    scene_close(&s);
}

TEST(rooms_that_share_a_corner_are_separate_parts) {
    scene s = scene_open("O 0,0 4,0 4,4 0,4 O 4,4 8,4 8,8 4,8", AT(1, 0));
    assert_int_equal(qv_map_count(s.map, QV_MAP_PARTS), 2);
    expect_path(&s, AT(4, 4), LENGTH(5));
    expect_path(&s, AT(6, 6), UNREACHABLE);
    expect_see(&s, AT(6, 6), INFINITY, UNREACHABLE);
    scene_close(&s);
}

TEST(a_hole_that_touches_the_middle_of_an_edge_closes_the_way) {
    scene s = scene_open(ROOM "H 10,0 13,4 7,4", AT(7, 0));
    assert_int_equal(qv_map_count(s.map, QV_MAP_HOLES), 0);
    expect_visible(&s, AT(7, 0), AT(13, 0), false);
    expect_path(&s, AT(13, 0), LENGTH(4 + 6 + 4));
    scene_close(&s);
}

TEST(a_thin_wall_is_passed_at_its_tip) {
    scene s = scene_open(SCREEN, AT(6, 7));
    require(&s, qv_map_area(s.map) == 280);
    expect_visible(&s, AT(6, 7), AT(14, 7), false);
    expect_visible(&s, AT(6, 7), AT(14, 13), true);
    expect_path(&s, AT(14, 7), LENGTH(10));
    /* The line from (12, 7) through a tip is nearest at the tip, and the one from (18, 7) beyond.
     */
    expect_see(&s, AT(12, 7), INFINITY, LENGTH(5));
    expect_see(&s, AT(18, 7), INFINITY, LENGTH(36 / sqrt(73)));
    scene_close(&s);
}

TEST(a_point_on_a_thin_wall_stands_on_both_sides) {
    scene s = scene_open(SCREEN, AT(10, 7));
    expect_path(&s, AT(6, 4), LENGTH(5));
    expect_path(&s, AT(14, 4), LENGTH(5));
    assert_int_equal(expect_view(&s, AT(10, 7), INFINITY, 280).ring_count, 2);
    for (int x = 6; x <= 14; x += 8) {
        scene_start(&s, AT(x, 7), QV_FOR_SEE | QV_FOR_REACH);
        expect_see(&s, AT(10, 8), INFINITY, LENGTH(0));
        expect_reach(&s, AT(10, 5), AT(10, 9), LENGTH(4));
    }
    scene_close(&s);
}

TEST(sight_runs_along_a_thin_wall_on_one_side_or_the_other) {
    const struct {
        const char *rings;
        bool clear;
    } cases[] = {{SCREEN, true},
                 {SCREEN "W 10,6 12,6", true},
                 {SCREEN "W 10,6 12,6 W 10,8 12,8", true},
                 {SCREEN "W 10,6 12,6 W 10,8 8,8", false},
                 {ROOM "W 8,4 10,4 10,10 8,10", true},
                 {ROOM "W 8,4 10,4 10,10 12,10", false},
                 {ROOM "W 8,4 10,4 10,6 W 10,8 10,10 12,10", true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s = scene_open(cases[i].rings, AT(10, 1));
        expect_visible(&s, AT(10, 1), AT(10, 13), cases[i].clear);
        scene_close(&s);
    }
}

TEST(nothing_slips_through_a_t_junction) {
    scene s = scene_open(ROOM "W 10,0 10,10 W 6,10 14,10", AT(6, 7));
    expect_path(&s, AT(14, 7), LENGTH(3 + 8 + 3));
    expect_path(&s, AT(10, 10), LENGTH(5));
    expect_visible(&s, AT(9, 0), AT(11, 0), false);
    scene_close(&s);
}

TEST(thin_walls_can_close_off_a_part) {
    scene s = scene_open(ROOM "W 10,-5 10,0 W 10,0 10,14 W 2,2 4,2 4,4 2,2", AT(6, 7));
    assert_int_equal(qv_map_count(s.map, QV_MAP_PARTS), 3);
    assert_false(qv_contains(s.map, AT(10, -2)));
    expect_path(&s, AT(10, 10), LENGTH(5));
    expect_see(&s, AT(11, 7), INFINITY, UNREACHABLE);
    expect_path(&s, AT(3.5, 2.5), UNREACHABLE);
    scene_close(&s);
}

TEST(a_path_does_not_bend_at_corners_that_it_passes_straight) {
    scene s = scene_open(ROOM "H 3,3 3,5 1,5 H 6,6 8,4 8,6 H 9,9 9,11 7,11", AT(1, 1));
    qv_walk walk = expect_path(&s, AT(12, 12), LENGTH(11 * sqrt(2)));
    assert_int_equal(qv_walk_points(s.source[0], &walk, NULL, 0), 2);
    expect_see(&s, AT(12, 12), INFINITY, LENGTH(0));
    scene_close(&s);
}

TEST(one_last_digit_decides) {
    scene s = scene_open(ROOM BLOCK, AT(4, 8));
    assert_false(qv_contains(s.map, AT(nextafter(8, 9), 7)));
    assert_false(qv_contains(s.map, AT(nextafter(20, 21), 7)));
    expect_visible(&s, AT(4, 8), AT(nextafter(11, 12), 1), false);
    expect_visible(&s, AT(4, 8), AT(nextafter(11, 10), 1), true);
    expect_see(&s, AT(nextafter(11, 12), 1), INFINITY, LENGTH(0));
    scene_close(&s);
}

TEST(of_two_tied_paths_the_same_comes_every_time) {
    qv_point points[3][4];
    for (int run = 0; run < 3; run++) {
        scene s = scene_open(ROOM BLOCK, AT(4, 7));
        for (int i = 0; i < run; i++) expect_path(&s, AT(16, 4), LENGTH(5 + 8));
        qv_walk walk = expect_path(&s, AT(16, 7), LENGTH(14));
        assert_int_equal(qv_walk_points(s.source[0], &walk, points[run], 4), 4);
        assert_memory_equal(points[run], points[0], sizeof points[0]);
        scene_close(&s);
    }
}

TEST(the_end_of_a_walk_sees_along_a_line_with_few_doubles_on_it) {
    /* The two corners leave only the line y = x / 3 open; the foot from the source is (20.4, 6.8).
     */
    scene s = scene_open("O 0,0 30,0 30,12 0,12 H 3,1 3,11 1,11 H 6,2 9,0.5 7,0.1", AT(20, 8));
    require_at(&s, expect_see(&s, AT(0, 0), INFINITY, LENGTH(4 / sqrt(10))).end, AT(20.4, 6.8));
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(direction_repeats_and_collinear_points_change_nothing),
        cmocka_unit_test(other_parts_are_unreachable_and_obstacles_are_outside),
        cmocka_unit_test(the_boundary_is_free_and_can_be_walked_and_seen_along),
        cmocka_unit_test(a_line_of_sight_of_no_width_counts),
        cmocka_unit_test(nothing_passes_where_obstacles_touch),
        cmocka_unit_test(a_point_where_obstacles_touch_stands_on_all_its_sides),
        cmocka_unit_test(rooms_that_share_a_corner_are_separate_parts),
        cmocka_unit_test(a_hole_that_touches_the_middle_of_an_edge_closes_the_way),
        cmocka_unit_test(a_thin_wall_is_passed_at_its_tip),
        cmocka_unit_test(a_point_on_a_thin_wall_stands_on_both_sides),
        cmocka_unit_test(sight_runs_along_a_thin_wall_on_one_side_or_the_other),
        cmocka_unit_test(nothing_slips_through_a_t_junction),
        cmocka_unit_test(thin_walls_can_close_off_a_part),
        cmocka_unit_test(a_path_does_not_bend_at_corners_that_it_passes_straight),
        cmocka_unit_test(one_last_digit_decides),
        cmocka_unit_test(of_two_tied_paths_the_same_comes_every_time),
        cmocka_unit_test(the_end_of_a_walk_sees_along_a_line_with_few_doubles_on_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
