#include <string.h>

#include "support.h"

#define POINT "\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}"

/* Appends each ring as O, H or W for its kind, and its points. */
static void describe(char *text, size_t capacity, const qv_ring *rings, size_t count) {
    for (size_t r = 0; r < count; r++) {
        append(text, capacity, "%c", "OHW"[rings[r].kind]);
        for (size_t i = 0; i < rings[r].count; i++)
            append(text, capacity, " %g,%g", rings[r].points[i].x, rings[r].points[i].y);
        append(text, capacity, ";");
    }
}

/* What the shape makes of the text: its rings, or its fault. */
static const char *parsed(qv_shape *shape, const char *text) {
    static qv_fault result;
    const qv_ring *rings;
    size_t count;
    result.message[0] = '\0';
    if (qv_shape_parse(shape, text, strcspn(text, "|"), &rings, &count, &result) == QV_OK)
        describe(result.message, sizeof result.message, rings, count);
    return result.message;
}

TEST(one_shape_parses_geometry_after_geometry_good_or_bad) {
    static const char *const cases[][2] = {
        {"POINT (1 2)", "W 1,2;"},
        {" linestring z(1 2 9,3 4 9) |not part of it", "W 1,2 3,4;"},
        {"POINT (1 x)", "expected a finite number for y, but column 10 has 'x'"},
        {"MULTIPOINT ((1 2), 3 4, EMPTY)", "W 1,2;W 3,4;"},
        {"POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2))", "O 0,0 9,0 0,9 0,0;H 1,1 2,1 1,2;"},
        {"GEOMETRYCOLLECTION (POINT (1 2), MULTILINESTRING ((0 0, 1 1)))", "W 1,2;W 0,0 1,1;"},
        {"POLYGON EMPTY", ""},
        {"POINT (1 2) 3", "expected the end of the geometry, but column 13 has '3'"},
        {"POINT (1 2|)", "expected ')', but the text ends; it may have been cut short"},
        {"{\"type\":\"MultiLineString\",\"coordinates\":[[[1,2],[3,4]],[]]}", "W 1,2 3,4;"},
        {"{\"type\":\"Feature\"," POINT "}", "W 1,2;"}};
    qv_shape *shape = NULL;
    assert_int_equal(qv_shape_create(NULL, &shape), QV_OK);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(parsed(shape, cases[i][0]), cases[i][1]);
    assert_has(parsed(shape, "{\"type\":"), "not valid JSON");
    qv_shape_destroy(shape);
}

TEST(shapes_are_projected_as_their_plan_is) {
    qv_plan *plan = read_text("POLYGON ((9 -1, 11 -1, 10 1, 9 -1))",
                              OPTIONS(.coordinates = QV_COORDINATES_LONLAT));
    qv_shape *shape = NULL;
    assert_int_equal(qv_shape_create(plan, &shape), QV_OK);
    assert_string_equal(parsed(shape, "POINT (10 0.01)"), "W 0,1105.74;");
    assert_has(parsed(shape, "POINT (10 95)"), "10,95 is no longitude and latitude");
    qv_shape_destroy(shape);
    qv_plan_destroy(plan);
}

/* A line for each feature, and then the fault if there is one. NULL if the text is not JSON. */
static const char *listed(const char *content) {
    static char list[1 << 17];
    list[0] = '\0';
    FILE *file = open_file(save("targets", content), "rb");
    qv_text *text = NULL;
    qv_features *features = NULL;
    assert_int_equal(qv_text_create(file, "targets", &text, NULL), QV_OK);
    assert_int_equal(qv_features_create(text, NULL, &features), QV_OK);
    bool json = qv_text_is_json(text);
    qv_fault fault = {QV_OK, ""};
    const qv_feature *feature;
    while (json && qv_features_next(features, &feature, &fault) == QV_OK && feature) {
        APPEND(list, "%zu %s ", feature->line, feature->id ? feature->id : "-");
        describe(list, sizeof list, feature->rings, feature->count);
        APPEND(list, "\n");
    }
    APPEND(list, "%s", fault.message);
    qv_features_destroy(features);
    qv_text_destroy(text);
    assert_int_equal(fclose(file), 0);
    return json ? list : NULL;
}

TEST(features_come_in_order_with_their_ids_as_given) {
    assert_string_equal(
        listed("{\"type\":\"FeatureCollection\",\"id\":\"all\",\"features\":[\n"
               "{\"type\":\"Feature\",\"id\":\"007\",\"properties\":{\"id\":1}," POINT "},\n"
               "{\"type\":\"Feature\",\"id\":9007199254740993," POINT "},\n"
               "{\"type\":\"Feature\",\"id\":null,\"properties\":{\"ID\":\"caf\xE9 }\"}," POINT
               "},\n"
               "{\"type\":\"Feature\",\"id\":2.5,\"geometry\":null},\n"
               "{\"type\":\"Feature\",\"properties\":{}," POINT "}]}"),
        "2 007 W 1,2;\n3 9007199254740993 W 1,2;\n4 caf\xC3\xA9 } W 1,2;\n5 2.5 \n6 - W 1,2;\n");
}

