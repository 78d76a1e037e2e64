/* qv_tour_create: checks the request, runs the planner's steps (tour/planner.h), and keeps the
 * result as stops and legs. */
#include "common/geometry/angle.h"
#include "tour/distances.h"
#include "tour/draft.h"

#include <string.h>

struct qv_tour {
    qv_pool pool;
    qv_tour_stop *stop;
    qv_point *point; /* of all the legs, in order */
    size_t stop_count, point_count;
    double length, greedy_length;
};

/* ---- The request ----------------------------------------------------------------------------- */

static bool check_tour_target(qv_build *build, const qv_tour_request *request, size_t index) {
    qv_point at = request->targets[index];
    bool has_sensor = request->sensors && !request->stand_on_targets;
    const char *fault = has_sensor ? qv_sensor_fault(&request->sensors[index]) : NULL;
    if (isnan(at.x) || isnan(at.y)) fault = "it is not a point";
    if (!fault) return true;

    build->error.vertex = index;
    build->error.where = at;
    return qv_build_fail(build, QV_BAD_ARGUMENT, "target %zu: %s", index + 1, fault);
}

/* A request only grows at its end, so a larger one starts with all that is known here. */
static bool check_tour_request(qv_build *build, const qv_tour_request *request) {
    if (request->size < sizeof *request)
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "the request did not start from QV_TOUR_REQUEST_INIT");
    if (!request->targets && request->count > 0)
        return qv_build_fail(build, QV_BAD_ARGUMENT, "the targets are a null pointer");
    if (!(request->effort > 0 && request->effort <= QV_TOUR_EFFORT_MAX))
        return qv_build_fail(build, QV_BAD_ARGUMENT, "the effort must be above 0 and at most %.0f",
                             QV_TOUR_EFFORT_MAX);
    if (request->count > QV_TOUR_TARGETS_MAX)
        return qv_build_fail(build, QV_TOO_LARGE,
                             "a tour takes at most %d targets, not %zu; split them into districts",
                             QV_TOUR_TARGETS_MAX, request->count);

    for (size_t i = 0; i < request->count; i++)
        if (!check_tour_target(build, request, i)) return false;
    return true;
}

/* ---- The result ------------------------------------------------------------------------------ */

static double heading_along(qv_point from, qv_point to) {
    qv_point way = qv_sub(to, from);
    double degrees = qv_atan2(way.y, way.x) / QV_HALF_TURN * 180;
    if (degrees < 0) degrees += 360;
    return degrees > 0 && degrees < 360 ? degrees : 0;
}

/* Steps of no more than the tolerance, such as those to a footing, have no direction to speak of.
 */
static double heading_of_last_step(const qv_tour *tour, double tolerance) {
    for (size_t i = tour->point_count - 1; i > 0; i--)
        if (qv_distance(tour->point[i - 1], tour->point[i]) > tolerance)
            return heading_along(tour->point[i - 1], tour->point[i]);
    return 0;
}

static void add_leg_point(qv_tour *tour, qv_tour_stop *stop, qv_point at) {
    if (stop->leg_count > 0) {
        qv_point last = tour->point[tour->point_count - 1];
        if (qv_same(last, at)) return;
        tour->length += qv_distance(last, at);
    }
    tour->point[tour->point_count++] = at;
    stop->leg_count++;
}

/* Adds the stop at a place, with the leg that leads to it. */
static bool add_tour_stop(qv_tour *tour, qv_planner *planner, qv_id from, qv_id to) {
    const qv_polyline *line = &planner->probe;
    qv_place place = planner->place[to];
    qv_walk_leg(planner, from, to, &planner->probe);
    if (planner->pool->failed ||
        !QV_RESERVE(&tour->pool, tour->point, tour->point_count + line->count + 2))
        return false;

    qv_tour_stop stop = {.target = QV_NO_INDEX, .status = QV_OK, .at = place.at, .heading = NAN};
    add_leg_point(tour, &stop, planner->place[from].at);
    for (size_t i = 0; i < line->count; i++) add_leg_point(tour, &stop, line->point[i]);
    add_leg_point(tour, &stop, place.at);
    if (stop.leg_count == 1) {
        tour->point[tour->point_count++] = place.at;
        stop.leg_count++;
    }

    stop.length = tour->length;
    if (place.goal != QV_NONE) {
        const qv_goal *goal = &planner->goal[place.goal];
        stop.target = goal->target;
        stop.heading = qv_same(place.at, qv_target_of(goal))
                           ? heading_of_last_step(tour, planner->map->tolerance)
                           : heading_along(place.at, qv_target_of(goal));
    }
    tour->stop[tour->stop_count++] = stop;
    return true;
}

