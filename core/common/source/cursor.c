#include "common/source/cursor.h"

static void push_subtree(qv_funnel_cursor *cursor, qv_id wedge, qv_id first, qv_id count) {
    QV_ASSERT(cursor->waiting_count < QV_MOST_WAITING_SUBTREES);
    cursor->waiting[cursor->waiting_count++] = (qv_wedge_subtree){wedge, first, count};
}

void qv_start_in_wedge_trees(qv_funnel_cursor *cursor, qv_point a, qv_point b) {
    const qv_source *source = cursor->source;
    qv_id first_edge = qv_first_edge(cursor->triangle);
    qv_point base = qv_tail(source->map, first_edge);
    cursor->is_in_trees = true;
    cursor->next = 0;
    cursor->end = 0;
    cursor->a = qv_sub(a, base);
    cursor->b = qv_sub(b, base);
    cursor->waiting_count = 0;

    const qv_wedge_tree *tree = &source->wedge_trees->tree[qv_wedge_tree_index(source, first_edge)];
    for (int slot = 0; slot < QV_SLOTS_PER_TRIANGLE; slot++) {
        qv_id count = tree[slot + 1].first_member - tree[slot].first_member;
        if (count > 0) push_subtree(cursor, tree[slot].first_wedge, tree[slot].first_member, count);
    }
}

/* Whether the cursor's segment lies wholly outside one side of a wedge. */
static bool is_beside_wedge(const qv_funnel_cursor *cursor, const qv_wedge *wedge, int side) {
    qv_point normal = wedge->normal[side];
    return qv_min(qv_dot(normal, cursor->a), qv_dot(normal, cursor->b)) > wedge->offset[side];
}

qv_id qv_next_in_wedge_trees(qv_funnel_cursor *cursor) {
    const qv_wedge_trees *trees = cursor->source->wedge_trees;

    while (cursor->next == cursor->end) {
        if (cursor->waiting_count == 0) return QV_NONE;
        qv_wedge_subtree at = cursor->waiting[--cursor->waiting_count];
        const qv_wedge *wedge = &trees->wedge[at.wedge];
        if (is_beside_wedge(cursor, wedge, QV_LEFT) || is_beside_wedge(cursor, wedge, QV_RIGHT))
            continue;

        qv_id on_left = qv_members_on_left(at.member_count);
        if (on_left == 0) {
            cursor->next = at.first_member;
            cursor->end = at.first_member + at.member_count;
        } else {
            qv_id left = at.wedge + 1, right = left + qv_wedge_node_count(on_left);
            push_subtree(cursor, right, at.first_member + on_left, at.member_count - on_left);
            push_subtree(cursor, left, at.first_member, on_left);
        }
    }
    return trees->member[cursor->next++];
}
