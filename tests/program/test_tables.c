/* Tables as people save them. Every form holds the targets (1.5, 5) and (3.25, 5), which are 0.5
 * and 2.25 from the source. */
#include "shell.h"

#define HEADER "id,status,length,x,y\n"
#define ASK "room.wkt --from 1,5 --targets t.txt --format csv"

static const char NUMBERED[] = HEADER "1,ok,0.5,1.5,5\n2,ok,2.25,3.25,5\n";
static const char NAMED[] = HEADER "a,ok,0.5,1.5,5\nb,ok,2.25,3.25,5\n";

static void expect_all(const char *verb, const char *const *tables, size_t count,
                       const char *expected) {
    for (size_t i = 0; i < count; i++) {
        write_file("t.txt", tables[i]);
        const char *csv = run(0, "quickvis %s " ASK " || true", verb);
        if (strcmp(csv, expected) != 0) fail_msg("%s\ngave\n%s%s", tables[i], csv, said());
    }
}

static void headers_name_the_columns_in_any_case_and_order(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "id,x,y\na,1.5,5\nb,3.25,5\n",
        "ID,X,Y\na,1.5,5\nb,3.25,5",
        "note,y,Id,z,x,more\n\"up, left\",5,a,9,1.5,\n5\" pipe,5,b,9,3.25,7\n",
        "id,lon,lat\na,1.5,5\nb,3.25,5\n",
        "Latitude,Longitude,id\n5,1.5,a\n5,3.25,b\n",
        "id,Northing,Easting\na,5,1.5\nb,5,3.25\n",
        "id,X (m),Y [m]\na,1.5,5\nb,3.25,5\n",
        "id,lon,lat,x,y\na,9,9,1.5,5\nb,9,9,3.25,5\n",
        "WKT,id\nPOINT (1.5 5),a\n\"POINT (3.25 5)\",b\n",
        "# id x y\na 1.5 5\nb 3.25 5\n"};
    expect_all("path", TABLES, COUNT_OF(TABLES), NAMED);
}

static void delimiters_quotes_and_decimal_marks_are_told_apart(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "x;y\n1,5;5\n3,25;5\n",
        "x;y\n1,500;5,000\n3,250;5,000\n",
        "x;y\n1.500;5.000\n3.250;5.000\n",
        "sep=;\nx;y\n1.5;5\n3.25;5\n",
        "x\ty\n1,5\t5\n3,250\t5\n",
        "x\t\ty\n1.5\t5\n3.25\t\t\t5\n",
        "x|y\n1.5|5\n3.25|5\n",
        "  x     y\n  1.5   5  \n  3.25  5\n",
        "x y\n1,5 5\n3,25 5\n",
        " x , y \n 1.5 , 5 \n\302\2403.25,\t5\xc2\xa0\n",
        "\"x\",\"y\"\n\"1.5\",\"5\"\n\"3.25\", \"5\"\n",
        "x,y\n\"1,5\",5\n\"3,25\",5\n",
        "x,y,\n+1.5,5.,\n325E-2,0.5e+1,,,\n",
        "x,y,note\n1.5,5,\"two\nlines, and a \"\" too\"\n3.25,5\n"};
    expect_all("path", TABLES, COUNT_OF(TABLES), NUMBERED);
}

static void titles_comments_and_empty_rows_take_no_number(void **state) {
    (void)state;
    static const char *const TABLES[] = {"x,y\r\n1.5,5\r\n3.25,5\r\n",
                                         "x,y\r1.5,5\r3.25,5\r",
                                         "\xef\xbb\xbfx,y\n1.5,5\n3.25,5\n",
                                         "\n\nx,y\n\n1.5,5\n,\n  \n\"\",\"\"\n3.25,5\n\n",
                                         "Survey of 2024, second floor\n\nx,y\n1.5,5\n3.25,5\n",
                                         "Targets;;\n;;\nx;y;\n1,5;5;\n3,25;5;\n",
                                         "Targets as x and y\nx,y\n1.5,5\n3.25,5\n",
                                         "# made by hand\nx,y\n1.5,5\n# 9,9\n3.25,5\n"};
    expect_all("path", TABLES, COUNT_OF(TABLES), NUMBERED);
}

