#include "tour/insertion.h"

/* For qv_effort_spent. */
#define LEGS_BOUNDED_IN_STEP 3

/* Rows are floats, so a gain that is a smaller share of the legs than this may be rounding. */
#define LEAST_VIEWPOINT_GAIN 1e-6

typedef struct qv_leg_prospect {
    bool has_rows;
    qv_row from, to;
    qv_detour detour; /* its viewpoint is QV_NONE until the rows have been read */
} leg_prospect;

static double straight_way_to_goal(const qv_planner *planner, qv_id place, qv_id goal) {
    if (qv_is_open_end(planner, place)) return 0;
    return qv_distance_to_box(planner->place[place].at, planner->goal[goal].box);
}

static void queue_legs(qv_inserter *inserter, const qv_draft *draft, qv_id goal, double most) {
    qv_planner *planner = draft->planner;
    inserter->queue.count = 0;
    planner->steps += draft->stop_count / LEGS_BOUNDED_IN_STEP;

    double way_in = straight_way_to_goal(planner, draft->stop[0], goal);
    for (qv_id i = 1; i < draft->stop_count; i++) {
        double way_out = straight_way_to_goal(planner, draft->stop[i], goal);
        double bound = way_in + way_out - draft->leg_length[i];
        way_in = way_out;
        if (bound > most) continue;

        inserter->prospect[i].has_rows = false;
        qv_heap_push(planner->pool, &inserter->queue, bound, i);
    }
}

/* Takes the next step in bounding a leg's detour. */
static void sharpen_prospect(const qv_draft *draft, qv_id goal, qv_id index, leg_prospect *leg) {
    qv_planner *planner = draft->planner;
    if (!leg->has_rows) {
        leg->has_rows = true;
        leg->from = qv_row_of(planner, draft->stop[index - 1], goal);
        leg->to = qv_row_of(planner, draft->stop[index], goal);
        double least = qv_row_least(planner, leg->from) + qv_row_least(planner, leg->to);
        leg->detour = (qv_detour){.length = least, .viewpoint = QV_NONE};
        return;
    }

    if (leg->detour.viewpoint != QV_NONE)
        qv_measure_detour(planner, leg->from, leg->to, leg->detour.viewpoint);
    leg->detour = qv_best_detour(planner, leg->from, leg->to);
}

qv_id qv_insert_anchor(qv_inserter *inserter, qv_draft *draft, qv_id goal, double most) {
    qv_planner *planner = draft->planner;
    if (!QV_RESERVE(planner->pool, inserter->prospect, draft->stop_count)) return QV_NONE;
    queue_legs(inserter, draft, goal, most);

    while (inserter->queue.count > 0 && !planner->pool->failed) {
        qv_id index = qv_heap_pop(&inserter->queue);
        leg_prospect *leg = &inserter->prospect[index];
        if (leg->has_rows && leg->detour.is_measured) {
            qv_draft_splice(draft, index, 0, &leg->detour.viewpoint, 1);
            return index;
        }

        sharpen_prospect(draft, goal, index, leg);
        double bound = leg->detour.length - draft->leg_length[index];
        if (bound <= most) qv_heap_push(planner->pool, &inserter->queue, bound, index);
        planner->steps++;
    }
    return QV_NONE;
}

qv_id qv_better_viewpoint(const qv_draft *draft, qv_id index) {
    qv_planner *planner = draft->planner;
    qv_id goal = qv_goal_of_stop(draft, index);
    qv_row from = qv_row_of(planner, draft->stop[index - 1], goal);
    qv_row to = qv_row_of(planner, draft->stop[index + 1], goal);
    double needed = (1 - LEAST_VIEWPOINT_GAIN) * qv_both_legs(draft, index);

    for (;;) {
        qv_detour detour = qv_best_detour(planner, from, to);
        if (detour.length >= needed) return QV_NONE;
        if (detour.is_measured) return detour.viewpoint;
        qv_measure_detour(planner, from, to, detour.viewpoint);
    }
}
