/* Coordinate systems. Expected values come from definitions: Web Mercator's formula, and UTM, which
 * on its central meridian is 0.9996 times the distance from the equator. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define PLANAR OPTIONS(.coordinates = QV_COORDINATES_PLANAR)
#define UTM "EPSG:32631" /* its central meridian is 3 degrees east */

static const double RADIUS = 6378137, RADIAN = 57.29577951308232;

static qv_point mercator(double longitude, double latitude) {
    return AT(RADIUS * longitude / RADIAN, RADIUS * asinh(tan(latitude / RADIAN)));
}

static double northing(double latitude) {
    return 0.9996 * geodesic_length(AT(3, 0), AT(3, latitude));
}

/* With NULL it has no crs. */
static const char *save_geometry(const char *name, const char *crs, const char *geometry) {
    char text[2048] = "{\"type\":\"FeatureCollection\",";
    if (crs) APPEND(text, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"%s\"}},", crs);
    APPEND(text, "\"features\":[{\"type\":\"Feature\",\"geometry\":%s}]}", geometry);
    return save(name, text);
}

static const char *save_box(const char *name, const char *crs, qv_point low, qv_point high) {
    char text[512] = "";
    APPEND(text,
           "{\"type\":\"Polygon\",\"coordinates\":[[[%.17g,%.17g],[%.17g,%.17g],[%.17g,%.17g],"
           "[%.17g,%.17g],[%.17g,%.17g]]]}",
           low.x, low.y, high.x, low.y, high.x, high.y, low.x, high.y, low.x, low.y);
    return save_geometry(name, crs, text);
}

static const char *save_point(const char *name, const char *crs, qv_point point) {
    char text[128] = "";
    APPEND(text, "{\"type\":\"Point\",\"coordinates\":[%.17g,%.17g]}", point.x, point.y);
    return save_geometry(name, crs, text);
}

/* Two kilometres square, about 3 degrees east and 45 north. */
static const char *save_site(const char *crs) {
    return save_box("map", crs, AT(499000, northing(45) - 1000), AT(501000, northing(45) + 1000));
}

static void assert_target_at(const qv_plan *plan, qv_point expected) {
    char *rest;
    double x = strtod(list_features("targets", plan) + strlen("- "), &rest);
    assert_near(x, expected.x, 1e-8 * fabs(expected.x));
    assert_near(strtod(rest + 1, NULL), expected.y, 1e-8 * fabs(expected.y));
}

TEST(obstacles_in_any_system_land_in_the_same_place) {
    /* A fence along the parallel of 45.001 degrees, right across the site. */
    save_box("degrees", "EPSG:4326", AT(2.9, 45.001), AT(3.1, 45.002));
    save_box("unsaid", NULL, AT(2.9, 45.001), AT(3.1, 45.002));
    save_box("mercator", "EPSG:3857", mercator(2.9, 45.001), mercator(3.1, 45.002));
    static const char *const fences[] = {"degrees", "unsaid", "mercator"};
    for (size_t i = 0; i < COUNT(fences); i++) {
        qv_plan *plan = read_file(save_site(UTM), OPTIONS(.minus = fences[i]));
        assert_true(has_note(plan, "to the map's crs, WGS 84 / UTM zone 31N"));
        assert_true(is_free(plan, AT(500000, northing(45.001) - 0.02)));
        assert_false(is_free(plan, AT(500000, northing(45.001) + 0.02)));
        assert_true(
            isinf(path_length(plan, AT(500000, northing(45)), AT(500000, northing(45.003)))));
        qv_plan_destroy(plan);
    }
}

TEST(a_projected_sight_map_is_converted_for_a_map_in_degrees) {
    save_box("sight", "EPSG:3857", mercator(10, 50), mercator(10.02, 50.02));
    qv_plan *plan = read_file(save_box("map", NULL, AT(10.001, 50.001), AT(10.01, 50.01)),
                              OPTIONS(.sight = "sight"));
    qv_map *sight = map_of(plan, QV_LAYER_SIGHT);
    assert_true(qv_contains(sight, qv_plan_project(plan, AT(10.01, 50.019999))));
    assert_false(qv_contains(sight, qv_plan_project(plan, AT(10.01, 50.020001))));
    qv_map_destroy(sight);
    qv_plan_destroy(plan);
}

