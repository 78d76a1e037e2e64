/* Angles and directions, with the same bits on every machine.
 *
 * Each C library rounds sin, cos and atan2 in its own way, so results that used them would differ
 * between Linux, Windows and WebAssembly. These use only the operations that IEEE 754 fixes. They
 * are right within 4 units in the last place. Like all rounded results, they decide no side. */
#ifndef QV_ANGLE_H
#define QV_ANGLE_H

#include "common/geometry/vector.h"

/* The unit vector (cos, sin) of an angle of at most some thousand turns. */
qv_point qv_unit_at(double radians);

/* The same for any finite angle in degrees. At a multiple of 45, it points exactly that way. */
qv_point qv_unit_at_degrees(double degrees);

/* As atan2, for finite arguments. */
double qv_atan2(double y, double x);

/* As acos. */
double qv_acos(double cosine);

#endif
