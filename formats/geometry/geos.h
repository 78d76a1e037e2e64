/* The bridge to GEOS: a context that reports its errors, conversions both ways, and its R-tree.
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

/* Finds the items whose boxes meet a box. Zeroed but for `geos`, it is empty. */
typedef struct qvf_index {
    qvf_geos geos;
    GEOSSTRtree *tree;
    QVF_ARRAY(void *) found; /* by the last query */
    bool failed;
} qvf_index;

/* A box is given by two opposite corners. Nothing can be added after the first query. */
bool qvf_index_add(qvf_index *index, qv_point a, qv_point b, void *item);
bool qvf_index_query(qvf_index *index, qv_point a, qv_point b);
void qvf_index_free(qvf_index *index);

#endif
