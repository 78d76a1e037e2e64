#include "builders/margin/margin.h"

#include "builders/margin/faces.h"
#include "builders/margin/offset.h"
#include "builders/margin/trim.h"
#include "builders/overlay/assemble.h"
#include "builders/overlay/node.h"
#include "builders/shapes/sides.h"

/* In radii. The curves stray by up to 0.49% more, and the rest is left for rounding. */
static const double MARGIN_WIDTH = 1.00005;

/* How far a loose end reaches into the margin, in units of the most that noding or rounding moves a
 * point. So they leave none on the free side. */
static const double LOOSE_END = 4;

/* Of the largest coordinate. The half percent that a margin may stray is then just a rounding. */
static const double LEAST_RADIUS_SHARE = 1e-11;

enum {
    MARGIN_TRIES = 4,     /* the first nearly always does */
    LOOSE_END_GROWTH = 4, /* from one try to the next */
    NEIGHBOURS_MAX = 64   /* for each edge of a ring; trimming is cheaper than looking at more */
};

static const char MARGIN_STAGE[] = "applying the radius";

typedef struct shrinker {
    const qv_shapes *polygons, *walls;
    bool solid;
    double width, loose_end;
    qv_job *job;

    qv_ring_edges edges; /* of the polygons, and then of the walls */
    size_t polygon_edges;
    qv_edge_tree tree;
    qv_trimmer trimmer;
    qv_shapes run, curve; /* of the ring or wall in hand */

    qv_shapes finished;         /* curves that are rings of the result as they are */
    qv_shapes parts;            /* of the other curves, as walls with the free side on the left */
    QV_ARRAY(qv_point) blocked; /* a vertex of what each of those goes round */
} shrinker;

/* The edges of one ring or wall, among all. */
typedef struct edge_span {
    size_t first, end;
} edge_span;

/* ---- The curves ------------------------------------------------------------------------------ */

/* Makes the ring a closed run with free space on its left. A wall is run out and back. */
static bool make_run(shrinker *s, const qv_shapes *shapes, const qv_ring_span *ring) {
    qv_shapes_clear(&s->run);
    if (!qv_add_ring(&s->run, shapes, ring)) return false;
    if (ring->kind != QV_RING_WALL) {
        if (qv_side_of_area(shapes, ring) != (s->solid ? -1 : 1)) qv_reverse_last_ring(&s->run);
        return true;
    }
    for (size_t i = ring->count - 2; i > 0; i--)
        if (!qv_add_point(&s->run, qv_points_of(shapes, ring)[i])) return false;
    return true;
}

static bool afford_curves(const shrinker *s) {
    return qv_job_afford_vertices(s->job, s->finished.points.count + s->parts.points.count,
                                  "the arcs round its corners", "simplify it");
}

/* Whether the ring is quickly seen to be so far from all others that their curves cannot meet. */
static bool is_ring_alone(const shrinker *s, edge_span own) {
    if (own.end - own.first == s->edges.count) return true;

    double apart = 2 * (QV_OFFSET_STRAY * s->width + s->loose_end);
    const qv_ring_edge *first = s->edges.items + own.first, *end = s->edges.items + own.end;
    size_t budget = NEIGHBOURS_MAX * (own.end - own.first);
    for (const qv_ring_edge *edge = first; edge < end; edge++) {
        qv_edge_search search;
        qv_edge_search_begin(&search, &s->tree, edge->a, edge->b, apart);
        while (qv_edge_search_next(&search)) {
            bool is_own = search.found >= first && search.found < end;
            if (!is_own && !qv_keeps_clear(edge, search.found, apart)) return false;
            if (budget == 0) return false;
            budget--;
        }
    }
    return true;
}

/* Whether the curve in hand is simple, and runs the same way round as its ring. */
static bool check_simple(const shrinker *s, bool *simple) {
    qv_ring_survey survey;
    bool done = qv_survey_rings(&s->curve, &survey, s->job);
    *simple = done && survey.flaw == QV_FLAW_NONE && !survey.touching &&
              qv_winding(s->curve.points.items, s->curve.points.count) ==
                  qv_winding(s->run.points.items, s->run.points.count);
    qv_survey_free(&survey);
    return done;
}

