/* Polyanya meshes and Moving AI grids. */
#include <math.h>

#include "support.h"

/* Four squares of side 4 round the vertex (4, 4). The upper right one comes last. */
#define SQUARES "mesh 3\n9 4\n0 0\n4 0\n8 0\n0 4\n4 4\n8 4\n0 8\n4 8\n8 8\n"

TEST(a_mesh_of_version_2_is_all_its_faces) {
    qv_plan *plan =
        read_text("mesh\n2\n4 2\n0 0 3 -1 0 1\n3 0 2 -1 0\n3 0.1 3 -1 1 0\n0 0.1 2 -1 1\n"
                  "3 0 1 2 1 -1 -1\n3 0 2 3 -1 0 -1\n",
                  NULL);
    assert_string_equal(qv_plan_format(plan), "Polyanya mesh");
    assert_near(area_of(plan, QV_LAYER_MAP), 0.3, 1e-15);
    assert_true(is_free(plan, AT(3, 0.1)));
    assert_false(is_free(plan, AT(3, nextafter(0.1, 1))));
    assert_near(path_length(plan, AT(3, 0), AT(0, 0.1)), hypot(3, 0.1), 1e-12);
    qv_plan_destroy(plan);
}

TEST(a_face_that_is_not_traversable_is_blocked) {
    assert_reads(SQUARES "1 4 1 2 5 4 0 0 2 3\n1 4 2 3 6 5 1 0 0 -4\n"
                         "1 4 4 5 8 7 0 1 -4 0\n0 4 5 6 9 8 -3 -2 0 0\n",
                 NULL, 48, NULL);
}

TEST(an_edge_blocked_from_either_side_is_a_thin_wall) {
    for (int sides = 1; sides <= 3; sides++) {
        char text[256] = SQUARES;
        APPEND(text, "1 4 1 2 5 4 0 0 %d 3\n1 4 2 3 6 5 %d 0 0 4\n", sides & 1 ? -2 : 2,
               sides & 2 ? -1 : 1);
        APPEND(text, "1 4 4 5 8 7 0 1 4 0\n1 4 5 6 9 8 3 2 0 0\n");
        qv_plan *plan = read_text(text, NULL);
        assert_near(area_of(plan, QV_LAYER_MAP), 64, 0);
        assert_near(path_length(plan, AT(1, 0), AT(7, 0)), 10, 1e-12);
        qv_plan_destroy(plan);
    }
}

TEST(clockwise_and_overlapping_faces_still_give_their_area) {
    assert_reads("mesh 3 3 1 0 0 2 0 0 2 1 3 3 2 1 0 0 0", NULL, 2, NULL);
    assert_reads("mesh 3 4 2 0 0 2 0 0 2 2 2 1 3 1 2 3 0 0 0 1 3 1 2 4 0 0 0", NULL, 3, "merged");
}

TEST(a_bad_mesh_is_refused_with_its_line) {
    assert_refused("mesh\n4\n", NULL, "line 2: the version is 4, but must be from 2 to 3");
    assert_refused(SQUARES "1 3 1 2 10 0 0 0", NULL, "line 12: a face's vertex is 10");
    assert_refused(SQUARES "1 3 1 2 5 0 0 5", NULL, "a neighbouring face is 5");
    assert_refused(SQUARES "1 2 1 2 0 0", NULL, "number of vertices is 2");
    assert_refused(SQUARES "1 3 1 2.5", NULL, "'2.5'");
    assert_refused(SQUARES "1 3 1 2 5 0 0 0\n", NULL, "cut short");
    assert_refused("mesh 3 3 1 0 0 nan 0", NULL, "a finite coordinate");
    assert_refused("mesh 3 3 1 0 0 2 0 0 2 1 3 1 2 3 0 0 0 1", NULL, "expected the end");
    assert_refused("mesh 3 3 1 0 0 2 0 0 2 0 3 1 2 3 0 0 0", NULL, "no free space");
}

TEST(a_header_is_not_taken_at_its_word) {
    assert_file_refused(save("map", "mesh 3 9000000000 1"), NULL, QV_TOO_LARGE, "over the limit");
    assert_refused("mesh 3 100000000 100000000 0 0", NULL, "cut short");
    assert_file_refused(save("map", "type octile height 4294967296 width 4294967296 map ."), NULL,
                        QV_TOO_LARGE, "over the limit");
    assert_refused("type octile\nheight 30000\nwidth 30000\nmap\n..\n", NULL,
                   "this row has 2 cells");
}

