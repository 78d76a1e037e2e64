/* Every query against the brute-force solver, on seeded small maps of every kind.
 * QUICKVIS_TEST_ROUNDS=N tries N times as many maps. */
#include "support/scene.h"
#include "support/small_maps.h"

enum {
    QUERIES = 12 /* on each map */
};

typedef enum sight_choice {
    NO_SIGHT_MAP,
    SAME_SIGHT_MAP,
    CLEARER_SIGHT_MAP
} sight_choice;

typedef struct trial {
    scene s;
    small_map map;
    dice random;
} trial;

static qv_point any_point(trial *t) {
    return small_map_point(&t->map, &t->random);
}

/* Its square is no ratio of small numbers, so it ties with no distance. */
static double any_range(trial *t) {
    return uniform(&t->random, 0.5, 0.6 * t->map.size);
}

static void run_trial(uint64_t seed, small_kind kind, sight_choice choice, void (*check)(trial *)) {
    trial t = {.random = {seed}};
    t.map = small_map_make(kind, &t.random);
    const drawing *sight = choice == CLEARER_SIGHT_MAP ? &t.map.sight : &t.map.walk;
    t.s = scene_of(drawing_copy(&t.map.walk),
                   choice == NO_SIGHT_MAP ? (drawing){0} : drawing_copy(sight));
    qv_point from = t.map.axis;
    while (!qv_contains(t.s.map, from)) from = any_point(&t);
    scene_start(&t.s, from, QV_FOR_SEE | QV_FOR_REACH);
    solver *brute = solver_create(&t.map.walk, sight, from);
    t.s.brute = brute;
    for (int i = 0; i < QUERIES; i++) check(&t);
    solver_destroy(brute);
    scene_close(&t.s);
    small_map_free(&t.map);
}

static void run_trials(uint64_t seed, long maps, sight_choice choice, void (*check)(trial *)) {
    for (long i = 0; i < maps * test_rounds(); i++)
        run_trial(seed << 32 | (uint64_t)i, (small_kind)(i % SMALL_KINDS), choice, check);
}

static void check_sight(trial *t) {
    qv_point a = any_point(t);
    require(&t->s, qv_contains(t->s.map, a) == solver_contains(t->s.brute, a));
    for (int i = 0; i < 8; i++) {
        qv_point b = any_point(t);
        if (i == 0) b.x = a.x;
        if (i == 1) b.y = a.y;
        if (i == 2) b.y = a.y + b.x - a.x;
        if (i == 3) b.y = a.y - b.x + a.x;
        expect_visible(&t->s, a, b, solver_visible(t->s.brute, a, b));
    }
}

static void check_path(trial *t) {
    qv_point target = any_point(t);
    expect_path(&t->s, target, solver_path(t->s.brute, target));
}

static void check_see(trial *t) {
    qv_point target = any_point(t);
    expect_see(&t->s, target, INFINITY, solver_see(t->s.brute, target, INFINITY));
}

static void check_see_in_range(trial *t) {
    qv_point target = any_point(t);
    double range = any_range(t);
    expect_see(&t->s, target, range, solver_see(t->s.brute, target, range));
}

static void check_reach(trial *t) {
    qv_point a = any_point(t), b = any_point(t);
    int shape = roll(&t->random, 5);
    if (shape == 0) b.x = a.x;
    if (shape == 1) b.y = a.y + b.x - a.x;
    if (shape == 2) a.x -= t->map.size;
    expect_reach(&t->s, a, b, solver_reach(t->s.brute, a, b));
}

static void check_view(trial *t) {
    qv_point eye = any_point(t);
    double range = roll(&t->random, 2) ? INFINITY : any_range(t);
    qv_polygon view;
    if (solver_contains(t->s.brute, eye))
        expect_view(&t->s, eye, range, solver_view_area(t->s.brute, eye, range));
    else
        require(&t->s, qv_view(t->s.map, t->s.work, eye, range, &view) == QV_OUTSIDE);
}