static bool add_finished(shrinker *s, qv_ring_kind kind, edge_span own) {
    if (!qv_add_shapes(&s->finished, &s->curve)) return false;
    qv_last_ring(&s->finished)->kind = kind;
    return afford_curves(s) && qv_job_tick(s->job, MARGIN_STAGE, own.end, s->edges.count);
}

static bool add_trimmed_parts(shrinker *s, edge_span own) {
    const qv_point *points = s->curve.points.items;
    for (size_t i = 0, count = s->curve.points.count; i < count; i++) {
        size_t done = own.first + (size_t)((uint64_t)(own.end - own.first) * i / count);
        if (!qv_add_trimmed(&s->parts, &s->trimmer, points[i], points[i + 1 < count ? i + 1 : 0]) ||
            !afford_curves(s) || !qv_job_tick(s->job, MARGIN_STAGE, done, s->edges.count))
            return false;
    }
    return QV_PUSH(s->blocked, s->run.points.items[0]);
}

static bool add_margin_curve(shrinker *s, const qv_shapes *shapes, const qv_ring_span *ring,
                             edge_span own) {
    qv_offset_corners corners;
    qv_shapes_clear(&s->curve);
    if (!make_run(s, shapes, ring) ||
        !qv_add_offset(&s->curve, s->run.points.items, s->run.points.count, s->width, &corners))
        return false;

    bool whole = ring->kind != QV_RING_WALL && s->curve.rings.count && corners != QV_SOME_ENTERED &&
                 is_ring_alone(s, own);
    if (whole && corners == QV_SOME_CUT && !check_simple(s, &whole)) return false;
    return whole ? add_finished(s, ring->kind, own) : add_trimmed_parts(s, own);
}

static bool add_margin_curves(shrinker *s, const qv_shapes *shapes, size_t first_edge) {
    edge_span own = {.end = first_edge};
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        own = (edge_span){own.end, own.end + qv_edge_count(ring)};
        if (!add_margin_curve(s, shapes, ring, own)) return false;
    }
    return true;
}

/* ---- The result ------------------------------------------------------------------------------ */

/* Whether polygons enclose a point that is on none of their edges, which are the tree's first
 * `count` segments: a ray to the right then crosses an odd number of them. */
static bool is_enclosed(const qv_edge_tree *tree, size_t count, qv_point point) {
    qv_point beyond = {fmax(point.x, tree->boxes[1].high.x), point.y};
    qv_edge_search search;
    qv_edge_search_begin(&search, tree, point, beyond, 0);
    bool enclosed = false;
    while (qv_edge_search_next(&search)) {
        const qv_ring_edge *edge = search.found;
        bool rises = edge->b.y > point.y;
        if (edge >= tree->segments + count || rises == (edge->a.y > point.y)) continue;
        if (qv_side_of(edge->a, edge->b, point) == (rises ? 1 : -1)) enclosed = !enclosed;
    }
    return enclosed;
}

/* Those loops of the parts that lie in free space are rings of the result too. Each has free space
 * on its left. */
static bool add_free_loops(shrinker *s) {
    qv_shapes loops = qv_shapes_in(s->job->pool);
    qv_drop_spikes(&s->parts);
    bool done = qv_add_loops(&loops, &s->parts, s->job);
    for (size_t r = 0; done && r < loops.rings.count; r++) {
        qv_ring_span loop = loops.rings.items[r];
        const qv_point *points = qv_points_of(&loops, &loop);
        if (is_enclosed(&s->tree, s->polygon_edges, points[0]) == s->solid) continue;

        bool is_free_within = qv_ring_area(points, loop.count) > 0;
        loop.kind = is_free_within == s->solid ? QV_RING_HOLE : QV_RING_OUTER;
        done = qv_add_ring(&s->finished, &loops, &loop) &&
               qv_job_tick(s->job, "closing the margin", r, loops.rings.count);
    }
    qv_shapes_free(&loops);
    return done;
}

