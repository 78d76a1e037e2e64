/* A source and its queries keep near their bounds on maps that are built to break them. Each family
 * is drawn at two sizes. Work is counted and never timed. Two engines must agree, and at the lower
 * size so must a router, which has neither convoys nor the paper's structures. */
#include "paper/section2_path_map/path_map.h"
#include "support/ledger.h"
#include "support/scene.h"
#include "support/worst_cases.h"

enum {
    QUERIES = 4,

    /* With four times the posts, n log^2 n grows under 6 times, and n^2 grows 16 times. Work is
     * allowed more, since at the lower size much of a wavefront is not yet in convoys. */
    FEW_POSTS = 500,
    MANY_POSTS = 4 * FEW_POSTS,
    GROWTH_OF_BYTES = 6,
    GROWTH_OF_WORK = 8,

    /* How much a target sees is a matter of luck, so a `see` is held to a number of steps for each
     * post. The budget of the beams is 32, and the paper's method takes up to 100 more. Beams
     * that each pass all the posts of the larger avenue take over twice the limit. */
    STEPS_TO_SEE_PER_POST = 150,

    /* A `path` searches only the slices that overlap at its target, however many there are. */
    STEPS_FOR_PATH = 150
};

typedef struct effort {
    uint64_t bytes, spreading, tracing;
    uint64_t path, see; /* of all the queries */
    uint64_t handovers, degenerate_spokes;
    double length[QUERIES], tolerance; /* of each `see` */
} effort;

static uint64_t steps_so_far(const scene *s) {
    uint64_t steps = 0;
    for (int counter = 0; qv_counter_name((qv_counter)counter); counter++)
        steps += qv_workspace_count(s->work, (qv_counter)counter);
    return steps;
}

static qv_status create_source(const scene *s, const worst_case *map, const qv_options *options,
                               qv_source **source) {
    const drawing *origins = &map->origins;
    if (origins->ring_count == 0) return qv_source_create(s->map, map->from, options, source, NULL);
    return qv_source_create_shape(s->map, origins->rings, origins->ring_count, options, source,
                                  NULL);
}

static effort effort_to_build(const qv_source *source) {
    effort spent = {.bytes = qv_source_count(source, QV_SOURCE_BYTES),
                    .spreading = source->funnel_count + source->convoys.work};
    for (int counter = 0; source->path_map && counter < QV_COUNTERS; counter++)
        spent.tracing += source->path_map->counts[counter];
    return spent;
}

static qv_point random_target(const worst_case *map, dice *random) {
    double x = uniform(random, map->low.x, map->high.x);
    return AT(x, uniform(random, map->low.y, map->high.y));
}

static qv_point start_of(const worst_case *map, const qv_source *source, const qv_walk *walk) {
    if (map->origins.ring_count == 0) return map->from;
    return map->origins.points[qv_walk_ring(source, walk)];
}

/* Of several origins, a router can check only the one that each walk starts from. */
static void expect_router_agrees(scene *s, const worst_case *map, const qv_source *source,
                                 qv_point target) {
    qv_router *router;
    qv_walk walk, wanted;
    assert_int_equal(qv_router_create(s->map, NULL, &router, NULL), QV_OK);

    assert_int_equal(qv_path(source, s->work, target, &walk), QV_OK);
    qv_point from = start_of(map, source, &walk);
    assert_int_equal(qv_router_path(router, s->work, from, target, &wanted), QV_OK);
    require_near(s, walk.length, wanted.length, s->tolerance);

    assert_int_equal(qv_see(source, s->work, target, INFINITY, &walk), QV_OK);
    from = start_of(map, source, &walk);
    assert_int_equal(qv_router_see(router, s->work, from, target, NULL, &wanted), QV_OK);
    require_near(s, walk.length, wanted.length, s->tolerance);
    qv_router_destroy(router);
}

/* docs/paper.md quotes these lines. */
static void print_effort(const effort *spent, int posts, qv_engine engine) {
    print_message(
        "%5d posts, %-9s kB %5.0f, spreading %7.0f, tracing %7.0f, path %3.0f, see %.0f\n", posts,
        qv_engine_name(engine), (double)spent->bytes / 1000, (double)spent->spreading,
        (double)spent->tracing, (double)spent->path / QUERIES, (double)spent->see / QUERIES);
}

