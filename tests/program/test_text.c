/* Users' text stays text: in a terminal, a picture, JSON and a spreadsheet. */
#include "shell.h"

#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <unistd.h>

#define ASK "quickvis path room.wkt --from 1,5 --targets t.csv"
#define REPLACEMENT "\xef\xbf\xbd"

/* An escape, a C1 control, a delete, and an override of the direction of writing. */
#define UNRULY "a\033[2J\302\233\177\342\200\256z"
#define SPELLED_OUT "a\\x1b[2J\\u009b\\x7f\\u202ez"

static void assert_no_controls(const char *text) {
    assert_null(strpbrk(text, "\033\a\b\177"));
    assert_null(strstr(text, "\302\233"));
    assert_null(strstr(text, "\342\200\256"));
}

static void messages_spell_out_what_would_drive_a_terminal(void **state) {
    (void)state;
    static const struct {
        int status;
        const char *command;
    } CASES[] = {{2, "quickvis '" UNRULY "'"},
                 {2, "quickvis info room.wkt --radius '" UNRULY "'"},
                 {1, "quickvis view room.wkt --targets '" UNRULY "'"},
                 {1, "quickvis info room.wkt -o 'nowhere/" UNRULY "'"},
                 {1, "echo 'x,y,id,," UNRULY "' >t.csv; " ASK " --id name"},
                 {0, "{ echo '" UNRULY "'; echo 2,5; } >t.csv; " ASK}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        run(CASES[i].status, "%s", CASES[i].command);
        assert_contains(said(), SPELLED_OUT);
        assert_no_controls(said());
    }
}

static void a_name_cannot_forge_a_line_of_its_own(void **state) {
    (void)state;
    run(1, "quickvis view room.wkt --targets 'a\nquickvis: caf\xe9 \xc3\xa9'");
    assert_contains(said(), "a\\nquickvis: caf\\xe9 \xc3\xa9");
    assert_int_equal(count_of(said(), "\n"), 1);
}

static void text_results_spell_out_ids_kept_cells_and_repairs(void **state) {
    (void)state;
    write_file("t.csv", "id,x,y," UNRULY "\n" UNRULY ",2,5," UNRULY "\n");
    const char *table = run(0, ASK " --keep-columns");
    assert_int_equal(count_of(table, SPELLED_OUT), 3);
    assert_no_controls(table);

    write_file(UNRULY, "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (5 5, 12 5, 12 6, 5 6, 5 5))");
    const char *info = run(0, "quickvis info '" UNRULY "'");
    assert_contains(after(info, "\nrepair "), "[2J\\u009b\\x7f\\u202ez");
    assert_no_controls(info);
}

/* Opens a pseudo-terminal, and names its other end in $TERMINAL. */
static int open_terminal(void) {
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) return -1;
    setenv("TERMINAL", ptsname(terminal), 1);
    return terminal;
}

/* Reading ends once the terminal is empty, since the program has closed it. */
static void read_and_close(int terminal, char *shown, size_t capacity) {
    size_t length = 0;
    for (ssize_t got = 1; got > 0 && length + 1 < capacity;) {
        got = read(terminal, shown + length, capacity - 1 - length);
        if (got > 0) length += (size_t)got;
    }
    shown[length] = '\0';
    close(terminal);
}

static void csv_is_exact_in_a_file_and_spelled_out_on_a_terminal(void **state) {
    (void)state;
    write_file("t.csv", "id,x,y\n" UNRULY ",2,5\n");
    assert_contains(run(0, ASK " --format csv"), "\n" UNRULY ",ok");

    char shown[1024];
    int terminal = open_terminal();
    if (terminal < 0) skip();
    run(0, ASK " --format csv >\"$TERMINAL\"");
    read_and_close(terminal, shown, sizeof shown);
    assert_contains(shown, SPELLED_OUT ",ok");
    assert_no_controls(shown);
}

/* The signal comes while the program waits for its map, and says so. */
static void an_interrupt_takes_the_progress_line_off_the_terminal(void **state) {
    (void)state;
    char shown[1024];
    int terminal = open_terminal();
    if (terminal < 0) skip();
    signal(SIGINT, SIG_DFL);
    run(128 + SIGINT, "mkfifo slow; TERM=xterm sh -c '{ kill -INT $$; } >slow & "
                      "exec quickvis info slow 2>\"$TERMINAL\"'; exit $?");
    read_and_close(terminal, shown, sizeof shown);
    assert_string_equal(after(shown, "reading the map\033[K"), "\r\033[K");
}

