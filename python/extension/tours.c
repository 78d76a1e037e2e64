#include "tours.h"

#include "arrays.h"
#include "builds.h"
#include "plans.h"
#include "scenes.h"

/* A list of the stops, and their legs as rings; each leg is owned by its stop. */
static PyObject *list_stops(const qv_tour *tour, const qv_plan *plan, ring_writer *legs) {
    PyObject *stops = PyList_New(0);
    double on_the_ellipsoid = 0;
    qv_tour_stop stop;
    for (size_t i = 0; stops && qv_tour_stop_at(tour, i, &stop); i++) {
        if (stop.status == QV_OK) {
            writer_add(legs, plan, (qv_ring){stop.leg, stop.leg_count, QV_RING_WALL}, i);
            if (plan) stop.length = on_the_ellipsoid += plan_length(plan, stop.leg, stop.leg_count);
            stop.heading = plan_unproject_angle(plan, stop.at, stop.heading);
            stop.at = plan_unproject(plan, stop.at);
        }

        Py_ssize_t target = stop.target == QV_NO_INDEX ? -1 : (Py_ssize_t)stop.target;
        PyObject *row = Py_BuildValue("nsd(dd)d", target, qv_status_name(stop.status), stop.length,
                                      stop.at.x, stop.at.y, stop.heading);
        if (!row || PyList_Append(stops, row) < 0) Py_CLEAR(stops);
        Py_XDECREF(row);
    }
    return stops;
}

static PyObject *describe_tour(const qv_tour *tour, const qv_plan *plan) {
    ring_writer writer = {0};
    PyObject *stops = list_stops(tour, plan, &writer);
    PyObject *legs = stops ? writer_finish(&writer) : NULL;
    PyObject *all = legs ? Py_BuildValue("OOd", stops, legs, qv_tour_greedy_length(tour)) : NULL;
    writer_free(&writer);
    Py_XDECREF(stops);
    Py_XDECREF(legs);
    return all;
}

PyObject *core_tour(PyObject *Py_UNUSED(module), PyObject *args) {
    qv_tour_request request = QV_TOUR_REQUEST_INIT;
    scene_index index;
    PyObject *given_targets;
    int has_end, keep_order, stand_on_targets;
    qv_point end;
    build running;
    if (!PyArg_ParseTuple(args, "O&(dd)Op(dd)ppdO&", index_from, &index, &request.from.x,
                          &request.from.y, &given_targets, &has_end, &end.x, &end.y, &keep_order,
                          &stand_on_targets, &request.effort, build_from, &running))
        return NULL;
    const target_list *targets = handle_open(&TARGETS, given_targets);
    if (!targets) return NULL;

    const scene *on = index.scene;
    end = plan_project(on->plan, end);
    request.from = plan_project(on->plan, request.from);
    request.targets = targets->points;
    request.sensors = targets->sensors;
    request.count = targets->count;
    request.end = has_end ? &end : NULL;
    request.keep_order = keep_order;
    request.stand_on_targets = stand_on_targets;
    if (on->sight != on->walk) running.options.sight = on->sight;

    qv_tour *tour = NULL;
    build_start(&running);
    qv_status status = qv_tour_create(on->walk, &request, &running.options, &tour, &running.error);
    if (status == QV_CANCELLED && tour) status = QV_OK; /* the best so far */
    PyObject *all = build_finish(&running, status) ? describe_tour(tour, on->plan) : NULL;
    qv_tour_destroy(tour);
    return all;
}
