/* The funnels of a triangle, or those of them that can matter near a given segment.
 *
 * Most triangles have one to three, and they are simply listed. A long thin triangle beside many
 * holes can have thousands. Such a crowd is sorted along each portal, where each funnel is shortest
 * only in the wedge beyond its share, and a binary tree of two half-planes a node finds the wedges
 * that a segment touches. Sleeves of many triangles are always listed, by strand. */
#ifndef QV_WEDGES_H
#define QV_WEDGES_H

#include "common/source/source.h"

enum {
    QV_CROWD_STRANDS = 12,
    QV_CROWD_TRIANGLES = 6,
    QV_CROWD_LEAF = 3
};

/* The points p with normal . (p - the triangle's first corner) <= offset, for both sides. */
typedef struct qv_wedge {
    qv_point normal[2];
    double offset[2];
} qv_wedge;

/* The funnels that come in by one half-edge, and the first node of their tree, which is in
 * preorder. */
typedef struct qv_crowd {
    qv_id first_member, first_wedge;
} qv_crowd;

typedef struct qv_crowds {
    qv_id *first_crowd; /* by crowded sleeve; the others follow by half-edge */
    qv_crowd *crowd;
    qv_id count;
    qv_id *member;
    qv_wedge *wedge;
} qv_crowds;

/* Crowds are built in two steps, so that the visits can be freed between them. `strand_of` is by
 * visit; the members returned are in scratch memory, or NULL if there is none. */
struct qv_member *qv_crowds_gather(qv_source *source, const qv_wavefront *wave,
                                   const qv_id *strand_of);
bool qv_crowds_plant(qv_build *build, qv_source *source, struct qv_member *members);

static inline bool qv_has_wedge_trees(const qv_source *source, qv_id sleeve) {
    const qv_id *start = source->map->sleeve_start;
    return source->homotopy_start[sleeve + 1] - source->homotopy_start[sleeve] > QV_CROWD_STRANDS &&
           start[sleeve + 1] - start[sleeve] <= QV_CROWD_TRIANGLES;
}

/* A search in progress. */
typedef struct qv_funnel_cursor {
    const qv_source *source;
    qv_id triangle;
    qv_id next, end; /* strands, or the members of a leaf */
    bool crowded;
    int depth;
    qv_point a, b;
    struct qv_subtree {
        qv_id wedge, first, count;
    } stack[36];
} qv_funnel_cursor;

/* All the funnels of a free triangle. */
static inline void qv_funnels_in(qv_funnel_cursor *roll, const qv_source *source, qv_id triangle) {
    const qv_id *start = &source->homotopy_start[qv_sleeve(source->map, triangle)];
    roll->source = source;
    roll->triangle = triangle;
    roll->next = start[0];
    roll->end = start[1];
    roll->crowded = false;
}

void qv_roll_start_crowd(qv_funnel_cursor *roll, qv_point a, qv_point b);
qv_id qv_roll_next_in_crowd(qv_funnel_cursor *roll);

/* At least those that are shortest somewhere on the segment from a to b. */
static inline void qv_funnels_near(qv_funnel_cursor *roll, const qv_source *source, qv_id triangle,
                                   qv_point a, qv_point b) {
    qv_funnels_in(roll, source, triangle);
    if (qv_has_wedge_trees(source, qv_sleeve(source->map, triangle)))
        qv_roll_start_crowd(roll, a, b);
}

/* The next funnel, or QV_NONE. */
static inline qv_id qv_next_funnel(qv_funnel_cursor *roll) {
    if (roll->crowded) return qv_roll_next_in_crowd(roll);
    while (roll->next < roll->end) {
        const qv_homotopy *strand = &roll->source->homotopy[roll->next++];
        if (roll->triangle - strand->low <= strand->high - strand->low)
            return strand->base + roll->triangle;
    }
    return QV_NONE;
}

#endif
