/* --snap. Most of these use two rooms with a wall between them, and a door at its top:
 *
 *     8 +-----------------+
 *       |      door       |     The wall is [5, 5.5] x [0, 7]. In sealed.wkt it has no door.
 *       |       #         |     The source S is (1, 4).
 *       | S     #         |
 *     0 +-------#---------+ 12
 */
#include "shell.h"

#define CSV " --format csv"

static int prepare(void **state) {
    if (shell_enter(state) != 0) return -1;
    write_file("open.wkt", "POLYGON ((0 0, 5 0, 5 7, 5.5 7, 5.5 0, 12 0, 12 8, 0 8, 0 0))");
    write_file("sealed.wkt", "MULTIPOLYGON (((0 0, 5 0, 5 8, 0 8, 0 0)),"
                             "((5.5 0, 12 0, 12 8, 5.5 8, 5.5 0)))");
    return 0;
}

static double length_of(const char *arguments) {
    return number_at(run(0, "quickvis %s" CSV, arguments), 1, 2);
}

static void a_point_in_a_wall_comes_out_on_the_side_that_can_be_reached(void **state) {
    (void)state;
    assert_near(length_of("path sealed.wkt --from 1,4 --to 5.4,4 --snap 0.5"), 4, 1e-12);
    assert_near(length_of("see sealed.wkt --from 1,4 --to 5.4,4 --snap 0.5"), 0, 0);
    assert_near(length_of("meet sealed.wkt --from 1,4 --to 5.4,4 --snap 0.5 "
                          "--line 'LINESTRING (3 0, 3 8)'"),
                2, 1e-12);
    assert_contains(run(1, "quickvis path sealed.wkt --from 1,4 --to 5.4,4 --snap 0.2"),
                    "unreachable");
}

static void of_two_sides_that_can_be_reached_the_nearer_wins(void **state) {
    (void)state;
    assert_near(length_of("path open.wkt --from 1,4 --to 5.4,4 --snap 0.5"), 5 + 0.5 + 3, 1e-12);
    assert_near(length_of("reach open.wkt --from 1,4 --to 'LINESTRING (5.4 1, 5.4 4)' --snap 0.5"),
                5 + 0.5 + 3, 1e-12);
}

static void nothing_is_carried_through_a_wall(void **state) {
    (void)state;
    static const char *const CASES[] = {
        "path sealed.wkt --to 5.6,4",              /* free already, in the other room */
        "path sealed.wkt --to 5.6,4 --radius 0.2", /* free, but with no room */
        "path sealed.wkt --to 12.1,4",             /* beyond the other room */
        "path sealed.wkt --to 12.1,4 --radius 0.2",
        "see sealed.wkt --to 12.1,4",
        "reach sealed.wkt --to 'LINESTRING (5.1 4, 7 4)'", /* it juts into the wall */
        "reach sealed.wkt --to 'LINESTRING (5.1 4, 5.6 4)' --radius 0.2",
        "reach sealed.wkt --to 'POLYGON ((12.1 3, 13 3, 13 5, 12.1 3))'"};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_contains(run(1, "quickvis %s --from 1,4 --snap 20", CASES[i]), "unreachable");
}

static void a_source_is_not_carried_through_a_thin_wall(void **state) {
    (void)state;
    write_file("duct.wkt", "LINESTRING (0.25 0, 0.25 10)");
    run(1, "quickvis path room.wkt --minus duct.wkt --radius 0.2 --snap 1 --from 0.2,5 --to 2,5");
    assert_contains(said(), "no room for the walker on its side");
    run(1, "quickvis path room.wkt --minus duct.wkt --radius 0.2 --snap 1 --from -0.1,5 --to 2,5");
    assert_near(length_of("path room.wkt --minus duct.wkt --radius 0.2 --snap 1 --from 0.3,5 "
                          "--to 2,5"),
                2 - 0.45, 0.002);
}

static void a_source_and_a_viewer_pass_over_a_speck(void **state) {
    (void)state;
    write_file("speck.wkt", "MULTIPOLYGON (((0 0, 5 0, 5 8, 0 8, 0 0)),"
                            "((5.3 4, 5.4 4, 5.4 4.1, 5.3 4.1, 5.3 4)))");
    assert_near(length_of("path speck.wkt --from 5.25,4 --to 1,4 --snap 0.3"), 4, 1e-12);
    assert_near(length_of("view speck.wkt --at 5.25,4 --snap 0.3"), 40, 1e-12);
    assert_near(length_of("view speck.wkt --at 5.25,4 --snap 0.1"), 0.01, 1e-12);
}

