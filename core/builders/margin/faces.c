#include "builders/margin/faces.h"

#include "builders/shapes/places.h"
#include "builders/shapes/sides.h"

/* One end of an edge, seen from the vertex there. */
typedef struct line_end {
    qv_point at, toward;
    uint32_t edge; /* by the index of its first point */
    bool leaves;
} line_end;

typedef QV_ARRAY(line_end) line_ends;

#define NO_NEXT_EDGE UINT32_MAX

void qv_drop_spikes(qv_shapes *lines) {
    qv_point *points = lines->points.items;
    size_t kept_lines = 0, end = 0;
    for (size_t r = 0; r < lines->rings.count; r++) {
        qv_ring_span line = lines->rings.items[r];
        size_t first = end;
        for (size_t i = line.first; i < line.first + line.count; i++) {
            bool turns_back = end - first >= 2 && qv_same(points[i], points[end - 2]);
            if (turns_back)
                end--;
            else
                points[end++] = points[i];
        }

        line.first = first;
        line.count = end - first;
        if (line.count >= 2)
            lines->rings.items[kept_lines++] = line;
        else
            end = first;
    }
    lines->rings.count = kept_lines;
    lines->points.count = end;
}

/* Counterclockwise. Of two along one line, the one that leaves comes first: so where two edges run
 * against each other, their left sides face only each other. */
static int compare_line_ends(const void *first, const void *second) {
    const line_end *a = first, *b = second;
    if (!qv_same(a->toward, b->toward)) return qv_compare_directions(a->at, a->toward, b->toward);
    if (a->leaves != b->leaves) return a->leaves ? -1 : 1;
    if (a->edge == b->edge) return 0;
    /* Of several that are the same, the one with the least index is the leftmost. */
    return (a->edge < b->edge) == a->leaves ? 1 : -1;
}

/* An edge that arrives goes on with the next spoke clockwise, if that leaves. */
static void link_line_ends(line_ends *all, uint32_t *next) {
    if (all->count > 2)
        qv_sort_items(all->items, all->count, sizeof *all->items, compare_line_ends);
    for (size_t i = 0; i < all->count; i++) {
        const line_end *own = &all->items[i], *clockwise = &all->items[(i ? i : all->count) - 1];
        if (!own->leaves && clockwise->leaves && !qv_same(own->toward, clockwise->toward))
            next[own->edge] = clockwise->edge;
    }
}

static bool add_line_ends(line_ends *all, const qv_shapes *lines, const qv_vertex_place *vertex) {
    const qv_ring_span *line = &lines->rings.items[vertex->owner];
    const qv_point *points = lines->points.items;
    uint32_t own = (uint32_t)line->first + vertex->index;
    if (vertex->index > 0 &&
        !QV_PUSH(*all, ((line_end){points[own], points[own - 1], own - 1, false})))
        return false;
    return vertex->index + 1 == line->count ||
           QV_PUSH(*all, ((line_end){points[own], points[own + 1], own, true}));
}

/* Gives each edge the next one round the face on its left. */
static bool link_lines(const qv_shapes *lines, uint32_t *next, qv_job *job) {
    size_t count;
    qv_vertex_place *vertices = qv_sorted_vertices(lines, &count, job->pool);
    if (!vertices) return false;
    for (size_t i = 0; i < count; i++) next[i] = NO_NEXT_EDGE;

    line_ends all = {.pool = job->pool};
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        done = add_line_ends(&all, lines, &vertices[i]) &&
               qv_job_tick(job, "linking the edges", i, count);
        if (i + 1 < count && qv_same(vertices[i + 1].point, vertices[i].point)) continue;
        link_line_ends(&all, next);
        all.count = 0;
    }
    QV_DISCARD(all);
    qv_give_back(job->pool, vertices);
    return done;
}

/* Follows the edges from `start`, and uses them up. They are kept if they close. */
static bool walk_face(qv_shapes *loops, const qv_shapes *lines, uint32_t *next, uint32_t start) {
    if (!qv_begin_ring(loops, QV_RING_OUTER)) return false;
    uint32_t edge = start;
    while (next[edge] != NO_NEXT_EDGE) {
        if (!qv_add_point(loops, lines->points.items[edge])) return false;
        uint32_t following = next[edge];
        next[edge] = NO_NEXT_EDGE;
        edge = following;
    }
    if (edge != start) qv_drop_last_ring(loops);
    return true;
}

bool qv_add_loops(qv_shapes *loops, const qv_shapes *lines, qv_job *job) {
    size_t count = lines->points.count;
    uint32_t *next = qv_take(job->pool, count + 1, sizeof *next);
    bool done = next && link_lines(lines, next, job);
    for (uint32_t edge = 0; done && edge < count; edge++)
        if (next[edge] != NO_NEXT_EDGE) done = walk_face(loops, lines, next, edge);
    qv_give_back(job->pool, next);
    return done;
}