/* Replaces the tour's stops. */
static bool write_tour(qv_tour *tour, qv_planner *planner, const qv_id *itinerary) {
    tour->stop_count = tour->point_count = 0;
    tour->length = 0;

    qv_id here = QV_START_PLACE;
    for (qv_id i = 0; i < planner->goal_count; here = itinerary[i++])
        if (!add_tour_stop(tour, planner, here, itinerary[i])) return false;
    if (planner->request.end && !add_tour_stop(tour, planner, here, QV_END_PLACE)) return false;

    for (size_t i = 0, first = 0; i < tour->stop_count; first += tour->stop[i++].leg_count)
        tour->stop[i].leg = tour->point + first;

    for (size_t target = 0; target < planner->request.count; target++)
        if (planner->status[target] != QV_OK)
            tour->stop[tour->stop_count++] = (qv_tour_stop){.target = target,
                                                            .status = planner->status[target],
                                                            .length = NAN,
                                                            .at = {NAN, NAN},
                                                            .heading = NAN};
    return true;
}

/* ---- The steps ------------------------------------------------------------------------------- */

/* A cancelled search leaves its best draft, so only a lack of memory is a failure. */
static bool shorten_itinerary(qv_planner *planner, const qv_id *greedy, qv_itinerary shortest) {
    qv_draft draft;
    if (!qv_legs_start(planner) || !qv_draft_start(planner, &draft)) return false;
    for (qv_id i = 0; i < planner->goal_count; i++)
        if (!planner->goal[planner->place[greedy[i]].goal].is_given)
            qv_draft_splice(&draft, draft.stop_count - 1, 0, &greedy[i], 1);

    planner->stage = "shortening the tour";
    bool is_whole =
        qv_distances_start(planner) &&
        (planner->request.keep_order ? qv_choose_viewpoints_in_order(&draft) : qv_anneal(&draft)) &&
        qv_planner_goes_on(planner, 1);
    bool is_cancelled = planner->build->error.status == QV_CANCELLED;
    return (is_whole || is_cancelled) && !planner->pool->failed &&
           qv_draft_itinerary(&draft, shortest);
}

/* Returns whether the tour is whole, as it may be even if the build was cancelled. */
static bool plan_tour(qv_planner *planner, qv_tour *tour) {
    qv_itinerary greedy, shortest;
    if (!qv_find_goals(planner) || !QV_NEW(planner->pool, greedy, planner->goal_count) ||
        !QV_NEW(planner->pool, shortest, planner->goal_count) ||
        !QV_NEW(&tour->pool, tour->stop, planner->request.count + 1))
        return false;

    if (!qv_plan_greedily(planner, greedy) || !write_tour(tour, planner, greedy)) return false;
    tour->greedy_length = tour->length;
    if (planner->goal_count == 0) return true;

    if (!shorten_itinerary(planner, greedy, shortest) || !write_tour(tour, planner, shortest))
        return false;
    return tour->length <= tour->greedy_length || write_tour(tour, planner, greedy);
}

qv_status qv_tour_create(const qv_map *map, const qv_tour_request *request,
                         const qv_options *options, qv_tour **tour, qv_error *error) {
    qv_build build;
    if (tour) *tour = NULL;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || !request || !tour) {
        qv_build_fail(&build, QV_BAD_ARGUMENT,
                      "the map, the request or the tour is a null pointer");
        return qv_build_finish(&build, false, error);
    }
    if (!check_tour_request(&build, request)) return qv_build_finish(&build, false, error);

    qv_pool pool = qv_pool_like(&build.scratch);
    qv_tour *made;
    if (!QV_NEW(&pool, made, 1)) return qv_build_finish(&build, false, error);
    *made = (qv_tour){.pool = pool};

    qv_planner planner;
    bool planned = qv_planner_start(&planner, &build, map, request) && plan_tour(&planner, made);
    qv_planner_finish(&planner);

    made->pool.allowance = NULL;
    if (planned)
        *tour = made;
    else
        qv_tour_destroy(made);
    return qv_build_finish(&build, planned, error);
}

void qv_tour_destroy(qv_tour *tour) {
    if (!tour) return;
    qv_pool pool = tour->pool;
    qv_pool_release(&pool);
}

bool qv_tour_stop_at(const qv_tour *tour, size_t index, qv_tour_stop *stop) {
    if (!tour || !stop || index >= tour->stop_count) return false;
    *stop = tour->stop[index];
    return true;
}

double qv_tour_length(const qv_tour *tour) {
    return tour ? tour->length : NAN;
}

double qv_tour_greedy_length(const qv_tour *tour) {
    return tour ? tour->greedy_length : NAN;
}
