/* Rows of like obstacles, where paths tie everywhere. They are too large for brute force, and large
 * enough for convoys and deep bundles. Each listed seed holds the tie that its test names. */
#include "support/small_maps.h"
#include "support/tilings.h"
#include "support/validate.h"

/* A tiling of any kind, with a source on a corner or on half numbers. `by` gets the motion that it
 * has been through. */
static scene open_tiling(int seed, int fewest_rows, int choices, motion *by) {
    static const double shifts[] = {0, 1e3, 1e4, 5e6};
    dice random = {(uint64_t)seed};
    tiling plan;
    plan.rows = fewest_rows + roll(&random, choices);
    plan.pitch = 2 + roll(&random, 3);
    plan.kind = roll(&random, TILE_KINDS + 2);
    plan.gap_every = 2 + roll(&random, 20);
    drawing rings = draw_tiling(&random, plan);

    double angle = uniform(&random, 0, 2 * PI);
    double shift = shifts[seed % 4];
    int pose = roll(&random, 5);
    *by = (motion){pose < 2 ? 0 : angle, pose == 1 ? 0.1 : 1, {shift, shift}};
    drawing_move(&rings, *by);
    scene s = scene_of(rings, (drawing){0});

    qv_point from;
    if (roll(&random, 2)) {
        from = random_corner(&random, &rings);
    } else {
        from.x = roll(&random, 2 * plan.pitch * plan.rows) / 2.0;
        from.y = roll(&random, 2 * plan.pitch * plan.rows) / 2.0;
        from = moved(*by, from);
    }
    scene_start(&s, qv_contains(s.map, from) ? from : rings.points[0], QV_FOR_SEE);
    return s;
}

static void expect_agreement(int seed, qv_point target) {
    motion by;
    scene s = open_tiling(seed, 3, 7, &by);
    expect_engines_agree(&s, moved(by, target), INFINITY);
    scene_close(&s);
}

TEST(a_window_may_end_where_a_bend_is_too_slight_to_add_length) {
    expect_agreement(6634, AT(13.5, 13));
    expect_agreement(988, AT(11.5, 12));
}

TEST(a_window_may_end_along_an_edge_of_the_tree) {
    expect_agreement(1137, AT(14, 3.5));
}

/* What a corner sees through a sliver may hold no double, so only lengths are compared. */
static void expect_same_lengths_at_corners(scene *s) {
    for (size_t k = 0; k < s->walk_rings.point_count; k++) {
        qv_point target = s->walk_rings.points[k];
        qv_walk first = {0}, other = {0};
        (void)snprintf(s->query, sizeof s->query, "see %.17g,%.17g", target.x, target.y);
        qv_status status = qv_see(s->source[0], s->work, target, INFINITY, &first);
        for (int engine = 1; engine < s->engines; engine++) {
            require(s, qv_see(s->source[engine], s->work, target, INFINITY, &other) == status);
            require_near(s, other.length, first.length, s->tolerance);
        }
    }
}

TEST(engines_agree_on_the_corners_of_turned_grids) {
    for (int i = 0; i < 240; i++) {
        dice random = {(uint64_t)i};
        small_map map = small_map_make((small_kind)(i % SMALL_WALLS), &random);
        drawing_move(&map.walk,
                     (motion){uniform(&random, 0, 2 * PI), 1.1, {5e5 * (i % 2), 6e6 * (i % 2)}});
        scene s = scene_of(map.walk, (drawing){0});
        scene_start(&s, random_corner(&random, &map.walk), QV_FOR_SEE);
        expect_same_lengths_at_corners(&s);
        scene_close(&s);
        drawing_free(&map.sight);
    }
}

/* With these seeds, the path to some corner ties with one through a row of corners that is straight
 * but for rounding. */
TEST(engines_agree_where_tied_paths_run_along_a_turned_lattice) {
    static const uint64_t seeds[] = {30, 319, 426, 1026, 1858};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        dice random = {seeds[i]};
        tiling plan = {.kind = TILE_SQUARE, .gap_every = 20};
        plan.rows = 3 + roll(&random, 7);
        plan.pitch = 2 + roll(&random, 3);
        drawing rings = draw_tiling(&random, plan);
        double shift = seeds[i] % 2 ? 5e6 : 1e4;
        drawing_move(&rings, (motion){uniform(&random, 0, 2 * PI), 1, {shift, shift}});

        scene s = scene_of(rings, (drawing){0});
        scene_start(&s, random_corner(&random, &rings), QV_FOR_SEE);
        expect_same_lengths_at_corners(&s);
        scene_close(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_window_may_end_where_a_bend_is_too_slight_to_add_length),
        cmocka_unit_test(a_window_may_end_along_an_edge_of_the_tree),
        cmocka_unit_test(engines_agree_on_the_corners_of_turned_grids),
        cmocka_unit_test(engines_agree_where_tied_paths_run_along_a_turned_lattice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
