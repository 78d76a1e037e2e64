#include "tour_check.h"

#include "common/base/invariant.h"

#include <stdlib.h>

typedef struct tour_checker {
    const tour_case *c;
    qv_router *router;
    qv_workspace *work;
    bool *is_listed; /* by target */

    qv_point before, here; /* the last two distinct points of the walk */
    double walked;
} tour_checker;

static bool is_same_point(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

static const qv_sensor *sensor_of(const tour_case *c, size_t target) {
    return c->request.sensors ? &c->request.sensors[target] : NULL;
}

static bool has_no_walk_left(const tour_case *c, size_t target, qv_point from) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = c->sight;
    qv_router *router;
    qv_workspace *work;
    qv_router_create(c->map, &options, &router, NULL);
    qv_workspace_create(NULL, &work);

    qv_walk walk;
    qv_status status =
        qv_router_see(router, work, from, c->request.targets[target], sensor_of(c, target), &walk);
    qv_workspace_destroy(work);
    qv_router_destroy(router);
    return status == QV_OK && walk.length <= c->tolerance;
}

bool tour_case_sees(const tour_case *c, size_t target, qv_point from) {
    qv_point at = c->request.targets[target];
    if (c->request.stand_on_targets) return distance(at, from) <= QV_COORDINATE_MIN;
    const qv_sensor *sensor = sensor_of(c, target);
    return qv_visible_with(c->sight, at, sensor, from) &&
           (!sensor || sensor->margin == 0 || has_no_walk_left(c, target, from));
}

/* Had the walk slipped through a wall at a bend, the way round the bend would be longer. Only the
 * start stands on all sides. */
static const char *fault_of_step(tour_checker *check, qv_point next) {
    const tour_case *c = check->c;
    if (is_same_point(next, check->here)) return NULL;
    QV_REQUIRE(qv_visible(c->map, check->here, next));

    double step = distance(check->here, next);
    qv_walk round;
    if (!is_same_point(check->here, c->request.from)) {
        QV_REQUIRE(qv_router_path(check->router, check->work, check->before, next, &round) ==
                   QV_OK);
        QV_REQUIRE(round.length <= distance(check->before, check->here) + step + c->tolerance);
    }

    check->walked += step;
    check->before = check->here;
    check->here = next;
    return NULL;
}

static const char *fault_of_leg(tour_checker *check, const qv_tour_stop *stop) {
    QV_REQUIRE(stop->status == QV_OK && stop->leg_count >= 2);
    QV_REQUIRE(is_same_point(stop->leg[0], check->here));
    for (size_t i = 1; i < stop->leg_count; i++)
        QV_REQUIRE_VALID(fault_of_step(check, stop->leg[i]));

    QV_REQUIRE(is_same_point(stop->at, check->here) && qv_contains(check->c->map, stop->at));
    QV_REQUIRE(fabs(stop->length - check->walked) <= check->c->tolerance);
    return NULL;
}

static const char *fault_of_look(const tour_case *c, const qv_tour_stop *stop) {
    QV_REQUIRE(tour_case_sees(c, stop->target, stop->at));
    QV_REQUIRE(stop->heading >= 0 && stop->heading < 360);

    qv_point target = c->request.targets[stop->target];
    double far = distance(stop->at, target), angle = stop->heading * PI / 180;
    qv_point aim = {stop->at.x + far * cos(angle), stop->at.y + far * sin(angle)};
    QV_REQUIRE(distance(aim, target) <= c->tolerance);
    return NULL;
}

/* A target may also be left out if the light is too thin for the walk's end to be a double in it.
 */
static const char *fault_of_unseen(const tour_checker *check, const qv_tour_stop *stop) {
    const tour_case *c = check->c;
    qv_point from = c->request.from, target = c->request.targets[stop->target];
    qv_walk walk;
    qv_status status = c->request.stand_on_targets
                           ? qv_router_path(check->router, check->work, from, target, &walk)
                           : qv_router_see(check->router, check->work, from, target,
                                           sensor_of(c, stop->target), &walk);
    if (status == QV_OK) {
        QV_REQUIRE(!qv_contains(c->map, walk.end) || !tour_case_sees(c, stop->target, walk.end));
        status = QV_UNREACHABLE;
    }

    QV_REQUIRE(stop->status == status);
    QV_REQUIRE(isnan(stop->length) && isnan(stop->at.x) && isnan(stop->heading));
    QV_REQUIRE(stop->leg_count == 0);
    return NULL;
}

