#include "common/wavefront/funnel.h"

static double side_of_simple(qv_point p, qv_point q, const qv_implicit_point *spot) {
    if (!spot->a) return qv_orient_value(p, q, spot->at);
    return (1 - spot->t) * qv_orient_value(p, q, *spot->a) +
           spot->t * qv_orient_value(p, q, *spot->b);
}

double qv_orient_implicit(qv_point p, qv_point q, const qv_implicit_point *spot) {
    if (!spot->from) return side_of_simple(p, q, spot);
    return (1 - spot->t) * side_of_simple(p, q, spot->from) +
           spot->t * side_of_simple(p, q, spot->to);
}

bool qv_tree_freeze(qv_pool *scratch, const qv_node *grown, qv_id count, qv_node *frozen,
                    qv_id *renamed) {
    struct family {
        qv_id size, heavy;
        qv_id free_slot; /* for its next light child */
    } * of;
    if (!QV_NEW_ZERO(scratch, of, count)) return false;
    for (qv_id id = count; --id;) {
        struct family *parent = &of[grown[id].parent];
        parent->size += ++of[id].size;
        if (!parent->heavy || of[id].size > of[parent->heavy].size) parent->heavy = id;
    }
    for (qv_id id = 0; id < count; id++) {
        qv_node node = grown[id];
        qv_id place = 0;
        if (id) {
            struct family *parent = &of[node.parent];
            node.parent = renamed[node.parent];
            place = parent->heavy == id ? node.parent + 1 : parent->free_slot;
            node.skip = parent->heavy == id ? frozen[node.parent].skip : place;
            if (parent->heavy != id) parent->free_slot += of[id].size;
        }
        renamed[id] = place;
        of[id].free_slot = place + 1 + (of[id].heavy ? of[of[id].heavy].size : 0);
        frozen[place] = node;
    }
    qv_pool_free(scratch, of);
    return true;
}
