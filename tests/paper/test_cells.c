/* The decomposition and its regions (Section 3 of the paper), and the searches in them. */
#include "support/plain.h"
#include "support/trial.h"

#include "paper/section3_decomposition/track.h"

static size_t count_of(const trial *t, qv_source_item item) {
    return qv_source_count(t->source, item);
}

static size_t only_region_at(const trial *t, qv_point p) {
    size_t region = 0;
    require(&t->s, sectors_holding(t->source, p, &region) == 1);
    return region;
}

static void check_tiling(trial *t) {
    for (int i = 0; i < 30; i++) {
        qv_point p = random_free_point(&t->random, t->s.map);
        note_query(t, "point", p, p);
        size_t root, region;
        if (qv_source_root_at(t->source, p, &root) != QV_OK) {
            require(&t->s, sectors_holding(t->source, p, &region) == 0);
            continue;
        }
        qv_rank rank = qv_rank_of(t->source, (qv_id)root, p);
        require(&t->s, qv_region_of(t->source->decomposition, rank) == only_region_at(t, p));
    }
}

TEST(each_reachable_point_lies_in_one_region_which_its_rank_names) {
    on_small_maps(1, 90, check_tiling, NULL);
    on_family(FAMILY_PILLARS, 400, check_tiling, NULL);
    on_family(FAMILY_LATTICE, 200, check_tiling, NULL);
}

/* Angles at the source start and end due west, which is where this source's wall leads. */
TEST(a_cut_due_west_of_the_source_comes_before_all_other_paths) {
    trial t = trial_open(drawing_parse("O 0,0 16,0 16,16 0,16 W 0,8 4,8 8,12 8,16"), AT(8, 16));
    qv_point p = {4, 15};
    require(&t.s, qv_region_of(t.source->decomposition, qv_rank_of(t.source, 0, p)) ==
                      only_region_at(&t, p));
    trial_close(&t);
}

/* The bisectors join the obstacles and t triple points in a tree. An end on a wall has two paths
 * and a triple point three, which makes 4(h - 1) + t. */
static void check_bisector_ends(trial *t) {
    size_t h = t->s.walk_rings.ring_count, ends = count_of(t, QV_SOURCE_BISECTOR_ENDS);
    size_t triples = count_of(t, QV_SOURCE_TRIPLE_POINTS);
    require(&t->s, qv_map_count(t->s.map, QV_MAP_HOLES) == h - 1);
    require(&t->s, ends == 4 * (h - 1) + triples);
    require(&t->s, h == 1 || ends <= 5 * h - 6);
    *(size_t *)t->tally += triples;
}

TEST(bisectors_have_at_most_5h_less_6_ends_in_general_position) {
    size_t triples = 0;
    on_general_maps(2, 200, 12, check_bisector_ends, &triples);
    assert_true(triples >= 20);
}

static void check_one_cell(trial *t) {
    if (qv_map_count(t->s.map, QV_MAP_HOLES)) return;
    /* A source on a thin wall or a pinch joins the sides that it stands on. */
    if (t->source->location.kind != QV_IN_TRIANGLE && t->small) return;
    require(&t->s, count_of(t, QV_SOURCE_BISECTOR_ENDS) == 0);
    require(&t->s, count_of(t, QV_SOURCE_REGIONS) == 1 && count_of(t, QV_SOURCE_CELLS) == 1);
    require(&t->s, region_at(t->source, 0).super_root == 0);
    ++*(int *)t->tally;
}

TEST(a_map_with_no_hole_is_one_cell_rooted_at_the_source) {
    int maps = 0;
    on_general_maps(3, 30, 0, check_one_cell, &maps);
    on_degenerate_maps(3, 150, check_one_cell, &maps);
    on_family(FAMILY_SPIRAL, 400, check_one_cell, &maps);
    assert_true(maps >= 45);
}

static bool descends(const trial *t, size_t node, size_t ancestor) {
    while (node != ancestor && node != QV_NO_INDEX) node = node_at(t->source, node).parent;
    return node == ancestor;
}

