#include "trial.h"

#include "plain.h"

enum {
    SIZE = 250, /* of a general map; the solver takes no more than 256 */
    CORNERS_MAX = 7
};

static qv_source *build_source(const trial *t, qv_engine engine, unsigned uses) {
    qv_options options = QV_OPTIONS_INIT;
    options.engine = engine;
    options.uses |= uses;
    qv_source *source = NULL;
    require(&t->s, qv_source_create(t->s.map, t->s.from, &options, &source, NULL) == QV_OK);
    return source;
}

static void start(trial *t, qv_point from) {
    t->s.from = from;
    t->source = t->s.source[0] =
        build_source(t, QV_ENGINE_CORRIDORS, QV_FOR_STRUCTURE | QV_FOR_MEET);
    t->s.engines = 1;
}

trial trial_open(drawing rings, qv_point from) {
    trial t = {.s = scene_of(rings, (drawing){0})};
    start(&t, from);
    return t;
}

void trial_close(trial *t) {
    if (t->brute) solver_destroy(t->brute);
    qv_source_destroy(t->baseline);
    scene_close(&t->s);
}

const solver *trial_solver(trial *t) {
    if (!t->brute) t->brute = solver_create(&t->s.walk_rings, &t->s.walk_rings, t->s.from);
    return t->s.brute = t->brute;
}

const qv_source *trial_baseline(trial *t) {
    if (!t->baseline) t->baseline = build_source(t, QV_ENGINE_WINDOWS, 0);
    return t->baseline;
}

/* Whether p lies in a line with a point of the first list and another of the second. */
static bool lines_up(qv_point p, const qv_point *one, size_t ones, const qv_point *other,
                     size_t others) {
    for (size_t i = 0; i < ones; i++)
        for (size_t j = one == other ? i + 1 : 0; j < others; j++)
            if (turn_at(p, one[i], other[j]) == 0) return true;
    return false;
}