static const char *fault_of_listing(tour_checker *check, size_t target, size_t *last,
                                    bool ordered) {
    QV_REQUIRE(target < check->c->request.count && !check->is_listed[target]);
    QV_REQUIRE(!ordered || *last == QV_NO_INDEX || *last < target);
    check->is_listed[target] = true;
    *last = target;
    return NULL;
}

static const char *fault_of_stops(tour_checker *check, const qv_tour *tour) {
    const qv_tour_request *request = &check->c->request;
    qv_tour_stop stop;
    size_t index = 0, last = QV_NO_INDEX;
    for (; qv_tour_stop_at(tour, index, &stop); index++) {
        if (stop.status != QV_OK || stop.target == QV_NO_INDEX) break;
        QV_REQUIRE_VALID(fault_of_listing(check, stop.target, &last, request->keep_order));
        QV_REQUIRE_VALID(fault_of_leg(check, &stop));
        QV_REQUIRE_VALID(fault_of_look(check->c, &stop));
    }

    if (request->end) {
        QV_REQUIRE(qv_tour_stop_at(tour, index++, &stop) && stop.target == QV_NO_INDEX);
        QV_REQUIRE(distance(stop.at, *request->end) <= QV_COORDINATE_MIN && isnan(stop.heading));
        QV_REQUIRE_VALID(fault_of_leg(check, &stop));
    }

    for (last = QV_NO_INDEX; qv_tour_stop_at(tour, index, &stop); index++) {
        QV_REQUIRE_VALID(fault_of_listing(check, stop.target, &last, true));
        QV_REQUIRE_VALID(fault_of_unseen(check, &stop));
    }

    QV_REQUIRE(index == request->count + (request->end != NULL));
    QV_REQUIRE(fabs(qv_tour_length(tour) - check->walked) <= check->c->tolerance);
    QV_REQUIRE(qv_tour_length(tour) <= qv_tour_greedy_length(tour));
    return NULL;
}

const char *tour_fault(const tour_case *c, const qv_tour *tour) {
    qv_point from = c->request.from;
    if (fabs(from.x) < QV_COORDINATE_MIN) from.x = 0;
    if (fabs(from.y) < QV_COORDINATE_MIN) from.y = 0;
    tour_case admitted = *c;
    admitted.request.from = from;

    tour_checker check = {.c = &admitted, .before = from, .here = from};
    qv_options options = QV_OPTIONS_INIT;
    options.sight = c->sight;
    qv_router_create(c->map, &options, &check.router, NULL);
    qv_workspace_create(NULL, &check.work);
    check.is_listed = allocate(c->request.count, sizeof(bool));

    const char *fault = fault_of_stops(&check, tour);
    free(check.is_listed);
    qv_workspace_destroy(check.work);
    qv_router_destroy(check.router);
    return fault;
}

void tour_case_print(const tour_case *c, FILE *file) {
    const qv_tour_request *request = &c->request;
    (void)fprintf(file, "tour from %.17g,%.17g%s%s\n", request->from.x, request->from.y,
                  request->keep_order ? " in order" : "",
                  request->stand_on_targets ? " standing on each target" : "");
    if (request->end) (void)fprintf(file, "to %.17g,%.17g\n", request->end->x, request->end->y);

    for (size_t i = 0; i < request->count; i++) {
        qv_sensor s = request->sensors ? request->sensors[i] : (qv_sensor)QV_SENSOR_INIT;
        (void)fprintf(file,
                      "%.17g,%.17g range %.17g to %.17g facing %.17g within %.17g margin %.17g\n",
                      request->targets[i].x, request->targets[i].y, s.min_range, s.range, s.facing,
                      s.within, s.margin);
    }
}
