#include "maps.h"

#include "arrays.h"
#include "builds.h"
#include "plans.h"

static void destroy_map(void *map) {
    qv_map_destroy(map);
}

const handle_kind MAP = {"quickvis map", destroy_map};

/* Converters for "O&". */
static int map_from(PyObject *handle, void *address) {
    return (*(const qv_map **)address = handle_open(&MAP, handle)) != NULL;
}

static int shapes_from(PyObject *handle, void *address) {
    return (*(const shape_list **)address = handle_open(&SHAPES, handle)) != NULL;
}

/* ---- Building -------------------------------------------------------------------------------- */

static PyObject *finish_map(build *running, qv_status status, qv_map *map) {
    if (build_finish(running, status)) return handle_create(&MAP, map, NULL);
    qv_map_destroy(map);
    return NULL;
}

PyObject *core_map_from_rings(PyObject *Py_UNUSED(module), PyObject *args) {
    const shape_list *valid;
    build running;
    if (!PyArg_ParseTuple(args, "O&O&", shapes_from, &valid, build_from, &running)) return NULL;

    qv_map *map = NULL;
    build_start(&running);
    qv_status status =
        qv_map_create(valid->rings, valid->ring_count, &running.options, &map, &running.error);
    return finish_map(&running, status, map);
}

PyObject *core_map_from_shapes(PyObject *Py_UNUSED(module), PyObject *args) {
    const shape_list *space, *obstacles;
    build running;
    if (!PyArg_ParseTuple(args, "O&O&O&", shapes_from, &space, shapes_from, &obstacles, build_from,
                          &running))
        return NULL;

    qv_map *map = NULL;
    build_start(&running);
    qv_status status =
        qv_map_from_shapes(space->rings, space->ring_count, obstacles->rings, obstacles->ring_count,
                           &running.options, &map, &running.error);
    return finish_map(&running, status, map);
}

PyObject *core_map_from_cells(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *given;
    qv_cells cells = {0};
    build running;
    array blocked;
    if (!PyArg_ParseTuple(args, "O(dd)ddO&", &given, &cells.origin.x, &cells.origin.y, &cells.size,
                          &cells.turn, build_from, &running) ||
        !array_open(&blocked, given, ARRAY_OF_BYTES, 0))
        return NULL;
    cells.blocked = blocked.items;
    cells.rows = blocked.rows;
    cells.columns = blocked.width;

    qv_map *map = NULL;
    build_start(&running);
    qv_status status = qv_map_from_cells(&cells, &running.options, &map, &running.error);
    PyObject *handle = finish_map(&running, status, map);
    array_close(&blocked);
    return handle;
}

PyObject *core_map_shrink(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_map *old;
    double radius;
    build running;
    if (!PyArg_ParseTuple(args, "O&dO&", map_from, &old, &radius, build_from, &running))
        return NULL;

    qv_map *map = NULL;
    build_start(&running);
    qv_status status = qv_map_shrink(old, radius, &running.options, &map, &running.error);
    return finish_map(&running, status, map);
}

/* Each shape is an obstacle, and their handles count up from the first. */
static PyObject *edit_map(const qv_map *old, const shape_list *added, uint64_t first_handle,
                          const array *removed, build *running) {
    qv_obstacle *obstacles = calloc(added->shape_count + 1, sizeof *obstacles);
    if (!obstacles) return PyErr_NoMemory();
    for (size_t i = 0; i < added->shape_count; i++) {
        size_t first = added->first_ring[i], end = added->first_ring[i + 1];
        obstacles[i] = (qv_obstacle){first_handle + i, added->rings + first, end - first};
    }

    qv_map *map = NULL;
    build_start(running);
    qv_status status = qv_map_edit(old, obstacles, added->shape_count, removed->items,
                                   removed->rows, &running->options, &map, &running->error);
    free(obstacles);
    return finish_map(running, status, map);
}

PyObject *core_map_edit(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_map *old;
    const shape_list *added;
    unsigned long long first_handle;
    PyObject *given;
    build running;
    array removed;
    if (!PyArg_ParseTuple(args, "O&O&KOO&", map_from, &old, shapes_from, &added, &first_handle,
                          &given, build_from, &running) ||
        !array_open(&removed, given, ARRAY_OF_INTEGERS, 1))
        return NULL;

    PyObject *handle = edit_map(old, added, first_handle, &removed, &running);
    array_close(&removed);
    return handle;
}

PyObject *core_map_fit_sight(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_map *old_map, *old_sight;
    build running;
    if (!PyArg_ParseTuple(args, "O&O&O&", map_from, &old_map, map_from, &old_sight, build_from,
                          &running))
        return NULL;

    qv_map *map = NULL, *sight = NULL;
    build_start(&running);
    qv_status status =
        qv_map_fit_sight(old_map, old_sight, &running.options, &map, &sight, &running.error);
    PyObject *handle = finish_map(&running, status, map);
    if (handle) return Py_BuildValue("NN", handle, handle_create(&MAP, sight, NULL));
    qv_map_destroy(sight);
    return NULL;
}

/* ---- Reading --------------------------------------------------------------------------------- */

PyObject *core_map_facts(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_map *map;
    if (!PyArg_ParseTuple(args, "O&", map_from, &map)) return NULL;

    qv_point low, high;
    qv_map_bounds(map, &low, &high);
    return Py_BuildValue("d(dddd)nnn", qv_map_area(map), low.x, low.y, high.x, high.y,
                         (Py_ssize_t)qv_map_count(map, QV_MAP_VERTICES),
                         (Py_ssize_t)qv_map_count(map, QV_MAP_PARTS),
                         (Py_ssize_t)qv_map_count(map, QV_MAP_HOLES));
}

/* A polygon with its holes is one shape, and so is a thin wall. */
static bool write_rings(const qv_map *map, const qv_plan *plan, ring_writer *writer) {
    qv_workspace *work;
    if (qv_workspace_create(NULL, &work) != QV_OK) return false;

    const qv_ring *rings;
    size_t count, shapes = 0;
    bool is_read = qv_map_rings(map, work, &rings, &count) == QV_OK;
    for (size_t r = 0; is_read && r < count; r++) {
        if (rings[r].kind != QV_RING_HOLE) shapes++;
        writer_add(writer, plan, rings[r], shapes - 1);
    }
    qv_workspace_destroy(work);
    return is_read;
}

PyObject *core_map_rings(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_map *map;
    const qv_plan *plan;
    if (!PyArg_ParseTuple(args, "O&O&", map_from, &map, plan_or_none_from, &plan)) return NULL;

    ring_writer writer = {0};
    PyThreadState *thread = PyEval_SaveThread();
    if (!write_rings(map, plan, &writer)) writer.failed = true;
    PyEval_RestoreThread(thread);
    return writer_finish(&writer);
}
