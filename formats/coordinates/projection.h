/* Longitude and latitude to metres: azimuthal equidistant, about the middle of the map.
 *
 * That is the distance and bearing from the middle, so it takes only PROJ's geodesic routines,
 * which need no context and may be called from any thread.
 *
 * projection.c has the formula, and projects maps. sides.c projects points and targets, and
 * lines.c takes walks back to degrees and measures them. */
#ifndef QVF_PROJECTION_H
#define QVF_PROJECTION_H

#include "coordinates/edges.h"
#include "coordinates/longitudes.h"
#include "coordinates/metric.h"

/* Past this angle from the middle, in radians, the far side of the Earth tears apart: 15,000 km. */
static const double QVF_ANGLE_MAX = 2.36;

typedef struct qvf_projection {
    qvf_report *report; /* the plan's, for its limits while it is read */
    qvf_proj proj;
    struct geod_geodesic earth;
    double least_radius; /* of a sphere as curved as the ellipsoid is at most: the polar radius */
    qvf_metric metric;
    qv_point middle;
    double reach; /* the angle from there to the farthest vertex, in radians */
    double stray; /* how far an edge of the map may be from its curve, in metres */
    qvf_unwrapping unwrapping;
    qv_point_table vertices, added; /* from metres to degrees: the files', and those along edges */
    qvf_edge_index edges;           /* of the finished layers */
} qvf_projection;

/* The unwrapping is done already. `reach` is the angle from the middle to the farthest vertex. */
bool qvf_projection_init(qvf_projection *projection, double radius, double flattening,
                         qv_point middle, double reach, qvf_report *report);
void qvf_projection_free(qvf_projection *projection);

/* The formula alone, and its inverse, which knows the vertices. */
qv_point qvf_to_plane(const qvf_projection *projection, qv_point degrees);
qv_point qvf_to_degrees(const qvf_projection *projection, qv_point metres);

/* As qv_plan_project_angle and qv_plan_unproject_angle. */
double qvf_project_angle(const qvf_projection *projection, qv_point metres, double degrees);
double qvf_unproject_angle(const qvf_projection *projection, qv_point metres, double degrees);

/* How far a piece of an edge may be from its curve, at a point of the plane. */
double qvf_stray_at(const qvf_projection *projection, qv_point metres);

/* Whether the edge between two points in degrees is too far from straight in the plane. */
bool qvf_bends_in_plane(const qvf_projection *projection, qv_point a, qv_point b);

/* Projects the unwrapped rings of a map. Edges gain vertices, to follow their line in degrees. */
bool qvf_project_shapes(qvf_projection *projection, qv_shapes *shapes);

/* The fraction by which the plane stretches lengths, at most, within this distance of the middle.
 * A walk that is shortest in the plane is within that of the shortest on the ellipsoid. */
double qvf_stretch_within(const qvf_projection *projection, double distance);

/* ---- sides.c --------------------------------------------------------------------------------- */

/* As qv_plan_project and qv_plan_unproject. */
qv_point qvf_project(const qvf_projection *projection, qv_point degrees);
qv_point qvf_unproject(const qvf_projection *projection, qv_point metres);

/* Appends the projection of a target's rings, whose longitudes are continuous. */
bool qvf_project_target(const qvf_projection *projection, const qv_shapes *degrees, qv_shapes *out,
                        qvf_report *report);

/* ---- lines.c --------------------------------------------------------------------------------- */

/* As qv_plan_unproject_line and qv_plan_length. */
size_t qvf_unproject_line(const qvf_projection *projection, const qv_point *line, size_t count,
                          qv_point *points, size_t capacity);
double qvf_length_on_ellipsoid(const qvf_projection *projection, const qv_point *line,
                               size_t count);

#endif
