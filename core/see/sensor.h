/* What a sensor asks for. */
#ifndef QV_SENSOR_H
#define QV_SENSOR_H

#include "quickvis.h"

/* The range of a sensor that sets no other limit, or NaN. */
static inline double qv_plain_range(const qv_sensor *sensor) {
    if (!sensor) return INFINITY;
    bool is_plain = sensor->min_range == 0 && sensor->within >= 180 && sensor->margin == 0;
    return is_plain ? sensor->range : NAN;
}

#endif
