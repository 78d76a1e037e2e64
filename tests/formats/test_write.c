#include <math.h>

#include "support.h"

#define LONLAT OPTIONS(.coordinates = QV_COORDINATES_LONLAT)

/* Reads the text as a map, and returns what is written of it, which is also left in "written". */
static const char *convert(const char *text, const qv_plan_options *options, qv_syntax syntax) {
    static char written[1 << 14];
    qv_plan *plan = read_text(text, options);
    FILE *file = open_file("written", "w+b");
    assert_int_equal(qv_plan_write(plan, QV_LAYER_WALK, syntax, file, NULL), QV_OK);
    qv_plan_destroy(plan);
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    written[fread(written, 1, sizeof written - 1, file)] = '\0';
    assert_int_equal(fclose(file), 0);
    return written;
}

TEST(outer_rings_run_counterclockwise_and_holes_the_other_way) {
    assert_string_equal(
        convert(
            "POLYGON ((0 0, 0 9, 9 0, 0 0), (1 1, 2.5 1, 1 2, 1 1)) POLYGON ((9 9, 8 9, 9 8, 9 9))",
            NULL, QV_SYNTAX_WKT),
        "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2.5 1, 1 1)), ((9 9, 8 9, 9 8, 9 9)))\n");
}

TEST(degrees_are_written_exactly_as_read_and_with_no_crs) {
    assert_string_equal(
        convert("POLYGON ((24.91 60.17, 24.9200001 60.17, 24.91 60.18000000000001, 24.91 60.17))",
                LONLAT, QV_SYNTAX_GEOJSON),
        "{\"type\":\"FeatureCollection\",\"features\":[\n"
        "{\"type\":\"Feature\",\"properties\":{\"kind\":\"free space\"},\"geometry\":{\"type\":"
        "\"MultiPolygon\",\"coordinates\":[[[[24.91,60.17],[24.9200001,60.17],"
        "[24.91,60.18000000000001],[24.91,60.17]]]]}}\n]}\n");
}

TEST(a_planar_map_with_walls_reads_back_the_same_in_both_syntaxes) {
    for (qv_syntax syntax = QV_SYNTAX_WKT; syntax <= QV_SYNTAX_GEOJSON; syntax++) {
        convert(ROOM "LINESTRING (5 0, 5 4)", NULL, syntax);
        qv_plan *plan = read_file("written", NULL);
        assert_false(qv_plan_is_lonlat(plan));
        assert_near(area_of(plan, QV_LAYER_MAP), 100, 0);
        assert_near(path_length(plan, AT(2, 0), AT(8, 0)), 10, 1e-12);
        qv_plan_destroy(plan);
    }
}

TEST(obstacles_are_written_as_the_free_space_within_their_frame) {
    convert("POLYGON ((0 0, 8 0, 8 8, 0 8, 0 0), (3 3, 5 3, 5 5, 3 5, 3 3))",
            OPTIONS(.obstacles = true), QV_SYNTAX_WKT);
    qv_plan *plan = read_file("written", NULL);
    assert_null(qv_plan_note(plan, 0, NULL));
    assert_true(is_free(plan, AT(-1, -1)) && !is_free(plan, AT(1, 1)) && is_free(plan, AT(4, 4)));
    qv_plan_destroy(plan);
}

TEST(a_ring_that_touches_itself_is_written_as_an_outer_ring_and_a_hole) {
    assert_string_equal(
        convert("POLYGON ((0 0, 5 0, 4 2, 6 2, 5 0, 9 0, 5 9, 0 0))", NULL, QV_SYNTAX_WKT),
        "MULTIPOLYGON (((0 0, 5 0, 9 0, 5 9, 0 0), (5 0, 4 2, 6 2, 5 0)))\n");
}

TEST(a_map_across_the_antimeridian_is_written_in_two_parts) {
    const char *text =
        convert("POLYGON ((179.96875 0, -179.96875 0, -179.96875 0.0625, 179.96875 0.0625))"
                "LINESTRING (179.96875 0.03125, -179.96875 0.03125)",
                LONLAT, QV_SYNTAX_WKT);
    assert_has(text, ")), ((");
    assert_has(text, " 180 0.0625");
    assert_has(text, "-180 0.0625");
    qv_plan *plan = read_file("written", LONLAT);
    assert_false(has_note(plan, "the short way"));
    assert_true(isfinite(path_length(plan, AT(179.98, 0.01), AT(-179.98, 0.01))));
    assert_true(isinf(path_length(plan, AT(179.98, 0.01), AT(-179.98, 0.05))));
    qv_plan_destroy(plan);
}

TEST(a_failed_write_is_reported) {
    qv_plan *plan = read_text(ROOM, NULL);
    FILE *read_only = open_file("map", "rb");
    qv_fault fault;
    assert_int_equal(qv_plan_write(plan, QV_LAYER_MAP, QV_SYNTAX_WKT, read_only, &fault),
                     QV_BAD_MAP);
    assert_has(fault.message, "cannot write the map");
    assert_int_equal(qv_plan_write(plan, QV_LAYER_MAP, QV_SYNTAX_WKT, NULL, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(fclose(read_only), 0);
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outer_rings_run_counterclockwise_and_holes_the_other_way),
        cmocka_unit_test(degrees_are_written_exactly_as_read_and_with_no_crs),
        cmocka_unit_test(a_planar_map_with_walls_reads_back_the_same_in_both_syntaxes),
        cmocka_unit_test(obstacles_are_written_as_the_free_space_within_their_frame),
        cmocka_unit_test(a_ring_that_touches_itself_is_written_as_an_outer_ring_and_a_hole),
        cmocka_unit_test(a_map_across_the_antimeridian_is_written_in_two_parts),
        cmocka_unit_test(a_failed_write_is_reported),
    };
    return RUN_TESTS(tests);
}
