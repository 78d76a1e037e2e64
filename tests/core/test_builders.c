/* Maps from cells and from overlapping shapes, the radius, and reading rings back. */
#include "support/built.h"
#include "support/ledger.h"
#include "support/piles.h"

/* Two rooms, and a doorway of one cell between them. */
static const uint8_t TWO_ROOMS[] = {0, 0, 1, 0, 0, /**/ 0, 0, 0, 0, 0, /**/ 0, 0, 7, 0, 0};

static qv_map *map_of_cells(qv_cells cells) {
    qv_map *map;
    assert_int_equal(qv_map_from_cells(&cells, NULL, &map, NULL), QV_OK);
    return map;
}

TEST(cells_are_scaled_turned_and_moved) {
    qv_map *map = map_of_cells((qv_cells){TWO_ROOMS, 5, 3, {10, 20}, 2, 90});
    qv_point low, high;
    qv_map_bounds(map, &low, &high);
    assert_true(low.x == 4 && low.y == 20 && high.x == 10 && high.y == 30);
    assert_true(qv_map_area(map) == 13 * 4);
    assert_false(qv_contains(map, AT(9, 25)));
    assert_close(walk_length(map, AT(9, 23), AT(9, 27)), 2 + 2 * sqrt(2));
    qv_map_destroy(map);
}

TEST(nothing_passes_a_blocked_doorway_or_between_diagonal_cells) {
    static const uint8_t shut[] = {0, 1, 0, /**/ 0, 1, 0}, diagonal[] = {0, 1, /**/ 1, 0};
    for (int turn = 0; turn < 360; turn += 17) {
        qv_map *rooms = map_of_cells((qv_cells){shut, 3, 2, {0.1, 0.2}, 0.3, turn});
        qv_map *corners = map_of_cells((qv_cells){diagonal, 2, 2, {0.1, 0.2}, 0.3, turn});
        assert_int_equal(qv_map_count(rooms, QV_MAP_PARTS), 2);
        assert_int_equal(qv_map_count(corners, QV_MAP_PARTS), 2);
        qv_map_destroy(rooms);
        qv_map_destroy(corners);
    }
}

TEST(just_the_free_cells_of_a_random_grid_are_free) {
    enum {
        COLUMNS = 23,
        ROWS = 17
    };
    for (uint64_t seed = 0; seed < 30 * (uint64_t)test_rounds(); seed++) {
        dice random = {seed};
        uint8_t blocked[ROWS * COLUMNS];
        for (size_t i = 0; i < COUNT_OF(blocked); i++) blocked[i] = roll(&random, 5) < 2;
        motion by = {uniform(&random, -7, 7), 0.05, {1000, -3}};
        qv_map *map = map_of_cells(
            (qv_cells){blocked, COLUMNS, ROWS, by.shift, by.scale, by.angle * 180 / PI});

        for (int row = 0; row < ROWS; row++)
            for (int column = 0; column < COLUMNS; column++)
                assert_int_equal(qv_contains(map, moved(by, AT(column + 0.5, row + 0.5))),
                                 !blocked[row * COLUMNS + column]);
        qv_map_destroy(map);
    }
}

static void expect_cells_refused(qv_cells cells, qv_status status, const char *words) {
    qv_map *map;
    qv_error error;
    assert_int_equal(qv_map_from_cells(&cells, NULL, &map, &error), status);
    assert_null(map);
    assert_non_null(strstr(error.message, words));
}

TEST(a_bad_grid_is_refused_with_its_cause) {
    expect_cells_refused((qv_cells){NULL, 5, 3, .size = 1}, QV_BAD_ARGUMENT, "null");
    expect_cells_refused((qv_cells){TWO_ROOMS, 0, 3, .size = 1}, QV_BAD_ARGUMENT, "no columns");
    expect_cells_refused((qv_cells){TWO_ROOMS, 5, 3, .size = 0}, QV_BAD_ARGUMENT, "size above 0");
    expect_cells_refused((qv_cells){TWO_ROOMS, 5, 3, {0, NAN}, 1, 0}, QV_BAD_ARGUMENT, "finite");
    expect_cells_refused((qv_cells){TWO_ROOMS, 5, 3, {1e20, 0}, 1, 0}, QV_BAD_ARGUMENT, "far out");
    expect_cells_refused((qv_cells){TWO_ROOMS, SIZE_MAX, 2, .size = 1}, QV_TOO_LARGE, "cells");
    expect_cells_refused((qv_cells){TWO_ROOMS + 2, 1, 1, .size = 1}, QV_BAD_MAP, "no cell is free");
}

