#include "scenes.h"

#include "builds.h"
#include "maps.h"
#include "plans.h"

/* ---- Scenes ---------------------------------------------------------------------------------- */

static void destroy_scene(void *object) {
    scene *old = object;
    while (old->idle_count > 0) qv_workspace_destroy(old->idle[--old->idle_count]);
    qv_router_destroy(old->without_radius);
    free(old);
}

const handle_kind SCENE = {"quickvis scene", destroy_scene};

PyObject *core_scene(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *space, *walk, *sight;
    scene given = {0};
    if (!PyArg_ParseTuple(args, "OOOO&", &space, &walk, &sight, plan_or_none_from, &given.plan))
        return NULL;
    given.space = handle_open(&MAP, space);
    given.walk = handle_open(&MAP, walk);
    given.sight = handle_open(&MAP, sight);
    if (!given.space || !given.walk || !given.sight) return NULL;

    scene *made = malloc(sizeof *made);
    if (!made) return PyErr_NoMemory();
    *made = given;

    qv_error error;
    if (made->walk != made->space &&
        qv_router_create(made->space, NULL, &made->without_radius, &error) != QV_OK) {
        destroy_scene(made);
        return raise_status(error.status, error.message, &error);
    }
    return handle_create(&SCENE, made, args);
}

qv_workspace *scene_borrow_workspace(scene *lender) {
    if (lender->idle_count > 0) return lender->idle[--lender->idle_count];

    qv_workspace *work = NULL;
    if (qv_workspace_create(NULL, &work) != QV_OK) PyErr_NoMemory();
    return work;
}

void scene_return_workspace(scene *lender, qv_workspace *work) {
    if (lender->idle_count < IDLE_WORKSPACES_MAX)
        lender->idle[lender->idle_count++] = work;
    else
        qv_workspace_destroy(work);
}

/* ---- Indexes --------------------------------------------------------------------------------- */

static void empty_index(const scene_index *old) {
    qv_source_destroy(old->source);
    qv_router_destroy(old->router);
    qv_target_destroy(old->target);
}

static void destroy_index(void *object) {
    empty_index(object);
    free(object);
}

static const handle_kind INDEX = {"quickvis index", destroy_index};

int index_from(PyObject *handle, void *address) {
    const scene_index *built = handle_peek(&INDEX, handle);
    scene_index *found = address;
    *found = built ? *built : (scene_index){.scene = handle_open(&SCENE, handle)};
    return found->scene != NULL;
}

static bool start_index(scene_index *made, PyObject *scene_handle, build *running) {
    made->scene = handle_open(&SCENE, scene_handle);
    if (!made->scene) return false;

    if (made->scene->sight != made->scene->walk) running->options.sight = made->scene->sight;
    build_start(running);
    return true;
}

static PyObject *finish_index(const scene_index *made, PyObject *needed, build *running,
                              qv_status status) {
    scene_index *kept = build_finish(running, status) ? malloc(sizeof *kept) : NULL;
    if (!kept) {
        empty_index(made);
        return PyErr_Occurred() ? NULL : PyErr_NoMemory();
    }

    *kept = *made;
    return handle_create(&INDEX, kept, needed);
}

PyObject *core_source(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *on, *shapes;
    int engine;
    unsigned uses;
    build running;
    if (!PyArg_ParseTuple(args, "OOiIO&", &on, &shapes, &engine, &uses, build_from, &running))
        return NULL;
    running.options.engine = (qv_engine)engine;
    running.options.uses = uses;

    const shape_list *from = handle_open(&SHAPES, shapes);
    scene_index made = {.kind = INDEX_SOURCE, .places = from};
    PyObject *needed = from ? PyTuple_Pack(2, on, shapes) : NULL;
    if (!needed || !start_index(&made, on, &running)) {
        Py_XDECREF(needed);
        return NULL;
    }

    const qv_map *map = made.scene->walk;
    const qv_ring *rings = from->rings;
    bool is_point = from->ring_count == 1 && rings[0].count == 1;
    qv_status status = is_point
                           ? qv_source_create(map, rings[0].points[0], &running.options,
                                              &made.source, &running.error)
                           : qv_source_create_shape(map, rings, from->ring_count, &running.options,
                                                    &made.source, &running.error);
    PyObject *handle = finish_index(&made, needed, &running, status);
    Py_DECREF(needed);
    return handle;
}

