/* Planning a tour, and handing it over whole. */
#ifndef PYTHON_TOURS_H
#define PYTHON_TOURS_H

#include "handles.h"

PyObject *core_tour(PyObject *module, PyObject *args);

#endif
