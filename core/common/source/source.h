/* A source: the wavefront's result, frozen for queries.
 *
 * The funnels that follow one another through a sleeve form a strand, and lie in an array indexed
 * by triangle. A strand is one way round the holes, so the nearest point that it offers on a
 * straight stretch through any number of its triangles comes from the stretch's two ends alone. */
#ifndef QV_SOURCE_H
#define QV_SOURCE_H

#include "common/base/workspace.h"
#include "common/wavefront/wavefront.h"

typedef struct qv_homotopy {
    qv_id low, high; /* its triangles */
    qv_id base;      /* the funnel in triangle t is base + t, modulo 2^32 */
    float lower;
} qv_homotopy;

struct qv_source {
    qv_pool pool;
    const qv_map *map, *sight;
    qv_engine engine;
    unsigned uses;
    qv_point at;
    qv_location location;
    qv_node *node;
    qv_id *corner; /* by node */
    qv_id node_count;
    qv_id *best_node; /* by corner; QV_NONE if no walk leads there */
    /* No shortest path that uses a funnel, or a later one of its strand, is under its `lower`. */
    qv_funnel *funnel;
    qv_id funnel_count;
    qv_homotopy *homotopy;
    qv_id *homotopy_start; /* by sleeve */
    float *least;          /* by sleeve: the least of its strands' bounds */
    struct qv_crowds *crowds;
    /* By half-edge, a bound on the paths that come in by it; infinite if none does. The fourth slot
     * is 0 in the source's own triangles. Kept only for qv_see. */
    float *inflow;
    struct qv_prospect *prospect;
    struct qv_path_map *path_map;
    struct qv_paths *capsules; /* the tree, for qv_meet */
    struct qv_decomposition *decomposition;
    struct qv_ocean *ocean;
};

static inline qv_tree qv_tree_of(const qv_source *source) {
    return (qv_tree){source->node, source->map->point_error};
}

/* Whether segment queries walk the cells of the paper's decomposition. */
static inline bool qv_uses_cells(const qv_source *source) {
    return source->engine == QV_ENGINE_BUNDLES || source->engine == QV_ENGINE_CORRIDORS;
}

/* Whether any walk leads into a free triangle. */
static inline bool qv_is_reached(const qv_source *source, qv_id triangle) {
    const qv_id *start = &source->homotopy_start[qv_sleeve(source->map, triangle)];
    return start[0] < start[1];
}

/* Whether it is too large to stay in the cache, so that fetching ahead pays. */
static inline bool qv_is_large(const qv_source *source) {
    return source->pool.bytes > (size_t)8 << 20;
}

/* A length in the unit of qv_bound_below, rounded up. */
static inline float qv_bound_above(const qv_map *map, double length) {
    return (float)(length * map->per_tolerance * (1 + 2e-7));
}

static const qv_arrival QV_NO_ARRIVAL = {INFINITY, {NAN, NAN}, QV_NONE};

bool qv_source_freeze(qv_source *source, qv_wavefront *wave);

/* The path through one funnel to a spot in its triangle. */
qv_arrival qv_arrive_by(const qv_source *source, qv_id funnel, const qv_implicit_point *spot);

/* Improves `best` by the paths to a spot in a free triangle. */
void qv_arrive_in(const qv_source *source, qv_id triangle, const qv_implicit_point *spot,
                  qv_arrival *best, uint64_t *counts);

/* The same for a located point, from all its sides. */
void qv_arrive_at(const qv_source *source, qv_location place, qv_point p, qv_arrival *best,
                  uint64_t *counts);

static inline qv_status qv_report(qv_arrival arrival, qv_walk *walk) {
    if (arrival.root == QV_NONE) return QV_UNREACHABLE;
    *walk = (qv_walk){arrival.length, arrival.at, arrival.root};
    return QV_OK;
}

#endif
