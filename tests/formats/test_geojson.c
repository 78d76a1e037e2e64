#include <math.h>

#include "support.h"

#define TRIANGLE "[[[0,0],[4,0],[0,1],[0,0]]]"
#define POLYGON(rings) "{\"type\":\"Polygon\",\"coordinates\":" rings "}"
#define FEATURE(geometry) "{\"type\":\"Feature\",\"properties\":null,\"geometry\":" geometry "}"
#define COLLECTION(features) "{\"type\":\"FeatureCollection\",\"features\":[" features "]}"
#define WITH_CRS(name, rings)                                                                      \
    "{\"features\":[" FEATURE(                                                                     \
        POLYGON(rings)) "],\"type\":\"FeatureCollection\","                                        \
                        "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"" name "\"}}}"
#define PLANAR OPTIONS(.coordinates = QV_COORDINATES_PLANAR)

/* On WGS 84 the equator has a radius of 6,378,137 m, and a meridian there one of 6,335,439 m. */
static const double DEGREE_EAST = 111319.4908, DEGREE_NORTH = 110574.2758;

TEST(a_polygon_is_found_however_it_is_wrapped) {
    static const char *const maps[] = {
        POLYGON(TRIANGLE),
        FEATURE(POLYGON("[[[0,0,7],[4.0,0,7],[0,1e0,null],[0,0,7]]]")),
        COLLECTION(FEATURE("null") ",\n" FEATURE(POLYGON(TRIANGLE)) "," FEATURE(POLYGON("[]"))),
        "{\"type\":\"GeometryCollection\",\"geometries\":[" POLYGON(TRIANGLE) "]}",
        "{\"type\":\"MultiPolygon\",\"coordinates\":[" TRIANGLE "]}",
        "\x1E" FEATURE("null") "\n\x1E" FEATURE(POLYGON(TRIANGLE)) "\n",
        "{\"name\":\"\\\"features\\\":[{\\\\\",\"bbox\":[0,0,4,1],\"about\":{\"features\":["
        "\"\\u0000\"]},"
        "\"features\" : [ " FEATURE(
            POLYGON(TRIANGLE)) " ],\"type\":\"FeatureCollection\","
                               "\"serial\":123456789012345678901234567890}"};
    for (size_t i = 0; i < COUNT(maps); i++) assert_reads(maps[i], PLANAR, 2, NULL);
    assert_reads(COLLECTION(FEATURE(POLYGON(TRIANGLE)) ",\n" FEATURE(
                     "{\"type\":\"Point\",\"coordinates\":[9,9]}")),
                 PLANAR, 2, "line 2: ignored 1 point");
}

TEST(the_range_or_the_crs_shows_a_planar_map) {
    assert_reads(POLYGON("[[[0,100],[4,100],[0,101],[0,100]]]"), NULL, 2,
                 "planar, since it reaches 4,101");
    assert_reads(WITH_CRS("urn:ogc:def:crs:EPSG::3067", TRIANGLE), NULL, 2,
                 "planar, since its crs");
    qv_plan *plan = read_file("map", NULL);
    assert_has(qv_plan_crs(plan), "EPSG::3067");
    qv_plan_destroy(plan);
}

TEST(a_geographic_crs_or_none_means_degrees) {
    static const char *const maps[] = {
        POLYGON(TRIANGLE), WITH_CRS("urn:ogc:def:crs:OGC:1.3:CRS84", TRIANGLE),
        WITH_CRS("EPSG:4326", TRIANGLE), WITH_CRS("urn:ogc:def:crs:EPSG::4258", TRIANGLE),
        "{\"type\":\"Polygon\",\"crs\":{\"type\":\"EPSG\",\"properties\":{\"code\":4326}},"
        "\"coordinates\":" TRIANGLE "}"};
    for (size_t i = 0; i < COUNT(maps); i++) {
        qv_plan *plan = read_text(maps[i], NULL);
        assert_string_equal(qv_plan_format(plan), "GeoJSON");
        assert_true(qv_plan_is_lonlat(plan) && has_note(plan, "lengths are in metres"));
        assert_null(qv_plan_crs(plan));
        qv_plan_destroy(plan);
    }
}

