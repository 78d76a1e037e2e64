/* Finding the segments near a segment or a point, in a balanced tree of boxes.
 *
 * The segments are halved again and again along the longer side of their middles' box, which takes
 * n log n steps. A search visits the boxes that come near its own segment: about log n of them, and
 * more where many long segments have overlapping boxes. It misses nothing, whatever the rounding,
 * and may find segments that are a little too far. */
#ifndef QVF_TREE_H
#define QVF_TREE_H

#include "geometry/shapes.h"

typedef struct qvf_segment {
    qv_point a, b;
    uint32_t ring, edge;
} qvf_segment;

typedef QVF_ARRAY(qvf_segment) qvf_segments;

/* Appends the edges of tidy rings, in their order. */
bool qvf_add_segments(qvf_segments *segments, const qvf_shapes *shapes);

typedef struct qvf_tree {
    const qvf_segment *segments;
    uint32_t *order; /* of the segments, such that each box holds a run of them */
    uint32_t count;
    qvf_box *boxes; /* the root is box 1, and the halves of box i are 2i and 2i + 1 */
} qvf_tree;

/* Of those that are `chosen`, or with NULL, of all. The segments must outlive the tree, which is to
 * be freed even after a failure. */
bool qvf_tree_build(qvf_tree *tree, const qvf_segments *segments, const bool *chosen);
void qvf_tree_free(qvf_tree *tree);

typedef struct qvf_branch {
    uint32_t box, first, end;
} qvf_branch;

typedef struct qvf_search {
    const qvf_segment *found;

    const qvf_tree *tree;
    double reach;
    qvf_box tight, bounds;  /* round the segment sought, and round all that is within reach */
    qv_point middle, along; /* of the segment sought, and the step from end to end */
    double strip;           /* how far from its line to look, times its length */
    qvf_branch leaf;        /* what is left of the one in hand */
    qvf_branch waiting[32]; /* one for each level */
    size_t depth;
} qvf_search;

/* Looks within `reach` of the segment from a to b. With any reach, near ones tend to come first. */
void qvf_search_begin(qvf_search *search, const qvf_tree *tree, qv_point a, qv_point b,
                      double reach);

/* Goes on with a part of that segment. */
void qvf_search_narrow(qvf_search *search, qv_point a, qv_point b);

/* Sets `found`, or returns false at the end. */
bool qvf_search_next(qvf_search *search);

/* Counts one more pair that a search among all the segments has found. Fails if they pass a limit,
 * as only thousands of segments on one spot do. Those could take hours, in little memory. */
bool qvf_count_pair(uint64_t *pairs, const qvf_segments *all, const char *way_out,
                    qvf_report *report);

#endif
