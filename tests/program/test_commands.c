/* Each command on a worked example, the exit statuses, and the help. */
#include "shell.h"

#include <jansson.h>

#define FROM "room.wkt --from 1,5 "

static const char TWO_ROOMS[] = "MULTIPOLYGON (((-4 -4, -1 -4, -1 -1, -4 -1, -4 -4)),"
                                "((1 1, 2 1, 2 2, 1 2, 1 1)))";

static void see_stops_where_the_target_appears_under_every_engine(void **state) {
    (void)state;
    for (qv_engine engine = 0; qv_engine_name(engine); engine++) {
        const char *csv = run(0, "quickvis see " FROM "--to 8,5 --format csv --engine %s",
                              qv_engine_name(engine));
        assert_contains(csv, "id,status,length,x,y\n1,ok,");
        assert_near(number_at(csv, 1, 2), SEE_LENGTH, 1e-9);
        assert_near(number_at(csv, 1, 3), 2.4, 1e-9);
        assert_near(fabs(number_at(csv, 1, 4) - 5), 2.8, 1e-9);
        assert_string_equal(said(), "");
    }
}

static void path_gives_its_bends_as_wkt_and_as_text(void **state) {
    (void)state;
    const char *csv = run(0, "quickvis path " FROM "--to=8,4.5 --format=csv --geometry");
    assert_contains(csv, "id,status,length,x,y,wkt\n");
    assert_contains(csv, ",8,4.5,\"LINESTRING (1 5, 4 4, 6 4, 8 4.5)\"\n");
    assert_string_equal(
        run(0, "quickvis path " FROM "--to '(8, 4.5)'"),
        "status  ok\nlength  7.223830473\nend     8,4.5\nvia     4,4\n        6,4\n");
}

