/* Ruin and repair: one random change to a draft, for the annealing to keep or to discard.
 *
 * A ruin takes anchors out or reorders them, all round one spot. The repair then gives an anchor to
 * each goal that has gone unseen, in random order and each at its cheapest, and tidies the anchors
 * whose legs have changed. Taking out runs of neighbours follows Christiaens and Vanden Berghe:
 * "Slack induction by string removals for vehicle routing problems", 2020. */
#ifndef QV_RUIN_H
#define QV_RUIN_H

#include "tour/insertion.h"
#include "tour/random.h"

typedef struct qv_trial {
    qv_draft draft;
    qv_random random;
    qv_inserter inserter;
    uint64_t round;    /* counts the ruins */
    uint64_t *stirred; /* by goal: the last round in which a leg at its anchor changed */
} qv_trial;

bool qv_trial_start(qv_planner *planner, qv_trial *trial);

/* For a draft that has an anchor. */
void qv_ruin_somewhere(qv_trial *trial);
void qv_ruin_wholly(qv_trial *trial);

/* Gives up, with goals still unseen, once the draft would be longer than `limit`. */
bool qv_repair(qv_trial *trial, double limit);

#endif
