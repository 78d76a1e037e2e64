/* --pairs and --each. Whatever the method, a row must be what its own source gives alone. */
#include "shell.h"

#define GALLERY "\"$PROJECT/examples/gallery.wkt\""

static const double TOLERANCE = 1e-7; /* twice the promise, for the gallery's diagonal of 47 */

/* Free points, clear of the walls, in every room of the gallery. */
static qv_point place(size_t i) {
    static const double ROWS[] = {1, 8.5, 11, 14.5, 18.5};
    static const double COLUMNS[] = {2, 8, 12.5, 17, 26, 30, 38};
    return (qv_point){COLUMNS[i % COUNT_OF(COLUMNS)] + 0.01 * (double)(i % 29),
                      ROWS[i % COUNT_OF(ROWS)]};
}

static void write_places(const char *name, size_t first, size_t count, bool as_lines) {
    FILE *file = open_file(name, "w");
    fputs(as_lines ? "wkt\n" : "x,y\n", file);
    for (size_t i = first; i < first + count; i++) {
        qv_point at = place(i);
        if (as_lines)
            fprintf(file, "\"LINESTRING (%g %g, %g %g)\"\n", at.x, at.y, at.x + 3, at.y + 2);
        else
            fprintf(file, "%g,%g\n", at.x, at.y);
    }
    fclose(file);
}

/* The walk of a row starts and ends where it should, and is as long as the row says. */
static void assert_walk_fits(const char *row, qv_point from) {
    qv_point points[64];
    size_t count = read_points(after(row, "LINESTRING"), ")", points, COUNT_OF(points));
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
    assert_near(hypot(points[0].x - from.x, points[0].y - from.y), 0, 1e-12);
    assert_near(points[count - 1].x, number_at(row, 0, 3), 0);
    assert_near(points[count - 1].y, number_at(row, 0, 4), 0);
    assert_near(length, number_at(row, 0, 2), TOLERANCE);
}

/* Compares the rows of some of the sources with runs from each alone. */
static void assert_table_agrees(const char *table, const char *query, size_t sources,
                                size_t targets) {
    assert_int_equal(count_of(table, "\n"), sources * targets + 1);
    const char *row = after(table, "\n");
    for (size_t s = 0; s < sources; s++) {
        qv_point from = place(s);
        const char *alone = s % 10 > 1
                                ? NULL
                                : run(0, "quickvis %s --from %g,%g --targets t.csv --format csv",
                                      query, from.x, from.y);
        for (int t = 1; t <= (int)targets; t++, row = after(row, "\n")) {
            if (!alone) continue;
            assert_near(number_at(row, 0, 2), number_at(alone, t, 2), TOLERANCE);
            assert_walk_fits(row, from);
        }
    }
}

static const char *const QUERIES[] = {"path " GALLERY, "see " GALLERY, "reach " GALLERY,
                                      "see " GALLERY " --radius 0.3 --range 4"};

static void every_method_of_each_gives_the_rows_of_single_sources(void **state) {
    (void)state;
    static const struct {
        size_t sources, targets;
        const char *method;
    } TABLES[] = {{2, 25, "each_source"}, {30, 2, "each_target"}, {3, 4, "router"}};
    for (size_t q = 0; q < COUNT_OF(QUERIES); q++) {
        for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
            size_t sources = TABLES[i].sources, targets = TABLES[i].targets;
            write_places("s.csv", 0, sources, false);
            write_places("t.csv", 103, targets, *QUERIES[q] == 'r');
            const char *table = run(0,
                                    "quickvis %s --sources s.csv --targets t.csv --each --format "
                                    "csv --geometry --stats",
                                    QUERIES[q]);
            assert_contains(after(said(), "\"method\""), TABLES[i].method);
            assert_table_agrees(table, QUERIES[q], sources, targets);
        }
    }
}

static void write_all_pairs(size_t sources, size_t targets, bool as_lines) {
    write_places("s.csv", 0, sources, false);
    write_places("t.csv", 103, targets, as_lines);
    run(0, "awk 'NR == FNR { t[FNR] = $0; n = FNR; next } FNR == 1 { print \"from_x,from_y,\" "
           "t[1]; next }"
           "{ for (i = 2; i <= n; i++) print $0 \",\" t[i] }' t.csv s.csv >pairs.csv");
}

static void pairs_give_the_rows_of_single_sources_prepared_or_not(void **state) {
    (void)state;
    for (size_t q = 0; q < COUNT_OF(QUERIES); q++) {
        write_all_pairs(12, 9, *QUERIES[q] == 'r');
        for (int prepare = 0; prepare < 2; prepare++) {
            const char *table =
                run(0, "quickvis %s --pairs pairs.csv --format csv --geometry --stats %s",
                    QUERIES[q], prepare ? "--prepare" : "--no-prepare");
            assert_contains(said(), prepare ? "\"prepared\":true" : "\"prepared\":false");
            assert_table_agrees(table, QUERIES[q], 12, 9);
        }
    }
}

