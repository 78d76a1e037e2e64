/* Cones, least ranges and margins; hiding; and the measures of a view. */
#include "shell.h"

#define SQUARE "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"

static const double PI = 3.14159265358979323846;

static double length_of(const char *arguments) {
    return number_at(run(0, "quickvis %s --format csv", arguments), 1, 2);
}

static void each_setting_moves_the_end_of_the_walk(void **state) {
    (void)state;
    write_file("square.wkt", SQUARE);
    assert_near(length_of("see square.wkt --from 4,5 --to 5,5 --min-range 3"), 2, 1e-9);
    assert_near(length_of("see square.wkt --from 1,5 --to 5,5 --facing 90 --within 45"), sqrt(8),
                1e-9);
    assert_near(length_of("see square.wkt --from 1,5 --to 5,5 --facing -270 --within 45"), sqrt(8),
                1e-9);
    assert_near(length_of("see square.wkt --from 1,5 --to 5,5 --facing 0 --within 360"), 0, 0);
    assert_near(length_of("see square.wkt --from 1,1 --to 5,0 --facing wall --within 45"),
                sqrt(4.5), 1e-9);
    assert_near(length_of("see room.wkt --from 1,5 --to 8,5 --margin 0.5"), SEE_LENGTH + 0.5025,
                0.0026);

    run(1, "quickvis see square.wkt --from 4,5 --to 5,5 --min-range 8");
    assert_contains(said(), "no place that the walker can reach sees the target within the limits");
}

static void settings_come_from_columns_and_properties_under_every_method(void **state) {
    (void)state;
    write_file("square.wkt", SQUARE);
    write_file("t.csv",
               "from_x;from_y;x;y;Far "
               "(m);near;way;half\n1;5;5;5;2,5;0;0;180\n1;5;5;5;9;0;90;45\n1;5;0;5;9;3;Wall;10\n");
    write_file("t.json", "{\"x\":5,\"y\":5,\"far\":2.5,\"near\":0,\"way\":0,\"half\":180}\n"
                         "{\"x\":5,\"y\":5,\"far\":9,\"near\":0,\"way\":90,\"half\":\"45\"}\n"
                         "{\"x\":0,\"y\":5,\"far\":9,\"near\":3,\"way\":\"wall\",\"half\":10}\n");
    run(0, "yes 1,5 | head -30 >crowd.csv");
    static const char *const FORMS[] = {"--from 1,5 --targets t.csv", "--from 1,5 --targets t.json",
                                        "--pairs t.csv", "--from 1,5 --targets t.csv --each",
                                        "--sources crowd.csv --targets t.csv --each"};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const char *csv = run(0,
                              "quickvis see square.wkt %s --range far --min-range near --facing "
                              "way --within half --format csv",
                              FORMS[i]);
        assert_near(number_at(csv, 1, 2), 1.5, 1e-9);
        assert_near(number_at(csv, 2, 2), sqrt(8), 1e-9);
        assert_near(number_at(csv, 3, 2), 2, 1e-9);
    }
}

static void a_bad_setting_is_named(void **state) {
    (void)state;
    static const char *const MISUSES[][2] = {
        {"--min-range -1", "--min-range is a distance and cannot be negative"},
        {"--margin -1", "--margin is a distance and cannot be negative"},
        {"--margin 2m", "--margin takes a number"},
        {"--facing north --within 5", "--facing takes a number"},
        {"--facing 5 --within -5", "--within is the angle to either side and cannot be negative"},
        {"--facing 5", "a cone needs both"},
        {"--within 5", "a cone needs both"},
        {"--min-range 3 --range 2", "--min-range of 3 is beyond the --range of 2"}};
    for (size_t i = 0; i < COUNT_OF(MISUSES); i++) {
        run(2, "quickvis see room.wkt --from 1,5 --to 8,5 %s", MISUSES[i][0]);
        assert_contains(said(), MISUSES[i][1]);
    }

    static const char *const FILES[][2] = {
        {"x,y,reach\n8,5,1\n", "no column 'far' for --range"},
        {"x,y,far\n8,5,3\n8,5,-3\n", "line 3: far is a distance and cannot be negative"},
        {"x,y,far\n8,5,long\n", "line 2: far is 'long'"},
        {"x,y,far\n8,5,\n", "line 2: far is empty"},
        {"x,y,far\n8,5,0.5\n", "line 2: the --min-range of 1 is beyond the --range of 0.5"},
        {"{\"x\":8,\"y\":5}", "no column 'far' for --range"}};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        write_file("t.csv", FILES[i][0]);
        run(1, "quickvis see room.wkt --from 1,5 --targets t.csv --range far --min-range 1");
        assert_contains(said(), FILES[i][1]);
        run(1, "quickvis tour room.wkt --from 1,5 --targets t.csv --range far --min-range 1");
        assert_contains(said(), FILES[i][1]);
    }
}

/* Four degrees from the middle of this map, true north is 3.5 degrees off the projection's. The
 * target's meridian is a side of its cone, and is where the walk from the east must end. */