static void a_line_lands_whole_and_is_reached_at_its_best_point(void **state) {
    (void)state;
    assert_near(
        length_of("reach open.wkt --from 3,4 --to 'LINESTRING (1 -0.1, 4 -0.1)' --snap 0.2"), 4,
        1e-12);
    assert_near(length_of("reach open.wkt --from 1,4 --to 'LINESTRING (4 8.1, 9 8.1)' --snap 0.2"),
                5, 1e-12);
    assert_near(length_of("reach open.wkt --from 3,4 --to 'LINESTRING (1 0, 4 0)' --snap 0.4 "
                          "--radius 0.3"),
                3.7, 0.002);
    /* Both ends are far away, and only the middle passes the corner (0, 0). */
    assert_near(length_of("reach open.wkt --from 3,4 --to 'LINESTRING (-90.1 90, 70 -70.1)' "
                          "--snap 0.0708"),
                5, 1e-3);
    run(1, "quickvis reach open.wkt --from 3,4 --to 'LINESTRING (1 -0.3, 4 -0.3)' --snap 0.2");
}

static void a_line_round_a_corner_lands_on_both_walls_however_far_it_may_move(void **state) {
    (void)state;
    assert_near(length_of("reach open.wkt --from 1,1 --snap 1e6 "
                          "--to 'LINESTRING (-3 0.5, 0.5 -3)'"),
                hypot(1, 0.5), 1e-12);
}

static void an_area_beyond_the_wall_lands_on_it(void **state) {
    (void)state;
    assert_near(length_of("reach open.wkt --from 1,4 --snap 0.1 "
                          "--to 'POLYGON ((-3 3, -0.05 3, -0.05 5, -3 5, -3 3))'"),
                1, 1e-12);
}

/* Rounding puts some of these doors in the room, some in the wall, and some half in each. */
static void a_door_on_a_slanted_wall_is_reached_at_the_foot_of_the_perpendicular(void **state) {
    (void)state;
    write_file("slant.wkt", "POLYGON ((0 0, 70 30, 0 60, 0 0))");
    FILE *doors = open_file("doors.csv", "w");
    for (int i = 1; i <= 40; i++) {
        double left = 0.1 * i, right = 60 + 0.1 * i;
        fprintf(doors, "LINESTRING (%.17g %.17g, %.17g %.17g)\n", left, left * 3 / 7, right,
                right * 3 / 7);
    }
    fclose(doors);

    const char *csv =
        run(0, "quickvis reach slant.wkt --from 20,30 --targets doors.csv --snap 0.01" CSV);
    for (int row = 1; row <= 40; row++)
        assert_near(number_at(csv, row, 2), (30 * 7 - 20 * 3) / hypot(7, 3), 1e-9);
}

static void each_member_moves_by_itself_and_one_that_cannot_gets_a_note(void **state) {
    (void)state;
    const char *exits = "reach open.wkt --from 1,4 --to 'GEOMETRYCOLLECTION (POINT (4 8), "
                        "LINESTRING (-0.2 3, -0.2 5))'";
    assert_near(number_at(run(0, "quickvis %s --snap 0.3" CSV, exits), 1, 2), 1, 1e-12);
    assert_null(strstr(said(), "ignored"));
    assert_near(number_at(run(0, "quickvis %s --snap 0.1" CSV, exits), 1, 2), 5, 1e-12);
    assert_contains(said(), "a member of the target is ignored");

    write_file("t.csv", "wkt\nMULTIPOINT (1 1, 2 2)\nMULTIPOINT (1 1, -1 1)\n"
                        "MULTIPOINT (-1 1, -2 2, 3 3)\nMULTIPOINT (-1 1, -2 2)\n");
    run(0, "quickvis reach open.wkt --from 1,4 --targets t.csv");
    assert_contains(said(), "in 2 of the targets, first in number 2, a member is ignored");
    assert_int_equal(count_of(said(), "\n"), 1);
}

static void a_suggested_point_is_free_as_it_is_printed(void **state) {
    (void)state;
    write_file("slant.wkt", "POLYGON ((0.1 0.2, 7.3 3.1, 0.7 6.9, 0.1 0.2))");
    for (int i = 1; i <= 6; i++) {
        run(1, "quickvis path slant.wkt --from %d.1,0.3 --to 2,3", i);
        const char *point = after(said(), "free point is "), *snap = after(point, "--snap ");
        run(0, "quickvis path slant.wkt --from %.*s --to 2,3",
            (int)(strstr(point, ", and") - point), point);

        run(0, "quickvis path slant.wkt --from %d.1,0.3 --to 2,3 --snap %g", i, strtod(snap, NULL));
        point = after(said(), ", to ");
        run(0, "quickvis path slant.wkt --from %.*s --to 2,3", (int)strcspn(point, "\n"), point);
    }
}

/* ---- Against brute force, on random grids ---------------------------------------------------- */

enum {
    SIDE = 14,
    TARGETS = 150,
    MOVE_SAMPLES = 2000
};

static const double SNAP = 1.5;

typedef struct grid {
    bool free[SIDE][SIDE], reached[SIDE][SIDE]; /* by row and column */
} grid;

