/* Views within a cone and a least range, their measures, and the direction of walls. */
#include "support/sampler.h"

enum {
    MOST_RING_POINTS = 8192,
    VIEW_SAMPLES = 150
};

static qv_sensor sensor_of(double min_range, double range, double facing, double within) {
    return (qv_sensor){.range = range, .min_range = min_range, .facing = facing, .within = within};
}

static qv_polygon view_with(const scene *s, qv_point eye, qv_sensor sensor) {
    qv_polygon view;
    require(s, qv_view_with(s->map, s->work, eye, &sensor, &view) == QV_OK);
    return view;
}

static qv_measures measures_with(const scene *s, qv_point eye, qv_sensor sensor) {
    qv_polygon view = view_with(s, eye, sensor);
    qv_measures measures;
    require(s, qv_polygon_measures(s->map, &view, eye, &measures) == QV_OK);
    return measures;
}

/* ---- Against sampling ------------------------------------------------------------------------ */

/* Returns the area that the edge sweeps, seen from the eye. */
static double check_cut_edge(const scene *s, qv_point eye, qv_sensor sensor, qv_point a, qv_point b,
                             qv_edge_kind kind) {
    double twice = cross_at(eye, a, b);
    double sweep = atan2(twice, (a.x - eye.x) * (b.x - eye.x) + (a.y - eye.y) * (b.y - eye.y));
    require(s, judge_limits(eye, &sensor, a, s->tolerance) >= 0);

    if (kind == QV_EDGE_ARC || kind == QV_EDGE_NEAR_ARC) {
        double radius = kind == QV_EDGE_ARC ? sensor.range : sensor.min_range;
        require_near(s, distance(eye, a), radius, s->tolerance);
        require_near(s, distance(eye, b), radius, s->tolerance);
        return radius * radius * (kind == QV_EDGE_ARC ? fabs(sweep) : -fabs(sweep)) / 2;
    }

    qv_point middle = AT((a.x + b.x) / 2, (a.y + b.y) / 2);
    if (kind == QV_EDGE_WALL)
        require_near(s, distance_to_walls(&s->walk_rings, middle), 0, s->tolerance);
    else
        require_near(s, twice, 0, s->tolerance * (distance(eye, a) + distance(eye, b)));
    if (kind == QV_EDGE_CONE) require(s, judge_limits(eye, &sensor, middle, s->tolerance) == 0);
    return twice / 2;
}

/* How often the rings, as they are drawn, wind round a point. */
static int winding_of_view(const qv_polygon *view, qv_point eye, qv_point p) {
    static qv_point line[MOST_RING_POINTS];
    int winding = 0;
    for (size_t r = 0; r < view->ring_count; r++) {
        size_t count = qv_polygon_ring(view, eye, r, line, MOST_RING_POINTS);
        assert_in_range(count, 3, MOST_RING_POINTS);
        for (size_t i = 1; i < count; i++) {
            bool rises = line[i - 1].y <= p.y && line[i].y > p.y;
            bool falls = line[i - 1].y > p.y && line[i].y <= p.y;
            double side = cross_at(line[i - 1], line[i], p);
            winding += (rises && side > 0) - (falls && side < 0);
        }
    }
    return winding;
}

static void check_view(arena *a, qv_point eye, qv_sensor sensor) {
    scene *s = &a->s;
    (void)snprintf(s->query, sizeof s->query,
                   "view %.17g,%.17g [%.17g to %.17g, %.17g within %.17g]", eye.x, eye.y,
                   sensor.min_range, sensor.range, sensor.facing, sensor.within);
    qv_polygon view = view_with(s, eye, sensor);

    double enclosed = 0;
    for (size_t r = 0, start = 0; r < view.ring_count; start = view.ring_ends[r++]) {
        double area = 0;
        for (size_t i = start; i < view.ring_ends[r]; i++)
            area += check_cut_edge(s, eye, sensor, view.points[i],
                                   view.points[i + 1 < view.ring_ends[r] ? i + 1 : start],
                                   view.edges[i]);
        bool is_hole = view.edges[start] == QV_EDGE_NEAR_ARC;
        require(s, is_hole ? area < 0 && r > 0 : area > -s->tolerance * a->size);
        enclosed += area;
    }
    require_near(s, view.area, enclosed, 4 * s->tolerance * a->size);

    /* An arc is drawn up to 4e-5 of its radius too short. */
    for (int i = 0; i < VIEW_SAMPLES; i++) {
        qv_point p = random_free_point(&a->random, s->map);
        if (judge_limits(eye, &sensor, p, 1e-4 * a->size) != 0)
            require(s, winding_of_view(&view, eye, p) == qv_visible_with(s->map, eye, &sensor, p));
    }
}

