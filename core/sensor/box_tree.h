/* A tree of bounding boxes over a list, to find the items that come near a segment or a box.
 *
 * It keeps the list's own order, so it is built in O(n) time with no sort. That suits the curves of
 * a border, which are listed round their eye and so lie near their neighbours. A search costs
 * O(log n) for each box that it touches.
 *
 *     qv_box_cursor cursor = qv_boxes_along(tree, a, b);
 *     for (qv_id item; qv_next_box(&cursor, &item);) ...                                         */
#ifndef QV_BOX_TREE_H
#define QV_BOX_TREE_H

#include "common/base/memory.h"
#include "common/geometry/box.h"

/* Node 1 is the root, and node i has the children 2i and 2i + 1. */
typedef struct qv_box_tree {
    qv_box *node;
    size_t first_leaf; /* a power of two; there are twice as many nodes. It is 0 for no tree */
} qv_box_tree;

/* Makes room for so many items, and returns their boxes for the caller to fill; or NULL. */
qv_box *qv_box_tree_start(qv_box_tree *tree, qv_pool *pool, size_t count);
void qv_box_tree_finish(qv_box_tree *tree);

typedef struct qv_box_cursor {
    const qv_box_tree *tree;
    qv_box box;
    qv_point start, span; /* of the segment; a span of zero rules nothing out */
    size_t node;          /* the next to look at; 0 after the last */
    size_t end;           /* it lists no item from this one on */
} qv_box_cursor;

qv_box_cursor qv_boxes_touching(const qv_box_tree *tree, qv_box box);
qv_box_cursor qv_boxes_along(const qv_box_tree *tree, qv_point a, qv_point b);

/* Keeps a new cursor to the items from `first` up to, but not including, `end`. */
void qv_keep_boxes_between(qv_box_cursor *cursor, size_t first, size_t end);

/* Gives the items in their order. Returns false when there is none left. */
bool qv_next_box(qv_box_cursor *cursor, qv_id *item);

#endif