TEST(a_sequence_of_features_or_geometries_needs_no_collection) {
    assert_string_equal(listed("{\"type\":\"Feature\"," POINT "}\n\n"
                               "{\"type\":\"Point\",\"coordinates\":[3,4]}\n"),
                        "1 - W 1,2;\n3 - W 3,4;\n");
    assert_string_equal(listed("{\"type\":\"FeatureCollection\",\"features\":[]}"), "");
}

TEST(features_before_a_fault_are_delivered) {
    assert_has(listed("{\"features\":[{\"type\":\"Feature\"," POINT "},\n{\"type\":\"Feature\"}]}"),
               "1 - W 1,2;\ntargets, line 2: this feature has no \"geometry\"");
}

TEST(a_long_collection_is_read_across_many_chunks) {
    static char content[1 << 18] = "{\"type\":\"FeatureCollection\",\"features\":[",
                             expected[1 << 17];
    for (int i = 1; i <= 2500; i++) {
        APPEND(content, "{\"type\":\"Feature\",\"id\":\"\\\"%d\"," POINT "}%s", i,
               i < 2500 ? ",\n" : "]}");
        APPEND(expected, "%d \"%d W 1,2;\n", i, i);
    }
    assert_string_equal(listed(content), expected);
}

TEST(properties_keep_their_order_their_kind_and_every_digit) {
    save("targets", "{\"type\":\"Feature\",\"id\":123456789012345678901234567890,\"properties\":{"
                    "\"z\":\"NaN\",\"cell\":-9223372036854775809,\"h\":0.1,\"n\":9007199254740993,"
                    "\"gap\":NaN,\"far\":-Infinity,\"open\":true,\"tags\":[1, \"a\"]}," POINT "}");
    assert_string_equal(list_features("targets", NULL),
                        "123456789012345678901234567890 1,2 z='NaN' cell='-9223372036854775809' "
                        "h=0.1 n=9007199254740993 gap=null far=null open=true tags=[1,\"a\"]\n");
}

TEST(a_coordinate_may_be_a_long_whole_number_but_not_nan) {
    assert_string_equal(listed("{\"type\":\"Point\",\"coordinates\":[100000000000000000000,2]}"),
                        "1 - W 1e+20,2;\n");
    assert_has(listed("{\"type\":\"Point\",\"coordinates\":[NaN,2]}"), "is not two numbers");
}

TEST(records_are_read_from_an_array_or_a_line_each) {
    save("targets", "[\n{\"Id\":7,\"type\":\"exit\",\"X\":1.5,\"Y\":\"2\"},\n"
                    "{\"name\":\"b\",\"wkt\":\"POINT (3 4)\"}\n]\n{\"lat\":6,\"lng\":5}");
    assert_string_equal(list_features("targets", NULL),
                        "7 1.5,2 Id=7 type='exit'\n- 3,4 name='b'\n- 5,6\n");
    assert_string_equal(listed("[{\"type\":\"Feature\"," POINT "}]"), "1 - W 1,2;\n");
    assert_has(listed("[{\"x\":1,\"y\":2},\n{\"x\":\"1 m\",\"y\":2}]"),
               "line 2: the coordinates of this record are not two numbers");
    assert_has(listed("[{\"a\":1}]"), "nor is it a record");
    assert_has(listed("[{\"x\":1,\"y\":2}"), "cut short");
}

TEST(a_table_is_not_taken_for_json) {
    assert_null(listed("x,y\n1,2\n"));
    assert_null(listed("{6B29FC40-CA47-1067-B31D-00DD010662DA},1,2\n"));
    assert_null(listed(""));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_shape_parses_geometry_after_geometry_good_or_bad),
        cmocka_unit_test(shapes_are_projected_as_their_plan_is),
        cmocka_unit_test(features_come_in_order_with_their_ids_as_given),
        cmocka_unit_test(a_sequence_of_features_or_geometries_needs_no_collection),
        cmocka_unit_test(features_before_a_fault_are_delivered),
        cmocka_unit_test(a_long_collection_is_read_across_many_chunks),
        cmocka_unit_test(properties_keep_their_order_their_kind_and_every_digit),
        cmocka_unit_test(a_coordinate_may_be_a_long_whole_number_but_not_nan),
        cmocka_unit_test(records_are_read_from_an_array_or_a_line_each),
        cmocka_unit_test(a_table_is_not_taken_for_json),
    };
    return RUN_TESTS(tests);
}
