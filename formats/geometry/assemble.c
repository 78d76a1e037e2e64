#include "geometry/assemble.h"

#include <stdlib.h>

#include "geometry/places.h"
#include "geometry/side.h"

/* One end of an edge, seen from the vertex there. */
typedef struct spoke {
    qv_point at, toward;
    uint32_t edge;
    bool leaves;
} spoke;

typedef struct link {
    uint32_t next;   /* the edge that follows */
    uint32_t vertex; /* a number for the point where this one starts */
    bool walked;
} link;

typedef struct linker {
    const qvf_edges *edges;
    qvf_report *report;
    link *links;
    uint32_t *depth; /* of each vertex on the trail, from 1; 0 if it is not on it */
    QVF_ARRAY(uint32_t) trail;
    QVF_ARRAY(spoke) spokes; /* of one vertex */
} linker;

static int compare_angles(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    return qvf_compare_directions(a->at, a->toward, b->toward);
}

/* An edge that arrives goes on with the next spoke clockwise, across the wedge on its left. */
static bool link_vertex(linker *l, uint32_t vertex) {
    spoke *spokes = l->spokes.items;
    size_t count = l->spokes.count;
    if (count > 2) qsort(spokes, count, sizeof *spokes, compare_angles);
    for (size_t i = 0; i < count; i++) {
        const spoke *clockwise = &spokes[(i ? i : count) - 1];
        if (spokes[i].leaves == clockwise->leaves) return false;
        link *own = &l->links[spokes[i].edge];
        if (clockwise->leaves)
            own->next = clockwise->edge;
        else
            own->vertex = vertex;
    }
    return true;
}

static bool link_all(linker *l, bool *sound) {
    const qvf_edge *edges = l->edges->items;
    size_t count = 2 * l->edges->count;
    qvf_place *ends = calloc(count, sizeof *ends);
    if (!ends) return false;
    for (uint32_t i = 0; i < count; i++)
        ends[i] = (qvf_place){i % 2 ? edges[i / 2].to : edges[i / 2].from, i / 2, i % 2};
    bool done = qvf_sort_places(ends, count);
    for (uint32_t i = 0, vertex = 0; done && *sound && i < count; i++) {
        const qvf_edge *edge = &edges[ends[i].owner];
        bool leaves = ends[i].index == 0;
        spoke own = {ends[i].point, leaves ? edge->to : edge->from, ends[i].owner, leaves};
        done = QVF_PUSH(l->spokes, own) && qvf_tick(l->report, "linking the edges", i, count);
        if (i + 1 < count && qvf_same(ends[i + 1].point, own.at)) continue;
        *sound = link_vertex(l, vertex++);
        l->spokes.count = 0;
    }
    free(ends);
    return done;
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
    qvf_ring *ring = qvf_last_ring(rings);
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

/* Appends simple rings, in no order. */
static bool add_linked(qvf_shapes *rings, const qvf_edges *edges, bool *sound, qvf_report *report) {
    *sound = true;
    if (!edges->count) return true;
    linker l = {.edges = edges, .report = report};
    l.links = calloc(edges->count, sizeof *l.links);
    l.depth = calloc(edges->count, sizeof *l.depth);
    bool done = l.links && l.depth && link_all(&l, sound) && (!*sound || walk_all(&l, rings));
    free(l.links);
    free(l.depth);
    free(l.trail.items);
    free(l.spokes.items);
    return done;
}

bool qvf_assemble_with(qvf_shapes *rings, const qvf_edges *edges, qvf_shapes *polygons, bool *sound,
                       qvf_report *report) {
    qvf_survey survey = {0};
    bool done = add_linked(rings, edges, sound, report) && qvf_sweep(rings, &survey, report);
    *sound = *sound && survey.flaw == QVF_SOUND && !survey.splits.count;
    done = done && (!*sound || add_in_order(polygons, rings, &survey));
    qvf_survey_free(&survey);
    return done;
}

bool qvf_assemble(const qvf_edges *edges, qvf_shapes *polygons, bool *sound, qvf_report *report) {
    qvf_shapes rings = {0};
    bool done = qvf_assemble_with(&rings, edges, polygons, sound, report);
    qvf_shapes_free(&rings);
    return done;
}

bool qvf_add_edges(qvf_edges *edges, const qv_point *points, const qvf_ring *ring, bool forward) {
    for (size_t i = 0; i < ring->count; i++) {
        qv_point a = points[i], b = points[qvf_after(ring, i)];
        if (!QVF_PUSH(*edges, (forward ? (qvf_edge){a, b} : (qvf_edge){b, a}))) return false;
    }
    return true;
}

/* Only the rings that touch are taken apart. */
static bool add_relinked(qvf_shapes *polygons, const qvf_shapes *shapes, const qvf_survey *survey,
                         qvf_report *report) {
    qvf_shapes whole = {0};
    qvf_edges edges = {0};
    bool done = true, sound; /* the survey has shown that already */
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qvf_ring_facts *facts = &survey->rings[r];
        done = facts->touched
                   ? qvf_add_edges(&edges, qvf_points(shapes, ring), ring, facts->inside_left)
                   : qvf_add_ring(&whole, shapes, ring);
    }
    done = done && qvf_assemble_with(&whole, &edges, polygons, &sound, report);
    qvf_shapes_free(&whole);
    free(edges.items);
    return done;
}

bool qvf_regroup(qvf_shapes *shapes, qvf_survey *survey, qvf_report *report) {
    qvf_shapes polygons = {0};
    bool done = survey->touching ? qvf_apply_splits(shapes, &survey->splits) &&
                                       add_relinked(&polygons, shapes, survey, report)
                                 : add_in_order(&polygons, shapes, survey);
    if (done) qvf_replace(shapes, &polygons);
    qvf_shapes_free(&polygons);
    return done;
}

bool qvf_try_regroup(qvf_shapes *shapes, bool *sound) {
    qvf_report unwatched = {0};
    qvf_survey survey;
    bool done = qvf_sweep(shapes, &survey, &unwatched);
    *sound = survey.flaw == QVF_SOUND;
    done = done && (!*sound || qvf_regroup(shapes, &survey, &unwatched));
    qvf_survey_free(&survey);
    return done;
}