static void check_views(arena *a) {
    for (unsigned limits = 0; limits < 2 * WITH_MARGIN; limits++)
        check_view(a, arena_free_point(a), arena_sensor(a, limits));
}

TEST(a_view_holds_just_what_its_sensor_sees) {
    on_arenas(ARENA_SMALL, 70, check_views);
    on_arenas(ARENA_TILING, 6, check_views);
}

/* ---- Worked examples ------------------------------------------------------------------------- */

TEST(a_least_range_makes_a_hole_or_cuts_the_view_apart) {
    scene s = scene_open(ROOM, AT(1, 1));
    qv_polygon view = view_with(&s, AT(10, 7), sensor_of(2, 5, 0, 180));
    require(&s, view.ring_count == 2 && view.edges[view.ring_ends[0]] == QV_EDGE_NEAR_ARC);
    require_near(&s, view.area, 21 * PI, 1e-9);

    require(&s, view_with(&s, AT(10, 7), sensor_of(8, INFINITY, 0, 180)).ring_count == 2);
    require(&s, view_with(&s, AT(10, 7), sensor_of(11, INFINITY, 0, 180)).ring_count == 4);
    require(&s, view_with(&s, AT(10, 7), sensor_of(13, INFINITY, 0, 180)).ring_count == 0);
    require(&s, view_with(&s, AT(10, 7), sensor_of(0, 0, 0, 180)).ring_count == 0);
    scene_close(&s);
}

TEST(a_cone_along_a_window_leaves_no_spike) {
    scene s = scene_open(ROOM BLOCK, AT(1, 1));
    qv_polygon view = view_with(&s, AT(5, 7), sensor_of(0, INFINITY, 0, 45));
    require(&s, view.ring_count == 1 && view.point_count == 3);
    require_near(&s, view.area, 9, 1e-9);
    scene_close(&s);
}

TEST(a_cone_that_faces_a_wall_from_on_it_sees_along_it_on_both_sides) {
    scene s = scene_open(ROOM, AT(1, 1));
    require(&s, view_with(&s, AT(10, 0), sensor_of(0, 3, 270, 90)).ring_count == 0);

    qv_polygon view = view_with(&s, AT(10, 0), sensor_of(0, 3, 270, 120));
    require(&s, view.ring_count == 2);
    require_near(&s, view.area, 9 * PI / 6, 1e-9);
    scene_close(&s);
}

TEST(measures_are_those_of_the_isovist) {
    scene s = scene_open(ROOM BLOCK, AT(1, 1));
    qv_measures all = measures_with(&s, AT(5, 7), (qv_sensor)QV_SENSOR_INIT);
    double windows = 2 * hypot(4, 4), perimeter = 14 + 2 * 12 + 6 + windows;
    require_near(&s, all.window_length, windows, 1e-9);
    require_near(&s, all.perimeter, perimeter, 1e-9);
    require_near(&s, all.compactness, 4 * PI * (8 * 14 + 16) / (perimeter * perimeter), 1e-12);
    require_near(&s, all.least_radius, 3, 1e-12);
    require_near(&s, all.greatest_radius, hypot(7, 7), 1e-12);

    qv_measures disc = measures_with(&s, AT(4, 7), sensor_of(0, 2, 0, 180));
    require_near(&s, disc.compactness, 1, 1e-12);
    require_near(&s, disc.least_radius, 2, 1e-12);

    qv_measures sector = measures_with(&s, AT(4, 7), sensor_of(1, 2, 10, 45));
    require_near(&s, sector.perimeter, 2 + 3 * PI / 2, 1e-12);
    require(&s, sector.window_length == 0);
    require(&s, measures_with(&s, AT(4, 7), sensor_of(2, 2, 0, 180)).least_radius == 0);
    scene_close(&s);
}

TEST(a_wall_seen_edge_on_is_no_window) {
    scene s = scene_open(ROOM BLOCK, AT(1, 1));
    qv_measures measures = measures_with(&s, AT(2, 4), (qv_sensor)QV_SENSOR_INIT);
    require_near(&s, measures.window_length, 8 + hypot(4, 4), 1e-9);
    scene_close(&s);
}

