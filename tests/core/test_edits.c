/* Obstacles that come and go by handle. tests/geos has seeded piles of them, too. */
#include "support/built.h"
#include "support/tilings.h"

#include "common/map/map.h"

#define DOOR "O 9,-1 11,-1 11,5 9,5"
#define GATE "W 10,9 10,20"

TEST(doors_shut_and_open_and_each_map_lives_by_itself) {
    qv_map *open = map_from_text(ROOM BLOCK, ""), *half = map_with(open, 7, DOOR);
    qv_map *shut = map_with(half, UINT64_MAX, GATE);
    assert_close(walk_length(open, AT(2, 2), AT(18, 2)), 16);
    qv_map_destroy(open);
    assert_close(walk_length(half, AT(2, 2), AT(18, 2)), 24);
    qv_map_destroy(half);
    assert_true(isinf(walk_length(shut, AT(2, 2), AT(18, 2))));

    qv_map *again = map_without(shut, 7);
    qv_map_destroy(shut);
    assert_close(walk_length(again, AT(2, 2), AT(18, 2)), 16);
    assert_false(qv_visible(again, AT(2, 12), AT(18, 12)));
    qv_map_destroy(again);
}

TEST(an_obstacle_moves_in_one_edit_and_other_uses_of_a_handle_are_refused) {
    qv_map *room = map_from_text(ROOM, ""), *first = map_with(room, 3, DOOR), *next;
    drawing crate = drawing_parse("O 1,1 2,1 2,2 1,2"), all = drawing_parse(ROOM);
    const qv_obstacle added = {3, crate.rings, 1}, covering = {4, all.rings, 1},
                      empty = {5, NULL, 1};
    const uint64_t twice[] = {3, 3};

    assert_int_equal(qv_map_edit(first, &added, 1, NULL, 0, NULL, &next, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_edit(room, NULL, 0, twice, 1, NULL, &next, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_edit(first, NULL, 0, twice, 2, NULL, &next, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_edit(first, &empty, 1, NULL, 0, NULL, &next, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_edit(first, &covering, 1, NULL, 0, NULL, &next, NULL), QV_BAD_MAP);
    assert_int_equal(qv_map_edit(first, &added, 1, twice, 1, NULL, &next, NULL), QV_OK);
    assert_true(qv_map_area(next) == 279);

    drawing_free(&crate);
    drawing_free(&all);
    qv_map_destroy(next);
    qv_map_destroy(first);
    qv_map_destroy(room);
}

TEST(a_door_that_misses_its_jambs_by_a_rounding_still_shuts) {
    static const char *const doors[] = {
        "W 10,1e-14 10,3.99999999999999", "W 8.00000000000001,3.99999999999999 1e-14,2e-14",
        "O 8,1e-14 12,1e-14 12.00000000000001,3.99999999999999 7.99999999999999,3.99999999999999"};
    qv_map *half = map_from_text(ROOM BLOCK, GATE);
    for (size_t i = 0; i < COUNT_OF(doors); i++) {
        qv_map *shut = map_with(half, 0, doors[i]);
        assert_int_equal(qv_map_count(shut, QV_MAP_PARTS), 2);
        qv_map_destroy(shut);
    }
    qv_map_destroy(half);
}

TEST(a_radius_is_kept_from_obstacles_whichever_comes_first) {
    /* The crate leaves a gap of 1.5 below it, and the gate shuts the way above. */
    const char *crate = "O 9,1.5 11,1.5 11,5 9,5 W 10,9 10,1e30";
    qv_map *room = map_from_text(ROOM BLOCK, ""), *sight = map_with(room, 1, crate);
    for (int tenths = 7; tenths <= 8; tenths++) {
        qv_map *slim = map_shrunk(room, tenths / 10.0);
        qv_map *both[] = {map_with(slim, 1, crate), map_shrunk(sight, tenths / 10.0)};
        assert_close(qv_map_area(both[0]), qv_map_area(both[1]));
        for (int i = 0; i < 2; i++) {
            assert_true(is_sight_map(sight, both[i]));
            assert_int_equal(qv_map_count(both[i], QV_MAP_PARTS), tenths == 7 ? 1 : 2);
            qv_map *cleared = map_without(both[i], 1);
            assert_close(qv_map_area(cleared), qv_map_area(slim));
            qv_map_destroy(cleared);
            qv_map_destroy(both[i]);
        }
        qv_map_destroy(slim);
    }
    qv_map_destroy(sight);
    qv_map_destroy(room);
}

static drawing draw_crate(dice *random, int side, motion by) {
    drawing crate = {0};
    double x = roll(random, side + 2) - 2, y = roll(random, side + 2) - 2;
    if (roll(random, 2)) x += uniform(random, 0, 1);
    if (roll(random, 3)) {
        draw_box(&crate, QV_RING_OUTER, x, y, x + 1 + roll(random, 3), y + 2);
    } else {
        draw_ring(&crate, QV_RING_WALL);
        draw_point(&crate, x, y);
        draw_point(&crate, x + 1 + roll(random, 4), y + roll(random, 9) - 4);
    }
    drawing_move(&crate, by);
    return crate;
}

/* Against the builder that overlays them all at once, and triangulates from scratch. */
static void expect_same_as_built(const qv_map *map, const drawing *base, const drawing *crates,
                                 size_t count, dice *random) {
    qv_ring rings[8];
    for (size_t i = 0; i < count; i++) rings[i] = crates[i].rings[0];
    qv_map *built;
    assert_int_equal(
        qv_map_from_shapes(base->rings, base->ring_count, rings, count, NULL, &built, NULL), QV_OK);
    assert_close(qv_map_area(map), qv_map_area(built));
    assert_null(qv_map_validate(map));

    for (int i = 0; i < 3; i++) {
        qv_point from = random_free_point(random, built), to = random_free_point(random, built);
        double got = walk_length(map, from, to), wanted = walk_length(built, from, to);
        assert_true(got == wanted || fabs(got - wanted) <= 1e-9);
    }
    qv_map_destroy(built);
}

TEST(crates_that_move_about_a_large_map_give_the_walks_of_a_fresh_build) {
    for (uint64_t seed = 0; seed < 12 * (uint64_t)test_rounds(); seed++) {
        dice random = {seed};
        tiling plan = {.rows = 12, .pitch = 3, .kind = (int)(seed % 7), .gap_every = 9};
        motion by = {seed % 2 ? uniform(&random, 0, 2 * PI) : 0, 1, {0, 0}};
        drawing base = draw_tiling(&random, plan), crates[6] = {{0}};
        drawing_move(&base, by);
        qv_map *map, *next;
        assert_int_equal(qv_map_create(base.rings, base.ring_count, NULL, &map, NULL), QV_OK);

        for (size_t edit = 0; edit < 60; edit++) {
            uint64_t handle = edit % COUNT_OF(crates);
            drawing_free(&crates[handle]);
            crates[handle] = draw_crate(&random, edit % 3 ? 6 : plan.rows * plan.pitch, by);
            qv_obstacle added = {handle, crates[handle].rings, 1};
            size_t removed = edit >= COUNT_OF(crates);
            assert_int_equal(qv_map_edit(map, &added, 1, &handle, removed, NULL, &next, NULL),
                             QV_OK);
            qv_map_destroy(map);
            map = next;
            if (edit % 10 == 9) expect_same_as_built(map, &base, crates, COUNT_OF(crates), &random);
        }

        for (size_t i = 0; i < COUNT_OF(crates); i++) drawing_free(&crates[i]);
        qv_map_destroy(map);
        drawing_free(&base);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(doors_shut_and_open_and_each_map_lives_by_itself),
        cmocka_unit_test(an_obstacle_moves_in_one_edit_and_other_uses_of_a_handle_are_refused),
        cmocka_unit_test(a_door_that_misses_its_jambs_by_a_rounding_still_shuts),
        cmocka_unit_test(a_radius_is_kept_from_obstacles_whichever_comes_first),
        cmocka_unit_test(crates_that_move_about_a_large_map_give_the_walks_of_a_fresh_build),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
