#include "answers.h"

#include <structmember.h>

#include "builds.h"
#include "queries.h"

/* ---- The class ------------------------------------------------------------------------------- */

typedef struct answer_object {
    PyObject head;
    double numbers[ANSWER_WIDTH];
    qv_point asked;   /* the point that a shortcut was given */
    PyObject *traces; /* where its geometry comes from */
    PyObject *world;
} answer_object;

static int answer_init(PyObject *self, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    answer_object *answer = (answer_object *)self;
    PyObject *numbers, *traces, *world;
    if (!PyArg_ParseTuple(args, "O!OO", &PyTuple_Type, &numbers, &traces, &world)) return -1;

    for (Py_ssize_t i = 0; i < ANSWER_WIDTH; i++) {
        bool is_given = i < PyTuple_Size(numbers);
        answer->numbers[i] = is_given ? PyFloat_AsDouble(PyTuple_GetItem(numbers, i)) : NAN;
        if (PyErr_Occurred()) return -1;
    }

    PyObject *old_traces = answer->traces, *old_world = answer->world;
    answer->traces = Py_NewRef(traces);
    answer->world = Py_NewRef(world);
    Py_XDECREF(old_traces);
    Py_XDECREF(old_world);
    return 0;
}

static int answer_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((answer_object *)self)->traces);
    Py_VISIT(((answer_object *)self)->world);
    return 0;
}

static int answer_clear(PyObject *self) {
    Py_CLEAR(((answer_object *)self)->traces);
    Py_CLEAR(((answer_object *)self)->world);
    return 0;
}

static void answer_dealloc(PyObject *self) {
    PyObject *type = (PyObject *)Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    answer_clear(self);
    PyObject_GC_Del(self);
    Py_DECREF(type);
}

static PyObject *answer_numbers(PyObject *self, void *Py_UNUSED(closure)) {
    return tuple_of_answer(((answer_object *)self)->numbers);
}

static PyObject *answer_asked(PyObject *self, void *Py_UNUSED(closure)) {
    qv_point asked = ((answer_object *)self)->asked;
    return Py_BuildValue("dd", asked.x, asked.y);
}

static PyMemberDef MEMBERS[] = {
    {"_measure", T_DOUBLE, offsetof(answer_object, numbers) + ANSWER_MEASURE * sizeof(double),
     READONLY, "NaN if a point is outside free space, and infinity if no walk will do."},
    {"_traces", T_OBJECT_EX, offsetof(answer_object, traces), 0, NULL},
    {"_world", T_OBJECT_EX, offsetof(answer_object, world), READONLY, NULL},
    {0},
};

static PyGetSetDef PROPERTIES[] = {
    {.name = "_numbers", .get = answer_numbers},
    {.name = "_asked", .get = answer_asked},
    {0},
};

/* Python takes each function as a void pointer, which ISO C does not provide for. */
#define SLOT(name, function)                                                                       \
    {name, (void *)(uintptr_t)(function)} /* NOLINT(performance-no-int-to-ptr) */

static PyObject *answer_class; /* set once, and kept as long as the process */

int add_answer_class(PyObject *module) {
    PyType_Slot slots[] = {
        SLOT(Py_tp_init, answer_init),
        SLOT(Py_tp_traverse, answer_traverse),
        SLOT(Py_tp_clear, answer_clear),
        SLOT(Py_tp_dealloc, answer_dealloc),
        {Py_tp_members, MEMBERS},
        {Py_tp_getset, PROPERTIES},
        {0},
    };
    PyType_Spec spec = {"quickvis._core.Answer", sizeof(answer_object), 0,
                        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, slots};
    answer_class = PyType_FromSpec(&spec);
    return answer_class ? PyModule_AddObjectRef(module, "Answer", answer_class) : -1;
}

/* ---- Shortcuts ------------------------------------------------------------------------------- */

/* A query of a source or a target, with all settled but its one point. */
typedef struct shortcut {
    asker by;
    qv_point from;
    PyTypeObject *result_class;
} shortcut;

static const handle_kind SHORTCUT = {"quickvis shortcut", free};

PyObject *core_shortcut(PyObject *Py_UNUSED(module), PyObject *args) {
    shortcut given = {0};
    const char *name;
    if (!PyArg_ParseTuple(args, "O&s(dd)O!", index_from, &given.by.index, &name, &given.from.x,
                          &given.from.y, &PyType_Type, &given.result_class))
        return NULL;
    given.by.query = find_query(given.by.index.kind, name);
    if (!given.by.query || !PyType_IsSubtype(given.result_class, (PyTypeObject *)answer_class))
        return PyErr_Format(PyExc_ValueError, "there is no such shortcut to '%s'", name);

    shortcut *made = malloc(sizeof *made);
    if (!made) return PyErr_NoMemory();
    *made = given;
    return handle_create(&SHORTCUT, made, args);
}

static bool read_number(PyObject *given, double *number) {
    if (!PyFloat_CheckExact(given) && !PyLong_CheckExact(given)) return false;
    *number = PyFloat_AsDouble(given);
    if (*number != -1 || !PyErr_Occurred()) return true;

    PyErr_Clear(); /* an integer too large, which the long way will complain of */
    return false;
}

static bool read_plain_point(PyObject *given, qv_point *point) {
    bool is_tuple = PyTuple_CheckExact(given);
    if ((!is_tuple && !PyList_CheckExact(given)) || Py_SIZE(given) != 2) return false;

    PyObject *(*item)(PyObject *, Py_ssize_t) = is_tuple ? PyTuple_GetItem : PyList_GetItem;
    return read_number(item(given, 0), &point->x) && read_number(item(given, 1), &point->y);
}

/* It keeps the GIL: to get that back from a busy thread would take a thousand times as long. */
static qv_status take_shortcut(const shortcut *way, answer_object *answer) {
    asker by = way->by;
    question asked = {.from = way->from, .to = answer->asked};
    if (by.index.target) asked = (question){.from = answer->asked, .to = {NAN, NAN}};

    by.work = scene_borrow_workspace(by.index.scene);
    if (!by.work) return QV_NO_MEMORY;
    qv_status status = answer_question(&by, &asked, answer->numbers);
    scene_return_workspace(by.index.scene, by.work);
    if (by.scratch.points) writer_free(&by.scratch);
    return status;
}

PyObject *core_ask_point(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (count != 2 || !PyTuple_CheckExact(args[0]) || Py_SIZE(args[0]) < 2)
        return PyErr_Format(PyExc_TypeError, "expected a shortcut and a point");
    const shortcut *way = handle_open(&SHORTCUT, PyTuple_GetItem(args[0], 0));
    if (!way) return NULL;
    qv_point point;
    if (!read_plain_point(args[1], &point)) return Py_NewRef(Py_None);

    answer_object *answer = (answer_object *)PyType_GenericAlloc(way->result_class, 0);
    if (!answer) return NULL;
    answer->asked = point;
    answer->traces = Py_NewRef(args[0]);
    answer->world = Py_NewRef(PyTuple_GetItem(args[0], 1));

    qv_status status = take_shortcut(way, answer);
    if (status == QV_OK) return (PyObject *)answer;
    Py_DECREF(answer);
    return raise_status(status, qv_status_name(status), NULL);
}
