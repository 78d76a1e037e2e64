/* The path-crossing structure and the region-range tree, against plain scans. */
#include "support/plain.h"
#include "support/trial.h"

#include "paper/section3_decomposition/region_range.h"

static void expect_meeting(trial *t, qv_point target, qv_point a, qv_point b, double length,
                           qv_point at) {
    qv_walk walk;
    (void)snprintf(t->s.query, sizeof t->s.query, "to %.17g,%.17g meets %.17g,%.17g %.17g,%.17g",
                   target.x, target.y, a.x, a.y, b.x, b.y);
    for (int turned = 0; turned < 2; turned++) {
        qv_status status =
            qv_meet(t->source, t->s.work, target, turned ? b : a, turned ? a : b, &walk);
        require(&t->s, status == (isnan(length) ? QV_MISSED : QV_OK));
        if (status != QV_OK) continue;
        require_near(&t->s, walk.length, length, t->s.tolerance);
        require_at(&t->s, walk.end, at);
    }
}

/* The walk from (4, 7) to (16, 1) bends only at (8, 4). That to (15, 8) goes by (8, 10) and
 * (12, 10). Either's first leg is 5 long. */
TEST(a_walk_is_cut_where_it_first_meets_a_segment) {
    trial t = trial_open(drawing_parse(ROOM BLOCK), AT(4, 7));
    qv_point over = {15, 8}, under = {16, 1}, nowhere = {NAN, NAN};
    expect_meeting(&t, over, AT(10, 0), AT(10, 14), 7, AT(10, 10));
    expect_meeting(&t, over, AT(0, 8.5), AT(20, 8.5), 2.5, AT(6, 8.5)); /* the first of two */
    expect_meeting(&t, over, AT(9, 10), AT(20, 10), 6, AT(9, 10));      /* along the walk */
    expect_meeting(&t, over, AT(12, 10), AT(12, 14), 9, AT(12, 10));    /* at a bend */
    expect_meeting(&t, over, AT(11, 10), AT(11, 10), 8, AT(11, 10));    /* a single point */
    expect_meeting(&t, over, AT(4, 0), AT(4, 14), 0, AT(4, 7));
    expect_meeting(&t, over, AT(15, 0), AT(15, 14), 9 + sqrt(13), over);
    expect_meeting(&t, over, AT(10, nextafter(10, 11)), AT(10, 14), NAN, nowhere);
    expect_meeting(&t, under, AT(10, 5), AT(10, 14), NAN, nowhere);
    expect_meeting(&t, under, AT(12, -1e9), AT(12, 1e9), 5 + sqrt(73) / 2, AT(12, 2.5));
    trial_close(&t);
}

/* The walk runs along the slanted wall from (6, 3) to (13, 6), where few points are doubles. */
TEST(a_meeting_on_a_wall_is_in_free_space) {
    trial t = trial_open(drawing_parse(ROOM "H 6,3 13,6 9,13"), AT(1, 2));
    for (int i = 1; i < 70; i++) {
        double x = 6 + i / 10.0;
        qv_walk walk;
        require(&t.s, qv_meet(t.source, t.s.work, AT(14, 7), AT(x, 0), AT(x, 14), &walk) == QV_OK);
        require_at(&t.s, walk.end, AT(x, 3 + (x - 6) * 3 / 7));
        require(&t.s, qv_contains(t.s.map, walk.end));
    }
    trial_close(&t);
}

/* The least fraction of the way from p to q that is on the segment, or infinity. */
static double first_touch(qv_point p, qv_point q, qv_point a, qv_point b) {
    if (turn_at(p, q, a) == 0 && turn_at(p, q, b) == 0) {
        double one = fraction_at(p, q, a), other = fraction_at(p, q, b);
        return fmax(one, other) < 0 || fmin(one, other) > 1 ? INFINITY : fmax(0, fmin(one, other));
    }
    if (turn_at(p, q, a) * turn_at(p, q, b) > 0 || turn_at(a, b, p) * turn_at(a, b, q) > 0)
        return INFINITY;
    return crossing_fraction(p, q, a, b);
}

typedef struct outcomes {
    int hits, misses;
} outcomes;

static void count_outcome(const trial *t, bool hit) {
    outcomes *seen = t->tally;
    if (hit)
        seen->hits++;
    else
        seen->misses++;
}

static qv_point any_point(trial *t) {
    return t->small || t->general ? whole_point(t) : random_free_point(&t->random, t->s.map);
}

