/* The bundles (Section 4 of the paper). Most answers lie on the first window, so these tests look
 * at the steps as well, and count how often the rare ones were taken. */
#include "support/plain.h"
#include "support/stars.h"

typedef struct tally {
    census seen;
    int pruned;       /* windows that neither pass searched */
    int inner_answer; /* answers that only a search of a region can have found */
} tally;

static void check_steps(trial *t) {
    tally *sum = t->tally;
    for (int i = 0; i < 12; i++) {
        star_query q;
        if (gather_windows(t, whole_point(t), false, &q)) solve_audited(t, &q, &sum->seen);
    }
}

TEST(every_step_keeps_the_bundle_properties_in_general_position) {
    tally sum = {0};
    on_general_maps(21, 120, 12, check_steps, &sum);
    assert_true(sum.seen.composite >= 300 && sum.seen.nested >= 100);
    assert_true(sum.seen.shut_in >= 20 && sum.seen.crossed >= 300);
}

TEST(every_step_keeps_the_bundle_properties_on_degenerate_maps) {
    tally sum = {0};
    on_degenerate_maps(22, 240, check_steps, &sum);
    assert_true(sum.seen.composite >= 100 && sum.seen.nested >= 30);
    assert_true(sum.seen.shut_in >= 3 && sum.seen.crossed >= 100);
}

/* The ends of every window are tried before the pruning, as the paper's set Q is. */
static bool is_at_an_end(const trial *t, const qv_spoke *spoke, qv_point p) {
    return fmin(distance(p, spoke->near_end.arrival.at), distance(p, spoke->far_end.arrival.at)) <=
           t->s.tolerance;
}

static void check_pruning_for(trial *t, qv_point target) {
    tally *sum = t->tally;
    star_query q;
    if (!gather_windows(t, target, false, &q)) return;
    double first = q.query.best.length;
    solve_audited(t, &q, &sum->seen);
    double answer = solver_see(trial_solver(t), target, INFINITY).length;
    require_near(&t->s, q.query.best.length, answer, t->s.tolerance);
    bool held = first <= answer + t->s.tolerance, lost = false;
    for (qv_id i = 0; i < q.star.count; i++) {
        const qv_spoke *spoke = &t->s.work->spokes[i];
        uint64_t kept = spoke->hidden_sign > 0 ? q.left.kept : q.right.kept;
        bool pruned = !spoke->degenerate && !(kept >> i & 1);
        require(&t->s, spoke->degenerate || spoke->searched == !pruned);
        sum->pruned += pruned;
        qv_arrival nearest = nearest_on_window(t, target, spoke->corner);
        if (nearest.length > answer + t->s.tolerance) continue;
        bool inner = !spoke->degenerate && !is_at_an_end(t, spoke, nearest.at);
        sum->inner_answer += inner;
        if (pruned && inner)
            lost = true;
        else
            held = true;
    }
    /* Where walks tie, one of them is enough. */
    require(&t->s, held && !(lost && t->general));
}

static void check_pruning(trial *t) {
    for (int i = 0; i < 12; i++) check_pruning_for(t, whole_point(t));
}

TEST(no_pruned_window_holds_the_answer) {
    tally sum = {0};
    on_general_maps(23, 60, 8, check_pruning, &sum);
    on_degenerate_maps(23, 60, check_pruning, &sum);
    assert_true(sum.pruned >= 300 && sum.inner_answer >= 20);
}

enum {
    RAYS_MAX = 14
};

/* Spokes that stop anywhere wind far more than windows do, and walks come to them from both sides.
 */
