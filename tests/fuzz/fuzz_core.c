/* Rings, a source and targets. All engines must agree, and on whole numbers so must brute force.
 *
 * The input is text, so that seeds can be read: a digit that chooses a motion, the source, four
 * targets, and then rings. A point is two letters from a to p, counting from 0; O, H and W start a
 * ring, and so do G and L, for a hole and a wall that sight passes. Any other byte is taken for a
 * letter, and one above 127 moves it by its last digit. */
#include "fuzz.h"

#include "support/solver.h"

#include <math.h>
#include <string.h>

enum {
    TARGETS = 4,
    POINTS_MAX = 30
};

typedef struct problem {
    drawing rings, opaque;
    qv_point from, target[TARGETS];
    double scale, tolerance;
    bool whole; /* every coordinate is a small whole number */
} problem;

static qv_point read_point(problem *p, motion by, const uint8_t *letters) {
    qv_point at = moved(by, (qv_point){(letters[0] + 15) % 16, (letters[1] + 15) % 16});
    if (letters[0] > 127) at.x = nextafter(at.x, letters[0] & 64 ? INFINITY : -INFINITY);
    if (letters[1] > 127) at.y = nextafter(at.y, letters[1] & 64 ? INFINITY : -INFINITY);
    p->whole &= (letters[0] | letters[1]) <= 127;
    return at;
}

static problem read_problem(const uint8_t *data, const uint8_t *end) {
    static const motion motions[] = {{0, 1, {0, 0}},    {0, 0.1, {0, 0}},   {0.3, 1, {0, 0}},
                                     {0, 1e-9, {0, 0}}, {1, 1, {5e5, 6e6}}, {0, 1e11, {0, 0}}};
    size_t choice = *data++ % COUNT_OF(motions);
    problem p = {.whole = choice == 0, .scale = motions[choice].scale};
    p.from = read_point(&p, motions[choice], data);
    for (int i = 0; i < TARGETS; i++) p.target[i] = read_point(&p, motions[choice], data += 2);
    bool opaque = false;
    for (data += 2; end - data >= 2 && p.rings.point_count < POINTS_MAX; data++) {
        if (*data && strchr("OHWGL", *data)) {
            qv_ring_kind kind = *data == 'O'          ? QV_RING_OUTER
                                : strchr("HG", *data) ? QV_RING_HOLE
                                                      : QV_RING_WALL;
            opaque = !strchr("GL", *data);
            draw_ring(&p.rings, kind);
            if (opaque) draw_ring(&p.opaque, kind);
        } else if (p.rings.ring_count) {
            qv_point at = read_point(&p, motions[choice], data++);
            draw_point(&p.rings, at.x, at.y);
            if (opaque) draw_point(&p.opaque, at.x, at.y);
        }
    }
    p.tolerance = 1e-9 * 22 * p.scale + 1e-13 * motions[choice].shift.y;
    return p;
}

/* So that a finding comes with its problem, written out. */
static void compare(const problem *p, const char *query, int target, verdict got, verdict wanted) {
    if (got.status == wanted.status &&
        (got.status != QV_OK || fabs(got.length - wanted.length) <= 2 * p->tolerance))
        return;
    drawing_print(&p->rings, stderr);
    drawing_print(&p->opaque, stderr);
    qv_point a = p->target[target], b = p->target[(target + 1) % TARGETS];
    (void)fprintf(stderr,
                  "from %.17g,%.17g %s %.17g,%.17g (next %.17g,%.17g): %s %.17g, not %s %.17g\n",
                  p->from.x, p->from.y, query, a.x, a.y, b.x, b.y, qv_status_name(got.status),
                  got.length, qv_status_name(wanted.status), wanted.length);
    abort();
}

static verdict ask(const problem *p, const qv_source *source, qv_workspace *work, int query, int i,
                   double range) {
    qv_walk walk = {0};
    qv_point a = p->target[i], b = p->target[(i + 1) % TARGETS], points[2 * POINTS_MAX];
    qv_status status = query == 0   ? qv_path(source, work, a, &walk)
                       : query == 1 ? qv_reach(source, work, a, b, &walk)
                                    : qv_see(source, work, a, range, &walk);
    insist(status <= QV_UNREACHABLE);
    if (status != QV_OK) return (verdict){status, NAN};
    size_t count = qv_walk_points(source, &walk, points, COUNT_OF(points));
    insist(count >= 2 && count <= COUNT_OF(points));
    double sum = 0;
    for (size_t k = 1; k < count; k++) sum += distance(points[k - 1], points[k]);
    insist(fabs(sum - walk.length) <= p->tolerance);
    return (verdict){status, walk.length};
}

/* A star is as near as the nearest of its segments. */
static void check_star(const problem *p, const qv_source *source, qv_workspace *work) {
    verdict wanted = {QV_OUTSIDE, INFINITY};
    qv_walk walk = {0};
    for (int i = 1; i < TARGETS; i++) {
        qv_status status = qv_reach(source, work, p->target[0], p->target[i], &walk);
        if (status == QV_OK && walk.length < wanted.length) wanted = (verdict){QV_OK, walk.length};
        if (wanted.status == QV_OUTSIDE) wanted.status = status;
    }
    qv_status status = qv_reach_star(source, work, p->target[0], p->target + 1, TARGETS - 1, &walk);
    compare(p, "star", 0, (verdict){status, walk.length}, wanted);
}