static void a_table_lists_the_first_source_first_with_both_ids(void **state) {
    (void)state;
    write_file("s.csv", "id,x,y\nwest,0,5\neast,10,5\n");
    write_file("t.csv", "x,y,floor\n0,1,2\n5,5,3\n");
    assert_contains(run(0, "quickvis path room.wkt --sources s.csv --targets t.csv --each "
                           "--keep-columns --format csv | cut -d, -f1,2,4-"),
                    "id,status,x,y,floor,source\n1,ok,0,1,2,west\n2,outside,,,3,west\n1,ok,0,1,2,"
                    "east\n2,outside,,,3,east\n");
    const char *json =
        run(0, "quickvis path room.wkt --sources s.csv --targets t.csv --each --format geojson");
    assert_int_equal(count_of(json, "},\n{\"type\":\"Feature\""), 3);

    const char *csv = run(0, "quickvis path room.wkt --from 'LINESTRING (0 0, 0 10)' --from 10,7 "
                             "--to 3,7 --each --format csv");
    assert_near(number_at(csv, 1, 2), 3, 1e-12);
    assert_near(number_at(csv, 2, 2), 7, 0);
}

static void a_crowd_shares_the_index_of_a_target_that_is_snapped(void **state) {
    (void)state;
    write_places("s.csv", 0, 200, false);
    const char *command = "quickvis see " GALLERY " --sources s.csv --each --format csv --stats";
    const char *exact = run(0, "%s --to 40,21", command);
    double triangles = strtod(after(said(), "\"triangles\":"), NULL);
    assert_string_equal(run(0, "%s --to 40.1,21 --snap 0.2", command), exact);
    assert_true(strtod(after(said(), "\"triangles\":"), NULL) <= 3 * triangles);
    assert_int_equal(count_of(run(0, "%s --to 40.1,21", command), "1,outside,,,,"), 200);
}

static void a_source_in_a_wall_makes_its_pair_outside(void **state) {
    (void)state;
    write_file("p.csv", "id,from_x,from_y,x,y\nburied,5,4.1,5,1\ntight,0.1,1,5,1\nfar,1e60,0,5,"
                        "1\nfine,1,1,5,1\nto a wall,1,1,0.1,1\n");
    const char *command = "quickvis path room.wkt --pairs p.csv --format csv";
    assert_string_equal(run(0, "%s --radius 0.5", command),
                        "id,status,length,x,y\nburied,outside,,,\ntight,outside,,,\nfar,outside,,,"
                        "\nfine,ok,4,5,1\nto a wall,unreachable,,,\n");
    assert_contains(run(0, "%s", command), "buried,outside,,,\ntight,ok,4.9,");
    assert_contains(run(0, "%s --snap 0.2 --geometry", command),
                    "buried,ok,3,5,1,\"LINESTRING (5 4, 5 1)\"");
    assert_contains(said(), "moved 1 of the sources");
}

static void pairs_are_read_in_the_forms_of_targets(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "x,y,from_y,from_x\n4,1,5,1\n", "Trips\n\nFrom X (m);From Y (m);To X;To Y\n1,0;5,0;4;1\n",
        "from_x\tfrom_y\twkt\n1\t5\tPOINT (4 1)\n",
        ("{\"type\":\"Feature\",\"properties\":{\"from_x\":1,\"from_y\":\"5\"},\"geometry\":{"
         "\"type\":\"Point\",\"coordinates\":[4,1]}}")};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        write_file("p.txt", FILES[i]);
        assert_string_equal(run(0, "cat p.txt | quickvis path room.wkt --pairs - --format csv"),
                            "id,status,length,x,y\n1,ok,5,4,1\n");
    }

    write_file("p.csv", "from_lon,from_lat,lon,lat\n24.965,61.992,25.03,62.001\n");
    const char *lake = "path \"$PROJECT/examples/lake.geojson\" --format csv --geometry";
    const char *pair = run(0, "quickvis %s --pairs p.csv", lake);
    assert_string_equal(pair, run(0, "quickvis %s --from 24.965,61.992 --to 25.03,62.001", lake));
}

static void among_obstacles_a_pair_may_start_far_away(void **state) {
    (void)state;
    write_file("pillar.wkt", "POLYGON ((4 4, 6 4, 6 6, 4 6, 4 4))");
    write_file("p.csv", "from_x,from_y,x,y\n-900,0,100,0\n");
    assert_contains(run(0, "quickvis path pillar.wkt --obstacles --pairs p.csv --format csv"),
                    "1,ok,1000,100,0\n");
}