static void check_meetings(trial *t) {
    for (int i = 0; i < (t->small || t->general ? 15 : 300); i++) {
        qv_point target = any_point(t), a = any_point(t), b = any_point(t), at = {NAN, NAN};
        qv_walk walk;
        if (qv_path(t->source, t->s.work, target, &walk) != QV_OK || walk.length == 0) continue;
        polyline path = polyline_of(t->source, walk);
        double walked = 0, length = NAN;
        for (size_t k = 1; k < path.count && isnan(length); k++) {
            qv_point p = path.points[k - 1], q = path.points[k];
            double touch = distance(p, q) > 0 ? first_touch(p, q, a, b) : INFINITY;
            if (touch <= 1) {
                at = between(p, q, touch);
                length = walked + distance(p, at);
            }
            walked += distance(p, q);
        }
        free(path.points);
        expect_meeting(t, target, a, b, length, at);
        count_outcome(t, !isnan(length));
    }
}

TEST(the_first_meeting_is_the_one_a_scan_of_the_walk_finds) {
    outcomes seen = {0};
    on_small_maps(11, 60, check_meetings, &seen);
    on_family(FAMILY_SPIRAL, 1000, check_meetings, &seen);
    on_family(FAMILY_PILLARS, 1000, check_meetings, &seen);
    assert_true(seen.hits >= 300 && seen.misses >= 300);
}

/* Short thin walls stand from the floor and hang from the ceiling in turn. Their tips lie in a
 * narrow, wavy band, so that most segments near the path miss it, and its hulls decide that. */
static drawing draw_ragged_slalom(dice *random, int gates) {
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, 0, 0, gates + 1, 400);
    for (int i = 1; i <= gates; i++) {
        double middle = 200 + round(120 * sin(i / 40.0)), reach = 4 + roll(random, 30);
        draw_ring(&d, QV_RING_WALL);
        draw_point(&d, i, i % 2 ? 0 : 400);
        draw_point(&d, i, i % 2 ? middle + reach : middle - reach);
    }
    return d;
}

TEST(the_hulls_of_a_zigzag_hide_no_meeting) {
    outcomes seen = {0};
    for (uint64_t seed = 0; seed < 8; seed++) {
        dice random = {seed};
        trial t = trial_open(draw_ragged_slalom(&random, 40 + roll(&random, 300)), AT(0.5, 200));
        t.tally = &seen;
        check_meetings(&t);
        trial_close(&t);
    }
    assert_true(seen.hits >= 300 && seen.misses >= 300);
}

static qv_line line_of(const trial *t, qv_point a, qv_point b) {
    return (qv_line){a, b, a, qv_unit(qv_sub(b, a)), 0, distance(a, b), 0, t->s.work->counts};
}

/* The path from (4, 7) to (15, 8) touches the line from (2, 7) at the corner (8, 10), and is
 * otherwise on its right. */
TEST(a_grazed_corner_counts_on_the_side_of_its_obstacle) {
    trial t = trial_open(drawing_parse(ROOM BLOCK), AT(4, 7));
    size_t root;
    require(&t.s, qv_source_root_at(t.source, AT(15, 8), &root) == QV_OK);
    const qv_decomposition *cells = t.source->decomposition;
    qv_route route = {0, cells->node_of[root], {15, 8}};
    qv_line line = line_of(&t, AT(2, 7), AT(8, 10));
    line.to *= 2;
    line.grazed_sign = -1;
    assert_false(qv_paths_cross(&cells->paths, route, &line));
    line.grazed_sign = 1;
    assert_true(qv_paths_cross(&cells->paths, route, &line));
    trial_close(&t);
}

static void check_routes(trial *t) {
    const qv_paths *paths = &t->source->decomposition->paths;
    const qv_node *node = paths->tree.node;
    for (int i = 0; i < (t->small || t->general ? 20 : 500); i++) {
        qv_point a = random_free_point(&t->random, t->s.map);
        qv_point b = between(a, reachable_point(t), uniform(&t->random, 0.05, 1));
        qv_id bottom = (qv_id)roll(&t->random, (int)t->source->path_map->site_count);
        qv_route route = {bottom, bottom, node[bottom].at};
        if (i % 2) route.end = reachable_point(t);
        bool crosses = segments_cross(a, b, node[bottom].at, route.end);
        for (int steps = roll(&t->random, 500); steps && route.top; steps--) {
            qv_id parent = node[route.top].parent;
            crosses |= segments_cross(a, b, node[parent].at, node[route.top].at);
            route.top = parent;
            if (i % 3 == 0 && !roll(&t->random, 3)) break;
        }
        note_query(t, "segment", a, b);
        qv_line line = line_of(t, a, b);
        require(&t->s, qv_paths_cross(paths, route, &line) == crosses);
        count_outcome(t, crosses);
    }
}

TEST(any_part_of_a_path_crosses_a_segment_just_when_one_of_its_edges_does) {
    outcomes seen = {0};
    on_small_maps(12, 40, check_routes, &seen);
    on_family(FAMILY_SPIRAL, 1000, check_routes, &seen);
    on_family(FAMILY_PILLARS, 1000, check_routes, &seen);
    assert_true(seen.hits >= 300 && seen.misses >= 300);
}

