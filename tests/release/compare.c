/* Asks an earlier release and this code the same queries, on mid-sized maps full of ties, and
 * reports each on which they differ. scripts/compare-release builds and runs it.
 *
 *     compare RELEASE.so QUERIES FIRST_SEED
 *
 * The maps are too large for the brute-force solver, and large enough for hourglasses and gaps. */
#include "support/small_maps.h"
#include "support/tilings.h"

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>

enum {
    QUERIES_FOR_MAP = 600,
    ENGINES = 2,
    MOST_REPORTS = 20
};

static const qv_engine TESTED[ENGINES] = {QV_ENGINE_AUTO, QV_ENGINE_CORRIDORS};

typedef struct library {
    __typeof__(qv_map_create) *map_create;
    __typeof__(qv_map_destroy) *map_destroy;
    __typeof__(qv_source_create) *source_create;
    __typeof__(qv_source_destroy) *source_destroy;
    __typeof__(qv_workspace_create) *workspace_create;
    __typeof__(qv_see) *see;
    __typeof__(qv_reach) *reach;
    __typeof__(qv_view) *view;
    __typeof__(qv_shoot) *shoot;
} library;

typedef struct contest {
    library release;
    qv_workspace *release_work, *work;
    long queries, differences;

    /* One map, and one source. */
    uint64_t seed;
    dice random;
    drawing rings;
    motion turn;        /* of the whole map, which leaves its ties to rounding */
    qv_point low, high; /* before that */
    double tolerance;
    qv_map *release_map, *map;
    qv_source *release_source, *source[ENGINES];
} contest;

/* POSIX lets a function's address be stored through a pointer to void *. */
#define FIND(into, handle, name) (*(void **)&(into)->name = dlsym(handle, "qv_" #name))

static bool open_release(library *into, const char *path) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return handle && FIND(into, handle, map_create) && FIND(into, handle, map_destroy) &&
           FIND(into, handle, source_create) && FIND(into, handle, source_destroy) &&
           FIND(into, handle, workspace_create) && FIND(into, handle, see) &&
           FIND(into, handle, reach) && FIND(into, handle, view) && FIND(into, handle, shoot);
}

static drawing draw_map_of_ties(dice *random) {
    int kind = roll(random, SMALL_MIXED + 4);
    if (kind == SMALL_MIXED + 1) return draw_jaws(random, 10 + roll(random, 120));
    if (kind > SMALL_MIXED) {
        tiling plan = {.rows = 4 + roll(random, 14)};
        plan.pitch = 2 + roll(random, 4);
        plan.kind = roll(random, TILE_KINDS + 3);
        plan.gap_every = 2 + roll(random, 20);
        return draw_tiling(random, plan);
    }

    int side = 8 + roll(random, 20);
    small_map map = lattice_map_make((small_kind)kind, random, side, 70 + roll(random, 28));
    drawing_free(&map.sight);
    return map.walk;
}

/* A corner, a point level with one, a point on halves, or any point. */
static qv_point awkward_point(contest *c) {
    for (;;) {
        int kind = roll(&c->random, 5);
        qv_point point = random_corner(&c->random, &c->rings);
        if (kind > 0) point.x = uniform(&c->random, c->low.x, c->high.x);
        if (kind > 1) point.y = uniform(&c->random, c->low.y, c->high.y);
        if (kind < 4) point = (qv_point){round(2 * point.x) / 2, round(2 * point.y) / 2};

        /* A hair off a tie, paths bend too little to show in their lengths. */
        if (roll(&c->random, 8) == 0)
            point.x += ldexp(uniform(&c->random, -1, 1), -16 - roll(&c->random, 20));
        point = moved(c->turn, point);
        if (qv_contains(c->map, point)) return point;
    }
}

static void judge(contest *c, const char *query, qv_point at, const qv_status status[2],
                  double difference) {
    c->queries++;
    if (status[0] == status[1] && (status[0] != QV_OK || fabs(difference) <= c->tolerance)) return;
    if (c->differences++ < MOST_REPORTS)
        printf("seed %llu: %s at %.17g,%.17g: %s, now %s, off by %g\n", (unsigned long long)c->seed,
               query, at.x, at.y, qv_status_name(status[0]), qv_status_name(status[1]), difference);
}

static void compare_see(contest *c, qv_point target) {
    double range = roll(&c->random, 4) ? INFINITY : 1.0 + roll(&c->random, 60);
    qv_walk old = {0}, new = {0};
    qv_status status[2] = {c->release.see(c->release_source, c->release_work, target, range, &old)};
    for (int i = 0; i < ENGINES; i++) {
        status[1] = qv_see(c->source[i], c->work, target, range, &new);
        judge(c, qv_engine_name(TESTED[i]), target, status, new.length - old.length);
    }
}