static void a_bad_pair_is_refused_with_its_line_and_cause(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"from_x,from_y,x,y\n1,1,2,2\n1,one,2,2\n", "p.csv, line 3: from_y is 'one'"},
        {"from_x,from_y,x,y\n,1,2,2\n", "line 2: from_x is empty"},
        {"x,y,from_x,from_y\n1,1,2\n", "line 2: from_y is empty"},
        {"from_x,from_y,x,y\nnan,1,2,2\n", "not a finite number"},
        {"x,y,sx,sy\n1,1,2,2\n",
         "from_x and from_y, or from_lon and from_lat; it has 'x', 'y', 'sx', 'sy'"},
        {"from_x,from_x,from_y,x,y\n1,2,1,2,2\n", "has two columns 'from_x'"},
        {"1,1,2,2\n", "add a first line such as from_x,from_y,x,y"},
        {"{\"x\":1,\"y\":2}", "line 1: a pair needs its source"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_file("p.csv", CASES[i][0]);
        const char *csv = run(1, "quickvis path room.wkt --pairs p.csv --format csv");
        assert_int_equal(count_of(csv, ",ok,"), i == 0 ? 1 : 0);
        assert_contains(said(), CASES[i][1]);
    }

    static const char *const MISUSES[] = {
        "--pairs p.csv --from 1,1", "--pairs p.csv --to 1,1", "--pairs p.csv --each",
        "--pairs p.csv --prepare --no-prepare", "--from 1,1 --to 2,2 --prepare"};
    for (size_t i = 0; i < COUNT_OF(MISUSES); i++) run(2, "quickvis path room.wkt %s", MISUSES[i]);
}

static void the_map_is_prepared_only_when_the_batch_pays_for_it(void **state) {
    (void)state;
    const char *command = "quickvis path " GALLERY " --stats -o out.csv --pairs";
    write_all_pairs(10, 10, false);
    run(0, "%s pairs.csv", command);
    assert_contains(said(), "\"prepared\":false");

    write_all_pairs(200, 200, false);
    run(0, "%s pairs.csv", command);
    assert_contains(said(), "\"prepared\":true");
    assert_contains(said(), "\"queries\":40000,");

    /* Walks that stay in one triangle gain nothing, however many they are. */
    run(0, "awk 'BEGIN { print \"from_x,from_y,x,y\"; for (i = 0; i < 5000; i++) print "
           "\"2,1,2.001,1\" }' >steps.csv");
    run(0, "%s steps.csv", command);
    assert_contains(said(), "\"prepared\":false");
}

static void the_output_is_the_same_on_any_number_of_threads(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {
        "see " GALLERY " --pairs pairs.csv --format csv",
        "path " GALLERY " --pairs pairs.csv --format geojson --prepare",
        "see " GALLERY " --sources s.csv --targets t.csv --each --format csv --geometry",
        "path " GALLERY " --sources t.csv --targets s.csv --each --format csv --geometry"};
    write_all_pairs(100, 30, false);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_true(
            count_of(run(0, "quickvis %s --threads 1 >one && cat one", COMMANDS[i]), "ok") == 3000);
        run(0, "quickvis %s --threads 5 >five && cmp one five", COMMANDS[i]);
    }
}

static void a_picture_shows_each_row_from_its_own_source(void **state) {
    (void)state;
    write_all_pairs(3, 2, false);
    run(0, "quickvis see " GALLERY " --pairs pairs.csv --svg pairs.svg");
    run(0, "quickvis see " GALLERY " --sources s.csv --targets t.csv --each --svg each.svg");
    const char *pairs = after(read_file("pairs.svg"), "id=\"walks\""),
               *each = after(read_file("each.svg"), "id=\"walks\"");
    size_t length = (size_t)(after(pairs, "</g>") - pairs);
    assert_true(length > 100);
    assert_memory_equal(pairs, each, length);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_of_each_gives_the_rows_of_single_sources),
        cmocka_unit_test(pairs_give_the_rows_of_single_sources_prepared_or_not),
        cmocka_unit_test(a_table_lists_the_first_source_first_with_both_ids),
        cmocka_unit_test(a_crowd_shares_the_index_of_a_target_that_is_snapped),
        cmocka_unit_test(a_source_in_a_wall_makes_its_pair_outside),
        cmocka_unit_test(pairs_are_read_in_the_forms_of_targets),
        cmocka_unit_test(among_obstacles_a_pair_may_start_far_away),
        cmocka_unit_test(a_bad_pair_is_refused_with_its_line_and_cause),
        cmocka_unit_test(the_map_is_prepared_only_when_the_batch_pays_for_it),
        cmocka_unit_test(the_output_is_the_same_on_any_number_of_threads),
        cmocka_unit_test(a_picture_shows_each_row_from_its_own_source),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
