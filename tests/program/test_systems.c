/* Targets, walks and grids across coordinate systems, and the options that reach the readers. */
#include "shell.h"

#include <unistd.h>

#define CSV " --format csv"

/* In UTM zone 32N, 9 degrees east on the equator is (500000, 0), and a degree north of it is at the
 * meridian's arc times the zone's scale of 0.9996. */
static const double METRES_EAST = 111319.4908, METRES_NORTH = 110574.2758, UTM_SCALE = 0.9996;

static const char SITE[] =
    "{\"type\":\"Polygon\",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:32632\"}},"
    "\"coordinates\":[[[499000,-1000],[501000,-1000],[501000,2000],[499000,2000],[499000,-1000]]]}";

static int prepare(void **state) {
    if (shell_enter(state) != 0) return -1;
    write_file("site.json", SITE);
    return 0;
}

static bool has_gdal(void) {
    return *run(0, "command -v ogr2ogr || true");
}

static void assert_is_a_hundredth_of_a_degree_north(const char *csv) {
    assert_near(number_at(csv, 1, 2), 0.01 * METRES_NORTH * UTM_SCALE, 0.001);
    assert_near(number_at(csv, 1, 3), 500000, 1e-6);
}

static void targets_in_degrees_are_taken_into_a_projected_map(void **state) {
    (void)state;
    static const char *const FILES[] = {"lat,lon\n0.01,9\n", "wkt\nSRID=4326;POINT (9 0.01)\n",
                                        "{\"type\":\"Point\",\"coordinates\":[9,0.01]}"};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        write_file("t.txt", FILES[i]);
        assert_is_a_hundredth_of_a_degree_north(
            run(0, "quickvis path site.json --from 500000,0 --targets t.txt" CSV));
    }
}

static void sources_in_degrees_are_taken_into_a_projected_map(void **state) {
    (void)state;
    write_file("s.csv", "lon,lat\n9,0.01\n");
    assert_is_a_hundredth_of_a_degree_north(
        run(0, "quickvis path site.json --sources s.csv --to 500000,0" CSV));

    write_file("p.csv", "from_lon,from_lat,x,y\n9,0.01,500000,0\n");
    assert_is_a_hundredth_of_a_degree_north(run(0, "quickvis path site.json --pairs p.csv" CSV));
    assert_contains(said(), "converted the longitudes and latitudes of p.csv");
}

static void a_conversion_is_noted_once_and_is_the_same_on_any_threads(void **state) {
    (void)state;
    const char *ask = "quickvis path site.json --obstacles --from 502000,0 --targets t.csv" CSV;
    run(0, "{ echo lon,lat; seq 3000 | sed 's/.*/9.02&,0.00&/'; } >t.csv");
    run(0, "%s --threads 1 >one && %s --threads 4 >four && cmp one four", ask, ask);
    assert_int_equal(count_of(said(), "converted"), 2); /* one for each run */
    assert_int_equal(count_of(read_file("four"), ",ok,"), 3000);
}

static void columns_named_for_degrees_that_hold_none_are_taken_as_they_are(void **state) {
    (void)state;
    write_file("t.csv", "lon,lat\n500003,4\n");
    assert_contains(run(0, "quickvis path site.json --from 500000,0 --targets t.csv" CSV),
                    "\n1,ok,5,");

    write_file("t.csv", "lon,lat\n9,0.01\n500003,4\n");
    run(1, "quickvis path site.json --from 500000,0 --targets t.csv");
    assert_contains(said(), "line 3: 500003,4 is not a longitude and a latitude");
}

static void degrees_given_as_x_and_y_are_refused_with_the_place_that_was_meant(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {
        "path site.json --from 9,0.01 --to 500000,0",
        "path site.json --obstacles --from 502000,0 --to 9,0.01",
        "reach site.json --obstacles --from 502000,0 --to 'LINESTRING (8.9 0.01, 9.1 0.01)'",
        "see site.json --obstacles --from 502000,0 --targets t.csv"};
    write_file("t.csv", "X,Y\n9,0.01\n");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_string_equal(run(1, "quickvis %s", COMMANDS[i]), "");
        assert_contains(said(), "that place is 500000,1105.3");
    }

    /* As degrees, this would be far from the map too. */
    run(0, "quickvis path site.json --obstacles --from 502000,0 --to 30,40");
}