static void check_super_roots(trial *t) {
    size_t regions = count_of(t, QV_SOURCE_REGIONS), cells = count_of(t, QV_SOURCE_CELLS);
    size_t rim_count = count_rim(t->source);
    int *members = allocate(cells, sizeof *members);
    for (size_t r = 0; r < regions; r++) {
        qv_region region = region_at(t->source, r);
        require(&t->s, region.cell < cells);
        members[region.cell]++;
        for (size_t i = region.rim_begin; i < region.rim_end; i++)
            require(&t->s, descends(t, rim_at(t->source, i, rim_count).root, region.super_root));
        if (r + 1 == regions) continue; /* the last one wraps round the source */
        size_t parting = region.root;
        while (!descends(t, region_at(t->source, r + 1).root, parting))
            parting = node_at(t->source, parting).parent;
        require(&t->s, region.super_root == parting);
    }
    for (size_t c = 0; c < cells; c++) require(&t->s, members[c] == 1 || members[c] == 2);
    free(members);
}

TEST(all_paths_into_a_cell_pass_one_of_two_super_roots) {
    on_small_maps(4, 90, check_super_roots, NULL);
}

static int ascending(const void *a, const void *b) {
    double one = *(const double *)a, other = *(const double *)b;
    return (one > other) - (one < other);
}

/* The paths to the bisectors' ends cut the segment into spans, each within one cell. */
static void check_pieces_of(trial *t, const qv_point ends[2]) {
    size_t regions = count_of(t, QV_SOURCE_REGIONS), cuts = 2, last = QV_NO_INDEX;
    double *cut = allocate(regions + 2, sizeof *cut);
    int *pieces = allocate(count_of(t, QV_SOURCE_CELLS), sizeof *pieces);
    cut[1] = 1;
    for (size_t r = 0; r < regions; r++) {
        int crossings = cut_crossings(t->source, r, ends, &cut[cuts]);
        require(&t->s, crossings <= 1);
        cuts += (size_t)crossings;
    }
    qsort(cut, cuts, sizeof *cut, ascending);
    for (size_t i = 1; i < cuts; i++) {
        if (cut[i] - cut[i - 1] < 1e-4) continue;
        size_t cell[2];
        for (int k = 0; k < 2; k++) {
            double along = cut[i - 1] + (cut[i] - cut[i - 1]) * (k ? 0.97 : 0.03);
            cell[k] =
                region_at(t->source, only_region_at(t, between(ends[0], ends[1], along))).cell;
        }
        require(&t->s, cell[0] == cell[1]);
        if (cell[0] == last) continue;
        last = cell[0];
        pieces[last]++;
        require(&t->s, pieces[last] <= 2);
        *(int *)t->tally += pieces[last] == 2;
    }
    free(cut);
    free(pieces);
}

static void check_pieces(trial *t) {
    for (int i = 0; i < 8; i++) {
        qv_point ends[2];
        free_segment(t, ends);
        check_pieces_of(t, ends);
    }
}

TEST(a_free_segment_meets_a_cell_in_at_most_two_pieces) {
    int met_twice = 0;
    on_small_maps(5, 90, check_pieces, &met_twice);
    assert_true(met_twice >= 10);
}

/* The samples at the ends are forgotten before each search, so a region finds its foot alone. */
static void check_regions_along(trial *t, const qv_point ends[2], qv_walk nearest) {
    qv_arrival best = QV_NO_ARRIVAL;
    qv_track track;
    qv_track_init(&track, t->source, t->s.work, ends[0], ends[1], &best);
    track.sweep.ray.bounded = true;
    qv_ray_cast(&track.sweep.ray, qv_locate(t->s.map, ends[0], t->s.work->counts));
    qv_chord chord = qv_chord_at(&track, track.begin);
    require(&t->s, chord.end == track.end);
    double inset = qv_inset(t->s.map);
    qv_sample samples[2] = {qv_chord_sample(&chord, chord.line.from + inset),
                            qv_chord_sample(&chord, chord.line.to - inset)};
    size_t right = only_region_at(t, nearest.end);
    for (qv_id region = 0; region < count_of(t, QV_SOURCE_REGIONS); region++) {
        best = QV_NO_ARRIVAL;
        qv_chord_try_region(&chord, region, &samples[0], &samples[1]);
        require(&t->s, best.length >= nearest.length - t->s.tolerance);
        if (region == right) require_near(&t->s, best.length, nearest.length, t->s.tolerance);
    }
}

