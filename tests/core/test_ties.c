/* Rows of like obstacles, where paths tie everywhere. They are too large for brute force, and large
 * enough for crowds and deep bundles. Each listed seed holds the tie that its test names. */
#include "support/validate.h"

static void draw_tile(drawing *d, dice *random, int shape, int pitch, double x, double y) {
    static const struct {
        qv_ring_kind kind;
        int count;
        qv_point at[4];
    } shapes[] = {{QV_RING_HOLE, 4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
                  [2] = {QV_RING_HOLE, 3, {{0, 0}, {1, 0}, {0, 1}}},
                  [3] = {QV_RING_WALL, 3, {{0, 0}, {1, 0}, {1, 1}}},
                  [5] = {QV_RING_HOLE, 4, {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}}};
    if (shape == 1) {
        int lying = roll(random, 2);
        draw_ring(d, QV_RING_WALL);
        draw_point(d, x, y);
        draw_point(d, x + lying, y + 1 - lying);
    } else if (shape == 4) {
        int height = 1 + roll(random, pitch - 1), width = 1 + roll(random, pitch - 1);
        draw_box(d, QV_RING_HOLE, x, y, x + width, y + height);
    } else {
        draw_ring(d, shapes[shape].kind);
        for (int i = 0; i < shapes[shape].count; i++)
            draw_point(d, x + shapes[shape].at[i].x, y + shapes[shape].at[i].y);
    }
}

/* With a source on a corner or on half numbers. `by` gets the motion that it has been through. */
static scene open_tiling(int seed, int fewest_rows, int choices, motion *by) {
    static const double shifts[] = {0, 1e3, 1e4, 5e6};
    dice random = {(uint64_t)seed};
    int rows = fewest_rows + roll(&random, choices), pitch = 2 + roll(&random, 3);
    int shape = roll(&random, 8), gaps = 2 + roll(&random, 20), size = pitch * rows;
    drawing rings = {0};
    draw_box(&rings, QV_RING_OUTER, 0, 0, size + 1, size + 1);
    for (int y = 1; y < size; y += pitch)
        for (int x = 1; x < size; x += pitch)
            if (roll(&random, gaps))
                draw_tile(&rings, &random, shape < 6 ? shape : roll(&random, 6), pitch, x, y);
    double angle = uniform(&random, 0, 2 * PI), shift = shifts[seed % 4];
    int pose = roll(&random, 5);
    *by = (motion){pose < 2 ? 0 : angle, pose == 1 ? 0.1 : 1, {shift, shift}};
    drawing_move(&rings, *by);
    scene s = scene_of(rings, (drawing){0});
    qv_point from;
    if (roll(&random, 2)) {
        from = rings.points[roll(&random, (int)rings.point_count)];
    } else {
        from.x = roll(&random, 2 * size) / 2.0;
        from.y = roll(&random, 2 * size) / 2.0;
        from = moved(*by, from);
    }
    scene_start(&s, qv_contains(s.map, from) ? from : rings.points[0], QV_FOR_SEE);
    return s;
}

static void expect_agreement(int seed, qv_point target) {
    motion by;
    scene s = open_tiling(seed, 3, 7, &by);
    expect_engines_agree(&s, moved(by, target), INFINITY);
    scene_close(&s);
}

TEST(a_window_may_end_where_a_bend_is_too_slight_to_add_length) {
    expect_agreement(6634, AT(13.5, 13));
    expect_agreement(988, AT(11.5, 12));
}

TEST(a_window_may_end_along_an_edge_of_the_tree) {
    expect_agreement(1137, AT(14, 3.5));
}

TEST(funnels_that_tie_on_part_of_a_portal_leave_no_gap_in_a_crowd) {
    static const int seeds[] = {56, 74, 693, 1005, 1157, 1965};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        motion by;
        scene s = open_tiling(seeds[i], 6, 12, &by);
        require(&s, validate_crowds(&s) > 0);
        scene_close(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_window_may_end_where_a_bend_is_too_slight_to_add_length),
        cmocka_unit_test(a_window_may_end_along_an_edge_of_the_tree),
        cmocka_unit_test(funnels_that_tie_on_part_of_a_portal_leave_no_gap_in_a_crowd),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
