#include "scene.h"

int test_rounds(void) {
    const char *text = getenv("QUICKVIS_TEST_ROUNDS");
    long rounds = text ? strtol(text, NULL, 10) : 1;
    return rounds > 1 ? (int)rounds : 1;
}

void scene_fail(const scene *s, const char *file, int line, const char *format, ...) {
    const drawing *layers[] = {&s->walk_rings, &s->sight_rings};
    for (int i = 0; i < 2; i++) {
        if (!layers[i]->ring_count || layers[i]->point_count > 300) continue;
        (void)fputs(i ? "sight: " : "map: ", stderr);
        drawing_print(layers[i], stderr);
    }
    if (s->shape) {
        (void)fputs("shape: ", stderr);
        drawing_print(s->shape, stderr);
    }
    (void)fprintf(stderr, "from %.17g,%.17g %s\n%s:%d: ", s->from.x, s->from.y, s->query, file,
                  line);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    fail();
    abort();
}

void scene_near(const scene *s, const char *file, int line, const char *what, double got,
                double wanted, double margin) {
    if (!(fabs(got - wanted) <= margin))
        scene_fail(s, file, line, "%s is %.17g, not %.17g", what, got, wanted);
}

static qv_map *build_map(const scene *s, const drawing *d) {
    qv_map *map;
    qv_error error;
    if (qv_map_create(d->rings, d->ring_count, NULL, &map, &error) != QV_OK)
        scene_fail(s, __FILE__, __LINE__, "%s", error.message);
    return map;
}

scene scene_of(drawing walk, drawing sight) {
    scene s = {.walk_rings = walk, .sight_rings = sight};
    s.map = build_map(&s, &walk);
    s.sight = sight.ring_count ? build_map(&s, &sight) : s.map;
    require(&s, qv_workspace_create(NULL, &s.work) == QV_OK);
    qv_point low, high;
    qv_map_bounds(s.map, &low, &high);
    s.tolerance =
        1e-9 * distance(low, high) + 1e-13 * fmax(fmax(-low.x, high.x), fmax(-low.y, high.y));
    return s;
}

static void drop_sources(scene *s) {
    while (s->engines) qv_source_destroy(s->source[--s->engines]);
}

void scene_start(scene *s, qv_point from, unsigned uses) {
    drop_sources(s);
    s->from = from;
    s->query[0] = 0;
    qv_options options = QV_OPTIONS_INIT;
    options.uses = uses;
    options.sight = s->sight == s->map ? NULL : s->sight;
    for (; qv_engine_name((qv_engine)s->engines); s->engines++) {
        require(s, s->engines < ENGINES_MAX);
        options.engine = (qv_engine)s->engines;
        qv_error error;
        if (qv_source_create(s->map, from, &options, &s->source[s->engines], &error) != QV_OK)
            scene_fail(s, __FILE__, __LINE__, "%s", error.message);
    }
}

scene scene_open(const char *rings, qv_point from) {
    scene s = scene_of(drawing_parse(rings), (drawing){0});
    scene_start(&s, from, QV_FOR_SEE | QV_FOR_REACH);
    return s;
}

void scene_close(scene *s) {
    drop_sources(s);
    qv_workspace_destroy(s->work);
    if (s->sight != s->map) qv_map_destroy(s->sight);
    qv_map_destroy(s->map);
    drawing_free(&s->walk_rings);
    drawing_free(&s->sight_rings);
}

static void name_query(scene *s, const char *verb, int engine, qv_point a, qv_point b) {
    (void)snprintf(s->query, sizeof s->query, "%s %.17g,%.17g (%.17g,%.17g) by %s", verb, a.x, a.y,
                   b.x, b.y, qv_engine_name((qv_engine)engine));
}

/* Returns whether there is a walk. */
static bool check_walk(const scene *s, int engine, qv_status status, const qv_walk *walk,
                       verdict wanted) {
    if (status != wanted.status)
        scene_fail(s, __FILE__, __LINE__, "%s (%.17g), not %s (%.17g)", qv_status_name(status),
                   walk->length, qv_status_name(wanted.status), wanted.length);
    if (status != QV_OK) return false;
    require_near(s, walk->length, wanted.length, s->tolerance);
    size_t count = qv_walk_points(s->source[engine], walk, NULL, 0);
    require(s, count >= 2);
    qv_point *points = allocate(count, sizeof *points);
    require(s, qv_walk_points(s->source[engine], walk, points, count) == count);
    require(s, distance(points[0], s->from) == 0 && distance(points[count - 1], walk->end) == 0);
    double sum = 0;
    for (size_t i = 1; i < count; i++) sum += distance(points[i - 1], points[i]);
    require_near(s, sum, walk->length, s->tolerance);
    if (s->brute) require(s, solver_can_walk(s->brute, points, count));
    free(points);
    return true;
}

qv_walk expect_path(scene *s, qv_point target, verdict wanted) {
    qv_walk walk = {0};
    for (int engine = s->engines; engine--;) {
        name_query(s, "path", engine, target, target);
        qv_status status = qv_path(s->source[engine], s->work, target, &walk);
        if (check_walk(s, engine, status, &walk, wanted))
            require(s, distance(walk.end, target) == 0);
    }
    return walk;
}