TEST(lengths_are_in_metres_and_points_come_back) {
    qv_plan *plan =
        read_text("POLYGON ((9.95 -0.05, 10.05 -0.05, 10.05 0.05, 9.95 0.05, 9.95 -0.05))",
                  OPTIONS(.coordinates = QV_COORDINATES_LONLAT));
    assert_false(has_note(plan, "longer than"));
    assert_near(path_length(plan, AT(9.98, 0), AT(10.02, 0)), 0.04 * DEGREE_EAST, 1e-3);
    assert_near(path_length(plan, AT(10, -0.02), AT(10, 0.02)), 0.04 * DEGREE_NORTH, 1e-3);
    qv_point back = qv_plan_unproject(plan, qv_plan_project(plan, AT(10.0123, 0.0456)));
    assert_near(back.x, 10.0123, 1e-13);
    assert_near(back.y, 0.0456, 1e-13);
    back = qv_plan_unproject(plan, qv_plan_project(plan, AT(9.95, 0.05)));
    assert_true(back.x == 9.95 && back.y == 0.05);
    assert_true(isnan(qv_plan_project(plan, AT(10, 91)).x));
    qv_plan_destroy(plan);
}

TEST(a_wide_map_warns_with_the_figure_and_its_edges_follow_their_parallels) {
    qv_plan *plan =
        read_text(POLYGON("[[[-20,-0.5],[20,-0.5],[20,0.5],[-20,0.5],[-20,-0.5]]]"), NULL);
    assert_true(has_note(plan, "up to 2.08% longer")); /* 0.3504 / sin 0.3504 = 1.0208 */
    qv_plan_destroy(plan);
    plan = read_text(POLYGON("[[[0,60],[20,60],[20,61],[0,61],[0,60]]]"), NULL);
    assert_true(is_free(plan, AT(10.03, 60.0001)));
    assert_false(is_free(plan, AT(10.03, 61.0001)));
    qv_plan_destroy(plan);
}

TEST(the_antimeridian_is_no_wall_whether_cut_jumped_or_passed) {
    static const char *const maps[] = {
        "{\"type\":\"MultiPolygon\",\"coordinates\":[[[[179.9,-1],[180,-1],[180,1],[179.9,1],[179."
        "9,-1]]],"
        "[[[-180,-1],[-179.9,-1],[-179.9,1],[-180,1],[-180,-1]]]]}",
        POLYGON("[[[179.9,-1],[-179.9,-1],[-179.9,1],[179.9,1],[179.9,-1]]]"),
        WITH_CRS("EPSG:4326", "[[[179.9,-1],[180.1,-1],[180.1,1],[179.9,1],[179.9,-1]]]")};
    for (size_t i = 0; i < COUNT(maps); i++) {
        qv_plan *plan = read_text(maps[i], NULL);
        assert_near(path_length(plan, AT(179.95, 0), AT(-179.95, 0)), 0.1 * DEGREE_EAST, 1e-3);
        assert_near(qv_plan_unproject(plan, qv_plan_project(plan, AT(-179.9, 1))).x, -179.9,
                    i < 2 ? 0 : 1e-12);
        qv_plan_destroy(plan);
    }
}

TEST(what_touches_in_degrees_still_touches_in_metres) {
    /* A spike and a thin wall each end within an edge, which the projection would bend away. */
    static const char *const obstacles[] = {
        "POLYGON ((10.03 60, 10.02 60.06, 10.04 60.06, 10.03 60))",
        "LINESTRING (10.03 60, 10.03 60.05)"};
    for (size_t i = 0; i < COUNT(obstacles); i++) {
        qv_plan *plan =
            read_text(POLYGON("[[[10,60],[10.08,60],[10.08,60.05],[10,60.05],[10,60]]]"),
                      OPTIONS(.minus = save("minus", obstacles[i])));
        assert_true(isinf(path_length(plan, AT(10.01, 60.01), AT(10.07, 60.01))));
        qv_plan_destroy(plan);
    }
}

