/* Sources of many points, lines and areas, against sources of one point.
 * QUICKVIS_TEST_ROUNDS=N tries N times as many maps. */
#include "support/arena.h"

enum {
    STARTS_MAX = 6,
    QUERIES = 10,
    POINTS_MAX = 1000
};

typedef enum verb {
    PATH,
    SEE,
    REACH,
    VERBS
} verb;

typedef struct question {
    verb verb;
    qv_point target, other_end;
    double range;
} question;

static qv_status ask(arena *a, const qv_source *source, question q, qv_walk *walk) {
    if (q.verb == PATH) return qv_path(source, a->s.work, q.target, walk);
    if (q.verb == SEE) return qv_see(source, a->s.work, q.target, q.range, walk);
    return qv_reach(source, a->s.work, q.target, q.other_end, walk);
}

/* Returns where the walk starts. */
static qv_point expect_points_from(arena *a, const qv_source *source, const qv_walk *walk) {
    qv_point points[POINTS_MAX];
    size_t count = qv_walk_points(source, walk, points, POINTS_MAX);
    require(&a->s, count <= POINTS_MAX);
    expect_points_of_walk(a, points, count, walk);
    return points[0];
}

static qv_source *source_of_shape(arena *a, const drawing *shape, qv_engine engine, unsigned uses) {
    qv_options options = arena_options(a, uses);
    options.engine = engine;
    qv_source *source;
    qv_status status =
        qv_source_create_shape(a->s.map, shape->rings, shape->ring_count, &options, &source, NULL);
    require(&a->s, status == QV_OK || status == QV_OUTSIDE);
    return source;
}

/* ---- Many points ----------------------------------------------------------------------------- */

static void expect_best_of(arena *a, const drawing *starts, qv_source *const *singles,
                           const qv_source *all, question q) {
    const scene *s = &a->s;
    double lengths[STARTS_MAX], best = INFINITY;
    qv_status wanted = QV_UNREACHABLE;
    qv_walk walk = {0};
    for (size_t i = 0; i < starts->ring_count; i++) {
        qv_status status = ask(a, singles[i], q, &walk);
        lengths[i] = status == QV_OK ? walk.length : INFINITY;
        best = fmin(best, lengths[i]);
        if (status != QV_UNREACHABLE) wanted = status;
    }

    require(s, ask(a, all, q, &walk) == wanted);
    if (wanted != QV_OK) return;
    require_near(s, walk.length, best, s->tolerance);

    size_t used = qv_walk_ring(all, &walk);
    require(s, used < starts->ring_count);
    require_near(s, lengths[used], best, 2 * s->tolerance);
    require(s, distance(expect_points_from(a, all, &walk), starts->points[used]) == 0);
    require(s, q.verb != SEE || a->is_turned || qv_visible(s->sight, walk.end, q.target));
}

static void compare_many_points(arena *a) {
    static const char *const names[] = {"path", "see", "reach"};
    drawing starts = {0};
    qv_source *singles[STARTS_MAX] = {0};
    int count = 2 + roll(&a->random, STARTS_MAX - 1);
    for (int i = 0; i < count; i++) {
        qv_point at = arena_free_point(a);
        draw_ring(&starts, QV_RING_WALL);
        draw_point(&starts, at.x, at.y);
        singles[i] = arena_source(a, at, QV_FOR_SEE | QV_FOR_REACH);
    }

    for (qv_engine engine = QV_ENGINE_AUTO; engine <= QV_ENGINE_WINDOWS; engine++) {
        qv_source *all = source_of_shape(a, &starts, engine, QV_FOR_SEE | QV_FOR_REACH);
        for (int i = 0; i < VERBS * QUERIES; i++) {
            question q = {.verb = (verb)(i % VERBS), .target = arena_point(a)};
            q.other_end = arena_point(a);
            q.range = arena_range(a);
            arena_ask_shape(a, names[q.verb], q.target, &starts);
            expect_best_of(a, &starts, singles, all, q);
        }
        qv_source_destroy(all);
    }

    for (int i = 0; i < count; i++) qv_source_destroy(singles[i]);
    drawing_free(&starts);
}

TEST(many_points_give_the_best_of_their_walks) {
    on_arenas(ARENA_SMALL, 280, compare_many_points);
}

TEST(many_points_give_the_best_of_their_walks_through_a_sight_map) {
    on_arenas(ARENA_GLASS, 140, compare_many_points);
}

