#include "geometry/assemble.h"

#include <stdlib.h>

#include "geometry/side.h"

/* One end of an edge, seen from the vertex there. */
typedef struct spoke {
    qv_point at;
    const qvf_edge *edge;
} spoke;

typedef struct link {
    uint32_t next;   /* the edge that follows */
    uint32_t vertex; /* a number for the point where this one starts */
    bool walked;
} link;

typedef struct linker {
    const qvf_edges *edges;
    link *links;
    uint32_t *depth; /* of each vertex on the trail, from 1; 0 if it is not on it */
    QVF_ARRAY(uint32_t) trail;
} linker;

static bool leaves(const spoke *s) {
    return qvf_same(s->at, s->edge->from);
}

static int compare_places(const void *a, const void *b) {
    return qvf_compare(((const spoke *)a)->at, ((const spoke *)b)->at);
}

static int compare_angles(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    return qvf_compare_directions(a->at, leaves(a) ? a->edge->to : a->edge->from,
                                  leaves(b) ? b->edge->to : b->edge->from);
}

/* An edge that arrives goes on with the next spoke clockwise, across the wedge on its left. */
static bool link_vertex(linker *l, spoke *spokes, size_t count, uint32_t vertex) {
    if (count > 2) qsort(spokes, count, sizeof *spokes, compare_angles);
    for (size_t i = 0; i < count; i++) {
        const spoke *clockwise = &spokes[(i ? i : count) - 1];
        if (leaves(&spokes[i]) == leaves(clockwise)) return false;
        link *own = &l->links[spokes[i].edge - l->edges->items];
        if (leaves(clockwise))
            own->next = (uint32_t)(clockwise->edge - l->edges->items);
        else
            own->vertex = vertex;
    }
    return true;
}

static bool link_all(linker *l, bool *sound) {
    size_t count = 2 * l->edges->count;
    spoke *spokes = calloc(count, sizeof *spokes);
    if (!spokes) return false;
    for (size_t i = 0; i < count; i++) {
        const qvf_edge *edge = &l->edges->items[i / 2];
        spokes[i] = (spoke){i % 2 ? edge->to : edge->from, edge};
    }
    qsort(spokes, count, sizeof *spokes, compare_places);
    uint32_t vertex = 0;
    for (size_t first = 0, end = 0; first < count && *sound; first = end) {
        while (end < count && qvf_same(spokes[end].at, spokes[first].at)) end++;
        *sound = link_vertex(l, spokes + first, end - first, vertex++);
    }
    free(spokes);
    return true;
}

/* Makes a ring of the trail past its first `kept` edges. */
static bool cut_ring(linker *l, size_t kept, qvf_shapes *rings) {
    if (!qvf_begin_ring(rings, QV_RING_OUTER)) return false;
    for (size_t i = kept; i < l->trail.count; i++) {
        uint32_t edge = l->trail.items[i];
        l->depth[l->links[edge].vertex] = 0;
        if (!qvf_add_point(rings, l->edges->items[edge].from)) return false;
    }
    l->trail.count = kept;
    qvf_ring *ring = &rings->rings.items[rings->rings.count - 1];
    if (qvf_winding(qvf_points(rings, ring), ring->count) < 0) ring->kind = QV_RING_HOLE;
    return true;
}

static bool walk_all(linker *l, qvf_shapes *rings) {
    for (uint32_t start = 0; start < l->edges->count; start++) {
        for (uint32_t edge = start; !l->links[edge].walked; edge = l->links[edge].next) {
            l->links[edge].walked = true;
            if (!QVF_PUSH(l->trail, edge)) return false;
            l->depth[l->links[edge].vertex] = (uint32_t)l->trail.count;
            uint32_t met = l->depth[l->links[l->links[edge].next].vertex];
            if (met && !cut_ring(l, met - 1, rings)) return false;
        }
    }
    return true;
}

/* Appends each outer ring with its holes behind it. */
static bool add_in_order(qvf_shapes *polygons, const qvf_shapes *rings, const qvf_survey *survey) {
    size_t count = rings->rings.count;
    size_t *next = calloc(count + 1, sizeof *next); /* in the same polygon, from 1 */
    if (!next) return false;
    for (size_t r = count; r-- > 0;) {
        size_t outer = survey->rings[r].outer;
        if (outer == r) continue;
        next[r] = next[outer];
        next[outer] = r + 1;
    }
    bool done = true;
    for (size_t outer = 0; outer < count; outer++) {
        if (survey->rings[outer].outer != outer) continue;
        for (size_t r = outer + 1; r && done; r = next[r - 1])
            done = qvf_add_ring(polygons, rings, &rings->rings.items[r - 1]);
    }
    free(next);
    return done;
}

bool qvf_assemble(const qvf_edges *edges, qvf_shapes *polygons, bool *sound) {
    *sound = true;
    if (!edges->count) return true;
    linker l = {.edges = edges};
    l.links = calloc(edges->count, sizeof *l.links);
    l.depth = calloc(edges->count, sizeof *l.depth);
    qvf_shapes rings = {0};
    bool done = l.links && l.depth && link_all(&l, sound) && (!*sound || walk_all(&l, &rings));
    free(l.links);
    free(l.depth);
    free(l.trail.items);

    qvf_survey survey = {0};
    done = done && qvf_sweep(&rings, &survey);
    *sound = *sound && survey.flaw == QVF_SOUND && !survey.splits.count;
    done = done && (!*sound || add_in_order(polygons, &rings, &survey));
    qvf_survey_free(&survey);
    qvf_shapes_free(&rings);
    return done;
}

static bool list_edges(const qvf_shapes *shapes, const qvf_survey *survey, qvf_edges *edges) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qv_point *points = qvf_points(shapes, ring);
        for (size_t i = 0; i < ring->count; i++) {
            qv_point a = points[i], b = points[qvf_after(ring, i)];
            qvf_edge edge = survey->rings[r].inside_left ? (qvf_edge){a, b} : (qvf_edge){b, a};
            if (!QVF_PUSH(*edges, edge)) return false;
        }
    }
    return true;
}

bool qvf_regroup(qvf_shapes *shapes, qvf_survey *survey) {
    qvf_shapes polygons = {0};
    qvf_edges edges = {0};
    bool sound; /* the survey has shown that already */
    bool done = survey->touching ? qvf_apply_splits(shapes, &survey->splits) &&
                                       list_edges(shapes, survey, &edges) &&
                                       qvf_assemble(&edges, &polygons, &sound)
                                 : add_in_order(&polygons, shapes, survey);
    if (done) qvf_replace(shapes, &polygons);
    qvf_shapes_free(&polygons);
    free(edges.items);
    return done;
}

bool qvf_try_regroup(qvf_shapes *shapes, bool *sound) {
    qvf_survey survey;
    bool done = qvf_sweep(shapes, &survey);
    *sound = survey.flaw == QVF_SOUND;
    done = done && (!*sound || qvf_regroup(shapes, &survey));
    qvf_survey_free(&survey);
    return done;
}
