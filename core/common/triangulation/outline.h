/* The caller's rings, made ready to triangulate: checked, without repeated and collinear points,
 * turned so that free space is on the left, and with one vertex for each distinct point.
 * Vertices are numbered along a Hilbert curve; the last four are a frame round them all. */
#ifndef QV_OUTLINE_H
#define QV_OUTLINE_H

#include "common/base/build.h"

enum {
    QV_FRAME_VERTICES = 4
};

typedef struct qv_segment {
    qv_id from, to;
    qv_id ring, place; /* where it starts in the caller's input */
} qv_segment;

typedef struct qv_outline {
    qv_point *point;
    qv_id *by_x; /* the vertices in the order of qv_precedes */
    qv_id vertex_count;
    qv_id first_steiner; /* the mesh may put more vertices on walls, from here up to the frame's */
    qv_segment *segment; /* those of closed rings come before those of walls */
    qv_id segment_count, closed_count;
    qv_point low, high;
} qv_outline;

bool qv_outline_read(qv_build *build, const qv_ring *rings, size_t count, qv_outline *outline);

/* Fails the build with "ring 2, vertex 7, at (1, 2): cause". */
bool qv_refuse_ring(qv_build *build, size_t ring, size_t place, qv_point where, const char *cause);

#endif
