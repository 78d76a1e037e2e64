/* Makes an edge where a segment crosses the mesh's triangles.
 *
 * The triangles that it crosses are taken out. That leaves a cavity, with a border on each side of
 * the segment, and each side is filled with triangles again.
 *
 *            o-----o           the left border
 *          /  \   / \
 *     start - - - - - end      the segment
 *          \   \ /  /
 *            '--o--'           the right border
 *
 * The cost is O(1) for each triangle crossed. The new edges are left pending, for flips. */
#ifndef QV_CAVITY_H
#define QV_CAVITY_H

#include "common/triangulation/mesh.h"

/* A half-edge on the border, as it was before the cut. */
typedef struct qv_border_edge {
    qv_id number;
    qv_mesh_edge was;
} qv_border_edge;

/* Its arrays serve one segment after another. */
typedef struct qv_cavity {
    qv_mesh *mesh;
    qv_id start, end; /* vertices */

    qv_border_edge *border[2]; /* by side, each listed from the start to the end */
    size_t border_count[2];
    qv_id *emptied; /* the triangles taken out, whose numbers the new ones take */
    size_t emptied_count;

    struct qv_unfilled_edge *unfilled; /* a stack, for filling one side */
    qv_id *moved; /* by half-edge: the new number of one on the border; otherwise QV_NONE */
} qv_cavity;

/* Returns false if there is no memory. */
bool qv_cavity_start(qv_cavity *cavity, qv_mesh *mesh);
void qv_cavity_finish(qv_cavity *cavity);

/* Follows the line from the start of `edge`, through the inside of that half-edge's triangle, and
 * on toward a vertex. The cavity ends at the first vertex on the line. If a wall is in the way, its
 * half-edge is put in `obstacle`, which is otherwise QV_NONE. The mesh is not yet changed. Returns
 * false if there is no memory. */
bool qv_cavity_open(qv_cavity *cavity, qv_id edge, qv_point toward, qv_id *obstacle);

/* Returns the new half-edge from the start to the end, or QV_NONE if there is no memory. */
qv_id qv_cavity_fill(qv_cavity *cavity);

#endif
