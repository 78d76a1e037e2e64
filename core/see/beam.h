/* Beams find the windows that matter without finding the visibility polygon.
 *
 * A beam is a cone of sight that expands as for the polygon, but each of its flanks remembers the
 * least inflow through the edges that it has passed on its hidden side. A flank with none borders a
 * pocket that no walk comes out of, and is dropped: that leaves O(h) candidates. A beam stops where
 * its prospect is no better than the best walk so far, so it never enters a dead end, and it passes
 * quiet hourglasses by their two tangents. */
#ifndef QV_BEAM_H
#define QV_BEAM_H

#include "see/query.h"

enum {
    QV_LEFT,
    QV_RIGHT
};

typedef struct qv_flank {
    qv_id corner;
    float inflow;
    unsigned bearing;
} qv_flank;

typedef struct qv_beam {
    qv_flank side[2];
    qv_id exit;
    qv_id milestone; /* the last, or QV_NONE */
    unsigned due;    /* triangles until the next */
} qv_beam;

/* A beam as it was about to leave a triangle, kept every few triangles along a long one. Its own
 * `milestone` is the one before. */
typedef struct qv_beam qv_milestone;

/* A window is one flank of the last beam that had it. */
typedef struct qv_candidate {
    qv_beam beam;
    int side;
} qv_candidate;

typedef struct qv_scout {
    qv_query *query;
    float ceiling; /* the best length, as an inflow */
    unsigned prospect_ceiling;
    qv_id milestone_count;
} qv_scout;

/* Sends beams all round the target (beam.c). */
void qv_send_beams(qv_scout *scout);

/* Takes a flank that some walk comes up to (candidates.c). */
void qv_offer_flank(qv_scout *scout, const qv_beam *beam, int side);

#endif