static bool is_free_cell(const grid *map, int row, int column) {
    return row >= 0 && row < SIDE && column >= 0 && column < SIDE && map->free[row][column];
}

static void flood(grid *map, int row, int column) {
    if (!is_free_cell(map, row, column) || map->reached[row][column]) return;
    map->reached[row][column] = true;
    flood(map, row - 1, column);
    flood(map, row + 1, column);
    flood(map, row, column - 1);
    flood(map, row, column + 1);
}

/* The middle row is free, and holds the source. */
static grid write_random_grid(uint64_t *seed) {
    grid map = {0};
    FILE *file = open_file("grid.map", "w");
    fprintf(file, "type octile\nheight %d\nwidth %d\nmap\n", SIDE, SIDE);
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            map.free[row][column] = row == SIDE / 2 || next_random(seed) < 0.45;
            fputc(map.free[row][column] ? '.' : '@', file);
        }
        fputc('\n', file);
    }
    fclose(file);

    flood(&map, SIDE / 2, 0);
    return map;
}

static bool is_free_point(const grid *map, qv_point at) {
    return is_free_cell(map, (int)floor(at.y), (int)floor(at.x));
}

static bool stays_in_obstacles(const grid *map, qv_point from, qv_point to) {
    for (int i = 0; i < MOVE_SAMPLES; i++) {
        double t = (double)i / MOVE_SAMPLES;
        qv_point at = {from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)};
        if (is_free_point(map, at)) return false;
    }
    return true;
}

static double distance(qv_point a, qv_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static qv_point nearest_reached(const grid *map, qv_point from) {
    qv_point best = {INFINITY, INFINITY};
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            qv_point at = {fmax(column, fmin(column + 1, from.x)),
                           fmax(row, fmin(row + 1, from.y))};
            if (map->reached[row][column] && distance(from, at) < distance(from, best)) best = at;
        }
    }
    return best;
}

static void write_blocked_targets(const grid *map, uint64_t *seed, qv_point *targets) {
    FILE *file = open_file("t.csv", "w");
    for (int i = 0; i < TARGETS; i++) {
        do targets[i] = (qv_point){SIDE * next_random(seed), SIDE * next_random(seed)};
        while (is_free_point(map, targets[i]));
        fprintf(file, "%.17g,%.17g\n", targets[i].x, targets[i].y);
    }
    fclose(file);
}

static void points_go_to_the_nearest_reachable_place_with_no_wall_between(void **state) {
    (void)state;
    uint64_t seed = 14;
    int moved = 0, held_back = 0;
    for (int round = 0; round < 8; round++) {
        qv_point targets[TARGETS];
        grid map = write_random_grid(&seed);
        write_blocked_targets(&map, &seed, targets);
        const char *row =
            run(0, "quickvis path grid.map --from 0.5,%d.5 --targets t.csv --snap %g" CSV, SIDE / 2,
                SNAP);

        for (int i = 0; i < TARGETS; i++) {
            row = after(row, "\n");
            qv_point from = targets[i], best = nearest_reached(&map, from);
            bool is_near = distance(from, best) <= SNAP;
            bool is_clear = is_near && stays_in_obstacles(&map, from, best);
            if (strncmp(after(row, ","), "ok,", 3) != 0) {
                assert_false(is_clear);
                if (is_near) held_back++;
                continue;
            }

            qv_point end = {number_at(row, 0, 3), number_at(row, 0, 4)};
            assert_true(distance(from, end) <= SNAP && stays_in_obstacles(&map, from, end));
            if (is_clear) assert_near(distance(from, end), distance(from, best), 1e-12);
            moved++;
        }
    }
    assert_true(moved > 100 && held_back > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_in_a_wall_comes_out_on_the_side_that_can_be_reached),
        cmocka_unit_test(of_two_sides_that_can_be_reached_the_nearer_wins),
        cmocka_unit_test(nothing_is_carried_through_a_wall),
        cmocka_unit_test(a_source_is_not_carried_through_a_thin_wall),
        cmocka_unit_test(a_source_and_a_viewer_pass_over_a_speck),
        cmocka_unit_test(a_line_lands_whole_and_is_reached_at_its_best_point),
        cmocka_unit_test(a_line_round_a_corner_lands_on_both_walls_however_far_it_may_move),
        cmocka_unit_test(an_area_beyond_the_wall_lands_on_it),
        cmocka_unit_test(a_door_on_a_slanted_wall_is_reached_at_the_foot_of_the_perpendicular),
        cmocka_unit_test(each_member_moves_by_itself_and_one_that_cannot_gets_a_note),
        cmocka_unit_test(a_suggested_point_is_free_as_it_is_printed),
        cmocka_unit_test(points_go_to_the_nearest_reachable_place_with_no_wall_between),
    };
    return cmocka_run_group_tests(tests, prepare, shell_leave);
}
