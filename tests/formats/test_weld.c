/* Things drawn separately that miss each other by a rounding, or by less than a given distance. */
#include <math.h>

#include "support.h"

#define WELDED(...) OPTIONS(.weld = -1, __VA_ARGS__)
#define BY_DEFAULT OPTIONS(.weld = -1)

static bool is_shut(const char *text, const qv_plan_options *options, qv_point from, qv_point to) {
    qv_plan *plan = read_text(text, options);
    bool shut = isinf(path_length(plan, from, to));
    qv_plan_destroy(plan);
    return shut;
}

/* Whether the core agrees that the sight map contains the map. */
static bool is_within_sight(const qv_plan *plan, qv_point from) {
    qv_map *map = map_of(plan, QV_LAYER_WALK), *sight = map_of(plan, QV_LAYER_SIGHT);
    qv_options options = QV_OPTIONS_INIT;
    options.sight = sight;
    qv_source *source = NULL;
    qv_status status = qv_source_create(map, from, &options, &source, NULL);
    qv_source_destroy(source);
    qv_map_destroy(map);
    qv_map_destroy(sight);
    return status == QV_OK;
}

TEST(a_partition_between_slanted_walls_shuts_the_room_wherever_it_stands) {
    int leaks_unwelded = 0;
    for (int i = 1; i < 70; i++) {
        char text[160] = "POLYGON ((0 0, 7 -2.1, 7 9.9, 0 5, 0 0))";
        APPEND(text, "LINESTRING (%.1f %.2f, %.1f %.2f)", i / 10.0, -0.03 * i, i / 10.0,
               5 + 0.07 * i);
        assert_true(is_shut(text, BY_DEFAULT, AT(0, 1), AT(7, 1)));
        if (!is_shut(text, OPTIONS(.weld = 0), AT(0, 1), AT(7, 1))) leaks_unwelded++;
    }
    assert_true(leaks_unwelded > 10);
}

TEST(one_note_tells_of_all_the_gaps_and_none_of_what_touches) {
    qv_plan *plan = read_text(ROOM, WELDED(.minus = save("walls", "LINESTRING (2 1e-15, 2 10)"
                                                                  "LINESTRING (4 2e-12, 4 9)")));
    assert_string_equal(qv_plan_note(plan, 0, NULL),
                        "walls: joined things that miss each other by under 1e-11, at 2 points "
                        "(the first is 2,1e-15); --weld 0 leaves them apart");
    assert_null(qv_plan_note(plan, 1, NULL));
    qv_plan_destroy(plan);
    assert_reads(ROOM, WELDED(.minus = save("walls", "LINESTRING (2 0, 2 10, 5 10)")), 100, NULL);
}

TEST(a_gap_over_the_distance_stays_open) {
    const char *text = ROOM "LINESTRING (5 2e-11, 5 10)";
    assert_false(is_shut(text, BY_DEFAULT, AT(1, 1), AT(9, 1)));
    text = ROOM "LINESTRING (5 0.02, 5 10)";
    assert_false(is_shut(text, OPTIONS(.weld = 0.019), AT(1, 1), AT(9, 1)));
    assert_true(is_shut(text, OPTIONS(.weld = 0.021), AT(1, 1), AT(9, 1)));
}

TEST(the_wall_gives_way_so_what_was_on_the_boundary_is_still_free) {
    for (int i = 1; i < 30; i++) {
        char text[160] = "POLYGON ((0 0, 9 3, 9 9, 0 9, 0 0))";
        APPEND(text, "LINESTRING (%.17g %.17g, 4 8.99)", i / 3.5, i / 10.5 + 0.01);
        qv_plan *plan = read_text(text, OPTIONS(.weld = 0.05));
        assert_near(area_of(plan, QV_LAYER_MAP), 67.5, 1e-12);
        assert_true(is_free(plan, AT(1.5, 0.5)) && is_free(plan, AT(7.5, 2.5)));
        assert_true(isinf(path_length(plan, AT(0, 8), AT(9, 8))));
        qv_plan_destroy(plan);
    }
}

