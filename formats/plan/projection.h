/* Longitude and latitude to metres: azimuthal equidistant on WGS 84, about the middle of the map.
 *
 * That is the distance and bearing from the middle, so it takes only PROJ's geodesic routines,
 * which need no context and may be called from any thread.
 *
 * Maps are repaired while still in degrees, where their edges are straight and what touches does so
 * exactly. For that, longitudes are first unwrapped: counted from a meridian that misses the map.
 */
#ifndef QVF_PROJECTION_H
#define QVF_PROJECTION_H

#include <geodesic.h>

#include "geometry/table.h"
#include "read/input.h"

typedef struct qvf_projection {
    struct geod_geodesic earth;
    qv_point middle;
    double seam;        /* unwrapped longitudes run from here to 360 more */
    qvf_table vertices; /* from metres to degrees as written; free(vertices.entries) releases it */
} qvf_projection;

/* Whether the point could be a longitude and latitude. Some files count east up to 360. */
bool qvf_is_lonlat(qv_point point);

/* Chooses the projection to suit the first input, and unwraps them all. */
bool qvf_projection_init(qvf_projection *projection, qvf_input *inputs, size_t count,
                         qvf_report *report);

qv_point qvf_project(const qvf_projection *projection, qv_point degrees);
qv_point qvf_unproject(const qvf_projection *projection, qv_point metres);

/* Projects unwrapped rings. Long edges gain vertices, so as to follow their line in degrees. */
bool qvf_project_shapes(qvf_projection *projection, qvf_shapes *shapes);

/* Says how the map was taken, and warns if lengths are off by over 0.1% that far out. */
bool qvf_note_projection(double farthest, qvf_report *report);

#endif