static effort measure(worst_case_fn *draw, int posts, qv_engine engine) {
    worst_case map = draw(posts);
    scene s = scene_of(map.rings, (drawing){0});
    qv_options options = QV_OPTIONS_INIT;
    options.engine = engine;
    options.uses = QV_FOR_SEE;
    qv_source *source;
    assert_int_equal(create_source(&s, &map, &options, &source), QV_OK);
    effort spent = effort_to_build(source);
    spent.tolerance = s.tolerance;

    dice random = {1};
    for (int i = 0; i < QUERIES; i++) {
        qv_point target = random_target(&map, &random);
        qv_walk walk;

        uint64_t before = steps_so_far(&s);
        assert_int_equal(qv_path(source, s.work, target, &walk), QV_OK);
        uint64_t between = steps_so_far(&s);
        assert_int_equal(qv_see(source, s.work, target, INFINITY, &walk), QV_OK);
        spent.path += between - before;
        spent.see += steps_so_far(&s) - between;
        spent.length[i] = walk.length;
    }
    spent.handovers = qv_workspace_count(s.work, QV_COUNTER_HANDOVERS);
    spent.degenerate_spokes = qv_workspace_count(s.work, QV_COUNTER_DEGENERATE_RAYS);

    print_effort(&spent, posts, engine);

    if (posts == FEW_POSTS && engine == QV_ENGINE_AUTO)
        expect_router_agrees(&s, &map, source, random_target(&map, &random));
    qv_source_destroy(source);
    drawing_free(&map.origins);
    scene_close(&s);
    return spent;
}

static void expect_quick_queries(const effort *spent, uint64_t posts) {
    assert_in_range(spent->see, QUERIES, posts * QUERIES * STEPS_TO_SEE_PER_POST);
    assert_in_range(spent->path, QUERIES, QUERIES * STEPS_FOR_PATH);
}

static void expect_nearly_linear_build(const effort *few, const effort *many) {
    assert_in_range(many->bytes, few->bytes, GROWTH_OF_BYTES * few->bytes);
    assert_in_range(many->spreading, few->spreading, GROWTH_OF_WORK * few->spreading);
    assert_in_range(many->tracing, few->tracing, GROWTH_OF_WORK * few->tracing);
}

/* The default engine may build the paper's structures at one size and not at the other. So its
 * growth is not taken. It is held to what `corridors` builds, and a quarter more for prospects. */
static effort expect_default_engine_matches(worst_case_fn *draw, int posts, const effort *paper) {
    effort spent = measure(draw, posts, QV_ENGINE_AUTO);
    expect_quick_queries(&spent, (uint64_t)posts);
    assert_in_range(spent.bytes, 1, paper->bytes + paper->bytes / 4);
    for (int i = 0; i < QUERIES; i++)
        assert_true(fabs(spent.length[i] - paper->length[i]) <= spent.tolerance);
    return spent;
}

/* On the larger map. */
typedef struct efforts {
    effort corridors, by_default;
} efforts;

static efforts expect_bounds(worst_case_fn *draw) {
    effort few = measure(draw, FEW_POSTS, QV_ENGINE_CORRIDORS);
    effort many = measure(draw, MANY_POSTS, QV_ENGINE_CORRIDORS);
    assert_true(few.tracing > 0);
    expect_nearly_linear_build(&few, &many);
    expect_quick_queries(&few, FEW_POSTS);
    expect_quick_queries(&many, MANY_POSTS);

    expect_default_engine_matches(draw, FEW_POSTS, &few);
    return (efforts){many, expect_default_engine_matches(draw, MANY_POSTS, &many)};
}

/* ---- Thin cells across thin triangles -------------------------------------------------------- */

TEST(piles_across_a_finely_drawn_channel_keep_to_the_bounds) {
    expect_bounds(draw_weir);
}

TEST(so_do_aisles) {
    expect_bounds(draw_aisles);
}

TEST(so_does_a_fence_before_a_bay) {
    expect_bounds(draw_fence);
}

TEST(so_do_wedges_round_the_source) {
    expect_bounds(draw_wedges);
}

TEST(so_do_fences_that_cross) {
    expect_bounds(draw_crossed_fences);
}

TEST(so_does_fence_behind_fence) {
    expect_bounds(draw_palisades);
}

TEST(so_does_a_ring_of_posts) {
    expect_bounds(draw_henge);
}

TEST(so_does_a_fence_with_many_origins_before_it) {
    effort few = measure(draw_crowd_at_fence, FEW_POSTS, QV_ENGINE_AUTO);
    effort many = measure(draw_crowd_at_fence, MANY_POSTS, QV_ENGINE_AUTO);
    expect_nearly_linear_build(&few, &many);
    expect_quick_queries(&few, FEW_POSTS);
    expect_quick_queries(&many, MANY_POSTS);
}

TEST(so_does_a_tiny_fence_with_one_long_triangle_behind_it) {
    expect_bounds(draw_grating);
}

