/* The validators on maps of every kind, and shortest path maps worked out by hand. */
#include "support/families.h"
#include "support/small_maps.h"
#include "support/validate.h"

enum {
    ALL_USES = QV_FOR_SEE | QV_FOR_REACH | QV_FOR_STRUCTURE
};

static void on_small_maps(int count, void (*check)(scene *, dice *)) {
    for (int i = 0; i < count; i++) {
        dice random = {(uint64_t)i};
        small_map map = small_map_make((small_kind)(i % SMALL_KINDS), &random);
        scene s = scene_of(map.walk, (drawing){0});
        for (s.from = map.axis; !qv_contains(s.map, s.from);)
            s.from = small_map_point(&map, &random);
        check(&s, &random);
        scene_close(&s);
        drawing_free(&map.sight);
    }
}

static void on_families(size_t vertices, void (*check)(scene *, dice *)) {
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        dice random = {kind};
        scene s = scene_of(family_draw(kind, vertices), (drawing){0});
        s.from = family_source(kind);
        check(&s, &random);
        scene_close(&s);
    }
}

static void check_map(scene *s, dice *random) {
    validate_triangulation(s);
    validate_hourglasses(s);
    validate_locator(s, random, 20);
}

static void check_wavefront(scene *s, dice *random) {
    (void)random;
    scene_start(s, s->from, QV_FOR_SEE | QV_FOR_REACH);
    validate_wavefront(s);
}

static double reachable_area(const scene *s) {
    double area = 0;
    qv_point p[3];
    qv_walk walk;
    for (size_t t = 0; qv_map_triangle(s->map, t, p, NULL); t++) {
        qv_point centre = {(p[0].x + p[1].x + p[2].x) / 3, (p[0].y + p[1].y + p[2].y) / 3};
        if (qv_path(s->source[0], s->work, centre, &walk) == QV_OK)
            area += cross_at(p[0], p[1], p[2]) / 2;
    }
    return area;
}

static void check_path_map(scene *s, dice *random) {
    (void)random;
    scene_start(s, s->from, ALL_USES);
    validate_path_map(s, reachable_area(s));
}

TEST(small_maps_are_well_formed) {
    on_small_maps(240, check_map);
}

TEST(large_maps_are_well_formed) {
    on_families(3000, check_map);
}

TEST(wavefronts_on_small_maps_are_well_formed) {
    on_small_maps(240, check_wavefront);
}

TEST(wavefronts_on_large_maps_are_well_formed) {
    on_families(2000, check_wavefront);
}

TEST(cells_tile_small_maps) {
    on_small_maps(300, check_path_map);
}

TEST(cells_tile_large_maps) {
    on_families(1000, check_path_map);
}

TEST(long_sleeves_have_hourglasses) {
    for (family kind = FAMILY_PILLARS; kind <= FAMILY_SPIRAL; kind++) {
        scene s = scene_of(family_draw(kind, 8000), (drawing){0});
        assert_true(validate_hourglasses(&s) > 100);
        scene_close(&s);
    }
}

TEST(thin_triangles_are_located_by_the_search_tree) {
    scene s = scene_of(draw_louvre(1500), (drawing){0});
    dice random = {1};
    validate_locator(&s, &random, 60);
    for (int i = 0; i < 1400; i += 50) {
        qv_point between = {500, 450.5 + (i + 0.5) / 64}, nearest;
        assert_int_equal(qv_nearest(s.map, s.work, between, &nearest), QV_OK);
        require_at(&s, nearest, between);
    }
    assert_true(qv_workspace_count(s.work, QV_COUNTER_LOCATE_SEARCHES) > 0);
    scene_close(&s);
}

static qv_tree_node root_at(const scene *s, qv_point p) {
    size_t root;
    qv_tree_node node;
    require(s, qv_source_root_at(s->source[0], p, &root) == QV_OK &&
                   qv_source_node(s->source[0], root, &node));
    return node;
}

TEST(a_block_gives_five_cells_and_one_bisector) {
    scene s = scene_of(drawing_parse(ROOM BLOCK), (drawing){0});
    scene_start(&s, AT(4, 7), ALL_USES);
    validate_path_map(&s, 280 - 24);
    assert_int_equal(qv_source_count(s.source[0], QV_SOURCE_TREE_NODES), 9);
    assert_int_equal(qv_source_count(s.source[0], QV_SOURCE_MAP_CELLS), 5);
    assert_int_equal(qv_source_count(s.source[0], QV_SOURCE_BISECTOR_ARCS), 1);
    assert_int_equal(qv_source_count(s.source[0], QV_SOURCE_TRIPLE_POINTS), 0);
    require_at(&s, root_at(&s, AT(1, 1)).at, s.from);
    require_at(&s, root_at(&s, AT(15, 11)).at, AT(8, 10));
    require_at(&s, root_at(&s, AT(15, 11)).extension, AT(40 / 3.0, 14));
    require_at(&s, root_at(&s, AT(15, 6)).at, AT(12, 4));
    require_at(&s, root_at(&s, AT(15, 6)).extension, AT(20, 4));
    double bisector = 0;
    qv_rim rim;
    for (size_t i = 0; qv_source_rim(s.source[0], i, &rim); i++) {
        if (rim.rival == QV_NO_INDEX) continue;
        require_near(&s, qv_rim_point(s.source[0], &rim, 0.3).y, 7, 1e-6);
        bisector += distance(rim.from, rim.to);
    }
    require_near(&s, bisector, 2 * 8, 1e-5);
    size_t root;
    assert_int_equal(qv_source_root_at(s.source[0], AT(10, 7), &root), QV_OUTSIDE);
    scene_close(&s);
}

TEST(shortest_paths_round_many_obstacles_meet_at_triple_points) {
    /* Bisectors form a forest with a leaf on each obstacle. Every fork is a triple point, so there
     * are no more of those than obstacles. */
    scene s = scene_of(family_draw(FAMILY_FOREST, 1000), (drawing){0});
    scene_start(&s, AT(0.5, 0.5), ALL_USES);
    validate_path_map(&s, drawing_area(&s.walk_rings));
    size_t holes = s.walk_rings.ring_count - 1;
    assert_in_range(qv_source_count(s.source[0], QV_SOURCE_TRIPLE_POINTS), 1, holes);
    assert_true(qv_source_count(s.source[0], QV_SOURCE_BISECTOR_ARCS) >= holes);
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_maps_are_well_formed),
        cmocka_unit_test(large_maps_are_well_formed),
        cmocka_unit_test(wavefronts_on_small_maps_are_well_formed),
        cmocka_unit_test(wavefronts_on_large_maps_are_well_formed),
        cmocka_unit_test(cells_tile_small_maps),
        cmocka_unit_test(cells_tile_large_maps),
        cmocka_unit_test(long_sleeves_have_hourglasses),
        cmocka_unit_test(thin_triangles_are_located_by_the_search_tree),
        cmocka_unit_test(a_block_gives_five_cells_and_one_bisector),
        cmocka_unit_test(shortest_paths_round_many_obstacles_meet_at_triple_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
