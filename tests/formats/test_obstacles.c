/* Obstacles, thin walls, and the walker's radius. */
#include <math.h>

#include "support.h"

#define OBSTACLES OPTIONS(.obstacles = true)

static const double PI = 3.14159265358979323846;

TEST(the_plane_round_obstacles_is_free_and_so_is_a_courtyard) {
    qv_plan *plan =
        read_text("POLYGON ((0 0, 8 0, 8 8, 0 8, 0 0), (3 3, 5 3, 5 5, 3 5, 3 3))", OBSTACLES);
    assert_false(is_free(plan, AT(1, 1)));
    assert_true(isinf(path_length(plan, AT(4, 4), AT(9, 9))));
    assert_near(path_length(plan, AT(-3, 4), AT(11, 4)), 18, 1e-12);
    qv_plan_destroy(plan);
    assert_refused("POINT (1 1)", OBSTACLES, "no polygon or line");
    assert_refused("LINESTRING (0 0, 9e49 0)", OBSTACLES, "map: its obstacles reach beyond");
}

TEST(nothing_passes_between_obstacles_that_touch) {
    qv_plan *plan = read_text(
        "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0)) POLYGON ((4 4, 8 4, 8 8, 4 8, 4 4))", OBSTACLES);
    assert_near(path_length(plan, AT(0, 4), AT(4, 0)), 8, 1e-12);
    assert_near(path_length(plan, AT(3, 4), AT(4, 3)), 14, 1e-12);
    qv_plan_destroy(plan);
}

TEST(the_frame_moves_to_cover_a_far_point_in_every_layer) {
    qv_plan *plan = read_text(ROOM, OPTIONS(.obstacles = true, .radius = 30));
    qv_point far = {-1000, 5000};
    assert_true(is_free(plan, AT(-31, 5)) && qv_plan_covers(plan, AT(-31, 5)));
    assert_false(qv_plan_covers(plan, far) || is_free(plan, far));
    assert_true(qv_plan_cover(plan, far, far));
    assert_true(qv_plan_covers(plan, far) && is_free(plan, far));
    assert_false(qv_plan_cover(plan, far, far));
    assert_false(qv_plan_cover(plan, AT(NAN, 0), AT(INFINITY, 0)));
    assert_true(area_of(plan, QV_LAYER_MAP) > area_of(plan, QV_LAYER_WALK));
    qv_plan_destroy(plan);

    plan = read_text(ROOM, NULL);
    assert_false(qv_plan_cover(plan, far, far));
    qv_plan_destroy(plan);
}

static double length_to_see(const qv_plan *plan, qv_point from, qv_point target) {
    qv_map *map = map_of(plan, QV_LAYER_WALK);
    qv_source *source = NULL;
    qv_workspace *work = NULL;
    qv_walk walk = {0};
    assert_int_equal(qv_source_create(map, from, NULL, &source, NULL) ||
                         qv_workspace_create(NULL, &work) ||
                         qv_see(source, work, target, INFINITY, &walk),
                     QV_OK);
    qv_workspace_destroy(work);
    qv_source_destroy(source);
    qv_map_destroy(map);
    return walk.length;
}

TEST(a_walk_may_end_beyond_all_that_is_covered) {
    /* The shadow's edge is the line y = x + 10, and the walk meets it at (12.25, 22.25). */
    qv_plan *plan = read_text("LINESTRING (0 10, 0 0, 20 0, 20 10)", OBSTACLES);
    assert_true(qv_plan_covers(plan, AT(19.5, 15)));
    assert_near(length_to_see(plan, AT(19.5, 15), AT(-5, 5)), 14.5 / sqrt(2), 1e-9);
    qv_plan_destroy(plan);
}

