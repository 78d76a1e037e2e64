/* Goes through the funnels of a free triangle:
 *
 *     qv_funnel_cursor cursor;
 *     qv_funnels_near(&cursor, source, triangle, a, b);
 *     for (qv_id id = qv_next_funnel(&cursor); id != QV_NONE; id = qv_next_funnel(&cursor)) ...
 *
 * It lists the classes of the triangle's sleeve, or searches its wedge trees if it has them. */
#ifndef QV_CURSOR_H
#define QV_CURSOR_H

#include "common/source/wedges.h"

enum {
    /* A triangle has four trees, and each level of one, of at most 32, leaves a subtree waiting. */
    QV_MOST_WAITING_SUBTREES = QV_SLOTS_PER_TRIANGLE + 32
};

typedef struct qv_wedge_subtree {
    qv_id wedge;
    qv_id first_member, member_count;
} qv_wedge_subtree;

typedef struct qv_funnel_cursor {
    const qv_source *source;
    qv_id triangle;
    qv_id next, end; /* classes, or the members of a leaf */
    bool is_in_trees;
    /* For the trees only: */
    int waiting_count;
    qv_point a, b; /* from the triangle's first corner */
    qv_wedge_subtree waiting[QV_MOST_WAITING_SUBTREES];
} qv_funnel_cursor;

void qv_start_in_wedge_trees(qv_funnel_cursor *cursor, qv_point a, qv_point b);
qv_id qv_next_in_wedge_trees(qv_funnel_cursor *cursor);

/* All of them. */
static inline void qv_funnels_in(qv_funnel_cursor *cursor, const qv_source *source,
                                 qv_id triangle) {
    qv_id sleeve = qv_sleeve(source->map, triangle);
    cursor->source = source;
    cursor->triangle = triangle;
    cursor->next = source->homotopy_start[sleeve];
    cursor->end = source->homotopy_start[sleeve + 1];
    cursor->is_in_trees = false;
}

/* At least those that are shortest somewhere on the segment from a to b. */
static inline void qv_funnels_near(qv_funnel_cursor *cursor, const qv_source *source,
                                   qv_id triangle, qv_point a, qv_point b) {
    qv_funnels_in(cursor, source, triangle);
    if (qv_has_wedge_trees(source, qv_sleeve(source->map, triangle)))
        qv_start_in_wedge_trees(cursor, a, b);
}

/* QV_NONE after the last. */
static inline qv_id qv_next_funnel(qv_funnel_cursor *cursor) {
    if (cursor->is_in_trees) return qv_next_in_wedge_trees(cursor);

    while (cursor->next < cursor->end) {
        const qv_homotopy *homotopy = &cursor->source->homotopy[cursor->next++];
        /* One comparison tests both ends: below `low`, the unsigned difference is huge. */
        if (cursor->triangle - homotopy->low <= homotopy->high - homotopy->low)
            return homotopy->base + cursor->triangle;
    }
    return QV_NONE;
}

/* The node of the next origin that stands in the triangle, or QV_NONE. Such an origin has a funnel
 * there that is the one node alone. */
static inline qv_id qv_next_origin(qv_funnel_cursor *cursor) {
    for (qv_id id = qv_next_funnel(cursor); id != QV_NONE; id = qv_next_funnel(cursor)) {
        const qv_funnel *funnel = &cursor->source->funnel[id];
        if (funnel->left == funnel->right) return funnel->apex;
    }
    return QV_NONE;
}

#endif