static void expect_built(const char *space, const char *obstacles, double area, size_t parts) {
    qv_map *map = map_from_text(space, obstacles);
    assert_close(qv_map_area(map), area);
    assert_int_equal(qv_map_count(map, QV_MAP_PARTS), parts);
    qv_map_destroy(map);
}

TEST(shapes_may_overlap_cross_and_stick_out) {
    expect_built(ROOM BLOCK, "O 9,-5 11,-5 11,5 9,5 O 9,9 11,9 11,99 9,99", 280 - 24 - 16, 2);
    expect_built(ROOM, "O 1,1 5,1 5,5 1,5 O 3,3 7,3 7,7 3,7 O 1,1 5,1 5,5 1,5", 280 - 28, 1);
    expect_built(ROOM, "O 2,2 8,2 8,8 2,8 H 4,4 6,4 6,6 4,6", 280 - 32, 2);
    expect_built(ROOM, "W -1,-1 30,20 W -1,15 30,-7", 280, 4);
    expect_built(ROOM "O 20,0 30,0 30,14 20,14", "", 420, 1);
    expect_built("O 0,0 4,4 4,0 0,4", "", 8, 2);
}

TEST(an_obstacle_with_no_width_is_a_thin_wall) {
    expect_built(ROOM, "O 5,0 5,0 5,14 5,14", 280, 2);
    expect_built("O 0,0 10,1 10,9 0,10", "O 3.1,-1 3.2,5 3.3,11", 90, 2);
    expect_built(ROOM, "O 5,5 H 1,1 2,1 2,2 O", 280, 1);
}

TEST(a_wall_that_misses_by_a_rounding_still_shuts) {
    expect_built("O 0,0 10,1 10,9 0,10", "W 3.3,0.33000000000001 3.3,9.66999999999999", 90, 2);
    expect_built("O 0,0 10,1 10,9 0,10", "W 3.3,0.33000001 3.3,9.67", 90, 1);
}

TEST(things_far_outside_leave_the_bounds_and_the_crossings_as_they_should_be) {
    qv_map *map = map_from_text(ROOM, "W -1e30,-1e30 1e30,1e30 O 19,-1e30 1e30,0 19,1e30");
    qv_point low, high;
    qv_map_bounds(map, &low, &high);
    assert_true(low.x == 0 && low.y == 0 && high.x == 19 && high.y == 14);
    assert_true(isinf(walk_length(map, AT(7, 7.001), AT(7, 6.999))));
    qv_map_destroy(map);
}

TEST(obstacles_alone_have_room_all_round) {
    qv_map *map = map_from_text("", "O 0,0 4,0 4,2 0,2");
    assert_true(qv_map_area(map) == 12 * 10 - 8);
    assert_close(walk_length(map, AT(-1, 1), AT(5, 1)), 4 + 2 * sqrt(2));
    qv_map_destroy(map);
}

static qv_error refusal_of(const char *space, const char *obstacles) {
    drawing open = drawing_parse(space), blocked = drawing_parse(obstacles);
    qv_map *map;
    qv_error error;
    assert_int_equal(qv_map_from_shapes(open.rings, open.ring_count, blocked.rings,
                                        blocked.ring_count, NULL, &map, &error),
                     QV_BAD_MAP);
    assert_null(map);
    drawing_free(&open);
    drawing_free(&blocked);
    return error;
}

TEST(bad_shapes_are_refused_with_the_ring_and_the_place) {
    qv_error error = refusal_of(ROOM BLOCK, "W 1,1 2,2 O 1,1 2,1 2,1e60");
    assert_true(error.ring == 3 && error.vertex == 2 && error.where.y == 1e60);
    error = refusal_of(ROOM, BLOCK);
    assert_true(error.ring == 1 && error.where.x == 8 &&
                strstr(error.message, "a hole must follow"));

    assert_non_null(strstr(refusal_of(ROOM, ROOM).message, "cover all"));
    assert_non_null(strstr(refusal_of("W 0,0 1,1", "").message, "no outer ring"));
    assert_non_null(strstr(refusal_of("", "").message, "no space and no obstacle"));
    assert_non_null(strstr(refusal_of("", "W 0,0 9e49,0").message, "no room"));
}

static qv_map *map_of_pile(const pile *p, const qv_options *options, qv_status *status) {
    qv_map *map;
    *status = qv_map_from_shapes(p->room.rings, p->room.ring_count, p->obstacles.rings,
                                 p->obstacles.ring_count, options, &map, NULL);
    return map;
}

