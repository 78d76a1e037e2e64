/* GeoJSON, longitude and latitude, and the options that change how a map is read. */
#include "shell.h"

#include <jansson.h>

/* On the WGS 84 ellipsoid, at the equator. */
static const double METRES_EAST = 111319.4908, METRES_NORTH = 110574.2758;

static const char POND[] = "{\"type\":\"Polygon\",\"coordinates\":"
                           "[[[30,-0.01],[30.02,-0.01],[30.02,0.01],[30,0.01],[30,-0.01]]]}";

static const char FEATURES[] =
    "{\"type\":\"FeatureCollection\",\"features\":[\n"
    "{\"type\":\"Feature\",\"id\":7,\"geometry\":{\"type\":\"Point\",\"coordinates\":[8,4.5,1]}},\n"
    "{\"type\":\"Feature\",\"properties\":{\"id\":\"a \\\"b\\\"\\n\"},\"geometry\":null},\n"
    "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[2,5]}}]}";

static json_t *member(json_t *collection, size_t index, const char *part, const char *name) {
    json_t *feature = json_array_get(json_object_get(collection, "features"), index);
    return json_object_get(json_object_get(feature, part), name);
}

static void geojson_targets_come_back_as_features_with_text_ids(void **state) {
    (void)state;
    write_file("t.json", FEATURES);
    run(0, "quickvis path room.wkt --from 1,5 --targets t.json -o found.geojson");
    json_t *found = json_load_file("found.geojson", 0, NULL);
    assert_non_null(json_object_get(found, "crs"));
    assert_string_equal(json_string_value(member(found, 0, "properties", "id")), "7");
    assert_near(json_number_value(member(found, 0, "properties", "length")),
                sqrt(10) + 2 + hypot(2, 0.5), 1e-9);
    assert_int_equal(json_array_size(member(found, 0, "geometry", "coordinates")), 4);
    assert_string_equal(json_string_value(member(found, 1, "properties", "id")), "a \"b\"\n");
    assert_string_equal(json_string_value(member(found, 1, "properties", "status")), "outside");
    assert_true(json_is_null(member(found, 1, "properties", "length")));
    assert_string_equal(json_string_value(member(found, 2, "properties", "id")), "3");
    json_decref(found);
}

static void geojson_lines_are_for_reach_alone(void **state) {
    (void)state;
    write_file("t.json", "\n{\"type\":\"LineString\",\"coordinates\":[[3,0],[3,10]]}");
    assert_contains(run(0, "quickvis reach room.wkt --from 1,5 --targets t.json --format csv"),
                    "\n1,ok,2,3,5\n");
    run(1, "quickvis see room.wkt --from 1,5 --targets t.json");
    assert_contains(said(), "t.json, line 2: the target is not one point");
}

static void gdal_reads_what_we_write(void **state) {
    (void)state;
    if (!*run(0, "command -v ogrinfo || true")) skip();
    write_file("t.json", FEATURES);
    const char *summary = run(0, "quickvis view room.wkt --targets t.json -o views.geojson && "
                                 "ogrinfo -ro -al -so views.geojson");
    assert_contains(summary, "Geometry: Polygon\nFeature Count: 3\n");
    assert_contains(summary, "id: String");
    assert_contains(
        run(0, "quickvis field room.wkt --from 1,5 --cell 0.5 -o f.asc && gdalinfo f.asc"),
        "Size is 20, 20");
}

static void lonlat_is_answered_in_metres_and_written_back_as_given(void **state) {
    (void)state;
    write_file("pond.json", POND);
    write_file("t.csv", "x,y,lat,lon\n0,0,0.0071,30.0013\n0,0,0,30.0113\n");
    const char *csv =
        run(0, "quickvis path pond.json --from 30.0013,0 --targets t.csv --format csv --geometry");
    assert_contains(said(), "metres");
    assert_near(number_at(csv, 1, 2), 0.0071 * METRES_NORTH, 0.01);
    assert_near(number_at(csv, 2, 2), 0.01 * METRES_EAST, 0.01);
    assert_contains(csv, ",30.0013,0.0071,\"LINESTRING (30.0013 0, 30.0013 0.0071)\"\n");
}

static void coordinates_that_are_not_lonlat_get_a_way_out(void **state) {
    (void)state;
    write_file("pond.json", POND);
    write_file("t.csv", "x,y\n500000,4000000\n");
    run(1, "quickvis path pond.json --from 0.005,30.01 --to 30.01,0");
    assert_contains(said(), "the longitude comes first, as in 30.01,0.005");
    run(1, "quickvis path pond.json --from 30.01,0 --targets t.csv");
    assert_contains(said(), "line 2: 500000,4000000 is not a longitude and a latitude");
}