static bool ring_fits(const drawing *d, const qv_point *p, size_t count) {
    for (size_t i = 0; i < count; i++) {
        qv_point next = p[(i + 1) % count];
        for (size_t j = 0; j < i; j++)
            if (segments_cross(p[i], next, p[j], p[j + 1])) return false;
        for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++) {
            if ((winding(ring->points, ring->count, p[i]) != 0) != (ring == d->rings) ||
                winding(p, count, ring->points[0]))
                return false;
            for (size_t j = 0; j < ring->count; j++)
                if (segments_cross(p[i], next, ring->points[j],
                                   ring->points[(j + 1) % ring->count]))
                    return false;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (lines_up(p[i], p, i, p, i) || lines_up(p[i], p, i, d->points, d->point_count) ||
            lines_up(p[i], d->points, d->point_count, d->points, d->point_count))
            return false;
    return true;
}

/* A jagged ring round a centre, stretched to the two half-axes and turned. */
static bool try_ring(drawing *d, dice *random, size_t count, qv_point centre, qv_point axes,
                     double dent) {
    qv_point p[2 * CORNERS_MAX];
    motion place = {uniform(random, 0, 2 * PI), 1, centre};
    for (size_t i = 0; i < count; i++) {
        double angle = 2 * PI * ((double)i + uniform(random, 0, 0.6)) / (double)count;
        double radius = uniform(random, dent, 1);
        p[i] = moved(place, AT(radius * axes.x * cos(angle), radius * axes.y * sin(angle)));
        p[i] = AT(fmin(SIZE, fmax(0, round(p[i].x))), fmin(SIZE, fmax(0, round(p[i].y))));
    }
    if (!ring_fits(d, p, count)) return false;
    draw_ring(d, d->ring_count ? QV_RING_HOLE : QV_RING_OUTER);
    for (size_t i = 0; i < count; i++) draw_point(d, p[i].x, p[i].y);
    return true;
}

/* Long thin holes make paths wind round the windows' ends, which is what nests bundles. */
static drawing draw_general(dice *random, int holes) {
    drawing d = {0};
    size_t corners = holes ? 5 + (size_t)roll(random, 5) : 2 * CORNERS_MAX;
    while (!d.ring_count)
        try_ring(&d, random, corners, AT(SIZE / 2.0, SIZE / 2.0), AT(160, 160), holes ? 0.7 : 0.1);
    for (int attempt = 0; attempt < 300 && d.ring_count <= (size_t)holes; attempt++) {
        qv_point centre, axes;
        centre.x = uniform(random, 0, SIZE);
        centre.y = uniform(random, 0, SIZE);
        axes.x = uniform(random, 10, 110);
        axes.y = uniform(random, 5, 20);
        size_t count = roll(random, 3) ? 3 : 4 + (size_t)roll(random, CORNERS_MAX - 3);
        try_ring(&d, random, count, centre, axes, 0.3);
    }
    return d;
}

qv_point whole_point(trial *t) {
    const drawing *d = &t->s.walk_rings;
    for (;;) {
        qv_point p = t->small ? small_map_point(t->small, &t->random)
                              : random_free_point(&t->random, t->s.map);
        p = AT(round(p.x), round(p.y));
        if (!qv_contains(t->s.map, p)) continue;
        if (!t->general || !(lines_up(p, d->points, d->point_count, d->points, d->point_count) ||
                             lines_up(p, d->points, d->point_count, &t->s.from, t->source != NULL)))
            return p;
    }
}

static uint64_t rounds_of(int maps) {
    const char *text = getenv("QUICKVIS_TEST_ROUNDS");
    long rounds = text ? strtol(text, NULL, 10) : 1;
    return (uint64_t)(maps * (rounds > 1 ? rounds : 1));
}

void on_general_maps(uint64_t seed, int maps, int holes, trial_fn *check, void *tally) {
    for (uint64_t i = 0; i < rounds_of(maps); i++) {
        trial t = {.random = {seed << 32 | i}, .general = true, .tally = tally};
        int wanted = holes ? 1 + roll(&t.random, holes) : 0;
        t.s = scene_of(draw_general(&t.random, wanted), (drawing){0});
        start(&t, whole_point(&t));
        check(&t);
        trial_close(&t);
    }
}

void on_degenerate_maps(uint64_t seed, int maps, trial_fn *check, void *tally) {
    for (uint64_t i = 0; i < rounds_of(maps); i++) {
        trial t = {.random = {seed << 32 | i}, .tally = tally};
        small_map map = small_map_make((small_kind)(i % SMALL_KINDS), &t.random);
        t.small = &map;
        t.s = scene_of(map.walk, (drawing){0});
        start(&t, qv_contains(t.s.map, map.axis) ? map.axis : whole_point(&t));
        check(&t);
        trial_close(&t);
        drawing_free(&map.sight);
    }
}

void on_small_maps(uint64_t seed, int maps, trial_fn *check, void *tally) {
    on_general_maps(seed, maps, 10, check, tally);
    on_degenerate_maps(seed, maps, check, tally);
}

void on_family(family kind, size_t vertices, trial_fn *check, void *tally) {
    trial t = trial_open(family_draw(kind, vertices), family_source(kind));
    t.tally = tally;
    check(&t);
    trial_close(&t);
}

qv_point reachable_point(trial *t) {
    for (;;) {
        qv_point p = random_free_point(&t->random, t->s.map);
        qv_walk walk;
        if (qv_path(t->source, t->s.work, p, &walk) == QV_OK) return p;
    }
}

void free_segment(trial *t, qv_point ends[2]) {
    qv_point middle = reachable_point(t);
    double angle = uniform(&t->random, 0, 2 * PI);
    for (int i = 0; i < 2; i++) {
        qv_point toward = moved((motion){angle + i * PI, 1, middle}, AT(1, 0)), wall;
        require(&t->s, qv_shoot(t->s.map, middle, toward, &wall) == QV_OK);
        ends[i] = between(middle, wall, fmin(0.999, uniform(&t->random, 0.1, 2)));
    }
    note_query(t, "segment", ends[0], ends[1]);
}

void note_query(trial *t, const char *verb, qv_point a, qv_point b) {
    (void)snprintf(t->s.query, sizeof t->s.query, "%s %.17g,%.17g %.17g,%.17g", verb, a.x, a.y, b.x,
                   b.y);
}

uint64_t work_done(const trial *t, qv_counter counter) {
    return qv_workspace_count(t->s.work, counter);
}