static void check_nearest(trial *t) {
    qv_point p = any_point(t), nearest;
    p.y += roll(&t->random, 9) - 4;
    size_t count;
    drawn_edge *edges = drawing_edges(&t->map.walk, &count);
    double gap = solver_contains(t->s.brute, p) ? 0 : INFINITY;
    for (size_t i = 0; i < count; i++)
        if (!edges[i].thin) gap = fmin(gap, distance_to_segment(p, edges[i].a, edges[i].b));
    free(edges);
    (void)snprintf(t->s.query, sizeof t->s.query, "nearest %g,%g", p.x, p.y);
    require(&t->s, qv_nearest(t->s.map, t->s.work, p, &nearest) == QV_OK);
    require_near(&t->s, distance(p, nearest), gap, t->s.tolerance);
    require(&t->s, qv_contains(t->s.map, nearest));
}

static void check_shoot(trial *t) {
    qv_point from = t->s.from, toward = any_point(t), hit;
    if (distance(from, toward) == 0) return;
    (void)snprintf(t->s.query, sizeof t->s.query, "shoot %g,%g", toward.x, toward.y);
    require(&t->s, qv_shoot(t->s.map, from, toward, &hit) == QV_OK);
    require_near(&t->s, distance_to_walls(&t->map.walk, hit), 0, t->s.tolerance);
    if (solver_visible(t->s.brute, from, toward)) {
        require_near(&t->s, distance_to_segment(toward, from, hit), 0, t->s.tolerance);
    } else {
        require_near(&t->s, distance_to_segment(hit, from, toward), 0, t->s.tolerance);
        require(&t->s, distance(hit, toward) > t->s.tolerance);
    }
}

TEST(sight_matches_brute_force) {
    run_trials(1, 240, NO_SIGHT_MAP, check_sight);
}

TEST(paths_match_brute_force) {
    run_trials(2, 360, NO_SIGHT_MAP, check_path);
}

TEST(see_matches_brute_force) {
    run_trials(3, 480, NO_SIGHT_MAP, check_see);
}

TEST(see_within_a_range_matches_brute_force) {
    run_trials(4, 360, NO_SIGHT_MAP, check_see_in_range);
}

TEST(reach_matches_brute_force) {
    run_trials(5, 360, NO_SIGHT_MAP, check_reach);
}

TEST(views_match_brute_force) {
    run_trials(6, 180, NO_SIGHT_MAP, check_view);
}

TEST(nearest_points_match_a_scan) {
    run_trials(7, 60, NO_SIGHT_MAP, check_nearest);
}

TEST(rays_stop_at_a_wall_where_sight_ends) {
    run_trials(8, 120, NO_SIGHT_MAP, check_shoot);
}

TEST(a_sight_map_equal_to_the_map_changes_nothing) {
    run_trials(9, 120, SAME_SIGHT_MAP, check_see);
}

TEST(see_through_a_sight_map_matches_brute_force) {
    run_trials(10, 180, CLEARER_SIGHT_MAP, check_see);
}

TEST(see_through_a_sight_map_within_a_range_matches_brute_force) {
    run_trials(11, 180, CLEARER_SIGHT_MAP, check_see_in_range);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sight_matches_brute_force),
        cmocka_unit_test(paths_match_brute_force),
        cmocka_unit_test(see_matches_brute_force),
        cmocka_unit_test(see_within_a_range_matches_brute_force),
        cmocka_unit_test(reach_matches_brute_force),
        cmocka_unit_test(views_match_brute_force),
        cmocka_unit_test(nearest_points_match_a_scan),
        cmocka_unit_test(rays_stop_at_a_wall_where_sight_ends),
        cmocka_unit_test(a_sight_map_equal_to_the_map_changes_nothing),
        cmocka_unit_test(see_through_a_sight_map_matches_brute_force),
        cmocka_unit_test(see_through_a_sight_map_within_a_range_matches_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