static void planar_and_lonlat_override_the_guess(void **state) {
    (void)state;
    write_file("pond.json", POND);
    write_file("pond.wkt", "POLYGON ((30 -0.01, 30.02 -0.01, 30.02 0.01, 30 0.01, 30 -0.01))");
    const char *ask = "--from 30.005,0 --to 30.015,0 --format csv";
    assert_near(number_at(run(0, "quickvis path pond.json --planar %s", ask), 1, 2), 0.01, 1e-12);
    assert_near(number_at(run(0, "quickvis path pond.wkt --lonlat %s", ask), 1, 2),
                0.01 * METRES_EAST, 0.01);
}

static void a_walk_over_the_antimeridian_is_one_short_line(void **state) {
    (void)state;
    write_file("strait.wkt",
               "POLYGON ((179.9 -0.1, -179.9 -0.1, -179.9 0.1, 179.9 0.1, 179.9 -0.1))");
    const char *csv = run(0, "quickvis path strait.wkt --lonlat --from 179.9375,0 --to -179.9375,0 "
                             "--format csv --geometry");
    assert_near(number_at(csv, 1, 2), 0.125 * METRES_EAST, 0.1);
    assert_contains(csv, ",-179.9375,0,\"LINESTRING (179.9375 0, 180.0625 0)\"");
}

static void snap_moves_near_points_and_leaves_far_ones(void **state) {
    (void)state;
    write_file("t.csv", "x,y\n4.25,5\n4.75,5\n");
    assert_string_equal(
        run(0, "quickvis path room.wkt --from -0.5,5 --targets t.csv --snap 0.5 --format csv"),
        "id,status,length,x,y\n1,ok,4,4,5\n2,outside,,,\n");
    assert_contains(said(), "moved the source by 0.5, to 0,5");
    assert_contains(said(), "moved 1 of the targets");
    run(1, "quickvis path room.wkt --from -0.75,5 --to 1,1 --snap 0.5");
}

static void around_obstacles_the_plane_is_free_however_far(void **state) {
    (void)state;
    write_file("pillar.wkt", "POLYGON ((4 4, 6 4, 6 6, 4 6, 4 4))");
    write_file("t.csv", "x,y\n8,5\n1000006,4\n5,5\n");
    const char *csv = run(
        0, "cat t.csv | quickvis path pillar.wkt --obstacles --from 1,5 --targets - --format csv");
    assert_near(number_at(csv, 1, 2), PATH_LENGTH, 1e-6);
    assert_near(number_at(csv, 2, 2), sqrt(10) + 1000002, 1e-3);
    assert_contains(csv, "\n3,outside,");
    csv = run(0, "quickvis view pillar.wkt --obstacles --at 900,0 --range 500 --format csv");
    assert_near(number_at(csv, 1, 2), M_PI * 500 * 500, 1e-3);
}

static void minus_adds_a_thin_wall(void **state) {
    (void)state;
    write_file("wall.wkt", "LINESTRING (2 1, 2 10)");
    const char *csv =
        run(0, "quickvis path room.wkt --minus wall.wkt --from 1,5 --to 3,5 --format csv");
    assert_near(number_at(csv, 1, 2), 2 * sqrt(17), 1e-9);
}

static void a_converted_map_gives_the_same_answers(void **state) {
    (void)state;
    write_file("grid.map", "type octile\nheight 3\nwidth 3\nmap\n...\n.@.\n...\n");
    static const char *const NAMES[] = {"grid.wkt", "grid.geojson"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        run(0, "quickvis convert grid.map -o %s", NAMES[i]);
        assert_contains(read_file(NAMES[i]), i == 0 ? "POLYGON" : "\"coordinates\"");
        const char *csv = run(0, "quickvis path %s --from 0,1.5 --to 3,1.5 --format csv", NAMES[i]);
        assert_near(number_at(csv, 1, 2), 1 + 2 * hypot(1, 0.5), 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(geojson_targets_come_back_as_features_with_text_ids),
        cmocka_unit_test(geojson_lines_are_for_reach_alone),
        cmocka_unit_test(gdal_reads_what_we_write),
        cmocka_unit_test(lonlat_is_answered_in_metres_and_written_back_as_given),
        cmocka_unit_test(coordinates_that_are_not_lonlat_get_a_way_out),
        cmocka_unit_test(planar_and_lonlat_override_the_guess),
        cmocka_unit_test(a_walk_over_the_antimeridian_is_one_short_line),
        cmocka_unit_test(snap_moves_near_points_and_leaves_far_ones),
        cmocka_unit_test(around_obstacles_the_plane_is_free_however_far),
        cmocka_unit_test(minus_adds_a_thin_wall),
        cmocka_unit_test(a_converted_map_gives_the_same_answers),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
