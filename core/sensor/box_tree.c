#include "sensor/box_tree.h"

qv_box *qv_box_tree_start(qv_box_tree *tree, qv_pool *pool, size_t count) {
    size_t leaves = 1;
    while (leaves < count) leaves *= 2;
    if (!QV_RESERVE(pool, tree->node, 2 * leaves)) return NULL;

    const qv_box empty = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    tree->first_leaf = leaves;
    tree->node[0] = empty;
    for (size_t i = count; i < leaves; i++) tree->node[leaves + i] = empty;
    return tree->node + leaves;
}

void qv_box_tree_finish(qv_box_tree *tree) {
    for (size_t i = tree->first_leaf - 1; i > 0; i--)
        tree->node[i] = qv_box_round_both(tree->node[2 * i], tree->node[2 * i + 1]);
}

qv_box_cursor qv_boxes_touching(const qv_box_tree *tree, qv_box box) {
    return (qv_box_cursor){.tree = tree, .box = box, .node = 1, .end = tree->first_leaf};
}

qv_box_cursor qv_boxes_along(const qv_box_tree *tree, qv_point a, qv_point b) {
    qv_box_cursor cursor = qv_boxes_touching(tree, qv_box_of_points(a, b));
    cursor.start = a;
    cursor.span = qv_sub(b, a);
    return cursor;
}

void qv_keep_boxes_between(qv_box_cursor *cursor, size_t first, size_t end) {
    cursor->end = end;
    cursor->node = first < end ? cursor->tree->first_leaf + first : 0;
}

static bool cursor_touches_box(const qv_box_cursor *cursor, const qv_box *box) {
    if (!qv_boxes_meet(*box, cursor->box)) return false;

    /* The line misses a box whose middle is further to one side than its corners reach back. */
    qv_point size = qv_sub(box->high, box->low);
    qv_point middle = qv_step(qv_sub(box->low, cursor->start), size, 0.5);
    double reach = (fabs(cursor->span.x) * size.y + fabs(cursor->span.y) * size.x) / 2;
    return fabs(qv_cross(cursor->span, middle)) <= reach;
}

/* The node that follows all of this one's subtree; 0 if none does. */
static size_t node_after_subtree(size_t node) {
    while (node % 2 == 1) node /= 2;
    return node == 0 ? 0 : node + 1;
}

bool qv_next_box(qv_box_cursor *cursor, qv_id *item) {
    const qv_box_tree *tree = cursor->tree;
    while (cursor->node != 0) {
        size_t node = cursor->node;
        bool touches = cursor_touches_box(cursor, &tree->node[node]);
        if (touches && node < tree->first_leaf) {
            cursor->node = 2 * node;
            continue;
        }

        cursor->node = node_after_subtree(node);
        if (!touches) continue;
        *item = (qv_id)(node - tree->first_leaf);
        return *item < cursor->end;
    }
    return false;
}
