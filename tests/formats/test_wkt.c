#include "support.h"

TEST(every_way_of_writing_a_room_gives_the_room) {
    static const char *const rooms[] = {
        ROOM,
        "Polygon((0 0,0 1e1,+10 10.,10 .0,0 0))",
        "POLYGON Z ((0 0 1, 10 0 1, 10 10 NaN, 0 10 1, 0 0 1))",
        "POLYGONZM((0 0 1 2, 10 0 1 2, 10 10 1 2, 0 10 1 2, 0 0 1 2))",
        "SRID=3857;" ROOM,
        "\"" ROOM "\"\n",
        "MULTIPOLYGON (EMPTY, ((0 0, 10 0, 10 0, 10 5, 10 10, 0 10, 0 0), EMPTY))",
        "GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION (" ROOM "), GEOMETRYCOLLECTION EMPTY)",
        "LINESTRING (0 0, 10 0, 10 10, 0 10, 0 0)",
        "POLYGON\xC2\xA0((0\t0, 10 0,\n10 10, 0 10, 0 0));"};
    for (size_t i = 0; i < COUNT(rooms); i++) assert_reads(rooms[i], NULL, 100, NULL);
}

TEST(a_file_may_hold_a_geometry_on_each_line) {
    assert_reads(ROOM "\nPOLYGON ((20 0, 22 0, 20 1, 20 0))\n", NULL, 101, NULL);
}

TEST(a_valid_map_keeps_its_points_and_their_order) {
    qv_plan *plan =
        read_text("POLYGON ((0.1 0.2, 0.1 7, 3 7, 5.000000000000001 7, 0.1 0.2))", NULL);
    const qv_point expected[] = {{0.1, 0.2}, {0.1, 7}, {3, 7}, {5.000000000000001, 7}};
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    assert_int_equal(count, 1);
    assert_int_equal(rings[0].count, 4);
    assert_memory_equal(rings[0].points, expected, sizeof expected);
    assert_ptr_equal(qv_plan_rings(plan, QV_LAYER_WALK, &count), rings);
    assert_ptr_equal(qv_plan_rings(plan, QV_LAYER_SIGHT, &count), rings);
    assert_string_equal(qv_plan_format(plan), "WKT");
    assert_false(qv_plan_is_lonlat(plan));
    qv_plan_destroy(plan);
}

TEST(lines_beside_polygons_are_walls_and_points_are_ignored) {
    qv_plan *plan = read_text(
        "GEOMETRYCOLLECTION (" ROOM ", LINESTRING (5 0, 5 4), MULTIPOINT (1 1, (2 2)))", NULL);
    assert_true(has_note(plan, "took 1 line as a thin wall (ring 2)"));
    assert_true(has_note(plan, "ignored 2 points"));
    assert_near(path_length(plan, AT(2, 0), AT(8, 0)), 10, 1e-12);
    qv_plan_destroy(plan);
}

TEST(an_srid_of_degrees_is_pointed_out) {
    assert_reads("SRID=4326;" ROOM, NULL, 100, "--lonlat");
}

TEST(faults_name_the_line_the_column_and_what_is_there) {
    assert_refused("POLYGON ((0 0,\n1 NaN, 1 1, 0 0))", NULL,
                   "map, line 2: expected a finite number for y, but column 3 has 'NaN'");
    assert_refused("POLYGON ((0 0, 1e999 0, 1 1, 0 0))", NULL, "column 16 has '1e999'");
    assert_refused("POLYGON ((0 0, 1.2.3 0, 1 1, 0 0))", NULL, "'1.2.3'");
    assert_refused("POLYGON ((0 0, 1 0\n", NULL, "line 1: expected ',' or ')', but the text ends");
    assert_refused("POLYGON (0 0, 1 0, 1 1, 0 0)", NULL, "expected '(' or EMPTY");
    assert_refused(ROOM ")", NULL, "expected a geometry");
    assert_refused("POLYGON ((0 0, 1e51 0, 1 1, 0 0))", NULL,
                   "vertex 2 of ring 1, 1e+51,0, is beyond");
    assert_refused("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", NULL, "CONVERT_TO_LINEAR");
}

