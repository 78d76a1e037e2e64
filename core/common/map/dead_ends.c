#include "common/map/dead_ends.h"

#include "common/base/invariant.h"

static bool is_dead_end_leaf(const qv_peeling *peeling, qv_id triangle) {
    if (qv_edge_set_size(peeling->open[triangle]) != 1) return false;
    return !peeling->keep || !peeling->keep[triangle];
}

qv_id qv_peel_dead_ends(const qv_peeling *peeling) {
    qv_id peeled = 0;
    for (qv_id start = 0; start < peeling->triangle_count; start++) {
        /* Only the parent can become a leaf, so following parents does the work of a queue. */
        qv_id triangle = start;
        while (is_dead_end_leaf(peeling, triangle)) {
            qv_id to_parent = qv_first_edge_in(peeling->open[triangle], triangle);
            qv_id to_child = peeling->twin(peeling->triangulation, to_parent);
            QV_ASSERT(qv_has_edge(peeling->open, to_child));

            peeling->open[triangle] = 0;
            qv_remove_edge(peeling->open, to_child);
            if (peeling->order) peeling->order[peeled] = to_parent;
            peeled++;

            triangle = qv_triangle_of(to_child);
        }
    }
    return peeled;
}
