/* A source: the funnels that a wavefront has kept, frozen for queries.
 *
 * The funnels that follow one another through a sleeve belong to one homotopy class: one way round
 * the holes. They lie in an array indexed by triangle.
 *
 *       triangle   7   8   9  10  11  12       Two wavefronts have come into this sleeve, one from
 *       class A    ------------->              each end, and have met in triangles 9 and 10.
 *       class B            <-------------
 *
 * The distance to a point is the least that the funnels of its triangle give. The nearest point
 * that a class offers on a straight stretch, through any number of its triangles, comes from the
 * stretch's two ends alone (segment.h). */
#ifndef QV_SOURCE_H
#define QV_SOURCE_H

#include "common/base/workspace.h"
#include "common/wavefront/wavefront.h"

typedef struct qv_homotopy {
    qv_id low, high; /* its first and last triangle */
    qv_id base;      /* its funnel in triangle t is base + t, modulo 2^32 */
    float lower;     /* the least of its funnels' bounds */
} qv_homotopy;

struct qv_source {
    qv_pool pool;
    const qv_map *map;
    const qv_map *sight; /* the same, unless sight has a map of its own */
    qv_engine engine;
    unsigned uses;

    qv_point at; /* of its one origin, or the first of several */
    qv_location location;
    double radius; /* no origin is further than this from `at` */
    qv_origin *origin;
    qv_id *origin_node; /* by origin: the node that is there */
    qv_id *origin_of;   /* by node: where its path starts; NULL if the top node is the one origin */
    qv_id origin_count;

    qv_node *node; /* a frozen tree */
    qv_id *corner; /* by node; QV_NONE at the start of a walk */
    qv_id node_count;
    qv_id
        *best_node; /* by corner: the one with the shortest path; QV_NONE if no walk leads there */

    /* A funnel's `lower` holds for the later funnels of its class too. */
    qv_funnel *funnel;
    qv_id funnel_count;
    qv_homotopy *homotopy;
    qv_id *homotopy_start; /* by sleeve */
    float *least;          /* by sleeve: the least of its classes' bounds, and its slices' */

    /* As funnels, the slices have the numbers from `funnel_count` on. */
    qv_convoys convoys;

    /* For a source with lines or areas, and otherwise NULL (common/lines/). */
    struct qv_lines *lines;
    struct qv_areas *areas;

    /* For the default engine of qv_see. The inflow of a half-edge is a bound on the shortest paths
     * that come in by it, and infinite if none does. The own slot is 0 where an origin stands. */
    float *inflow;

    /* Until it has prospects: the triangles, in the order that walks came to them. */
    qv_id *outward;
    qv_id outward_count;
    struct qv_prospect *prospect;
    uint64_t beam_budget; /* the steps after which it hands over to the paper's method; 0: never */

    /* The paper's structures, each built only if some use calls for it. */
    struct qv_path_map *path_map;
    struct qv_paths *capsules; /* round the tree's paths, for qv_meet */
    struct qv_decomposition *decomposition;
    struct qv_ocean *ocean;
};

static inline qv_tree qv_tree_of(const qv_source *source) {
    return (qv_tree){source->node, source->map->point_error};
}

/* Whether a walk starts at this node, and so has not bent yet. */
static inline bool qv_is_start(const qv_source *source, qv_id node) {
    return source->corner[node] == QV_NONE;
}

/* The index of the origin that a node's path comes from. */
static inline qv_id qv_origin_of(const qv_source *source, qv_id node) {
    return source->origin_of ? source->origin_of[node] : 0;
}

/* Whether segment queries walk the cells of the paper's decomposition. */
static inline bool qv_uses_cells(const qv_source *source) {
    return source->engine == QV_ENGINE_BUNDLES || source->engine == QV_ENGINE_CORRIDORS;
}

static inline qv_id qv_homotopy_count(const qv_source *source, qv_id sleeve) {
    return source->homotopy_start[sleeve + 1] - source->homotopy_start[sleeve];
}

static inline const qv_funnel *qv_funnel_of(const qv_source *source, qv_id id) {
    if (id < source->funnel_count) return &source->funnel[id];
    return &source->convoys.slice[id - source->funnel_count].funnel;
}

/* Whether any walk leads into a free triangle. */
static inline bool qv_is_reached(const qv_source *source, qv_id triangle) {
    return qv_homotopy_count(source, qv_sleeve(source->map, triangle)) > 0;
}

/* Whether it is too large to stay in the cache, so that fetching ahead pays. The size is that of a
 * common last-level cache, and affects only speed. */
static inline bool qv_is_large(const qv_source *source) {
    const size_t cache_bytes = (size_t)8 << 20;
    return source->pool.bytes > cache_bytes;
}

/* Spreads a wavefront from the source's origins, and keeps the result (freeze.c). */
bool qv_source_index(qv_build *build, qv_source *source, bool with_inflow);

/* The first broken invariant of the tree and the funnels, or NULL (validate.c). */
const char *qv_source_validate(const qv_source *source);

/* ---- Distances (distance.c) ------------------------------------------------------------------ */

/* qv_arrive_through, in a source's tree. */
qv_arrival qv_arrive_by_funnel(qv_tree tree, const qv_funnel *funnel,
                               const qv_implicit_point *point);

/* The path through one funnel to a point in its triangle; QV_NO_ARRIVAL if it is outside a slice.
 */
qv_arrival qv_arrive_by(const qv_source *source, qv_id funnel, const qv_implicit_point *point);

/* Improves `best` by the paths to a point in a free triangle. */
void qv_arrive_in(const qv_source *source, qv_id triangle, const qv_implicit_point *point,
                  qv_arrival *best, uint64_t *counts);

/* The same for a located point, from all its sides. */
void qv_arrive_at(const qv_source *source, qv_location location, qv_point at, qv_arrival *best,
                  uint64_t *counts);

/* Hands an arrival to the caller as a walk. */
static inline qv_status qv_report(qv_arrival arrival, qv_walk *walk) {
    if (arrival.root == QV_NONE) return QV_UNREACHABLE;
    *walk = (qv_walk){arrival.length, arrival.at, arrival.root};
    return QV_OK;
}

#endif
