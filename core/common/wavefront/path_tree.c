#include "common/wavefront/path_tree.h"

/* What freezing needs to know of a node's descendants. */
typedef struct subtree {
    qv_id size;
    qv_id heavy_child, heavy_size; /* the child with the largest subtree, and that one's size */
    qv_id next_number;             /* for its next other child */
} subtree;

/* Children have higher numbers, so one pass from the end sees them before their parents. */
static void measure_subtrees(const qv_node *grown, qv_id count, subtree *below) {
    for (qv_id id = count - 1; id != QV_SOURCE_NODE; id--) {
        subtree *parent = &below[grown[id].parent];
        below[id].size++;
        parent->size += below[id].size;

        bool is_heaviest = below[id].size > parent->heavy_size;
        parent->heavy_child = qv_choose(is_heaviest, id, parent->heavy_child);
        parent->heavy_size = qv_choose(is_heaviest, below[id].size, parent->heavy_size);
    }
}

bool qv_tree_freeze(qv_pool *scratch, const qv_node *grown, qv_id count, qv_node *frozen,
                    qv_id *renamed) {
    subtree *below;
    if (!QV_NEW_ZERO(scratch, below, count)) return false;
    measure_subtrees(grown, count, below);

    renamed[QV_SOURCE_NODE] = QV_SOURCE_NODE;
    frozen[QV_SOURCE_NODE] = grown[QV_SOURCE_NODE];
    below[QV_SOURCE_NODE].next_number = 1 + below[QV_SOURCE_NODE].heavy_size;

    for (qv_id id = 1; id < count; id++) {
        qv_node node = grown[id];
        subtree *parent = &below[node.parent];
        bool is_heavy = parent->heavy_child == id;
        node.parent = renamed[node.parent];

        qv_id number = qv_choose(is_heavy, node.parent + 1, parent->next_number);
        node.skip = qv_choose(is_heavy, frozen[node.parent].skip, number);
        parent->next_number += qv_choose(is_heavy, 0, below[id].size);

        below[id].next_number = number + 1 + below[id].heavy_size;
        renamed[id] = number;
        frozen[number] = node;
    }

    qv_pool_free(scratch, below);
    return true;
}