TEST(a_continent_in_degrees_is_taken_out_of_a_small_projected_map) {
    save_box("minus", NULL, AT(-85, 45), AT(93, 80));
    qv_plan *plan = read_file(save_site(UTM), OPTIONS(.minus = "minus"));
    assert_true(is_free(plan, AT(500000, northing(45) - 0.02)));
    assert_false(is_free(plan, AT(500000, northing(45) + 0.02)));
    qv_plan_destroy(plan);
}

TEST(walls_that_meet_still_meet_once_converted) {
    /* The second ends within the first, which bends in UTM. Each way round is tried. */
    static const char *const walls[] = {"{\"type\":\"MultiLineString\",\"coordinates\":[[[2.9,45],["
                                        "3.1,45]],[[3.00037,45],[3,45.1]]]}",
                                        "{\"type\":\"MultiLineString\",\"coordinates\":[[[2.9,45],["
                                        "3.1,45]],[[3.00037,45],[3,44.9]]]}"};
    for (size_t i = 0; i < COUNT(walls); i++) {
        qv_plan *plan =
            read_file(save_site(UTM), OPTIONS(.minus = save_geometry("minus", NULL, walls[i])));
        double y = northing(45) + (i == 0 ? 100 : -100);
        assert_true(isinf(path_length(plan, AT(499500, y), AT(500500, y))));
        qv_plan_destroy(plan);
    }
}

TEST(targets_are_converted_whichever_way_they_name_their_system) {
    qv_plan *plan = read_file(save_site(UTM), NULL);
    qv_point expected = AT(500000, northing(45.004));
    save_point("targets", NULL, AT(3, 45.004));
    assert_target_at(plan, expected);
    assert_has(list_features("targets", plan), "targets: converted from WGS 84 to the map's crs");
    save_point("targets", "urn:ogc:def:crs:EPSG::3857", mercator(3, 45.004));
    assert_target_at(plan, expected);
    save("targets", "[{\"latitude\":45.004,\"longitude\":3}]");
    assert_target_at(plan, expected);
    save_point("targets", NULL, expected);
    assert_target_at(plan, expected);

    qv_shape *shape;
    const qv_ring *rings;
    size_t count;
    const char *ewkt = "SRID=4326;POINT (3 45.004)";
    assert_int_equal(qv_shape_create(plan, &shape), QV_OK);
    assert_int_equal(qv_shape_parse(shape, ewkt, strlen(ewkt), &rings, &count, NULL), QV_OK);
    assert_near(qv_shape_point(shape).y, expected.y, 1e-6);
    qv_shape_destroy(shape);

    qv_converter *converter;
    assert_int_equal(qv_converter_create(plan, "EPSG:4326", &converter, NULL), QV_OK);
    assert_near(qv_convert(converter, AT(3, 45.004)).y, expected.y, 1e-6);
    assert_true(isnan(qv_convert(converter, AT(3, 95)).x));
    qv_converter_destroy(converter);
    qv_plan_destroy(plan);
}

