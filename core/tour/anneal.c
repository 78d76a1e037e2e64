/* Chooses the order and the viewpoints, by ruin and repair under annealing.
 *
 * Each round ruins a part of the draft: it takes out runs of anchors that lie near each other, or
 * reverses a stretch. It then gives an anchor to each goal that has gone unseen, in random order,
 * and tidies round the changes. The result is kept if it is shorter, or longer by less than a
 * random share of a temperature that falls to nothing. The runs follow Christiaens and Vanden
 * Berghe: "Slack induction by string removals for vehicle routing problems", 2020.
 *
 * One such cooling finds a good tour, and several find a better. So it is repeated until the effort
 * is spent, and each result is slid to its best before they are compared.
 *
 * Effort is counted in steps, and the random numbers are its own, so every run is the same. */
#include "tour/insertion.h"

/* The effort for each goal is this many steps for each triangle of the map, so it keeps in
 * proportion to a source's cost. Tiny maps count as this large, and huge ones as this small. */
#define STEPS_FOR_TRIANGLE 100
#define LEAST_TRIANGLES 500
#define MOST_TRIANGLES 20000

/* One cooling has this many rounds for each anchor, and this many are enough. */
#define ROUNDS_FOR_ANCHOR 100
#define MOST_COOLINGS 12

/* The first temperature, in mean legs. */
#define FIRST_HEAT 1

/* A repair goes on until it is over the limit by this many mean legs, which tidying may win back.
 */
#define REPAIR_SLACK 0.3

#define LONGEST_RUN 6
#define MOST_RUNS 3
#define NEAR_STOPS 8
#define MOST_REVERSALS 3
#define SHARE_OF_REVERSALS 0.4

enum {
    ROUNDS_BETWEEN_REPORTS = 64
};

typedef struct annealer {
    qv_planner *planner;
    qv_draft kept, trial,
        coolest; /* the present draft, a copy to change, and this cooling's best */
    qv_inserter inserter;
    uint64_t random;

    uint64_t *stirred; /* by goal: the last round in which a leg at its anchor changed */
    uint64_t round;
    uint64_t first_step, budget;
    double mean_leg;
} annealer;

/* ---- Random numbers -------------------------------------------------------------------------- */

/* The top half of a linear congruential generator, with Knuth's constants. */
static uint32_t random_bits(annealer *search) {
    search->random = search->random * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(search->random >> 32);
}

static qv_id random_below(annealer *search, qv_id count) {
    return (qv_id)((uint64_t)random_bits(search) * count >> 32);
}

static double random_share(annealer *search) {
    return (double)random_bits(search) / UINT32_MAX;
}

/* ---- Ruin ------------------------------------------------------------------------------------ */

/* Marks the anchors at both ends of the leg that leads to a stop. */
static void stir_leg(annealer *search, qv_id index) {
    for (qv_id i = index - 1; i <= index; i++) {
        qv_id goal = qv_goal_of_stop(&search->trial, i);
        if (goal != QV_NONE) search->stirred[goal] = search->round;
    }
}

/* One of the anchors that are nearest to a place, by the straight line. There must be some. */
static qv_id random_anchor_near(annealer *search, qv_id place) {
    const qv_draft *draft = &search->trial;
    qv_planner *planner = search->planner;
    qv_id wanted = 1 + random_below(search, NEAR_STOPS), count = 0;
    qv_id index[NEAR_STOPS + 1] = {1};
    double distance[NEAR_STOPS + 1];

    for (qv_id i = 1; i + 1 < draft->stop_count; i++) {
        qv_point gap = qv_sub(planner->place[draft->stop[i]].at, planner->place[place].at);
        qv_id k = count;
        for (; k > 0 && distance[k - 1] > qv_dot(gap, gap); k--) {
            distance[k] = distance[k - 1];
            index[k] = index[k - 1];
        }
        distance[k] = qv_dot(gap, gap);
        index[k] = i;
        count += count < wanted;
    }
    planner->steps += draft->stop_count / 8;
    return index[count > 0 ? count - 1 : 0];
}

