#include "geometry/margin.h"

#include <stdlib.h>

#include "geometry/assemble.h"
#include "geometry/faces.h"
#include "geometry/node.h"
#include "geometry/offset.h"
#include "geometry/side.h"
#include "geometry/trim.h"

/* In radii. The curves stray by up to 0.49% more, and the rest is left for rounding. */
static const double WIDTH = 1.00005;

/* How far a loose end reaches into the margin, in units of the most that noding or rounding moves a
 * point. So they leave none on the free side. */
static const double LOOSE_END = 4;

enum {
    NEIGHBOURS_MAX = 64 /* for each edge of a ring; trimming is cheaper than looking at more */
};

static const char STAGE[] = "applying the radius";

typedef struct shrinker {
    const qvf_shapes *polygons, *walls;
    bool solid;
    double width, loose_end;
    qvf_report *report;

    qvf_segments edges; /* of the polygons, and then of the walls */
    size_t polygon_edges;
    qvf_tree tree;
    qvf_trimmer trimmer;
    qvf_shapes run, curve; /* of the ring or wall in hand */

    qvf_shapes finished;         /* curves that are rings of the result as they are */
    qvf_shapes parts;            /* of the other curves, as walls with the free side on the left */
    QVF_ARRAY(qv_point) blocked; /* a vertex of what each of those goes round */
} shrinker;

/* The edges of one ring or wall, among all. */
typedef struct span {
    size_t first, end;
} span;

/* ---- The curves ------------------------------------------------------------------------------ */

/* Makes the ring a closed run with free space on its left. A wall is run out and back. */
static bool make_run(shrinker *s, const qvf_shapes *shapes, const qvf_ring *ring) {
    qvf_shapes_clear(&s->run);
    if (!qvf_add_ring(&s->run, shapes, ring)) return false;
    if (ring->kind != QV_RING_WALL) {
        if (qvf_side_of_area(shapes, ring) != (s->solid ? -1 : 1)) qvf_reverse_last_ring(&s->run);
        return true;
    }
    for (size_t i = ring->count - 2; i > 0; i--)
        if (!qvf_add_point(&s->run, qvf_points(shapes, ring)[i])) return false;
    return true;
}

static bool afford_curves(const shrinker *s) {
    return qvf_afford_vertices(s->report, s->finished.points.count + s->parts.points.count,
                               "the arcs round its corners", "simplify it");
}

/* Whether the ring is quickly seen to be so far from all others that their curves cannot meet. */
static bool is_alone(const shrinker *s, span own) {
    if (own.end - own.first == s->edges.count) return true;

    double apart = 2 * (QVF_STRAY * s->width + s->loose_end);
    const qvf_segment *first = s->edges.items + own.first, *end = s->edges.items + own.end;
    size_t budget = NEIGHBOURS_MAX * (own.end - own.first);
    for (const qvf_segment *edge = first; edge < end; edge++) {
        qvf_search search;
        qvf_search_begin(&search, &s->tree, edge->a, edge->b, apart);
        while (qvf_search_next(&search)) {
            bool is_own = search.found >= first && search.found < end;
            if (!is_own && !qvf_keeps_clear(edge, search.found, apart)) return false;
            if (budget == 0) return false;
            budget--;
        }
    }
    return true;
}

/* Whether the curve in hand is simple, and runs the same way round as its ring. */
static bool check_simple(const shrinker *s, bool *simple) {
    qvf_survey survey;
    bool done = qvf_sweep(&s->curve, &survey, s->report);
    *simple = done && survey.flaw == QVF_SOUND && !survey.touching &&
              qvf_winding(s->curve.points.items, s->curve.points.count) ==
                  qvf_winding(s->run.points.items, s->run.points.count);
    qvf_survey_free(&survey);
    return done;
}

static bool add_finished(shrinker *s, qv_ring_kind kind, span own) {
    if (!qvf_add_shapes(&s->finished, &s->curve)) return false;
    qvf_last_ring(&s->finished)->kind = kind;
    return afford_curves(s) && qvf_tick(s->report, STAGE, own.end, s->edges.count);
}

static bool add_parts(shrinker *s, span own) {
    const qv_point *points = s->curve.points.items;
    for (size_t i = 0, count = s->curve.points.count; i < count; i++) {
        size_t done = own.first + (size_t)((uint64_t)(own.end - own.first) * i / count);
        if (!qvf_add_trimmed(&s->parts, &s->trimmer, points[i],
                             points[i + 1 < count ? i + 1 : 0]) ||
            !afford_curves(s) || !qvf_tick(s->report, STAGE, done, s->edges.count))
            return false;
    }
    return QVF_PUSH(s->blocked, s->run.points.items[0]);
}

