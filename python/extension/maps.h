/* The ways to build a map, and to read one back. All of it is in the plane. */
#ifndef PYTHON_MAPS_H
#define PYTHON_MAPS_H

#include "handles.h"

extern const handle_kind MAP;

PyObject *core_map_from_rings(PyObject *module, PyObject *args);
PyObject *core_map_from_shapes(PyObject *module, PyObject *args);
PyObject *core_map_from_cells(PyObject *module, PyObject *args);
PyObject *core_map_shrink(PyObject *module, PyObject *args);
PyObject *core_map_edit(PyObject *module, PyObject *args);
PyObject *core_map_fit_sight(PyObject *module, PyObject *args);
PyObject *core_map_facts(PyObject *module, PyObject *args);
PyObject *core_map_rings(PyObject *module, PyObject *args);

#endif
