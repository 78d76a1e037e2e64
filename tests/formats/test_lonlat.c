/* Longitude and latitude: edges, lengths, seams and poles. Expected lengths are PROJ's geodesics.
 */
#include <math.h>
#include <string.h>

#include "support.h"

#define LONLAT OPTIONS(.coordinates = QV_COORDINATES_LONLAT)
#define OBSTACLES OPTIONS(.coordinates = QV_COORDINATES_LONLAT, .obstacles = true)

/* A sea with a slanted island. Every edge is long enough to bend by hundreds of metres. */
#define SEA "POLYGON ((20 -58, 26 -58, 26 -54, 20 -54, 20 -58), (22 -57, 24 -56.5, 23 -55, 22 -57))"
static const qv_point SHORE[] = {{20, -58}, {26, -58}, {26, -54}, {20, -54}, {20, -58}};
static const qv_point ISLAND[] = {{22, -57}, {23, -55}, {24, -56.5}, {22, -57}};

static qv_point between(qv_point a, qv_point b, double share) {
    return AT(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y));
}

/* In degrees. Both rings have the sea on their left. */
static double left_of(qv_point a, qv_point b, qv_point point) {
    return ((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) /
           hypot(b.x - a.x, b.y - a.y);
}

static qv_point moved_left(qv_point a, qv_point b, qv_point point, double degrees) {
    double ratio = degrees / hypot(b.x - a.x, b.y - a.y);
    return AT(point.x - ratio * (b.y - a.y), point.y + ratio * (b.x - a.x));
}

static const qv_point *random_edge(uint64_t *seed) {
    return random_below(seed, 2) ? SHORE + random_below(seed, 4) : ISLAND + random_below(seed, 3);
}

static double reach_length(const qv_plan *plan, qv_point from, const char *wkt) {
    qv_map *map = map_of(plan, QV_LAYER_WALK);
    qv_source *source;
    qv_workspace *work;
    qv_shape *shape;
    assert_int_equal(qv_source_create(map, qv_plan_project(plan, from), NULL, &source, NULL),
                     QV_OK);
    assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);
    assert_int_equal(qv_shape_create(plan, &shape), QV_OK);

    const qv_ring *rings;
    size_t count;
    qv_walk walk;
    qv_point points[64];
    assert_int_equal(qv_shape_parse(shape, wkt, strlen(wkt), &rings, &count, NULL), QV_OK);
    assert_int_equal(qv_reach_shape(source, work, rings, count, &walk), QV_OK);
    count = qv_walk_points(source, &walk, points, COUNT(points));
    assert_true(count <= COUNT(points));

    qv_shape_destroy(shape);
    qv_workspace_destroy(work);
    qv_source_destroy(source);
    qv_map_destroy(map);
    return qv_plan_length(plan, points, count);
}

TEST(a_point_on_an_edge_is_free_and_one_a_hair_beside_it_keeps_its_side) {
    const double hair = 1e-10; /* degrees: 0.01 mm */
    qv_plan *plan = read_text(SEA, LONLAT);
    qv_map *map = map_of(plan, QV_LAYER_MAP);
    uint64_t seed = 1;
    for (int i = 0; i < 3000; i++) {
        const qv_point *edge = random_edge(&seed);
        qv_point on = between(edge[0], edge[1], random_share(&seed));
        qv_point wet = moved_left(edge[0], edge[1], on, hair);
        qv_point dry = moved_left(edge[0], edge[1], on, -hair);
        assert_true(qv_contains(map, qv_plan_project(plan, on)));
        assert_true(qv_contains(map, qv_plan_project(plan, wet)));
        assert_false(qv_contains(map, qv_plan_project(plan, dry)));
    }
    qv_map_destroy(map);
    qv_plan_destroy(plan);
}

