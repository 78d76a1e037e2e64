#include "geometry/margin.h"

#include <stdlib.h>

#include "geometry/assemble.h"
#include "geometry/node.h"
#include "geometry/offset.h"
#include "geometry/places.h"
#include "geometry/side.h"
#include "geometry/trim.h"

/* In radii. The curves stray by up to 0.49% more, and the rest is left for rounding. */
static const double WIDTH = 1.00005;

/* How far a loose end reaches into the margin, in units of the most that noding or rounding moves a
 * point. So they leave none on the free side. */
static const double LOOSE_END = 4;

static const char STAGE[] = "applying the radius";

typedef struct shrinker {
    const qvf_shapes *polygons, *walls;
    bool solid;
    double width;
    qvf_report *report;

    qvf_segments edges; /* of the polygons, and then of the walls */
    size_t polygon_edges;
    qvf_tree tree;
    qvf_shapes parts; /* of the curves, as walls with the free side on their left */
} shrinker;

/* ---- The parts of the curves ----------------------------------------------------------------- */

/* Makes the ring a closed run with free space on its left. A wall is run out and back. */
static bool run_beside(const shrinker *s, const qvf_shapes *shapes, const qvf_ring *ring,
                       qvf_shapes *run) {
    if (!qvf_add_ring(run, shapes, ring)) return false;
    if (ring->kind != QV_RING_WALL) {
        if (qvf_side_of_area(shapes, ring) != (s->solid ? -1 : 1)) qvf_reverse_last_ring(run);
        return true;
    }
    for (size_t i = ring->count - 2; i > 0; i--)
        if (!qvf_add_point(run, qvf_points(shapes, ring)[i])) return false;
    return true;
}

/* The curve stands for the edges from `first` to `end`, as far as progress goes. */
static bool trim_curve(shrinker *s, qvf_trimmer *trimmer, const qvf_shapes *curve, size_t first,
                       size_t end) {
    const qv_point *points = curve->points.items;
    for (size_t i = 0, count = curve->points.count; i < count; i++) {
        size_t done = first + (size_t)((uint64_t)(end - first) * i / count);
        if (!qvf_add_trimmed(&s->parts, trimmer, points[i], points[i + 1 < count ? i + 1 : 0]) ||
            !qvf_tick(s->report, STAGE, done, s->edges.count) ||
            !qvf_afford_vertices(s->report, s->parts.points.count, "the arcs round its corners",
                                 "simplify it"))
            return false;
    }
    return true;
}

static bool find_parts(shrinker *s) {
    double largest = qvf_box_reach(s->tree.boxes[1]) + s->width;
    double loose_end = LOOSE_END * fmax(QVF_ROUNDING * largest, QV_COORDINATE_MIN);
    qvf_trimmer trimmer = {.edges = &s->tree, .clearance = s->width - loose_end};
    const qvf_shapes *const both[] = {s->polygons, s->walls};
    qvf_shapes run = {0}, curve = {0};
    size_t passed = 0;
    bool done = true;
    for (size_t i = 0; i < 2; i++) {
        for (size_t r = 0; done && r < both[i]->rings.count; r++) {
            const qvf_ring *ring = &both[i]->rings.items[r];
            qvf_shapes_clear(&run);
            qvf_shapes_clear(&curve);
            done = run_beside(s, both[i], ring, &run) &&
                   qvf_add_offset(&curve, run.points.items, run.points.count, s->width) &&
                   trim_curve(s, &trimmer, &curve, passed, passed + qvf_edge_count(ring));
            passed += qvf_edge_count(ring);
        }
    }

    qvf_shapes_free(&run);
    qvf_shapes_free(&curve);
    free(trimmer.covered.items);
    return done;
}

/* ---- The faces that they close --------------------------------------------------------------- */

/* One end of a noded part, seen from the vertex there. */
typedef struct spoke {
    qv_point at, toward;
    uint32_t edge; /* by the index of its first point */
    bool leaves;
} spoke;

typedef QVF_ARRAY(spoke) spokes;

#define DEAD_END UINT32_MAX

/* Counterclockwise. Of two along one line, the one that leaves comes first: so where two curves run
 * against each other, their free sides face only each other. */
static int compare_spokes(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    if (!qvf_same(a->toward, b->toward)) return qvf_compare_directions(a->at, a->toward, b->toward);
    if (a->leaves != b->leaves) return a->leaves ? -1 : 1;
    if (a->edge == b->edge) return 0;
    /* Of several that are the same, the one with the least index is on the free side. */
    return (a->edge < b->edge) == a->leaves ? 1 : -1;
}

