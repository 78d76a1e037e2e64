/* What only a whole process shows: which libraries a run loads, and a missing database. */
#include "shell.h"

#define TRIANGLE_IN(crs)                                                                           \
    "{\"type\":\"Polygon\",\"crs\":\"" crs "\",\"coordinates\":[[[0,0],[1,0],[0,1],[0,0]]]}"
#define NO_DATABASE "PROJ_DATA=nowhere PROJ_LIB=nowhere "

static void proj_and_gdal_are_loaded_only_for_a_file_that_needs_them(void **state) {
    (void)state;
    write_file("targets.geojson", "{\"type\":\"Point\",\"coordinates\":[8,5]}");
    run(0, "LD_DEBUG=files quickvis see room.wkt --from 1,5 --targets targets.geojson");
    if (!strstr(said(), "libc.so")) skip(); /* only glibc's loader tells */
    assert_null(strstr(said(), "libproj"));
    assert_null(strstr(said(), "libgdal"));

    write_file("degrees.geojson", TRIANGLE_IN("EPSG:4326"));
    run(0, "LD_DEBUG=files quickvis info degrees.geojson");
    assert_contains(said(), "libproj");
    assert_null(strstr(said(), "libgdal"));
}

static void a_missing_database_is_one_message_and_wgs_84_needs_none(void **state) {
    (void)state;
    write_file("nad83.geojson", TRIANGLE_IN("EPSG:4269"));
    run(1, NO_DATABASE "quickvis info nad83.geojson");
    assert_contains(said(), "PROJ finds no database (proj.db)");
    assert_int_equal(count_of(said(), "\n"), 1);
    assert_contains(run(0, NO_DATABASE "quickvis info nad83.geojson --lonlat"), "lonlat");

    write_file("wgs84.geojson", TRIANGLE_IN("urn:ogc:def:crs:OGC:1.3:CRS84"));
    assert_contains(run(0, NO_DATABASE "quickvis info wgs84.geojson"), "lonlat");
    write_file("mercator.geojson", TRIANGLE_IN("EPSG:3857"));
    run(1, NO_DATABASE "quickvis info wgs84.geojson --minus mercator.geojson");
    assert_contains(said(), "mercator.geojson: its crs cannot be looked up");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(proj_and_gdal_are_loaded_only_for_a_file_that_needs_them),
        cmocka_unit_test(a_missing_database_is_one_message_and_wgs_84_needs_none),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
