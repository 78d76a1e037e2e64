/* The formats that GDAL reads and writes. Binary files are made, and read back, by GDAL's tools. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define LAYERS(...)                                                                                \
    .layers = (const char *[]){__VA_ARGS__},                                                       \
    .layer_count = sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)

#ifdef WITH_GDAL

/* Two halls of 100 by 50 metres, side by side. */
static const char HALLS[] =
    "WKT,name,floor\n"
    "\"POLYGON ((500000 100, 500100 100, 500100 150, 500000 150, 500000 100))\",west,1\n"
    "\"POLYGON ((500100 100, 500200 100, 500200 150, 500100 150, 500100 100))\",east,2\n";

static void shell(const char *command) {
    /* NOLINTNEXTLINE(bugprone-command-processor): the commands are this file's own */
    if (system(command) != 0) fail_msg("%s failed", command);
}

static void make_from_halls(const char *arguments) {
    char command[512] = "";
    save("halls.csv", HALLS);
    APPEND(command, "ogr2ogr -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO %s halls.csv",
           arguments);
    shell(command);
}

static void assert_area(const char *path, const qv_plan_options *options, double area) {
    qv_plan *plan = read_file(path, options);
    assert_near(area_of(plan, QV_LAYER_MAP), area, 1e-6 * area);
    qv_plan_destroy(plan);
}

TEST(each_format_gives_the_same_map_in_the_same_system) {
    static const char *const files[] = {"a.shp", "a.gpkg", "a.fgb", "a.gml", "a.shp.zip"};
    for (size_t i = 0; i < COUNT(files); i++) {
        char arguments[64] = "-a_srs EPSG:32631 ";
        APPEND(arguments, "%s", files[i]);
        make_from_halls(arguments);
        qv_plan *plan = read_file(files[i], NULL);
        assert_near(path_length(plan, AT(500010, 110), AT(500170, 110)), 160, 1e-9);
        assert_has(qv_plan_crs(plan), "urn:ogc:def:crs:EPSG::32631");
        assert_has(qv_plan_prj(plan), "UTM_Zone_31N");
        qv_plan_destroy(plan);
    }
}

TEST(a_file_with_no_system_is_told_by_its_range) {
    make_from_halls("bare.shp");
    make_from_halls("bare.gpkg");
    assert_area("bare.shp", NULL, 10000);
    assert_area("bare.gpkg", NULL, 10000);
}

TEST(layers_and_conditions_choose_the_features) {
    make_from_halls("-a_srs EPSG:32631 -nln west -where \"floor = 1\" two.gpkg");
    make_from_halls("-a_srs EPSG:32631 -nln east -where \"floor = 2\" -update two.gpkg");
    assert_area("two.gpkg", OPTIONS(LAYERS("east")), 5000);
    assert_area("two.gpkg", OPTIONS(LAYERS("east", "west", "east")), 10000);
    assert_area("two.gpkg", OPTIONS(LAYERS("east", "west"), .where = "name = 'west'"), 5000);
    assert_area("halls.csv", OPTIONS(.where = "name = 'west'"), 5000);
    make_from_halls("two.geojson");
    assert_area("two.geojson", OPTIONS(.where = "floor > 1"), 5000);

    assert_file_refused("two.gpkg", NULL, QV_BAD_MAP, "choose with --layer from 'west', 'east'");
    assert_file_refused("two.gpkg", OPTIONS(LAYERS("north")), QV_BAD_MAP, "no layer 'north'");
    assert_file_refused("two.gpkg", OPTIONS(LAYERS("east"), .where = "floor = 9"), QV_BAD_MAP,
                        "no feature meets");
    assert_file_refused("two.gpkg", OPTIONS(LAYERS("east"), .where = "storey = 1"), QV_BAD_MAP,
                        "storey");
    assert_refused(ROOM, OPTIONS(.minus = "two.gpkg"), "ogr2ogr one.gpkg 'two.gpkg' LAYER");
    assert_refused(ROOM, OPTIONS(.where = "floor = 1"), "leave out --layer and --where");
}

#define DXF_LINE(layer, more, x1, y1, x2, y2)                                                      \
    "0\nLINE\n8\n" layer "\n" more "10\n" #x1 "\n20\n" #y1 "\n11\n" #x2 "\n21\n" #y2 "\n"

