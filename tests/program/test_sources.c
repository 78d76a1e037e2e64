/* Many sources: the nearest of several, lines and areas, and the farthest point. */
#include "shell.h"

#include <png.h>

static void each_walk_starts_at_the_best_source_and_names_it(void **state) {
    (void)state;
    write_file("doors.csv", "id,x,y\nwest,0,5\neast,10,5\n");
    write_file("desks.csv", "id,x,y,source\na,3,9,ikea\nb,7,1,\nc,5,5,x\n");
    assert_string_equal(
        run(0, "quickvis path room.wkt --sources doors.csv --targets desks.csv --format csv "
               "--geometry --keep-columns"),
        "id,status,length,x,y,wkt,target_source,source\n"
        "a,ok,5,3,9,\"LINESTRING (0 5, 3 9)\",ikea,west\n"
        "b,ok,5,7,1,\"LINESTRING (10 5, 7 1)\",,east\n"
        "c,outside,,,,,x,\n");
    assert_string_equal(
        run(0, "quickvis path room.wkt --from 0,5 --from 10,5 --to 7,1 --format csv"),
        "id,status,length,x,y,source\n1,ok,5,7,1,2\n");
    assert_contains(run(0, "quickvis path room.wkt --sources doors.csv --to 7,1 --format geojson"),
                    "\"source\":\"east\"");
    assert_contains(run(0, "quickvis path room.wkt --sources doors.csv --to 7,1"),
                    "source  east\n");
}

/* (3.9, 5) is the nearer to (6.1, 5) on foot, but (10, 0) sees it already. */
static void a_farther_source_may_be_the_one_that_sees(void **state) {
    (void)state;
    const char *both = "room.wkt --from 3.9,5 --from 10,0 --to 6.1,5 --format csv";
    assert_near(number_at(run(0, "quickvis path %s", both), 1, 5), 1, 0);
    assert_contains(run(0, "quickvis see %s", both), "1,ok,0,10,0,2\n");
    assert_contains(run(0, "quickvis hide %s", both), "1,ok,0,3.9,5,1\n");

    assert_contains(run(0, "quickvis see %s --engine bundles --stats", both), "1,ok,0,10,0,2\n");
    assert_contains(after(said(), "rests on one tree of paths"), "\"engine\":\"auto\"");
}

static void ids_of_sources_follow_the_option_and_stay_text(void **state) {
    (void)state;
    write_file("named.csv", "name,x,y\n=door,0,5\n");
    write_file("plain.csv", "x,y\n0,5\n");
    write_file("desk.csv", "name,x,y\ndesk,3,9\n");
    const char *command = "quickvis path room.wkt --id name --format csv --sources";
    assert_contains(run(0, "%s named.csv --to 3,9", command), "1,ok,5,3,9,'=door\n");
    assert_contains(run(0, "%s named.csv --targets desk.csv --raw-ids", command),
                    "desk,ok,5,3,9,=door\n");
    assert_contains(run(0, "%s plain.csv --targets desk.csv", command), "desk,ok,5,3,9,1\n");
    run(1, "%s plain.csv --to 3,9", command);
    assert_contains(said(), "plain.csv has no column 'name'");
}

static void a_walk_starts_at_the_best_free_point_of_a_line_or_an_area(void **state) {
    (void)state;
    const char *csv = run(
        0,
        "quickvis path room.wkt --from 'LINESTRING (0 -5, 0 15)' --to 3,7 --format csv --geometry");
    assert_near(number_at(csv, 1, 2), 3, 1e-12);
    assert_null(strstr(csv, "source"));
    assert_contains(run(0, "quickvis path room.wkt --from 'LINESTRING (0 0, 0 10)' --to 3,7"),
                    "start   0,7\n");

    write_file("safe.csv", "id,wkt\nshore,\"LINESTRING (0 0, 0 10)\"\n"
                           "zone,\"POLYGON ((8 8, 10 8, 10 10, 8 10, 8 8))\"\npost,POINT (9 1)\n");
    write_file("people.csv", "x,y\n9,9\n9,6\n2,2\n8,1\n");
    assert_string_equal(
        run(0, "quickvis path room.wkt --sources safe.csv --targets people.csv --format csv"),
        "id,status,length,x,y,source\n1,ok,0,9,9,zone\n2,ok,2,9,6,zone\n"
        "3,ok,2,2,2,shore\n4,ok,1,8,1,post\n");
}

