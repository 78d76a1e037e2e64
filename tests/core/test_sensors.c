/* `see` with a range or a sight map, on maps small enough to work out by hand. */
#include "support/scene.h"

TEST(a_range_makes_the_walk_close_in) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    require_at(&s, expect_see(&s, AT(4, 13), 2, LENGTH(4)).end, AT(4, 11));
    expect_see(&s, AT(4, 13), 6, LENGTH(0));
    require_at(&s, expect_see(&s, AT(16, 10), 3, LENGTH(5 + 5)).end, AT(13, 10));
    expect_see(&s, AT(16, 7), 0, LENGTH(14));
    scene_close(&s);
}

TEST(a_range_cuts_a_window_short) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    require_at(&s, expect_see(&s, AT(16, 10), 10, LENGTH(sqrt(13))).end, AT(6, 10));
    expect_see(&s, AT(16, 10), 13, LENGTH(3));
    scene_close(&s);
}

static scene open_with_sight(const char *walk, const char *sight, qv_point from) {
    scene s = scene_of(drawing_parse(walk), drawing_parse(sight));
    scene_start(&s, from, QV_FOR_SEE | QV_FOR_REACH);
    return s;
}

TEST(sight_passes_through_glass_and_walks_do_not) {
    scene s = open_with_sight(ROOM BLOCK, ROOM, AT(4, 7));
    expect_see(&s, AT(16, 7), INFINITY, LENGTH(0));
    expect_path(&s, AT(16, 7), LENGTH(14));
    expect_see(&s, AT(10, 7), INFINITY, LENGTH(0));
    expect_path(&s, AT(10, 7), OUTSIDE);
    require_at(&s, expect_see(&s, AT(10, 7), 3, LENGTH(3)).end, AT(7, 7));
    expect_see(&s, AT(10, 7), 1, UNREACHABLE);
    expect_see(&s, AT(21, 7), INFINITY, OUTSIDE);
    scene_close(&s);
}

TEST(a_target_across_water_is_seen_from_the_bank) {
    /* The window from (16, 10) along the top of the rock comes ashore at (5, 10). */
    scene s = open_with_sight("O 0,0 5,0 5,14 0,14", ROOM "H 8,0 12,4 12,10 8,10", AT(2, 6));
    require_at(&s, expect_see(&s, AT(16, 10), INFINITY, LENGTH(4)).end, AT(2, 10));
    require_at(&s, expect_see(&s, AT(16, 10), 11.5, LENGTH(sqrt(22.25))).end, AT(4.5, 10));
    expect_see(&s, AT(13, 7), INFINITY, UNREACHABLE);
    scene_close(&s);
}

TEST(a_range_can_end_on_a_wall_that_is_seen_edge_on) {
    const char *rings = "O 0,0 48,0 48,48 0,48 H 2,38 11,27 8,28";
    scene s = open_with_sight(rings, rings, AT(16, 32));
    expect_see(&s, AT(8, 28), 1.5560443789674883, LENGTH(sqrt(50) + sqrt(10) - 1.5560443789674883));
    for (int i = 1; i < 100; i++)
        expect_see(&s, AT(8, 28), i / 64.0, LENGTH(sqrt(50) + sqrt(10) - i / 64.0));
    scene_close(&s);
}

/* Two walls meet at (4, 8), so sight from (4, 9) runs down the left side of the upright one alone.
 * Where the maps have a vertex on it must not matter. */
TEST(the_dark_side_of_a_wall_that_is_seen_edge_on_does_not_count) {
    const char *maps[] = {ROOM "W 8,4 4,8 4,4", ROOM "W 8,4 4,8 4,6 4,4"};
    for (int i = 0; i < 4; i++) {
        scene s = open_with_sight(maps[i / 2], maps[i % 2], AT(5, 6));
        expect_see(&s, AT(4, 9), INFINITY, LENGTH(sqrt(5)));
        expect_see(&s, AT(4, 9), 2.5, LENGTH(sqrt(5) + 2.5));
        scene_close(&s);
    }
}

