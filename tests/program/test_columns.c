/* Tables from QGIS, ArcGIS, R and pandas; --id and --keep-columns; and the unit of results. The
 * targets are (1.5, 5) and (3.25, 5), which are 0.5 and 2.25 from the source. */
#include "shell.h"

#include <jansson.h>

#define HEADER "id,status,length,x,y"
#define FIRST ",ok,0.5,1.5,5"
#define SECOND ",ok,2.25,3.25,5"
#define ASK "quickvis path room.wkt --from 1,5 --targets t.txt"

#define POINT(x) "\"geometry\":{\"type\":\"Point\",\"coordinates\":[" #x ",5]}"

static const char FEATURES[] =
    "{\"type\":\"FeatureCollection\",\"features\":[\n"
    "{\"type\":\"Feature\",\"properties\":{\"id\":\"a\",\"Ref\":70,\"open\":true}," POINT(
        1.5) "},\n"
             "{\"type\":\"Feature\",\"properties\":{\"tags\":[1,2],\"id\":\"b\",\"open\":null,"
             "\"Ref\":\"x\"}," POINT(3.25) "}]}";

static const char *csv_from(const char *table, const char *options) {
    write_file("t.txt", table);
    return run(0, ASK " --format csv %s", options);
}

static void expect_named(const char *const *tables, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_string_equal(csv_from(tables[i], ""), HEADER "\na" FIRST "\nb" SECOND "\n");
        assert_string_equal(said(), "");
    }
}

static void the_names_that_gis_programs_give_are_known(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "OID_;id;Shape;POINT_Y;POINT_X\n1;a;Point;5;1,5\n2;b;Point;5;3,25\n",
        "id,X Coord,Y_Coord\na,1.5,5\nb,3.25,5\n",
        "fid\tid\tycoord\txcoord\n8\ta\t5\t1.5\n9\tb\t5\t3.25\n",
        "id,wkt_geom\na,PointZ (1.5 5 3)\nb,MultiPoint ((3.25 5))\n",
        "\"id\",\"coords.x1\",\"coords.x2\"\n\"a\",1.5,5\n\"b\",3.25,5\n",
        "id,POINT_X,POINT_Y,x,y\na,9,9,1.5,5\nb,9,9,3.25,5\n"}; /* the plain names win */
    expect_named(TABLES, COUNT_OF(TABLES));
}

static void a_coordinate_may_be_named_twice_while_the_numbers_agree(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "id,x,y,easting,northing\na,1.5,5,1.50,5\nb,3.25,5,3.25,5.0\n",
        "Y,id,x,y\n5,a,1.5,5.000000000000001\n5,b,3.25,5\n"};
    expect_named(TABLES, COUNT_OF(TABLES));

    write_file("t.txt", "X,Y,x,y\n1,2,1,2\n3,4,3,4\n5,6,5,6.01\n");
    run(1, ASK);
    assert_contains(said(), "line 4: the header names a coordinate twice");
}

static void the_row_names_of_r_are_ids_and_shift_no_column(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "\"x\" \"y\"\n\"a\" 1.5 5\n\"b\" 3.25 5\n",
        "\"y\";\"x\";\"z\"\n\"a\";5;1,5;0\n\"b\";5;3,25;NA\n",
        "\"z\",\"x\",\"y\",\"id\"\n\"1\",7,1.5,5,\"a\"\n\"2\",7,3.25,5,\"b\"\n",
        "\"wkt\"\n\"a\"\t\"POINT (1.5 5)\"\n\"b\"\t\"POINT (3.25 5)\"\n"};
    expect_named(TABLES, COUNT_OF(TABLES));

    /* With the last column empty, the rows would fit the header as well. */
    assert_string_equal(
        csv_from("\"z\",\"x\",\"y\",\"seen\"\n\"4\",7,1.5,5,\n\"9\",7,3.25,5,\n", ""),
        HEADER "\n4" FIRST "\n9" SECOND "\n");
}

static void a_delimiter_at_the_end_of_each_row_is_no_row_name(void **state) {
    (void)state;
    static const char *const TABLES[] = {
        "\"id\",\"x\",\"y\",\"z\"\n\"a\",1.5,5,0,\n\"b\",3.25,5,0,\n",
        "\"x\",\"y\",\"z\",\"id\"\n\"1.5\",\"5\",\"0\",\"a\",\n\"3.25\",\"5\",\"0\",\"b\",\n"};
    expect_named(TABLES, COUNT_OF(TABLES));
}

