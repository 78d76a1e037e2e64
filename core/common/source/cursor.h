/* Goes through the funnels of a free triangle:
 *
 *     qv_funnel_cursor cursor;
 *     qv_funnels_near(&cursor, source, triangle, a, b);
 *     for (qv_id id = qv_next_funnel(&cursor); id != QV_NONE; id = qv_next_funnel(&cursor)) ...
 *
 * It lists the classes of the triangle's sleeve, and then searches its packs for slices. */
#ifndef QV_CURSOR_H
#define QV_CURSOR_H

#include "common/source/source.h"

/* ---- Slices ---------------------------------------------------------------------------------- */

typedef struct qv_slice_cursor {
    const qv_convoys *convoys;
    qv_id next, end; /* in the triangle's list of packs */
    qv_point a, b;
    int waiting_count;
    qv_id waiting[QV_TALLEST_PACK]; /* the right halves of the pairs that it is in */
} qv_slice_cursor;

/* At least those that touch the segment from a to b; all of them if a and b are NaN. */
static inline void qv_slices_near(qv_slice_cursor *cursor, const qv_convoys *convoys,
                                  qv_id triangle, qv_point a, qv_point b) {
    cursor->convoys = convoys;
    cursor->next = convoys->pack_start ? convoys->pack_start[triangle] : 0;
    cursor->end = convoys->pack_start ? convoys->pack_start[triangle + 1] : 0;
    cursor->a = a;
    cursor->b = b;
    cursor->waiting_count = 0;
}

/* QV_NONE after the last. */
qv_id qv_next_slice(qv_slice_cursor *cursor);

/* ---- All funnels ----------------------------------------------------------------------------- */

typedef struct qv_funnel_cursor {
    const qv_source *source;
    qv_id triangle;
    qv_id next, end; /* classes */
    qv_slice_cursor slices;
} qv_funnel_cursor;

/* At least those that are shortest somewhere on the segment from a to b. */
static inline void qv_funnels_near(qv_funnel_cursor *cursor, const qv_source *source,
                                   qv_id triangle, qv_point a, qv_point b) {
    qv_id sleeve = qv_sleeve(source->map, triangle);
    cursor->source = source;
    cursor->triangle = triangle;
    cursor->next = source->homotopy_start[sleeve];
    cursor->end = source->homotopy_start[sleeve + 1];
    qv_slices_near(&cursor->slices, &source->convoys, triangle, a, b);
}

/* All of them. */
static inline void qv_funnels_in(qv_funnel_cursor *cursor, const qv_source *source,
                                 qv_id triangle) {
    const qv_point anywhere = {NAN, NAN};
    qv_funnels_near(cursor, source, triangle, anywhere, anywhere);
}

static inline qv_id qv_next_whole_funnel(qv_funnel_cursor *cursor) {
    while (cursor->next < cursor->end) {
        const qv_homotopy *homotopy = &cursor->source->homotopy[cursor->next++];
        /* One comparison tests both ends: below `low`, the unsigned difference is huge. */
        if (cursor->triangle - homotopy->low <= homotopy->high - homotopy->low)
            return homotopy->base + cursor->triangle;
    }
    return QV_NONE;
}

/* QV_NONE after the last. */
static inline qv_id qv_next_funnel(qv_funnel_cursor *cursor) {
    qv_id funnel = qv_next_whole_funnel(cursor);
    if (funnel != QV_NONE || cursor->slices.end == 0) return funnel;

    qv_id slice = qv_next_slice(&cursor->slices);
    return slice == QV_NONE ? QV_NONE : cursor->source->funnel_count + slice;
}

/* The node of the next origin that stands in the triangle, or QV_NONE. Such an origin has a funnel
 * there that is the one node alone. */
static inline qv_id qv_next_origin(qv_funnel_cursor *cursor) {
    for (qv_id id = qv_next_whole_funnel(cursor); id != QV_NONE;
         id = qv_next_whole_funnel(cursor)) {
        const qv_funnel *funnel = &cursor->source->funnel[id];
        if (funnel->left == funnel->right) return funnel->apex;
    }
    return QV_NONE;
}

#endif