TEST(a_drawing_is_planar_and_has_layers_of_its_own) {
    save("plan.dxf",
         "999\nmade by hand\n0\nSECTION\n2\nENTITIES\n" DXF_LINE("Walls", "", 4, -3, 4, 3)
             DXF_LINE("Walls", "67\n1\n", 6, -50, 6, 50) /* in paper space */
         DXF_LINE("Grid", "", 4, -7.5, 4, 7.5) "0\nENDSEC\n0\nEOF\n");
    qv_plan *plan = read_file("plan.dxf", OPTIONS(.obstacles = true, LAYERS("WALLS")));
    assert_false(qv_plan_is_lonlat(plan));
    assert_true(has_note(plan, "paper space"));
    qv_plan_cover(plan, AT(0, 0), AT(8, 0));
    assert_near(path_length(plan, AT(0, 0), AT(8, 0)), 10, 1e-12);
    qv_plan_destroy(plan);

    plan = read_file("plan.dxf", OPTIONS(.obstacles = true));
    qv_plan_cover(plan, AT(0, 0), AT(8, 0));
    assert_near(path_length(plan, AT(0, 0), AT(8, 0)), 17, 1e-12);
    qv_plan_destroy(plan);
    assert_file_refused("plan.dxf", OPTIONS(.obstacles = true, LAYERS("Doors")), QV_BAD_MAP,
                        "choose from 'Walls', 'Grid'");
}

TEST(curves_become_lines) {
    save("disc.csv", "WKT,n\n\"CURVEPOLYGON (CIRCULARSTRING (200 0, 400 0, 200 0))\",1\n");
    shell("ogr2ogr disc.gpkg disc.csv");
    qv_plan *plan = read_file("disc.gpkg", NULL);
    assert_near(area_of(plan, QV_LAYER_MAP), acos(-1) * 100 * 100, 2);
    qv_plan_destroy(plan);
}

#define PLACEMARK(name, geometry) "<Placemark><name>" name "</name>" geometry "</Placemark>"
#define KML(content)                                                                               \
    "<?xml version=\"1.0\"?><kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>" content      \
    "</Document></kml>"

TEST(kml_is_in_degrees_and_all_its_folders_count) {
    save("lake.kml", KML("<Folder><name>water</name>" PLACEMARK(
                         "lake", "<Polygon><outerBoundaryIs><"
                                 "LinearRing><coordinates>7,46,0 "
                                 "7.1,46,0 7.1,46.1,0 "
                                 "7,46.1,0 "
                                 "7,46,0</coordinates></"
                                 "LinearRing></outerBoundaryIs></"
                                 "Polygon>") "</"
                                             "Folder><Folder><name>"
                                             "booms</"
                                             "name>" PLACEMARK("boo"
                                                               "m",
                                                               "<Lin"
                                                               "eStr"
                                                               "ing>"
                                                               "<coo"
                                                               "rdin"
                                                               "ates"
                                                               ">7."
                                                               "05,"
                                                               "46 "
                                                               "7."
                                                               "05,"
                                                               "46."
                                                               "05</"
                                                               "coor"
                                                               "dina"
                                                               "tes>"
                                                               "</"
                                                               "Line"
                                                               "Stri"
                                                               "ng>") "</Folder>"));
    qv_point from = AT(7.01, 46.01), tip = AT(7.05, 46.05), to = AT(7.09, 46.01);
    qv_plan *plan = read_file("lake.kml", NULL);
    assert_near(ground_length(plan, from, to),
                geodesic_length(from, tip) + geodesic_length(tip, to), 1e-4);
    qv_plan_destroy(plan);

    plan = read_file("lake.kml", OPTIONS(LAYERS("water")));
    assert_near(ground_length(plan, from, to), geodesic_length(from, to), 1e-4);
    qv_plan_destroy(plan);
}