static void reach_takes_points_lines_and_areas(void **state) {
    (void)state;
    const struct {
        const char *target;
        double length;
    } cases[] = {{"8,5", PATH_LENGTH},
                 {"POINT (8 5)", PATH_LENGTH},
                 {"LINESTRING (8 0, 8 10)", sqrt(10) + 4},
                 {"POLYGON ((8 0, 12 0, 12 10, 8 10, 8 0))", sqrt(10) + 4},
                 {"POLYGON ((0 4, 2 4, 2 6, 0 6, 0 4))", 0},
                 {"MULTIPOINT ((5 5), (8 5), (1 9))", 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *csv = run(0, "quickvis reach " FROM "--to '%s' --format csv", cases[i].target);
        assert_near(number_at(csv, 1, 2), cases[i].length, 1e-9);
    }
}

static void meet_stops_at_the_first_meeting_with_the_line(void **state) {
    (void)state;
    write_file("t.csv", "x,y\n8,4.5\n8,5.5\n5,5\n");
    static const char *const LINES[] = {"LINESTRING (5 0, 5 5)", "LINESTRING (7 5, 7 1, 5 1, 5 5)",
                                        "POLYGON ((5 1, 7 1, 7 5, 5 5, 5 1))"};
    for (size_t i = 0; i < COUNT_OF(LINES); i++) {
        const char *csv =
            run(0, "quickvis meet " FROM "--targets t.csv --line '%s' --format csv", LINES[i]);
        assert_near(number_at(csv, 1, 2), sqrt(10) + 1, 1e-9);
        assert_near(number_at(csv, 1, 3), 5, 1e-9);
        assert_near(number_at(csv, 1, 4), 4, 1e-9);
        assert_contains(csv, "\n2,missed,,,\n3,outside,,,\n");
    }
    assert_contains(run(1, "quickvis meet " FROM "--to 2,5 --line '%s'", LINES[0]), "missed");
    run(1, "quickvis meet " FROM "--to 2,5 --line 3,3");
    assert_contains(said(), "--line takes lines");
    run(2, "quickvis meet " FROM "--to 2,5");
}

static void view_gives_the_area_and_a_polygon_of_that_area(void **state) {
    (void)state;
    const char *csv = run(0, "quickvis view room.wkt --at 8,5 --format csv --geometry");
    qv_point ring[32];
    assert_contains(csv, "id,status,area,wkt\n1,ok,");
    assert_near(number_at(csv, 1, 2), 70, 1e-9);
    size_t count = read_points(after(csv, "\"POLYGON (("), ")", ring, COUNT_OF(ring));
    assert_near(ring_area(ring, count), 70, 1e-9);
    assert_memory_equal(&ring[0], &ring[count - 1], sizeof *ring);
}

static void a_view_from_a_thin_wall_has_a_polygon_for_each_side(void **state) {
    (void)state;
    write_file("wall.wkt", "LINESTRING (2 0, 2 10)");
    const char *csv = run(0, "quickvis view room.wkt --minus wall.wkt --at 2,5 --geometry");
    assert_contains(csv, "MULTIPOLYGON (((");
    assert_int_equal(count_of(csv, ")), (("), 1);
}

static void info_counts_the_map_and_lists_every_item_of_the_index(void **state) {
    (void)state;
    const char *csv = run(0, "quickvis info " FROM "--format csv");
    assert_contains(csv, "\nmax_x,10\n");
    assert_contains(csv, "\narea,96\nvertices,8\nparts,1\nholes,1\ntriangles,8\n");
    assert_contains(csv, "\nrepairs,0\n");
    for (qv_source_item item = 0; qv_source_item_name(item); item++)
        assert_contains(after(csv, "repairs"), qv_source_item_name(item));

    write_file("overlap.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 3 1, 3 3, 1 3, 1 1),"
                              "(2 2, 4 2, 4 4, 2 4, 2 2))");
    const char *text = run(0, "quickvis info overlap.wkt");
    assert_near(strtod(after(text, "area"), NULL), 81 - 7, 1e-9);
    assert_contains(text, "\nrepair ");
}

static void a_batch_reports_each_status_and_succeeds(void **state) {
    (void)state;
    write_file("two.wkt", TWO_ROOMS);
    write_file("t.csv", "x,y\n-3,-1.5\n0,0\n1.5,1.5\n1e300,0\n");
    assert_string_equal(
        run(0, "quickvis path two.wkt --from -3,-3.5 --targets - --format csv --geometry <t.csv"),
        "id,status,length,x,y,wkt\n1,ok,2,-3,-1.5,\"LINESTRING (-3 -3.5, -3 -1.5)\"\n"
        "2,outside,,,,\n3,unreachable,,,,\n4,outside,,,,\n");
    assert_contains(run(0, "quickvis view two.wkt --targets t.csv --format csv"), "\n2,outside,\n");
    assert_contains(run(0, "quickvis see two.wkt --from -3,-3 --targets t.csv"), " unreachable\n");
}

static void a_single_target_without_an_answer_exits_1_and_says_why(void **state) {
    (void)state;
    write_file("two.wkt", TWO_ROOMS);
    assert_contains(run(1, "quickvis see " FROM "--to 5.75,5 --format csv"), "\n1,outside,,,\n");
    assert_contains(said(), "the nearest free point is 6,5");
    assert_contains(run(1, "quickvis path two.wkt --from -3,-3 --to 1.5,1.5"), "unreachable");
    assert_contains(said(), "another part of the map");
    assert_contains(run(1, "quickvis reach " FROM "--to 'LINESTRING (5 5, 5.5 5)'"), "outside");
}

static void bad_data_exits_1_with_the_place_and_the_cause(void **state) {
    (void)state;
    write_file("cut.wkt", "POLYGON ((0 0, 10 0,\n10 10, 0");
    static const char *const CASES[][2] = {
        {"see room.wkt --from 4.25,5 --to 8,5", "nearest free point is 4,5"},
        {"see room.wkt --from 1e60,5 --to 8,5", "past the limit"},
        {"info cut.wkt", "cut.wkt"},
        {"info absent.wkt", "absent.wkt"},
        {"see " FROM "--targets absent.csv", "cannot read absent.csv"},
        {"see " FROM "--targets .", "cannot read ."},
        {"reach " FROM "--to 'LINESTRING (1 1,'", "the target: "},
        {"see " FROM "--to 8,5 -o absent/out.csv", "cannot write absent/out.csv"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_string_equal(run(1, "quickvis %s", CASES[i][0]), "");
        assert_contains(said(), CASES[i][1]);
    }
}

static void bad_usage_exits_2_and_names_the_mistake(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"", "Usage"},
        {"look room.wkt", "no command 'look'"},
        {"see --from 1,5 --to 8,5", "needs a map"},
        {"see room.wkt --to 8,5", "needs --from"},
        {"see " FROM, "either --to"},
        {"see " FROM "--to 8,5 --targets t.csv", "either --to"},
        {"see " FROM "--to", "--to needs a value"},
        {"see " FROM "--to 8 5", "one argument too many"},
        {"see " FROM "--to 8,5,1", "takes a point"},
        {"see " FROM "--to nan,5", "takes a point"},
        {"see " FROM "--to 8,5 --geo", "no option --geo"},
        {"see " FROM "--to 8,5 --stats=yes", "takes no value"},
        {"see " FROM "--to 8,5 --engine steam", "cannot be 'steam'"},
        {"see " FROM "--to 8,5 --format xml", "cannot be 'xml'"},
        {"see " FROM "--to 8,5 -o walk.svg", "use --svg"},
        {"see " FROM "--to 8,5 --svg -", "cannot both go"},
        {"see " FROM "--to 8,5 --threads 0", "whole number"},
        {"see " FROM "--to 8,5 --range -1", "--range is a distance and cannot be negative"},
        {"see " FROM "--to 8,5 --range far", "--range takes a number"},
        {"see " FROM "--to 8,5 --radius -1", "--radius is a distance and cannot be negative"},
        {"see " FROM "--to 8,5 --radius 1m", "--radius takes a number"},
        {"see " FROM "--to 8,5 --planar --lonlat", "not both"},
        {"path " FROM "--to 8,5 --range 2", "path does not take --range"},
        {"draw room.wkt --layers clouds", "no layer 'clouds'"},
        {"draw room.wkt --layers view", "needs --to"},
        {"field " FROM "--size 10 --cell 1", "not both"},
        {"field " FROM "--cell 0", "more than 0"},
        {"field " FROM "--query reach", "cannot be 'reach'"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_string_equal(run(2, "quickvis %s", CASES[i][0]), "");
        assert_contains(said(), CASES[i][1]);
    }
}

static void stats_end_standard_error_with_every_counter(void **state) {
    (void)state;
    write_file("t.csv", "8,5\n2,2\n5,5\n");
    run(0, "quickvis see " FROM "--targets t.csv --stats --engine windows");
    json_t *stats = json_loads(said(), 0, NULL);
    static const char *const POSITIVE[] = {"read_s", "build_s", "query_s", "write_s",
                                           "index_bytes"};
    for (size_t i = 0; i < COUNT_OF(POSITIVE); i++)
        assert_true(json_number_value(json_object_get(stats, POSITIVE[i])) > 0);
    assert_int_equal(json_integer_value(json_object_get(stats, "queries")), 3);
    assert_string_equal(json_string_value(json_object_get(stats, "engine")), "windows");
    for (qv_counter counter = 0; qv_counter_name(counter); counter++)
        assert_true(json_is_integer(json_object_get(stats, qv_counter_name(counter))));
    assert_true(json_integer_value(json_object_get(stats, qv_counter_name(QV_COUNTER_WINDOWS))) >
                0);
    json_decref(stats);
}

static void the_manual_has_every_command_and_option_of_the_help(void **state) {
    (void)state;
    assert_string_equal(run(0, "quickvis --version"), "quickvis " QV_VERSION "\n");
    const char *words =
        run(0, "for c in $(quickvis --help | sed -n '/^Comm/,/^$/s/^  \\([a-z]*\\).*/\\1/p');"
               "do echo $c; quickvis $c --help | grep -o -e '--[a-z-]*'; done | sort -u");
    const char *page = run(0, "tr -d '\\\\' <\"$PROJECT/program/quickvis.1\"");
    const char *manual = run(0, "cat \"$PROJECT/docs/program.md\"");
    assert_true(count_of(words, "\n") > 25);
    for (char word[32]; sscanf(words, "%31s", word) == 1; words = after(words, "\n")) {
        assert_contains(page, word);
        assert_contains(manual, word);
    }
}

static void bash_completes_commands_options_and_choices(void **state) {
    (void)state;
    static const char *const CASES[][2] = {{"re", "reach\n"},
                                           {"see --ra", "--raw-ids --range --radius\n"},
                                           {"see --mem", "--memory-limit\n"},
                                           {"see --engine wi", "windows\n"},
                                           {"field --format a", "asc\n"},
                                           {"draw --layers view,tria", "view,triangles\n"}};
    if (!*run(0, "command -v bash || true")) skip();
    write_file("complete", ". \"$PROJECT/program/completion.bash\"\n"
                           "COMP_WORDS=(quickvis \"$@\") COMP_CWORD=$#\n"
                           "_quickvis\necho \"${COMPREPLY[@]}\"\n");
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_string_equal(run(0, "bash complete %s", CASES[i][0]), CASES[i][1]);
}

static void every_command_in_the_guide_runs(void **state) {
    (void)state;
    const char *guide = run(0, "ln -s \"$PROJECT/examples\" . && cat \"$PROJECT/docs/guide.md\"");
    assert_true(count_of(guide, "\n$ quickvis ") >= 6);
    while (strstr(guide, "\n$ quickvis ")) {
        guide = after(guide, "\n$ ");
        run(0, "%.*s", (int)strcspn(guide, "\n"), guide);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(see_stops_where_the_target_appears_under_every_engine),
        cmocka_unit_test(path_gives_its_bends_as_wkt_and_as_text),
        cmocka_unit_test(reach_takes_points_lines_and_areas),
        cmocka_unit_test(meet_stops_at_the_first_meeting_with_the_line),
        cmocka_unit_test(view_gives_the_area_and_a_polygon_of_that_area),
        cmocka_unit_test(a_view_from_a_thin_wall_has_a_polygon_for_each_side),
        cmocka_unit_test(info_counts_the_map_and_lists_every_item_of_the_index),
        cmocka_unit_test(a_batch_reports_each_status_and_succeeds),
        cmocka_unit_test(a_single_target_without_an_answer_exits_1_and_says_why),
        cmocka_unit_test(bad_data_exits_1_with_the_place_and_the_cause),
        cmocka_unit_test(bad_usage_exits_2_and_names_the_mistake),
        cmocka_unit_test(stats_end_standard_error_with_every_counter),
        cmocka_unit_test(the_manual_has_every_command_and_option_of_the_help),
        cmocka_unit_test(bash_completes_commands_options_and_choices),
        cmocka_unit_test(every_command_in_the_guide_runs),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
