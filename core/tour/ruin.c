#include "tour/ruin.h"

/* These were chosen on game maps, grids and lakes with 20 to 1,000 targets. Halving or doubling any
 * one of them changes the tours by well under 1% on average. */
#define SHARE_OF_REVERSALS 0.4
#define SHARE_OF_STRAYS 0.15
#define MOST_REVERSALS 3
#define MOST_RUNS 3
#define LONGEST_RUN 6
#define LONGEST_SHORT_RUN 3
#define NEAR_STOPS 8

/* For qv_effort_spent. */
#define STOPS_SCANNED_IN_STEP 12

bool qv_trial_start(qv_planner *planner, qv_trial *trial) {
    *trial = (qv_trial){0};
    return qv_draft_start(planner, &trial->draft) &&
           QV_NEW_ZERO(planner->pool, trial->stirred, planner->goal_count);
}

/* Marks the anchors at both ends of the leg that leads to a stop. */
static void stir_leg(qv_trial *trial, qv_id index) {
    for (qv_id i = index - 1; i <= index; i++) {
        qv_id goal = qv_goal_of_stop(&trial->draft, i);
        if (goal != QV_NONE) trial->stirred[goal] = trial->round;
    }
}

static void stir_both_legs(qv_trial *trial, qv_id index) {
    stir_leg(trial, index);
    stir_leg(trial, index + 1);
}

static bool is_stirred(const qv_trial *trial, qv_id index) {
    return trial->stirred[qv_goal_of_stop(&trial->draft, index)] == trial->round;
}

static qv_id random_unseen_goal(qv_trial *trial) {
    return trial->draft.unseen[qv_random_below(&trial->random, trial->draft.unseen_count)];
}

/* One of the anchors that are nearest to a place, by the straight line. There must be some. */
static qv_id random_anchor_near(qv_trial *trial, qv_id place) {
    const qv_draft *draft = &trial->draft;
    qv_planner *planner = draft->planner;
    qv_id wanted = 1 + qv_random_below(&trial->random, NEAR_STOPS), count = 0;
    struct {
        qv_id index;
        double squared;
    } nearest[NEAR_STOPS + 1] = {0};

    for (qv_id i = 1; i + 1 < draft->stop_count; i++) {
        qv_point gap = qv_sub(planner->place[draft->stop[i]].at, planner->place[place].at);
        double squared = qv_dot(gap, gap);

        qv_id rank = count;
        for (; rank > 0 && nearest[rank - 1].squared > squared; rank--)
            nearest[rank] = nearest[rank - 1];
        nearest[rank].index = i;
        nearest[rank].squared = squared;
        if (count < wanted) count++;
    }

    planner->steps += draft->stop_count / STOPS_SCANNED_IN_STEP;
    return nearest[count > 0 ? count - 1 : 0].index;
}

/* ---- Runs ------------------------------------------------------------------------------------ */

/* Takes out a run of anchors that includes a given one. Returns the stop after the gap. */
static qv_id remove_run(qv_trial *trial, qv_id index, qv_id longest) {
    qv_draft *draft = &trial->draft;
    qv_id count = 1 + qv_random_below(&trial->random, longest);
    qv_id before = qv_random_below(&trial->random, count);
    qv_id first = index > before ? index - before : 1;
    if (first + count >= draft->stop_count) count = draft->stop_count - 1 - first;

    qv_draft_splice(draft, first, count, NULL, 0);
    stir_leg(trial, first);
    return first;
}

static void remove_runs_near(qv_trial *trial, qv_id index) {
    qv_id centre = trial->draft.stop[index];
    remove_run(trial, index, LONGEST_RUN);

    qv_id more = qv_random_below(&trial->random, MOST_RUNS);
    for (; more > 0 && qv_anchor_count(&trial->draft) > 0; more--)
        remove_run(trial, random_anchor_near(trial, centre), LONGEST_RUN);
}

/* The repair takes each goal's cheapest viewpoint, and so never finds a dearer one that sees others
 * too. This puts a random one in the gap. */
static void stray_from_gap(qv_trial *trial, qv_id index) {
    qv_draft *draft = &trial->draft;
    qv_id gap = remove_run(trial, index, LONGEST_SHORT_RUN);
    if (draft->unseen_count == 0) return;

    const qv_goal *goal = &draft->planner->goal[random_unseen_goal(trial)];
    qv_id stray = goal->first_viewpoint + qv_random_below(&trial->random, goal->viewpoint_count);
    qv_draft_splice(draft, gap, 0, &stray, 1);
    stir_both_legs(trial, gap);
}

/* ---- Reversals ------------------------------------------------------------------------------- */

static void reverse_anchors(qv_trial *trial, qv_id first, qv_id last) {
    if (first >= last) return;

    qv_draft_reverse(&trial->draft, first, last);
    stir_leg(trial, first);
    stir_leg(trial, last + 1);
}