/* The window from (0, 2) past (4, 4) ends at (8, 6), behind which the walk starts. */
TEST(a_window_does_not_pass_a_thin_wall_at_a_vertex_of_the_sight_map) {
    scene s =
        open_with_sight(ROOM "W 4,0 4,4 W 8,0 8,10", ROOM "W 4,0 4,4 W 8,0 8,6 8,10", AT(9, 6));
    expect_see(&s, AT(0, 2), INFINITY, LENGTH(sqrt(17)));
    scene_close(&s);
}

TEST(a_walk_at_the_range_ends_on_its_own_side_of_a_thin_wall) {
    /* The target is on the wall, so it sees both sides. */
    for (int side = -1; side <= 1; side += 2) {
        scene s =
            scene_open(side > 0 ? ROOM "W 2,7 14,7 14,13" : ROOM "W 2,7 14,7 14,1", AT(17, 7));
        for (int step = 1; step < 40; step++)
            expect_see(&s, AT(11, 7), step / 15.1, LENGTH(6 - step / 15.1));
        scene_close(&s);
    }
}

TEST(a_walk_ends_on_its_own_side_of_a_pane) {
    scene s = open_with_sight(ROOM "W 9,0 12,13", ROOM, AT(6, 8));
    qv_point target = AT(14, 3);
    double depth = 56 / sqrt(178), along = 54 / sqrt(178);
    for (int step = 0; step < 40; step++) {
        /* The straight way in meets the pane before the range. */
        double range = depth + 1e-4 + step / 207.0;
        double up = along + sqrt(range * range - depth * depth);
        qv_point end = AT(9 + 3 * up / sqrt(178), 13 * up / sqrt(178));
        require_at(&s, expect_see(&s, target, range, LENGTH(distance(s.from, end))).end, end);
    }
    scene_close(&s);
}

TEST(a_range_that_only_touches_a_pane_is_reached_there) {
    scene s = open_with_sight(ROOM "W 4,9 12,3", ROOM, AT(4, 2));
    require_at(&s, expect_see(&s, AT(11, 10), 5, LENGTH(sqrt(32))).end, AT(8, 6));
    scene_close(&s);
}

TEST(a_range_that_only_touches_a_nook_is_reached_there) {
    scene s = open_with_sight(ROOM "W 0,6 8,6 8,0", ROOM, AT(4, 3));
    require_at(&s, expect_see(&s, AT(11, 10), 5, LENGTH(5)).end, AT(8, 6));
    expect_see(&s, AT(11, 10), 4.999, UNREACHABLE);
    scene_close(&s);
}

/* The same touches, but the range falls short by one last digit, as a caller's own rounding may
 * leave it. That is far inside the tolerance, so a pane must count just as a nook does. */
TEST(a_range_that_is_short_by_a_rounding_still_touches) {
    const struct {
        const char *rings;
        qv_point from;
        double length;
    } cases[] = {{ROOM "W 0,6 8,6 8,0", {4, 3}, 5}, {ROOM "W 0,12 16,0", {4, 2}, sqrt(32)}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s = open_with_sight(cases[i].rings, ROOM, cases[i].from);
        qv_walk walk;
        require(&s, qv_see(s.source[0], s.work, AT(11, 10), nextafter(5, 0), &walk) == QV_OK);
        require_near(&s, walk.length, cases[i].length, s.tolerance);
        require_at(&s, walk.end, AT(8, 6));
        scene_close(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_makes_the_walk_close_in),
        cmocka_unit_test(a_range_cuts_a_window_short),
        cmocka_unit_test(sight_passes_through_glass_and_walks_do_not),
        cmocka_unit_test(a_target_across_water_is_seen_from_the_bank),
        cmocka_unit_test(a_range_can_end_on_a_wall_that_is_seen_edge_on),
        cmocka_unit_test(the_dark_side_of_a_wall_that_is_seen_edge_on_does_not_count),
        cmocka_unit_test(a_window_does_not_pass_a_thin_wall_at_a_vertex_of_the_sight_map),
        cmocka_unit_test(a_walk_at_the_range_ends_on_its_own_side_of_a_thin_wall),
        cmocka_unit_test(a_walk_ends_on_its_own_side_of_a_pane),
        cmocka_unit_test(a_range_that_only_touches_a_pane_is_reached_there),
        cmocka_unit_test(a_range_that_only_touches_a_nook_is_reached_there),
        cmocka_unit_test(a_range_that_is_short_by_a_rounding_still_touches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
