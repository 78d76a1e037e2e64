/* One small map for each branch of the bundles (Section 4 of the paper). Each test checks that its
 * branch is reached, by the audit of support/stars.h, and that the length is that of brute force.
 *
 * Most answers lie on the first window or at the end of a spoke, and are found before any pruning.
 * So on all these maps but the mixed bundle's, the answer lies well inside a spoke. */
#include "support/stars.h"

/* A solved star, with what its audit saw. It must not move. */
typedef struct bundle_case {
    trial t;
    star_query q;
    census seen;
} bundle_case;

/* Solves the star of a target's windows, and holds it and the public query to brute force. */
static void solve_windows(bundle_case *c, drawing map, qv_point source, qv_point target) {
    *c = (bundle_case){.t = trial_open(map, source)};
    trial *t = &c->t;
    verdict wanted = solver_see(trial_solver(t), target, INFINITY);
    expect_see(&t->s, target, INFINITY, wanted);

    require(&t->s, gather_windows(t, target, false, &c->q));
    solve_audited(t, &c->q, &c->seen);
    require_near(&t->s, c->q.query.best.length, wanted.length, t->s.tolerance);
}

/* The same for segments from a centre. With a `hidden_sign`, they are searched from one side only,
 * as windows that end at the range are. */
static void solve_segments(bundle_case *c, qv_point centre, const qv_point *ends, size_t count,
                           double hidden_sign) {
    trial *t = &c->t;
    double wanted = INFINITY;
    for (size_t i = 0; i < count; i++)
        wanted = fmin(wanted, solver_reach(trial_solver(t), centre, ends[i]).length);

    qv_walk walk;
    require(&t->s, qv_reach_star(t->source, t->s.work, centre, ends, count, &walk) == QV_OK);
    require_near(&t->s, walk.length, wanted, t->s.tolerance);

    gather_segments(t, centre, ends, count, &c->q);
    for (size_t i = 0; i < count; i++) t->s.work->spokes[i].hidden_sign = hidden_sign;
    solve_audited(t, &c->q, &c->seen);
    require_near(&t->s, c->q.query.best.length, wanted, t->s.tolerance);
}

/* The spoke that holds the answer, where only a search of a region can have found it. */
static const qv_spoke *inner_winner(const bundle_case *c) {
    const scene *s = &c->t.s;
    require(s, c->q.star.winner != QV_NONE);
    const qv_spoke *spoke = &s->work->spokes[c->q.star.winner];

    require(s, !spoke->degenerate);
    require(s, distance(c->q.query.best.at, spoke->near_end.arrival.at) > 1);
    require(s, distance(c->q.query.best.at, spoke->far_end.arrival.at) > 1);
    return spoke;
}

/* The pass that searched the winning spoke, which has a hidden side. */
static const pass_record *winning_pass(const bundle_case *c) {
    return inner_winner(c)->hidden_sign > 0 ? &c->q.left : &c->q.right;
}

static bool holds_winner(const bundle_case *c, uint64_t spokes) {
    return spokes & (uint64_t)1 << c->q.star.winner;
}

static qv_id region_of_answer(const bundle_case *c) {
    const qv_source *source = c->t.source;
    qv_arrival answer = c->q.query.best;
    qv_rank rank = qv_rank_of(source, qv_site_of_node(source, answer.root), answer.at);
    return qv_region_of(source->decomposition, rank);
}

TEST(a_path_that_wraps_a_window_makes_a_composite_bundle) {
    const char *map = "O 75,0 230,60 60,250 0,110 H 80,20 90,30 90,50 H 70,100 80,155 60,95";
    bundle_case c;
    solve_windows(&c, drawing_parse(map), AT(34, 143), AT(180, 70));

    assert_true(winning_pass(&c)->wrapped);
    assert_int_equal(c.seen.nested, 0);
    trial_close(&c.t);
}

TEST(a_path_that_wraps_a_composite_bundle_nests_it) {
    const char *map = "O 12,40 81,0 250,80 190,250 80,225 H 140,210 90,140 130,180 "
                      "H 130,60 80,100 120,60 H 220,70 220,90 210,80";
    bundle_case c;
    solve_windows(&c, drawing_parse(map), AT(205, 195), AT(60, 150));

    assert_true(winning_pass(&c)->wrapped_twice);
    trial_close(&c.t);
}

/* lem:140. It turns up on one random map in thousands. The audit finds by its own scan which paths
 * the step must lose and which it must keep. The mirror image gives the step to the other pass. */
TEST(a_mixed_bundle_loses_the_paths_that_cross_and_keeps_the_rest) {
    const char *map = "O 0,134 57,11 206,1 228,169 180,244 67,250 H 17,100 81,139 12,112 "
                      "H 53,91 61,78 105,64 90,79 70,89 H 100,174 53,143 86,160";
    for (int flip = 1; flip >= -1; flip -= 2) {
        drawing rings = drawing_parse(map);
        for (size_t i = 0; i < rings.point_count; i++) rings.points[i].x *= flip;
        bundle_case c;
        solve_windows(&c, rings, AT(62 * flip, 134), AT(124 * flip, 202));

        assert_int_equal(c.seen.mixed, 1);
        trial_close(&c.t);
    }
}

