/* The greedy tour: from each stop, the shortest walk until one more target is seen.
 *
 * It is the tour that the search sets out from, and the measure of what the search has gained. Few
 * goals need a search at each stop. None is nearer than its box, nor nearer than it was when last
 * measured, less what has been walked since. */
#include "tour/planner.h"

typedef struct greedy_tour {
    qv_planner *planner;
    qv_id here; /* a place */
    double walked;
    double *due; /* by goal: the tour is at least this long when it sees it; infinity once it has */
    qv_heap queue;
} greedy_tour;

/* A walk until a goal is seen. */
typedef struct greedy_step {
    qv_id goal;
    double length;
    qv_point from; /* where `walk` sets out: here, or the start if it must pass through that */
    qv_walk walk;
    bool is_found; /* it is, unless rounding or a lack of memory has prevented it */
} greedy_step;

static greedy_step step_to_goal(const greedy_tour *tour, qv_id goal) {
    qv_planner *planner = tour->planner;
    size_t target = planner->goal[goal].target;
    greedy_step step = {.goal = goal, .from = planner->place[tour->here].footing};

    qv_status status = qv_walk_to_target(planner, step.from, target, &step.walk);
    if (status == QV_UNREACHABLE) {
        step.length = qv_walk_leg(planner, tour->here, QV_START_PLACE, NULL);
        step.from = planner->place[QV_START_PLACE].at;
        status = qv_walk_to_target(planner, step.from, target, &step.walk);
    }

    step.is_found = status == QV_OK;
    if (step.is_found) step.length += step.walk.length;
    return step;
}

static greedy_step step_to_nearest_goal(greedy_tour *tour) {
    qv_planner *planner = tour->planner;
    qv_point here = planner->place[tour->here].footing;

    tour->queue.count = 0;
    for (qv_id goal = 0; goal < planner->goal_count; goal++) {
        if (tour->due[goal] == INFINITY) continue;
        double straight = qv_distance_to_box(here, planner->goal[goal].box);
        qv_heap_push(planner->pool, &tour->queue, qv_max(straight, tour->due[goal] - tour->walked),
                     goal);
    }

    greedy_step best = {.length = INFINITY};
    while (qv_heap_has_less(&tour->queue, best.length)) {
        greedy_step step = step_to_goal(tour, qv_heap_pop(&tour->queue));
        tour->due[step.goal] = tour->walked + step.length;
        if (step.length < best.length) best = step;
    }
    return best;
}

static qv_id nearest_viewpoint(const greedy_tour *tour, const qv_goal *goal) {
    qv_id nearest = goal->first_viewpoint;
    double least = INFINITY;
    for (qv_id i = 0; i < goal->viewpoint_count; i++) {
        double length = qv_walk_leg(tour->planner, tour->here, goal->first_viewpoint + i, NULL);
        if (length >= least) continue;

        least = length;
        nearest = goal->first_viewpoint + i;
    }
    return nearest;
}

static qv_id place_after_step(const greedy_tour *tour, const greedy_step *step) {
    qv_planner *planner = tour->planner;
    qv_id place =
        step->is_found ? qv_add_place_after(planner, step->goal, step->from, &step->walk) : QV_NONE;
    return place != QV_NONE ? place : nearest_viewpoint(tour, &planner->goal[step->goal]);
}

bool qv_plan_greedily(qv_planner *planner, qv_itinerary itinerary) {
    greedy_tour tour = {.planner = planner, .here = QV_START_PLACE};
    QV_NEW_ZERO(planner->pool, tour.due, planner->goal_count);
    planner->stage = "planning a first tour";

    for (qv_id i = 0; i < planner->goal_count; i++) {
        if (!qv_planner_goes_on(planner, (double)i / planner->goal_count)) return false;
        greedy_step step =
            planner->request.keep_order ? step_to_goal(&tour, i) : step_to_nearest_goal(&tour);
        if (planner->pool->failed) return false;

        itinerary[i] = place_after_step(&tour, &step);
        tour.here = itinerary[i];
        tour.walked += step.length;
        tour.due[step.goal] = INFINITY;
    }
    return !planner->pool->failed;
}
