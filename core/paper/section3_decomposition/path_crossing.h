/* The path-crossing structure: which edges of a path of a frozen tree meet a segment.
 *
 * A path is O(log n) runs of consecutive nodes. Each run is halved again and again, and each part
 * is stored as a capsule: its chord, and how far it strays from that. A search opens only the
 * capsules that the segment touches, which is O(1) of each size unless the path winds close by many
 * times. */
#ifndef QV_PATH_CROSSING_H
#define QV_PATH_CROSSING_H

#include "common/source/source.h"

typedef struct qv_paths {
    qv_tree tree;
    double unit;       /* of the radii */
    qv_id *run_length; /* by the run's first node */
    float *radius;     /* of a part of two or more edges, at the first node of its second half */
    float *bulge;      /* by node, for an edge that stands for a curve; or NULL */
} qv_paths;

/* A piece of the line through two input points. Sides are exact, and places along it rounded. */
typedef struct qv_line {
    qv_point origin, toward;
    qv_point zero, direction; /* a place is a distance from `zero` */
    double from, to;
    double grazed_side; /* the side on which `toward` counts for qv_paths_cross */
    uint64_t *counts;
} qv_line;

static inline double qv_line_position(const qv_line *line, qv_point p) {
    return qv_dot(qv_sub(p, line->zero), line->direction);
}

/* `paths` has its tree and bulges set. */
bool qv_paths_build(qv_pool *pool, const qv_map *map, qv_paths *paths, qv_id count);

/* Builds source->capsules, over the source's own tree, for qv_meet. */
bool qv_source_capsules_build(qv_source *source);

/* Is offered an edge, and the node at its start. Returns true to end the search. */
typedef bool qv_edge_fn(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b);

/* A path of the tree from `top` down to `bottom`, and then straight on to `end`. */
typedef struct qv_route {
    qv_id top, bottom;
    qv_point end;
} qv_route;

/* Offers, in order, every edge that might meet the line; true if the search was ended. */
bool qv_paths_search(const qv_paths *paths, qv_route route, const qv_line *line, qv_edge_fn *visit,
                     void *context);

/* The places at which an edge meets the whole line: none, one, or its two ends. */
int qv_line_meets(const qv_line *line, qv_point a, qv_point b, double slack, double places[2]);

/* Whether the path changes sides within the piece. */
bool qv_paths_cross(const qv_paths *paths, qv_route route, const qv_line *line);

#endif