TEST(a_shrunk_map_is_just_what_keeps_the_radius_from_every_wall) {
    for (uint64_t seed = 0; seed < 30 * (uint64_t)test_rounds(); seed++) {
        dice random = {seed};
        pile p = draw_pile(seed);
        qv_status status;
        double radius = uniform(&random, 0.05, 0.5);
        qv_map *map = map_of_pile(&p, NULL, &status), *shrunk = map_shrunk(map, radius);
        drawing walls = drawing_of_map(map);
        assert_true(is_sight_map(map, shrunk));

        for (int i = 0; i < 200; i++) {
            qv_point at = pile_place(&p, &random, i % 2);
            double room = qv_contains(map, at) ? distance_to_walls(&walls, at) : 0;
            assert_true(qv_contains(shrunk, at) ? room >= radius : room <= 1.005 * radius);
        }
        drawing_free(&walls);
        qv_map_destroy(shrunk);
        qv_map_destroy(map);
        pile_free(&p);
    }
}

TEST(a_sight_map_that_lacks_some_obstacles_can_be_fitted_and_one_with_more_cannot) {
    int refused_at_first = 0;
    for (uint64_t seed = 0; seed < 90 * (uint64_t)test_rounds(); seed++) {
        pile p = draw_pile(seed);
        qv_status status;
        qv_map *map = map_of_pile(&p, NULL, &status), *fitted[2];
        p.obstacles.ring_count = p.first_ring[p.count / 2]; /* the rest are glass */
        qv_map *sight = map_of_pile(&p, NULL, &status);
        refused_at_first += !is_sight_map(sight, map);

        qv_error error;
        if (qv_map_fit_sight(map, sight, NULL, &fitted[0], &fitted[1], &error) != QV_OK)
            fail_msg("pile %llu: %s", (unsigned long long)seed, error.message);
        assert_true(is_sight_map(fitted[1], fitted[0]));
        assert_close(qv_map_area(fitted[0]), qv_map_area(map));
        assert_close(qv_map_area(fitted[1]), qv_map_area(sight));
        assert_true(qv_map_count(fitted[0], QV_MAP_PARTS) > 1); /* the door is still shut */
        qv_map_destroy(fitted[0]);
        qv_map_destroy(fitted[1]);

        if (qv_map_area(sight) > qv_map_area(map) + 1e-6)
            assert_int_equal(qv_map_fit_sight(sight, map, NULL, &fitted[0], &fitted[1], NULL),
                             QV_BAD_MAP);
        qv_map_destroy(sight);
        qv_map_destroy(map);
        pile_free(&p);
    }
    assert_true(refused_at_first > 0);
}

