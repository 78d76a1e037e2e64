/* quickvis._core: the library, for the package's own use. _core.pyi describes each function.
 *
 * It checks every type and size, so that no call can reach past an array. It leaves the messages
 * that users will see, for input of the wrong form, to the Python above it. */
#include "answers.h"
#include "arrays.h"
#include "maps.h"
#include "plans.h"
#include "rows.h"
#include "scenes.h"
#include "tours.h"

static PyObject *core_status_name(PyObject *Py_UNUSED(module), PyObject *args) {
    int status;
    if (!PyArg_ParseTuple(args, "i", &status)) return NULL;
    return Py_BuildValue("z", qv_status_name((qv_status)status));
}

static PyObject *core_engine_name(PyObject *Py_UNUSED(module), PyObject *args) {
    int engine;
    if (!PyArg_ParseTuple(args, "i", &engine)) return NULL;
    return Py_BuildValue("z", qv_engine_name((qv_engine)engine));
}

static PyMethodDef FUNCTIONS[] = {
    {"status_name", core_status_name, METH_VARARGS, NULL},
    {"engine_name", core_engine_name, METH_VARARGS, NULL},
    {"shapes", core_shapes, METH_VARARGS, NULL},
    {"map_from_rings", core_map_from_rings, METH_VARARGS, NULL},
    {"map_from_shapes", core_map_from_shapes, METH_VARARGS, NULL},
    {"map_from_cells", core_map_from_cells, METH_VARARGS, NULL},
    {"map_shrink", core_map_shrink, METH_VARARGS, NULL},
    {"map_edit", core_map_edit, METH_VARARGS, NULL},
    {"map_fit_sight", core_map_fit_sight, METH_VARARGS, NULL},
    {"map_facts", core_map_facts, METH_VARARGS, NULL},
    {"map_rings", core_map_rings, METH_VARARGS, NULL},
    {"scene", core_scene, METH_VARARGS, NULL},
    {"source", core_source, METH_VARARGS, NULL},
    {"router", core_router, METH_VARARGS, NULL},
    {"target", core_target, METH_VARARGS, NULL},
    {"targets", core_targets, METH_VARARGS, NULL},
    {"ask", core_ask, METH_VARARGS, NULL},
    {"shortcut", core_shortcut, METH_VARARGS, NULL},
    {"ask_point", (PyCFunction)(void (*)(void))core_ask_point, METH_FASTCALL, NULL},
    {"ask_rows", core_ask_rows, METH_VARARGS, NULL},
    {"step", core_step, METH_VARARGS, NULL},
    {"tour", core_tour, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef DEFINITION = {PyModuleDef_HEAD_INIT, .m_name = "quickvis._core",
                                 .m_methods = FUNCTIONS};

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&DEFINITION);
    if (!module) return NULL;

    if (PyModule_AddStringConstant(module, "VERSION", qv_version()) < 0 ||
        PyModule_AddIntConstant(module, "FOR_SEE", QV_FOR_SEE) < 0 ||
        PyModule_AddIntConstant(module, "FOR_REACH", QV_FOR_REACH) < 0 ||
        PyModule_AddIntConstant(module, "FOR_MEET", QV_FOR_MEET) < 0 ||
        add_answer_class(module) < 0 || add_plan_functions(module) < 0)
        Py_CLEAR(module);
    return module;
}
