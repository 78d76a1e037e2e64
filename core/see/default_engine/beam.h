/* Beams find the windows that matter, without finding the visibility polygon.
 *
 * The hidden side. The best walk ends the first time that it sees the target, so all of it before
 * its end is in shadow. It therefore comes up to its window from the hidden side.
 *
 * The inflow. Take the strip of triangles that the window crosses beyond its corner, c.
 *
 *                          +-------+-------+          lit
 *                         / \     / \     / \
 *     target o-----------c===\===/=*=\===/===\==|     the window
 *                       /#\   \ /  :  \ /     \ |
 *                      /###+-a-+---b---+---d---+      a, b, d: the strip's edges on the hidden side
 *                                  :
 *                                  o source           hidden
 *
 * The walk has to get into that strip, and cannot cross the window before it ends. So it comes in
 * by one of the edges on the hidden side, unless it starts in the strip. The source knows each
 * half-edge's inflow: the least length of a shortest path that comes in by it. Hence no walk that
 * ends on the window is shorter than the least inflow of a, b and d. If they have none, the hidden
 * side is a pocket that no shortest path comes out of, and the window cannot matter. That leaves
 * O(h) windows for h holes, however many corners there are.
 *
 * A beam is a cone that expands as for the visibility polygon, while each of its two sides keeps
 * the least inflow that it has passed on its hidden side. When the beam ends, each side that has
 * one is a candidate window. Most beams end long before they reach a wall: stopping.h has all the
 * reasons.
 *
 *     beam.c         follows the beams from triangle to triangle
 *     beam_stops.c   does what they seldom need: hourglasses, checkpoints and origins
 *     stopping.c     says when they may stop or wait
 *     prospect.c     builds, for a source, the bound that stops most of them
 *     candidates.c   searches the windows that they find
 *     handover.c     gives a source a budget for them, if they could take too long
 *
 * A beam costs O(1) for each triangle, and two tangent searches for each hourglass, that it
 * crosses. */
#ifndef QV_BEAM_H
#define QV_BEAM_H

#include "see/default_engine/prospect.h"
#include "see/query.h"

typedef struct qv_beam_side {
    qv_point along; /* from the target to the corner */
    qv_id corner;   /* the side is the line of sight through this */
    float inflow;   /* the least so far on its hidden side; INFINITY if there was none */
} qv_beam_side;

/* A long beam leaves a copy of itself, a checkpoint, every few triangles. That is where it is asked
 * whether to go on, and where the search of its windows may later start. */
typedef struct qv_beam {
    qv_beam_side side[2];      /* by QV_LEFT and QV_RIGHT, as seen from the target */
    qv_id exit;                /* the half-edge by which it is about to leave a triangle */
    qv_id checkpoint;          /* its last one in work->checkpoints, or QV_NONE */
    unsigned until_checkpoint; /* triangles to go */
    qv_octant_set octants;     /* in which its lines of sight run */
} qv_beam;

/* Narrows a beam to a corner inside it. The new side has passed nothing yet. */
QV_INLINE void qv_cut_beam(qv_beam *beam, int side, qv_id corner, qv_point along) {
    beam->side[side] = (qv_beam_side){.along = along, .corner = corner, .inflow = INFINITY};
    beam->octants = qv_octants_beside(beam->octants, qv_octant(along), qv_other_side(side));
}

QV_INLINE void qv_lower_inflow(qv_beam_side *side, float inflow) {
    side->inflow = inflow < side->inflow ? inflow : side->inflow;
}

static inline qv_cone qv_cone_of(const qv_beam *beam) {
    return (qv_cone){.exit = beam->exit,
                     .right = beam->side[QV_RIGHT].corner,
                     .left = beam->side[QV_LEFT].corner};
}

/* What the beams of one query share. */
typedef struct qv_beam_search {
    qv_query *query;
    uint64_t last_step; /* it gives up once qv_steps_taken is past this */

    /* The length to beat, rounded up: in the unit of inflows, and in that of prospects. Whatever
     * has a bound of this or more can be left out. */
    float ceiling;
    qv_prospects prospect_ceiling; /* the same in every octant */

    unsigned checkpoint_spacing; /* in triangles */
    qv_id checkpoint_count;
    bool first_round_is_over; /* every beam has ended or waits, and the queue is being served */
    qv_id queued_count;       /* of the candidates, those already put in the queue or dismissed */
} qv_beam_search;

/* The work that counts against a budget (handover.h). */
static inline uint64_t qv_steps_taken(const qv_workspace *work) {
    return work->counts[QV_COUNTER_TRIANGLES] + work->counts[QV_COUNTER_HOURGLASSES];
}

static inline bool qv_beams_over_budget(const qv_beam_search *search) {
    return qv_steps_taken(search->query->work) > search->last_step;
}

/* ---- beam.c ---------------------------------------------------------------------------------- */

/* Sends beams all round the target, and follows them until each has ended or waits. */
void qv_send_beams(qv_beam_search *search);

/* The same for one beam that has waited. */
void qv_resume_beam(qv_beam_search *search, qv_beam beam);

/* ---- beam_stops.c ---------------------------------------------------------------------------- */

/* Moves the beam's exit as far along its sleeve as quiet hourglasses take it. */
void qv_move_beam_along_sleeve(qv_beam_search *search, qv_beam *beam);

/* Leaves a checkpoint, and acts on reasons 4 to 6 of stopping.h. Returns whether the beam goes on.
 * If not, its sides are ready to be handed over. */
bool qv_pass_checkpoint(qv_beam_search *search, qv_beam *beam);

/* For a beam that enters a triangle in which some origin stands. */
void qv_meet_origins(qv_beam_search *search, qv_beam *beam, qv_id triangle);

/* Beams start at the far edges of the target's own triangles, so they meet no origin in those. */
void qv_meet_origins_beside_target(qv_beam_search *search);

/* ---- candidates.c ---------------------------------------------------------------------------- */

/* Takes one side of a beam, which has an inflow and will gain no more, as a candidate window. */
void qv_add_candidate(qv_beam_search *search, const qv_beam *beam, int side);

/* A side without an inflow borders a pocket that no walk comes out of. */
QV_INLINE void qv_hand_over_side(qv_beam_search *search, const qv_beam *beam, int side) {
    if (beam->side[side].inflow < INFINITY) qv_add_candidate(search, beam, side);
}

/* Takes the node of an origin that is in sight. */
void qv_take_origin_in_sight(qv_beam_search *search, qv_id node);

/* Queues a beam, to be resumed when nothing has a lower bound. */
void qv_set_beam_aside(qv_beam_search *search, const qv_beam *beam, float bound);

#endif
