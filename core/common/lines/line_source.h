/* The part of a source that lines need, beside its funnels: the bands of each triangle.
 *
 * A query tries every band of its triangle. That is a few for exits and zones. It can be hundreds
 * in a long triangle that faces a finely drawn shore. */
#ifndef QV_LINE_SOURCE_H
#define QV_LINE_SOURCE_H

#include "common/lines/areas.h"
#include "common/lines/emitter.h"
#include "common/source/source.h"

typedef struct qv_lines {
    qv_front *front;
    qv_chord_step *step;
    qv_band *band;     /* in the order of their triangles */
    qv_id *band_start; /* by free triangle */
    qv_id front_count;
} qv_lines;

/* Collects what an emitter gives it, as a source's origins and bands. Of the origins in one corner
 * it keeps the nearest, and it stops a band once some other walk is sure to be as short. */
typedef struct qv_collector {
    qv_emitter emitter;
    qv_source *source;
    uint64_t counts[QV_COUNTERS];
    qv_id *origin_in; /* by corner: its origin, or QV_NONE */
    double *known;    /* by corner: the length of some walk to it, or infinity */
    qv_band *band;
    qv_id band_count;
} qv_collector;

/* The collector must not move afterwards. */
bool qv_collector_start(qv_collector *collector, qv_build *build, qv_source *source);

/* Gives the source its `lines`, if there are any. Its origins are then ready to spread from. */
bool qv_collector_finish(qv_collector *collector);

/* The shortest walk of a band to a point: its length, and the band's index, or QV_NONE. */
typedef struct qv_band_arrival {
    double length;
    qv_id band;
} qv_band_arrival;

/* Improves `best` by the bands of a free triangle. */
void qv_arrive_by_bands(const qv_source *source, qv_id triangle, qv_point at,
                        qv_band_arrival *best);

/* The same for a located point, from all its sides. */
void qv_arrive_by_bands_at(const qv_source *source, qv_location location, qv_point at,
                           qv_band_arrival *best);

/* A walk's `route` is the node of its last bend, unless it has one of these flags. Its other bits
 * are then the index of a front, or of a ring. */
#define QV_ROUTE_FROM_FRONT ((uint64_t)1 << 32)
#define QV_ROUTE_IN_AREA ((uint64_t)1 << 33)

#endif