TEST(what_cannot_be_projected_is_refused) {
    assert_refused(POLYGON("[[[-180,-80],[180,-80],[180,80],[-180,80],[-180,-80]]]"), NULL,
                   "too far for one flat projection");
    assert_refused(POLYGON("[[[0,80],[120,80],[-120,80],[0,80]]]"), NULL,
                   "round the Earth or a pole");
    assert_refused("POLYGON ((60 100, 61 100, 60 101, 60 100))",
                   OPTIONS(.coordinates = QV_COORDINATES_LONLAT), "60,100 is no longitude");
}

TEST(a_sight_map_shares_the_projection_of_the_map) {
    const char *sight = save("sight", POLYGON("[[[0,0],[4,0],[6,3],[0,1],[0,0]]]"));
    qv_plan *plan = read_text(POLYGON(TRIANGLE), OPTIONS(.sight = sight));
    qv_map *map = map_of(plan, QV_LAYER_SIGHT);
    assert_true(qv_contains(map, qv_plan_project(plan, AT(5.9, 2.95))));
    assert_false(qv_contains(map, qv_plan_project(plan, AT(5.9, 3))));
    assert_false(is_free(plan, AT(5.9, 2.95)));
    qv_map_destroy(map);
    qv_plan_destroy(plan);
}

TEST(bad_geojson_is_refused_with_its_line) {
    assert_refused(COLLECTION("\n" FEATURE("null") ",\n" FEATURE("\n{\"type\":Polygon}")), NULL,
                   "map, line 4: this is not valid JSON");
    assert_refused("{\"features\":[\n" FEATURE("null") "\n],\n\"type\" 1}", NULL,
                   "line 4: this is not valid JSON");
    assert_refused(COLLECTION(FEATURE("null") "\n" FEATURE("null")), NULL, "line 2: expected ','");
    assert_refused(COLLECTION(FEATURE("null") ","), NULL, "expected a feature");
    assert_refused("{\"features\":[\n{\"type\":\"Fea", NULL, "object that starts on line 2");
    assert_refused("{\"features\":[" FEATURE("null"), NULL, "cut short");
    assert_refused(POLYGON(TRIANGLE) "]", NULL, "or the end of the file");
    assert_refused(POLYGON("[[[0,0],[\"4\",0]]]"), NULL, "vertex 2 of ring 1 is not two numbers");
    assert_refused(POLYGON("[[0,0],[4,0],[0,1]]"), NULL, "suit the geometry's type");
    assert_refused(POLYGON("7"), NULL, "not nested");
    assert_refused("{\"type\":\"Topology\"}", NULL, "\"Topology\" is not a GeoJSON type");
    assert_refused("{}", NULL, "no \"type\"");
    assert_refused("{\"type\":\"Feature\"}", NULL, "no \"geometry\"");
    assert_refused("{\"type\":\"FeatureCollection\"}", NULL, "no array of \"features\"");
    assert_refused(COLLECTION(""), NULL, "no polygon");
    char deep[256] = "{\"a\":";
    for (int i = 0; i < 100; i++) APPEND(deep, "[");
    assert_file_refused(save("map", deep), NULL, QV_TOO_LARGE, "nested");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_polygon_is_found_however_it_is_wrapped),
        cmocka_unit_test(the_range_or_the_crs_shows_a_planar_map),
        cmocka_unit_test(a_geographic_crs_or_none_means_degrees),
        cmocka_unit_test(lengths_are_in_metres_and_points_come_back),
        cmocka_unit_test(a_wide_map_warns_with_the_figure_and_its_edges_follow_their_parallels),
        cmocka_unit_test(the_antimeridian_is_no_wall_whether_cut_jumped_or_passed),
        cmocka_unit_test(what_touches_in_degrees_still_touches_in_metres),
        cmocka_unit_test(what_cannot_be_projected_is_refused),
        cmocka_unit_test(a_sight_map_shares_the_projection_of_the_map),
        cmocka_unit_test(bad_geojson_is_refused_with_its_line),
    };
    return RUN_TESTS(tests);
}