static bool add_curve(shrinker *s, const qvf_shapes *shapes, const qvf_ring *ring, span own) {
    qvf_corners corners;
    qvf_shapes_clear(&s->curve);
    if (!make_run(s, shapes, ring) ||
        !qvf_add_offset(&s->curve, s->run.points.items, s->run.points.count, s->width, &corners))
        return false;

    bool whole = ring->kind != QV_RING_WALL && s->curve.rings.count &&
                 corners != QVF_SOME_ENTERED && is_alone(s, own);
    if (whole && corners == QVF_SOME_CUT && !check_simple(s, &whole)) return false;
    return whole ? add_finished(s, ring->kind, own) : add_parts(s, own);
}

static bool add_curves(shrinker *s, const qvf_shapes *shapes, size_t first_edge) {
    span own = {.end = first_edge};
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        own = (span){own.end, own.end + qvf_edge_count(ring)};
        if (!add_curve(s, shapes, ring, own)) return false;
    }
    return true;
}

/* ---- The result ------------------------------------------------------------------------------ */

/* Whether polygons enclose a point that is on none of their edges, which are the tree's first
 * `count` segments: a ray to the right then crosses an odd number of them. */
static bool is_enclosed(const qvf_tree *tree, size_t count, qv_point point) {
    qv_point beyond = {fmax(point.x, tree->boxes[1].high.x), point.y};
    qvf_search search;
    qvf_search_begin(&search, tree, point, beyond, 0);
    bool enclosed = false;
    while (qvf_search_next(&search)) {
        const qvf_segment *edge = search.found;
        bool rises = edge->b.y > point.y;
        if (edge >= tree->segments + count || rises == (edge->a.y > point.y)) continue;
        if (qvf_side(edge->a, edge->b, point) == (rises ? 1 : -1)) enclosed = !enclosed;
    }
    return enclosed;
}

/* Appends the edges of the loops of the parts that lie in free space. */
static bool add_boundary(const shrinker *s, qvf_edges *boundary) {
    qvf_shapes loops = {0};
    bool done = qvf_add_loops(&loops, &s->parts, s->report);
    for (size_t r = 0; done && r < loops.rings.count; r++) {
        const qvf_ring *loop = &loops.rings.items[r];
        const qv_point *points = qvf_points(&loops, loop);
        if (is_enclosed(&s->tree, s->polygon_edges, points[0]) == s->solid) continue;
        done = qvf_add_edges(boundary, points, loop, !s->solid) &&
               qvf_tick(s->report, "closing the margin", r, loops.rings.count);
    }
    qvf_shapes_free(&loops);
    return done;
}

/* A loop that failed to close would free all that it should have gone round. */
static bool check_blocked(const shrinker *s, const qvf_shapes *result, bool *sound) {
    if (!s->blocked.count) return true;
    qvf_segments edges = {0};
    qvf_tree tree = {0};
    bool done = qvf_add_segments(&edges, result) && qvf_tree_build(&tree, &edges, NULL);
    for (size_t i = 0; done && *sound && i < s->blocked.count; i++) {
        *sound = is_enclosed(&tree, edges.count, s->blocked.items[i]) == s->solid;
        done = qvf_tick(s->report, "checking the margin", i, s->blocked.count);
    }
    qvf_tree_free(&tree);
    free(edges.items);
    return done;
}

static bool make_result(shrinker *s, qvf_shapes *out) {
    qvf_edges boundary = {0};
    bool done = qvf_node(&s->parts, s->report) && add_boundary(s, &boundary);
    qvf_shapes_free(&s->parts);

    bool sound = true;
    done = done && qvf_assemble_with(&s->finished, &boundary, out, &sound, s->report);
    free(boundary.items);
    qvf_shapes_free(&s->finished);

    return done && check_blocked(s, out, &sound) &&
           (sound || QVF_FAIL(s->report, 0,
                              "some edges are too close together to keep a radius from; join them "
                              "with --weld"));
}

static bool prepare(shrinker *s) {
    if (!qvf_add_segments(&s->edges, s->polygons)) return false;
    s->polygon_edges = s->edges.count;
    if (!qvf_add_segments(&s->edges, s->walls) || !qvf_tree_build(&s->tree, &s->edges, NULL))
        return false;

    double largest = qvf_box_reach(s->tree.boxes[1]) + s->width;
    s->loose_end = LOOSE_END * fmax(QVF_ROUNDING * largest, QV_COORDINATE_MIN);
    s->trimmer = (qvf_trimmer){.edges = &s->tree, .clearance = s->width - s->loose_end};
    return true;
}

bool qvf_shrink(qvf_shapes *out, const qvf_shapes *polygons, const qvf_shapes *walls, bool solid,
                double radius, qvf_report *report) {
    shrinker s = {polygons, walls, solid, WIDTH * radius, .report = report};
    bool done = prepare(&s) && add_curves(&s, polygons, 0) &&
                add_curves(&s, walls, s.polygon_edges) && make_result(&s, out);

    free(s.edges.items);
    qvf_tree_free(&s.tree);
    free(s.trimmer.covered.items);
    qvf_shapes_free(&s.run);
    qvf_shapes_free(&s.curve);
    qvf_shapes_free(&s.finished);
    qvf_shapes_free(&s.parts);
    free(s.blocked.items);
    return done;
}