/* A loop that failed to close would free all that it should have gone round. */
static bool check_blocked(const shrinker *s, const qv_shapes *result, bool *sound) {
    if (!s->blocked.count) return true;
    qv_ring_edges edges = {.pool = s->job->pool};
    qv_edge_tree tree = {0};
    bool done = qv_add_ring_edges(&edges, result) && qv_edge_tree_build(&tree, &edges, NULL);
    for (size_t i = 0; done && *sound && i < s->blocked.count; i++) {
        *sound = is_enclosed(&tree, edges.count, s->blocked.items[i]) == s->solid;
        done = qv_job_tick(s->job, "checking the margin", i, s->blocked.count);
    }
    qv_edge_tree_free(&tree);
    QV_DISCARD(edges);
    return done;
}

/* Where two curves run side by side, about as far apart as a loose end is long, a loop may fail to
 * close. That is not `sound`, and calls for another try with longer loose ends. */
static bool try_margin(shrinker *s, bool *sound) {
    s->trimmer.clearance = s->width - s->loose_end;
    qv_shapes_clear(&s->finished);
    s->blocked.count = 0;
    bool done = add_margin_curves(s, s->polygons, 0) &&
                add_margin_curves(s, s->walls, s->polygon_edges) &&
                qv_node_shapes(&s->parts, s->job) && add_free_loops(s);
    qv_shapes_free(&s->parts);

    return done && qv_try_regroup(&s->finished, sound, s->job) &&
           check_blocked(s, &s->finished, sound);
}

static bool find_margin(shrinker *s, double radius, qv_shapes *out) {
    for (int tries = 0; tries < MARGIN_TRIES; tries++) {
        bool sound;
        if (!try_margin(s, &sound)) return false;
        if (sound) {
            qv_shapes_replace(out, &s->finished);
            return true;
        }

        s->loose_end *= LOOSE_END_GROWTH;
        if (s->width - s->loose_end < radius) break;
    }
    return qv_job_fail(s->job, QV_BAD_MAP, QV_REMEDY_MORE_WELD,
                       "some edges are too close together to keep a radius from");
}

static bool prepare_shrinker(shrinker *s) {
    if (!qv_add_ring_edges(&s->edges, s->polygons)) return false;
    s->polygon_edges = s->edges.count;
    if (!qv_add_ring_edges(&s->edges, s->walls) || !qv_edge_tree_build(&s->tree, &s->edges, NULL))
        return false;

    double largest = qv_box_reach(s->tree.boxes[1]) + s->width;
    s->loose_end = LOOSE_END * fmax(QV_SNAP_SHARE * largest, QV_COORDINATE_MIN);
    s->trimmer = (qv_trimmer){.edges = &s->tree, .covered.pool = s->job->pool};
    return true;
}

bool qv_is_radius_lost(qv_box box, double radius) {
    return radius < LEAST_RADIUS_SHARE * fmax(qv_box_reach(box), QV_COORDINATE_MIN / QV_SNAP_SHARE);
}

bool qv_shrink_shapes(qv_shapes *out, const qv_shapes *polygons, const qv_shapes *walls, bool solid,
                      double radius, qv_job *job) {
    qv_box box = qv_box_of_both(polygons, walls);
    if (!solid && 2 * radius >= fmin(box.high.x - box.low.x, box.high.y - box.low.y)) return true;

    shrinker s = {polygons, walls, solid, MARGIN_WIDTH * radius, .job = job};
    s.edges.pool = s.blocked.pool = job->pool;
    s.run = s.curve = s.finished = s.parts = qv_shapes_in(job->pool);
    bool done = prepare_shrinker(&s) && find_margin(&s, radius, out);

    QV_DISCARD(s.edges);
    qv_edge_tree_free(&s.tree);
    QV_DISCARD(s.trimmer.covered);
    qv_shapes_free(&s.run);
    qv_shapes_free(&s.curve);
    qv_shapes_free(&s.finished);
    qv_shapes_free(&s.parts);
    QV_DISCARD(s.blocked);
    return done;
}
