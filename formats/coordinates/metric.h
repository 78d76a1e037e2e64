/* True lengths of straight legs in the plane of the projection, without a geodesic for each.
 *
 * In polar coordinates about the middle, the ellipsoid has ds^2 = dr^2 + m^2 dt^2, where m is the
 * reduced length of the geodesic from the middle; the plane has r in place of m. So
 *
 *     ds^2 = dx^2 + dy^2 - g (x dy - y dx)^2,    with g = (1 - m^2 / r^2) / r^2.
 *
 * Along a straight leg x dy - y dx is constant, and g is nearly a third of the curvature. Once the
 * sphere's part is divided out it varies by under 1%, so a coarse table of it gives lengths to
 * 1e-7. */
#ifndef QVF_METRIC_H
#define QVF_METRIC_H

#include "coordinates/proj_api.h"

enum {
    QVF_METRIC_STEPS = 32
};

typedef struct qvf_metric {
    double radius;    /* of the disc about the middle that the table serves, in metres */
    double curvature; /* Gaussian, at the middle */
    double table[QVF_METRIC_STEPS + 1][QVF_METRIC_STEPS + 1];
} qvf_metric;

/* Serves a map that reaches so far from its middle, in radians, or as much of it as it can. */
void qvf_metric_init(qvf_metric *metric, const qvf_proj *proj, const struct geod_geodesic *earth,
                     qv_point middle, double reach);

/* Both ends are within the radius. */
double qvf_metric_length(const qvf_metric *metric, qv_point a, qv_point b);

#endif
