/* The bridge to GEOS: a context that reports its errors, and conversions both ways.
 *
 * Functions that make a geometry return NULL on failure, and those that take one over accept NULL,
 * so that calls can be nested and checked once. */
#ifndef QVF_GEOS_H
#define QVF_GEOS_H

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "geometry/shapes.h"

typedef struct qvf_geos {
    GEOSContextHandle_t handle; /* NULL if it could not be opened */
    qvf_report *report;
} qvf_geos;

/* The report must outlive the context. */
qvf_geos qvf_geos_open(qvf_report *report);
void qvf_geos_close(qvf_geos geos);
void qvf_geos_destroy(qvf_geos geos, GEOSGeometry *geometry);

GEOSGeometry *qvf_geos_line(qvf_geos geos, const qv_point *points, size_t count);

/* Of the tidy polygon whose outer ring is given. */
GEOSGeometry *qvf_geos_polygon(qvf_geos geos, const qvf_shapes *shapes, size_t outer);

/* Of all the polygons. */
GEOSGeometry *qvf_geos_polygons(qvf_geos geos, const qvf_shapes *shapes);

/* Appends the geometry's polygons, or else its lines, as tidy rings, and destroys it. */
bool qvf_geos_take_polygons(qvf_geos geos, GEOSGeometry *geometry, qvf_shapes *shapes);
bool qvf_geos_take_lines(qvf_geos geos, GEOSGeometry *geometry, qvf_shapes *shapes);

#endif