PyObject *core_router(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *on;
    int is_prepared;
    build running;
    if (!PyArg_ParseTuple(args, "OpO&", &on, &is_prepared, build_from, &running)) return NULL;
    if (is_prepared) running.options.uses |= QV_FOR_MANY_PAIRS;

    scene_index made = {.kind = INDEX_ROUTER};
    if (!start_index(&made, on, &running)) return NULL;
    qv_status status =
        qv_router_create(made.scene->walk, &running.options, &made.router, &running.error);
    return finish_index(&made, on, &running, status);
}

PyObject *core_target(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *on, *targets;
    build running;
    if (!PyArg_ParseTuple(args, "OOO&", &on, &targets, build_from, &running)) return NULL;
    const target_list *one = handle_open(&TARGETS, targets);
    if (!one) return NULL;
    if (one->count != 1) return PyErr_Format(PyExc_ValueError, "a target is a single point");

    scene_index made = {.kind = INDEX_TARGET};
    if (!start_index(&made, on, &running)) return NULL;
    qv_status status = qv_target_create(made.scene->walk, one->points[0], one->sensors,
                                        &running.options, &made.target, &running.error);
    return finish_index(&made, on, &running, status);
}

/* ---- Targets with their sensors -------------------------------------------------------------- */

qv_sensor sensor_in_plane(const scene *on, qv_point at, const double numbers[SENSOR_WIDTH]) {
    qv_sensor sensor = {.range = numbers[0],
                        .min_range = numbers[1],
                        .facing = numbers[2],
                        .within = numbers[3],
                        .margin = numbers[4]};
    if (!on->plan || isnan(at.x) || sensor.within >= 180 || qv_sensor_fault(&sensor)) return sensor;

    /* The projection does not keep angles, so each side of the cone is taken by itself. */
    double right = plan_project_angle(on->plan, at, sensor.facing - sensor.within);
    double left = plan_project_angle(on->plan, at, sensor.facing + sensor.within);
    sensor.within = fmod(left - right + 360, 360) / 2;
    sensor.facing = right + sensor.within;
    return sensor;
}

static void destroy_targets(void *object) {
    target_list *list = object;
    free(list->points);
    free(list->sensors);
    free(list);
}

const handle_kind TARGETS = {"quickvis list of targets", destroy_targets};

/* The library refuses a NaN, and calls what is infinitely far away outside. */
static qv_point outside_if_missing(qv_point point) {
    return isnan(point.x) || isnan(point.y) ? (qv_point){INFINITY, INFINITY} : point;
}

static bool fill_targets(target_list *list, const scene *on, const qv_point *points,
                         const double *sensors) {
    for (size_t i = 0; i < list->count; i++) {
        qv_point at = plan_project(on->plan, points[i]);
        list->points[i] = outside_if_missing(at);
        list->sensors[i] = sensor_in_plane(on, at, sensors + SENSOR_WIDTH * i);

        const char *fault = qv_sensor_fault(&list->sensors[i]);
        if (fault) {
            raise_for_row(QV_BAD_ARGUMENT, fault, list->count > 1 ? i : QV_NO_INDEX);
            return false;
        }
    }
    return true;
}

static PyObject *copy_targets(const scene *on, const array *points, const array *sensors) {
    if (sensors->rows != points->rows)
        return PyErr_Format(PyExc_ValueError, "each target needs one sensor");

    target_list *list = malloc(sizeof *list);
    if (!list) return PyErr_NoMemory();
    *list = (target_list){calloc(points->rows + 1, sizeof(qv_point)),
                          calloc(points->rows + 1, sizeof(qv_sensor)), points->rows};

    if (!list->points || !list->sensors)
        PyErr_NoMemory();
    else if (fill_targets(list, on, points->items, sensors->items))
        return handle_create(&TARGETS, list, NULL);
    destroy_targets(list);
    return NULL;
}

PyObject *core_targets(PyObject *Py_UNUSED(module), PyObject *args) {
    scene_index on;
    PyObject *given_points, *given_sensors, *handle = NULL;
    if (!PyArg_ParseTuple(args, "O&OO", index_from, &on, &given_points, &given_sensors))
        return NULL;

    array points = {0}, sensors = {0};
    if (array_open(&points, given_points, ARRAY_OF_DOUBLES, 2) &&
        array_open(&sensors, given_sensors, ARRAY_OF_DOUBLES, SENSOR_WIDTH))
        handle = copy_targets(on.scene, &points, &sensors);
    array_close(&points);
    array_close(&sensors);
    return handle;
}