/* An edge that arrives goes on with the next spoke clockwise, if that leaves. */
static void link_vertex(spokes *all, uint32_t *next) {
    if (all->count > 2) qsort(all->items, all->count, sizeof *all->items, compare_spokes);
    for (size_t i = 0; i < all->count; i++) {
        const spoke *own = &all->items[i], *clockwise = &all->items[(i ? i : all->count) - 1];
        if (!own->leaves && clockwise->leaves && !qvf_same(own->toward, clockwise->toward))
            next[own->edge] = clockwise->edge;
    }
}

static bool add_spokes(spokes *all, const qvf_shapes *parts, const qvf_place *vertex) {
    const qvf_ring *part = &parts->rings.items[vertex->owner];
    const qv_point *points = parts->points.items;
    uint32_t own = (uint32_t)part->first + vertex->index;
    if (vertex->index > 0 &&
        !QVF_PUSH(*all, ((spoke){points[own], points[own - 1], own - 1, false})))
        return false;
    return vertex->index + 1 == part->count ||
           QVF_PUSH(*all, ((spoke){points[own], points[own + 1], own, true}));
}

/* Gives each edge the next one round the face on its free side. */
static bool link_parts(const shrinker *s, uint32_t *next) {
    size_t count;
    qvf_place *vertices = qvf_sorted_vertices(&s->parts, &count);
    if (!vertices) return false;
    for (size_t i = 0; i < count; i++) next[i] = DEAD_END;

    spokes all = {0};
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        done = add_spokes(&all, &s->parts, &vertices[i]) && qvf_tick(s->report, STAGE, i, count);
        if (i + 1 < count && qvf_same(vertices[i + 1].point, vertices[i].point)) continue;
        link_vertex(&all, next);
        all.count = 0;
    }
    free(all.items);
    free(vertices);
    return done;
}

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

/* Follows the edges from `start`, and uses them up. They are kept if they close round free space.
 */
static bool walk_face(const shrinker *s, uint32_t *next, uint32_t start, qvf_edges *boundary) {
    const qv_point *points = s->parts.points.items;
    size_t before = boundary->count;
    uint32_t edge = start;
    while (next[edge] != DEAD_END) {
        qv_point a = points[edge], b = points[edge + 1];
        if (!QVF_PUSH(*boundary, (s->solid ? (qvf_edge){b, a} : (qvf_edge){a, b}))) return false;
        uint32_t following = next[edge];
        next[edge] = DEAD_END;
        edge = following;
    }
    bool kept = edge == start && is_enclosed(&s->tree, s->polygon_edges, points[start]) != s->solid;
    if (!kept) boundary->count = before;
    return true;
}

static bool find_boundary(const shrinker *s, qvf_edges *boundary) {
    size_t count = s->parts.points.count;
    uint32_t *next = calloc(count + 1, sizeof *next);
    bool done = next && link_parts(s, next);
    for (uint32_t edge = 0; done && edge < count; edge++)
        if (next[edge] != DEAD_END)
            done = walk_face(s, next, edge, boundary) && qvf_tick(s->report, STAGE, edge, count);
    free(next);
    return done;
}

static bool index_edges(shrinker *s) {
    if (!qvf_add_segments(&s->edges, s->polygons)) return false;
    s->polygon_edges = s->edges.count;
    return qvf_add_segments(&s->edges, s->walls) && qvf_tree_build(&s->tree, &s->edges, NULL);
}

/* A ring of the result that failed to close would free all that it should have gone round. So one
 * vertex of each ring and wall is checked to be blocked. */
static bool confirm(const shrinker *s, const qvf_shapes *result, bool *sound) {
    qvf_segments edges = {0};
    qvf_tree tree = {0};
    bool done = qvf_add_segments(&edges, result) && qvf_tree_build(&tree, &edges, NULL);
    for (size_t i = 0; done && *sound && i < s->edges.count; i++) {
        const qvf_segment *edge = &s->edges.items[i];
        if (edge->edge == 0) *sound = is_enclosed(&tree, edges.count, edge->a) == s->solid;
        done = qvf_tick(s->report, "checking the radius", i, s->edges.count);
    }
    qvf_tree_free(&tree);
    free(edges.items);
    return done;
}

bool qvf_shrink(qvf_shapes *out, const qvf_shapes *polygons, const qvf_shapes *walls, bool solid,
                double radius, qvf_report *report) {
    shrinker s = {.polygons = polygons, .walls = walls, .solid = solid, .report = report};
    s.width = WIDTH * radius;
    qvf_edges boundary = {0};
    bool done = index_edges(&s) && find_parts(&s) && qvf_node(&s.parts, report) &&
                find_boundary(&s, &boundary);
    qvf_tree_free(&s.tree);
    qvf_shapes_free(&s.parts);

    bool sound = true;
    done = done && qvf_assemble(&boundary, out, &sound, report);
    free(boundary.items);
    done = done && confirm(&s, out, &sound);
    free(s.edges.items);
    return done && (sound || QVF_FAIL(report, 0,
                                      "some edges are too close together to keep a radius from; "
                                      "join them with --weld"));
}
