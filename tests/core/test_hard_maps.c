/* Maps that strain the arithmetic or the memory. */
#include "support/families.h"
#include "support/scene.h"
#include "support/small_maps.h"

/* Scaling by a power of two and shifting by a whole number are exact, so brute force still judges.
 */
static void match_brute_force_when_moved(motion by) {
    for (int i = 0; i < 60; i++) {
        dice random = {(uint64_t)i};
        small_map map = small_map_make((small_kind)(i % SMALL_KINDS), &random);
        dice again = {(uint64_t)i};
        small_map copy = small_map_make((small_kind)(i % SMALL_KINDS), &again);
        drawing_move(&copy.walk, by);

        scene s = scene_of(copy.walk, (drawing){0});
        qv_point from = map.axis;
        while (!qv_contains(s.map, moved(by, from))) from = small_map_point(&map, &random);
        scene_start(&s, moved(by, from), QV_FOR_SEE | QV_FOR_REACH);
        solver *brute = solver_create(&map.walk, &map.walk, from);

        for (int k = 0; k < 8; k++) {
            qv_point a = small_map_point(&map, &random), b = small_map_point(&map, &random);
            verdict path = solver_path(brute, a), see = solver_see(brute, a, INFINITY);
            verdict reach = solver_reach(brute, a, b);
            path.length *= by.scale;
            see.length *= by.scale;
            reach.length *= by.scale;
            expect_visible(&s, moved(by, a), moved(by, b), solver_visible(brute, a, b));
            expect_path(&s, moved(by, a), path);
            expect_see(&s, moved(by, a), INFINITY, see);
            expect_reach(&s, moved(by, a), moved(by, b), reach);
        }

        solver_destroy(brute);
        scene_close(&s);
        small_map_free(&map);
        drawing_free(&copy.sight);
    }
}

TEST(tiny_coordinates_change_nothing) {
    match_brute_force_when_moved((motion){0, 0x1p-34, {0, 0}});
    match_brute_force_when_moved((motion){0, 0x1p-120, {0, 0}});
}

TEST(huge_coordinates_change_nothing) {
    match_brute_force_when_moved((motion){0, 0x1p36, {0, 0}});
    match_brute_force_when_moved((motion){0, 0x1p158, {0, 0}});
}

TEST(a_small_map_far_from_the_origin_changes_nothing) {
    match_brute_force_when_moved((motion){0, 1, {5e5, 6e6}});
    match_brute_force_when_moved((motion){0, 1, {1e12, -1e12}});
}

/* Turning rounds each corner its own way, so lines of corners become slivers. */
TEST(walks_end_in_sight_on_turned_grids_far_from_the_origin) {
    const qv_point shifts[] = {{0, 0}, {5e5, 6e6}, {-3e9, 1e9}};
    for (int i = 0; i < 240; i++) {
        dice random = {(uint64_t)i};
        small_map map = small_map_make((small_kind)(i % SMALL_WALLS), &random);
        motion by = {uniform(&random, 0, 2 * PI), 1.1, shifts[i / SMALL_WALLS % 3]};
        drawing_move(&map.walk, by);
        scene s = scene_of(map.walk, (drawing){0});
        scene_start(&s, random_free_point(&random, s.map), QV_FOR_SEE);
        for (int k = 0; k < 20; k++)
            expect_engines_agree(&s, random_free_point(&random, s.map), k % 4 ? INFINITY : 5);
        scene_close(&s);
        drawing_free(&map.sight);
    }
}

TEST(coordinates_below_the_least_are_zero) {
    scene s = scene_open("O 1e-60,-1e-300 4,1e-51 0,3", AT(-1e-55, 0));
    require(&s, qv_map_area(s.map) == 6);
    assert_true(qv_contains(s.map, AT(2, -1e-51)));
    assert_false(qv_contains(s.map, AT(2, -1e-49)));
    scene_close(&s);
}

/* The target is seen along y = 3x alone, between two grazed corners. */
TEST(a_line_of_sight_of_no_width_is_found_at_the_least_scale) {
    const motion by = {0, 0x1p-120, {0, 0}};
    drawing d = drawing_parse("O 0,0 12,0 12,12 6,12 6,18 9,18 9,27 3,27 3,9 0,9");
    drawing_move(&d, by);
    scene s = scene_of(d, (drawing){0});
    for (int x = 1; x <= 12; x++) {
        scene_start(&s, moved(by, AT(x, 0)), QV_FOR_SEE);
        expect_see(&s, moved(by, AT(9, 27)), INFINITY, LENGTH(by.scale * 3 * x / sqrt(10)));
    }
    scene_close(&s);
}

