/* Long walls beside many obstacles: the Steiner points that the map puts on them, and the fans that
 * remain where it cannot. */
#include "support/families.h"
#include "support/scene.h"
#include "support/small_maps.h"

enum {
    ROWS = 64,
    QUERIES = 100
};

static bool is_drawn(const scene *s, qv_point p) {
    for (size_t i = 0; i < s->walk_rings.point_count; i++)
        if (distance(p, s->walk_rings.points[i]) == 0) return true;
    return false;
}

static bool has_steiner_points(const scene *s) {
    qv_point corners[3];
    for (size_t t = 0; qv_map_triangle(s->map, t, corners, NULL); t++)
        for (int i = 0; i < 3; i++)
            if (!is_drawn(s, corners[i])) return true;
    return false;
}

/* The eye, and the end of a thin wall that is seen edge on, may lie in a straight piece of wall. */
static void expect_no_straight_joints(const scene *s, const qv_polygon *view) {
    for (size_t r = 0, start = 0; r < view->ring_count; start = view->ring_ends[r++]) {
        size_t count = view->ring_ends[r] - start;
        for (size_t i = 1; i <= count; i++) {
            size_t before = start + i - 1, at = start + i % count, after = start + (i + 1) % count;
            if (view->edges[before] != QV_EDGE_WALL || view->edges[at] != QV_EDGE_WALL ||
                distance(view->points[at], s->from) == 0 || is_drawn(s, view->points[at]))
                continue;
            require(s, cross_at(view->points[before], view->points[at], view->points[after]) != 0);
        }
    }
}

TEST(steiner_points_do_not_show_in_counts_polygons_or_windows) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        dice random = {seed};
        small_map map = small_map_make(SMALL_COLONNADE, &random);
        scene s = scene_of(map.walk, (drawing){0});
        require(&s, has_steiner_points(&s));
        require(&s, qv_map_count(s.map, QV_MAP_VERTICES) == map.walk.point_count);
        scene_start(&s, AT(0.5, 0.5), QV_FOR_SEE);
        for (int i = 0; i < QUERIES; i++) {
            qv_polygon view;
            const qv_window *windows;
            size_t count;
            s.from = small_map_point(&map, &random);
            if (qv_view(s.map, s.work, s.from, i % 2 ? INFINITY : 9.3, &view) != QV_OK) continue;
            expect_no_straight_joints(&s, &view);
            require(&s, !qv_see_windows(s.source[0], s.work, s.from, INFINITY, &windows, &count));
            for (size_t k = 0; k < count; k++) require(&s, is_drawn(&s, windows[k].corner));
        }
        scene_close(&s);
        drawing_free(&map.sight);
    }
}

/* The work of a segment that crosses the street along the lattice's far wall. */
static uint64_t work_to_cross_the_street(motion by, qv_counter counter) {
    drawing d = family_draw(FAMILY_LATTICE, (size_t)4 * ROWS * ROWS);
    drawing_move(&d, by);
    scene s = scene_of(d, (drawing){0});
    qv_source *source;
    require(&s, !qv_source_create(s.map, moved(by, AT(0.3, 0.3)), NULL, &source, NULL));
    for (int i = 0; i < QUERIES; i++) {
        qv_walk walk;
        require(&s, !qv_reach(source, s.work, moved(by, AT(i + 0.6, 101)),
                              moved(by, AT(i + 0.5, 99.3)), &walk));
    }
    uint64_t work = qv_workspace_count(s.work, counter) / QUERIES;
    qv_source_destroy(source);
    scene_close(&s);
    return work;
}

TEST(steiner_points_leave_few_triangles_across_a_street) {
    assert_in_range(work_to_cross_the_street((motion){0, 1, {0, 0}}, QV_COUNTER_TRIANGLES), 1, 8);
}

/* A wall at an odd angle takes no Steiner points. The segment then meets ROWS / 2 thin triangles on
 * average, and each of them about as many cells, of which it touches one or two. */
TEST(a_fan_costs_a_few_searches_for_each_triangle) {
    const motion turn = {0.3, 1, {0, 0}};
    uint64_t triangles = work_to_cross_the_street(turn, QV_COUNTER_TRIANGLES);
    assert_in_range(work_to_cross_the_street(turn, QV_COUNTER_FUNNEL_SEARCHES), 1, 10 * triangles);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steiner_points_do_not_show_in_counts_polygons_or_windows),
        cmocka_unit_test(steiner_points_leave_few_triangles_across_a_street),
        cmocka_unit_test(a_fan_costs_a_few_searches_for_each_triangle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