TEST(a_single_valid_polygon_is_never_changed_not_even_as_its_own_sight_map) {
    const char *text = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 1e-15, 6 1e-15, 5 10, 4 1e-15))";
    const qv_plan_options ways[] = {*BY_DEFAULT, *OPTIONS(.weld = 0.5, .sight = "map")};
    for (size_t i = 0; i < COUNT(ways); i++) {
        qv_plan *plan = read_text(text, &ways[i]);
        assert_near(path_length(plan, AT(1, 0), AT(9, 0)), 8, 1e-12);
        assert_null(qv_plan_note(plan, 0, NULL));
        qv_plan_destroy(plan);
    }
}

TEST(rooms_that_share_a_slanted_edge_but_for_rounding_become_one) {
    for (int i = 1; i < 40; i++) {
        char text[200] = "POLYGON ((0 0, 10 0, 10 8, 0 5, 0 0))";
        double x = 0.2 * i;
        APPEND(text, "POLYGON ((%.1f %.2f, %.1f %.2f, %.1f 12))", x, 5 + 0.3 * x, x + 1,
               5.3 + 0.3 * x, x + 0.5);
        qv_plan *plan = read_text(text, BY_DEFAULT);
        assert_near(path_length(plan, AT(x + 0.5, 1), AT(x + 0.5, 11)), 10, 1e-12);
        qv_plan_destroy(plan);
    }
}

TEST(a_fence_that_ends_a_rounding_from_its_own_start_or_side_is_closed) {
    const qv_plan_options *options = WELDED(.obstacles = true);
    assert_true(is_shut("LINESTRING (0 0, 4 0, 4 4, 0 4, 0 1e-14)", options, AT(1, 1), AT(5, 5)));
    assert_true(is_shut("LINESTRING (-2 0, 4 0, 4 4, 0 4, 0 1e-14)", options, AT(1, 1), AT(5, 5)));
}

TEST(a_door_thinner_than_the_distance_still_shuts) {
    /* The leaf lies before the wall's face, and would flatten to nothing if it moved onto it. */
    const char *rooms =
        "POLYGON ((0 0, 4 0, 4 4, 5 4, 5 0, 9 0, 9 9, 5 9, 5 5, 4 5, 4 9, 0 9, 0 0))";
    const char *const doors[] = {
        "POLYGON ((3.97 3.5, 3.99 3.5, 3.99 5.5, 3.97 5.5, 3.97 3.5))",
        "POLYGON ((4.01 4.01, 4.02 4.01, 4.02 4.99, 4.01 4.99, 4.01 4.01))"};
    for (size_t i = 0; i < COUNT(doors); i++) {
        const char *door = save("door", doors[i]);
        assert_false(is_shut(rooms, WELDED(.minus = door), AT(1, 1), AT(8, 1)));
        assert_true(is_shut(rooms, OPTIONS(.minus = door, .weld = 0.05), AT(1, 1), AT(8, 1)));
    }
}

TEST(what_touched_within_a_polygon_still_does_when_a_wall_is_welded_beside_it) {
    /* The hole touches the slanted edge at (3, 1), and the upper one at (3, 9). */
    for (int i = 1; i < 30; i++) {
        char text[200] = "POLYGON ((0 0, 9 3, 9 9, 0 9, 0 0), (3 1, 4 5, 3 9, 2 5, 3 1))";
        APPEND(text, "LINESTRING (%.17g %.17g, 6 5)", 5 + i / 9.0, (5 + i / 9.0) / 3 + 1e-13);
        assert_true(is_shut(text, BY_DEFAULT, AT(1, 5), AT(5, 7)));
    }
}

