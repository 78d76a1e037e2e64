/* Maps with thousands of vertices, where rays pass hourglasses and walks keep to long sleeves. They
 * are in general position wherever a plain floating-point scan is the judge. */
#include "support/families.h"
#include "support/scene.h"

static scene open_family(family kind, size_t vertices) {
    scene s = scene_of(family_draw(kind, vertices), (drawing){0});
    scene_start(&s, family_source(kind), QV_FOR_SEE | QV_FOR_REACH);
    return s;
}

/* The fraction of the way from a to b at which the line first meets an edge. */
static double first_hit(const drawn_edge *edges, size_t count, qv_point a, qv_point b) {
    double first = INFINITY;
    for (const drawn_edge *e = edges; e < edges + count; e++) {
        if (cross_at(a, b, e->a) * cross_at(a, b, e->b) > 0) continue;
        double before = cross_at(e->a, e->b, a), t = before / (before - cross_at(e->a, e->b, b));
        if (t > 0 && t < first) first = t;
    }
    return first;
}

static qv_point between(qv_point a, qv_point b, double t) {
    return AT(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y));
}

TEST(sight_and_rays_match_a_scan_of_the_edges) {
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        scene s = scene_of(family_draw(kind, 4000), (drawing){0});
        dice random = {kind};
        size_t count;
        drawn_edge *edges = drawing_edges(&s.walk_rings, &count);
        for (int i = 0; i < 300; i++) {
            qv_point a = random_free_point(&random, s.map), b = random_free_point(&random, s.map),
                     hit;
            double t = first_hit(edges, count, a, b);
            expect_visible(&s, a, b, t > 1);
            expect_visible(&s, a, between(a, b, 0.9999 * t), true);
            expect_visible(&s, a, between(a, b, 1.0001 * t), false);
            assert_int_equal(qv_shoot(s.map, a, b, &hit), QV_OK);
            require_at(&s, hit, between(a, b, t));
        }
        free(edges);
        scene_close(&s);
    }
}

TEST(engines_agree) {
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        scene s = open_family(kind, 3000);
        dice random = {kind};
        for (int i = 0; i < 240; i++) {
            if (i == 120) scene_start(&s, random_free_point(&random, s.map), QV_FOR_SEE);
            qv_point target =
                i % 4 ? random_free_point(&random, s.map)
                      : s.walk_rings.points[roll(&random, (int)s.walk_rings.point_count)];
            expect_engines_agree(&s, target, i % 3 ? INFINITY : uniform(&random, 1, 50));
        }
        scene_close(&s);
    }
}

/* A hidden target's view has no spikes here, so the walk that sees it is the walk that reaches it.
 */
TEST(see_is_reach_to_the_visibility_polygon) {
    for (family kind = 0; kind <= FAMILY_FOREST; kind++) {
        scene s = open_family(kind, 2000);
        qv_workspace *viewing;
        assert_int_equal(qv_workspace_create(NULL, &viewing), QV_OK);
        dice random = {kind};
        for (int i = 0; i < 25; i++) {
            qv_point target = random_free_point(&random, s.map);
            qv_polygon view;
            qv_walk walk;
            assert_int_equal(qv_view(s.map, viewing, target, INFINITY, &view), QV_OK);
            qv_ring outline = {view.points, view.point_count, QV_RING_OUTER};
            assert_int_equal(qv_reach_shape(s.source[0], s.work, &outline, 1, &walk), QV_OK);
            expect_see(&s, target, INFINITY, LENGTH(walk.length));
        }
        qv_workspace_destroy(viewing);
        scene_close(&s);
    }
}

TEST(no_point_of_a_segment_is_nearer_than_the_one_reached) {
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        scene s = open_family(kind, 3000);
        dice random = {kind};
        for (int i = 0; i < 40; i++) {
            qv_point a = random_free_point(&random, s.map), b = random_free_point(&random, s.map),
                     end;
            qv_walk best, other;
            assert_int_equal(qv_reach(s.source[0], s.work, a, b, &best), QV_OK);
            expect_reach(&s, b, a, LENGTH(best.length));
            assert_int_equal(qv_nearest(s.map, s.work, best.end, &end), QV_OK);
            expect_path(&s, end, LENGTH(best.length));
            for (int k = 0; k <= 100; k++)
                if (qv_path(s.source[0], s.work, between(a, b, k / 100.0), &other) == QV_OK)
                    require(&s, other.length >= best.length - s.tolerance);
        }
        scene_close(&s);
    }
}

TEST(a_path_is_clear_and_as_long_both_ways) {
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        scene s = open_family(kind, 2000);
        dice random = {kind};
        for (int i = 0; i < 4; i++) {
            qv_point start = s.from, target = random_free_point(&random, s.map), points[2000];
            qv_walk walk;
            assert_int_equal(qv_path(s.source[0], s.work, target, &walk), QV_OK);
            size_t count = qv_walk_points(s.source[0], &walk, points, COUNT_OF(points));
            assert_in_range(count, 2, COUNT_OF(points));
            for (size_t k = 1; k < count; k++) expect_visible(&s, points[k - 1], points[k], true);
            scene_start(&s, target, 0);
            expect_path(&s, start, LENGTH(walk.length));
        }
        scene_close(&s);
    }
}

