/* Asking one question, or the rows of a batch, without the GIL. */
#ifndef PYTHON_ROWS_H
#define PYTHON_ROWS_H

#include "handles.h"

PyObject *core_ask(PyObject *module, PyObject *args);
PyObject *core_ask_rows(PyObject *module, PyObject *args);
PyObject *core_step(PyObject *module, PyObject *args);

#endif