static void one_place_in_degrees_is_enough_wherever_it_is_given(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {
        "path site.json --obstacles --from 502000,0 --targets mixed.csv",
        "tour site.json --obstacles --from 502000,0 --targets mixed.csv",
        "path site.json --obstacles --sources mixed.csv --each --to 502000,0",
        "path site.json --obstacles --from 502000,0 --from 9,0.01 --each --to 502000,5",
        "path site.json --obstacles --pairs pairs.csv",
        "path site.json --obstacles --from 502000,0 --to 0.01,9",
        "meet site.json --from 500000,0 --to 500000,1500 --line 'LINESTRING (8.9 0.01, 9.1 0.01)'"};
    write_file("mixed.csv", "x,y\n502000,5\n9,0.01\n");
    write_file("pairs.csv", "from_x,from_y,x,y\n9,0.01,502000,0\n");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_string_equal(run(1, "quickvis %s", COMMANDS[i]), "");
        assert_contains(said(), "that place is 500000,1105.3");
    }

    const char *met = run(0, "quickvis meet site.json --from 500000,0 --to 500000,1500 "
                             "--line 'SRID=4326;LINESTRING (8.999 0.01, 9.001 0.01)'" CSV);
    assert_is_a_hundredth_of_a_degree_north(met);
}

static void degrees_are_refused_among_projected_obstacles_that_name_no_system(void **state) {
    (void)state;
    static const char *const FILES[] = {"lon,lat\n9,0\n", "x,y\n9,0\n", "{\"lon\":9,\"lat\":0}"};
    const char *ask = "quickvis path shed.wkt --obstacles --from 500000,0 --targets t.txt" CSV;
    write_file("shed.wkt", "POLYGON ((500010 10, 500020 10, 500020 20, 500010 10))");
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        write_file("t.txt", FILES[i]);
        assert_string_equal(run(1, "%s", ask), "");
        assert_contains(after(said(), "has no crs"), "--planar");
        assert_contains(run(0, "%s --planar", ask), "\n1,ok,499991,");
    }

    /* A drawing in millimetres, and its own origin. */
    write_file("desk.wkt", "POLYGON ((60000 10, 61000 10, 61000 800, 60000 10))");
    assert_contains(run(0, "quickvis path desk.wkt --obstacles --from 50000,0 --to 0,0" CSV),
                    "\n1,ok,50000,");
}

/* The same field in two systems. Its antipode is at 171 degrees west, on the equator. */
static void an_area_as_large_as_a_hemisphere_is_not_turned_inside_out(void **state) {
    (void)state;
    static const char *const MAPS[] = {"field.wkt --lonlat --from 9,0",
                                       "site.json --from 500000,0"};
    static const struct {
        const char *target;
        double degrees_north;
    } CASES[] = {{"POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))", 0},
                 {"POLYGON ((-180 -90, 180 -90, 180 -0.005, -180 -0.005, -180 -90))", -0.005},
                 {"POLYGON ((-180 0.01, 180 0.01, 180 90, -180 90, -180 0.01))", 0.01},
                 {"POLYGON ((-180 -80, 180 -80, 180 80, -180 80, -180 -80), (5 -5, 15 -5, 15 0.01, "
                  "5 0.01, 5 -5))",
                  0.01},
                 {"LINESTRING (-180 0.01, 180 0.01)", 0.01},
                 {"POLYGON ((-175 -9, -165 -9, -165 9, -175 9, -175 -9))", NAN},
                 {"LINESTRING (-171 -9, -171 9)", NAN},
                 {"LINESTRING (99 0, 99 1)", NAN} /* where UTM has no place */};
    write_file("field.wkt",
               "POLYGON ((8.99 -0.009, 9.01 -0.009, 9.01 0.018, 8.99 0.018, 8.99 -0.009))");

    for (size_t i = 0; i < COUNT_OF(MAPS) * COUNT_OF(CASES); i++) {
        size_t map = i % COUNT_OF(MAPS), which = i / COUNT_OF(MAPS);
        double length = fabs(CASES[which].degrees_north) * METRES_NORTH * (map ? UTM_SCALE : 1);
        const char *csv = run(isnan(length), "quickvis reach %s" CSV " --to 'SRID=4326;%s'",
                              MAPS[map], CASES[which].target);
        if (isnan(length))
            assert_contains(csv, "\n1,outside,");
        else
            assert_near(number_at(csv, 1, 2), length, 0.02);
    }

    assert_contains(run(1, "quickvis meet site.json --from 500000,0 --to 500000,9" CSV
                           " --line 'SRID=4326;LINESTRING (-171 -9, -171 9)'"),
                    ",missed,");

    /* Among obstacles nothing is too far to matter, so nothing can be cut off. */
    run(1, "quickvis reach field.wkt --lonlat --obstacles --from 8,0 --to '%s'", CASES[0].target);
    assert_contains(said(), "far side of the Earth");
    run(1, "quickvis reach site.json --obstacles --from 400000,0"
           " --to 'SRID=4326;POLYGON ((150 -9, 160 -9, 160 9, 150 9, 150 -9))'");
    assert_contains(said(), "far side of the Earth");
}

