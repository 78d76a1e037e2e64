/* The map's validator is worth running only if it can fail. Each test damages a sound map. */
#include "support/families.h"
#include "support/scene.h"

#include "common/map/hourglass.h"

enum {
    VERTICES = 2000
};

/* The validator objects while the index is wrong, and only then. */
static void expect_noticed(const qv_map *map, qv_id *index, qv_id wrong) {
    qv_id right = *index;
    assert_null(qv_map_validate(map));

    *index = wrong;
    assert_non_null(qv_map_validate(map));
    *index = right;
}

TEST(damage_to_triangles_corners_or_sleeves_is_noticed) {
    scene s = scene_of(family_draw(FAMILY_LATTICE, VERTICES), (drawing){0});
    const qv_map *map = s.map;
    qv_id edge = qv_first_edge(0);
    qv_id corner = qv_from(map, edge);

    expect_noticed(map, &map->edge[edge].from, qv_to(map, edge));
    expect_noticed(map, &map->edge[edge].across, map->edge[qv_next(edge)].across);
    expect_noticed(map, &map->edge[edge].across, map->edge[edge].across ^ QV_WALL);
    expect_noticed(map, &map->beside[corner][QV_AFTER_CORNER], corner);
    expect_noticed(map, &map->leaving[corner], qv_next(map->leaving[corner]));
    expect_noticed(map, &map->fan[1], map->fan[2]);
    expect_noticed(map, &map->edge[qv_own_slot(0)].from, qv_sleeve(map, 0) + 1);
    scene_close(&s);
}

TEST(damage_to_a_chain_is_noticed) {
    scene s = scene_of(family_draw(FAMILY_SPIRAL, VERTICES), (drawing){0});
    const qv_map *map = s.map;
    assert_true(map->hourglass_start[map->sleeve_count] > 0);

    size_t damaged = 0;
    for (qv_id index = 0; index < map->hourglass_start[map->sleeve_count]; index++) {
        const qv_hourglass *hourglass = &map->hourglass[index];
        if (!qv_is_open_hourglass(hourglass)) continue;

        qv_id right_corner = map->chain[hourglass->start[QV_RIGHT]];
        expect_noticed(map, &map->chain[hourglass->start[QV_LEFT]], right_corner);
        damaged++;
    }
    assert_true(damaged > 0);
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damage_to_triangles_corners_or_sleeves_is_noticed),
        cmocka_unit_test(damage_to_a_chain_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