/* Four corners line up to within rounding. The sliver between them holds doubles only near the
 * limit of the tolerance. */
TEST(a_walk_ends_in_sight_where_few_doubles_are) {
    scene s =
        scene_open("O 4999992,4999992 5000048,4999992 5000048,5000048 4999992,5000048 "
                   "H 5000023.588132846,4999999.503041624 5000022.879214235,5000000.20833192 "
                   "5000022.173923938,4999999.499413308 5000022.88284255,4999998.794123012 "
                   "H 5000022.875585918,5000001.622540828 5000023.584504531,5000000.917250532 "
                   "5000024.289794827,5000001.626169143 5000023.580876214,5000002.331459439 "
                   "H 5000038.39560075,5000015.804541379 5000037.690310454,5000015.095622767 "
                   "5000038.3992290655,5000014.390332471",
                   AT(5000038.6, 5000014.4));
    expect_engines_agree(&s, AT(5000022.173923938, 4999999.499413308), INFINITY);
    scene_close(&s);
}

TEST(an_obstacle_one_ulp_wide_blocks) {
    drawing d = drawing_parse(ROOM);
    draw_box(&d, QV_RING_HOLE, 10, 4, nextafter(10, 11), 10);
    scene s = scene_of(d, (drawing){0});
    scene_start(&s, AT(6, 7), QV_FOR_SEE | QV_FOR_REACH);
    expect_visible(&s, AT(10, 7), AT(nextafter(10, 11), 7), false);
    expect_path(&s, AT(10, 7), LENGTH(4));
    expect_path(&s, AT(nextafter(10, 11), 7), LENGTH(5 + 3));
    expect_see(&s, AT(18, 7), INFINITY, LENGTH(36 / sqrt(73)));
    expect_reach(&s, AT(nextafter(10, 11), 6), AT(nextafter(10, 11), 8), LENGTH(5 + 2));
    scene_close(&s);
}

TEST(a_gap_one_ulp_wide_lets_walks_and_sight_through) {
    double above = nextafter(7, 8);
    drawing d = {0};
    const qv_point outline[] = {{0, 0},   {8, 0},   {8, 7},      {12, 7},    {12, 0}, {20, 0},
                                {20, 14}, {12, 14}, {12, above}, {8, above}, {8, 14}, {0, 14}};
    draw_ring(&d, QV_RING_OUTER);
    for (size_t i = 0; i < COUNT_OF(outline); i++) draw_point(&d, outline[i].x, outline[i].y);
    scene s = scene_of(d, (drawing){0});
    scene_start(&s, AT(4, 4), QV_FOR_SEE | QV_FOR_REACH);
    assert_int_equal(qv_map_count(s.map, QV_MAP_PARTS), 1);
    expect_path(&s, AT(16, 10), LENGTH(5 + 4 + 5));
    expect_see(&s, AT(16, 7), INFINITY, LENGTH(3));
    expect_see(&s, AT(10, above), INFINITY, LENGTH(3));
    expect_see(&s, AT(16, 10), INFINITY, LENGTH(5 + 4));
    expect_reach(&s, AT(10, 0), AT(10, 14), LENGTH(5 + 2));
    expect_view(&s, AT(4, 7), INFINITY, 8 * 14);
    scene_close(&s);
}

static qv_point polar(double radius, double angle) {
    return AT(radius * cos(angle), radius * sin(angle));
}

/* Walls of length 1 from the origin, evenly spread. */
static drawing draw_spokes(int count) {
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, -3, -3, 3, 3);
    for (int i = 0; i < count; i++) {
        qv_point tip = polar(1, i * (2 * PI / count));
        draw_ring(&d, QV_RING_WALL);
        draw_point(&d, 0, 0);
        draw_point(&d, tip.x, tip.y);
    }
    return d;
}