static void a_long_walk_is_measured_on_the_ellipsoid_in_rows_text_and_grids(void **state) {
    (void)state;
    write_file("sea.wkt", "POLYGON ((0 -20, 40 -20, 40 20, 0 20, 0 -20))");
    const char *ask = "quickvis path sea.wkt --lonlat --from 2,0 --to 38,0";
    assert_near(number_at(run(0, "%s" CSV, ask), 1, 2), 36 * METRES_EAST, 1);
    assert_near(strtod(after(run(0, "%s", ask), "length"), NULL), 36 * METRES_EAST, 1);

    /* The middle row of five lies along the equator, and its last pixel is at 36 degrees. */
    const char *grid = run(0, "quickvis field sea.wkt --lonlat --from 2,0 --query path --size 5 "
                              "--format asc | sed -n '9s/.* //p'");
    assert_near(strtod(grid, NULL), 34 * METRES_EAST, 1);
}

/* A great circle between two points of a parallel, 20 degrees apart, rises to the latitude whose
 * tangent is theirs over cos 10. */
static void a_written_walk_follows_the_great_circle_between_the_given_ends(void **state) {
    (void)state;
    write_file("sea.wkt", "POLYGON ((-11 48, 11 48, 11 53, -11 53, -11 48))");
    const char *wkt = after(
        run(0, "quickvis path sea.wkt --lonlat --from -10,50 --to 10,50 --geometry" CSV), "(");
    static qv_point points[4096];
    size_t count = read_points(wkt, ")", points, COUNT_OF(points));
    assert_true(points[0].x == -10 && points[0].y == 50);
    assert_true(points[count - 1].x == 10 && points[count - 1].y == 50);

    double highest = 0, degree = M_PI / 180;
    for (size_t i = 0; i < count; i++) highest = fmax(highest, points[i].y);
    assert_near(highest, atan(tan(50 * degree) / cos(10 * degree)) / degree, 0.01);
}

static void a_target_far_from_the_obstacles_gets_a_warning(void **state) {
    (void)state;
    write_file("rock.wkt", "POLYGON ((20 10, 20.1 10, 20.1 10.1, 20 10))");
    const char *ask = "quickvis path rock.wkt --lonlat --obstacles --from 19,10 --targets -";
    run(0, "echo 21,10 | %s", ask);
    assert_null(strstr(said(), "warning"));
    run(0, "printf '21,10\\n60,30\\n' | %s", ask);
    assert_contains(after(said(), "warning"), "%");
}

static void an_ascii_grid_has_its_system_beside_it_but_takes_no_shapefiles(void **state) {
    (void)state;
    run(0, "quickvis field site.json --from 500000,0 --size 3 -o walks.v2.asc");
    assert_contains(read_file("walks.v2.prj"), "32N");

    run(0, "quickvis field room.wkt --from 1,1 --size 3 -o room.asc");
    assert_int_not_equal(access("room.prj", F_OK), 0);

    write_file("roads.shp", "");
    write_file("roads.prj", "its own");
    run(0, "quickvis field site.json --from 500000,0 --size 3 -o roads.asc");
    assert_string_equal(read_file("roads.prj"), "its own");
    assert_contains(said(), "warning: roads.prj is not written");
}

static void a_grid_round_a_pole_spans_every_longitude_and_reaches_the_pole(void **state) {
    (void)state;
    write_file("cap.wkt", "POLYGON ((-180 -90, 180 -90, 180 -87, -180 -87, -180 -90))");
    const char *grid =
        run(0, "quickvis field cap.wkt --lonlat --from 0,-88 --size 360 --format asc");
    assert_contains(grid, "ncols 360\nnrows 3\nxllcorner -180\nyllcorner -90\n");
    assert_int_equal(count_of(grid, "-9999"), 1); /* in the header */

    write_file("band.wkt", "POLYGON ((-180 80, 180 80, 180 84, -180 84, -180 80))");
    const char *info = run(0, "quickvis info band.wkt --lonlat" CSV);
    assert_near(strtod(after(info, "max_x,"), NULL), 180, 0);
    assert_near(strtod(after(info, "max_y,"), NULL), 84, 1e-6);
}

static void a_geotiff_holds_the_walks_in_their_places(void **state) {
    (void)state;
    if (!has_gdal()) skip();
    run(0, "quickvis field site.json --from 499500,-500 --query path --cell 1000 -o walks.tiff");
    assert_contains(run(0, "gdalinfo walks.tiff"), "UTM zone 32N");
    const char *value = run(0, "gdallocationinfo -valonly -geoloc walks.tiff 500500 1500");
    assert_near(strtod(value, NULL), hypot(1000, 2000), 0.001);
}