TEST(minus_takes_out_what_lies_within_across_and_round_a_hole) {
    const char *minus = save("minus", "POLYGON ((1 1, 2 1, 2 2, 1 2, 1 1))"
                                      "POLYGON ((9 0, 12 0, 12 3, 9 3, 9 0))"
                                      "POLYGON ((3 3, 7 3, 7 7, 3 7, 3 3))"
                                      "POLYGON ((20 0, 21 0, 20 1, 20 0))");
    assert_reads("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 5 6, 4 4))",
                 OPTIONS(.minus = minus), 80, NULL);
    assert_refused("POLYGON ((4 4, 6 4, 5 6, 4 4))", OPTIONS(.minus = minus),
                   "cover the whole map");
    assert_reads(ROOM, OPTIONS(.minus = save("minus", "POINT EMPTY")), 100, "minus: it has no");

    qv_plan *plan = read_text("LINESTRING (-5 5, 5 5)",
                              OPTIONS(.obstacles = true, .minus = save("minus", ROOM)));
    assert_false(is_free(plan, AT(9, 9)));
    assert_near(path_length(plan, AT(-1, 2), AT(-1, 8)), 10, 1e-12);
    qv_plan_destroy(plan);
}

TEST(a_closed_line_among_obstacles_is_a_fence) {
    qv_plan *plan = read_text("LINESTRING (0 0, 4 0, 0 4, 0 0)", OBSTACLES);
    assert_true(isinf(path_length(plan, AT(1, 1), AT(4, 4))));
    qv_plan_destroy(plan);
}

TEST(walls_that_cross_at_no_double_still_leave_no_gap) {
    const char *walls = save("walls", "MULTILINESTRING ((-1 -0.3, 11 7.1), (1.1 11, 7.3 -1))");
    qv_plan *plan =
        read_text("POLYGON ((0 0.1, 10 0, 10.1 10, 0 10.3, 0 0.1))", OPTIONS(.minus = walls));
    qv_map *map = map_of(plan, QV_LAYER_MAP);
    assert_int_equal(qv_map_count(map, QV_MAP_PARTS), 4);
    qv_map_destroy(map);
    qv_plan_destroy(plan);
}

TEST(a_wall_stays_joined_to_an_edge_that_another_wall_bends) {
    for (int i = 1; i < 20; i++) {
        char walls[128] = "";
        APPEND(walls, "MULTILINESTRING ((3 1, 3 9), (%.17g -1, 6.3 11))", 5 + i / 7.0);
        qv_plan *plan = read_text("POLYGON ((0 0, 9 3, 9 9, 0 9, 0 0))",
                                  OPTIONS(.minus = save("walls", walls)));
        assert_true(isinf(path_length(plan, AT(2, 5), AT(4, 5))));
        qv_plan_destroy(plan);
    }
}