TEST(so_does_a_comb) {
    expect_bounds(draw_comb);
}

/* ---- Beams side by side ---------------------------------------------------------------------- */

TEST(an_avenue_keeps_to_the_bounds_by_handing_over) {
    assert_int_equal(expect_bounds(draw_avenue).by_default.handovers, QUERIES);
}

TEST(so_does_an_avenue_that_is_a_small_part_of_its_map) {
    assert_int_equal(expect_bounds(draw_avenue_by_wood).by_default.handovers, QUERIES);
}

TEST(so_does_an_avenue_whose_windows_are_all_degenerate) {
    effort spent = expect_bounds(draw_avenue_in_line).corridors;
    assert_true(spent.degenerate_spokes >= QUERIES * MANY_POSTS / 4);
}

/* The target is so nearly straight behind a post that the rank of its path is in doubt. */
static worst_case draw_grating_with_target_in_doubt(int count) {
    worst_case map = draw_grating(count);
    qv_point corner = map.rings.rings[count / 2].points[2];
    double slope = (corner.y - map.from.y) / (corner.x - map.from.x) - QV_SLIGHT_ANGLE / 4;
    map.low = map.high = AT(corner.x + 20, corner.y + 20 * slope);
    return map;
}

TEST(so_does_a_target_that_leaves_all_its_spokes_degenerate) {
    effort spent = expect_bounds(draw_grating_with_target_in_doubt).corridors;
    assert_true(spent.degenerate_spokes >= QUERIES * MANY_POSTS);
}

/* ---- Known shortfalls ------------------------------------------------------------------------ */

/* Here `see` is quadratic in the posts. The build still keeps to its bounds, and a router agrees.
 */
static void expect_only_see_falls_short(worst_case_fn *draw) {
    effort few = measure(draw, FEW_POSTS, QV_ENGINE_AUTO);
    effort many = measure(draw, MANY_POSTS, QV_ENGINE_AUTO);
    expect_nearly_linear_build(&few, &many);
}

TEST(an_avenue_with_two_origins_is_answered_rightly) {
    expect_only_see_falls_short(draw_avenue_with_two_origins);
}

TEST(so_is_one_whose_windows_graze_a_second_post_far_down_it) {
    expect_only_see_falls_short(draw_avenue_in_line_far_apart);
}

/* ---- Memory that runs out -------------------------------------------------------------------- */

/* Only the pairs that mark a layer have no height. */
static bool has_layers(const qv_convoys *convoys) {
    for (qv_id id = 0; id < convoys->pair_count; id++)
        if (convoys->pair[id].height == 0) return true;
    return false;
}

TEST(convoys_and_their_layers_survive_each_failed_allocation) {
    const int posts = 400; /* few, but enough for layers */
    worst_case map = draw_grating(posts);
    scene s = scene_of(map.rings, (drawing){0});

    for (ledger books = LEDGER_START; ledger_next_failure(&books);) {
        qv_options options = ledger_options(&books);
        options.uses = 0;
        qv_source *source;
        qv_status status = create_source(&s, &map, &options, &source);
        if (ran_out(&books, status, source)) continue;

        assert_true(has_layers(&source->convoys));
        qv_source_destroy(source);
        assert_int_equal(books.blocks, 0);
    }
    scene_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(piles_across_a_finely_drawn_channel_keep_to_the_bounds),
        cmocka_unit_test(so_do_aisles),
        cmocka_unit_test(so_does_a_fence_before_a_bay),
        cmocka_unit_test(so_do_wedges_round_the_source),
        cmocka_unit_test(so_do_fences_that_cross),
        cmocka_unit_test(so_does_fence_behind_fence),
        cmocka_unit_test(so_does_a_ring_of_posts),
        cmocka_unit_test(so_does_a_fence_with_many_origins_before_it),
        cmocka_unit_test(so_does_a_tiny_fence_with_one_long_triangle_behind_it),
        cmocka_unit_test(so_does_a_comb),
        cmocka_unit_test(an_avenue_keeps_to_the_bounds_by_handing_over),
        cmocka_unit_test(so_does_an_avenue_that_is_a_small_part_of_its_map),
        cmocka_unit_test(so_does_an_avenue_whose_windows_are_all_degenerate),
        cmocka_unit_test(so_does_a_target_that_leaves_all_its_spokes_degenerate),
        cmocka_unit_test(an_avenue_with_two_origins_is_answered_rightly),
        cmocka_unit_test(so_is_one_whose_windows_graze_a_second_post_far_down_it),
        cmocka_unit_test(convoys_and_their_layers_survive_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
