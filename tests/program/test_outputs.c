/* An output file appears whole or not at all, whatever its kind and however the run ends. */
#include "shell.h"

#include <signal.h>
#include <unistd.h>

#define LAKE "\"$PROJECT/examples/lake.geojson\""
#define FROM " --from 24.965,61.992"

/* Each reads the map `lake`, and writes more than 2 KiB to the file `kept`. */
static const char *const WRITERS[] = {"path lake" FROM " --targets points.csv -o kept",
                                      "see lake" FROM " --targets points.csv -o kept --format csv",
                                      "view lake --at 24.965,61.992 -o kept --format geojson",
                                      "draw lake -o kept",
                                      "field lake" FROM " --size 100 -o kept",
                                      "field lake" FROM " --size 100 -o kept --format asc",
                                      "convert lake -o kept",
                                      "convert lake -o kept --format geojson"};

static int prepare(void **state) {
    (void)state;
    write_file("kept", "old");
    run(0, "rm -f lake pipe; ln -s " LAKE " lake; mkfifo pipe; "
           "yes 24.97,61.992 | head -n 40000 >points.csv");
    return 0;
}

static void assert_nothing_was_written(void) {
    assert_string_equal(read_file("kept"), "old");
    assert_string_equal(run(0, "ls -A | grep quickvis || true"), "");
}

static void bad_data_leaves_the_old_file(void **state) {
    (void)state;
    run(1, "echo '?,?' >>points.csv; "
           "quickvis see lake" FROM " --targets points.csv -o kept --svg new.svg");
    assert_contains(said(), "line 40001");
    run(1, "quickvis see room.wkt --from 5,5 --to 1,1 -o new.csv --svg kept");
    assert_int_not_equal(access("new.svg", F_OK), 0);
    assert_int_not_equal(access("new.csv", F_OK), 0);
    assert_nothing_was_written();
}

static void run_out_of_room(const char *arguments) {
    run(1, "ulimit -f 2; quickvis %s", arguments);
    assert_int_equal(count_of(said(), "cannot write kept"), 1);
    assert_nothing_was_written();
}

static void running_out_of_room_leaves_the_old_file(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(WRITERS); i++) run_out_of_room(WRITERS[i]);
    run_out_of_room("see lake" FROM " --to 25.03,62.008 --svg kept -o small.csv");
    assert_int_not_equal(access("small.csv", F_OK), 0);
}

/* The signal comes once the program has opened the pipe and been fed, while it waits for more. It
 * runs in the foreground, since a shell makes a background job ignore SIGINT. */
static void interrupt(int number, const char *pipe, const char *feed, const char *arguments) {
    signal(number, SIG_DFL);
    run(128 + number, "sh -c '{ %s; ls -A >during; kill -%d $$; } >%s & exec quickvis %s'; exit $?",
        feed, number, pipe, arguments);
    assert_contains(read_file("during"), ".quickvis-");
    assert_nothing_was_written();
}

static void a_signal_leaves_the_old_file(void **state) {
    (void)state;
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    run(0, "rm lake; mkfifo lake");
    for (const int *number = SIGNALS; number < SIGNALS + COUNT_OF(SIGNALS); number++) {
        for (size_t i = 0; i < COUNT_OF(WRITERS); i++) interrupt(*number, "lake", ":", WRITERS[i]);
        interrupt(*number, "pipe", "cat points.csv",
                  "path " LAKE FROM " --targets pipe --threads 2 -o kept --svg new.svg");
        assert_int_not_equal(access("new.svg", F_OK), 0);
    }
}

static void a_closed_pipe_leaves_the_old_picture(void **state) {
    (void)state;
    const char *command = "quickvis path lake" FROM " --targets points.csv --format csv --svg kept";
    assert_string_equal(run(0, "%s | head -n 1", command), "id,status,length,x,y\n");
    assert_nothing_was_written();
    run(0, "trap '' PIPE; %s | head -n 1", command);
    assert_int_equal(count_of(said(), "cannot write standard output"), 1);
    assert_nothing_was_written();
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

static void a_name_that_promises_a_gis_format_gets_a_warning(void **state) {
    (void)state;
    run(0, "quickvis path room.wkt --from 1,5 --to 8,5 -o walk.gpkg");
    assert_contains(said(), "does not write .gpkg files, so walk.gpkg gets text");
    run(0, "quickvis path room.wkt --from 1,5 --to 8,5 -o walk.txt");
    assert_string_equal(said(), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(bad_data_leaves_the_old_file, prepare),
        cmocka_unit_test_setup(running_out_of_room_leaves_the_old_file, prepare),
        cmocka_unit_test_setup(a_signal_leaves_the_old_file, prepare),
        cmocka_unit_test_setup(a_closed_pipe_leaves_the_old_picture, prepare),
        cmocka_unit_test(a_replaced_file_keeps_its_mode_and_its_links),
        cmocka_unit_test(a_name_that_promises_a_gis_format_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
