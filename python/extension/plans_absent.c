/* Without the formats library no plan can be made, so every map is planar. */
#include "plans.h"

const handle_kind PLAN = {"quickvis plan", NULL};

int add_plan_functions(PyObject *Py_UNUSED(module)) {
    return 0;
}

qv_point plan_project(const qv_plan *Py_UNUSED(plan), qv_point point) {
    return point;
}

qv_point plan_unproject(const qv_plan *Py_UNUSED(plan), qv_point point) {
    return point;
}

double plan_project_angle(const qv_plan *Py_UNUSED(plan), qv_point Py_UNUSED(at), double degrees) {
    return degrees;
}

double plan_unproject_angle(const qv_plan *Py_UNUSED(plan), qv_point Py_UNUSED(at),
                            double degrees) {
    return degrees;
}

size_t plan_unproject_line(const qv_plan *Py_UNUSED(plan), const qv_point *Py_UNUSED(line),
                           size_t Py_UNUSED(count), qv_point *Py_UNUSED(points),
                           size_t Py_UNUSED(capacity)) {
    return 0;
}

double plan_length(const qv_plan *Py_UNUSED(plan), const qv_point *Py_UNUSED(line),
                   size_t Py_UNUSED(count)) {
    return NAN;
}