TEST(row_0_of_a_grid_comes_first_and_three_terrains_are_free) {
    qv_plan *plan = read_text("type octile\nheight 2\nwidth 4\nmap\n.GS@\nOTW.\n\n", NULL);
    assert_string_equal(qv_plan_format(plan), "Moving AI grid");
    assert_near(area_of(plan, QV_LAYER_MAP), 4, 0);
    assert_true(is_free(plan, AT(0.5, 0.5)));
    assert_false(is_free(plan, AT(0.5, 1.5)));
    assert_true(
        isinf(path_length(plan, AT(2.5, 0.5), AT(3.5, 1.5)))); /* only a corner joins them */
    qv_plan_destroy(plan);
}

TEST(random_grids_are_free_in_just_their_free_cells) {
    enum {
        SIDE = 9
    };
    uint64_t seed = 3;
    for (int round = 0; round < 200; round++) {
        char text[256] = "type octile\nheight 9\nwidth 9\nmap\n";
        bool cells[SIDE * SIDE];
        for (int i = 0; i < SIDE * SIDE; i++) {
            cells[i] = i == 0 || random_below(&seed, 10) < 3 + round % 7;
            APPEND(text, "%c%s", cells[i] ? '.' : '@', i % SIDE == SIDE - 1 ? "\n" : "");
        }
        qv_plan *plan = read_text(text, NULL);
        assert_null(qv_plan_note(plan, 0, NULL));
        qv_map *map = map_of(plan, QV_LAYER_MAP);
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++)
                assert_int_equal(qv_contains(map, AT(column + 0.5, row + 0.5)),
                                 cells[row * SIDE + column]);
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

TEST(unknown_terrain_is_blocked_with_a_warning) {
    assert_reads("height 1\nwidth 3\nmap\n.#.\n", NULL, 2, "line 4: took 1 cell as blocked");
}

TEST(a_bad_grid_is_refused) {
    assert_refused("type octile\nheight 2\nwidth 2\nmap\n..\n...\n", NULL,
                   "line 6: this row has 3");
    assert_refused("type octile\nheight 2\nwidth 2\nmap\n..\n", NULL,
                   "says 2 rows, but there are 1");
    assert_refused("type octile\nheight 1\nwidth 2\nmap\n..\n..\n", NULL,
                   "line 6: expected the end");
    assert_refused("type octile\nheight 1\nmap\n..\n", NULL, "\"width\"");
    assert_refused("type octile\nheight -1\nwidth 2\nmap\n", NULL, "holds no cell");
    assert_refused("type octile\nheight 1\nwidth 2\nmap\n@@\n", NULL, "no free space");
}

TEST(as_obstacles_a_grid_is_its_blocked_cells) {
    const char *grid = save("grid", "type octile\nheight 2\nwidth 3\nmap\n.@.\n.@T\n");
    assert_reads(ROOM, OPTIONS(.minus = grid), 97, NULL);
    qv_plan *plan = read_file(grid, OPTIONS(.obstacles = true));
    assert_near(path_length(plan, AT(0, 1), AT(2, 1)), sqrt(2) + 2, 1e-12);
    qv_plan_destroy(plan);
}

TEST(as_obstacles_a_mesh_is_its_box_less_its_free_space_and_keeps_its_walls) {
    const char *mesh = save("mesh", SQUARES "1 4 1 2 5 4 0 0 -2 3\n1 4 2 3 6 5 1 0 0 -4\n"
                                            "1 4 4 5 8 7 0 1 -4 0\n0 4 5 6 9 8 -3 -2 0 0\n");
    qv_plan *plan = read_text(ROOM, OPTIONS(.minus = mesh));
    assert_near(area_of(plan, QV_LAYER_MAP), 84, 0);
    /* The wall shuts the way below the blocked square, so the walk goes over it. */
    assert_near(path_length(plan, AT(1, 4), AT(8, 1)), 5 + 4 + 7, 1e-12);
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mesh_of_version_2_is_all_its_faces),
        cmocka_unit_test(a_face_that_is_not_traversable_is_blocked),
        cmocka_unit_test(an_edge_blocked_from_either_side_is_a_thin_wall),
        cmocka_unit_test(clockwise_and_overlapping_faces_still_give_their_area),
        cmocka_unit_test(a_bad_mesh_is_refused_with_its_line),
        cmocka_unit_test(a_header_is_not_taken_at_its_word),
        cmocka_unit_test(row_0_of_a_grid_comes_first_and_three_terrains_are_free),
        cmocka_unit_test(random_grids_are_free_in_just_their_free_cells),
        cmocka_unit_test(unknown_terrain_is_blocked_with_a_warning),
        cmocka_unit_test(a_bad_grid_is_refused),
        cmocka_unit_test(as_obstacles_a_grid_is_its_blocked_cells),
        cmocka_unit_test(as_obstacles_a_mesh_is_its_box_less_its_free_space_and_keeps_its_walls),
    };
    return RUN_TESTS(tests);
}
