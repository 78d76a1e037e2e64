#include "tour/draft.h"

#include "common/base/sort.h"

#include <string.h>

/* For qv_effort_spent: the goals that are copied, or counted, in the time of one step. */
#define GOALS_COPIED_IN_STEP 64
#define GOALS_COUNTED_IN_STEP 12

/* ---- Witnesses ------------------------------------------------------------------------------- */

static void add_witness(qv_draft *draft, qv_id goal) {
    if (draft->witnesses[goal]++ > 0) return;

    qv_id last = draft->unseen[--draft->unseen_count];
    draft->unseen[draft->unseen_at[goal]] = last;
    draft->unseen_at[last] = draft->unseen_at[goal];
}

static void remove_witness(qv_draft *draft, qv_id goal) {
    if (draft->witnesses[goal] == 0 || --draft->witnesses[goal] > 0) return;

    draft->unseen_at[goal] = draft->unseen_count;
    draft->unseen[draft->unseen_count++] = goal;
}

typedef void witness_fn(qv_draft *draft, qv_id goal);

QV_INLINE void count_leg(qv_draft *draft, qv_id index, witness_fn *count) {
    qv_planner *planner = draft->planner;
    if (planner->request.keep_order) return;

    qv_goal_list seen = qv_leg_sightings(planner, draft->stop[index - 1], draft->stop[index]);
    for (qv_id i = 0; i < seen.count; i++) count(draft, seen.goal[i]);
    planner->steps += seen.count / GOALS_COUNTED_IN_STEP;
}

/* These two are for the leg that leads to a stop. */
static void take_up_leg(qv_draft *draft, qv_id index) {
    count_leg(draft, index, add_witness);
    draft->leg_length[index] =
        qv_leg_length(draft->planner, draft->stop[index - 1], draft->stop[index]);
    draft->length += draft->leg_length[index];
}

static void give_up_leg(qv_draft *draft, qv_id index) {
    count_leg(draft, index, remove_witness);
    draft->length -= draft->leg_length[index];
}

/* ---- Changes --------------------------------------------------------------------------------- */

bool qv_draft_start(qv_planner *planner, qv_draft *draft) {
    qv_id count = planner->goal_count;
    *draft = (qv_draft){.planner = planner, .stop_count = 2, .unseen_count = count};
    QV_NEW(planner->pool, draft->stop, count + 2);
    QV_NEW_ZERO(planner->pool, draft->leg_length, count + 2);
    QV_NEW_ZERO(planner->pool, draft->witnesses, count);
    QV_NEW(planner->pool, draft->unseen, count);
    if (!QV_NEW(planner->pool, draft->unseen_at, count)) return false;

    for (qv_id goal = 0; goal < count; goal++) draft->unseen[goal] = draft->unseen_at[goal] = goal;
    for (qv_id goal = 0; goal < count; goal++)
        if (planner->goal[goal].is_given) add_witness(draft, goal);

    draft->stop[0] = QV_START_PLACE;
    draft->stop[1] = QV_END_PLACE;
    take_up_leg(draft, 1);
    return !planner->pool->failed;
}

void qv_draft_copy(qv_draft *to, const qv_draft *from) {
    qv_id goal_count = from->planner->goal_count;
    memcpy(to->stop, from->stop, from->stop_count * sizeof *to->stop);
    memcpy(to->leg_length, from->leg_length, from->stop_count * sizeof *to->leg_length);
    memcpy(to->witnesses, from->witnesses, goal_count * sizeof *to->witnesses);
    to->stop_count = from->stop_count;
    to->length = from->length;

    to->unseen_count = from->unseen_count;
    for (qv_id i = 0; i < from->unseen_count; i++) {
        to->unseen[i] = from->unseen[i];
        to->unseen_at[from->unseen[i]] = i;
    }
    from->planner->steps += 1 + goal_count / GOALS_COPIED_IN_STEP;
}

