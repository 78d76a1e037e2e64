/* Longitudes: which way an edge runs, and how to count them so that no edge jumps.
 *
 * An edge is straight in degrees, as written. But many files jump from 179 to -179 and mean two
 * degrees. So a ring's edges of over 180 degrees are all taken the short way round if the ring
 * still closes that way, and either each of them spans 270 or more, or the ring as written would
 * cross itself. The side of a band or cap, from -180 to 180, is always as written.
 *
 * Maps are repaired in degrees, where what touches does so exactly. For that their longitudes are
 * unwrapped: counted from a seam, a meridian that misses the map if any does. */
#ifndef QVF_LONGITUDES_H
#define QVF_LONGITUDES_H

#include "base/report.h"
#include "builders/shapes/point_table.h"

enum {
    QVF_TURN = 360,
    QVF_HALF_TURN = 180,
    QVF_POLE = 90
};

static const double QVF_RADIANS_PER_DEGREE = 0.017453292519943295;

static inline bool qvf_is_along_pole(qv_point a, qv_point b) {
    return fabs(a.y) == QVF_POLE && a.y == b.y;
}

/* Puts a point that is a rounding away from the antimeridian or a pole on it. */
qv_point qvf_snap_degrees(qv_point point);

/* Whether the point could be a longitude and latitude. Some files count east up to 360. */
bool qvf_is_lonlat(qv_point point);

/* Whether the box is within 180 and 90, as GeoJSON with no crs must be to count as degrees. */
bool qvf_is_within_degrees(qv_box box);

/* The same meridian, counted so that it is within half a turn of `near`. */
double qvf_longitude_near(double longitude, double near);

/* Makes each ring's longitudes run on, with no jump. Fails on a ring round a pole. */
bool qvf_make_continuous(qv_shapes *shapes, qvf_report *report);

/* Zeroed, it has seen nothing. free(written.entries) releases it. */
typedef struct qvf_unwrapping {
    bool covered[QVF_TURN]; /* the whole degrees that rings pass through, counted from -180 */
    qv_box seen;            /* as written, with 0,0 */
    double seam;            /* unwrapped longitudes run from here to 360 more */
    bool all_round;         /* every meridian meets the map */
    qv_point_table written; /* adding 360 rounds, so this has the vertices that moved, as written */
    size_t short_rings, long_rings; /* with edges of over 180 degrees, taken either way */
} qvf_unwrapping;

/* First cover all that the seam should miss, then choose it, and then unwrap. */
bool qvf_cover_longitudes(qvf_unwrapping *unwrapping, qv_shapes *shapes, qvf_report *report);
void qvf_choose_seam(qvf_unwrapping *unwrapping);

/* Moves tidy rings by whole turns to follow the seam. Given the box of the unwrapped map, it puts
 * them wherever they meet that instead: once, twice if they lie across the seam, or not at all. */
bool qvf_unwrap(qvf_unwrapping *unwrapping, qv_shapes *shapes, const qv_box *map,
                qvf_report *report);

#endif