static void targets_come_from_gdals_formats_with_their_fields(void **state) {
    (void)state;
    if (!has_gdal()) skip();
    write_file("t.json", "{\"type\":\"Feature\",\"properties\":{\"ref\":\"N1\",\"seats\":12},"
                         "\"geometry\":{\"type\":\"Point\",\"coordinates\":[9,0.01]}}");
    static const char *const NAMES[] = {"t.shp", "t.gpkg"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        run(0, "ogr2ogr -t_srs EPSG:3857 %s t.json", NAMES[i]);
        const char *csv = run(0,
                              "quickvis path site.json --from 500000,0 --targets %s --id ref "
                              "--keep-columns" CSV,
                              NAMES[i]);
        assert_is_a_hundredth_of_a_degree_north(csv);
        assert_contains(after(csv, ",seats\nN1,ok,"), ",12\n");
    }
}

static void layer_and_where_choose_the_maps_features(void **state) {
    (void)state;
    if (!has_gdal()) skip();
    write_file("a.csv", "WKT,floor\n\"POLYGON ((0 0, 1000 0, 1000 2, 0 2, 0 0))\",1\n"
                        "\"POLYGON ((0 5, 1000 5, 1000 8, 0 8, 0 5))\",2\n");
    write_file("b.csv", "WKT,floor\n\"POLYGON ((0 10, 1000 10, 1000 17, 0 17, 0 10))\",2\n");
    run(0, "ogr2ogr -a_srs EPSG:32632 plan.gpkg a.csv && ogr2ogr -update -a_srs EPSG:32632 "
           "plan.gpkg b.csv");
    assert_contains(run(0, "quickvis info plan.gpkg --layer b" CSV), "\narea,7000\n");
    assert_contains(run(0, "quickvis info plan.gpkg --layer a --layer b" CSV), "\narea,12000\n");
    assert_contains(
        run(0, "quickvis info plan.gpkg --layer a --layer b --where \"floor = '2'\"" CSV),
        "\narea,10000\n");
}

static void weld_closes_a_gap_of_its_size(void **state) {
    (void)state;
    write_file("wall.wkt", "LINESTRING (2 0.01, 2 10)");
    const char *ask = "quickvis path room.wkt --minus wall.wkt --from 1,5 --to 3,5";
    run(0, "%s", ask);
    run(0, "%s --weld 0.005", ask);
    assert_contains(run(1, "%s --weld 0.02", ask), "unreachable");
}

static void what_passes_the_memory_limit_is_refused_with_the_option_that_raises_it(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {
        "info \"$PROJECT/examples/lake.geojson\" --memory-limit 1k",
        "field room.wkt --from 1,1 -o f.png --memory-limit 4MiB"};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        run(1, "quickvis %s", COMMANDS[i]);
        assert_contains(after(said(), "limit"), "--memory-limit");
    }
    run(0, "quickvis field room.wkt --from 1,1 --size 100 -o f.png --memory-limit 4M");
    run(2, "quickvis info room.wkt --memory-limit 500");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(targets_in_degrees_are_taken_into_a_projected_map),
        cmocka_unit_test(sources_in_degrees_are_taken_into_a_projected_map),
        cmocka_unit_test(a_conversion_is_noted_once_and_is_the_same_on_any_threads),
        cmocka_unit_test(columns_named_for_degrees_that_hold_none_are_taken_as_they_are),
        cmocka_unit_test(degrees_given_as_x_and_y_are_refused_with_the_place_that_was_meant),
        cmocka_unit_test(one_place_in_degrees_is_enough_wherever_it_is_given),
        cmocka_unit_test(degrees_are_refused_among_projected_obstacles_that_name_no_system),
        cmocka_unit_test(an_area_as_large_as_a_hemisphere_is_not_turned_inside_out),
        cmocka_unit_test(a_long_walk_is_measured_on_the_ellipsoid_in_rows_text_and_grids),
        cmocka_unit_test(a_written_walk_follows_the_great_circle_between_the_given_ends),
        cmocka_unit_test(a_target_far_from_the_obstacles_gets_a_warning),
        cmocka_unit_test(an_ascii_grid_has_its_system_beside_it_but_takes_no_shapefiles),
        cmocka_unit_test(a_grid_round_a_pole_spans_every_longitude_and_reaches_the_pole),
        cmocka_unit_test(a_geotiff_holds_the_walks_in_their_places),
        cmocka_unit_test(targets_come_from_gdals_formats_with_their_fields),
        cmocka_unit_test(layer_and_where_choose_the_maps_features),
        cmocka_unit_test(weld_closes_a_gap_of_its_size),
        cmocka_unit_test(what_passes_the_memory_limit_is_refused_with_the_option_that_raises_it),
    };
    return cmocka_run_group_tests(tests, prepare, shell_leave);
}