TEST(a_radius_that_is_no_use_is_refused) {
    qv_map *map = map_from_text(ROOM, ""), *shrunk;
    const double bad[] = {0, -1, NAN, INFINITY, 1e-20};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(qv_map_shrink(map, bad[i], NULL, &shrunk, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_shrink(map, 7, NULL, &shrunk, NULL), QV_BAD_MAP);
    assert_null(shrunk);
    qv_map_destroy(map);
}

TEST(rings_come_back_as_polygons_and_then_the_walls_within_them) {
    qv_map *map = map_from_text(ROOM BLOCK, "W 10,7 10,12");
    drawing rings = drawing_of_map(map);
    assert_int_equal(rings.ring_count, 3);
    assert_true(rings.rings[0].kind == QV_RING_OUTER && rings.rings[0].count == 4);
    assert_true(rings.rings[1].kind == QV_RING_HOLE && rings.rings[2].kind == QV_RING_WALL);
    assert_true(cross_at(rings.points[0], rings.points[1], rings.points[2]) > 0);
    assert_true(distance(rings.rings[2].points[0], rings.rings[2].points[1]) == 2);
    assert_true(drawing_area(&rings) == 280 - 24);
    drawing_free(&rings);
    qv_map_destroy(map);
}

/* ---- Memory and progress --------------------------------------------------------------------- */

typedef enum builder_kind {
    FROM_CELLS,
    FROM_SHAPES,
    SHRINKING,
    EDITING_MUCH,
    EDITING_LITTLE,
    SHRINKING_EDITED,
    FITTING,
    BUILDER_KINDS
} builder_kind;

typedef struct inputs {
    pile p;
    qv_map *room, *edited;
} inputs;

static inputs open_inputs(void) {
    inputs in = {.p = draw_pile(4)};
    qv_obstacle all[PILE_MAX];
    for (size_t i = 0; i < in.p.count; i++) all[i] = pile_obstacle(&in.p, i);
    assert_int_equal(qv_map_create(in.p.room.rings, 1, NULL, &in.room, NULL), QV_OK);
    assert_int_equal(qv_map_edit(in.room, all, in.p.count, NULL, 0, NULL, &in.edited, NULL), QV_OK);
    return in;
}

static void close_inputs(inputs *in) {
    qv_map_destroy(in->edited);
    qv_map_destroy(in->room);
    pile_free(&in->p);
}

static qv_status run_builder(const inputs *in, builder_kind kind, const qv_options *options,
                             qv_map **map) {
    qv_obstacle door = pile_obstacle(&in->p, 0);
    qv_map *sight;
    qv_status status;
    switch (kind) {
    case FROM_CELLS:
        return qv_map_from_cells(&(qv_cells){TWO_ROOMS, 5, 3, .size = 1}, options, map, NULL);
    case FROM_SHAPES:
        *map = map_of_pile(&in->p, options, &status);
        return status;
    case SHRINKING:
        return qv_map_shrink(in->room, 0.4, options, map, NULL);
    case EDITING_MUCH:
        return qv_map_edit(in->room, &door, 1, NULL, 0, options, map, NULL);
    case EDITING_LITTLE:
        return qv_map_edit(in->edited, NULL, 0, &door.handle, 1, options, map, NULL);
    case SHRINKING_EDITED:
        return qv_map_shrink(in->edited, 0.1, options, map, NULL);
    default:
        status = qv_map_fit_sight(in->edited, in->room, options, map, &sight, NULL);
        qv_map_destroy(sight);
        return status;
    }
}

TEST(every_failed_allocation_gives_a_status_and_leaks_nothing) {
    inputs in = open_inputs();
    for (builder_kind kind = 0; kind < BUILDER_KINDS; kind++) {
        for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
            qv_options options = ledger_options(&books);
            qv_map *map;
            qv_status status = run_builder(&in, kind, &options, &map);
            if (!ran_out(&books, status, map)) qv_map_destroy(map);
            assert_int_equal(books.blocks, 0);
        }
    }

    for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
        qv_options options = ledger_options(&books);
        qv_workspace *work;
        const qv_ring *rings;
        size_t count;
        if (qv_workspace_create(&options, &work) != QV_OK) continue;
        qv_status status = qv_map_rings(in.edited, work, &rings, &count);
        assert_int_equal(status, books.requests > books.fail_at ? QV_NO_MEMORY : QV_OK);
        if (status != QV_OK) assert_int_equal(qv_map_rings(in.edited, work, &rings, &count), QV_OK);
        qv_workspace_destroy(work);
        assert_int_equal(books.blocks, 0);
    }
    close_inputs(&in);
}

static bool cancel(void *context, const char *stage, double done) {
    (void)context;
    return !stage || done < 0;
}

TEST(every_builder_keeps_to_the_memory_limit_and_can_be_cancelled) {
    inputs in = open_inputs();
    qv_options tight = QV_OPTIONS_INIT, watched = QV_OPTIONS_INIT;
    tight.memory_limit = 2000;
    watched.progress = cancel;
    for (builder_kind kind = 0; kind < BUILDER_KINDS; kind++) {
        qv_map *map;
        assert_int_equal(run_builder(&in, kind, &tight, &map), QV_TOO_LARGE);
        assert_int_equal(run_builder(&in, kind, &watched, &map), QV_CANCELLED);
        assert_null(map);
    }
    close_inputs(&in);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_are_scaled_turned_and_moved),
        cmocka_unit_test(nothing_passes_a_blocked_doorway_or_between_diagonal_cells),
        cmocka_unit_test(just_the_free_cells_of_a_random_grid_are_free),
        cmocka_unit_test(a_bad_grid_is_refused_with_its_cause),
        cmocka_unit_test(shapes_may_overlap_cross_and_stick_out),
        cmocka_unit_test(an_obstacle_with_no_width_is_a_thin_wall),
        cmocka_unit_test(a_wall_that_misses_by_a_rounding_still_shuts),
        cmocka_unit_test(things_far_outside_leave_the_bounds_and_the_crossings_as_they_should_be),
        cmocka_unit_test(obstacles_alone_have_room_all_round),
        cmocka_unit_test(bad_shapes_are_refused_with_the_ring_and_the_place),
        cmocka_unit_test(a_shrunk_map_is_just_what_keeps_the_radius_from_every_wall),
        cmocka_unit_test(
            a_sight_map_that_lacks_some_obstacles_can_be_fitted_and_one_with_more_cannot),
        cmocka_unit_test(a_radius_that_is_no_use_is_refused),
        cmocka_unit_test(rings_come_back_as_polygons_and_then_the_walls_within_them),
        cmocka_unit_test(every_failed_allocation_gives_a_status_and_leaks_nothing),
        cmocka_unit_test(every_builder_keeps_to_the_memory_limit_and_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