TEST(corners_that_touch_stay_shut_under_a_sight_map_that_is_off_by_a_rounding) {
    const char *text = "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((4 4, 8 4, 8 8, 4 8, 4 4)))";
    for (int i = 0; i < 16; i++) {
        double x = 4 + 1e-14 * cos(i), y = 4 + 1e-14 * sin(i);
        char sight[400] = "";
        APPEND(sight, "POLYGON ((0 0, 4 0, %.17g %.17g, 8 4, 8 8, 4 8,", x, y);
        APPEND(sight, "%.17g %.17g, 0 4, 0 0))", i % 2 ? x : x - 1e-14, y);
        qv_plan *plan = read_text(text, WELDED(.sight = save("sight", sight)));
        assert_true(isinf(path_length(plan, AT(1, 1), AT(7, 7))));
        assert_true(is_within_sight(plan, AT(1, 1)));
        qv_plan_destroy(plan);
    }
}

TEST(a_vast_obstacle_does_not_blur_a_small_map) {
    const char *minus = save("minus", "POLYGON ((8 -1e30, 1e30 -1e30, 1e30 1e30, 8 1e30, 8 -1e30))"
                                      "LINESTRING (4 0.001, 4 10)");
    assert_reads(ROOM, WELDED(.minus = minus), 80, NULL);
}

TEST(in_degrees_the_distance_is_in_metres_both_ways) {
    /* At 60 degrees north, 0.00001 degrees are 0.56 m to the east, and 1.11 m to the north. */
    const char *text = "POLYGON ((25 60, 25.01 60, 25.01 60.01, 25 60.01, 25 60))";
    const char *level = save("level", "LINESTRING (25.00001 60.005, 25.01 60.005)");
    const char *upright = save("upright", "LINESTRING (25.005 60.00001, 25.005 60.01)");
    qv_point from = {25.001, 60.001}, to = {25.009, 60.009};
#define IN_DEGREES(walls, metres)                                                                  \
    OPTIONS(.minus = (walls), .weld = (metres), .coordinates = QV_COORDINATES_LONLAT)
    assert_false(is_shut(text, IN_DEGREES(level, 0.5), from, to));
    assert_true(is_shut(text, IN_DEGREES(level, 0.6), from, to));
    assert_false(is_shut(text, IN_DEGREES(upright, 1.05), from, to));
    assert_true(is_shut(text, IN_DEGREES(upright, 1.15), from, to));
}

/* ---- Random plans ---------------------------------------------------------------------------- */

/* Draws a plan turned, scaled and moved, with each vertex off by up to `jitter` each way. */
typedef struct pen {
    double cosine, sine; /* times the scale */
    qv_point origin;
    double jitter;
    uint64_t *seed;
} pen;

static pen random_pen(uint64_t *seed) {
    double scale = pow(10, random_below(seed, 7) - 3), angle = 7 * random_share(seed);
    double far = scale * pow(10, random_below(seed, 6));
    return (pen){scale * cos(angle), scale * sin(angle), {far, -0.7 * far}, 0, seed};
}

static qv_point placed(const pen *p, double x, double y) {
    return AT(p->origin.x + x * p->cosine - y * p->sine, p->origin.y + x * p->sine + y * p->cosine);
}

static void draw(char *text, size_t capacity, const pen *p, const qv_point *points, int count) {
    append(text, capacity, count == 2 ? "LINESTRING (" : "POLYGON ((");
    for (int i = 0; i < count; i++) {
        double x = points[i].x + p->jitter * (2 * random_share(p->seed) - 1);
        double y = points[i].y + p->jitter * (2 * random_share(p->seed) - 1);
        append(text, capacity, "%s%.17g %.17g", i ? "," : "", placed(p, x, y).x, placed(p, x, y).y);
    }
    append(text, capacity, count == 2 ? ")" : "))");
}

/* A wall if it has no width. */
static void draw_box(char *text, size_t capacity, const pen *p, qv_point low, qv_point high) {
    if (low.x == high.x)
        draw(text, capacity, p, (qv_point[]){low, high}, 2);
    else
        draw(text, capacity, p, (qv_point[]){low, {high.x, low.y}, high, {low.x, high.y}}, 4);
}

/* Sets the pen to miss by a rounding, or by a fifth of the returned weld. */
static double choose_weld(pen *p, int round) {
    if (round % 2) return -1;
    p->jitter = 0.002;
    return 0.01 * hypot(p->cosine, p->sine);
}