static void check_region_processing(trial *t) {
    for (int i = 0; i < 30; i++) {
        qv_point ends[2];
        free_segment(t, ends);
        qv_walk nearest;
        require(&t->s, qv_reach(trial_baseline(t), t->s.work, ends[0], ends[1], &nearest) == QV_OK);
        if (fmin(distance(nearest.end, ends[0]), distance(nearest.end, ends[1])) < 1e-4) continue;
        check_regions_along(t, ends, nearest);
        ++*(int *)t->tally;
    }
}

TEST(the_right_region_yields_the_nearest_point_and_no_region_a_nearer_one) {
    int feet = 0;
    on_small_maps(6, 60, check_region_processing, &feet);
    for (int kind = 0; kind < FAMILY_COUNT; kind++)
        on_family((family)kind, 300, check_region_processing, &feet);
    assert_true(feet >= 1000);
}

typedef struct walks {
    uint64_t segments, cells, fallbacks;
} walks;

static void check_cell_walk(trial *t) {
    for (int i = 0; i < 10; i++) {
        qv_point a = whole_point(t), b = whole_point(t);
        expect_reach(&t->s, a, b, solver_reach(trial_solver(t), a, b));
    }
    walks *sum = t->tally;
    sum->segments += work_done(t, QV_COUNTER_SEGMENT_QUERIES);
    sum->cells += work_done(t, QV_COUNTER_CELLS);
    sum->fallbacks += work_done(t, QV_COUNTER_CELL_FALLBACKS);
}

TEST(the_cell_walk_agrees_with_brute_force_and_never_falls_back_in_general_position) {
    walks sum = {0};
    on_general_maps(7, 40, 8, check_cell_walk, &sum);
    assert_true(sum.cells > sum.segments);
    assert_int_equal(sum.fallbacks, 0);
}

TEST(the_cell_walk_agrees_with_brute_force_and_seldom_falls_back_on_degenerate_maps) {
    walks sum = {0};
    on_degenerate_maps(8, 120, check_cell_walk, &sum);
    assert_true(sum.cells > sum.segments);
    assert_in_range(sum.fallbacks, 0, sum.segments / 50);
}

/* A segment that enters a cell on one side of its bisector is seldom nearest on the other, so this
 * takes more segments than brute force could. */
static void check_many_walks(trial *t) {
    for (int i = 0; i < 150; i++) {
        qv_point ends[2];
        free_segment(t, ends);
        qv_walk walk, wanted;
        require(&t->s, qv_reach(t->source, t->s.work, ends[0], ends[1], &walk) == QV_OK);
        require(&t->s, qv_reach(trial_baseline(t), t->s.work, ends[0], ends[1], &wanted) == QV_OK);
        require_near(&t->s, walk.length, wanted.length, t->s.tolerance);
    }
}

TEST(the_cell_walk_agrees_with_the_funnels_on_both_sides_of_a_bisector) {
    on_small_maps(9, 100, check_many_walks, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_reachable_point_lies_in_one_region_which_its_rank_names),
        cmocka_unit_test(a_cut_due_west_of_the_source_comes_before_all_other_paths),
        cmocka_unit_test(bisectors_have_at_most_5h_less_6_ends_in_general_position),
        cmocka_unit_test(a_map_with_no_hole_is_one_cell_rooted_at_the_source),
        cmocka_unit_test(all_paths_into_a_cell_pass_one_of_two_super_roots),
        cmocka_unit_test(a_free_segment_meets_a_cell_in_at_most_two_pieces),
        cmocka_unit_test(the_right_region_yields_the_nearest_point_and_no_region_a_nearer_one),
        cmocka_unit_test(
            the_cell_walk_agrees_with_brute_force_and_never_falls_back_in_general_position),
        cmocka_unit_test(
            the_cell_walk_agrees_with_brute_force_and_seldom_falls_back_on_degenerate_maps),
        cmocka_unit_test(the_cell_walk_agrees_with_the_funnels_on_both_sides_of_a_bisector),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
