/* tour: its rows, its options, Nav2's goal, its picture, and Ctrl-C. */
#include "shell.h"

#include <yaml.h>

#define HALL "hall.wkt --from 10,1 --targets t.csv"
#define PLANT                                                                                      \
    "\"$PROJECT/examples/plant.yaml\" --from 1,1 --targets \"$PROJECT/examples/gauges.csv\" "      \
    "--radius 0.3 --range 2.5"

/* A hall with its targets in a line. The nearest is `b`, but it is shorter to start with `a`:
 *
 *     a . . S . b . . . . . . . c        at x = 7, 10, 12 and 20
 */
static void write_hall(void) {
    write_file("hall.wkt",
               "MULTIPOLYGON (((0 0, 30 0, 30 2, 0 2, 0 0)), ((0 5, 2 5, 2 7, 0 7, 0 5)))");
    write_file("t.csv",
               "id,x,y,heading\nc,20,1,3rd\nlost,9,9,\nb,12,1,2nd\napart,1,6,\na,7,1,1st\n");
}

static void rows_come_in_the_order_of_seeing_and_the_unseen_last(void **state) {
    (void)state;
    write_hall();
    const char *csv =
        run(0, "quickvis tour " HALL " --range 0.5 --format csv --keep-columns --stats");
    assert_contains(csv, "id,status,length,x,y,heading,target_heading\na,ok,");
    assert_contains(after(after(csv, ",1st\nb,ok,"), ",2nd\nc,ok,"),
                    ",3rd\nlost,outside,,,,,\napart,unreachable,,,,,\n");
    assert_near(number_at(csv, 1, 2), 2.5, 1e-6);
    assert_near(number_at(csv, 1, 5), 180, 0.1);
    assert_near(number_at(csv, 3, 2), 14.5, 1e-6);

    assert_contains(said(), "2 of the targets cannot be seen: 'lost', 'apart'");
    assert_contains(
        said(), "the tour's length is 14.5, and the greedy tour's 17.5; the search is a heuristic");
    assert_near(strtod(after(said(), "\"greedy_length\":"), NULL), 17.5, 1e-6);
}

static void a_tour_may_return_or_end_elsewhere_or_keep_its_order(void **state) {
    (void)state;
    write_hall();
    const char *tour = "quickvis tour " HALL " --query path --format csv";
    assert_contains(run(0, "%s --geometry", tour), "a,ok,3,7,1,180,\"LINESTRING (10 1, 7 1)\"\n");
    assert_contains(run(0, "%s --return --keep-columns", tour), "\n,ok,26,10,1,,\nlost,");
    assert_contains(run(0, "%s --end 25,1", tour), "c,ok,16,20,1,0\n,ok,21,25,1,\n");
    assert_contains(run(0, "%s --keep-order", tour),
                    "c,ok,10,20,1,0\nb,ok,18,12,1,180\na,ok,23,7,1,180\n");
    assert_contains(run(0, "quickvis tour " HALL " --query path --return --format geojson"),
                    "\"length\":26,\"x\":10,\"y\":1,\"heading\":null");

    run(1, "%s --end 1,6", tour);
    assert_contains(said(), "no walk leads from the source to the --end 1,6");
    run(1, "%s --end 31,1", tour);
    assert_contains(said(), "the end 31,1 is not in the free space");
    assert_contains(run(0, "%s --end 31,1 --snap 1.5", tour), ",ok,26,30,1,\n");
}

static void options_that_do_not_suit_a_tour_are_bad_usage(void **state) {
    (void)state;
    static const char *const CASES[][2] = {{"--return --end 1,1", "--return or --end, not both"},
                                           {"--end here", "--end takes a point"},
                                           {"--effort 0", "--effort must be more than 0"},
                                           {"--effort 1e9", "--effort can be"},
                                           {"--from 2,1", "tour takes one --from"},
                                           {"--query hide", "--query cannot be 'hide'"},
                                           {"--query path --range 2", "--range limits sight"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        run(2, "quickvis tour " HALL " %s", CASES[i][0]);
        assert_contains(said(), CASES[i][1]);
    }
}

/* Each stop is put to `see` with the same options, which must find its target in sight already. */
static void every_stop_sees_its_target_with_the_sensor_and_the_radius(void **state) {
    (void)state;
    const char *sensor = "--snap 0.6 --min-range 0.8 --facing wall --within 40";
    run(0, "quickvis tour " PLANT " %s --margin 0.1 --keep-order -o tour.csv", sensor);
    run(0, "cut -d, -f4,5 tour.csv | sed '1s/.*/from_x,from_y/' | paste -d, - "
           "\"$PROJECT/examples/gauges.csv\" >stops.csv");
    const char *csv = run(0,
                          "quickvis see \"$PROJECT/examples/plant.yaml\" --pairs stops.csv "
                          "--radius 0.3 --range 2.5 %s --format csv",
                          sensor);
    assert_true(count_of(csv, "\n") > 5);
    assert_int_equal(count_of(csv, ",ok,0,"), count_of(csv, "\n") - 1);

    run(0, "quickvis tour " PLANT " --geometry --threads 1 -o one.csv && quickvis tour " PLANT
           " --geometry --threads 4 -o four.csv && cmp one.csv four.csv");
}

/* ---- Nav2 ------------------------------------------------------------------------------------ */

static yaml_document_t parse_yaml(const char *text) {
    yaml_parser_t parser;
    yaml_document_t document;
    assert_true(yaml_parser_initialize(&parser));
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    assert_true(yaml_parser_load(&parser, &document));
    yaml_parser_delete(&parser);
    return document;
}

/* Adds a line "a.b.c=value" for each scalar under the node. */
static void flatten(yaml_document_t *document, const yaml_node_t *node, const char *path,
                    FILE *lines) {
    if (node->type == YAML_SCALAR_NODE) fprintf(lines, "%s=%s\n", path, node->data.scalar.value);
    if (node->type == YAML_SEQUENCE_NODE)
        for (yaml_node_item_t *item = node->data.sequence.items.start;
             item < node->data.sequence.items.top; item++)
            flatten(document, yaml_document_get_node(document, *item), path, lines);
    if (node->type != YAML_MAPPING_NODE) return;

    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        char longer[128];
        snprintf(longer, sizeof longer, "%s.%s", path,
                 yaml_document_get_node(document, pair->key)->data.scalar.value);
        flatten(document, yaml_document_get_node(document, pair->value), longer, lines);
    }
}

