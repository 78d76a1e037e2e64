/* qv_walk_step: a step stays in free space, and on its own side of thin walls. */
#include "support/built.h"
#include "support/piles.h"

static qv_point step_of(const qv_map *map, const qv_point *points, size_t count, double along) {
    qv_point at;
    assert_int_equal(qv_walk_step(map, points, count, along, &at), QV_OK);
    assert_true(qv_contains(map, at));
    return at;
}

TEST(a_step_is_so_far_along_and_stops_at_the_end) {
    qv_map *map = map_from_text(ROOM BLOCK, "");
    const qv_point walk[] = {{5, 8}, {8, 4}, {8, 4}, {12, 4}, {15, 8}};
    const struct {
        double along;
        qv_point at;
    } steps[] = {{0, {5, 8}},  {2.5, {6.5, 6}}, {5, {8, 4}},
                 {7, {10, 4}}, {14, {15, 8}},   {INFINITY, {15, 8}}};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        assert_true(distance(step_of(map, walk, COUNT_OF(walk), steps[i].along), steps[i].at) == 0);

    qv_point at;
    assert_int_equal(qv_walk_step(map, walk, 5, -1, &at), QV_BAD_ARGUMENT);
    assert_int_equal(qv_walk_step(map, walk, 5, NAN, &at), QV_BAD_ARGUMENT);
    assert_int_equal(qv_walk_step(map, walk, 0, 1, &at), QV_BAD_ARGUMENT);
    assert_int_equal(qv_walk_step(map, (qv_point[]){{5, 8}, {15, 8}}, 2, 5, &at), QV_OUTSIDE);
    qv_map_destroy(map);
}

TEST(a_step_along_a_thin_wall_does_not_stand_on_its_other_side) {
    /* A closed pen, which the walk passes below, from corner to corner. */
    qv_map *map = map_from_text(ROOM, "W 8,4 12,4 12,10 8,10 8,4");
    const qv_point walk[] = {{5, 8}, {8, 4}, {12, 4}, {15, 8}};
    for (int along = 5; along <= 9; along++) {
        qv_point at = step_of(map, walk, COUNT_OF(walk), along);
        assert_true(distance(at, AT(3 + along, 4)) < 1e-12);
        assert_true(isinf(walk_length(map, at, AT(10, 7))));
    }
    qv_map_destroy(map);
}

/* On the walk's own side of every wall, both the way back and the rest are as long as the walk
 * says.
 */
static void expect_steps_on_walk(const qv_router *router, const qv_map *map, qv_workspace *work,
                                 dice *random) {
    qv_point from = random_free_point(random, map), to = random_free_point(random, map), points[64];
    qv_walk whole, part;
    if (qv_router_path(router, work, from, to, &whole) != QV_OK) return;
    size_t count = qv_last_walk_points(work, points, COUNT_OF(points));

    double to_bend = 0;
    for (size_t leg = 1; leg < count; leg++) {
        double length = distance(points[leg - 1], points[leg]);
        for (int i = 0; i < 4; i++) {
            double along = to_bend + (i == 0 ? 0 : uniform(random, 0, length));
            qv_point at = step_of(map, points, count, along);
            assert_int_equal(qv_router_path(router, work, at, from, &part), QV_OK);
            assert_close(part.length, along);
            assert_int_equal(qv_router_path(router, work, at, to, &part), QV_OK);
            assert_close(part.length, whole.length - along);
        }
        to_bend += length;
    }
}

TEST(steps_through_piles_of_slanted_walls_stay_on_their_walks) {
    qv_workspace *work;
    assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);
    for (uint64_t seed = 0; seed < 150 * (uint64_t)test_rounds(); seed++) {
        dice random = {seed};
        pile p = draw_pile(seed);
        size_t door = p.first_ring[1]; /* is left open */
        qv_map *map;
        qv_router *router;
        assert_int_equal(qv_map_from_shapes(p.room.rings, 1, p.obstacles.rings + door,
                                            p.obstacles.ring_count - door, NULL, &map, NULL),
                         QV_OK);
        assert_int_equal(qv_router_create(map, NULL, &router, NULL), QV_OK);

        for (int i = 0; i < 20; i++) expect_steps_on_walk(router, map, work, &random);
        qv_router_destroy(router);
        qv_map_destroy(map);
        pile_free(&p);
    }
    qv_workspace_destroy(work);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_is_so_far_along_and_stops_at_the_end),
        cmocka_unit_test(a_step_along_a_thin_wall_does_not_stand_on_its_other_side),
        cmocka_unit_test(steps_through_piles_of_slanted_walls_stay_on_their_walks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
