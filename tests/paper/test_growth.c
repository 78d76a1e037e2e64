/* The work of a query follows the holes, not the vertices. It is counted, never timed. */
#include "support/plain.h"
#include "support/trial.h"

/* From 2^8 vertices to a hundred times as many, the square of the logarithm grows 3.4 times. */
enum {
    COARSE = 256,
    FINE = 100 * COARSE,
    GROWTH_MAX = 4,
    QUERIES = 200
};

typedef struct effort {
    uint64_t meet, reach;
    uint64_t meetings, fallbacks;
} effort;

static uint64_t steps_so_far(const trial *t) {
    uint64_t steps = 0;
    for (int counter = 0; qv_counter_name((qv_counter)counter); counter++)
        steps += work_done(t, (qv_counter)counter);
    return steps;
}

static void measure(trial *t) {
    effort *spent = t->tally;
    for (int i = 0; i < QUERIES; i++) {
        qv_point ends[2], target = reachable_point(t), wire = reachable_point(t);
        free_segment(t, ends);
        qv_walk walk, wanted;
        uint64_t before = steps_so_far(t);
        spent->meetings += qv_meet(t->source, t->s.work, target, ends[0], wire, &walk) == QV_OK;
        spent->meet += steps_so_far(t) - before;
        before = steps_so_far(t);
        require(&t->s, qv_reach(t->source, t->s.work, ends[0], ends[1], &walk) == QV_OK);
        spent->reach += steps_so_far(t) - before;
        require(&t->s, qv_reach(trial_baseline(t), t->s.work, ends[0], ends[1], &wanted) == QV_OK);
        require_near(&t->s, walk.length, wanted.length, t->s.tolerance);
    }
    spent->fallbacks = work_done(t, QV_COUNTER_CELL_FALLBACKS);
}

static void expect_flat(family kind) {
    effort coarse = {0}, fine = {0};
    on_family(kind, COARSE, measure, &coarse);
    on_family(kind, FINE, measure, &fine);
    assert_true(coarse.meetings >= 10 && fine.meetings >= 10);
    assert_in_range(fine.meet, QUERIES, GROWTH_MAX * coarse.meet);
    assert_in_range(fine.reach, QUERIES, GROWTH_MAX * coarse.reach);
    assert_in_range(fine.fallbacks, 0, QUERIES / 50);
}

TEST(meet_and_reach_stay_nearly_flat_as_a_spiral_grows_a_hundredfold) {
    expect_flat(FAMILY_SPIRAL);
}

TEST(meet_and_reach_stay_nearly_flat_as_round_pillars_grow_a_hundredfold) {
    expect_flat(FAMILY_PILLARS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(meet_and_reach_stay_nearly_flat_as_a_spiral_grows_a_hundredfold),
        cmocka_unit_test(meet_and_reach_stay_nearly_flat_as_round_pillars_grow_a_hundredfold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
