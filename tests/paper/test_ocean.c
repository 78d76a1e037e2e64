/* The extended corridor structure (Section 5 of the paper), through its public readers. */
#include "support/plain.h"
#include "support/trial.h"

static size_t count_of(const trial *t, qv_source_item item) {
    return qv_source_count(t->source, item);
}

/* The map has just this inlet, whose ring may start anywhere. */
static void expect_inlet(const trial *t, bool is_canal, const char *ring) {
    drawing wanted = drawing_parse(ring);
    qv_inlet inlet;
    require(&t->s, count_of(t, QV_SOURCE_CANALS) == is_canal);
    require(&t->s, count_of(t, QV_SOURCE_BAYS) == !is_canal);
    require(&t->s, !qv_source_inlet(t->source, 1, &inlet));
    require(&t->s, qv_source_inlet(t->source, 0, &inlet));
    require(&t->s, inlet.is_canal == is_canal && inlet.count == wanted.point_count);
    size_t start = 0;
    while (start < inlet.count && distance(inlet.points[start], wanted.points[0]) > 0) start++;
    for (size_t i = 0; i < inlet.count; i++)
        require_at(&t->s, inlet.points[(start + i) % inlet.count], wanted.points[i]);
    drawing_free(&wanted);
}

/* The rhombus is cut along its short diagonal, and the source's half is the ocean. */
TEST(a_dead_end_is_a_bay) {
    trial t = trial_open(drawing_parse("O 0,0 10,-3 20,0 10,3"), AT(5, 0));
    assert_int_equal(count_of(&t, QV_SOURCE_JUNCTIONS), 1);
    assert_int_equal(count_of(&t, QV_SOURCE_CORRIDORS), 0);
    expect_inlet(&t, false, "O 10,-3 20,0 10,3");
    trial_close(&t);
}

/*          C
 *                   N        The triangle PQR is a hole in the triangle ABC, and there is one way
 *       R     Q              to triangulate the rest. N is a corner added to the wall BC.
 *          P
 *   A             B                                                                          */
#define HOLE_PQR "H 30,10 38,22 22,22"

/* The three triangles at A are junctions. The corridor from PB to RC has the sides PQR and BC,
 * which stay apart. */
TEST(an_open_hourglass_leaves_a_bay_behind_its_taut_side) {
    trial t = trial_open(drawing_parse("O 0,0 60,0 52,32 30,52 " HOLE_PQR), AT(0, 0));
    assert_int_equal(count_of(&t, QV_SOURCE_JUNCTIONS), 3);
    assert_int_equal(count_of(&t, QV_SOURCE_CORRIDORS), 3);
    expect_inlet(&t, false, "O 60,0 52,32 30,52");
    trial_close(&t);
}

/* ABP is the only junction. The corridor from PB round to PA has the sides PQRP and BQRA, which
 * share QR, so the gates are BQ and RA. */
TEST(a_closed_hourglass_leaves_a_canal_between_its_funnels) {
    trial t = trial_open(drawing_parse("O 0,0 60,0 30,52 " HOLE_PQR), AT(30, 4));
    assert_int_equal(count_of(&t, QV_SOURCE_JUNCTIONS), 1);
    assert_int_equal(count_of(&t, QV_SOURCE_CORRIDORS), 1);
    expect_inlet(&t, true, "O 60,0 30,52 0,0 22,22 38,22");
    trial_close(&t);
}

/* Peeling a dead end or merging a corridor takes away as many portals as triangles. */
static void check_euler(trial *t) {
    size_t triangles = 0, portal_sides = 0;
    qv_point p[3];
    bool wall[3];
    for (size_t i = 0; qv_map_triangle(t->s.map, i, p, wall); i++) {
        qv_point middle = between(between(p[0], p[1], 0.5), p[2], 1 / 3.0);
        qv_walk walk;
        if (qv_path(t->source, t->s.work, middle, &walk) != QV_OK) continue;
        triangles++;
        portal_sides += (size_t)(!wall[0] + !wall[1] + !wall[2]);
    }
    size_t junctions = count_of(t, QV_SOURCE_JUNCTIONS);
    size_t corridors = count_of(t, QV_SOURCE_CORRIDORS), holes = t->s.walk_rings.ring_count - 1;
    require(&t->s, corridors + triangles == junctions + portal_sides / 2);
    require(&t->s, count_of(t, QV_SOURCE_CANALS) <= corridors);
    if (!t->general) return;
    require(&t->s, corridors + 1 == junctions + holes);
    /* Three-way junctions number 2(holes - 1). The source adds one in a corridor, and two in a
     * dead end. */
    require(&t->s, junctions + 2 >= 2 * holes && junctions <= (holes ? 2 * holes : 1));
}

TEST(junctions_and_corridors_follow_eulers_formula) {
    on_small_maps(41, 120, check_euler, NULL);
    on_general_maps(41, 10, 0, check_euler, NULL);
    on_family(FAMILY_GEARS, 400, check_euler, NULL);
}