TEST(a_thousand_walls_may_meet_at_a_point) {
    const double step = 2 * PI / 1000, chord = 2 * sin(step / 2);
    scene s = scene_of(draw_spokes(1000), (drawing){0});
    scene_start(&s, AT(0, 0), QV_FOR_SEE);
    assert_int_equal(expect_view(&s, s.from, INFINITY, 36).ring_count, 1000);
    for (int i = 0; i < 1000; i += 37) expect_path(&s, polar(2, (i + 0.5) * step), LENGTH(2));
    /* Any other walk leaves its wedge by a tip, and follows the tips round. */
    scene_start(&s, polar(0.5, step / 2), QV_FOR_SEE);
    double out = distance(s.from, polar(1, step));
    expect_see(&s, AT(0, 0), INFINITY, LENGTH(0));
    for (int i = 1; i < 500; i += 37) {
        qv_point target = polar(0.5, (i + 0.5) * step);
        expect_path(&s, target, LENGTH(2 * out + (i - 1) * chord));
        expect_see(&s, target, INFINITY, LENGTH(out + (i - 1) * chord));
    }
    scene_close(&s);
}

/* The documented worst case: each of many thin cells crosses a fan of as many thin triangles, so
 * the funnels grow as the triangles times the walls. They stay under half of that product. */
static void expect_bounded_funnels(const scene *s, size_t walls) {
    size_t funnels = qv_source_count(s->source[0], QV_SOURCE_FUNNELS);
    size_t triangles = qv_map_count(s->map, QV_MAP_TRIANGLES);
    assert_in_range(funnels, triangles, triangles * walls / 2);
}

TEST(funnels_stay_under_triangles_times_walls_where_many_walls_meet) {
    scene s = scene_of(draw_spokes(120), (drawing){0});
    scene_start(&s, AT(0, 0), QV_FOR_STRUCTURE);
    expect_bounded_funnels(&s, 120);
    scene_close(&s);
}

TEST(funnels_stay_under_triangles_times_walls_on_close_parallel_walls) {
    scene s = scene_of(draw_louvre(120), (drawing){0});
    scene_start(&s, AT(0, 0), QV_FOR_STRUCTURE);
    qv_point mouth = {1, 1 + 20 / 64.0}, target = {500, 450.5 + 20.5 / 64};
    expect_path(&s, target, LENGTH(distance(s.from, mouth) + distance(mouth, target)));
    expect_bounded_funnels(&s, 120);
    scene_close(&s);
}

static double funnels_per_triangle(family kind, size_t vertices) {
    scene s = scene_of(family_draw(kind, vertices), (drawing){0});
    qv_options options = QV_OPTIONS_INIT;
    options.uses = QV_FOR_STRUCTURE;
    qv_source *source;
    require(&s, qv_source_create(s.map, family_source(kind), &options, &source, NULL) == QV_OK);

    double ratio = (double)qv_source_count(source, QV_SOURCE_FUNNELS) /
                   (double)qv_map_count(s.map, QV_MAP_TRIANGLES);
    qv_source_destroy(source);
    scene_close(&s);
    return ratio;
}

/* With 16 times the vertices, even growth as n log n would give each triangle 1.4 times the
 * funnels. The lattice is left out: its ties make the funnels grow a little faster than it does. */
TEST(funnels_grow_in_step_with_the_triangles_on_ordinary_maps) {
    const family kinds[] = {FAMILY_PILLARS, FAMILY_GEARS, FAMILY_SPIRAL, FAMILY_FOREST};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        family kind = kinds[i];
        double small = funnels_per_triangle(kind, 500);
        double large = funnels_per_triangle(kind, 8000);
        if (small < 1 || large > 1.25 * small)
            fail_msg("%s: %g funnels a triangle, then %g", family_name(kind), small, large);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_coordinates_change_nothing),
        cmocka_unit_test(huge_coordinates_change_nothing),
        cmocka_unit_test(a_small_map_far_from_the_origin_changes_nothing),
        cmocka_unit_test(walks_end_in_sight_on_turned_grids_far_from_the_origin),
        cmocka_unit_test(coordinates_below_the_least_are_zero),
        cmocka_unit_test(a_line_of_sight_of_no_width_is_found_at_the_least_scale),
        cmocka_unit_test(a_walk_ends_in_sight_where_few_doubles_are),
        cmocka_unit_test(an_obstacle_one_ulp_wide_blocks),
        cmocka_unit_test(a_gap_one_ulp_wide_lets_walks_and_sight_through),
        cmocka_unit_test(a_thousand_walls_may_meet_at_a_point),
        cmocka_unit_test(funnels_stay_under_triangles_times_walls_where_many_walls_meet),
        cmocka_unit_test(funnels_stay_under_triangles_times_walls_on_close_parallel_walls),
        cmocka_unit_test(funnels_grow_in_step_with_the_triangles_on_ordinary_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