TEST(the_nearest_free_point_is_on_the_edge_in_degrees_and_is_free_when_it_comes_back) {
    for (int radius = 0; radius <= 500; radius += 500) {
        qv_plan *plan =
            read_text(SEA, OPTIONS(.coordinates = QV_COORDINATES_LONLAT, .radius = radius));
        qv_map *map = map_of(plan, QV_LAYER_WALK);
        qv_workspace *work;
        assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);
        uint64_t seed = 2;
        for (int i = 0; i < 500; i++) {
            const qv_point *edge = random_edge(&seed);
            qv_point on = between(edge[0], edge[1], 0.1 + 0.8 * random_share(&seed)), nearest;
            qv_point dry = qv_plan_project(plan, moved_left(edge[0], edge[1], on, -0.001));
            assert_int_equal(qv_nearest(map, work, dry, &nearest), QV_OK);

            qv_point degrees = qv_plan_unproject(plan, nearest);
            if (!radius) assert_near(left_of(edge[0], edge[1], degrees), 0, 1e-12);
            assert_true(qv_contains(map, qv_plan_project(plan, degrees)));
        }
        qv_workspace_destroy(work);
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

TEST(a_point_beside_a_thin_wall_stays_on_its_side_both_ways) {
    qv_plan *plan =
        read_text("POLYGON ((0 60, 1 60, 1 61, 0 61, 0 60)) LINESTRING (0 60.5, 1 60.5)", LONLAT);
    for (int i = 1; i < 10; i++) {
        qv_point north = AT(0.0987 * i, 60.5 + 1e-10), south = AT(0.0987 * i, 60.5 - 1e-10);
        assert_true(isfinite(path_length(plan, AT(0.5, 60.9), north)));
        assert_true(isinf(path_length(plan, AT(0.5, 60.9), south)));
        assert_true(qv_plan_unproject(plan, qv_plan_project(plan, north)).y > 60.5);
        assert_true(qv_plan_unproject(plan, qv_plan_project(plan, south)).y < 60.5);
    }
    qv_plan_destroy(plan);
}

TEST(the_edges_of_a_target_follow_their_parallels) {
    /* The nearest point of a parallel is due north or south. Edges may stray by 0.3 m here. */
    qv_plan *plan = read_text(SEA, LONLAT);
    assert_near(reach_length(plan, AT(25, -54.2), "LINESTRING (10 -54.5, 40 -54.5)"),
                geodesic_length(AT(25, -54.2), AT(25, -54.5)), 0.3);
    const char *area = "POLYGON ((20.5 -57.9, 25.5 -57.9, 25.5 -57.5, 20.5 -57.5))";
    assert_near(reach_length(plan, AT(23, -57.501), area), 0, 0);
    assert_near(reach_length(plan, AT(23, -57.901), area),
                geodesic_length(AT(23, -57.901), AT(23, -57.9)), 0.3);

    /* A quay is a stretch of the shore, whose vertices it does not share. */
    for (int i = 0; i < 10; i++) {
        double x = 21.1 + 0.3719 * i;
        assert_near(reach_length(plan, AT(x, -57.9999), "LINESTRING (20.77 -58, 25.13 -58)"),
                    geodesic_length(AT(x, -57.9999), AT(x, -58)), 0.3);
    }
    qv_plan_destroy(plan);
}

TEST(a_written_walk_never_crosses_land_and_has_the_length_reported) {
    qv_plan *plan = read_text(SEA, LONLAT);
    static qv_point plane[4096], line[4096];
    size_t count = walk_points(plan, AT(20.1, -57.2), AT(25.9, -56.4), plane, COUNT(plane));
    size_t written = qv_plan_unproject_line(plan, plane, count, line, COUNT(line));
    assert_in_range(written, count + 1, COUNT(line));
    assert_int_equal(qv_plan_unproject_line(plan, plane, count, NULL, 0), written);

    double length = 0;
    for (size_t i = 1; i < written; i++) {
        length += geodesic_length(line[i - 1], line[i]);
        qv_point middle = between(line[i - 1], line[i], 0.5);
        double offshore = -INFINITY;
        for (size_t e = 0; e < 3; e++)
            offshore = fmax(offshore, left_of(ISLAND[e], ISLAND[e + 1], middle));
        assert_true(offshore > -1e-5);
    }
    assert_near(qv_plan_length(plan, plane, count), length, 1e-3);
    qv_plan_destroy(plan);
}

TEST(lengths_are_those_on_the_ellipsoid_near_and_far) {
    qv_plan *plan = read_text("POLYGON ((100 40, 100.01 40, 100 40.01, 100 40))", OBSTACLES);
    uint64_t seed = 3;
    for (int i = 0; i < 300; i++) {
        /* Legs of up to 7 km are geodesics to 1e-7, however far out they lie. */
        double spread = i % 2 ? 0.5 : 60;
        qv_point a = AT(100 + spread * (random_share(&seed) - 0.5),
                        40 + spread * (random_share(&seed) - 0.5));
        qv_point b = AT(a.x + 0.05 * random_share(&seed), a.y - 0.05 * random_share(&seed));
        qv_point leg[] = {qv_plan_project(plan, a), qv_plan_project(plan, b)};
        assert_near(qv_plan_length(plan, leg, 2) / geodesic_length(a, b), 1, i % 2 ? 2e-9 : 1e-7);
    }

    /* A long one is not, but errs by less than the warning says. */
    qv_point a = AT(60, 10), b = AT(55, 40);
    qv_point leg[] = {qv_plan_project(plan, a), qv_plan_project(plan, b)};
    double excess = qv_plan_length(plan, leg, 2) / geodesic_length(a, b) - 1;
    assert_true(excess > 0 && excess < 0.005);
    qv_fault warning;
    assert_true(qv_plan_warning(plan, leg[0], leg[0], &warning));
    assert_has(warning.message, "longer than the shortest");
    assert_false(qv_plan_warning(plan, AT(-1e5, -1e5), AT(1e5, 1e5), &warning));
    qv_plan_destroy(plan);
}

TEST(a_long_leg_is_as_long_as_the_geodesics_between_its_points) {
    static const char *const maps[] = {"POLYGON ((-25 20, 25 20, 25 55, -25 55))",
                                       "POLYGON ((-70 -40, 70 -40, 70 50, -70 50))",
                                       "POLYGON ((-180 -90, 180 -90, 180 -65, -180 -65))"};
    const int pieces = 2000;
    uint64_t seed = 4;
    for (size_t m = 0; m < COUNT(maps); m++) {
        qv_plan *plan = read_text(maps[m], LONLAT);
        double side = m == 1 ? 9e6 : 3.6e6;
        for (int trial = 0; trial < 10; trial++) {
            qv_point leg[2];
            for (int end = 0; end < 2; end++) {
                leg[end].x = side * (random_share(&seed) - 0.5);
                leg[end].y = side * (random_share(&seed) - 0.5);
            }

            double length = 0;
            for (int i = 0; i < pieces; i++)
                length += geodesic_length(
                    qv_plan_unproject(plan, between(leg[0], leg[1], (double)i / pieces)),
                    qv_plan_unproject(plan, between(leg[0], leg[1], (i + 1.0) / pieces)));
            assert_near(qv_plan_length(plan, leg, 2) / length, 1, 1e-7);
        }
        qv_plan_destroy(plan);
    }
}

static void assert_straight_walk(const qv_plan *plan, qv_point from, qv_point to) {
    assert_near(ground_length(plan, from, to) / geodesic_length(from, to), 1, 1e-4);
}

TEST(the_cut_is_no_wall_in_a_band_or_a_cap_of_either_hemisphere) {
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int west = -180; west <= 0; west += 180) {
            for (int top = 80; top <= 90; top += 10) {
                /* The two sides of the cut have different vertices. */
                char text[256] = "";
                APPEND(text, "POLYGON ((%d %d, %d %d, %d %g, %d %d, %d %d))", west, 72 * sign,
                       west + 360, 72 * sign, west + 360, 74.321 * sign, west + 360, top * sign,
                       west, top * sign);
                qv_plan *plan = read_text(text, LONLAT);
                assert_straight_walk(plan, AT(west + 358, 75 * sign), AT(west + 1, 76 * sign));
                assert_true(is_free(plan, AT(west, 77 * sign)));
                assert_int_equal(is_free(plan, AT(12, 90 * sign)), top == 90);
                qv_plan_destroy(plan);
            }
        }
    }
}

