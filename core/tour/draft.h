/* A draft: a tour as the search holds it, by its anchors alone.
 *
 * Its stops are the start, the anchors and the end. Each anchor sees its own goal, and the legs
 * between them see the rest. A change may leave some goal unseen, and the search then undoes the
 * change or adds an anchor.
 *
 * Where the order is free, the draft counts the anchors and legs that see each goal. Where it is
 * given, each leg must see in turn the goals that lie between those of its two ends.
 *
 * A change costs a look-up for each leg that it touches, and moves the stops after it. */
#ifndef QV_DRAFT_H
#define QV_DRAFT_H

#include "tour/legs.h"

typedef struct qv_draft {
    qv_planner *planner;
    qv_id *stop;        /* places */
    double *leg_length; /* by stop: of the leg that leads to it */
    qv_id stop_count;
    double length;

    qv_id *witnesses; /* by goal */
    qv_id *unseen;    /* the goals that have none, in any order */
    qv_id *unseen_at; /* by goal: its index in `unseen` */
    qv_id unseen_count;
} qv_draft;

/* Makes a draft with no anchors. */
bool qv_draft_start(qv_planner *planner, qv_draft *draft);
void qv_draft_copy(qv_draft *to, const qv_draft *from);

/* Replaces `removed` anchors, from the index `first` on, by `added` places. No goal may come to
 * have two anchors. */
void qv_draft_splice(qv_draft *draft, qv_id first, qv_id removed, const qv_id *places, qv_id added);

/* Reverses the anchors from `first` to `last`. Only for a free order. */
void qv_draft_reverse(qv_draft *draft, qv_id first, qv_id last);

/* Puts a place, or QV_NONE for nothing, instead of one anchor of a draft that sees every goal. If
 * some goal would go unseen, it changes nothing and returns that goal; otherwise QV_NONE. */
qv_id qv_draft_try_instead(qv_draft *draft, qv_id index, qv_id place);

/* Makes an anchor of the sighting of a goal on the leg that leads to a stop, if there is one. */
bool qv_draft_pin(qv_draft *draft, qv_id index, qv_id goal);

/* Writes out a draft that sees every goal. */
bool qv_draft_itinerary(const qv_draft *draft, qv_itinerary itinerary);

static inline qv_id qv_anchor_count(const qv_draft *draft) {
    return draft->stop_count - 2;
}

static inline double qv_both_legs(const qv_draft *draft, qv_id index) {
    return draft->leg_length[index] + draft->leg_length[index + 1];
}

static inline qv_id qv_goal_of_stop(const qv_draft *draft, qv_id index) {
    return draft->planner->place[draft->stop[index]].goal;
}

/* ---- The searches. Each leaves a draft that sees every goal, even if it is cancelled --------- */

/* Shortens a draft in a free order (anneal.c). */
bool qv_anneal(qv_draft *best);

/* Shortens a draft in a given order, which has an anchor for every goal (fixed_order.c). */
bool qv_choose_viewpoints_in_order(qv_draft *draft);

/* Moves the anchors to their best places, and drops those that are not needed (slide.c). */
bool qv_slide_anchors(qv_draft *draft);

#endif
