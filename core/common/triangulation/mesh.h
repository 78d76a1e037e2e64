/* A triangulation under construction: of the whole frame, obstacles included.
 *
 * Triangle t owns the half-edges 4t, 4t + 1 and 4t + 2, counterclockwise. Points go in by rounds of
 * growing size, each along the Hilbert curve, in expected O(n log n) time; then the outline's
 * segments go in, in random order. The result is constrained Delaunay up to rounding. */
#ifndef QV_MESH_H
#define QV_MESH_H

#include "common/triangulation/half_edge.h"
#include "common/triangulation/outline.h"

typedef struct qv_mesh_edge {
    qv_id from, twin;
    qv_id owner; /* twice the segment that it lies on, plus 1 if it runs against it; or QV_NONE */
} qv_mesh_edge;

typedef struct qv_mesh {
    qv_build *build;
    const qv_outline *outline;
    const qv_point *point;
    qv_mesh_edge *edge;
    qv_id triangle_count;
    qv_id *leaving; /* by vertex: some half-edge that starts there */
    bool *free;     /* by triangle */
    qv_id *pending; /* half-edges that may need a flip */
    size_t pending_count;
    uint64_t random;
} qv_mesh;

/* A fixed sequence, so that equal input gives an equal mesh. */
static inline uint32_t qv_mesh_random(qv_mesh *mesh) {
    mesh->random = mesh->random * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(mesh->random >> 32);
}

/* Makes `edge` start at `from`, and puts it back to back with `outer`, if there is one. */
static inline void qv_mesh_attach(qv_mesh *mesh, qv_id edge, qv_id from, qv_id outer) {
    qv_id owner = outer == QV_NONE ? QV_NONE : mesh->edge[outer].owner;
    mesh->edge[edge] = (qv_mesh_edge){from, outer, owner == QV_NONE ? owner : owner ^ 1};
    if (outer != QV_NONE) mesh->edge[outer].twin = edge;
    mesh->leaving[from] = edge;
}

bool qv_mesh_triangulate(qv_build *build, const qv_outline *outline, qv_mesh *mesh);

/* Flips the pending edges, and those that this upsets, until all are Delaunay. After a new point,
 * only the edges facing it need a second look; otherwise `all_sides` do. */
bool qv_mesh_legalize(qv_mesh *mesh, bool all_sides);

/* The half-edge from a to b, or QV_NONE. */
qv_id qv_mesh_find_edge(const qv_mesh *mesh, qv_id a, qv_id b);

/* Forces the segments in, refusing those that cross or overlap. */
bool qv_mesh_constrain(qv_mesh *mesh);

/* Finds the free triangles, refusing rings that are nested wrongly. */
bool qv_mesh_label(qv_mesh *mesh);

/* Puts a vertex on a wall of the labelled mesh, which has room for two more triangles. */
bool qv_mesh_split_wall(qv_mesh *mesh, qv_id vertex, qv_id wall);

/* Adds vertices to the outline and the labelled mesh, where long walls need them (posts.c). */
bool qv_mesh_add_steiner_points(qv_mesh *mesh, qv_outline *outline);

#endif
