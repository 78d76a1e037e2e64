#include "builders/overlay/assemble.h"

#include "builders/shapes/places.h"
#include "builders/shapes/sides.h"

/* One end of an edge, seen from the vertex there. */
typedef struct edge_end {
    qv_point at, toward;
    uint32_t edge;
    bool leaves;
} edge_end;

typedef struct edge_link {
    uint32_t next;   /* the edge that follows */
    uint32_t vertex; /* a number for the point where this one starts */
    bool walked;
} edge_link;

typedef struct linker {
    const qv_directed_edges *edges;
    qv_job *job;
    edge_link *links;
    uint32_t *depth; /* of each vertex on the trail, from 1; 0 if it is not on it */
    QV_ARRAY(uint32_t) trail;
    QV_ARRAY(edge_end) spokes; /* of one vertex */
} linker;

static int compare_edge_ends(const void *first, const void *second) {
    const edge_end *a = first, *b = second;
    return qv_compare_directions(a->at, a->toward, b->toward);
}

/* An edge that arrives goes on with the next spoke clockwise, across the wedge on its left. */
static bool link_edge_ends(linker *l, uint32_t vertex) {
    edge_end *spokes = l->spokes.items;
    size_t count = l->spokes.count;
    if (count > 2) qv_sort_items(spokes, count, sizeof *spokes, compare_edge_ends);
    for (size_t i = 0; i < count; i++) {
        const edge_end *clockwise = &spokes[(i ? i : count) - 1];
        if (spokes[i].leaves == clockwise->leaves) return false;
        edge_link *own = &l->links[spokes[i].edge];
        if (clockwise->leaves)
            own->next = clockwise->edge;
        else
            own->vertex = vertex;
    }
    return true;
}

static bool link_edges(linker *l, bool *sound) {
    const qv_directed_edge *edges = l->edges->items;
    size_t count = 2 * l->edges->count;
    qv_vertex_place *ends = qv_take(l->job->pool, count, sizeof *ends);
    if (!ends) return false;
    for (uint32_t i = 0; i < count; i++)
        ends[i] = (qv_vertex_place){i % 2 ? edges[i / 2].to : edges[i / 2].from, i / 2, i % 2};
    bool done = qv_sort_places(ends, count, l->job->pool);
    for (uint32_t i = 0, vertex = 0; done && *sound && i < count; i++) {
        const qv_directed_edge *edge = &edges[ends[i].owner];
        bool leaves = ends[i].index == 0;
        edge_end own = {ends[i].point, leaves ? edge->to : edge->from, ends[i].owner, leaves};
        done = QV_PUSH(l->spokes, own) && qv_job_tick(l->job, "linking the edges", i, count);
        if (i + 1 < count && qv_same(ends[i + 1].point, own.at)) continue;
        *sound = link_edge_ends(l, vertex++);
        l->spokes.count = 0;
    }
    qv_give_back(l->job->pool, ends);
    return done;
}

/* Makes a ring of the trail past its first `kept` edges. */
static bool cut_ring(linker *l, size_t kept, qv_shapes *rings) {
    if (!qv_begin_ring(rings, QV_RING_OUTER)) return false;
    for (size_t i = kept; i < l->trail.count; i++) {
        uint32_t edge = l->trail.items[i];
        l->depth[l->links[edge].vertex] = 0;
        if (!qv_add_point(rings, l->edges->items[edge].from)) return false;
    }
    l->trail.count = kept;
    qv_ring_span *ring = qv_last_ring(rings);
    if (qv_winding(qv_points_of(rings, ring), ring->count) < 0) ring->kind = QV_RING_HOLE;
    return true;
}

static bool walk_linked_edges(linker *l, qv_shapes *rings) {
    for (uint32_t start = 0; start < l->edges->count; start++) {
        for (uint32_t edge = start; !l->links[edge].walked; edge = l->links[edge].next) {
            l->links[edge].walked = true;
            if (!QV_PUSH(l->trail, edge)) return false;
            l->depth[l->links[edge].vertex] = (uint32_t)l->trail.count;
            uint32_t met = l->depth[l->links[l->links[edge].next].vertex];
            if (met && !cut_ring(l, met - 1, rings)) return false;
        }
    }
    return true;
}