/* ---- The direction of a wall ----------------------------------------------------------------- */

static double facing_at(const scene *s, qv_point at, double stretch) {
    double facing;
    require(s, qv_wall_facing(s->map, s->work, at, stretch, &facing) == QV_OK);
    return facing;
}

TEST(a_plain_wall_faces_at_a_right_angle_to_itself) {
    scene s = scene_open(ROOM BLOCK "W 15,2 18,5 H 2,10 2.25,10 2.25,10.25 2,10.25", AT(1, 1));
    require(&s, facing_at(&s, AT(0, 3), 0) == 0);
    require(&s, facing_at(&s, AT(0.2, 0.1), 0) == 90);
    require(&s, facing_at(&s, AT(8, 4.01), 0) == 180);
    require(&s, facing_at(&s, AT(10, 4.5), 0) == 270);  /* in the block */
    require(&s, facing_at(&s, AT(12.1, 3), 0) == 270);  /* off its corner */
    require(&s, facing_at(&s, AT(25, 7), 0) == 180);    /* outside the map */
    require(&s, facing_at(&s, AT(2.1, 10.3), 0) == 90); /* a thin post is no speck */
    require_near(&s, facing_at(&s, AT(16, 3.1), 0), 135, 1e-12);
    require_near(&s, facing_at(&s, AT(16, 2.9), 0), 315, 1e-12);
    require_near(&s, facing_at(&s, AT(8, 4), 1), 225, 1e-9);
    scene_close(&s);
}

enum {
    RASTER_SIDE = 120
};

/* A square room of half width 35 pixels, turned, and drawn on a raster. Near its walls, some pixels
 * are wrong. */
static scene noisy_room(double angle, int wrong_in_100, dice *random) {
    static uint8_t blocked[RASTER_SIDE * RASTER_SIDE];
    for (int i = 0; i < RASTER_SIDE * RASTER_SIDE; i++) {
        int column = i % RASTER_SIDE, row = i / RASTER_SIDE;
        qv_point p = moved((motion){-angle, 1, {0, 0}}, AT(column - 59.5, row - 59.5));
        double beyond = fmax(fabs(p.x), fabs(p.y)) - 35;
        blocked[i] = (beyond > 0) != (fabs(beyond) < 1.5 && roll(random, 100) < wrong_in_100);
    }

    scene s = {0};
    const qv_cells cells = {blocked, RASTER_SIDE, RASTER_SIDE, {0, 0}, 1, 0};
    assert_int_equal(qv_map_from_cells(&cells, NULL, &s.map, NULL), QV_OK);
    assert_int_equal(qv_workspace_create(NULL, &s.work), QV_OK);
    s.sight = s.map;
    return s;
}

TEST(a_wall_of_a_noisy_raster_faces_as_the_wall_that_it_was_drawn_from) {
    dice random = {1};
    double total = 0;
    int count = 0, far_off = 0;
    for (int degrees = 0; degrees < 90; degrees++) {
        double angle = degrees * PI / 180;
        scene s = noisy_room(angle, degrees % 3 * 10, &random);
        for (int i = 0; i < 40; i++, count++) {
            qv_point on_wall = AT(uniform(&random, -29, 29), uniform(&random, -36, -31));
            double facing =
                facing_at(&s, moved((motion){angle + i * PI / 2, 1, {60, 60}}, on_wall), 0);
            double error = fabs(remainder(facing - degrees - 90 * (i + 1), 360));
            total += error;
            far_off += error > 10;
        }
        scene_close(&s);
    }
    assert_true(total / count < 1.5);
    assert_true(far_off < count / 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_holds_just_what_its_sensor_sees),
        cmocka_unit_test(a_least_range_makes_a_hole_or_cuts_the_view_apart),
        cmocka_unit_test(a_cone_along_a_window_leaves_no_spike),
        cmocka_unit_test(a_cone_that_faces_a_wall_from_on_it_sees_along_it_on_both_sides),
        cmocka_unit_test(measures_are_those_of_the_isovist),
        cmocka_unit_test(a_wall_seen_edge_on_is_no_window),
        cmocka_unit_test(a_plain_wall_faces_at_a_right_angle_to_itself),
        cmocka_unit_test(a_wall_of_a_noisy_raster_faces_as_the_wall_that_it_was_drawn_from),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
