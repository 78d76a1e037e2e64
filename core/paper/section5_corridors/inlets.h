/* Adds to the ocean the inlets that lie beside one corridor, or behind one portal. */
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

    /* These hold indices into `corner`, and are by side. */
    qv_id *taut[2]; /* the sides of the hourglass */
    qv_id taut_count[2];
    qv_id *funnel[2]; /* the chains of a funnel */
} qv_corridor;

bool qv_add_inlets_of_corridor(qv_source *source, qv_corridor *corridor);

/* For a portal of a junction that leads into a dead end, all of which is one bay. */
bool qv_add_bay_behind(qv_source *source, qv_id portal);

#endif
