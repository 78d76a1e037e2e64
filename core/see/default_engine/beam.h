/* Beams find the windows that matter without finding the visibility polygon.
 *
 * A beam is a cone of sight that expands as for the polygon, but each of its flanks remembers the
 * least inflow through the edges that it has passed on its hidden side. A flank with none borders a
 * pocket that no walk comes out of, and is dropped: that leaves O(h) candidates. A beam stops where
 * its prospect is no better than the best walk so far, so it never enters a dead end, and it passes
 * quiet hourglasses by their two tangents.
 *
 * Prospects know the obstacles but only the rough bearing. A long beam is therefore also judged by
 * its distance from the source as the crow flies, and waits while others promise more. */
#ifndef QV_BEAM_H
#define QV_BEAM_H

#include "see/query.h"

enum {
    QV_WHOLE = QV_RIGHT + 1
};

typedef struct qv_beam_side {
    qv_id corner;
    float inflow;
    unsigned bearing;
} qv_beam_side;

typedef struct qv_beam {
    qv_beam_side side[2];
    qv_id exit;
    qv_id milestone; /* the last, or QV_NONE */
    unsigned due;    /* triangles until the next */
} qv_beam;

/* A beam as it was about to leave a triangle, kept every few triangles along a long one. Its own
 * `milestone` is the one before. */
typedef struct qv_beam qv_milestone;

/* A window, which is one flank of the last beam that had it, or a whole beam that waits. */
typedef struct qv_candidate {
    qv_beam beam;
    int side; /* or QV_WHOLE */
} qv_candidate;

typedef struct qv_beam_search {
    qv_query *query;
    float ceiling; /* the best length, as an inflow */
    unsigned prospect_ceiling;
    qv_id milestone_count;
    bool resumed; /* the first beams have all ended, or wait */
    qv_id queued; /* the candidates before this one have been put in the heap, or pruned */
} qv_beam_search;

/* Sends beams all round the target (beam.c). */
void qv_send_beams(qv_beam_search *scout);

void qv_resume_beam(qv_beam_search *scout, qv_beam beam);

/* Whether a beam should go on now. If not, it has been dropped or set aside (candidates.c). */
bool qv_beam_goes_on(qv_beam_search *scout, const qv_beam *beam);

/* Takes a flank that some walk comes up to (candidates.c). */
void qv_offer_flank(qv_beam_search *scout, const qv_beam *beam, int side);

#endif