static void row_names_without_quotes_are_never_misread_in_silence(void **state) {
    (void)state;
    write_file("t.txt", "x y\n1 1.5 5\n2 3.25 5\n");
    run(1, ASK);
    assert_contains(said(), "row.names = FALSE");

    csv_from("x\ty\tnote\n1\t1.5\t5\t\n2\t3.25\t5\t\n", "");
    assert_contains(after(said(), "warning"), "row.names = FALSE");
}

static void a_numbering_of_the_rows_gets_a_note_whose_advice_works(void **state) {
    (void)state;
    static const char *const TABLES[] = {"\"\",\"x\",\"y\"\n\"10\",1.5,5\n\"20\",3.25,5\n",
                                         "x,y,Unnamed: 0\n1.5,5,10\n3.25,5,20\n",
                                         "x,OBJECTID,y\n1.5,10,5\n3.25,20,5\n"};
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_string_equal(csv_from(TABLES[i], ""), HEADER "\n1" FIRST "\n2" SECOND "\n");
        const char *column = after(said(), "--id ");
        assert_string_equal(
            run(0, ASK " --format csv --id %.*s", (int)strcspn(column, " "), column),
            HEADER "\n10" FIRST "\n20" SECOND "\n");
        assert_string_equal(said(), "");
    }
}

static void id_names_a_column_or_a_property_and_a_wrong_name_is_refused(void **state) {
    (void)state;
    static const char TABLE[] = "id,ID,x,y,Ref\n1,2,1.5,5,70\n3,4,3.25,5,x\n";
    static const char EXPECTED[] = HEADER "\n70" FIRST "\nx" SECOND "\n";
    assert_string_equal(csv_from(TABLE, "--id ref"), EXPECTED);
    assert_string_equal(csv_from(TABLE, "--id ID"), HEADER "\n2" FIRST "\n4" SECOND "\n");
    run(1, ASK " --id name");
    assert_contains(said(), "no column 'name'; give --id one of 'id', 'ID', 'x', 'y', 'Ref'");

    assert_string_equal(csv_from(FEATURES, "--id ref"), EXPECTED);
    run(1, ASK " --id name");
    assert_contains(said(), "has a property 'name'");
    run(2, "quickvis path room.wkt --from 1,5 --to 2,5 --id name");
}

static void long_whole_ids_keep_every_digit(void **state) {
    (void)state;
    static const char LONG[] = "{\"type\":\"Feature\",\"properties\":{\"id\":-98765432109876543210,"
                               "\"cell\":617700169958293503999}," POINT(1.5) "}";
    assert_string_equal(csv_from(LONG, "--keep-columns"), HEADER
                        ",cell\n\"-98765432109876543210\"" FIRST ",\"617700169958293503999\"\n");
    assert_contains(csv_from(LONG, "--id cell"), "\n\"617700169958293503999\",ok");
}

static void kept_columns_come_last_under_names_of_their_own(void **state) {
    (void)state;
    static const char TABLE[] = "Status,x,,y,note,note\n"
                                "\"a, \"\"b\"\"\",1.5,007,5,n,m\n"
                                "shut,5,1,5\n";
    assert_string_equal(csv_from(TABLE, "--keep-columns --geometry"), HEADER
                        ",wkt,target_Status,column_3,note,note_4\n"
                        "1" FIRST ",\"LINESTRING (1 5, 1.5 5)\",\"a, \"\"b\"\"\",\"007\",n,m\n"
                        "2,outside,,,,,shut,1,,\n");
    assert_contains(after(run(0, ASK " --keep-columns"), "outside"), "shut");
}

static void the_properties_of_all_features_are_kept_even_from_a_pipe(void **state) {
    (void)state;
    static const char EXPECTED[] =
        HEADER ",Ref,open,tags\na" FIRST ",70,true,\nb" SECOND ",x,,\"[1,2]\"\n";
    assert_string_equal(csv_from(FEATURES, "--keep-columns"), EXPECTED);
    assert_string_equal(run(0, "cat t.txt | quickvis path room.wkt --from 1,5 --targets - "
                               "--keep-columns --format csv"),
                        EXPECTED);
}

