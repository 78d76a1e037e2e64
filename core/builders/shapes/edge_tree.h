/* Finding the segments near a segment or a point, in a balanced tree of boxes.
 *
 * The segments are halved again and again along the longer side of their middles' box, which takes
 * n log n steps. A search visits the boxes that come near its own segment: about log n of them, and
 * more where many long segments have overlapping boxes. It misses nothing, whatever the rounding,
 * and may find segments that are a little too far. */
#ifndef QV_EDGE_TREE_H
#define QV_EDGE_TREE_H

#include "builders/shapes/shapes.h"

typedef struct qv_ring_edge {
    qv_point a, b;
    uint32_t ring, edge;
} qv_ring_edge;

typedef QV_ARRAY(qv_ring_edge) qv_ring_edges;

/* Appends the edges of tidy rings, in their order. */
bool qv_add_ring_edges(qv_ring_edges *segments, const qv_shapes *shapes);

typedef struct qv_edge_tree {
    const qv_ring_edge *segments;
    uint32_t *order; /* of the segments, such that each box holds a run of them */
    uint32_t count;
    qv_box *boxes; /* the root is box 1, and the halves of box i are 2i and 2i + 1 */
    qv_pool *pool;
} qv_edge_tree;

/* Of those that are `chosen`, or with NULL, of all. The segments must outlive the tree, which is to
 * be freed even after a failure. */
bool qv_edge_tree_build(qv_edge_tree *tree, const qv_ring_edges *segments, const bool *chosen);
void qv_edge_tree_free(qv_edge_tree *tree);

typedef struct qv_tree_branch {
    uint32_t box, first, end;
} qv_tree_branch;

typedef struct qv_edge_search {
    const qv_ring_edge *found;

    const qv_edge_tree *tree;
    double reach;
    qv_box tight, bounds;       /* round the segment sought, and round all that is within reach */
    qv_point middle, along;     /* of the segment sought, and the step from end to end */
    double strip;               /* how far from its line to look, times its length */
    qv_tree_branch leaf;        /* what is left of the one in hand */
    qv_tree_branch waiting[32]; /* one for each level */
    size_t depth;
} qv_edge_search;

/* Looks within `reach` of the segment from a to b. With any reach, near ones tend to come first. */
void qv_edge_search_begin(qv_edge_search *search, const qv_edge_tree *tree, qv_point a, qv_point b,
                          double reach);

/* Looks for those whose bounds meet the box. */
void qv_edge_search_box(qv_edge_search *search, const qv_edge_tree *tree, qv_box box);

/* Goes on with a part of that segment. */
void qv_edge_search_narrow(qv_edge_search *search, qv_point a, qv_point b);

/* Sets `found`, or returns false at the end. */
bool qv_edge_search_next(qv_edge_search *search);

/* Counts one more pair that a search among all the segments has found. Fails if they pass a limit,
 * as only thousands of segments on one spot do. Those could take hours, in little memory. */
bool qv_count_pair(uint64_t *pairs, const qv_ring_edges *all, qv_remedy remedy, qv_job *job);

#endif