static void plain_columns_need_no_header(void **state) {
    (void)state;
    static const char *const BARE[] = {"1.5,5\n3.25,5\n",
                                       "1.5, 5\n3.25, 5\n",
                                       "1,5;5\n3,25;5\n",
                                       "1.5\t5\n3.25\t5\n",
                                       "1,5 5,0\n3,25 5\n",
                                       "My targets\n\n1.5,5\n3.25,5\n",
                                       "Floor 2 2024\n1.5,5\n3.25,5\n"};
    static const char *const WITH_IDS[] = {"a,1.5,5\nb,3.25,5\n", "1.5 5 a\n3.25 5 b\n"};
    expect_all("path", BARE, COUNT_OF(BARE), NUMBERED);
    assert_contains(said(), "'Floor 2 2024' is taken for a title");
    expect_all("path", WITH_IDS, COUNT_OF(WITH_IDS), NAMED);
}

static void shapes_may_be_quoted_or_not(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "id,wkt\na,\"LINESTRING (1.5 0, 1.5 9)\"\nb,POINT (3.25 5)\n",
        "Geometry,id\nlinestring(1.5 0,1.5 9),a\nPOLYGON ((3.25 1, 4 1, 3.25 9, 3.25 1)),b\n",
        "id;x;y;wkt\na;0;0;LINESTRING (1.5 0, 1.5 9)\nb;0;0;POINT (3.25 5)\n",
        "a,LINESTRING (1.5 0, 1.5 9)\nb,POINT (3.25 5)\n", "id,x,y\na,1.5,5\nb,3.25,5\n"};
    expect_all("reach", TABLES, COUNT_OF(TABLES), NAMED);
}

static void thousands_are_read_where_they_have_one_meaning(void **state) {
    (void)state;
    write_file("wide.wkt", "POLYGON ((-2e6 -9, 2e6 -9, 2e6 9, -2e6 9, -2e6 -9))");
    static const char *const CELLS[] = {"-1,234.5", "-1.234,5", "-1 234,5", "-1'234.5",
                                        "\342\210\2221\302\240234.5"};
    for (size_t i = 0; i < COUNT_OF(CELLS); i++) {
        char table[64];
        snprintf(table, sizeof table, "x;y\n%s;0\n", CELLS[i]);
        write_file("t.txt", table);
        assert_string_equal(
            run(0, "quickvis path wide.wkt --from 0,0 --targets t.txt --format csv"),
            HEADER "1,ok,1234.5,-1234.5,0\n");
    }
}

static void every_encoding_gives_the_id_in_utf8(void **state) {
    (void)state;
    static const char LATIN[] = "id\tx\ty\r\ncaf\xe9\t1.5\t5\r\n";
    static const char EXPECTED[] = HEADER "caf\xc3\xa9,ok,0.5,1.5,5\n";
    write_file("t.txt", LATIN);
    assert_string_equal(run(0, "quickvis path " ASK), EXPECTED);
    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        char wide[2 * sizeof LATIN] = {0};
        wide[big_endian] = '\xff';
        wide[1 - big_endian] = '\xfe';
        for (size_t i = 0; LATIN[i]; i++) wide[2 + 2 * i + big_endian] = LATIN[i];
        for (size_t skipped = 0; skipped <= 2; skipped += 2) {
            write_bytes("t.txt", wide + skipped, sizeof wide - skipped);
            assert_string_equal(run(0, "quickvis path " ASK), EXPECTED);
        }
    }
}

static void ids_come_back_as_given_and_never_as_formulas(void **state) {
    (void)state;
    static const char *const IDS[][2] = {{"007", "\"007\""},
                                         {"1e5", "\"1e5\""},
                                         {"-12", "-12"},
                                         {"#3", "#3"},
                                         {"", ""},
                                         {"\"a, \"\"b\"\"\"", "\"a, \"\"b\"\"\""},
                                         {"\" two\nlines\"", "\" two\nlines\""},
                                         {"=A1+1", "'=A1+1"},
                                         {"@home", "'@home"}};
    for (size_t i = 0; i < COUNT_OF(IDS); i++) {
        char table[64], expected[96];
        snprintf(table, sizeof table, "id,x,y\n%s,1.5,5\n", IDS[i][0]);
        snprintf(expected, sizeof expected, HEADER "%s,ok,0.5,1.5,5\n", IDS[i][1]);
        expect_all("path", (const char *[]){table}, 1, expected);
    }
}