TEST(walks_round_a_fine_pillar_approach_those_round_a_circle) {
    /* From twice the radius, a tangent is sqrt(3) long and touches at 60 degrees. A polygon of n
     * sides lies within 5 / n^2 of its circle. */
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, -9, -9, 9, 9);
    draw_ring(&d, QV_RING_HOLE);
    for (int i = 0; i < 8000; i++) draw_point(&d, cos(i * PI / 4000), sin(i * PI / 4000));
    scene s = scene_of(d, (drawing){0});
    scene_start(&s, AT(-2, 0), QV_FOR_SEE | QV_FOR_REACH);
    s.tolerance = 1e-6;
    expect_path(&s, AT(2, 0), LENGTH(2 * sqrt(3) + PI / 3));
    expect_reach(&s, AT(2, -5), AT(2, 5), LENGTH(sqrt(3) + PI / 6 + 2));
    /* The edge of the shadow is 2 away, but its direction is only right to pi / n. */
    s.tolerance = 2e-3;
    expect_see(&s, AT(2, 0), INFINITY, LENGTH(2));
    scene_close(&s);
}

static double work_done(const qv_workspace *work) {
    uint64_t sum = 0;
    for (qv_counter c = 0; qv_counter_name(c); c++) sum += qv_workspace_count(work, c);
    return (double)sum;
}

typedef struct costs {
    double path, reach, see, bytes_a_vertex;
} costs;

static costs costs_of(family kind, size_t vertices) {
    scene s = scene_of(family_draw(kind, vertices), (drawing){0});
    qv_source *source;
    assert_int_equal(qv_source_create(s.map, family_source(kind), NULL, &source, NULL), QV_OK);
    size_t bytes = qv_map_count(s.map, QV_MAP_BYTES) + qv_source_count(source, QV_SOURCE_BYTES);
    costs total = {.bytes_a_vertex = (double)bytes / (double)vertices};
    dice random = {kind};
    for (int i = 0; i < 200; i++) {
        qv_point a = random_free_point(&random, s.map), b = random_free_point(&random, s.map);
        qv_walk walk;
        double start = work_done(s.work);
        assert_int_equal(qv_path(source, s.work, a, &walk), QV_OK);
        double after_path = work_done(s.work);
        assert_int_equal(qv_reach(source, s.work, a, b, &walk), QV_OK);
        double after_reach = work_done(s.work);
        assert_int_equal(qv_see(source, s.work, a, INFINITY, &walk), QV_OK);
        total.path += after_path - start;
        total.reach += after_reach - after_path;
        total.see += work_done(s.work) - after_reach;
    }
    qv_source_destroy(source);
    scene_close(&s);
    return total;
}

/* A scan would grow 100 times, and the square root 10 times. The logarithm of a run of triangles
 * grows under 5 times, from a run of 4 to one of 400. */
TEST(work_stays_nearly_flat_when_the_vertices_grow_a_hundredfold) {
    for (family kind = FAMILY_PILLARS; kind <= FAMILY_SPIRAL; kind++) {
        costs coarse = costs_of(kind, 1000), fine = costs_of(kind, 100000);
        double path = fine.path / coarse.path, reach = fine.reach / coarse.reach,
               see = fine.see / coarse.see;
        print_message("%s: path x%.2f, reach x%.2f, see x%.2f; %.0f bytes a vertex\n",
                      family_name(kind), path, reach, see, fine.bytes_a_vertex);
        assert_true(path < 5 && reach < 5 && see < 5);
        assert_true(fine.bytes_a_vertex < 1500);
    }
}

/* The triangles crossed to see down a street of a lattice, for a source abreast of its thirtieth
 * block. */
static uint64_t cost_of_street(int blocks) {
    drawing rings = {0};
    draw_box(&rings, QV_RING_OUTER, 0, 0, 2 * blocks + 1, 41);
    for (int x = 1; x < 2 * blocks; x += 2)
        for (int y = 1; y < 40; y += 2) draw_box(&rings, QV_RING_HOLE, x, y, x + 1, y + 1);
    scene s = scene_of(rings, (drawing){0});
    scene_start(&s, AT(61.5, 40.5), QV_FOR_SEE);
    qv_point target = AT(1.5, 0.4);
    expect_engines_agree(&s, target, INFINITY);
    uint64_t before = qv_workspace_count(s.work, QV_COUNTER_TRIANGLES);
    qv_walk walk;
    assert_int_equal(qv_see(s.source[QV_ENGINE_AUTO], s.work, target, INFINITY, &walk), QV_OK);
    uint64_t cost = qv_workspace_count(s.work, QV_COUNTER_TRIANGLES) - before;
    scene_close(&s);
    return cost;
}

TEST(a_street_is_not_followed_far_beyond_the_source) {
    uint64_t short_street = cost_of_street(50), long_street = cost_of_street(200);
    assert_true(long_street < short_street + short_street / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sight_and_rays_match_a_scan_of_the_edges),
        cmocka_unit_test(engines_agree),
        cmocka_unit_test(see_is_reach_to_the_visibility_polygon),
        cmocka_unit_test(no_point_of_a_segment_is_nearer_than_the_one_reached),
        cmocka_unit_test(a_path_is_clear_and_as_long_both_ways),
        cmocka_unit_test(walks_round_a_fine_pillar_approach_those_round_a_circle),
        cmocka_unit_test(work_stays_nearly_flat_when_the_vertices_grow_a_hundredfold),
        cmocka_unit_test(a_street_is_not_followed_far_beyond_the_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
