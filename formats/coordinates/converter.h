/* From one coordinate system to another, by PROJ. A converter serves one thread. */
#ifndef QVF_CONVERTER_H
#define QVF_CONVERTER_H

#include "coordinates/system.h"

struct qv_converter {
    qvf_proj_session session;
    PJ *operation; /* NULL if the two systems are one */
    bool ballpark; /* PROJ knows no shift between their datums, and made none */
    bool from_degrees, to_degrees;
    double from_metres, to_metres; /* in a unit of each; roughly, for degrees */
};

/* Both systems are geographic or projected. */
bool qvf_converter_create(const qvf_system *from, const qvf_system *to, qv_converter **converter,
                          qvf_report *report);

/* The box, in the other system, of points all over this one. Empty if none can be converted. */
qv_box qvf_convert_box(qv_converter *converter, qv_box box, PJ_DIRECTION direction);

/* Edges gain vertices, so as to stray from their line in the first system by under `stray` metres.
 * Rings keep their form, tidy or as read. Longitudes must be continuous already. */
bool qvf_convert_shapes(qv_converter *converter, qv_shapes *shapes, double stray,
                        qvf_report *report);

/* The metres in a unit of the system; roughly, for degrees. */
double qvf_metres_in_unit(const qvf_system *system);

#endif
