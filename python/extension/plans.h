/* Map files, and longitude and latitude: all that needs the formats library.
 *
 * plans.c has it, and plans_absent.c stands in where that library is not built. A planar map keeps
 * no plan, so each function takes NULL for one, and then changes nothing. */
#ifndef PYTHON_PLANS_H
#define PYTHON_PLANS_H

#include "handles.h"

extern const handle_kind PLAN;

/* Adds the functions that read and write files to the module, if there are any. */
int add_plan_functions(PyObject *module);

/* A converter for "O&". None gives NULL. */
static inline int plan_or_none_from(PyObject *handle, void *address) {
    const qv_plan **plan = address;
    *plan = handle == Py_None ? NULL : handle_open(&PLAN, handle);
    return handle == Py_None || *plan;
}

static inline bool same_point(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* From the caller's coordinates to the plane, and back. An angle is taken at a point of the plane.
 */
qv_point plan_project(const qv_plan *plan, qv_point point);
qv_point plan_unproject(const qv_plan *plan, qv_point point);
double plan_project_angle(const qv_plan *plan, qv_point at, double degrees);
double plan_unproject_angle(const qv_plan *plan, qv_point at, double degrees);

/* As qv_plan_unproject_line and qv_plan_length. These two need a plan. */
size_t plan_unproject_line(const qv_plan *plan, const qv_point *line, size_t count,
                           qv_point *points, size_t capacity);
double plan_length(const qv_plan *plan, const qv_point *line, size_t count);

#endif