static void check_free_stars(trial *t) {
    tally *sum = t->tally;
    for (int i = 0; i < 100; i++) {
        /* With few spokes, the nearest point is more often on one that wraps round others. */
        int rays = i % 20 ? 2 + i % 3 : RAYS_MAX;
        qv_point centre = reachable_point(t), ends[RAYS_MAX];
        double least = INFINITY;
        for (int k = 0; k < rays; k++) {
            qv_point wall;
            require(&t->s, qv_shoot(t->s.map, centre, reachable_point(t), &wall) == QV_OK);
            ends[k] = between(centre, wall, fmin(0.999, uniform(&t->random, 0.1, 1.5)));
            qv_walk walk;
            require(&t->s, qv_reach(trial_baseline(t), t->s.work, centre, ends[k], &walk) == QV_OK);
            least = fmin(least, walk.length);
        }
        star_query q;
        gather_segments(t, centre, ends, (size_t)rays, &q);
        solve_audited(t, &q, &sum->seen);
        require_near(&t->s, q.query.best.length, least, t->s.tolerance);
    }
}

TEST(a_star_of_free_segments_keeps_the_properties_and_finds_its_nearest_point) {
    tally sum = {0};
    on_small_maps(24, 60, check_free_stars, &sum);
    for (int kind = 0; kind < FAMILY_COUNT; kind++)
        on_family((family)kind, 300, check_free_stars, &sum);
    assert_true(sum.seen.nested >= 50 && sum.seen.shut_in >= 20 && sum.seen.crossed >= 100);
}

static void expect_walk(const trial *t, qv_status status, const qv_walk *walk, verdict wanted) {
    require(&t->s, status == wanted.status);
    if (status == QV_OK) require_near(&t->s, walk->length, wanted.length, t->s.tolerance);
}

/* Most ends are in sight of the centre, which makes them spokes. The rest pierce obstacles. */
static void check_public_stars(trial *t) {
    enum {
        ENDS = 6
    };
    for (int i = 0; i < 3; i++) {
        qv_point centre = whole_point(t), ends[ENDS], lines[ENDS][2];
        qv_ring rings[ENDS];
        verdict least = UNREACHABLE;
        for (int k = 0; k < ENDS; k++) {
            int tries = i == 0 && k % 2 ? 1 : 6;
            do ends[k] = whole_point(t);
            while (--tries && !qv_visible(t->s.map, centre, ends[k]));
            lines[k][k % 2] = centre;
            lines[k][1 - k % 2] = ends[k];
            rings[k] = (qv_ring){lines[k], 2, QV_RING_WALL};
            verdict one = solver_reach(trial_solver(t), centre, ends[k]);
            if (one.status == QV_OK && !(least.length <= one.length)) least = one;
        }
        int used = snprintf(t->s.query, sizeof t->s.query, "star %g,%g to", centre.x, centre.y);
        for (int k = 0; k < ENDS; k++)
            used += snprintf(t->s.query + used, sizeof t->s.query - (size_t)used, " %g,%g",
                             ends[k].x, ends[k].y);
        const qv_source *sources[] = {t->source, trial_baseline(t)};
        for (size_t k = 0; k < 2; k++) {
            qv_walk walk;
            expect_walk(t, qv_reach_star(sources[k], t->s.work, centre, ends, ENDS, &walk), &walk,
                        least);
            uint64_t calls = work_done(t, QV_COUNTER_REGION_CALLS);
            expect_walk(t, qv_reach_shape(sources[k], t->s.work, rings, ENDS, &walk), &walk, least);
            *(int *)t->tally += work_done(t, QV_COUNTER_REGION_CALLS) > calls;
        }
    }
}

TEST(a_star_or_a_star_shaped_target_is_as_near_as_the_nearest_of_its_segments) {
    int bundled_shapes = 0;
    on_general_maps(25, 30, 6, check_public_stars, &bundled_shapes);
    on_degenerate_maps(25, 90, check_public_stars, &bundled_shapes);
    assert_true(bundled_shapes >= 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_step_keeps_the_bundle_properties_in_general_position),
        cmocka_unit_test(every_step_keeps_the_bundle_properties_on_degenerate_maps),
        cmocka_unit_test(no_pruned_window_holds_the_answer),
        cmocka_unit_test(a_star_of_free_segments_keeps_the_properties_and_finds_its_nearest_point),
        cmocka_unit_test(a_star_or_a_star_shaped_target_is_as_near_as_the_nearest_of_its_segments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