/* lem:120 */
TEST(a_window_with_one_bundle_on_both_sides_is_pruned) {
    const char *map = "O 45,250 0,150 130,0 250,110 210,210 H 149,154 180,130 200,128 "
                      "H 165,72 140,100 150,80 H 80,190 70,140 90,185";
    bundle_case c;
    solve_windows(&c, drawing_parse(map), AT(60, 230), AT(113, 55));

    assert_true(c.seen.shut_in > 0);
    assert_true(holds_winner(&c, winning_pass(&c)->kept));
    trial_close(&c.t);
}

/* If that crossing is ignored, the path stays in a bundle, and the answer is lost. */
TEST(a_path_that_changes_sides_at_a_windows_own_corner_crosses_it) {
    const char *map = "O 250,100 250,220 10,85 60,0 H 60,90 19,82 40,70 H 150,65 70,90 100,70 "
                      "H 220,125 230,120 236,123";
    bundle_case c;
    solve_windows(&c, drawing_parse(map), AT(69, 66), AT(226, 109));

    assert_true(c.seen.crossed_at_corner > 0);
    assert_true(holds_winner(&c, winning_pass(&c)->kept));
    trial_close(&c.t);
}

/* lem:170. The window's range starts and ends in the target's region, and the answer is in another.
 */
TEST(a_range_of_regions_can_be_a_full_turn) {
    const char *map = "O 135,0 250,90 210,220 80,240 0,165 H 120,80 120,190 110,160 "
                      "H 140,40 170,30 150,40 H 148,187 150,195 130,205";
    bundle_case c;
    solve_windows(&c, drawing_parse(map), AT(96, 117), AT(152, 213));

    assert_true(holds_winner(&c, winning_pass(&c)->full_turn));
    assert_int_not_equal(region_of_answer(&c), inner_winner(&c)->far_end.region);
    trial_close(&c.t);
}

/* lem:190. With z_ij as the paper has it, that spoke's range starts after the answer's region. */
TEST(the_innermost_spoke_of_a_nested_bundle_is_searched_from_z_ij) {
    const char *map = "O 240,100 230,250 20,100 H 190,150 200,200 185,145";
    const qv_point ends[] = {{226, 123}, {220, 132}, {195, 149}};
    bundle_case c = {.t = trial_open(drawing_parse(map), AT(180, 200))};
    solve_segments(&c, AT(210, 210), ends, COUNT_OF(ends), qv_sign_of(QV_LEFT));

    const pass_record *pass = winning_pass(&c);
    assert_true(holds_winner(&c, pass->wrapped_twice & pass->first_wrapped));
    trial_close(&c.t);
}

/* The figure at search_wrap_index, in bundles.c. The source is behind a C that opens to the east.
 * The way to its upper end, b = (100, 130), is about 25 longer than that to its lower end,
 * a = (100, 80), so their bisector curves round b, and is lowest at about (100, 117.5).
 *
 * The long spoke passes through that curve and out again. The short one, just below it, ends inside
 * the curve, so its path comes by b and wraps the long one. The nearest point is the foot of a on
 * the short spoke, in the same region as the long spoke's end. The centre is reached from the
 * corner before a, so no earlier region has a for a root, to propose that foot by chance. */
TEST(a_wrap_index_is_searched_in_the_region_of_the_first_path_that_it_wraps) {
    const char *map = "O 0,0 220,0 220,240 0,240 H 100,80 30,80 30,160 100,130 25,165 25,75 96,72";
    qv_point centre = {200, 87};
    const qv_point ends[] = {{55, 132}, {87, 121}};
    bundle_case c = {.t = trial_open(drawing_parse(map), AT(10, 108))};
    solve_segments(&c, centre, ends, COUNT_OF(ends), 0);

    double to_a = hypot(15, 33) + hypot(71, 3) + hypot(4, 8);
    double on_to_foot = fabs(cross_at(centre, ends[1], AT(100, 80))) / distance(centre, ends[1]);
    require_near(&c.t.s, c.q.query.best.length, to_a + on_to_foot, c.t.s.tolerance);

    const qv_spoke *spokes = c.t.s.work->spokes;
    assert_ptr_equal(inner_winner(&c), &spokes[1]);
    assert_int_equal(region_of_answer(&c), spokes[0].far_end.region);
    assert_string_equal(c.q.left.order, "2,1");
    assert_string_equal(c.q.left.bundles, "{{1},{2}}");
    assert_false(holds_winner(&c, c.q.right.kept));
    trial_close(&c.t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_that_wraps_a_window_makes_a_composite_bundle),
        cmocka_unit_test(a_path_that_wraps_a_composite_bundle_nests_it),
        cmocka_unit_test(a_mixed_bundle_loses_the_paths_that_cross_and_keeps_the_rest),
        cmocka_unit_test(a_window_with_one_bundle_on_both_sides_is_pruned),
        cmocka_unit_test(a_path_that_changes_sides_at_a_windows_own_corner_crosses_it),
        cmocka_unit_test(a_range_of_regions_can_be_a_full_turn),
        cmocka_unit_test(the_innermost_spoke_of_a_nested_bundle_is_searched_from_z_ij),
        cmocka_unit_test(a_wrap_index_is_searched_in_the_region_of_the_first_path_that_it_wraps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
