#include "common/wavefront/path_tree.h"

/* What freezing needs to know of a node's descendants. */
typedef struct subtree {
    qv_id size;
    qv_id heavy_child; /* the one with the largest subtree; 0, which is nobody's child, if none */
    qv_id next_number; /* for its next other child */
} subtree;

/* Children have higher numbers, so one pass from the end sees them before their parents. */
static void measure_subtrees(const qv_node *grown, qv_id count, subtree *below) {
    for (qv_id id = count - 1; id != QV_SOURCE_NODE; id--) {
        subtree *parent = &below[grown[id].parent];
        below[id].size++;
        parent->size += below[id].size;
        if (!parent->heavy_child || below[id].size > below[parent->heavy_child].size)
            parent->heavy_child = id;
    }
}

bool qv_tree_freeze(qv_pool *scratch, const qv_node *grown, qv_id count, qv_node *frozen,
                    qv_id *renamed) {
    subtree *below;
    if (!QV_NEW_ZERO(scratch, below, count)) return false;
    measure_subtrees(grown, count, below);

    for (qv_id id = 0; id < count; id++) {
        qv_node node = grown[id];
        qv_id number = QV_SOURCE_NODE;
        if (id != QV_SOURCE_NODE) {
            subtree *parent = &below[node.parent];
            node.parent = renamed[node.parent];
            if (parent->heavy_child == id) {
                number = node.parent + 1;
                node.skip = frozen[node.parent].skip;
            } else {
                number = parent->next_number;
                node.skip = number;
                parent->next_number += below[id].size;
            }
        }

        qv_id heavy_child = below[id].heavy_child;
        below[id].next_number = number + 1 + (heavy_child ? below[heavy_child].size : 0);
        renamed[id] = number;
        frozen[number] = node;
    }

    qv_pool_free(scratch, below);
    return true;
}