typedef enum finding {
    CLEAR,
    TOO_CLOSE_TO_TELL,
    CROSSED
} finding;

/* An arc is followed by chords, and is convex, so it strays from each by at most twice what its
 * middle does. */
static finding scan_arc(const trial *t, qv_rim rim, const qv_point ends[2]) {
    enum {
        CHORDS = 8
    };
    finding found = CLEAR;
    for (int i = 0; i < CHORDS; i++) {
        qv_point p[3];
        for (int k = 0; k < 3; k++) p[k] = qv_rim_point(t->source, &rim, (i + k / 2.0) / CHORDS);
        double stray = 2 * distance_to_segment(p[1], p[0], p[2]) + 1e-6;
        bool near_end = false, near_chord = false;
        for (int k = 0; k < 2; k++) {
            near_end |= distance_to_segment(ends[k], p[0], p[2]) <= stray;
            near_chord |= distance_to_segment(p[2 * k], ends[0], ends[1]) <= stray;
        }
        if (!near_end && segments_cross(ends[0], ends[1], p[0], p[2])) return CROSSED;
        if (near_end || near_chord) found = TOO_CLOSE_TO_TELL;
    }
    return found;
}

/* A region's boundary is both its paths, all the way from the source, and its bisector. */
static finding scan_region(const trial *t, size_t index, const qv_point ends[2], int *arcs_alone) {
    size_t regions = qv_source_count(t->source, QV_SOURCE_REGIONS);
    double where;
    if (cut_crossings(t->source, index, ends, &where) ||
        cut_crossings(t->source, (index + 1) % regions, ends, &where))
        return CROSSED;
    qv_region region = region_at(t->source, index);
    finding found = CLEAR;
    for (size_t i = region.rim_begin; i < region.rim_end; i++) {
        qv_rim rim = rim_at(t->source, i, t->source->path_map->rim_count);
        finding arc = rim.rival == QV_NO_INDEX ? CLEAR : scan_arc(t, rim, ends);
        if (arc > found) found = arc;
    }
    *arcs_alone += found == CROSSED;
    return found;
}

typedef struct range_outcomes {
    int hits, misses, arcs_alone;
} range_outcomes;

static void check_range(trial *t, const qv_line *line, const finding *scanned, qv_id low,
                        qv_id high) {
    qv_id lowest = QV_NONE, highest = QV_NONE;
    for (qv_id r = low; r <= high; r++) {
        if (scanned[r] == TOO_CLOSE_TO_TELL) return;
        if (scanned[r] == CROSSED) highest = r;
        if (lowest == QV_NONE) lowest = highest;
    }
    require(&t->s, qv_range_search(t->source, line, low, high, QV_LOWEST_REGION) == lowest);
    require(&t->s, qv_range_search(t->source, line, low, high, QV_HIGHEST_REGION) == highest);
    range_outcomes *seen = t->tally;
    if (lowest == QV_NONE)
        seen->misses++;
    else
        seen->hits++;
}

static void check_ranges(trial *t) {
    range_outcomes *seen = t->tally;
    qv_id regions = (qv_id)qv_source_count(t->source, QV_SOURCE_REGIONS);
    finding *scanned = allocate(regions, sizeof *scanned);
    for (int i = 0; i < (t->small || t->general ? 8 : 60); i++) {
        qv_point ends[2];
        free_segment(t, ends);
        qv_line line = line_of(t, ends[0], ends[1]);
        for (qv_id r = 0; r < regions; r++) scanned[r] = scan_region(t, r, ends, &seen->arcs_alone);
        for (qv_id r = 0; r < regions; r++) {
            check_range(t, &line, scanned, r, r);
            check_range(t, &line, scanned, r, r + (qv_id)roll(&t->random, (int)(regions - r)));
        }
    }
    free(scanned);
}

TEST(a_range_search_finds_the_outermost_regions_whose_boundaries_are_crossed) {
    range_outcomes seen = {0};
    on_small_maps(13, 60, check_ranges, &seen);
    on_family(FAMILY_PILLARS, 400, check_ranges, &seen);
    on_family(FAMILY_LATTICE, 200, check_ranges, &seen);
    assert_true(seen.hits >= 1000 && seen.misses >= 1000 && seen.arcs_alone >= 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_walk_is_cut_where_it_first_meets_a_segment),
        cmocka_unit_test(a_meeting_on_a_wall_is_in_free_space),
        cmocka_unit_test(the_first_meeting_is_the_one_a_scan_of_the_walk_finds),
        cmocka_unit_test(the_hulls_of_a_zigzag_hide_no_meeting),
        cmocka_unit_test(a_grazed_corner_counts_on_the_side_of_its_obstacle),
        cmocka_unit_test(any_part_of_a_path_crosses_a_segment_just_when_one_of_its_edges_does),
        cmocka_unit_test(a_range_search_finds_the_outermost_regions_whose_boundaries_are_crossed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
