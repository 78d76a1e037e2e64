#include "plans.h"

#include "arrays.h"
#include "builds.h"

static void destroy_plan(void *plan) {
    qv_plan_destroy(plan);
}

const handle_kind PLAN = {"quickvis plan", destroy_plan};

/* A converter for "O&". */
static int plan_from(PyObject *handle, void *address) {
    return (*(const qv_plan **)address = handle_open(&PLAN, handle)) != NULL;
}

/* ---- Coordinates ----------------------------------------------------------------------------- */

qv_point plan_project(const qv_plan *plan, qv_point point) {
    return plan ? qv_plan_project(plan, point) : point;
}

qv_point plan_unproject(const qv_plan *plan, qv_point point) {
    return plan ? qv_plan_unproject(plan, point) : point;
}

double plan_project_angle(const qv_plan *plan, qv_point at, double degrees) {
    return plan ? qv_plan_project_angle(plan, at, degrees) : degrees;
}

double plan_unproject_angle(const qv_plan *plan, qv_point at, double degrees) {
    return plan ? qv_plan_unproject_angle(plan, at, degrees) : degrees;
}

size_t plan_unproject_line(const qv_plan *plan, const qv_point *line, size_t count,
                           qv_point *points, size_t capacity) {
    return qv_plan_unproject_line(plan, line, count, points, capacity);
}

double plan_length(const qv_plan *plan, const qv_point *line, size_t count) {
    return qv_plan_length(plan, line, count);
}

/* ---- Reading --------------------------------------------------------------------------------- */

/* A converter for "O&", from bytes. None gives NULL. */
static int bytes_or_none_from(PyObject *given, void *address) {
    *(char **)address = NULL;
    return given == Py_None || PyBytes_AsStringAndSize(given, address, NULL) == 0;
}

/* The names point into the tuple. */
static const char **list_layers(PyObject *tuple, size_t *count) {
    *count = (size_t)PyTuple_Size(tuple);
    const char **names = calloc(*count + 1, sizeof *names);
    if (!names) PyErr_NoMemory();

    for (size_t i = 0; names && i < *count; i++) {
        if (bytes_or_none_from(PyTuple_GetItem(tuple, (Py_ssize_t)i), &names[i])) continue;
        free(names);
        return NULL;
    }
    return names;
}

static PyObject *plan_read(PyObject *Py_UNUSED(module), PyObject *args) {
    qv_plan_options options = QV_PLAN_OPTIONS_INIT;
    const char *path;
    PyObject *layers;
    int coordinates, holds_obstacles;
    qv_point low, high;
    build running;
    if (!PyArg_ParseTuple(args, "yO&O&idO!O&p(dddd)O&", &path, bytes_or_none_from, &options.minus,
                          bytes_or_none_from, &options.sight, &coordinates, &options.weld,
                          &PyTuple_Type, &layers, bytes_or_none_from, &options.where,
                          &holds_obstacles, &low.x, &low.y, &high.x, &high.y, build_from, &running))
        return NULL;

    const char **names = list_layers(layers, &options.layer_count);
    if (!names) return NULL;
    options.layers = names;
    options.coordinates = (qv_coordinates)coordinates;
    options.obstacles = holds_obstacles;
    options.memory_limit = running.options.memory_limit;
    options.progress = running.options.progress;
    options.progress_context = &running;

    qv_plan *plan = NULL;
    qv_fault fault;
    build_start(&running);
    qv_status status = qv_plan_read(path, &options, &plan, &fault);
    if (status == QV_OK && holds_obstacles) {
        /* In degrees the box's sides are curved, so all four corners count. */
        qv_plan_cover(plan, qv_plan_project(plan, low), qv_plan_project(plan, high));
        qv_plan_cover(plan, qv_plan_project(plan, (qv_point){low.x, high.y}),
                      qv_plan_project(plan, (qv_point){high.x, low.y}));
    }
    free(names);

    if (!build_finish(&running, QV_OK)) {
        qv_plan_destroy(plan);
        return NULL;
    }
    if (status != QV_OK) return raise_status(status, fault.message, NULL);
    return handle_create(&PLAN, plan, NULL);
}

