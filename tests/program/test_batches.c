/* Long batches: order, threads, and faults part of the way through. */
#include "shell.h"

#define GALLERY "\"$PROJECT/examples/gallery.wkt\""

enum {
    MANY = 70000 /* more than the largest chunk */
};

static void write_targets(int count, int bad_row) {
    uint64_t seed = 7;
    FILE *points = open_file("points.csv", "w"), *lines = open_file("lines.csv", "w");
    assert_true(points && lines);
    fputs("x,y\n", points);
    fputs("id,wkt\n", lines);
    for (int row = 1; row <= count; row++) {
        double x = 42 * next_random(&seed) - 1, y = 24 * next_random(&seed);
        fprintf(points, row == bad_row ? "%.17g,?%.17g\n" : "%.17g,%.17g\n", x, y);
        fprintf(lines, "\"row\n%d\",\"LINESTRING (%g %g, %g 12)\"\n", row, x, y, x + 1);
    }
    fclose(points);
    fclose(lines);
}

static void rows_keep_their_order_and_numbers_their_every_bit(void **state) {
    (void)state;
    write_targets(MANY, 0);
    write_file("open.wkt", "POLYGON ((-9 -9, 50 -9, 50 50, -9 50, -9 -9))");
    run(0, "quickvis path open.wkt --from 0,0 --targets points.csv -o found.csv --threads 3");
    FILE *found = open_file("found.csv", "r");
    char line[128];
    uint64_t seed = 7;
    assert_non_null(fgets(line, sizeof line, found));
    for (int row = 1; row <= MANY; row++) {
        double x = 42 * next_random(&seed) - 1, y = 24 * next_random(&seed);
        assert_non_null(fgets(line, sizeof line, found));
        assert_near(number_at(line, 0, 0), row, 0);
        assert_near(number_at(line, 0, 2), hypot(x, y), 1e-12);
        assert_near(number_at(line, 0, 3), x, 0);
        assert_near(number_at(line, 0, 4), y, 0);
    }
    assert_null(fgets(line, sizeof line, found));
    fclose(found);
}

static void output_is_the_same_on_any_number_of_threads(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {
        "see " GALLERY " --from 3,3 --targets points.csv --format csv --geometry",
        "path " GALLERY " --from 3,3 --targets points.csv --snap 0.3",
        "reach " GALLERY " --from 3,3 --targets lines.csv --format geojson",
        "view " GALLERY " --targets points.csv --format geojson --range 2", /* many megabytes */
        "field " GALLERY " --from 3,3 --size 100 --format asc"};
    write_targets(3000, 0);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_true(strlen(run(0, "quickvis %s --threads 1 >one && cat one", COMMANDS[i])) > 30000);
        run(0, "quickvis %s --threads 2 >two && cmp one two", COMMANDS[i]);
        run(0, "quickvis %s --threads 7 >seven && cmp one seven", COMMANDS[i]);
    }
}

/* Chunks of cheap rows finish before the dear one ahead of them, which writes many megabytes. */
static void rows_of_very_different_cost_keep_their_order(void **state) {
    (void)state;
    FILE *points = open_file("uneven.csv", "w");
    for (int row = 0; row < MANY; row++) fputs(row / 1500 == 20 ? "2,2\n" : "-1,-1\n", points);
    fclose(points);
    const char *command = "view room.wkt --targets uneven.csv --range 1.5 --format csv --geometry";
    run(0, "quickvis %s --threads 1 >one", command);
    assert_string_equal(run(0, "grep -c ,ok, one"), "1500\n");
    run(0, "quickvis %s --threads 3 >three && cmp one three", command);
    run(0, "cat uneven.csv | quickvis %s --targets - --threads 3 | cmp one -", command);
}

static void a_bad_row_ends_the_output_just_before_it(void **state) {
    (void)state;
    write_targets(MANY, 67000);
    for (int threads = 1; threads <= 4; threads += 3) {
        const char *csv = run(1,
                              "quickvis path " GALLERY " --from 3,3 --targets points.csv "
                              "--format csv --threads %d",
                              threads);
        assert_int_equal(count_of(csv, "\n"), 67000);
        assert_contains(said(), "points.csv, line 67001: y is '?");
        assert_int_equal(count_of(said(), "\n"), 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_keep_their_order_and_numbers_their_every_bit),
        cmocka_unit_test(output_is_the_same_on_any_number_of_threads),
        cmocka_unit_test(rows_of_very_different_cost_keep_their_order),
        cmocka_unit_test(a_bad_row_ends_the_output_just_before_it),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