TEST(many_walls_through_nearly_one_point_make_as_many_sectors) {
    uint64_t seed = 5;
    for (int count = 3; count < 40; count++) {
        char walls[4096] = "";
        double x = 4 + random_share(&seed), y = 4 + random_share(&seed);
        for (int i = 0; i < count; i++) {
            double angle = PI * (i + 0.9 * random_share(&seed)) / count;
            double dx = 20 * cos(angle), dy = 20 * sin(angle);
            APPEND(walls, "LINESTRING (%.17g %.17g, %.17g %.17g)", x - dx, y - dy, x + dx, y + dy);
        }
        qv_plan *plan = read_text(ROOM, OPTIONS(.minus = save("walls", walls)));
        qv_map *map = map_of(plan, QV_LAYER_MAP);
        assert_int_equal(qv_map_count(map, QV_MAP_PARTS), 2 * count);
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

TEST(random_walls_that_cross_touch_and_overlap_suit_the_core) {
    uint64_t seed = 6;
    for (int round = 0; round < 300; round++) {
        char walls[2048] = "";
        double unit = round % 2 ? 1 : 1.1; /* with 1.1, what would be collinear only nearly is */
        for (int i = 0; i < 24; i++) {
            double x = unit * random_below(&seed, 8), y = unit * random_below(&seed, 8);
            APPEND(walls, i % 2 ? "%.17g %.17g)" : "LINESTRING (%.17g %.17g,", x, y);
        }
        qv_plan *plan = read_text("POLYGON ((0 0, 6 2, 7 7, 1 5, 0 0), (3 3, 4 3, 3 4, 3 3))",
                                  OPTIONS(.minus = save("walls", walls)));
        assert_near(area_of(plan, QV_LAYER_MAP), 27.5, 1e-9);
        qv_plan_destroy(plan);
    }
}

TEST(walls_along_nearly_one_line_become_a_fence_with_no_gap) {
    uint64_t seed = 10;
    for (int round = 0; round < 200; round++) {
        char walls[2048] = "";
        double slope = 0.5 * random_share(&seed), height = 2 + random_share(&seed);
        for (int i = 0; i < 8; i++) { /* all of them reach x = 5, and two the room's sides */
            double from = i == 0 ? -1 : 5 * random_share(&seed);
            double to = i == 1 ? 11 : 5 + 5 * random_share(&seed);
            APPEND(walls, "LINESTRING (%.17g %.17g, %.17g %.17g)", from, height + slope * from, to,
                   height + slope * to);
        }
        APPEND(walls, "LINESTRING (5 1, 5 9)"); /* joins those that pass by a rounding step */
        qv_plan *plan = read_text(ROOM, OPTIONS(.minus = save("walls", walls)));
        assert_true(isinf(path_length(plan, AT(1, 1), AT(1, 9))));
        qv_plan_destroy(plan);
    }
}

TEST(walls_may_cross_a_corner_that_is_one_rounding_step_from_their_own) {
    qv_plan *plan = read_text(
        "POLYGON ((4.400000000000001 0, 0 4.4, 0 0, 3.3000000000000007 1.1))"
        "LINESTRING (0 1.1, 3.3000000000000003 1.1, 3.3000000000000003 0, 4.4 3.3000000000000003)"
        "LINESTRING (4.4 1.1, 2.2 0, 4.4 2.2)",
        OBSTACLES);
    assert_true(isinf(path_length(plan, AT(3.2, 0.9), AT(5, 0)))); /* from a closed pocket */
    qv_plan_destroy(plan);
}

TEST(a_map_less_glass_across_its_boundary_stays_within_itself_as_the_sight_map) {
    const char *room = "POLYGON ((0 0.1, 10 0, 10.1 10, 0 10.3, 0 0.1)) LINESTRING (3 2, 7 3.1)";
    for (int i = 0; i < 16; i++) {
        char glass[128] = "";
        APPEND(glass, "LINESTRING (4.%d -1, 5 7) POLYGON ((9 5.%d, 12 5, 12 6.3, 9 7))", i, i);
        qv_plan *plan = read_text(
            room, OPTIONS(.minus = save("glass", glass), .sight = "map",
                          .coordinates = i % 8 ? QV_COORDINATES_AUTO : QV_COORDINATES_LONLAT));
        qv_map *map = map_of(plan, QV_LAYER_WALK), *sight = map_of(plan, QV_LAYER_SIGHT);
        qv_options options = QV_OPTIONS_INIT;
        options.sight = sight;
        qv_source *source = NULL;
        assert_int_equal(
            qv_source_create(map, qv_plan_project(plan, AT(1, 1)), &options, &source, NULL), QV_OK);
        qv_source_destroy(source);
        qv_map_destroy(map);
        qv_map_destroy(sight);
        qv_plan_destroy(plan);
    }
}

static double distance_to_rings(const qv_plan *plan, qv_point p) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    double least = INFINITY;
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        for (size_t i = ring->kind == QV_RING_WALL; i < ring->count; i++) {
            qv_point a = ring->points[(i ? i : ring->count) - 1], b = ring->points[i];
            double dx = b.x - a.x, dy = b.y - a.y;
            double t =
                fmax(0, fmin(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy)));
            least = fmin(least, hypot(a.x + t * dx - p.x, a.y + t * dy - p.y));
        }
    }
    return least;
}