TEST(a_lost_comma_or_a_decimal_comma_is_never_misread) {
    assert_refused("POLYGON ((0 0, 10 0 10 10, 0 10, 0 0))", NULL, "expected ',' or ')'");
    assert_refused("POLYGON ((0 0 10 0, 10 10, 0 10, 0 0))", NULL, "as many numbers");
    assert_refused("POLYGON ((0,5 0, 10 0, 10 10, 0,5 0))", NULL, "a finite number for y");
}

TEST(a_map_needs_free_space) {
    assert_refused("POLYGON EMPTY", NULL, "no polygon");
    assert_refused("LINESTRING (0 0, 1 1, 2 0)", NULL, "use --obstacles");
    assert_refused("POLYGON ((0 0, 1 1, 0 0))", NULL, "ring 1 has fewer than three corners");
    assert_refused("POLYGON ((0 0, 1 1, 2 2, 0 0))", NULL, "enclose no free space");
}

TEST(nesting_is_refused_only_past_the_limit) {
    for (int depth = QV_NESTING_MAX; depth <= QV_NESTING_MAX + 1; depth++) {
        char text[2048] = "";
        for (int i = 0; i < depth; i++) APPEND(text, "GEOMETRYCOLLECTION(");
        APPEND(text, ROOM);
        for (int i = 0; i < depth; i++) APPEND(text, ")");
        if (depth == QV_NESTING_MAX)
            assert_reads(text, NULL, 100, NULL);
        else
            assert_file_refused(save("map", text), NULL, QV_TOO_LARGE, "limit of 64");
    }
}

TEST(a_table_with_a_column_of_wkt_is_a_map) {
    static const char *const tables[] = {
        "name,geometry\n\"a, \"\"b\"\"\nc\",\"" ROOM "\"\n",
        "wkt_geom\tid\n" ROOM "\t1\n\t2\nNULL\t3\n", "sep=;\nid;outline\n1;\n2;" ROOM,
        "id,centre,geom\n1,POINT (5 5),\"" ROOM "\"\n", "\"geom\"\n\"" ROOM "\"\n"};
    for (size_t i = 0; i < COUNT(tables); i++) assert_reads(tables[i], NULL, 100, NULL);
    assert_refused("name,wkt\na,\"" ROOM "\"\n\"b,\"" ROOM "\"\n", NULL,
                   "line 3: a quote is never closed");
    assert_refused("wkt,name\n\"" ROOM "\",\"a\n\"" ROOM "\",b\n", NULL,
                   "line 2: a quote is never closed");
    assert_refused("id,wkt\n1,\"" ROOM "\"\n2,\"POLYGON ((0 0, 1))\"\n", NULL,
                   "line 3: expected a finite number for y, but column 20");
}

TEST(a_table_may_have_titles_above_its_header_or_no_header) {
#define ROWS "1,\"POLYGON ((0 0, 2 0, 0 2, 0 0))\"\n2,\"POLYGON ((5 0, 9 0, 5 4, 5 0))\"\n"
    assert_reads("Rooms,\n,\nid,wkt\n" ROWS, NULL, 10, NULL);
    assert_reads("# Exported; by hand\nid,geom\n" ROWS, NULL, 10, NULL);
    assert_reads(ROWS, NULL, 10, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_writing_a_room_gives_the_room),
        cmocka_unit_test(a_file_may_hold_a_geometry_on_each_line),
        cmocka_unit_test(a_valid_map_keeps_its_points_and_their_order),
        cmocka_unit_test(lines_beside_polygons_are_walls_and_points_are_ignored),
        cmocka_unit_test(an_srid_of_degrees_is_pointed_out),
        cmocka_unit_test(faults_name_the_line_the_column_and_what_is_there),
        cmocka_unit_test(a_lost_comma_or_a_decimal_comma_is_never_misread),
        cmocka_unit_test(a_map_needs_free_space),
        cmocka_unit_test(nesting_is_refused_only_past_the_limit),
        cmocka_unit_test(a_table_with_a_column_of_wkt_is_a_map),
        cmocka_unit_test(a_table_may_have_titles_above_its_header_or_no_header),
    };
    return RUN_TESTS(tests);
}