static void in_degrees_angles_count_from_true_east(void **state) {
    (void)state;
    write_file("sea.wkt", "POLYGON ((20 59, 30 59, 30 61, 20 61, 20 59))");
    const char *csv = run(0, "quickvis see sea.wkt --lonlat --from 29.002,60.01 --to 29,60 "
                             "--facing 120 --within 30 --format csv");
    assert_near(number_at(csv, 1, 3), 29, 1e-6);

    /* At 60 degrees north, a degree of latitude is 111,412 m and one of longitude 55,800 m. */
    write_file("t.csv", "lon,lat\n29.001,60.0005\n");
    csv = run(0, "quickvis tour sea.wkt --lonlat --from 29,60 --targets t.csv --format csv");
    assert_near(number_at(csv, 1, 5), atan2(55.706, 55.8) * 180 / PI, 0.005);
}

static void among_obstacles_a_cone_may_lead_far_away(void **state) {
    (void)state;
    write_file("pillar.wkt", "POLYGON ((4 4, 6 4, 6 6, 4 6, 4 4))");
    assert_near(
        length_of("see pillar.wkt --obstacles --from 1000,0 --to 0,0 --facing -50 --within 5"),
        1000 / sqrt(2), 1e-6);
    assert_near(length_of("see pillar.wkt --obstacles --from 0,-1 --to 0,0 --min-range 500"), 499,
                1e-6);
    assert_near(length_of("hide pillar.wkt --obstacles --from 0,-1 --to 0,0 --range 500"),
                hypot(6, 5), 1e-6);
}

/* ---- Hiding ---------------------------------------------------------------------------------- */

/* The pillar's shadow from (8, 5) is bounded by the line through (6, 4) and (0, 1). */
static void hide_ends_just_inside_the_shadow(void **state) {
    (void)state;
    assert_near(length_of("hide room.wkt --from 2,1 --to 8,5"), 2 / sqrt(5), 1e-8);
    assert_near(length_of("hide room.wkt --from 2,1 --to 8,5 --margin 0.5"), 2 / sqrt(5) + 0.5025,
                0.0026);
    assert_near(length_of("hide room.wkt --from 8,4 --to 8,5 --range 1.5"), 0.5, 1e-8);
    assert_near(length_of("hide room.wkt --from 8,3 --to 8,5 --facing 270 --within 30"), 1, 1e-8);
    assert_contains(run(0, "quickvis hide room.wkt --from 1,5 --to 8,5"),
                    "length  0 (already hidden)");

    const char *csv = run(0, "quickvis hide room.wkt --from 2,1 --to 8,5 --format csv");
    const char *again = run(0, "quickvis hide room.wkt --from %.17g,%.17g --to 8,5",
                            number_at(csv, 1, 3), number_at(csv, 1, 4));
    assert_contains(again, "already hidden");

    write_file("square.wkt", SQUARE);
    assert_contains(run(1, "quickvis hide room.wkt --from 2,1 --to 8,5 --sight square.wkt"),
                    "unreachable");
    assert_contains(said(), "nowhere to hide");
}

/* The shadows from (8, 5) and (8, 4) overlap above y = 4. */
static void all_hides_from_every_watcher_at_once(void **state) {
    (void)state;
    write_file("guards.csv", "id,x,y\nann,8,5\nbo,8,4\n");
    const char *rows =
        run(0, "quickvis hide room.wkt --from 2,1 --targets guards.csv --format csv");
    assert_near(number_at(rows, 1, 2), 2 / sqrt(5), 1e-8);
    assert_near(number_at(rows, 2, 2), 3, 1e-8);

    const char *one = run(
        0,
        "quickvis hide room.wkt --from 2,1 --targets guards.csv --all --format csv --svg all.svg");
    assert_int_equal(count_of(one, "\n"), 2);
    assert_near(number_at(one, 1, 2), 3, 1e-8);
    assert_contains(read_file("all.svg"), "a walk of 3 reaches cover");
    assert_contains(read_file("all.svg"), ">ann</text>");

    const char *each = run(0, "quickvis hide room.wkt --from 2,1 --from 2,2 --each --targets "
                              "guards.csv --all --format csv --svg each.svg");
    assert_near(number_at(each, 1, 2), 3, 1e-8);
    assert_near(number_at(each, 2, 2), 2, 1e-8);

    write_file("p.csv", "from_x,from_y,x,y\n2,1,8,4\n5,5,8,4\n");
    const char *pairs = run(0, "quickvis hide room.wkt --pairs p.csv --format csv");
    assert_near(number_at(pairs, 1, 2), 3, 1e-8);
    assert_contains(pairs, "2,outside");
    run(2, "quickvis hide room.wkt --pairs p.csv --all");
}

static void a_watcher_in_a_wall_is_named_or_snapped(void **state) {
    (void)state;
    write_file("guards.csv", "id,x,y\nann,8,5\nbo,10.1,4\n");
    const char *command =
        "quickvis hide room.wkt --from 2,1 --targets guards.csv --all --format csv";
    assert_contains(run(1, "%s", command), "1,outside,,,");
    assert_contains(said(), "the watcher 'bo' at 10.1,4 is not in the free space");
    assert_near(number_at(run(0, "%s --snap 0.2", command), 1, 2), 3, 1e-8);
    assert_contains(said(), "moved 1 of the watchers");
}

