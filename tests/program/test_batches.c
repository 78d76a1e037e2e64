/* Long batches: order, threads, faults part of the way through, and the output file. */
#include "shell.h"

#include <unistd.h>

#define GALLERY "\"$PROJECT/examples/gallery.wkt\""

enum {
    MANY = 40000 /* more than the largest chunk */
};

static void write_targets(int count, int bad_row) {
    uint64_t seed = 7;
    FILE *points = fopen("points.csv", "w"), *lines = fopen("lines.csv", "w");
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

static void assert_no_temporary_file(void) {
    assert_string_equal(run(0, "ls -A | grep quickvis || true"), "");
}

static void rows_keep_their_order_and_numbers_their_every_bit(void **state) {
    (void)state;
    write_targets(MANY, 0);
    write_file("open.wkt", "POLYGON ((-9 -9, 50 -9, 50 50, -9 50, -9 -9))");
    run(0, "quickvis path open.wkt --from 0,0 --targets points.csv -o found.csv --threads 3");
    FILE *found = fopen("found.csv", "r");
    assert_non_null(found);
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

static void a_bad_row_ends_the_output_just_before_it(void **state) {
    (void)state;
    write_targets(MANY, 35000);
    for (int threads = 1; threads <= 4; threads += 3) {
        const char *csv = run(1,
                              "quickvis path " GALLERY " --from 3,3 --targets points.csv "
                              "--format csv --threads %d",
                              threads);
        assert_int_equal(count_of(csv, "\n"), 35000);
        assert_contains(said(), "points.csv, line 35001: y is '?");
        assert_int_equal(count_of(said(), "\n"), 1);
    }
}

static void a_failed_run_leaves_the_old_file(void **state) {
    (void)state;
    write_targets(3000, 2500);
    write_file("kept.csv", "old");
    write_file("kept.svg", "old");
    run(1, "quickvis see room.wkt --from 1,5 --targets points.csv -o kept.csv --svg kept.svg");
    run(1, "quickvis see room.wkt --from 5,5 --to 1,1 -o new.csv");
    assert_string_equal(read_file("kept.csv"), "old");
    assert_string_equal(read_file("kept.svg"), "old");
    assert_int_not_equal(access("new.csv", F_OK), 0);
    assert_no_temporary_file();
}

static void running_out_of_room_leaves_the_old_file(void **state) {
    (void)state;
    static const char *const COMMANDS[] = {"path " GALLERY " --from 3,3 --targets points.csv",
                                           "field " GALLERY " --from 3,3 --size 200",
                                           "convert \"$PROJECT/examples/lake.geojson\""};
    write_targets(3000, 0);
    write_file("kept", "old");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        run(1, "ulimit -f 2; quickvis %s -o kept", COMMANDS[i]);
        assert_int_equal(count_of(said(), "cannot write kept"), 1);
        assert_string_equal(read_file("kept"), "old");
    }
    assert_no_temporary_file();
}

static void a_signal_leaves_the_old_file(void **state) {
    (void)state;
    write_targets(MANY, 0);
    write_file("kept.csv", "old");
    /* The program has read most of the targets when cat ends, and waits for more. */
    run(128 + 15, "mkfifo pipe; quickvis path room.wkt --from 1,5 --targets pipe -o kept.csv & "
                  "exec 3>pipe; cat points.csv >&3; kill $!; wait $!");
    assert_string_equal(read_file("kept.csv"), "old");
    assert_no_temporary_file();
}

static void a_closed_pipe_leaves_no_picture(void **state) {
    (void)state;
    write_targets(MANY, 0);
    assert_string_equal(run(0, "quickvis path " GALLERY " --from 3,3 --targets points.csv "
                               "--format csv --svg cut.svg | head -n 1"),
                        "id,status,length,x,y\n");
    assert_int_not_equal(access("cut.svg", F_OK), 0);
    assert_no_temporary_file();
}

static void a_replaced_file_keeps_its_mode_and_its_links(void **state) {
    (void)state;
    write_file("real.csv", "x,y\n2,5\n");
    assert_contains(run(0, "chmod 640 real.csv; ln -s real.csv link.csv; "
                           "quickvis path room.wkt --from 1,5 --targets real.csv -o link.csv && "
                           "test -L link.csv && ls -l real.csv"),
                    "-rw-r-----");
    assert_string_equal(read_file("real.csv"), "id,status,length,x,y\n1,ok,1,2,5\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_keep_their_order_and_numbers_their_every_bit),
        cmocka_unit_test(output_is_the_same_on_any_number_of_threads),
        cmocka_unit_test(a_bad_row_ends_the_output_just_before_it),
        cmocka_unit_test(a_failed_run_leaves_the_old_file),
        cmocka_unit_test(running_out_of_room_leaves_the_old_file),
        cmocka_unit_test(a_signal_leaves_the_old_file),
        cmocka_unit_test(a_closed_pipe_leaves_no_picture),
        cmocka_unit_test(a_replaced_file_keeps_its_mode_and_its_links),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
