/* The base class of a single result, and the quickest way to one.
 *
 * A source answers in a microsecond or two, and reading arguments and making objects in Python
 * takes as long again. So the usual call, with one plain point, is done here from end to end. */
#ifndef PYTHON_ANSWERS_H
#define PYTHON_ANSWERS_H

#include "handles.h"

int add_answer_class(PyObject *module);

PyObject *core_shortcut(PyObject *module, PyObject *args);
PyObject *core_ask_point(PyObject *module, PyObject *const *args, Py_ssize_t count);

#endif