static bool is_well_inside(const trial *t, qv_inlet inlet, qv_point p) {
    if (!winding(inlet.points, inlet.count, p)) return false;
    for (size_t i = 0; i < inlet.count; i++)
        if (distance_to_segment(p, inlet.points[i], inlet.points[(i + 1) % inlet.count]) <=
            t->s.tolerance)
            return false;
    return true;
}

static void check_outline(const trial *t, qv_inlet inlet) {
    double twice_area = 0;
    for (size_t i = 0; i < inlet.count; i++) {
        qv_point a = inlet.points[i], b = inlet.points[(i + 1) % inlet.count];
        twice_area += turn_at(inlet.points[0], a, b);
        require(&t->s, qv_visible(t->s.map, a, b));
    }
    require(&t->s, twice_area > 0);
    require(&t->s, !is_well_inside(t, inlet, t->s.from));
}

static void check_inlets(trial *t) {
    qv_inlet inlet;
    for (size_t i = 0; qv_source_inlet(t->source, i, &inlet); i++) {
        check_outline(t, inlet);
        ((int *)t->tally)[inlet.is_canal]++;
    }
    qv_point low, high, p;
    qv_map_bounds(t->s.map, &low, &high);
    for (int sample = 0; sample < 100; sample++) {
        p.x = uniform(&t->random, low.x, high.x);
        p.y = uniform(&t->random, low.y, high.y);
        note_query(t, "point", p, p);
        int holders = 0;
        for (size_t i = 0; qv_source_inlet(t->source, i, &inlet); i++) {
            int turns = winding(inlet.points, inlet.count, p);
            require(&t->s, turns >= 0);
            holders += turns;
        }
        qv_walk walk;
        require(&t->s, holders <= (qv_path(t->source, t->s.work, p, &walk) == QV_OK));
    }
}

TEST(inlets_are_counterclockwise_disjoint_and_free_and_never_surround_the_source) {
    int inlets[2] = {0};
    on_small_maps(42, 120, check_inlets, inlets);
    on_family(FAMILY_GEARS, 400, check_inlets, inlets);
    assert_true(inlets[false] >= 200 && inlets[true] >= 100);
}

static qv_point ocean_point(trial *t) {
    for (;;) {
        qv_point p = reachable_point(t);
        qv_inlet inlet;
        if (inlet_holding(t->source, p, &inlet) == QV_NO_INDEX) return p;
    }
}

/* A leg that enters a bay crosses its outline or, from corner to corner, has points inside. */
static void check_leg(const trial *t, qv_point a, qv_point b) {
    qv_inlet inlet;
    for (size_t i = 0; qv_source_inlet(t->source, i, &inlet); i++) {
        bool enters = false;
        for (size_t k = 0; k < inlet.count; k++)
            enters |= segments_cross(a, b, inlet.points[k], inlet.points[(k + 1) % inlet.count]);
        for (int k = 1; k < 8; k += 3) enters |= is_well_inside(t, inlet, between(a, b, k / 8.0));
        require(&t->s, inlet.is_canal || !enters);
    }
}

static void check_voyages(trial *t) {
    qv_options options = QV_OPTIONS_INIT;
    options.uses = 0;
    qv_source *port;
    qv_point from = ocean_point(t);
    require(&t->s, qv_source_create(t->s.map, from, &options, &port, NULL) == QV_OK);
    for (int i = 0; i < 10; i++) {
        qv_point to = ocean_point(t);
        note_query(t, "voyage", from, to);
        qv_walk walk;
        if (qv_path(port, t->s.work, to, &walk) != QV_OK) continue;
        polyline path = polyline_of(port, walk);
        for (size_t k = 1; k < path.count; k++) check_leg(t, path.points[k - 1], path.points[k]);
        *(int *)t->tally += path.count > 2 && count_of(t, QV_SOURCE_BAYS);
        free(path.points);
    }
    qv_source_destroy(port);
}

TEST(no_shortest_path_between_points_of_the_ocean_enters_a_bay) {
    int bent_paths = 0;
    on_small_maps(43, 180, check_voyages, &bent_paths);
    on_family(FAMILY_GEARS, 400, check_voyages, &bent_paths);
    assert_true(bent_paths >= 400);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dead_end_is_a_bay),
        cmocka_unit_test(an_open_hourglass_leaves_a_bay_behind_its_taut_side),
        cmocka_unit_test(a_closed_hourglass_leaves_a_canal_between_its_funnels),
        cmocka_unit_test(junctions_and_corridors_follow_eulers_formula),
        cmocka_unit_test(
            inlets_are_counterclockwise_disjoint_and_free_and_never_surround_the_source),
        cmocka_unit_test(no_shortest_path_between_points_of_the_ocean_enters_a_bay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