TEST(targets_come_with_their_properties_in_the_maps_system) {
    /* On the equator, 3 degrees east is the false origin of this zone. */
    save("points.geojson",
         "{\"type\":\"Feature\",\"properties\":{\"ID\":\"caf\xC3\xA9\",\"seats\":12,\"h\":0.25,"
         "\"none\":null},\"geometry\":{\"type\":\"Point\",\"coordinates\":[3,0]}}");
    shell("ogr2ogr -lco ENCODING=UTF-8 points.shp points.geojson");
    shell("ogr2ogr -t_srs EPSG:3857 points.gpkg points.geojson");
    make_from_halls("-a_srs EPSG:32631 site.gpkg");

    qv_plan *plan = read_file("site.gpkg", NULL);
    assert_has(list_features("points.shp", plan),
               "caf\xC3\xA9 500000,0 ID='caf\xC3\xA9' seats=12 h=0.25 none=null\n"
               "points.shp: converted from WGS 84");
    save("points.kml", KML("<Folder><name>a</name>" PLACEMARK(
                           "p", "<Point><coordinates>3,0</coordinates></"
                                "Point>") "</Folder><Folder><name>b</"
                                          "name>" PLACEMARK("q", "<Point><coordinates>3,1</"
                                                                 "coordinates></Point>") "</"
                                                                                         "Folder"
                                                                                         ">"));
    assert_has(list_features("points.kml", plan),
               "all its folders: 'a', 'b'\npoints.kml: converted from");
    assert_has(list_features("points.gpkg", plan), "caf\xC3\xA9 500000,0 fid=1 ID=");
    qv_plan_destroy(plan);
}

TEST(a_damaged_file_is_refused_and_not_read_in_part) {
    make_from_halls("cut.shp");
    shell("head -c 300 cut.shp > part && mv part cut.shp");
    assert_file_refused("cut.shp", NULL, QV_BAD_MAP, "GDAL cannot read it");
    shell("cp cut.dbf alone.dbf");
    assert_has(list_features("alone.dbf", NULL), "GDAL finds no geometry");
    shell("rm cut.shx");
    assert_file_refused("cut.shp", NULL, QV_BAD_MAP, "cut.shx");
}

TEST(a_file_may_not_make_gdal_open_others) {
    save("halls.csv", HALLS);
    assert_refused("<?xml version=\"1.0\"?><OGRVRTDataSource><OGRVRTLayer name=\"halls\">"
                   "<SrcDataSource>halls.csv</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>",
                   NULL, "GDAL finds no features");
}

TEST(a_geotiff_has_its_values_in_their_places_and_its_system) {
    make_from_halls("-a_srs EPSG:32631 grid.gpkg");
    qv_plan *plan = read_file("grid.gpkg", NULL);
    const double values[] = {1, 2, NAN, 0.1, INFINITY, 6};
    FILE *file = open_file("grid.tif", "wb");
    assert_int_equal(qv_plan_write_geotiff(plan, NULL, NULL, NULL), QV_OK);
    assert_int_equal(
        qv_plan_write_geotiff(plan, &(qv_grid){{500000, 100}, 10, 3, 2, values}, file, NULL),
        QV_OK);
    assert_int_equal(qv_plan_write_geotiff(plan, &(qv_grid){0}, file, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(fclose(file), 0);
    qv_plan_destroy(plan);

    shell("gdalsrsinfo -o epsg grid.tif | grep -q EPSG:32631");
    shell("gdalinfo grid.tif | grep -q 'NoData Value=-9999'");
    shell("test \"$(printf '500015 105\\n500005 115\\n500025 105\\n500015 115\\n' | "
          "gdallocationinfo -valonly -geoloc grid.tif | xargs)\" = '2 0.1 -9999 -9999'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_gives_the_same_map_in_the_same_system),
        cmocka_unit_test(a_file_with_no_system_is_told_by_its_range),
        cmocka_unit_test(layers_and_conditions_choose_the_features),
        cmocka_unit_test(a_drawing_is_planar_and_has_layers_of_its_own),
        cmocka_unit_test(curves_become_lines),
        cmocka_unit_test(kml_is_in_degrees_and_all_its_folders_count),
        cmocka_unit_test(targets_come_with_their_properties_in_the_maps_system),
        cmocka_unit_test(a_damaged_file_is_refused_and_not_read_in_part),
        cmocka_unit_test(a_file_may_not_make_gdal_open_others),
        cmocka_unit_test(a_geotiff_has_its_values_in_their_places_and_its_system),
    };
    return RUN_TESTS(tests);
}

#else

TEST(a_build_without_gdal_gives_the_way_out) {
    assert_refused("<?xml version=\"1.0\"?><kml/>", NULL, "ogr2ogr -f GeoJSON map.geojson 'map'");
    qv_plan *plan = read_text(ROOM, NULL);
    assert_int_equal(qv_plan_write_geotiff(plan, NULL, NULL, NULL), QV_BAD_MAP);
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_build_without_gdal_gives_the_way_out)};
    return RUN_TESTS(tests);
}

#endif