void qv_draft_splice(qv_draft *draft, qv_id first, qv_id removed, const qv_id *places,
                     qv_id added) {
    for (qv_id i = first; i <= first + removed; i++) give_up_leg(draft, i);
    for (qv_id i = first; i < first + removed; i++)
        remove_witness(draft, qv_goal_of_stop(draft, i));

    size_t later = draft->stop_count - first - removed;
    memmove(draft->stop + first + added, draft->stop + first + removed, later * sizeof(qv_id));
    memmove(draft->leg_length + first + added, draft->leg_length + first + removed,
            later * sizeof(double));
    draft->stop_count = draft->stop_count - removed + added;
    draft->planner->steps += later / GOALS_COPIED_IN_STEP;

    for (qv_id i = 0; i < added; i++) {
        draft->stop[first + i] = places[i];
        add_witness(draft, qv_goal_of_stop(draft, first + i));
    }
    for (qv_id i = first; i <= first + added; i++) take_up_leg(draft, i);
}

void qv_draft_reverse(qv_draft *draft, qv_id first, qv_id last) {
    give_up_leg(draft, first);
    give_up_leg(draft, last + 1);

    for (qv_id i = first, j = last; i < j; i++, j--) {
        qv_id stop = draft->stop[i];
        draft->stop[i] = draft->stop[j];
        draft->stop[j] = stop;

        double length = draft->leg_length[i + 1];
        draft->leg_length[i + 1] = draft->leg_length[j];
        draft->leg_length[j] = length;
    }

    take_up_leg(draft, first);
    take_up_leg(draft, last + 1);
}

/* ---- Legs in a given order ------------------------------------------------------------------- */

/* A walker on a leg, who must see in turn the goals from `next` up to `end`. */
typedef struct leg_follower {
    qv_planner *planner;
    qv_id next, end;
    qv_sighting sighting; /* the latest */
} leg_follower;

static leg_follower follow_leg(qv_planner *planner, qv_id from, qv_id to) {
    leg_follower follower = {.planner = planner,
                             .next = from == QV_START_PLACE ? 0 : planner->place[from].goal + 1,
                             .end =
                                 to == QV_END_PLACE ? planner->goal_count : planner->place[to].goal,
                             .sighting = {planner->place[from].footing, 0}};
    if (follower.next < follower.end) qv_walk_leg(planner, from, to, &planner->probe);
    return follower;
}

/* Returns false if no goal is left, or the next is missed. */
static bool see_next_goal(leg_follower *follower) {
    qv_planner *planner = follower->planner;
    if (follower->next == follower->end || planner->pool->failed ||
        !qv_find_next_sighting(planner, follower->next, &planner->probe, &follower->sighting))
        return false;

    follower->next++;
    return true;
}

static qv_id goal_missed_on_leg(qv_planner *planner, qv_id from, qv_id to) {
    leg_follower follower = follow_leg(planner, from, to);
    while (see_next_goal(&follower)) continue;
    return follower.next < follower.end ? follower.next : QV_NONE;
}

static qv_id goal_missed_in_order(const qv_draft *draft, qv_id index, qv_id place) {
    qv_id before = draft->stop[index - 1], after = draft->stop[index + 1];
    if (place == QV_NONE) return goal_missed_on_leg(draft->planner, before, after);

    qv_id missed = goal_missed_on_leg(draft->planner, before, place);
    return missed != QV_NONE ? missed : goal_missed_on_leg(draft->planner, place, after);
}

/* ---- Changes that keep every goal seen ------------------------------------------------------- */

qv_id qv_draft_try_instead(qv_draft *draft, qv_id index, qv_id place) {
    qv_id old = draft->stop[index], count = place != QV_NONE;
    if (draft->planner->request.keep_order) {
        qv_id missed = goal_missed_in_order(draft, index, place);
        if (missed == QV_NONE) qv_draft_splice(draft, index, 1, &place, count);
        return missed;
    }

    qv_draft_splice(draft, index, 1, &place, count);
    if (draft->unseen_count == 0) return QV_NONE;

    qv_id missed = draft->unseen[0];
    qv_draft_splice(draft, index, count, &old, 1);
    return missed;
}

static bool find_sighting_on_leg(qv_planner *planner, qv_id from, qv_id to, qv_id goal,
                                 qv_sighting *sighting) {
    if (!planner->request.keep_order) {
        qv_trace_leg(planner, from, to, &planner->probe);
        return !planner->pool->failed && qv_find_sighting(planner, goal, &planner->probe, sighting);
    }

    leg_follower follower = follow_leg(planner, from, to);
    if (goal < follower.next) return false;
    while (follower.next <= goal)
        if (!see_next_goal(&follower)) return false;
    *sighting = follower.sighting;
    return true;
}