/* Without the solver, all that is known is that a clearer view makes no walk longer, and that the
 * same view changes nothing. */
static void check_sight_map(const problem *p, const qv_map *map, qv_workspace *work) {
    qv_map *sight;
    qv_source *plain, *source;
    bool clearer = p->opaque.ring_count < p->rings.ring_count;
    if (!qv_contains(map, p->from) ||
        qv_map_create(p->opaque.rings, p->opaque.ring_count, NULL, &sight, NULL) != QV_OK)
        return;
    qv_options options = QV_OPTIONS_INIT;
    options.sight = sight;
    insist(qv_source_create(map, p->from, NULL, &plain, NULL) == QV_OK);
    insist(qv_source_create(map, p->from, &options, &source, NULL) == QV_OK);
    solver *brute = p->whole && clearer ? solver_create(&p->rings, &p->opaque, p->from) : NULL;
    for (int i = 0; i < 2 * TARGETS; i++) {
        double range = i % 2 ? 1.37 * PI * p->scale : INFINITY;
        verdict got = ask(p, source, work, 2, i / 2, range);
        verdict wanted = brute ? solver_see(brute, p->target[i / 2], range)
                               : ask(p, plain, work, 2, i / 2, range);
        if (!brute && clearer && (wanted.status != QV_OK || got.length < wanted.length)) continue;
        compare(p, i % 2 ? "see apart within 1.37 pi" : "see apart", i / 2, got, wanted);
    }
    solver_destroy(brute);
    qv_source_destroy(source);
    qv_source_destroy(plain);
    qv_map_destroy(sight);
}

static void check_walks(const problem *p, const qv_map *map, qv_workspace *work,
                        const solver *brute) {
    static const char *const names[] = {"path", "reach", "see", "see within 1.37 pi"};
    verdict wanted[TARGETS][4];
    qv_options options = QV_OPTIONS_INIT;
    for (int engine = 0; qv_engine_name((qv_engine)engine); engine++) {
        options.engine = (qv_engine)engine;
        options.uses = QV_FOR_SEE | QV_FOR_REACH | (engine ? 0 : QV_FOR_STRUCTURE);
        qv_source *source;
        qv_status status = qv_source_create(map, p->from, &options, &source, NULL);
        insist(status == (qv_contains(map, p->from) ? QV_OK : QV_OUTSIDE));
        if (status != QV_OK) return;
        for (int i = 0; i < TARGETS; i++) {
            for (int query = 0; query < 4; query++) {
                double range = query == 3 ? 1.37 * PI * p->scale : INFINITY;
                verdict got = ask(p, source, work, query, i, range);
                qv_point a = p->target[i], b = p->target[query == 1 ? (i + 1) % TARGETS : i];
                if (!engine)
                    wanted[i][query] = !brute      ? got
                                       : query < 2 ? solver_reach(brute, a, b)
                                                   : solver_see(brute, a, range);
                compare(p, names[query], i, got, wanted[i][query]);
            }
        }
        check_star(p, source, work);
        qv_source_destroy(source);
    }
}

static void check_sight(const problem *p, const qv_map *map, qv_workspace *work,
                        const solver *brute) {
    for (int i = 0; i < TARGETS; i++) {
        qv_point a = p->target[i], b = p->target[(i + 1) % TARGETS], nearest;
        bool is_free = qv_contains(map, a), visible = qv_visible(map, a, b);
        qv_polygon view;
        compare(p, "visible", i, (verdict){QV_OK, visible * p->scale},
                (verdict){QV_OK, p->scale * (brute ? solver_visible(brute, a, b)
                                                   : qv_visible(map, b, a))});
        insist(qv_nearest(map, work, a, &nearest) == QV_OK && qv_contains(map, nearest));
        insist(qv_view(map, work, a, INFINITY, &view) == (is_free ? QV_OK : QV_OUTSIDE));
        if (brute) insist(is_free == solver_contains(brute, a));
        if (brute && is_free)
            compare(p, "view", i, (verdict){QV_OK, view.area},
                    (verdict){QV_OK, solver_view_area(brute, a, INFINITY)});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3 + 2 * TARGETS) return 0;
    problem p = read_problem(data, data + size);
    qv_map *map;
    qv_error error;
    if (qv_map_create(p.rings.rings, p.rings.ring_count, NULL, &map, &error) == QV_OK) {
        qv_workspace *work;
        insist(qv_workspace_create(NULL, &work) == QV_OK);
        solver *brute = p.whole ? solver_create(&p.rings, &p.rings, p.from) : NULL;
        check_sight(&p, map, work, brute);
        check_walks(&p, map, work, brute);
        check_sight_map(&p, map, work);
        solver_destroy(brute);
        qv_workspace_destroy(work);
        qv_map_destroy(map);
    } else {
        insist(error.status == QV_BAD_MAP && error.message[0] && !map);
        insist(error.ring == QV_NO_INDEX || error.ring < p.rings.ring_count);
    }
    drawing_free(&p.rings);
    drawing_free(&p.opaque);
    return 0;
}
