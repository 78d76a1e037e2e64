#include "geometry/faces.h"

#include <stdlib.h>

#include "geometry/places.h"
#include "geometry/side.h"

/* One end of an edge, seen from the vertex there. */
typedef struct spoke {
    qv_point at, toward;
    uint32_t edge; /* by the index of its first point */
    bool leaves;
} spoke;

typedef QVF_ARRAY(spoke) spokes;

#define DEAD_END UINT32_MAX

/* Counterclockwise. Of two along one line, the one that leaves comes first: so where two edges run
 * against each other, their left sides face only each other. */
static int compare_spokes(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    if (!qvf_same(a->toward, b->toward)) return qvf_compare_directions(a->at, a->toward, b->toward);
    if (a->leaves != b->leaves) return a->leaves ? -1 : 1;
    if (a->edge == b->edge) return 0;
    /* Of several that are the same, the one with the least index is the leftmost. */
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

static bool add_spokes(spokes *all, const qvf_shapes *lines, const qvf_place *vertex) {
    const qvf_ring *line = &lines->rings.items[vertex->owner];
    const qv_point *points = lines->points.items;
    uint32_t own = (uint32_t)line->first + vertex->index;
    if (vertex->index > 0 &&
        !QVF_PUSH(*all, ((spoke){points[own], points[own - 1], own - 1, false})))
        return false;
    return vertex->index + 1 == line->count ||
           QVF_PUSH(*all, ((spoke){points[own], points[own + 1], own, true}));
}

/* Gives each edge the next one round the face on its left. */
static bool link_lines(const qvf_shapes *lines, uint32_t *next, qvf_report *report) {
    size_t count;
    qvf_place *vertices = qvf_sorted_vertices(lines, &count);
    if (!vertices) return false;
    for (size_t i = 0; i < count; i++) next[i] = DEAD_END;

    spokes all = {0};
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        done = add_spokes(&all, lines, &vertices[i]) &&
               qvf_tick(report, "linking the edges", i, count);
        if (i + 1 < count && qvf_same(vertices[i + 1].point, vertices[i].point)) continue;
        link_vertex(&all, next);
        all.count = 0;
    }
    free(all.items);
    free(vertices);
    return done;
}

/* Follows the edges from `start`, and uses them up. They are kept if they close. */
static bool walk_face(qvf_shapes *loops, const qvf_shapes *lines, uint32_t *next, uint32_t start) {
    if (!qvf_begin_ring(loops, QV_RING_OUTER)) return false;
    uint32_t edge = start;
    while (next[edge] != DEAD_END) {
        if (!qvf_add_point(loops, lines->points.items[edge])) return false;
        uint32_t following = next[edge];
        next[edge] = DEAD_END;
        edge = following;
    }
    if (edge != start) qvf_drop_last_ring(loops);
    return true;
}

bool qvf_add_loops(qvf_shapes *loops, const qvf_shapes *lines, qvf_report *report) {
    size_t count = lines->points.count;
    uint32_t *next = calloc(count + 1, sizeof *next);
    bool done = next && link_lines(lines, next, report);
    for (uint32_t edge = 0; done && edge < count; edge++)
        if (next[edge] != DEAD_END) done = walk_face(loops, lines, next, edge);
    free(next);
    return done;
}
