#include "arena.h"

#include "families.h"
#include "small_maps.h"
#include "tilings.h"

/* Fills in the arena's lattice, and returns its walkable rings. */
static drawing draw_arena(arena *a, arena_kind kind, int number, drawing *sight) {
    if (kind == ARENA_FAMILY) {
        a->size = 100;
        a->step = 0.125;
        return family_draw((family)(number % FAMILY_COUNT), 300 + (size_t)roll(&a->random, 1200));
    }

    if (kind == ARENA_TILING) {
        tiling plan = {.rows = 5 + roll(&a->random, 10)};
        plan.pitch = 2 + roll(&a->random, 3);
        plan.kind = roll(&a->random, TILE_KINDS + 2);
        plan.gap_every = 2 + roll(&a->random, 20);
        a->size = plan.rows * plan.pitch + 1;
        a->step = 0.5;
        return draw_tiling(&a->random, plan);
    }

    small_map map = small_map_make((small_kind)(number % SMALL_KINDS), &a->random);
    a->size = map.size;
    a->step = 1;
    if (kind == ARENA_GLASS)
        *sight = map.sight;
    else
        drawing_free(&map.sight);
    return map.walk;
}

/* Rounding would make walls that touch cross each other. */
static bool can_be_turned(arena_kind kind, int number) {
    return kind == ARENA_SMALL ? number % SMALL_KINDS < SMALL_WALLS : kind != ARENA_GLASS;
}

void on_arenas(arena_kind kind, int maps, void (*check)(arena *)) {
    for (int number = 0; number < maps * test_rounds(); number++) {
        arena a = {.random = {(uint64_t)kind << 32 | (uint64_t)number}, .by = {.scale = 1}};
        drawing sight = {0};
        drawing walk = draw_arena(&a, kind, number, &sight);

        a.is_turned = roll(&a.random, 3) == 0 && can_be_turned(kind, number);
        if (a.is_turned) {
            double shift = roll(&a.random, 2) * 5e6;
            a.by = (motion){uniform(&a.random, 0, 2 * PI), 1.1, {shift, shift}};
            drawing_move(&walk, a.by);
        }

        a.s = scene_of(walk, sight);
        check(&a);
        scene_close(&a.s);
    }
}

qv_point arena_point(arena *a) {
    if (roll(&a->random, 4) == 0) return random_corner(&a->random, &a->s.walk_rings);

    int steps = (int)(a->size / a->step) + 1;
    qv_point p;
    p.x = roll(&a->random, steps) * a->step;
    p.y = roll(&a->random, steps) * a->step;
    return moved(a->by, p);
}

qv_point arena_free_point(arena *a) {
    for (;;) {
        qv_point p = arena_point(a);
        if (qv_contains(a->s.map, p)) return p;
    }
}

double arena_range(arena *a) {
    int choice = roll(&a->random, 6);
    if (choice < 3) return INFINITY;
    if (choice == 3 && !a->is_turned) return roll(&a->random, 6) * a->step; /* ties with corners */
    return uniform(&a->random, 0, a->size / 2);
}

drawing arena_shape(arena *a) {
    drawing shape = {0};
    for (int rings = 1 + roll(&a->random, 3); rings > 0; rings--) {
        int points = 1 + roll(&a->random, 3);
        bool is_area = points == 3 && roll(&a->random, 2);
        draw_ring(&shape, is_area ? QV_RING_OUTER : QV_RING_WALL);

        qv_point last = {0, 0};
        for (int i = 0; i < points; i++) {
            qv_point p = points == 1 ? arena_free_point(a) : arena_point(a);
            if (i > 0 && !is_area && roll(&a->random, 3) == 0) p.x = last.x;
            draw_point(&shape, p.x, p.y);
            last = p;
        }
    }
    return shape;
}

qv_options arena_options(const arena *a, unsigned uses) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = a->s.sight;
    options.uses = uses;
    return options;
}

qv_source *arena_source(arena *a, qv_point at, unsigned uses) {
    qv_options options = arena_options(a, uses);
    qv_source *source;
    require(&a->s, qv_source_create(a->s.map, at, &options, &source, NULL) == QV_OK);
    return source;
}

void arena_ask(arena *a, const char *verb, qv_point from, qv_point target, double range) {
    a->s.from = from;
    a->s.shape = NULL;
    (void)snprintf(a->s.query, sizeof a->s.query, "%s %.17g,%.17g range %.17g", verb, target.x,
                   target.y, range);
}

void arena_ask_shape(arena *a, const char *verb, qv_point point, const drawing *shape) {
    a->s.from = point;
    a->s.shape = shape;
    (void)snprintf(a->s.query, sizeof a->s.query, "%s", verb);
}

void expect_points_of_walk(arena *a, const qv_point *points, size_t count, const qv_walk *walk) {
    const scene *s = &a->s;
    require(s, count >= 2);
    require(s, distance(points[count - 1], walk->end) == 0);
    require(s, qv_contains(s->map, points[0]) && qv_contains(s->map, walk->end));

    /* An end that was rounded may lie a hair behind the corner before it. */
    double sum = 0;
    for (size_t i = 1; i < count; i++) {
        sum += distance(points[i - 1], points[i]);
        if (i > 1 && i + 1 < count) require(s, qv_visible(s->map, points[i - 1], points[i]));
    }
    require_near(s, sum, walk->length, s->tolerance);
}