/* Takes out a run of anchors that includes a given one. */
static void remove_run(annealer *search, qv_id index, qv_id longest) {
    qv_draft *draft = &search->trial;
    qv_id count = 1 + random_below(search, longest), back = random_below(search, count);
    qv_id first = index > back ? index - back : 1;
    if (first + count > draft->stop_count - 1) count = draft->stop_count - 1 - first;

    qv_draft_splice(draft, first, count, NULL, 0);
    stir_leg(search, first);
}

static void remove_runs_near(annealer *search, qv_id index) {
    qv_id centre = search->trial.stop[index];
    remove_run(search, index, LONGEST_RUN);
    for (qv_id more = random_below(search, MOST_RUNS); more > 0; more--)
        if (qv_anchor_count(&search->trial) > 0)
            remove_run(search, random_anchor_near(search, centre), LONGEST_RUN);
}

static void reverse_stretch(annealer *search, qv_id first, qv_id last) {
    if (first >= last) return;
    qv_draft_reverse(&search->trial, first, last);
    stir_leg(search, first);
    stir_leg(search, last + 1);
}

/* Reverses a stretch so that a stop comes next to an anchor near it, or an anchor to an open end.
 */
static void join_to_near_anchor(annealer *search, qv_id index) {
    const qv_draft *draft = &search->trial;
    qv_id other = random_anchor_near(search, draft->stop[index]);
    if (other == index) other = random_below(search, 2) ? 0 : draft->stop_count - 1;

    qv_id low = index < other ? index : other, high = index < other ? other : index;
    bool keeps_low = low == 0 || (high + 1 < draft->stop_count && random_below(search, 2));
    if (keeps_low)
        reverse_stretch(search, low + 1, high);
    else
        reverse_stretch(search, low, high - 1);
}

/* A reversal leaves a second new leg, between the two old neighbours. It is often long, so more
 * reversals may follow from one of its ends, as in Lin and Kernighan's method. */
static void reverse_stretches(annealer *search, qv_id index) {
    qv_draft *draft = &search->trial;
    for (qv_id more = random_below(search, MOST_REVERSALS) + 1; more > 0; more--) {
        join_to_near_anchor(search, index);

        double longest = -1;
        for (qv_id i = 1; i + 1 < draft->stop_count; i++) {
            double length = qv_max(draft->leg_length[i], draft->leg_length[i + 1]);
            if (search->stirred[qv_goal_of_stop(draft, i)] != search->round) continue;
            length *= 1 + random_share(search);
            if (length <= longest) continue;
            longest = length;
            index = i;
        }
    }
    if (random_below(search, 2)) remove_run(search, index, 3);
}

static void ruin_trial(annealer *search) {
    qv_id index = 1 + random_below(search, qv_anchor_count(&search->trial));
    if (random_share(search) < SHARE_OF_REVERSALS)
        reverse_stretches(search, index);
    else
        remove_runs_near(search, index);
}

/* ---- Repair ---------------------------------------------------------------------------------- */

/* Returns false, with goals still unseen, once the draft would be longer than the limit. */
static bool repair_trial(annealer *search, double limit) {
    qv_draft *draft = &search->trial;
    while (draft->unseen_count > 0) {
        qv_id goal = draft->unseen[random_below(search, draft->unseen_count)];
        qv_id index =
            qv_insert_anchor(&search->inserter, draft, goal, limit - draft->length, QV_NONE);
        if (index == QV_NONE) return false;

        stir_leg(search, index);
        stir_leg(search, index + 1);
    }
    return draft->length <= limit;
}

/* Drops an anchor that is no longer needed, or moves it to a better viewpoint. */
static bool tidy_anchor(annealer *search, qv_id index) {
    qv_draft *draft = &search->trial;
    if (!search->planner->request.stand_on_targets &&
        qv_draft_try_instead(draft, index, QV_NONE) == QV_NONE) {
        stir_leg(search, index);
        return true;
    }

    qv_id viewpoint = qv_better_viewpoint(draft, index);
    if (viewpoint == QV_NONE || qv_draft_try_instead(draft, index, viewpoint) != QV_NONE)
        return false;
    stir_leg(search, index);
    stir_leg(search, index + 1);
    return true;
}