TEST(many_points_give_the_best_of_their_walks_on_larger_maps) {
    on_arenas(ARENA_TILING, 16, compare_many_points);
    on_arenas(ARENA_FAMILY, 10, compare_many_points);
}

/* ---- Lines and areas ------------------------------------------------------------------------- */

/* A walk from a shape to a point is the walk from the point to the shape, read backward. */
static void expect_reverse_of_reach(arena *a, const drawing *shape, const qv_source *from_shape,
                                    const qv_source *from_point, qv_point point) {
    const scene *s = &a->s;
    qv_walk back, walk, again;
    arena_ask_shape(a, "path from", point, shape);
    qv_status status = qv_reach_shape(from_point, s->work, shape->rings, shape->ring_count, &back);
    require(s, (status == QV_OUTSIDE) == !from_shape);
    if (!from_shape) return;

    require(s, qv_path(from_shape, s->work, point, &walk) == status);
    if (status != QV_OK) return;
    require_near(s, walk.length, back.length, s->tolerance);

    qv_point start = expect_points_from(a, from_shape, &walk);
    require(s, qv_path(from_point, s->work, start, &again) == QV_OK);
    require(s, again.length <= walk.length + s->tolerance);

    const qv_ring *used = &shape->rings[qv_walk_ring(from_shape, &walk)];
    require(s, qv_reach_shape(from_point, s->work, used, 1, &again) == QV_OK);
    require_near(s, again.length, walk.length, 2 * s->tolerance);
}

static void compare_shapes(arena *a) {
    qv_point points[QUERIES];
    qv_source *sources[QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        points[i] = arena_free_point(a);
        sources[i] = arena_source(a, points[i], QV_FOR_REACH);
    }

    for (int round = 0; round < QUERIES; round++) {
        drawing shape = arena_shape(a);
        qv_source *source = source_of_shape(a, &shape, QV_ENGINE_AUTO, 0);
        for (int i = 0; i < QUERIES; i++)
            expect_reverse_of_reach(a, &shape, source, sources[i], points[i]);
        qv_source_destroy(source);
        drawing_free(&shape);
    }
    for (int i = 0; i < QUERIES; i++) qv_source_destroy(sources[i]);
}

TEST(a_walk_from_lines_and_areas_is_a_reach_backward) {
    on_arenas(ARENA_SMALL, 210, compare_shapes);
}

TEST(a_walk_from_lines_and_areas_is_a_reach_backward_on_larger_maps) {
    on_arenas(ARENA_TILING, 12, compare_shapes);
    on_arenas(ARENA_FAMILY, 5, compare_shapes);
}

/* ---- The farthest point ---------------------------------------------------------------------- */

static void expect_nothing_farther(arena *a) {
    const scene *s = &a->s;
    drawing shape = arena_shape(a);
    arena_ask_shape(a, "farthest", AT(0, 0), &shape);
    qv_source *source = source_of_shape(a, &shape, QV_ENGINE_AUTO, 0);
    double allowed = 1000 * s->tolerance;

    qv_walk farthest, walk;
    if (source) {
        require(s, qv_farthest(source, s->work, &farthest) == QV_OK);
        expect_points_from(a, source, &farthest);
        require(s, qv_path(source, s->work, farthest.end, &walk) == QV_OK);
        require_near(s, walk.length, farthest.length, allowed);
    }
    for (int i = 0; source && i < 400; i++) {
        qv_point p = i % 2 ? arena_point(a) : random_free_point(&a->random, s->map);
        if (qv_path(source, s->work, p, &walk) == QV_OK)
            require(s, walk.length <= farthest.length + allowed);
    }

    qv_source_destroy(source);
    drawing_free(&shape);
}

TEST(no_sampled_point_is_farther_than_the_farthest) {
    on_arenas(ARENA_SMALL, 280, expect_nothing_farther);
    on_arenas(ARENA_TILING, 16, expect_nothing_farther);
    on_arenas(ARENA_FAMILY, 10, expect_nothing_farther);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_points_give_the_best_of_their_walks),
        cmocka_unit_test(many_points_give_the_best_of_their_walks_through_a_sight_map),
        cmocka_unit_test(many_points_give_the_best_of_their_walks_on_larger_maps),
        cmocka_unit_test(a_walk_from_lines_and_areas_is_a_reach_backward),
        cmocka_unit_test(a_walk_from_lines_and_areas_is_a_reach_backward_on_larger_maps),
        cmocka_unit_test(no_sampled_point_is_farther_than_the_farthest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