/* Checks the ends and the middle of every edge that the walker's centre may follow. */
static void assert_margin(const char *text, double radius) {
    qv_plan *plan = read_text(text, OPTIONS(.radius = radius));
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_WALK, &count);
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        for (size_t i = 0; i < ring->count; i++) {
            qv_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            assert_near(distance_to_rings(plan, a) / radius, 1.0025, 0.0025);
            qv_point middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
            assert_near(distance_to_rings(plan, middle) / radius, 1.0025, 0.0025);
        }
    }
    qv_plan_destroy(plan);
}

TEST(the_walker_keeps_its_radius_and_at_most_half_a_percent_more) {
    assert_margin(ROOM "LINESTRING (5 0, 5 4, 6 5)", 1);
    assert_margin(
        "POLYGON ((0 0, 5 -0.009, 10 0, 10 10, 0 10, 0 0), (5 5, 5.0001 5, 5 5.0001, 5 5))", 1);
    assert_margin(ROOM "LINESTRING (5 5, 5.0001 5, 5 5.0001, 5 5)", 1);
    uint64_t seed = 7;
    for (int round = 0; round < 12; round++) {
        char text[16384] = "POLYGON (";
        int corners = 5 + round * round;
        for (int ring = 0; ring < 2; ring++) {
            for (int i = 0; i < corners; i++) {
                double reach = (ring ? 2 : 10) * (1 + random_share(&seed) / corners);
                double angle = 2 * PI * i / corners;
                APPEND(text, "%s%.17g %.17g", i ? "," : "(", reach * cos(angle),
                       reach * sin(angle));
            }
            APPEND(text, ring ? "))" : "),");
        }
        assert_margin(text, 0.1 + 2 * random_share(&seed));
    }
}

/* A star of 3 to 9 corners about the point, from half of `size` to all of it. */
static void append_star(char *text, size_t capacity, qv_point middle, double size, uint64_t *seed) {
    for (int i = 0, corners = 3 + random_below(seed, 7); i < corners; i++) {
        double angle = 2 * PI * (i + 0.4 * random_share(seed)) / corners;
        double reach = size * (1 + random_share(seed)) / 2;
        append(text, capacity, "%s%.17g %.17g", i ? "," : "(", middle.x + reach * cos(angle),
               middle.y + reach * sin(angle));
    }
    append(text, capacity, ")");
}

TEST(the_walker_may_stand_wherever_it_is_clear_among_holes_and_islands) {
    uint64_t seed = 9;
    for (int round = 0; round < 100; round++) {
        char text[4096] = "";
        for (int ring = 0; ring < 6; ring++) {
            static const double sizes[] = {12, 6, 2, 1.5, 1, 2};
            double x = 8 * random_share(&seed) - 4, y = 8 * random_share(&seed) - 4;
            APPEND(text, ring % 3 ? "," : ring ? ") POLYGON (" : "POLYGON (");
            append_star(text, sizeof text, AT(x, y), sizes[ring], &seed);
        }
        APPEND(text, ") POLYGON ((20 0, 29 0, 20 9))"); /* so that the walker fits somewhere */
        double radius = 0.05 + random_share(&seed);
        qv_plan *plan = read_text(text, OPTIONS(.radius = radius, .obstacles = round % 2));
        qv_map *map = map_of(plan, QV_LAYER_MAP), *walk = map_of(plan, QV_LAYER_WALK);
        for (int i = 0; i < 500; i++) {
            double x = 20 * random_share(&seed) - 10, y = 20 * random_share(&seed) - 10;
            double clear = qv_contains(map, AT(x, y)) ? distance_to_rings(plan, AT(x, y)) : 0;
            if (qv_contains(walk, AT(x, y)) ? clear < radius : clear > 1.005 * radius)
                fail_msg("%g,%g with a radius of %g in %s", x, y, radius, text);
        }
        qv_map_destroy(map);
        qv_map_destroy(walk);
        qv_plan_destroy(plan);
    }
}

