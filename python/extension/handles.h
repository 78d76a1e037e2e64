/* How Python holds the library's objects.
 *
 * Each is a capsule, whose name tells its kind. A capsule also holds the capsules that its object
 * points into, so a source keeps its map alive in whatever order Python lets go of them. */
#ifndef PYTHON_HANDLES_H
#define PYTHON_HANDLES_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdlib.h>
#include <string.h>

#include "quickvis_formats.h"

typedef struct handle_kind {
    const char *name;
    void (*destroy)(void *object);
} handle_kind;

/* Takes over the object, even if it fails. `needed` is kept alive with it, and may be NULL. */
PyObject *handle_create(const handle_kind *kind, void *object, PyObject *needed);

/* The object, or NULL with a TypeError if the handle is of another kind. */
void *handle_open(const handle_kind *kind, PyObject *handle);

/* The same, but NULL with no exception. */
void *handle_peek(const handle_kind *kind, PyObject *handle);

#endif