TEST(a_longitude_a_rounding_from_180_is_180) {
    qv_plan *plan =
        read_text("{\"type\":\"MultiPolygon\",\"coordinates\":["
                  "[[[179,65],[179.99999999999994,65],[180.0000000000001,66],[179,66],[179,65]]],"
                  "[[[-180.00000000000003,65],[-179,65],[-179,66],[-179.9999999999999,66]]]]}",
                  NULL);
    assert_straight_walk(plan, AT(179.5, 65.2), AT(-179.5, 65.8));
    qv_plan_destroy(plan);
}

TEST(obstacles_of_the_whole_world_leave_a_map_across_the_cut_whole) {
    const char *minus = save("minus", "POLYGON ((-180 -90, 180 -90, 180 -17.5, -180 -17.5))"
                                      "LINESTRING (0 10, 0 30)");
    qv_plan *plan = read_text("POLYGON ((178 -18, 180 -18, 180 -16, 178 -16))"
                              "POLYGON ((-180 -18, -179 -18, -179 -16, -180 -16))",
                              OPTIONS(.coordinates = QV_COORDINATES_LONLAT, .minus = minus));
    assert_straight_walk(plan, AT(179, -17), AT(-179.5, -16.5));
    assert_false(is_free(plan, AT(179, -17.6)) || is_free(plan, AT(-179.5, -17.6)));
    qv_plan_destroy(plan);
}