bool qv_draft_pin(qv_draft *draft, qv_id index, qv_id goal) {
    qv_planner *planner = draft->planner;
    qv_sighting sighting;
    if (!find_sighting_on_leg(planner, draft->stop[index - 1], draft->stop[index], goal, &sighting))
        return false;

    qv_id pin = qv_add_place(planner, sighting.at, sighting.at, goal);
    if (planner->pool->failed) return false;

    /* The two halves of the leg see what the whole did, unless rounding has moved them. */
    qv_draft_splice(draft, index, 0, &pin, 1);
    bool sees_all = planner->request.keep_order ? goal_missed_in_order(draft, index, pin) == QV_NONE
                                                : draft->unseen_count == 0;
    if (!sees_all) qv_draft_splice(draft, index, 1, NULL, 0);
    return sees_all;
}

/* ---- The itinerary --------------------------------------------------------------------------- */

typedef struct itinerary_writer {
    qv_planner *planner;
    qv_itinerary itinerary;
    qv_id count;
    bool *has_stop; /* by goal: it is written, or has an anchor */
    qv_heap on_leg; /* the places of one leg's sightings, by their distance along it */
} itinerary_writer;

static void write_stop(itinerary_writer *writer, qv_id goal, qv_point at) {
    writer->itinerary[writer->count++] = qv_add_place(writer->planner, at, at, goal);
    writer->has_stop[goal] = true;
}

static void write_given_goals(itinerary_writer *writer, qv_id terminal) {
    qv_planner *planner = writer->planner;
    qv_point at = planner->place[terminal].at;
    for (qv_id goal = 0; goal < planner->goal_count; goal++)
        if (planner->goal[goal].is_given && !writer->has_stop[goal] &&
            qv_goal_is_seen_from(planner, goal, at))
            write_stop(writer, goal, at);
}

static void write_leg_in_order(itinerary_writer *writer, qv_id from, qv_id to) {
    leg_follower follower = follow_leg(writer->planner, from, to);
    while (see_next_goal(&follower)) write_stop(writer, follower.next - 1, follower.sighting.at);
}

static void write_leg_in_free_order(itinerary_writer *writer, qv_id from, qv_id to) {
    qv_planner *planner = writer->planner;
    qv_goal_list seen = qv_leg_sightings(planner, from, to);
    qv_trace_leg(planner, from, to, &planner->probe);

    for (qv_id i = 0; i < seen.count && !planner->pool->failed; i++) {
        qv_id goal = seen.goal[i];
        qv_sighting sighting;
        if (writer->has_stop[goal] || !qv_find_sighting(planner, goal, &planner->probe, &sighting))
            continue;

        writer->has_stop[goal] = true;
        qv_heap_push(planner->pool, &writer->on_leg, from < to ? sighting.along : -sighting.along,
                     qv_add_place(planner, sighting.at, sighting.at, goal));
    }
    while (writer->on_leg.count > 0)
        writer->itinerary[writer->count++] = qv_heap_pop(&writer->on_leg);
}

bool qv_draft_itinerary(const qv_draft *draft, qv_itinerary itinerary) {
    qv_planner *planner = draft->planner;
    itinerary_writer writer = {.planner = planner, .itinerary = itinerary};
    if (!QV_NEW_ZERO(planner->pool, writer.has_stop, planner->goal_count)) return false;
    for (qv_id i = 1; i + 1 < draft->stop_count; i++)
        writer.has_stop[qv_goal_of_stop(draft, i)] = true;

    write_given_goals(&writer, QV_START_PLACE);
    for (qv_id i = 1; i < draft->stop_count; i++) {
        if (planner->request.keep_order)
            write_leg_in_order(&writer, draft->stop[i - 1], draft->stop[i]);
        else
            write_leg_in_free_order(&writer, draft->stop[i - 1], draft->stop[i]);
        if (i + 1 < draft->stop_count) itinerary[writer.count++] = draft->stop[i];
    }
    write_given_goals(&writer, QV_END_PLACE);

    QV_ASSERT(planner->pool->failed || writer.count == planner->goal_count);
    return !planner->pool->failed;
}