TEST(a_crs_after_the_features_is_never_ignored) {
    qv_plan *plan = read_file(save_site(UTM), NULL);
    static const char *const cases[][2] = {{"EPSG:32632", "comes after the features"},
                                           {"urn:ogc:def:crs:EPSG::32631", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[512] = "";
        APPEND(text,
               "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Point\",\"coordinates\":"
               "[500000,4983000]}],\"crs\":\"%s\"}",
               cases[i][0]);
        const char *list = list_features(save("targets", text), plan);
        if (cases[i][1])
            assert_has(list, cases[i][1]);
        else
            assert_string_equal(list, "- 500000,4983000\n");
    }
    qv_plan_destroy(plan);
}

TEST(one_system_in_many_spellings_needs_no_conversion) {
    static const char *const spellings[] = {"urn:ogc:def:crs:EPSG:6.6:32631",
                                            "epsg:32631",
                                            "+init=epsg:32631",
                                            "EPSG:32631+5773",
                                            "http://www.opengis.net/def/crs/EPSG/0/32631",
                                            "+proj=utm +zone=31 +datum=WGS84"};
    for (size_t i = 0; i < COUNT(spellings); i++) {
        save_box("minus", spellings[i], AT(500000, 4983000), AT(500010, 4983020));
        qv_plan *plan = read_file(save_site(UTM), OPTIONS(.minus = "minus"));
        assert_false(has_note(plan, "converted"));
        assert_near(area_of(plan, QV_LAYER_MAP), 4e6 - 200, 1e-3);
        qv_plan_destroy(plan);
    }
}

TEST(geographic_systems_with_heights_or_other_spellings_are_degrees) {
    static const char *const systems[] = {"EPSG:4326+3855", "EPSG:4979", "EPSG:6349",
                                          "urn:ogc:def:crs:OGC:1.3:CRS83",
                                          "+proj=longlat +ellps=GRS80 +towgs84=0,0,0"};
    qv_point from = AT(-99.99, 40.001), to = AT(-99.95, 40.009);
    for (size_t i = 0; i < COUNT(systems); i++) {
        qv_plan *plan =
            read_file(save_box("map", systems[i], AT(-100, 40), AT(-99.9, 40.01)), NULL);
        assert_near(ground_length(plan, from, to), geodesic_length(from, to), 1e-5);
        assert_string_equal(qv_plan_unit(plan), "metre");
        assert_null(qv_plan_crs(plan));
        qv_plan_destroy(plan);
    }
}

TEST(another_datum_keeps_its_ellipsoid_and_its_name_in_results) {
    /* ED50 lies some 100 m from WGS 84, and its equator has a radius of 6,378,388 m. */
    qv_plan *plan = read_file(save_box("map", "EPSG:4230", AT(5, -0.1), AT(5.2, 0.1)), NULL);
    assert_near(ground_length(plan, AT(5.05, 0), AT(5.15, 0)), 0.1 / RADIAN * 6378388, 1e-5);
    qv_plan_destroy(plan);
    plan = read_file(save_box("map", "EPSG:4230", AT(5, 45), AT(5.2, 45.1)), NULL);
    assert_has(qv_plan_crs(plan), "EPSG:4230");
    assert_has(qv_plan_prj(plan), "European_1950");
    qv_plan_destroy(plan);
}

TEST(units_that_are_not_metres_on_the_ground_get_a_warning) {
    /* Northward, Web Mercator's scale at 30 degrees is sec 30 times a / M: 1.1547 times 1.0042. */
    qv_plan *plan =
        read_file(save_box("map", "EPSG:3857", mercator(0, 29.999), mercator(0.001, 30)), NULL);
    assert_true(has_note(plan, "up to 15.96% too long"));
    qv_plan_destroy(plan);

    plan = read_file(save_box("map", "EPSG:2263", AT(980000, 190000), AT(990000, 200000)), NULL);
    assert_true(has_note(plan, "not in metres") && !has_note(plan, "%"));
    assert_string_equal(qv_plan_unit(plan), "US survey foot");
    qv_plan_destroy(plan);

    /* 2,000 km from its meridian, UTM's scale is about 0.9996 cosh(2000 / 6378), or 1.05. */
    plan = read_file(save_site(UTM), OPTIONS(.obstacles = true));
    qv_fault warning;
    assert_null(qv_plan_note(plan, 1, NULL));
    assert_false(qv_plan_warning(plan, AT(4e5, 5e6), AT(6e5, 5e6), &warning));
    assert_true(qv_plan_warning(plan, AT(5e5, 5e6), AT(2.5e6, 5e6), &warning));
    assert_has(warning.message, "up to 4.9");
    qv_plan_destroy(plan);
}

TEST(what_cannot_be_told_is_refused_with_the_way_out) {
    assert_file_refused(save_box("map", "EPSG:999999", AT(0, 0), AT(1, 1)), NULL, QV_BAD_MAP,
                        "use --planar or --lonlat");
    assert_file_refused(save_box("map", "EPSG:4807", AT(0, 50), AT(1, 51)), NULL, QV_BAD_MAP,
                        "not in degrees");

    /* Both readings of a box at the origin of Web Mercator are on this map. */
    save_box("minus", NULL, AT(0.001, 0.001), AT(0.002, 0.002));
    save_box("map", "EPSG:3857", AT(0, 0), AT(1000, 1000));
    assert_file_refused("map", OPTIONS(.minus = "minus"), QV_BAD_MAP, "lies near the map whether");
    qv_plan_destroy(
        read_file("map", OPTIONS(.minus = "minus", .coordinates = QV_COORDINATES_PLANAR)));

    assert_file_refused(save_site(NULL), OPTIONS(.minus = "minus"), QV_BAD_MAP, "has no crs to");
    save_box("minus", "EPSG:4326", AT(1, 1), AT(2, 2));
    assert_refused(ROOM, OPTIONS(.minus = "minus"), "use --lonlat if the map is in degrees");
    assert_refused("SRID=3067;" ROOM " SRID=3857;" ROOM, NULL, "more than one crs");
}

TEST(targets_in_degrees_beside_a_planar_map_get_a_warning_on_it_and_are_refused_off_it) {
    qv_plan *plan = read_text(ROOM, NULL);
    assert_has(list_features(save_point("targets", "EPSG:4326", AT(1, 2)), plan),
               "- 1,2\ntargets: its crs is longitude and latitude, but the map is read as planar");
    assert_has(list_features(save_point("targets", "EPSG:4326", AT(100, 60)), plan),
               "the map has no crs to convert it to");
    qv_plan_destroy(plan);
}

TEST(obstacles_that_miss_the_map_get_a_warning) {
    qv_plan *plan = read_file(save_site(UTM), OPTIONS(.minus = save("minus", ROOM)));
    assert_true(has_note(plan, "minus: it lies wholly outside the map"));
    qv_plan_destroy(plan);
}

TEST(a_plan_with_no_system_says_so) {
    qv_plan *plan = read_text(ROOM, NULL);
    qv_converter *converter;
    assert_null(qv_plan_prj(plan));
    assert_null(qv_plan_unit(plan));
    assert_int_equal(qv_converter_create(plan, UTM, &converter, NULL), QV_BAD_MAP);
    qv_plan_destroy(plan);

    plan = read_file(save_box("map", "EPSG:4326", AT(0, 0), AT(1, 1)), PLANAR);
    assert_null(qv_plan_prj(plan));
    assert_has(qv_plan_crs(plan), "LOCAL_CS");
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(obstacles_in_any_system_land_in_the_same_place),
        cmocka_unit_test(a_projected_sight_map_is_converted_for_a_map_in_degrees),
        cmocka_unit_test(a_continent_in_degrees_is_taken_out_of_a_small_projected_map),
        cmocka_unit_test(walls_that_meet_still_meet_once_converted),
        cmocka_unit_test(targets_are_converted_whichever_way_they_name_their_system),
        cmocka_unit_test(a_crs_after_the_features_is_never_ignored),
        cmocka_unit_test(one_system_in_many_spellings_needs_no_conversion),
        cmocka_unit_test(geographic_systems_with_heights_or_other_spellings_are_degrees),
        cmocka_unit_test(another_datum_keeps_its_ellipsoid_and_its_name_in_results),
        cmocka_unit_test(units_that_are_not_metres_on_the_ground_get_a_warning),
        cmocka_unit_test(what_cannot_be_told_is_refused_with_the_way_out),
        cmocka_unit_test(
            targets_in_degrees_beside_a_planar_map_get_a_warning_on_it_and_are_refused_off_it),
        cmocka_unit_test(obstacles_that_miss_the_map_get_a_warning),
        cmocka_unit_test(a_plan_with_no_system_says_so),
    };
    return RUN_TESTS(tests);
}