qv_walk expect_see(scene *s, qv_point target, double range, verdict wanted) {
    qv_walk walk = {0};
    for (int engine = s->engines; engine--;) {
        name_query(s, "see", engine, target, AT(range, range));
        qv_status status = qv_see(s->source[engine], s->work, target, range, &walk);
        if (!check_walk(s, engine, status, &walk, wanted)) continue;
        require(s, distance(walk.end, target) <= range + s->tolerance);
        require(s, qv_contains(s->map, walk.end));
        require(s, qv_visible(s->sight, walk.end, target));
        qv_walk again;
        require(s, qv_path(s->source[engine], s->work, walk.end, &again) == QV_OK &&
                       again.length <= walk.length + s->tolerance);
    }
    return walk;
}

qv_walk expect_reach(scene *s, qv_point a, qv_point b, verdict wanted) {
    qv_walk walk = {0};
    for (int engine = s->engines; engine--;) {
        name_query(s, "reach", engine, a, b);
        qv_status status = qv_reach(s->source[engine], s->work, a, b, &walk);
        if (check_walk(s, engine, status, &walk, wanted))
            require_near(s, distance_to_segment(walk.end, a, b), 0, s->tolerance);
    }
    return walk;
}

qv_walk expect_shape(scene *s, const char *rings, verdict wanted) {
    drawing shape = drawing_parse(rings);
    qv_walk walk = {0};
    (void)snprintf(s->query, sizeof s->query, "reach %s", rings);
    for (int engine = s->engines; engine--;) {
        qv_status status =
            qv_reach_shape(s->source[engine], s->work, shape.rings, shape.ring_count, &walk);
        check_walk(s, engine, status, &walk, wanted);
    }
    drawing_free(&shape);
    return walk;
}

void expect_engines_agree(scene *s, qv_point target, double range) {
    const qv_source *baseline = s->source[QV_ENGINE_WINDOWS];
    qv_walk seen = {0}, whole = {0};
    qv_status status = qv_see(baseline, s->work, target, range, &seen);
    expect_see(s, target, range, (verdict){status, seen.length});
    if (s->sight != s->map) return;
    require(s, qv_path(baseline, s->work, target, &whole) == status);
    require(s, seen.length <= whole.length + s->tolerance);
    require(s, seen.length + distance(seen.end, target) >= whole.length - 2 * s->tolerance);
}

void expect_visible(scene *s, qv_point a, qv_point b, bool wanted) {
    name_query(s, wanted ? "visible" : "hidden", 0, a, b);
    require(s, qv_visible(s->map, a, b) == wanted);
    require(s, qv_visible(s->map, b, a) == wanted);
}

double distance_to_walls(const drawing *d, qv_point p) {
    double nearest = INFINITY;
    for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++)
        for (size_t i = 0; i + (ring->kind == QV_RING_WALL) < ring->count; i++)
            nearest = fmin(nearest, distance_to_segment(p, ring->points[i],
                                                        ring->points[(i + 1) % ring->count]));
    return nearest;
}

/* Returns the area that the edge sweeps, seen from the eye. */
static double check_edge(const scene *s, qv_point eye, double range, qv_point a, qv_point b,
                         qv_edge_kind kind) {
    double twice = cross_at(eye, a, b);
    require(s, distance(eye, a) <= range + s->tolerance);
    if (kind == QV_EDGE_ARC) {
        require_near(s, distance(eye, a), range, s->tolerance);
        require_near(s, distance(eye, b), range, s->tolerance);
        double ahead = (a.x - eye.x) * (b.x - eye.x) + (a.y - eye.y) * (b.y - eye.y);
        return range * range * atan2(twice, ahead) / 2;
    }
    if (kind == QV_EDGE_WINDOW)
        require_near(s, twice, 0, s->tolerance * (distance(eye, a) + distance(eye, b)));
    else
        require_near(s, distance_to_walls(&s->walk_rings, AT((a.x + b.x) / 2, (a.y + b.y) / 2)), 0,
                     s->tolerance);
    return twice / 2;
}

qv_polygon expect_view(scene *s, qv_point eye, double range, double area) {
    qv_polygon view;
    qv_point low, high;
    qv_map_bounds(s->map, &low, &high);
    double margin = s->tolerance * distance(low, high), enclosed = 0;
    name_query(s, "view", 0, eye, AT(range, range));
    require(s, qv_view(s->map, s->work, eye, range, &view) == QV_OK);
    require_near(s, view.area, area, margin);
    require(s, view.ring_count > 0 && view.ring_ends[view.ring_count - 1] == view.point_count);
    for (size_t r = 0, start = 0; r < view.ring_count; start = view.ring_ends[r++])
        for (size_t i = start; i < view.ring_ends[r]; i++)
            enclosed +=
                check_edge(s, eye, range, view.points[i],
                           view.points[i + 1 < view.ring_ends[r] ? i + 1 : start], view.edges[i]);
    require_near(s, enclosed, area, margin);
    return view;
}
