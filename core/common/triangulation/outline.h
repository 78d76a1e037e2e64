/* The caller's rings, made ready to triangulate.
 *
 * The rings are checked, and lose their repeated points and those at which a closed ring runs
 * straight on. They become segments with free space on the left, between vertices of which there is
 * one for each distinct point. The vertices are numbered along a Hilbert curve, so that neighbours
 * in the plane are neighbours in memory, and the last four are a frame round them all.
 *
 * It takes O(n) time. Whether rings cross or are nested wrongly shows only in the mesh. */
#ifndef QV_OUTLINE_H
#define QV_OUTLINE_H

#include "common/base/build.h"

/* The frame's vertices, in the order of their numbers. */
enum {
    QV_FRAME_SOUTH_WEST,
    QV_FRAME_SOUTH_EAST,
    QV_FRAME_NORTH_EAST,
    QV_FRAME_NORTH_WEST,
    QV_FRAME_VERTICES
};

typedef struct qv_segment {
    qv_id from, to;      /* vertices */
    qv_id ring, in_ring; /* for messages: the caller's ring, and the point of it that starts this */
} qv_segment;

typedef struct qv_outline {
    qv_point *point;     /* by vertex */
    qv_id *by_x;         /* the vertices in the order of qv_precedes */
    qv_id vertex_count;  /* the frame's included */
    qv_id first_steiner; /* the mesh may put more vertices on walls, from here up to the frame's */

    qv_segment *segment; /* those of closed rings come before those of thin walls */
    qv_id segment_count, closed_count;

    qv_point low, high; /* the bounds of the input, without the frame */
} qv_outline;

/* The outline lives in the build's scratch memory. */
bool qv_outline_read(qv_build *build, const qv_ring *rings, size_t count, qv_outline *outline);

/* Its last step (vertices.c). The segments' ends are indices into `points`, of which several may be
 * equal, and become vertices. */
bool qv_outline_make_vertices(qv_build *build, const qv_point *points, qv_id count,
                              qv_outline *outline);

/* Checks all that can be checked of a ring without reading a point, and adds to the points so far.
 */
bool qv_check_ring(qv_build *build, const qv_ring *ring, size_t index, size_t *total);

/* As qv_admit, for a point of a caller's ring. It fails the build if it refuses. */
bool qv_admit_in_ring(qv_build *build, qv_point *point, size_t ring, size_t in_ring);

/* Fails the build with "ring 2, vertex 7, at (1, 2): cause". The indices given count from 0. */
bool qv_refuse_ring(qv_build *build, size_t ring, size_t in_ring, qv_point where,
                    const char *cause);

#endif
