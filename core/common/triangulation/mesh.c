/* Operations on a mesh that its steps share: finding an edge, flipping, and renumbering. */
#include "common/triangulation/mesh.h"

#include "common/triangulation/in_circle.h"

enum {
    /* How many triangles ahead the sort fetches the memory that it will write: about as many as it
     * moves while one fetch is under way. It affects only speed. */
    SORT_PREFETCH_AHEAD = 16
};

/* Both ends are searched in step, so the cost is that of the end with fewer edges. */
qv_id qv_mesh_find_edge(const qv_mesh *mesh, qv_id from, qv_id to) {
    qv_id forward = mesh->leaving[from], backward = mesh->leaving[to];
    do {
        if (qv_mesh_to(mesh, forward) == to) return forward;
        if (qv_mesh_to(mesh, backward) == from) return mesh->edge[backward].twin;
        forward = qv_mesh_rotate(mesh, forward);
        backward = qv_mesh_rotate(mesh, backward);
    } while (forward != mesh->leaving[from] && backward != mesh->leaving[to]);
    return QV_NONE;
}

/*        c                  c
 *      /   \              / | \         `edge` runs from a to b, and `twin` from b to a. Then
 *     a --> b    to      a  |  b        `edge` runs from a to d, and `twin` from b to c. The
 *      \   /              \ | /         half-edges after those two are the new diagonal, and the
 *        d                  d           two before them stay as they are.                       */
QV_INLINE void flip_edge(qv_mesh *mesh, qv_id edge, qv_id twin) {
    qv_id c = qv_mesh_opposite(mesh, edge), d = qv_mesh_opposite(mesh, twin);
    qv_id after_edge = qv_next(edge), after_twin = qv_next(twin);
    qv_mesh_place(mesh, edge, mesh->edge[after_twin]);
    qv_mesh_place(mesh, twin, mesh->edge[after_edge]);

    mesh->edge[after_edge] = (qv_mesh_edge){.from = d, .twin = after_twin, .owner = QV_NONE};
    mesh->edge[after_twin] = (qv_mesh_edge){.from = c, .twin = after_edge, .owner = QV_NONE};
}

void qv_mesh_flip(qv_mesh *mesh, qv_id edge) {
    flip_edge(mesh, edge, mesh->edge[edge].twin);
}

QV_INLINE bool needs_flip(const qv_mesh *mesh, qv_id edge) {
    if (!qv_mesh_is_portal(mesh, edge)) return false;

    const qv_point *point = mesh->point;
    qv_id twin = mesh->edge[edge].twin;
    return qv_surely_in_circle(point[qv_mesh_from(mesh, twin)], point[qv_mesh_from(mesh, edge)],
                               point[qv_mesh_opposite(mesh, twin)],
                               point[qv_mesh_opposite(mesh, edge)]);
}

QV_INLINE bool flip_pending_edges(qv_mesh *mesh, qv_recheck recheck) {
    while (mesh->pending_count > 0) {
        qv_id edge = mesh->pending[--mesh->pending_count];
        while (needs_flip(mesh, edge)) {
            size_t room = mesh->pending_count + QV_MOST_PENDING_AT_ONCE;
            if (!QV_RESERVE(&mesh->build->scratch, mesh->pending, room)) return false;

            /* In the figure above, the far edges are the two at d. One is now `edge` itself. */
            qv_id twin = mesh->edge[edge].twin;
            flip_edge(mesh, edge, twin);
            qv_mesh_add_pending(mesh, qv_previous(twin));
            if (recheck == QV_RECHECK_ALL_EDGES) {
                qv_mesh_add_pending(mesh, twin);
                qv_mesh_add_pending(mesh, qv_previous(edge));
            }
        }
    }
    return true;
}

/* The loop is compiled twice, and works on a copy of the mesh's pointers and counts, which can then
 * stay in registers. */
bool qv_mesh_legalize(qv_mesh *mesh, qv_recheck recheck) {
    qv_mesh copy = *mesh;
    bool is_done = recheck == QV_RECHECK_FAR_EDGES
                       ? flip_pending_edges(&copy, QV_RECHECK_FAR_EDGES)
                       : flip_pending_edges(&copy, QV_RECHECK_ALL_EDGES);
    mesh->pending = copy.pending;
    mesh->pending_count = copy.pending_count;
    return is_done;
}

static qv_id least_vertex_of(const qv_mesh *mesh, qv_id triangle) {
    const qv_mesh_edge *edge = &mesh->edge[qv_first_edge(triangle)];
    qv_id least = edge[0].from < edge[1].from ? edge[0].from : edge[1].from;
    return least < edge[2].from ? least : edge[2].from;
}

/* A counting sort by least vertex. `next` is zero, with an item for each vertex and one more. */
static void choose_triangle_numbers(const qv_mesh *mesh, qv_id *next, qv_id *new_number) {
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        qv_id vertex = least_vertex_of(mesh, triangle);
        new_number[triangle] = vertex; /* kept here until the last pass */
        next[vertex + 1]++;
    }

    for (qv_id vertex = 0; vertex < mesh->outline->vertex_count; vertex++)
        next[vertex + 1] += next[vertex];

    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        qv_id vertex = new_number[triangle];
        new_number[triangle] = next[vertex]++;
    }
}

static qv_id renumbered_edge(const qv_id *new_number, qv_id edge) {
    return qv_edge_of(new_number[qv_triangle_of(edge)], qv_edge_index(edge));
}

bool qv_mesh_sort_triangles(qv_mesh *mesh) {
    qv_pool *pool = &mesh->build->scratch;
    qv_id count = mesh->triangle_count;
    qv_id *next, *new_number;
    qv_mesh_edge *sorted;
    QV_NEW_ZERO(pool, next, mesh->outline->vertex_count + 1);
    QV_NEW(pool, new_number, count);
    QV_NEW(pool, sorted, qv_slot_count(count));
    if (pool->failed) return false;

    choose_triangle_numbers(mesh, next, new_number);
    for (qv_id triangle = 0; triangle < count; triangle++) {
        qv_id ahead = triangle + SORT_PREFETCH_AHEAD;
        if (ahead < count) QV_PREFETCH(&sorted[qv_edge_of(new_number[ahead], 1)]);

        for (qv_id i = 0; i < 3; i++) {
            qv_mesh_edge edge = mesh->edge[qv_edge_of(triangle, i)];
            if (edge.twin != QV_NONE) edge.twin = renumbered_edge(new_number, edge.twin);
            sorted[qv_edge_of(new_number[triangle], i)] = edge;
        }
    }
    for (qv_id vertex = 0; vertex < mesh->outline->vertex_count; vertex++)
        mesh->leaving[vertex] = renumbered_edge(new_number, mesh->leaving[vertex]);

    qv_pool_free(pool, mesh->edge);
    qv_pool_free(pool, next);
    qv_pool_free(pool, new_number);
    mesh->edge = sorted;
    return true;
}
