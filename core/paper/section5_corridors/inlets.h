/* Adds to the ocean the shores and inlets that lie beside one corridor, or behind one edge. */
#ifndef QV_INLETS_H
#define QV_INLETS_H

#include "paper/section5_corridors/ocean.h"

typedef struct qv_corridor_corner {
    qv_id corner;
    int side; /* QV_LEFT or QV_RIGHT, going through the corridor */
} qv_corridor_corner;

/* One corridor, and room to work on it. Each array has room for the longest that there can be. */
typedef struct qv_corridor {
    /* The ends of its portals, in the order in which they are passed. The first two are those of
     * its first portal, at the indices QV_LEFT and QV_RIGHT, and each triangle adds one more. */
    qv_corridor_corner *corner;
    qv_id count;
    qv_id exit, far_entry; /* the half-edges of the junctions at its start and at its end */

    /* These hold indices into `corner`, and are by side. */
    qv_id *taut[2]; /* the sides of the hourglass */
    qv_id taut_count[2];
    qv_id *funnel[2]; /* the chains of a funnel */
} qv_corridor;

/* The first and the last index of something. */
typedef struct qv_corridor_span {
    qv_id first, last;
} qv_corridor_span;

/* ---- inlets.c ---- */

/* Pulls it taut, and adds its shores, its channels and its inlets. */
bool qv_add_corridor(qv_source *source, qv_corridor *corridor);

/* For an edge of a junction that is a wall, or leads into a dead end, all of which is one bay. */
bool qv_add_closed_edge(qv_source *source, qv_id edge);

/* ---- shores.c ---- */

/* For a convex part of one side of the hourglass, given by indices into `taut`. */
bool qv_add_shores_of_side(qv_source *source, const qv_corridor *corridor, int side,
                           qv_corridor_span part);
bool qv_add_shore_along(qv_source *source, qv_id edge);

/* Records the channel beyond an edge of a junction. It has all the shores from its first on. */
void qv_close_channel(qv_ocean *ocean, qv_id exit, qv_channel channel);

#endif
