/* Chooses the order and the viewpoints, by simulated annealing.
 *
 * A cooling starts from a new draft, and plays rounds of ruin and repair (ruin.h). It keeps the
 * result of a round if that is shorter, or longer by less than a random share of a temperature that
 * falls to nothing. Its best draft is then slid, and compared with those of the other coolings.
 *
 * Coolings are repeated until several agree on the best length, or the budget is spent. That is
 * counted in steps and not in time, so every run is the same. */
#include "tour/ruin.h"

/* The budget for each goal is this many steps for each triangle of the map, which takes about as
 * long as eight sources. A tiny map counts as larger, and a huge one as smaller. */
#define STEPS_FOR_TRIANGLE 80
#define LEAST_TRIANGLES 250
#define MOST_TRIANGLES 20000

/* A round costs no more with more goals, but for its scans. So past this many, the budget grows
 * only with the root of their number, which is still enough for a whole cooling. */
#define GOALS_AT_FULL_BUDGET 200

/* Longer coolings gain less than more of them do. */
#define ROUNDS_FOR_ANCHOR 100
#define MOST_COOLINGS 12

/* This many agree if their lengths differ by no more than this share. */
#define COOLINGS_TO_AGREE 4
#define SAME_LENGTH 1e-4

/* In mean legs: the first temperature; and how far a repair may go over the limit, since tidying
 * may win that back. */
#define FIRST_HEAT 2.0
#define REPAIR_SLACK 0.5

/* A millisecond or a few. */
#define ROUNDS_BETWEEN_REPORTS 32

typedef struct annealer {
    qv_planner *planner;
    qv_trial trial;
    qv_draft kept;     /* the draft that each round starts from */
    qv_draft shortest; /* of this cooling */

    uint64_t first_step;
    double budget;
    double coolings_done, most_coolings;
} annealer;

static double budget_of_search(const qv_planner *planner) {
    double triangles = qv_min(MOST_TRIANGLES, qv_max(LEAST_TRIANGLES, planner->map->free_count));
    double goals = planner->goal_count;
    if (goals > GOALS_AT_FULL_BUDGET) goals = sqrt(goals * GOALS_AT_FULL_BUDGET);
    return 1 + planner->request.effort * STEPS_FOR_TRIANGLE * triangles * goals;
}

static double share_of_budget_spent(const annealer *search) {
    return (double)(qv_effort_spent(search->planner) - search->first_step) / search->budget;
}

/* `heat` is in mean legs. */
static void play_round(annealer *search, double heat) {
    qv_trial *trial = &search->trial;
    double mean_leg = search->kept.length / (search->kept.stop_count - 1);
    double share = qv_random_share(&trial->random);
    double limit = search->kept.length + heat * mean_leg * share * share;

    qv_draft_copy(&trial->draft, &search->kept);
    qv_ruin_somewhere(trial);
    if (!qv_repair(trial, limit + REPAIR_SLACK * mean_leg) || trial->draft.length > limit) return;

    qv_draft_copy(&search->kept, &trial->draft);
    if (search->kept.length < search->shortest.length)
        qv_draft_copy(&search->shortest, &search->kept);
}

static bool pause_cooling(const annealer *search, double done) {
    qv_legs_trim(search->planner);
    qv_distances_trim(search->planner);

    double of_all_coolings = (search->coolings_done + done) / search->most_coolings;
    return qv_planner_goes_on(search->planner,
                              qv_max(share_of_budget_spent(search), of_all_coolings));
}

/* It ends with its rounds or with the budget, whichever goes faster. */
static bool cool_down(annealer *search) {
    double spent_before = share_of_budget_spent(search);
    qv_ruin_wholly(&search->trial);
    if (!qv_repair(&search->trial, INFINITY)) return false;
    qv_draft_copy(&search->kept, &search->trial.draft);
    qv_draft_copy(&search->shortest, &search->kept);

    double rounds = ROUNDS_FOR_ANCHOR * qv_anchor_count(&search->kept);
    for (uint32_t round = 0; qv_anchor_count(&search->kept) > 0; round++) {
        double spent = (share_of_budget_spent(search) - spent_before) / (1 - spent_before);
        double done = qv_max(round / rounds, spent);
        if (done >= 1) break;

        if (round % ROUNDS_BETWEEN_REPORTS == 0 && !pause_cooling(search, done)) return false;
        play_round(search, FIRST_HEAT * (1 - done) * (1 - done));
    }
    return qv_slide_anchors(&search->shortest);
}

bool qv_anneal(qv_draft *best) {
    qv_planner *planner = best->planner;
    double effort = planner->request.effort;
    annealer search = {.planner = planner,
                       .first_step = qv_effort_spent(planner),
                       .budget = budget_of_search(planner),
                       .most_coolings = ceil(MOST_COOLINGS * effort)};
    if (!qv_trial_start(planner, &search.trial) || !qv_draft_start(planner, &search.kept) ||
        !qv_draft_start(planner, &search.shortest))
        return false;
    qv_draft_copy(&search.shortest, best);

    double agreeing = 0;
    while (agreeing < COOLINGS_TO_AGREE * effort && search.coolings_done < search.most_coolings &&
           share_of_budget_spent(&search) < 1) {
        bool goes_on = cool_down(&search);
        search.coolings_done++;

        double gain = best->length - search.shortest.length;
        if (gain > SAME_LENGTH * best->length) agreeing = 0;
        if (gain >= -SAME_LENGTH * best->length) agreeing++;
        if (gain > 0) qv_draft_copy(best, &search.shortest);
        if (!goes_on) return false;
    }

    /* The greedy draft may have held its own, and has not been slid yet. */
    return qv_slide_anchors(best);
}