static json_t *first_properties(json_t *collection) {
    return json_object_get(json_array_get(json_object_get(collection, "features"), 0),
                           "properties");
}

static void kept_numbers_are_numbers_in_geojson_and_codes_are_text(void **state) {
    (void)state;
    write_file("t.txt", "x,y,seats,share,zip,quoted,none\n1.5,5,-120,0.25,00501,\"7\",\n");
    json_t *found = json_loads(run(0, ASK " --keep-columns --format geojson"), 0, NULL);
    json_t *kept = first_properties(found);
    assert_int_equal(json_integer_value(json_object_get(kept, "seats")), -120);
    assert_near(json_real_value(json_object_get(kept, "share")), 0.25, 0);
    assert_string_equal(json_string_value(json_object_get(kept, "zip")), "00501");
    assert_string_equal(json_string_value(json_object_get(kept, "quoted")), "7");
    assert_true(json_is_null(json_object_get(kept, "none")));
    json_decref(found);
}

static void kept_columns_and_notes_do_not_depend_on_the_threads(void **state) {
    (void)state;
    run(0, "{ echo x,y,a,b; seq 30000 | sed 's/.*/1.&,5,=&,row &/'; } >t.txt");
    run(0, ASK
        " --keep-columns --threads 1 -o one.csv 2>one && " ASK
        " --keep-columns --threads 5 -o five.csv 2>five && cmp one.csv five.csv && cmp one five");
    assert_contains(read_file("five"), "before 30000 cells");
    assert_contains(read_file("five.csv"), ",1.29999,5,'=29999,row 29999\n");
}

static void results_say_their_unit_where_the_map_has_one(void **state) {
    (void)state;
    write_file("feet.json", "{\"type\":\"Polygon\",\"crs\":{\"type\":\"name\",\"properties\":"
                            "{\"name\":\"EPSG:2263\"}},\"coordinates\":[[[990000,200000],"
                            "[990100,200000],[990100,200100],[990000,200000]]]}");
    const char *ask = "quickvis path feet.json --from 990050,200010 --to 990080,200050";
    assert_contains(run(0, "%s", ask), "length  50 US survey feet\n");
    assert_contains(run(0, "%s --format geojson", ask), "\"unit\":\"US survey foot\"");
    assert_string_equal(run(0, "%s --format csv", ask), HEADER "\n1,ok,50,990080,200050\n");
    assert_contains(said(), "lengths are in US survey feet");
    assert_contains(run(0, "quickvis view feet.json --at 990050,200010"),
                    "5000 square US survey feet");
    assert_contains(run(0, "quickvis info feet.json --format csv"), "\nunit,US survey foot\n");

    write_file("grid.map", "type octile\nheight 1\nwidth 3\nmap\n...\n");
    assert_contains(run(0, "echo 2,1 | quickvis path grid.map --from 0,0 --targets -"),
                    "length (cells)");
    assert_contains(run(0, "quickvis path room.wkt --from 1,5 --to 2,5"), "length  1\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_names_that_gis_programs_give_are_known),
        cmocka_unit_test(a_coordinate_may_be_named_twice_while_the_numbers_agree),
        cmocka_unit_test(the_row_names_of_r_are_ids_and_shift_no_column),
        cmocka_unit_test(a_delimiter_at_the_end_of_each_row_is_no_row_name),
        cmocka_unit_test(row_names_without_quotes_are_never_misread_in_silence),
        cmocka_unit_test(a_numbering_of_the_rows_gets_a_note_whose_advice_works),
        cmocka_unit_test(id_names_a_column_or_a_property_and_a_wrong_name_is_refused),
        cmocka_unit_test(long_whole_ids_keep_every_digit),
        cmocka_unit_test(kept_columns_come_last_under_names_of_their_own),
        cmocka_unit_test(the_properties_of_all_features_are_kept_even_from_a_pipe),
        cmocka_unit_test(kept_numbers_are_numbers_in_geojson_and_codes_are_text),
        cmocka_unit_test(kept_columns_and_notes_do_not_depend_on_the_threads),
        cmocka_unit_test(results_say_their_unit_where_the_map_has_one),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