static void a_table_with_no_targets_gives_a_header_and_a_warning(void **state) {
    (void)state;
    static const char *const TABLES[] = {"", "\n\n", "x,y\n", "x,y"};
    expect_all("path", TABLES, COUNT_OF(TABLES), HEADER);
    assert_contains(said(), "no targets");
}

static void what_is_unclear_is_refused_with_its_line_and_cause(void **state) {
    (void)state;
    static const char *const CASES[][3] = {
        {"1,2,3\n", "line 1", "not clear which columns"},
        {"1,2,x\n2,2,3\n", "line 1", "not clear which columns"},
        {"north,west\n1,2\n", "line 1", "name the columns"},
        {"north west\n1 2\n", "line 1", "name the columns"},
        {"1,two\n1,2\n", "line 1", "neither a target nor a header"},
        {"x,y,X\n1,2,3\n", "line 1", "twice"},
        {"3,3\nx,y\n1,2\n", "line 1", "above the header"},
        {"x,y\n1,5,2,5\n", "line 2", "4 cells"},
        {"id x y z\n1 2 3\n", "line 2", "3 cells"},
        {"x,y\n\"1,234\",5\n", "line 2", "a fraction or thousands"},
        {"x;y\n1,5;5\n1.234;5\n", "line 3", "a fraction or thousands"},
        {"x;y\n1.5;5\n1,234;5\n", "line 3", "a fraction or thousands"},
        {"x,y\n1,2\n\n3\n", "line 4", "y is empty"},
        {"id,x,y\n\"a\nb\",1,2\nc,1,2m\n", "line 4", "y is '2m'"},
        {"x,y\n#N/A,2\n", "line 2", "not a finite number"},
        {"#N/A,2\n1,2\n", "line 1", "neither a target nor a header"},
        {"x,y\nNaN,2\n", "line 2", "not a finite number"},
        {"x,y\n1e999,2\n", "line 2", "not a finite number"},
        {"id,x,y\n\"a,1,2\nb,1,2\n", "line 2", "quotes"},
        {"wkt\nLINESTRING (1 1, 2 2)\n", "line 2", "quickvis reach"},
        {"id,wkt\na,\n", "line 2", "empty"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_file("t.txt", CASES[i][0]);
        run(1, "quickvis path " ASK);
        assert_contains(after(after(said(), "t.txt, "), CASES[i][1]), CASES[i][2]);
    }
}

static void a_decimal_comma_far_down_a_table_of_points_is_refused(void **state) {
    (void)state;
    run(1,
        "{ echo 'x;y'; yes '1.500;5' | head -n 20000; echo '1,5;5'; } >t.txt; quickvis path " ASK);
    assert_contains(said(), "line 20002: x is '1,5'");
}

static void a_row_past_the_limit_is_refused(void **state) {
    (void)state;
    run(1, "{ echo x,y; yes 1 | tr -d '\\n'; } | quickvis path room.wkt --from 1,5 --targets -");
    assert_contains(said(), "longer than the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(headers_name_the_columns_in_any_case_and_order),
        cmocka_unit_test(delimiters_quotes_and_decimal_marks_are_told_apart),
        cmocka_unit_test(titles_comments_and_empty_rows_take_no_number),
        cmocka_unit_test(plain_columns_need_no_header),
        cmocka_unit_test(shapes_may_be_quoted_or_not),
        cmocka_unit_test(thousands_are_read_where_they_have_one_meaning),
        cmocka_unit_test(every_encoding_gives_the_id_in_utf8),
        cmocka_unit_test(ids_come_back_as_given_and_never_as_formulas),
        cmocka_unit_test(a_table_with_no_targets_gives_a_header_and_a_warning),
        cmocka_unit_test(what_is_unclear_is_refused_with_its_line_and_cause),
        cmocka_unit_test(a_decimal_comma_far_down_a_table_of_points_is_refused),
        cmocka_unit_test(a_row_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