static void a_door_drawn_inside_a_wall_is_refused_or_snapped(void **state) {
    (void)state;
    const char *command =
        "quickvis path room.wkt --from 'LINESTRING (-0.1 2, -0.1 4)' --to 3,3 --format csv";
    run(1, "%s", command);
    assert_contains(said(), "the source has no point in the free space of room.wkt; --snap D");
    assert_near(number_at(run(0, "%s --snap 0.2", command), 1, 2), 3, 1e-9);
    assert_contains(said(), "moved 1 of the sources");
    assert_near(number_at(run(0, "%s --snap 0.8 --radius 0.5", command), 1, 2), 2.5, 0.003);

    const char *csv =
        run(0, "quickvis path room.wkt --from 'MULTIPOINT (5 5, 0 3)' --to 3,3 --format csv");
    assert_near(number_at(csv, 1, 2), 3, 0);
    assert_contains(said(), "has a member that is ignored");
}

static void a_bad_source_is_named(void **state) {
    (void)state;
    static const char *const CASES[][3] = {
        {"path", "id,x,y\nfine,1,1\nburied,5,4.5\n",
         "s.csv: the source 'buried' at 5,4.5 is not in the free space"},
        {"path", "x,y\n1,1\n2,two\n", "s.csv, line 3: y is 'two'"},
        {"path", "x,y\n", "s.csv has no sources"},
        {"path", "id,wkt\ngone,POINT EMPTY\n", "the source 'gone' is empty"},
        {"path", "id,wkt\nin,\"LINESTRING (4.5 5, 5.5 5)\"\n",
         "the source 'in' has no point in the free space"},
        {"see", "wkt\n\"LINESTRING (0 0, 0 1)\"\n", "line 2: the source is not one point"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_file("s.csv", CASES[i][1]);
        for (int each = 0; each < 2; each++) {
            assert_string_equal(run(1, "quickvis %s room.wkt --sources s.csv --to 8,5 %s",
                                    CASES[i][0], each ? "--each" : ""),
                                "");
            assert_contains(said(), CASES[i][2]);
        }
    }
}

static void sources_that_do_not_go_together_are_bad_usage(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"path room.wkt --from 1,1 --sources s.csv --to 8,5", "--from or --sources, not both"},
        {"path room.wkt --sources - --targets -", "cannot both come from standard input"},
        {"see room.wkt --from 'LINESTRING (0 0, 1 1)' --to 8,5",
         "a line or an area can be a source of path"},
        {"info room.wkt --from 1,1 --from 2,2", "info takes one --from"},
        {"draw room.wkt --from 1,1 --from 2,2 --layers cells", "needs a single --from"},
        {"draw room.wkt --from 1,1 --layers nearest", "needs --sources"},
        {"field room.wkt --from 1,1 --nearest -o f.png", "--nearest needs"},
        {"farthest room.wkt", "farthest needs --from"},
        {"farthest room.wkt --from 1,1 --obstacles", "has no farthest point"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        run(2, "quickvis %s", CASES[i][0]);
        assert_contains(said(), CASES[i][1]);
    }
}

