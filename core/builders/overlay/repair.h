/* Giving invalid polygons their plain meaning.
 *
 * A ring encloses all that it winds round, a polygon is its outer ring less the union of its holes,
 * and a map is the union of its polygons. Only the polygons that a sweep finds fault with are
 * rebuilt, so the area of a valid map never changes. */
#ifndef QV_REPAIR_H
#define QV_REPAIR_H

#include "builders/overlay/sweep.h"

enum {
    /* For two steps that may each leave work for the other. Two turns nearly always do. */
    QV_MENDING_TURNS = 8
};

/* Polygons that had the same kind of repair, and the flaw of the first. */
typedef struct qv_flaw_tally {
    size_t count;
    qv_flaw flaw;
    qv_ring_span rings[2]; /* perhaps one twice */
    qv_point where;
} qv_flaw_tally;

typedef struct qv_repairs {
    qv_flaw_tally without_holes, with_holes;
    bool merged;
    qv_point merged_at;
} qv_repairs;

/* Makes tidy polygons valid. `found` starts zeroed, and tells what that took. */
bool qv_make_valid(qv_shapes *polygons, qv_repairs *found, qv_job *job);

/* The same, where nobody needs to be told. */
bool qv_mend(qv_shapes *polygons, qv_job *job);

/* Gives tidy walls a shared vertex with each other and with valid polygons, wherever they meet. The
 * polygons stay valid, and qv_map_create then takes both. */
bool qv_node_walls(qv_shapes *polygons, qv_shapes *walls, qv_job *job);

#endif