TEST(a_hole_that_jumps_the_cut_of_a_cap_is_on_both_its_sides) {
    qv_plan *plan = read_text("POLYGON ((-180 68, 180 68, 180 90, -180 90),"
                              "(178.5 70.8, -177.5 70.8, -177.5 71.5, 178.5 71.5))",
                              LONLAT);
    assert_false(is_free(plan, AT(179, 71)) || is_free(plan, AT(-178, 71)));
    assert_true(is_free(plan, AT(0, 71)) && is_free(plan, AT(180, 70)));
    qv_plan_destroy(plan);
}

TEST(a_long_edge_is_as_written_unless_it_is_plainly_a_jump) {
    qv_plan *plan = read_text("POLYGON ((-100 50, 100 50, 100 70, -100 70))", LONLAT);
    assert_true(is_free(plan, AT(0, 60)) && !is_free(plan, AT(180, 60)));
    assert_true(has_note(plan, "the long way round"));
    qv_plan_destroy(plan);

    /* As written, its long edges would cross its others. */
    plan = read_text("POLYGON ((100 50, -100 50, -90 60, -100 70, 100 70, 90 75, 80 40))", LONLAT);
    assert_true(!is_free(plan, AT(0, 60)) && is_free(plan, AT(180, 60)));
    qv_plan_destroy(plan);

    assert_refused("POLYGON ((-179 -78, -90 -72, 0 -70, 90 -66, 179 -78))", LONLAT,
                   "close it through the pole");
}

TEST(long_edges_cannot_take_a_small_file_past_the_memory_limit) {
    char text[4096] = "";
    for (int i = 0; i < 100; i++) APPEND(text, "LINESTRING (-80 %g, 80 %g)", i / 2.0, i / 2.0);
    assert_file_refused(
        save("map", text),
        OPTIONS(.coordinates = QV_COORDINATES_LONLAT, .obstacles = true, .memory_limit = 1000000),
        QV_TOO_LARGE, "the curves of its long edges");
}

static qv_plan *written_and_read(const qv_plan *plan) {
    FILE *file = open_file("written", "wb");
    assert_int_equal(qv_plan_write(plan, QV_LAYER_MAP, QV_SYNTAX_GEOJSON, file, NULL), QV_OK);
    assert_int_equal(fclose(file), 0);
    return read_file("written", NULL);
}

TEST(maps_round_a_pole_or_across_the_cut_are_written_as_they_are_read) {
    static const char *const maps[] = {
        "POLYGON ((-180 -90, 180 -90, 180 -82, 30 -80, -180 -82))",
        "POLYGON ((-180 80, 180 80, 180 85, -180 85), (170 81, -170 81, -170 83, 170 83))",
        "POLYGON ((-30 80, 100 80, 100 90, -30 90))",
        "POLYGON ((-130 -80, 130 -80, 130 -90, -130 -90))",
        "POLYGON ((120 80, 250 80, 250 90, 120 90)) LINESTRING (170 82, 190 83)",
        "POLYGON ((100 -88, 180 -88, 180 -81, 100 -81), (180 -85, 170 -84, 170 -86))",
        "POLYGON ((-180 -88, -100 -88, -100 -81, -180 -81), (-180 -85, -170 -84, -170 -86))"};
    for (size_t m = 0; m < COUNT(maps); m++) {
        qv_plan *plan = read_text(maps[m], LONLAT), *again = written_and_read(plan);
        assert_false(has_note(again, "tangled") || has_note(again, "over 180"));

        qv_map *before = map_of(plan, QV_LAYER_MAP), *after = map_of(again, QV_LAYER_MAP);
        uint64_t seed = m;
        for (int i = 0; i < 2000; i++) {
            double latitude = 78 + 12 * random_share(&seed);
            qv_point point = AT(360 * random_share(&seed) - 180, i % 2 ? latitude : -latitude);
            assert_int_equal(qv_contains(before, qv_plan_project(plan, point)),
                             qv_contains(after, qv_plan_project(again, point)));
        }
        qv_map_destroy(before);
        qv_map_destroy(after);
        qv_plan_destroy(plan);
        qv_plan_destroy(again);
    }
}