TEST(a_right_angle_is_rounded_with_eight_corners) {
    qv_plan *plan = read_text(ROOM, OPTIONS(.obstacles = true, .radius = 1));
    assert_int_equal(qv_plan_rings(plan, QV_LAYER_WALK, NULL)[0].count, 4 * 8);
    qv_plan_destroy(plan);
}

TEST(a_margin_among_coordinates_that_count_as_zero_suits_the_core_or_is_refused) {
    const char *wall = "LINESTRING (0 -9e-47, 0 15e-47, 15e-47 0)";
    qv_plan *plan = read_text(wall, OPTIONS(.obstacles = true, .radius = 1e-47));
    assert_false(is_free(plan, AT(0.9e-47, 5e-47)));
    assert_true(is_free(plan, AT(1.1e-47, 5e-47)));
    qv_plan_destroy(plan);
    assert_refused(wall, OPTIONS(.obstacles = true, .radius = 1e-50), "lost in the rounding");
}

TEST(a_door_closes_to_a_walker_as_wide_and_sight_keeps_the_true_map) {
    const char *text = ROOM "MULTILINESTRING ((5 0, 5 4), (5 6, 5 10))";
    qv_plan *plan = read_text(text, OPTIONS(.radius = 0.99));
    assert_near(path_length(plan, AT(2, 5), AT(8, 5)), 6, 1e-12);
    assert_near(area_of(plan, QV_LAYER_SIGHT), 100, 0);
    qv_plan_destroy(plan);
    plan = read_text(text, OPTIONS(.radius = 1));
    assert_true(isinf(path_length(plan, AT(2, 5), AT(8, 5))));
    qv_plan_destroy(plan);
    assert_refused(text, OPTIONS(.radius = 3), "a walker of radius 3 fits nowhere");
    assert_refused(text, OPTIONS(.radius = 1e9), "fits nowhere");
    assert_refused(text, OPTIONS(.radius = 1e-20), "lost in the rounding");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plane_round_obstacles_is_free_and_so_is_a_courtyard),
        cmocka_unit_test(nothing_passes_between_obstacles_that_touch),
        cmocka_unit_test(the_frame_moves_to_cover_a_far_point_in_every_layer),
        cmocka_unit_test(a_walk_may_end_beyond_all_that_is_covered),
        cmocka_unit_test(minus_takes_out_what_lies_within_across_and_round_a_hole),
        cmocka_unit_test(a_closed_line_among_obstacles_is_a_fence),
        cmocka_unit_test(walls_that_cross_at_no_double_still_leave_no_gap),
        cmocka_unit_test(a_wall_stays_joined_to_an_edge_that_another_wall_bends),
        cmocka_unit_test(many_walls_through_nearly_one_point_make_as_many_sectors),
        cmocka_unit_test(random_walls_that_cross_touch_and_overlap_suit_the_core),
        cmocka_unit_test(walls_along_nearly_one_line_become_a_fence_with_no_gap),
        cmocka_unit_test(walls_may_cross_a_corner_that_is_one_rounding_step_from_their_own),
        cmocka_unit_test(a_map_less_glass_across_its_boundary_stays_within_itself_as_the_sight_map),
        cmocka_unit_test(the_walker_keeps_its_radius_and_at_most_half_a_percent_more),
        cmocka_unit_test(the_walker_may_stand_wherever_it_is_clear_among_holes_and_islands),
        cmocka_unit_test(a_right_angle_is_rounded_with_eight_corners),
        cmocka_unit_test(
            a_margin_among_coordinates_that_count_as_zero_suits_the_core_or_is_refused),
        cmocka_unit_test(a_door_closes_to_a_walker_as_wide_and_sight_keeps_the_true_map),
    };
    return RUN_TESTS(tests);
}
