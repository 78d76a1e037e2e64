/* A triangulation under construction: of the whole frame, obstacles included.
 *
 * It is made in four steps, each in a file of its own:
 *
 *     delaunay.c     triangulates the outline's vertices, in expected O(n log n) time
 *     constrain.c    forces its segments in as walls, and refuses those that cross
 *     label.c        tells free triangles from obstacles, and refuses wrong nesting
 *     steiner.c      halves the long walls that have fans of thin triangles
 *
 * Between steps, every triangle is counterclockwise and has some area, exactly. The mesh is
 * constrained Delaunay only up to rounding, but no answer depends on that: it keeps triangles fat,
 * and so queries short. The mesh lives in the build's scratch memory. */
#ifndef QV_MESH_H
#define QV_MESH_H

#include "common/triangulation/half_edge.h"
#include "common/triangulation/outline.h"

typedef struct qv_mesh_edge {
    qv_id from;  /* a vertex */
    qv_id twin;  /* QV_NONE on the frame */
    qv_id owner; /* of a wall, as below; otherwise QV_NONE */
} qv_mesh_edge;

/* A wall's owner is the segment that it lies on, with a lowest bit that is set if the half-edge
 * runs against the segment. */
static inline qv_id qv_owner_along(qv_id segment) {
    return segment << 1;
}

static inline qv_id qv_owner_segment(qv_id owner) {
    return owner >> 1;
}

static inline bool qv_owner_is_against(qv_id owner) {
    return owner & 1;
}

static inline qv_id qv_owner_reversed(qv_id owner) {
    return owner ^ 1;
}

typedef struct qv_mesh {
    qv_build *build;
    const qv_outline *outline;
    const qv_point *point; /* by vertex: the outline's */
    qv_mesh_edge *edge;    /* by half-edge */
    qv_id triangle_count;
    qv_id *leaving; /* by vertex: some half-edge that starts there */
    bool *free;     /* by triangle, once labelled */
    qv_id *pending; /* a stack of half-edges that may need a flip */
    size_t pending_count;
    uint64_t random; /* the state of qv_mesh_random */
} qv_mesh;

/* ---- The four steps ---- */

bool qv_mesh_triangulate(qv_build *build, const qv_outline *outline, qv_mesh *mesh);
bool qv_mesh_constrain(qv_mesh *mesh);
bool qv_mesh_label(qv_mesh *mesh);

/* Adds the new vertices to the outline too. */
bool qv_mesh_add_steiner_points(qv_mesh *mesh, qv_outline *outline);

/* ---- Reading a mesh ---- */

static inline qv_id qv_mesh_from(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[edge].from;
}

static inline qv_id qv_mesh_to(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[qv_next(edge)].from;
}

static inline qv_id qv_mesh_opposite(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[qv_previous(edge)].from;
}

/* The next half-edge counterclockwise round the vertex that this one leaves. */
static inline qv_id qv_mesh_rotate(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[qv_previous(edge)].twin;
}

static inline bool qv_mesh_is_wall(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[edge].owner != QV_NONE;
}

static inline bool qv_mesh_is_portal(const qv_mesh *mesh, qv_id edge) {
    return (mesh->edge[edge].twin != QV_NONE) & !qv_mesh_is_wall(mesh, edge);
}

/* The half-edge from one vertex to another, or QV_NONE. Neither may be on the frame. */
qv_id qv_mesh_find_edge(const qv_mesh *mesh, qv_id from, qv_id to);

/* The first half-edge of a wall from one vertex to another, which may have more vertices on it. */
qv_id qv_mesh_edge_along(const qv_mesh *mesh, qv_id from, qv_id to);

/* ---- Changing it ---- */

/* Knuth's linear congruential generator, of which only the high bits are good. The sequence is
 * fixed, so that equal input gives an equal mesh. */
static inline uint32_t qv_mesh_random(qv_mesh *mesh) {
    const uint64_t multiplier = 6364136223846793005u, increment = 1442695040888963407u;
    mesh->random = mesh->random * multiplier + increment;
    return (uint32_t)(mesh->random >> 32);
}

/* Makes `edge` start at `from`, and the twin of `twin`, which may be QV_NONE. If the twin is a
 * wall, so is the edge. */
static inline void qv_mesh_attach(qv_mesh *mesh, qv_id edge, qv_id from, qv_id twin) {
    qv_id owner = QV_NONE;
    if (twin != QV_NONE && qv_mesh_is_wall(mesh, twin))
        owner = qv_owner_reversed(mesh->edge[twin].owner);

    mesh->edge[edge] = (qv_mesh_edge){.from = from, .twin = twin, .owner = owner};
    if (twin != QV_NONE) mesh->edge[twin].twin = edge;
    mesh->leaving[from] = edge;
}

/* Gives a half-edge the number `edge`, and tells its twin and its vertex. */
static inline void qv_mesh_place(qv_mesh *mesh, qv_id edge, qv_mesh_edge moved) {
    mesh->edge[edge] = moved;
    mesh->leaving[moved.from] = edge;
    if (QV_USUALLY(moved.twin != QV_NONE)) mesh->edge[moved.twin].twin = edge;
}

/* Makes a wall of a half-edge and its twin. */
static inline void qv_mesh_set_owner(qv_mesh *mesh, qv_id edge, qv_id owner) {
    mesh->edge[edge].owner = owner;
    mesh->edge[mesh->edge[edge].twin].owner = qv_owner_reversed(owner);
}

enum {
    QV_MOST_PENDING_AT_ONCE = 4 /* that one flip, or one new vertex, adds */
};

/* The caller has made room on the stack. */
static inline void qv_mesh_add_pending(qv_mesh *mesh, qv_id edge) {
    mesh->pending[mesh->pending_count++] = edge;
}

/* Which of the four edges round a flip may need a flip in turn. */
typedef enum qv_recheck {
    QV_RECHECK_FAR_EDGES, /* enough when all the pending edges face one new vertex */
    QV_RECHECK_ALL_EDGES
} qv_recheck;

/* Swaps an edge for the other diagonal of its two triangles, as mesh.c shows. */
void qv_mesh_flip(qv_mesh *mesh, qv_id edge);

/* Flips the pending edges, and those that this upsets, until all are Delaunay. Walls stay. */
bool qv_mesh_legalize(qv_mesh *mesh, qv_recheck recheck);

/* Adds a vertex, by a walk from one that is in the mesh, which has room for two more triangles. */
bool qv_mesh_insert(qv_mesh *mesh, qv_id vertex, qv_id near);

/* Puts a vertex on a wall of the labelled mesh, which has room for two more triangles. */
bool qv_mesh_split_wall(qv_mesh *mesh, qv_id vertex, qv_id wall);

/* Flips scatter the triangles. This renumbers them in the order of their vertices, which brings
 * neighbours together in memory for all the passes that follow. */
bool qv_mesh_sort_triangles(qv_mesh *mesh);

#endif
