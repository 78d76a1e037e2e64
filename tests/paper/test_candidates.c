/* The candidate windows S(q) (Section 5 of the paper): the first window, and those that
 * qv_offer_candidates hands to a star. */
#include "support/plain.h"
#include "support/stars.h"

typedef enum water {
    OCEAN,
    BAY,
    CANAL,
    WATERS
} water;

typedef struct tally {
    int targets[WATERS];
    int off_first[WATERS]; /* of those, the ones whose closest window is not the first */
    qv_id most[WATERS];    /* members of one set */
    uint64_t most_windows; /* of one visibility polygon */
} tally;

static water water_at(const trial *t, qv_point p) {
    qv_inlet inlet;
    if (inlet_holding(t->source, p, &inlet) == QV_NO_INDEX) return OCEAN;
    return inlet.is_canal ? CANAL : BAY;
}

/* Returns how many members the set has: none, if the target needs no window. */
static qv_id check_set(trial *t, qv_point target, verdict wanted) {
    star_query q;
    if (!gather_windows(t, target, true, &q)) {
        require(&t->s, wanted.status == QV_UNREACHABLE || wanted.length == 0);
        return 0;
    }
    double first = nearest_on_window(t, target, q.query.first).length, least = first;
    for (qv_id i = 0; i < q.star.count; i++)
        least = fmin(least, nearest_on_window(t, target, t->s.work->spokes[i].corner).length);
    require_near(&t->s, least, wanted.length, t->s.tolerance);
    tally *sum = t->tally;
    water kind = water_at(t, target);
    sum->targets[kind]++;
    sum->off_first[kind] += least < first - t->s.tolerance;
    if (q.star.count + 1 > sum->most[kind]) sum->most[kind] = q.star.count + 1;
    return q.star.count + 1;
}

/* The paper's h counts the outer boundary. */
static size_t obstacles(const trial *t) {
    return qv_map_count(t->s.map, QV_MAP_HOLES) + 1;
}

static void check_small_map(trial *t) {
    for (int i = 0; i < 14; i++) {
        qv_point target = whole_point(t);
        qv_id members = check_set(t, target, solver_see(trial_solver(t), target, INFINITY));
        if (!t->general) continue;
        require(&t->s, members <= (obstacles(t) == 1 ? 1 : 3 * obstacles(t)));
    }
}

TEST(the_set_holds_a_closest_window_and_at_most_3h_in_general_position) {
    tally sum = {0};
    on_general_maps(31, 200, 7, check_small_map, &sum);
    for (int kind = 0; kind < WATERS; kind++) assert_true(sum.off_first[kind] >= 5);
}

TEST(the_set_holds_a_closest_window_on_degenerate_maps) {
    tally sum = {0};
    on_degenerate_maps(32, 150, check_small_map, &sum);
    for (int kind = 0; kind < WATERS; kind++) assert_true(sum.off_first[kind] >= 1);
}

/* The bays between teeth are too small to hit by chance, so this aims at the middle of an inlet. */
static qv_point point_near_inlet(trial *t) {
    size_t count =
        qv_source_count(t->source, QV_SOURCE_BAYS) + qv_source_count(t->source, QV_SOURCE_CANALS);
    qv_inlet inlet;
    require(&t->s, qv_source_inlet(t->source, (size_t)roll(&t->random, (int)count), &inlet));
    qv_point middle = inlet.points[0];
    for (size_t i = 1; i < inlet.count; i++)
        middle = between(middle, inlet.points[i], 1 / (double)(i + 1));
    return qv_contains(t->s.map, middle) ? middle : reachable_point(t);
}

static void check_fine_map(trial *t) {
    tally *sum = t->tally;
    for (int i = 0; i < 300; i++) {
        qv_point target = i % 4 ? reachable_point(t) : point_near_inlet(t);
        uint64_t before = work_done(t, QV_COUNTER_WINDOWS);
        qv_walk walk;
        require(&t->s, qv_see(trial_baseline(t), t->s.work, target, INFINITY, &walk) == QV_OK);
        uint64_t windows = work_done(t, QV_COUNTER_WINDOWS) - before;
        if (windows > sum->most_windows) sum->most_windows = windows;
        require(&t->s, check_set(t, target, LENGTH(walk.length)) <= 3 * obstacles(t));
    }
}

/* The room, and one of its nine gears in every `stride`. */
static drawing draw_gears(size_t vertices, size_t stride) {
    drawing all = family_draw(FAMILY_GEARS, vertices), kept = {0};
    for (size_t r = 0; r < all.ring_count; r += r ? stride : 1) {
        draw_ring(&kept, all.rings[r].kind);
        for (size_t i = 0; i < all.rings[r].count; i++)
            draw_point(&kept, all.rings[r].points[i].x, all.rings[r].points[i].y);
    }
    drawing_free(&all);
    return kept;
}

/* Nine gears leave no canal. Three do, since paths round the outer ones have to bend. */
TEST(the_set_stays_within_3h_however_many_teeth_the_gears_have) {
    for (size_t vertices = 300; vertices <= 7500; vertices *= 5) {
        tally sum = {0};
        for (size_t stride = 4; stride; stride /= 4) {
            trial t = trial_open(draw_gears(vertices, stride), family_source(FAMILY_GEARS));
            t.tally = &sum;
            check_fine_map(&t);
            trial_close(&t);
        }
        for (int kind = 0; kind < WATERS; kind++) assert_true(sum.targets[kind] >= 5);
        assert_true(sum.most_windows > vertices / 50);
    }
}

TEST(with_no_hole_the_set_is_the_first_window_alone) {
    tally sum = {0};
    on_general_maps(33, 60, 0, check_small_map, &sum);
    on_family(FAMILY_SPIRAL, 2000, check_fine_map, &sum);
    assert_true(sum.targets[BAY] >= 200);
    assert_int_equal(sum.most[BAY], 1);
}

/* The far end of a channel reaches round behind the target, half a turn or more from the cone's
 * other side. The closest window is cast by 36,20, which is seen through that end. */
TEST(a_cone_leaves_a_channel_whose_far_end_reaches_behind_the_target) {
    const char *map = "O 48,20 48,0 60,12 64,8 72,20 24,56 32,56 16,72 0,16 0,12 4,12 4,8 0,8 0,4 "
                      "H 4,16 8,16 8,12 H 12,24 16,28 16,24 H 12,56 16,60 16,56 "
                      "H 16,44 20,44 20,40 H 40,28 44,24 36,20 H 56,24 56,28 60,24 "
                      "H 64,12 64,16 68,16";
    for (int flip = -1; flip <= 1; flip += 2) {
        drawing rings = drawing_parse(map);
        for (size_t i = 0; i < rings.point_count; i++) rings.points[i].x *= flip;
        tally sum = {0};
        trial t = trial_open(rings, AT(29.5 * flip, 57.5));
        t.tally = &sum;

        check_set(&t, AT(57 * flip, 24), LENGTH(43.3104108113847));
        trial_close(&t);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_set_holds_a_closest_window_and_at_most_3h_in_general_position),
        cmocka_unit_test(the_set_holds_a_closest_window_on_degenerate_maps),
        cmocka_unit_test(the_set_stays_within_3h_however_many_teeth_the_gears_have),
        cmocka_unit_test(with_no_hole_the_set_is_the_first_window_alone),
        cmocka_unit_test(a_cone_leaves_a_channel_whose_far_end_reaches_behind_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