static const char *members_of(const char *name) {
    yaml_document_t document = parse_yaml(read_file(name));
    FILE *lines = open_file("members", "w");
    flatten(&document, yaml_document_get_root_node(&document), "", lines);
    fclose(lines);
    yaml_document_delete(&document);
    return read_file("members");
}

/* The members are those of FollowWaypoints.action, PoseStamped.msg and the messages within that. */
static void nav2_gets_a_pose_for_each_stop_and_nothing_else(void **state) {
    (void)state;
    write_hall();
    write_file("t.csv", "id,x,y\n\"two\nlines: \xe2\x80\xa8or: \xc2\x85more\",12,1e-7\nlost,9,9\n");
    run(0, "quickvis tour hall.wkt --from 10,1e-7 --targets t.csv -o goal.yaml");
    assert_string_equal(members_of("goal.yaml"),
                        ".poses.header.frame_id=map\n.poses.pose.position.x=10.0\n.poses.pose."
                        "position.y=1.0e-7\n.poses.pose.position.z=0.0\n"
                        ".poses.pose.orientation.x=0.0\n.poses.pose.orientation.y=0.0\n.poses.pose."
                        "orientation.z=0.0\n.poses.pose.orientation.w=1.0\n");
    assert_contains(read_file("goal.yaml"), "# lost is left out: outside\n");

    /* Looking north is a quarter turn about z; at the end the robot faces west, as it came. */
    write_file("t.csv", "x,y\n10,2\n");
    run(0, "quickvis tour " HALL " --keep-order --range 1 --end 3,1 --format nav2 >goal");
    const char *members = members_of("goal");
    assert_near(strtod(after(members, "orientation.z="), NULL), sqrt(0.5), 1e-6);
    assert_near(strtod(after(members, "orientation.w="), NULL), sqrt(0.5), 1e-6);
    assert_contains(after(members, "position.x=3.0"), "orientation.z=1.0\n");

    static const char *const NONE_SEEN[] = {"x,y\n", "x,y\n9,9\n"};
    for (size_t i = 0; i < COUNT_OF(NONE_SEEN); i++) {
        write_file("t.csv", NONE_SEEN[i]);
        assert_contains(run(0, "quickvis tour " HALL " --format nav2"), "\nposes: []\n");
    }
    run(1, "quickvis tour " HALL " --lonlat --format nav2");
    assert_contains(said(), "Nav2's waypoints are metres");
}

/* ---- The picture, and Ctrl-C ----------------------------------------------------------------- */

static void the_picture_has_numbered_stops_over_the_ros_image(void **state) {
    (void)state;
    run(0, "quickvis tour " PLANT " --svg plant.svg");
    const char *svg = read_file("plant.svg");
    assert_contains(svg, "id=\"sightlines\"");
    assert_contains(svg, "id=\"headings\"");
    assert_contains(after(after(svg, "id=\"stops\""), ">1</text>"), ">4</text>");
    assert_contains(svg, "width=\"320\" height=\"200\"");
    assert_string_equal(run(0, "sed -n 's/.*base64,\\([^\"]*\\).*/\\1/p' plant.svg | base64 -d | "
                               "head -c 4 | tail -c 3"),
                        "PNG");

    write_hall();
    run(0, "quickvis tour " HALL " --svg hall.svg");
    assert_null(strstr(read_file("hall.svg"), "<image"));
    assert_contains(read_file("hall.svg"), ">1-3</text>"); /* all are in sight from the start */
}

/* The search would take hours. An interrupt that comes before there is a tour ends the program, and
 * leaves no file; the next try then waits longer. */
static void ctrl_c_gives_the_best_tour_so_far(void **state) {
    (void)state;
    run(0,
        "for wait in 0.3 1 3 10 30; do timeout --preserve-status -s INT $wait quickvis tour " PLANT
        " --effort 1000000 -o cut.csv && break; test ! -e cut.csv || exit 1; done");
    assert_contains(said(), "interrupted, so this is the best tour so far");
    assert_true(count_of(read_file("cut.csv"), ",ok,") >= 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_come_in_the_order_of_seeing_and_the_unseen_last),
        cmocka_unit_test(a_tour_may_return_or_end_elsewhere_or_keep_its_order),
        cmocka_unit_test(options_that_do_not_suit_a_tour_are_bad_usage),
        cmocka_unit_test(every_stop_sees_its_target_with_the_sensor_and_the_radius),
        cmocka_unit_test(nav2_gets_a_pose_for_each_stop_and_nothing_else),
        cmocka_unit_test(the_picture_has_numbered_stops_over_the_ros_image),
        cmocka_unit_test(ctrl_c_gives_the_best_tour_so_far),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