TEST(a_barrier_of_walls_and_boxes_that_meet_anyhow_is_shut_and_a_door_in_it_is_not) {
    enum {
        PIECES = 5
    };
    uint64_t seed = 12;
    for (int round = 0; round < 1500; round++) {
        pen p = random_pen(&seed);
        double weld = choose_weld(&p, round);
        char room[256] = "", barrier[2048] = "";
        draw_box(room, sizeof room, &p, AT(0, 0), AT(10, 10));

        /* Each piece is 2 high and reaches x = 5, so it meets the next at a corner or an edge. */
        int door = round % 3 ? -1 : random_below(&seed, PIECES),
            start = random_below(&seed, PIECES);
        for (int i = 0; i < PIECES; i++) {
            int piece = (start + 2 * i) % PIECES;
            double left = 5 - random_below(&seed, 3), right = 5 + random_below(&seed, 2);
            double width = random_below(&seed, 4) ? 1 : 0.005; /* thinner than a wide weld */
            left = 5 + (left - 5) * width;
            right = 5 + (right - 5) * width;
            if (door < 0 && random_below(&seed, 2)) /* a speck at a joint must not part it */
                draw_box(barrier, sizeof barrier, &p, AT(5, 2 * piece),
                         AT(5.005, 2 * piece + 0.005));
            if (piece != door)
                draw_box(barrier, sizeof barrier, &p, AT(left, 2 * piece),
                         AT(right, 2 * piece + 2));
        }
        const qv_plan_options *options = OPTIONS(.minus = save("barrier", barrier), .weld = weld);
        if (is_shut(room, options, placed(&p, 1, 5), placed(&p, 9, 5)) != (door < 0))
            fail_msg("round %d: %s less %s", round, room, barrier);
    }
}

TEST(nothing_welded_to_a_checkerboard_opens_a_way_between_its_squares) {
    uint64_t seed = 15;
    for (int round = 0; round < 1000; round++) {
        pen p = random_pen(&seed);
        char board[2048] = "", clutter[2048] = "";
        for (int i = 0; i < 9; i += 2) {
            int column = i % 3, row = i / 3;
            draw_box(board, sizeof board, &p, AT(4 * column, 4 * row),
                     AT(4 * column + 4, 4 * row + 4));
        }

        /* Specks, slivers and walls, at the corners and along the sides of the middle square. */
        double weld = choose_weld(&p, round);
        for (int i = 0; i < 6; i++) {
            qv_point corners[3] = {0};
            corners[0].x = 4 + 4 * random_below(&seed, 2);
            corners[0].y = 4 + random_below(&seed, 5);
            for (int j = 1; j < 3; j++) {
                double size = random_below(&seed, 2) ? 1 : 1e-13;
                corners[j].x = corners[0].x + size * (random_below(&seed, 3) - 1);
                corners[j].y = corners[0].y + size * (random_below(&seed, 3) - 1);
            }
            draw(clutter, sizeof clutter, &p, corners, 2 + i % 2);
        }
        qv_plan *plan = read_text(board, OPTIONS(.minus = save("clutter", clutter), .weld = weld));
        for (int i = 0; i < 4; i++)
            if (!isinf(path_length(plan, placed(&p, 6, 6),
                                   placed(&p, i % 2 ? 1 : 11, i < 2 ? 1 : 11))))
                fail_msg("round %d: %s less %s", round, board, clutter);
        qv_plan_destroy(plan);
    }
}