static void the_farthest_point_may_lie_between_the_corners(void **state) {
    (void)state;
    write_file("square.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    const char *csv = run(0, "quickvis farthest square.wkt --from 0,0 --from 10,0 --from 10,10 "
                             "--from 0,10 --format csv");
    assert_contains(csv, "id,status,length,x,y,source\n1,ok,");
    assert_near(number_at(csv, 1, 2), sqrt(50), 2e-5);
    assert_near(number_at(csv, 1, 3), 5, 1e-3);
    assert_near(number_at(csv, 1, 4), 5, 1e-3);

    /* From the whole west wall, it is behind the pillar: 6 to its corner, and on to (10, 5). */
    csv = run(0, "quickvis farthest room.wkt --from 'LINESTRING (0 0, 0 10)' --format csv "
                 "--geometry --svg far.svg");
    assert_near(number_at(csv, 1, 2), 6 + sqrt(17), 2e-5);
    assert_contains(csv, "LINESTRING (0 ");
    assert_contains(read_file("far.svg"), "reaches the farthest point");
    assert_contains(read_file("far.svg"), "id=\"source-lines\"");
}

static void a_field_holds_the_walk_from_the_nearest_source_or_its_number(void **state) {
    (void)state;
    write_file("strip.wkt", "POLYGON ((0 0, 4 0, 4 1, 0 1, 0 0))");
    const char *field = "quickvis field strip.wkt --from 0,0.5 --from 4,0.5 --query path";
    assert_contains(run(0, "%s --cell 1 --format asc", field), "\n0.5 1.5 1.5 0.5\n");
    assert_contains(run(0, "%s --cell 1 --format asc --nearest", field), "\n1 1 2 2\n");

    /* The first source's pixels are blue, and the second's orange. */
    run(0, "%s --size 600 --nearest -o zones.png", field);
    png_image png = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&png, "zones.png"));
    png.format = PNG_FORMAT_RGB;
    uint8_t *pixels = malloc(PNG_IMAGE_SIZE(png));
    assert_true(png_image_finish_read(&png, NULL, pixels, 0, NULL));
    const uint8_t *left = pixels + 3 * (100 * png.width + 200), *right = left + 3 * 240;
    assert_true(left[2] > left[0] && right[0] > right[2]);
    free(pixels);
}

static void a_picture_tints_the_floor_by_the_nearest_source(void **state) {
    (void)state;
    write_file("doors.csv", "id,x,y\nwest & co,0,5\neast,10,5\n");
    const char *svg = run(0, "quickvis draw room.wkt --sources doors.csv");
    assert_contains(after(svg, "id=\"nearest\""), "fill=\"#c7e0ee\"");
    assert_contains(after(svg, "id=\"nearest\""), "fill=\"#faeac7\"");
    assert_contains(svg, ">west &#38; co</text>");
    assert_contains(run(0, "quickvis draw room.wkt --from 'LINESTRING (0 0, 0 9)' --from 9,9"),
                    "id=\"source-lines\"");
}

static void in_degrees_a_walk_starts_at_the_very_numbers_given(void **state) {
    (void)state;
    const char *csv = run(
        0,
        "quickvis path \"$PROJECT/examples/lake.geojson\" --from 25.03,62.001 --from 24.965,61.992 "
        "--to 24.966,61.9925 --format csv --geometry");
    assert_contains(csv, "LINESTRING (24.965 61.992, ");
    assert_contains(csv, "24.966 61.9925)\",2\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_walk_starts_at_the_best_source_and_names_it),
        cmocka_unit_test(a_farther_source_may_be_the_one_that_sees),
        cmocka_unit_test(ids_of_sources_follow_the_option_and_stay_text),
        cmocka_unit_test(a_walk_starts_at_the_best_free_point_of_a_line_or_an_area),
        cmocka_unit_test(a_door_drawn_inside_a_wall_is_refused_or_snapped),
        cmocka_unit_test(a_bad_source_is_named),
        cmocka_unit_test(sources_that_do_not_go_together_are_bad_usage),
        cmocka_unit_test(the_farthest_point_may_lie_between_the_corners),
        cmocka_unit_test(a_field_holds_the_walk_from_the_nearest_source_or_its_number),
        cmocka_unit_test(a_picture_tints_the_floor_by_the_nearest_source),
        cmocka_unit_test(in_degrees_a_walk_starts_at_the_very_numbers_given),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