/* Reverses a stretch so that an anchor comes next to one near it, or now and then next to the start
 * or the end. The stretch includes just one of the two. */
static void join_to_near_stop(qv_trial *trial, qv_id index) {
    qv_id end = trial->draft.stop_count - 1;
    qv_id other = random_anchor_near(trial, trial->draft.stop[index]);
    if (other == index) other = qv_random_below(&trial->random, 2) ? 0 : end;

    qv_id low = index < other ? index : other, high = index < other ? other : index;
    if (low == 0 || (high < end && qv_random_below(&trial->random, 2)))
        reverse_anchors(trial, low + 1, high);
    else
        reverse_anchors(trial, low, high - 1);
}

/* An anchor at one of the longer new legs; `otherwise` if none is new. */
static qv_id anchor_at_long_new_leg(qv_trial *trial, qv_id otherwise) {
    const qv_draft *draft = &trial->draft;
    qv_id chosen = otherwise;
    double longest = 0;
    for (qv_id i = 1; i + 1 < draft->stop_count; i++) {
        if (!is_stirred(trial, i)) continue;
        double length = qv_max(draft->leg_length[i], draft->leg_length[i + 1]) *
                        (1 + qv_random_share(&trial->random));
        if (length <= longest) continue;

        longest = length;
        chosen = i;
    }

    draft->planner->steps += draft->stop_count / STOPS_SCANNED_IN_STEP;
    return chosen;
}

/* A reversal makes a second new leg, between the two old neighbours. That is often long, so the
 * next one starts there, as in Lin and Kernighan's method. */
static void reverse_stretches(qv_trial *trial, qv_id index) {
    for (qv_id left = 1 + qv_random_below(&trial->random, MOST_REVERSALS); left > 0; left--) {
        join_to_near_stop(trial, index);
        index = anchor_at_long_new_leg(trial, index);
    }
    if (qv_random_below(&trial->random, 2)) remove_run(trial, index, LONGEST_SHORT_RUN);
}

/* ---- Ruin ------------------------------------------------------------------------------------ */

void qv_ruin_somewhere(qv_trial *trial) {
    trial->round++;
    qv_id index = 1 + qv_random_below(&trial->random, qv_anchor_count(&trial->draft));

    double kind = qv_random_share(&trial->random);
    if (kind < SHARE_OF_REVERSALS)
        reverse_stretches(trial, index);
    else if (kind < SHARE_OF_REVERSALS + SHARE_OF_STRAYS)
        stray_from_gap(trial, index);
    else
        remove_runs_near(trial, index);
}

void qv_ruin_wholly(qv_trial *trial) {
    trial->round++;
    qv_draft_splice(&trial->draft, 1, qv_anchor_count(&trial->draft), NULL, 0);
}

/* ---- Repair ---------------------------------------------------------------------------------- */

/* Drops an anchor that is not needed, or moves it to a better viewpoint. Returns whether it did. */
static bool tidy_anchor(qv_trial *trial, qv_id index) {
    qv_draft *draft = &trial->draft;
    bool may_be_passed = !draft->planner->request.stand_on_targets;
    if (may_be_passed && qv_draft_try_instead(draft, index, QV_NONE) == QV_NONE) {
        stir_leg(trial, index);
        return true;
    }

    qv_id viewpoint = qv_better_viewpoint(draft, index);
    if (viewpoint == QV_NONE || qv_draft_try_instead(draft, index, viewpoint) != QV_NONE)
        return false;
    stir_both_legs(trial, index);
    return true;
}

/* After a change it goes back to the anchor before. Each drops an anchor or gains, so this ends. */
static void tidy_stirred_anchors(qv_trial *trial) {
    qv_draft *draft = &trial->draft;
    draft->planner->steps += draft->stop_count / STOPS_SCANNED_IN_STEP;

    for (qv_id i = 1; i + 1 < draft->stop_count && !draft->planner->pool->failed;) {
        qv_id goal = qv_goal_of_stop(draft, i);
        bool has_changed = is_stirred(trial, i) && tidy_anchor(trial, i);
        trial->stirred[goal] = 0;
        if (!has_changed)
            i++;
        else if (i > 1)
            i--;
    }
}

/* A new anchor bends a leg, which may lose other goals. But each goal gets one at most. */
bool qv_repair(qv_trial *trial, double limit) {
    qv_draft *draft = &trial->draft;
    while (draft->unseen_count > 0 && draft->length <= limit) {
        qv_id goal = random_unseen_goal(trial);
        qv_id index = qv_insert_anchor(&trial->inserter, draft, goal, limit - draft->length);
        if (index == QV_NONE) return false;
        stir_both_legs(trial, index);
    }
    if (draft->length > limit) return false;

    tidy_stirred_anchors(trial);
    return true;
}