/* ---- Views and fields ------------------------------------------------------------------------ */

static void a_view_takes_a_cone_and_a_least_range(void **state) {
    (void)state;
    write_file("square.wkt", SQUARE);
    assert_near(length_of("view square.wkt --at 5,5 --facing 0 --within 45"), 25, 1e-9);

    const char *csv =
        run(0, "quickvis view square.wkt --at 5,5 --min-range 2 --format csv --geometry");
    qv_point points[400];
    assert_near(number_at(csv, 1, 2), 100 - 4 * PI, 1e-9);
    assert_near(ring_area(points, read_points(after(csv, "\"POLYGON (("), ")", points, 400)), 100,
                1e-9);
    assert_near(ring_area(points, read_points(after(csv, "), ("), ")", points, 400)), -4 * PI,
                1e-3);

    csv = run(0, "quickvis view square.wkt --at 5,5 --min-range 6 --format csv --geometry");
    assert_int_equal(count_of(after(csv, "MULTIPOLYGON"), ")), (("),
                     3); /* between the four corners */
}

/* From (8, 5): 40 of the room's wall less the 8 in shadow, 2 of the pillar's, and two windows. */
static void measures_follow_the_older_columns(void **state) {
    (void)state;
    write_file("t.csv", "x,y,perimeter\n8,5,kept\n5,5,\n");
    const char *csv =
        run(0, "quickvis view room.wkt --targets t.csv --measures --keep-columns --format csv");
    double windows = 2 * sqrt(45), perimeter = 34 + windows;
    assert_contains(csv, "id,status,area,target_perimeter,perimeter,window_length,compactness,"
                         "least_radius,greatest_radius\n");
    assert_near(number_at(csv, 1, 4), perimeter, 1e-9);
    assert_near(number_at(csv, 1, 5), windows, 1e-9);
    assert_near(number_at(csv, 1, 6), 4 * PI * 70 / (perimeter * perimeter), 1e-12);
    assert_near(number_at(csv, 1, 7), 2, 1e-12);
    assert_near(number_at(csv, 1, 8), sqrt(89), 1e-12);
    assert_contains(csv, "\n2,outside,,,,,,,\n");

    assert_contains(run(0, "quickvis view room.wkt --targets t.csv --measures --format geojson"),
                    "\"least_radius\":2,");
    assert_contains(run(0, "quickvis view room.wkt --at 8,5 --measures"), "least_radius     2\n");
}

/* The value of a grid with cells of 2, at the centre (x, y). */
static double pixel_at(const char *grid, int x, int y) {
    char *next = (char *)after(grid, "NODATA_value -9999");
    for (int skipped = (9 - y) / 2 * 5 + x / 2; skipped > 0; skipped--) strtod(next, &next);
    return strtod(next, NULL);
}

static void a_field_measures_views_and_cover(void **state) {
    (void)state;
    const char *field = "quickvis field room.wkt --cell 2 --format asc --query";
    const char *grid = run(0, "%s view", field);
    assert_near(pixel_at(grid, 9, 5), 100 - (1 + 3) * 6, 1e-9);
    assert_near(pixel_at(grid, 5, 5), -9999, 0);

    grid = run(0, "%s hide --to 8,5", field);
    assert_near(pixel_at(grid, 1, 5), 0, 0);
    assert_near(pixel_at(grid, 1, 1), 1 / sqrt(5), 1e-8);

    grid = run(0, "%s hide --from 2,1", field);
    assert_near(pixel_at(grid, 9, 5), length_of("hide room.wkt --from 2,1 --to 9,5"), 0);

    run(2, "%s hide", field);
    run(2, "%s hide --from 2,1 --to 8,5", field);
    run(2, "%s see --from 2,1 --to 8,5", field);
    run(2, "%s view --margin 1", field);
    run(1, "%s hide --to 5,5", field);
    run(0, "quickvis field room.wkt --size 20 --query view -o a.png && quickvis field room.wkt "
           "--size 20 --query hide --to 8,5 -o b.png");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_setting_moves_the_end_of_the_walk),
        cmocka_unit_test(settings_come_from_columns_and_properties_under_every_method),
        cmocka_unit_test(a_bad_setting_is_named),
        cmocka_unit_test(in_degrees_angles_count_from_true_east),
        cmocka_unit_test(among_obstacles_a_cone_may_lead_far_away),
        cmocka_unit_test(hide_ends_just_inside_the_shadow),
        cmocka_unit_test(all_hides_from_every_watcher_at_once),
        cmocka_unit_test(a_watcher_in_a_wall_is_named_or_snapped),
        cmocka_unit_test(a_view_takes_a_cone_and_a_least_range),
        cmocka_unit_test(measures_follow_the_older_columns),
        cmocka_unit_test(a_field_measures_views_and_cover),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
