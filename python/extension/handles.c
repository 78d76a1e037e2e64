#include "handles.h"

/* What a capsule points to. */
typedef struct holder {
    const handle_kind *kind;
    void *object;
    PyObject *needed;
} holder;

static void release(PyObject *capsule) {
    holder *held = PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule));
    held->kind->destroy(held->object);
    Py_XDECREF(held->needed);
    PyMem_Free(held);
}

PyObject *handle_create(const handle_kind *kind, void *object, PyObject *needed) {
    holder *held = PyMem_Malloc(sizeof *held);
    PyObject *capsule = held ? PyCapsule_New(held, kind->name, release) : PyErr_NoMemory();
    if (!held || !capsule) {
        PyMem_Free(held);
        kind->destroy(object);
        return NULL;
    }

    *held = (holder){kind, object, Py_XNewRef(needed)};
    return capsule;
}

void *handle_peek(const handle_kind *kind, PyObject *handle) {
    return PyCapsule_IsValid(handle, kind->name) ? handle_open(kind, handle) : NULL;
}

void *handle_open(const handle_kind *kind, PyObject *handle) {
    const holder *held = PyCapsule_GetPointer(handle, kind->name);
    if (held) return held->object;

    PyErr_Clear();
    PyErr_Format(PyExc_TypeError, "expected the handle of a %s", kind->name);
    return NULL;
}