static void compare_reach(contest *c, qv_point a, qv_point b) {
    qv_walk old = {0}, new = {0};
    qv_status status[2] = {c->release.reach(c->release_source, c->release_work, a, b, &old)};
    status[1] = qv_reach(c->source[roll(&c->random, ENGINES)], c->work, a, b, &new);
    judge(c, "reach", a, status, new.length - old.length);
}

static void compare_sight(contest *c, qv_point eye, qv_point toward) {
    qv_point old_hit = {0}, new_hit = {0};
    qv_status status[2] = {c->release.shoot(c->release_map, eye, toward, &old_hit),
                           qv_shoot(c->map, eye, toward, &new_hit)};
    judge(c, "shoot", eye, status, distance(old_hit, new_hit));

    qv_polygon old = {0}, new = {0};
    status[0] = c->release.view(c->release_map, c->release_work, eye, INFINITY, &old);
    status[1] = qv_view(c->map, c->work, eye, INFINITY, &new);
    judge(c, "view", eye, status, (new.area - old.area) / distance(c->low, c->high));
}

static void compare_queries(contest *c) {
    for (long end = c->queries + QUERIES_FOR_MAP; c->queries < end;) {
        qv_point point = awkward_point(c), other = awkward_point(c);
        if (c->turn.angle == 0 && roll(&c->random, 2)) other.y = point.y;
        compare_see(c, point);

        int also = roll(&c->random, 4);
        if (also == 0) compare_reach(c, point, other);
        if (also == 1) compare_sight(c, point, other);
    }
}

static bool build_sources(contest *c) {
    qv_point from = awkward_point(c);
    bool built =
        c->release.source_create(c->release_map, from, NULL, &c->release_source, NULL) == QV_OK;
    for (int i = 0; i < ENGINES; i++) {
        qv_options options = QV_OPTIONS_INIT;
        options.engine = TESTED[i];
        if (qv_source_create(c->map, from, &options, &c->source[i], NULL) != QV_OK) built = false;
    }
    return built;
}

static void find_bounds(contest *c) {
    c->low = c->high = c->rings.points[0];
    for (size_t i = 0; i < c->rings.point_count; i++) {
        qv_point point = c->rings.points[i];
        c->low = (qv_point){fmin(c->low.x, point.x), fmin(c->low.y, point.y)};
        c->high = (qv_point){fmax(c->high.x, point.x), fmax(c->high.y, point.y)};
    }
}

static void compare_on_map(contest *c) {
    c->random = (dice){c->seed};
    c->rings = draw_map_of_ties(&c->random);
    c->turn = (motion){.angle = roll(&c->random, 4) ? 0 : uniform(&c->random, 0, PI), .scale = 1};
    find_bounds(c);
    drawing turned = drawing_copy(&c->rings);
    drawing_move(&turned, c->turn);
    const drawing *d = &turned;
    qv_status status[2] = {
        c->release.map_create(d->rings, d->ring_count, NULL, &c->release_map, NULL),
        qv_map_create(d->rings, d->ring_count, NULL, &c->map, NULL)};
    judge(c, "the map", d->points[0], status, 0);

    if (status[0] == QV_OK && status[1] == QV_OK) {
        c->tolerance = 2e-9 * distance(c->low, c->high); /* each may be off by half of that */
        if (build_sources(c))
            compare_queries(c);
        else
            judge(c, "a source", c->low, status, INFINITY);
        c->release.source_destroy(c->release_source);
        for (int i = 0; i < ENGINES; i++) qv_source_destroy(c->source[i]);
    }
    c->release.map_destroy(c->release_map);
    qv_map_destroy(c->map);
    drawing_free(&turned);
    drawing_free(&c->rings);
}

int main(int argc, char **argv) {
    static contest c;
    if (argc != 4 || !open_release(&c.release, argv[1]) ||
        c.release.workspace_create(NULL, &c.release_work) != QV_OK ||
        qv_workspace_create(NULL, &c.work) != QV_OK) {
        fputs("usage: compare RELEASE.so QUERIES FIRST_SEED\n", stderr);
        return 2;
    }

    long wanted = strtol(argv[2], NULL, 10), maps = 0;
    for (c.seed = strtoull(argv[3], NULL, 10); c.queries < wanted; c.seed++, maps++)
        compare_on_map(&c);

    printf("%ld queries on %ld maps: %ld differ\n", c.queries, maps, c.differences);
    return c.differences > 0;
}