static void geojson_has_no_controls_and_reads_back_as_given(void **state) {
    (void)state;
    write_file("t.csv", "id,x,y\n" UNRULY ",2,5\n");
    const char *text = run(0, ASK " --format geojson");
    assert_no_controls(text);

    json_t *found = json_loads(text, 0, NULL);
    json_t *feature = json_array_get(json_object_get(found, "features"), 0);
    json_t *id = json_object_get(json_object_get(feature, "properties"), "id");
    assert_string_equal(json_string_value(id), UNRULY);
    json_decref(found);
}

static void a_picture_holds_only_what_xml_allows(void **state) {
    (void)state;
    /* A surrogate, a code point in too many bytes, and a character that is cut short. */
    run(0, "cp room.wkt 'a\xed\xa0\x80-\xc0\xaf-\xe2\x82' && quickvis draw a?*-?* -o map.svg");
    assert_contains(read_file("map.svg"),
                    "<title>a" REPLACEMENT REPLACEMENT REPLACEMENT "-" REPLACEMENT REPLACEMENT
                    "-" REPLACEMENT REPLACEMENT "</title>");

    write_file("t.csv", "id,x,y\n</text>&\xef\xbf\xbe\b\xf0\x9f\x9a\xaa,2,5\n");
    run(0, ASK " --svg ids.svg");
    assert_contains(read_file("ids.svg"),
                    ">&#60;/text&#62;&#38;" REPLACEMENT " \xf0\x9f\x9a\xaa</text>");
}

static const char *cell_for(const char *given, const char *options) {
    char table[128];
    snprintf(table, sizeof table, "x,y,note\n2,5,%s\n", given);
    write_file("t.csv", table);
    return after(run(0, ASK " --keep-columns --format csv %s", options), "1,ok,1,2,5,");
}

static void what_a_spreadsheet_would_run_gets_an_apostrophe(void **state) {
    (void)state;
    static const char *const CELLS[][2] = {{"+A1", "'+A1\n"},
                                           {"-2+3", "'-2+3\n"},
                                           {"\"=SUM(A1,B1)\"", "\"'=SUM(A1,B1)\"\n"},
                                           {"\"\t=1\"", "\"'\t=1\"\n"},
                                           {"\"=\"\"12\"\"\"", "\"'=\"\"12\"\"\"\n"},
                                           {"\xef\xbc\x9dZ1", "'\xef\xbc\x9dZ1\n"}};
    for (size_t i = 0; i < COUNT_OF(CELLS); i++) {
        assert_string_equal(cell_for(CELLS[i][0], ""), CELLS[i][1]);
        assert_contains(said(), "--raw-ids");
        assert_null(strchr(cell_for(CELLS[i][0], "--raw-ids"), '\''));
        assert_string_equal(said(), "");
    }

    write_file("t.csv", "x,y,@head\n2,5,1\n");
    assert_contains(run(0, ASK " --keep-columns --format csv"), ",y,'@head\n");
}

static void numbers_and_plain_words_get_none(void **state) {
    (void)state;
    static const char *const CELLS[] = {"-7", "+3", "-1.5e3", "\"-2,5\"", "-", "a=b", "me@home"};
    for (size_t i = 0; i < COUNT_OF(CELLS); i++) {
        assert_null(strchr(cell_for(CELLS[i], ""), '\''));
        assert_string_equal(said(), "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_spell_out_what_would_drive_a_terminal),
        cmocka_unit_test(a_name_cannot_forge_a_line_of_its_own),
        cmocka_unit_test(text_results_spell_out_ids_kept_cells_and_repairs),
        cmocka_unit_test(csv_is_exact_in_a_file_and_spelled_out_on_a_terminal),
        cmocka_unit_test(an_interrupt_takes_the_progress_line_off_the_terminal),
        cmocka_unit_test(geojson_has_no_controls_and_reads_back_as_given),
        cmocka_unit_test(a_picture_holds_only_what_xml_allows),
        cmocka_unit_test(what_a_spreadsheet_would_run_gets_an_apostrophe),
        cmocka_unit_test(numbers_and_plain_words_get_none),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