static PyObject *list_notes(const qv_plan *plan) {
    PyObject *notes = PyList_New(0);
    for (size_t i = 0; notes; i++) {
        qv_note_kind kind;
        const char *text = qv_plan_note(plan, i, &kind);
        if (!text) break;

        PyObject *note = Py_BuildValue("yO", text, kind == QV_NOTE_WARNING ? Py_True : Py_False);
        if (!note || PyList_Append(notes, note) < 0) Py_CLEAR(notes);
        Py_XDECREF(note);
    }
    return notes;
}

static PyObject *plan_facts(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_plan *plan;
    if (!PyArg_ParseTuple(args, "O&", plan_from, &plan)) return NULL;
    return Py_BuildValue("OyN", qv_plan_is_lonlat(plan) ? Py_True : Py_False, qv_plan_prj(plan),
                         list_notes(plan));
}

static PyObject *plan_rings(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_plan *plan;
    int is_sight;
    if (!PyArg_ParseTuple(args, "O&p", plan_from, &plan, &is_sight)) return NULL;

    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, is_sight ? QV_LAYER_SIGHT : QV_LAYER_MAP, &count);
    ring_writer writer = {0};
    for (size_t r = 0; r < count; r++) writer_add(&writer, NULL, rings[r], 0);
    return writer_finish(&writer);
}

/* ---- Shapes, as text ------------------------------------------------------------------------- */

static bool parse_shapes(qv_shape *parser, PyObject *texts, ring_writer *writer) {
    for (Py_ssize_t i = 0; i < PyTuple_Size(texts); i++) {
        Py_ssize_t length;
        const char *text = PyUnicode_AsUTF8AndSize(PyTuple_GetItem(texts, i), &length);
        if (!text || PyErr_CheckSignals() < 0) return false;

        const qv_ring *rings;
        size_t count;
        qv_fault fault;
        qv_status status = qv_shape_parse(parser, text, (size_t)length, &rings, &count, &fault);
        if (status != QV_OK) {
            raise_status(status, fault.message, NULL);
            return false;
        }
        for (size_t r = 0; r < count; r++) writer_add(writer, NULL, rings[r], (size_t)i);
    }
    return true;
}

static PyObject *plan_shapes(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_plan *plan;
    PyObject *texts;
    if (!PyArg_ParseTuple(args, "O&O!", plan_from, &plan, &PyTuple_Type, &texts)) return NULL;

    qv_shape *parser;
    if (qv_shape_create(plan, &parser) != QV_OK) return PyErr_NoMemory();
    ring_writer writer = {0};
    PyObject *rings = parse_shapes(parser, texts, &writer) ? writer_finish(&writer) : NULL;
    writer_free(&writer);
    qv_shape_destroy(parser);
    return rings;
}

/* ---- Writing --------------------------------------------------------------------------------- */

static PyObject *plan_write(PyObject *Py_UNUSED(module), PyObject *args) {
    const qv_plan *plan;
    int is_sight;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&py", plan_from, &plan, &is_sight, &path)) return NULL;

    FILE *file = fopen(path, "wb");
    if (!file) return PyErr_SetFromErrnoWithFilename(PyExc_OSError, path);
    qv_fault fault;
    PyThreadState *thread = PyEval_SaveThread();
    qv_status status = qv_plan_write(plan, is_sight ? QV_LAYER_SIGHT : QV_LAYER_MAP,
                                     QV_SYNTAX_GEOJSON, file, &fault);
    PyEval_RestoreThread(thread);

    if (fclose(file) != 0) return PyErr_SetFromErrnoWithFilename(PyExc_OSError, path);
    return status == QV_OK ? Py_NewRef(Py_None) : raise_status(status, fault.message, NULL);
}

int add_plan_functions(PyObject *module) {
    static PyMethodDef functions[] = {
        {"plan_read", plan_read, METH_VARARGS, NULL},
        {"plan_facts", plan_facts, METH_VARARGS, NULL},
        {"plan_rings", plan_rings, METH_VARARGS, NULL},
        {"plan_shapes", plan_shapes, METH_VARARGS, NULL},
        {"plan_write", plan_write, METH_VARARGS, NULL},
        {0},
    };
    return PyModule_AddFunctions(module, functions);
}