/* Each change drops an anchor or gains length, so this ends. */
static void tidy_trial(annealer *search) {
    qv_draft *draft = &search->trial;
    for (qv_id i = 1; i + 1 < draft->stop_count && !search->planner->pool->failed; i++) {
        qv_id goal = qv_goal_of_stop(draft, i);
        if (search->stirred[goal] != search->round) continue;

        bool changed = tidy_anchor(search, i);
        search->stirred[goal] = 0;
        if (changed) i = i > 1 ? i - 2 : 0;
    }
}

/* ---- Cooling --------------------------------------------------------------------------------- */

static void play_round(annealer *search, double temperature) {
    double share = random_share(search);
    double limit = search->kept.length + temperature * share * share;

    search->round++;
    qv_draft_copy(&search->trial, &search->kept);
    ruin_trial(search);
    if (!repair_trial(search, limit + REPAIR_SLACK * search->mean_leg)) return;
    tidy_trial(search);
    if (search->trial.length > limit) return;

    qv_draft_copy(&search->kept, &search->trial);
    if (search->kept.length < search->coolest.length)
        qv_draft_copy(&search->coolest, &search->kept);
}

static double share_of_budget_spent(const annealer *search) {
    return (double)(qv_effort_spent(search->planner) - search->first_step) / (double)search->budget;
}

/* It ends with its rounds or with the budget, whichever goes faster. */
static bool cool_down(annealer *search, double coolings_done, double most_coolings) {
    qv_planner *planner = search->planner;
    double spent_before = share_of_budget_spent(search);
    double rounds = ROUNDS_FOR_ANCHOR * qv_anchor_count(&search->kept);
    qv_draft_copy(&search->coolest, &search->kept);

    for (uint64_t round = 0; qv_anchor_count(&search->kept) > 0; round++) {
        double spent = share_of_budget_spent(search);
        double done = qv_max((double)round / rounds, (spent - spent_before) / (1 - spent_before));
        if (done >= 1) break;

        if (round % ROUNDS_BETWEEN_REPORTS == 0) {
            qv_legs_trim(planner);
            qv_distances_trim(planner);
            if (!qv_planner_goes_on(planner, qv_max(spent, (coolings_done + done) / most_coolings)))
                return false;
        }
        search->mean_leg = search->kept.length / (search->kept.stop_count - 1);
        play_round(search, FIRST_HEAT * search->mean_leg * (1 - done) * (1 - done));
    }
    return true;
}

/* A new draft, from anchors given to the goals in random order. */
static void start_afresh(annealer *search) {
    search->round++;
    qv_draft_splice(&search->trial, 1, qv_anchor_count(&search->trial), NULL, 0);
    if (!repair_trial(search, INFINITY)) return;
    tidy_trial(search);
    qv_draft_copy(&search->kept, &search->trial);
}

static uint64_t budget_of_search(const qv_planner *planner) {
    double triangles = qv_min(MOST_TRIANGLES, qv_max(LEAST_TRIANGLES, planner->map->free_count));
    return 1 + (uint64_t)(planner->request.effort * STEPS_FOR_TRIANGLE * triangles *
                          planner->goal_count);
}

bool qv_anneal(qv_draft *best) {
    qv_planner *planner = best->planner;
    annealer search = {.planner = planner,
                       .first_step = qv_effort_spent(planner),
                       .budget = budget_of_search(planner)};
    if (!qv_draft_start(planner, &search.kept) || !qv_draft_start(planner, &search.trial) ||
        !qv_draft_start(planner, &search.coolest) ||
        !QV_NEW_ZERO(planner->pool, search.stirred, planner->goal_count))
        return false;

    double most_coolings = ceil(MOST_COOLINGS * planner->request.effort);
    qv_draft_copy(&search.kept, best);
    for (int i = 0; i < most_coolings && share_of_budget_spent(&search) < 1; i++) {
        start_afresh(&search);
        bool goes_on = cool_down(&search, i, most_coolings);
        goes_on = goes_on && qv_slide_anchors(&search.coolest);
        if (search.coolest.length < best->length) qv_draft_copy(best, &search.coolest);
        if (!goes_on) return false;
    }
    return !planner->pool->failed;
}