TEST(a_line_over_a_pole_or_round_it_is_drawn_along_the_pole) {
    qv_plan *plan = read_text("POLYGON ((-180 -90, 180 -90, 180 -88, -180 -88))", LONLAT);
    static qv_point line[8192];
    qv_point over[] = {qv_plan_project(plan, AT(10, -89.9)), AT(0, 0),
                       qv_plan_project(plan, AT(100, -89.9))};
    assert_int_equal(qv_plan_unproject_line(plan, over, COUNT(over), line, COUNT(line)), 4);
    assert_true(line[1].y == -90 && line[2].y == -90);
    assert_near(line[1].x, 10, 1e-9);
    assert_near(line[2].x, 100, 1e-9);

    qv_point round[] = {AT(1000, 0), AT(0, 1000), AT(-1000, -1000), AT(1000, 0)};
    size_t count = qv_plan_unproject_line(plan, round, COUNT(round), line, COUNT(line));
    assert_in_range(count, 8, COUNT(line));
    assert_true(line[count - 2].y == -90 && line[count - 3].y == -90);
    assert_near(fabs(line[count - 2].x - line[count - 3].x), 360, 1e-9);
    assert_memory_equal(&line[0], &line[count - 1], sizeof *line);
    qv_plan_destroy(plan);
}

TEST(east_runs_along_a_parallel_and_north_along_a_meridian) {
    qv_plan *plan = read_text(SEA, LONLAT);
    const qv_point place = {25.5, -54.5}, steps[] = {{1e-4, 0}, {0, 1e-4}};
    qv_point at = qv_plan_project(plan, place);
    for (int i = 0; i < 2; i++) {
        qv_point a = qv_plan_project(plan, AT(place.x - steps[i].x, place.y - steps[i].y));
        qv_point b = qv_plan_project(plan, AT(place.x + steps[i].x, place.y + steps[i].y));
        double in_plane = fmod(360 + atan2(b.y - a.y, b.x - a.x) * 45 / atan(1), 360);
        assert_true(fabs(remainder(in_plane - 90 * i, 360)) > 1); /* the meridians converge */
        assert_near(qv_plan_project_angle(plan, at, 90 * i), in_plane, 1e-5);
        assert_near(remainder(qv_plan_unproject_angle(plan, at, in_plane) - 90 * i, 360), 0, 1e-5);
    }
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_on_an_edge_is_free_and_one_a_hair_beside_it_keeps_its_side),
        cmocka_unit_test(
            the_nearest_free_point_is_on_the_edge_in_degrees_and_is_free_when_it_comes_back),
        cmocka_unit_test(a_point_beside_a_thin_wall_stays_on_its_side_both_ways),
        cmocka_unit_test(the_edges_of_a_target_follow_their_parallels),
        cmocka_unit_test(a_written_walk_never_crosses_land_and_has_the_length_reported),
        cmocka_unit_test(lengths_are_those_on_the_ellipsoid_near_and_far),
        cmocka_unit_test(a_long_leg_is_as_long_as_the_geodesics_between_its_points),
        cmocka_unit_test(the_cut_is_no_wall_in_a_band_or_a_cap_of_either_hemisphere),
        cmocka_unit_test(a_longitude_a_rounding_from_180_is_180),
        cmocka_unit_test(obstacles_of_the_whole_world_leave_a_map_across_the_cut_whole),
        cmocka_unit_test(a_hole_that_jumps_the_cut_of_a_cap_is_on_both_its_sides),
        cmocka_unit_test(a_long_edge_is_as_written_unless_it_is_plainly_a_jump),
        cmocka_unit_test(long_edges_cannot_take_a_small_file_past_the_memory_limit),
        cmocka_unit_test(maps_round_a_pole_or_across_the_cut_are_written_as_they_are_read),
        cmocka_unit_test(a_line_over_a_pole_or_round_it_is_drawn_along_the_pole),
        cmocka_unit_test(east_runs_along_a_parallel_and_north_along_a_meridian),
    };
    return RUN_TESTS(tests);
}