TEST(tiles_drawn_one_by_one_make_one_floor_with_no_crack) {
    uint64_t seed = 13;
    for (int round = 0; round < 400; round++) {
        pen p = random_pen(&seed);
        double weld = choose_weld(&p, round);
        char text[8192] = "";
        for (int y = 0; y < 4; y++) { /* as bricks are laid, each row with its own joints */
            for (int x = 0, end; x < 8; x = end) {
                end = x + 1 + random_below(&seed, 8 - x);
                draw_box(text, sizeof text, &p, AT(x, y), AT(end, y + 1));
            }
        }
        qv_plan *plan = read_text(text, OPTIONS(.weld = weld));
        qv_map *map = map_of(plan, QV_LAYER_MAP);
        if (qv_map_count(map, QV_MAP_PARTS) != 1 || qv_map_count(map, QV_MAP_HOLES) != 0)
            fail_msg("round %d: %s", round, text);
        assert_near(qv_map_area(map) / (p.cosine * p.cosine + p.sine * p.sine), 32, 0.1);
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

TEST(a_sight_map_drawn_separately_contains_the_map_with_all_that_stands_against_its_walls) {
    uint64_t seed = 14;
    for (int round = 0; round < 1000; round++) {
        pen p = random_pen(&seed);
        double weld = choose_weld(&p, round);
        char room[512] = "", sight[512] = "", furniture[1024] = "";
        double bend = 1 + random_below(&seed, 8), other_bend = 1 + random_below(&seed, 8);
        draw(room, sizeof room, &p, (qv_point[]){{0, 0}, {bend, 0}, {10, 0}, {10, 10}, {0, 10}}, 5);
        draw(sight, sizeof sight, &p,
             (qv_point[]){{0, 0}, {other_bend, 0}, {10, 0}, {10, 10}, {0, 10}}, 5);
        for (int i = 0; i < 3; i++) { /* each stands on the lower wall, or goes through it */
            qv_point low = {random_below(&seed, 9), 0};
            low.y = -random_below(&seed, 2);
            double width = random_below(&seed, 3);
            draw_box(furniture, sizeof furniture, &p, low, AT(low.x + width, 1 + i));
        }
        qv_plan *plan = read_text(room, OPTIONS(.minus = save("furniture", furniture),
                                                .sight = save("sight", sight), .weld = weld));
        if (!is_within_sight(plan, placed(&p, 5, 8)))
            fail_msg("round %d: %s less %s in %s", round, room, furniture, sight);
        qv_plan_destroy(plan);
    }
}

TEST(a_sight_map_that_truly_lacks_some_of_the_map_is_not_stretched) {
    const char *sight = save("sight", "POLYGON ((0 0, 5 1e-9, 10 0, 10 10, 0 10, 0 0))");
    qv_plan *plan = read_text(ROOM, WELDED(.sight = sight));
    assert_false(is_within_sight(plan, AT(5, 5)));
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_partition_between_slanted_walls_shuts_the_room_wherever_it_stands),
        cmocka_unit_test(one_note_tells_of_all_the_gaps_and_none_of_what_touches),
        cmocka_unit_test(a_gap_over_the_distance_stays_open),
        cmocka_unit_test(the_wall_gives_way_so_what_was_on_the_boundary_is_still_free),
        cmocka_unit_test(a_single_valid_polygon_is_never_changed_not_even_as_its_own_sight_map),
        cmocka_unit_test(rooms_that_share_a_slanted_edge_but_for_rounding_become_one),
        cmocka_unit_test(a_fence_that_ends_a_rounding_from_its_own_start_or_side_is_closed),
        cmocka_unit_test(a_door_thinner_than_the_distance_still_shuts),
        cmocka_unit_test(what_touched_within_a_polygon_still_does_when_a_wall_is_welded_beside_it),
        cmocka_unit_test(corners_that_touch_stay_shut_under_a_sight_map_that_is_off_by_a_rounding),
        cmocka_unit_test(a_vast_obstacle_does_not_blur_a_small_map),
        cmocka_unit_test(in_degrees_the_distance_is_in_metres_both_ways),
        cmocka_unit_test(
            a_barrier_of_walls_and_boxes_that_meet_anyhow_is_shut_and_a_door_in_it_is_not),
        cmocka_unit_test(nothing_welded_to_a_checkerboard_opens_a_way_between_its_squares),
        cmocka_unit_test(tiles_drawn_one_by_one_make_one_floor_with_no_crack),
        cmocka_unit_test(
            a_sight_map_drawn_separately_contains_the_map_with_all_that_stands_against_its_walls),
        cmocka_unit_test(a_sight_map_that_truly_lacks_some_of_the_map_is_not_stretched),
    };
    return RUN_TESTS(tests);
}