/* Appends each outer ring with its holes behind it. */
static bool add_in_order(qv_shapes *polygons, const qv_shapes *rings,
                         const qv_ring_survey *survey) {
    size_t count = rings->rings.count;
    size_t *next =
        qv_take(rings->points.pool, count + 1, sizeof *next); /* in the same polygon, from 1 */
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
            done = qv_add_ring(polygons, rings, &rings->rings.items[r - 1]);
    }
    qv_give_back(rings->points.pool, next);
    return done;
}

/* Appends simple rings, in no order. */
static bool add_linked(qv_shapes *rings, const qv_directed_edges *edges, bool *sound, qv_job *job) {
    *sound = true;
    if (!edges->count) return true;
    linker l = {.edges = edges, .job = job, .trail.pool = job->pool, .spokes.pool = job->pool};
    l.links = qv_take(job->pool, edges->count, sizeof *l.links);
    l.depth = qv_take(job->pool, edges->count, sizeof *l.depth);
    bool done =
        l.links && l.depth && link_edges(&l, sound) && (!*sound || walk_linked_edges(&l, rings));
    qv_give_back(job->pool, l.links);
    qv_give_back(job->pool, l.depth);
    QV_DISCARD(l.trail);
    QV_DISCARD(l.spokes);
    return done;
}

/* The edges are appended to some finished rings, as rings. */
static bool assemble_with_rings(qv_shapes *rings, const qv_directed_edges *edges,
                                qv_shapes *polygons, bool *sound, qv_job *job) {
    qv_ring_survey survey = {0};
    bool done = add_linked(rings, edges, sound, job) && qv_survey_rings(rings, &survey, job);
    *sound = *sound && survey.flaw == QV_FLAW_NONE && !survey.splits.count;
    done = done && (!*sound || add_in_order(polygons, rings, &survey));
    qv_survey_free(&survey);
    return done;
}

bool qv_assemble(const qv_directed_edges *edges, qv_shapes *polygons, bool *sound, qv_job *job) {
    qv_shapes rings = qv_shapes_in(job->pool);
    bool done = assemble_with_rings(&rings, edges, polygons, sound, job);
    qv_shapes_free(&rings);
    return done;
}

/* Appends those of a tidy ring with these points, as it runs or else backward. */
static bool add_directed_edges(qv_directed_edges *edges, const qv_point *points,
                               const qv_ring_span *ring, bool forward) {
    for (size_t i = 0; i < ring->count; i++) {
        qv_point a = points[i], b = points[qv_index_after(ring, i)];
        if (!QV_PUSH(*edges, (forward ? (qv_directed_edge){a, b} : (qv_directed_edge){b, a})))
            return false;
    }
    return true;
}

/* Only the rings that touch are taken apart. */
static bool add_relinked(qv_shapes *polygons, const qv_shapes *shapes, const qv_ring_survey *survey,
                         qv_job *job) {
    qv_shapes whole = qv_shapes_in(job->pool);
    qv_directed_edges edges = {.pool = job->pool};
    bool done = true, sound; /* the survey has shown that already */
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        const qv_ring_facts *facts = &survey->rings[r];
        done = facts->touched ? add_directed_edges(&edges, qv_points_of(shapes, ring), ring,
                                                   facts->inside_left)
                              : qv_add_ring(&whole, shapes, ring);
    }
    done = done && assemble_with_rings(&whole, &edges, polygons, &sound, job);
    qv_shapes_free(&whole);
    QV_DISCARD(edges);
    return done;
}

bool qv_regroup(qv_shapes *shapes, qv_ring_survey *survey, qv_job *job) {
    qv_shapes polygons = qv_shapes_in(job->pool);
    bool done = survey->touching ? qv_apply_splits(shapes, &survey->splits) &&
                                       add_relinked(&polygons, shapes, survey, job)
                                 : add_in_order(&polygons, shapes, survey);
    if (done) qv_shapes_replace(shapes, &polygons);
    qv_shapes_free(&polygons);
    return done;
}

bool qv_try_regroup(qv_shapes *shapes, bool *sound, qv_job *job) {
    qv_ring_survey survey;
    bool done = qv_survey_rings(shapes, &survey, job);
    *sound = survey.flaw == QV_FLAW_NONE;
    done = done && (!*sound || qv_regroup(shapes, &survey, job));
    qv_survey_free(&survey);
    return done;
}
