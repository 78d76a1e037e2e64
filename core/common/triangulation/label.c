/* Tells the free triangles from those in obstacles, by a search inward from the frame.
 *
 * The frame is not free, and crossing a closed ring changes free to not free or back. Every such
 * ring must then have free space on its left and none on its right. If one does not, some winding
 * number is neither 0 nor 1, and the map is refused. It takes O(n) time. */
#include "common/triangulation/edge_set.h"
#include "common/triangulation/mesh.h"

/* An edge that is no wall has the greatest of owners. */
static bool is_on_closed_ring(const qv_mesh *mesh, qv_id edge) {
    return qv_owner_segment(mesh->edge[edge].owner) < mesh->outline->closed_count;
}

/* For a half-edge on a closed ring, whose triangle has its label. */
static bool is_wrongly_nested(const qv_mesh *mesh, qv_id edge) {
    bool should_be_free = !qv_owner_is_against(mesh->edge[edge].owner);
    return mesh->free[qv_triangle_of(edge)] != should_be_free;
}

static bool refuse_nesting(const qv_mesh *mesh, qv_id edge) {
    const char *cause = mesh->free[qv_triangle_of(edge)]
                            ? "free space overlaps here: an outer ring lies in free space, "
                              "or rings cross at a vertex"
                            : "there is no free space to cut here: a hole lies outside its "
                              "outer ring or in another hole, or rings cross at a vertex";
    const qv_segment *segment = &mesh->outline->segment[qv_owner_segment(mesh->edge[edge].owner)];
    qv_point where = mesh->point[qv_mesh_from(mesh, edge)];
    return qv_refuse_ring(mesh->build, segment->ring, segment->in_ring, where, cause);
}

/* Whether a neighbour is new cannot be predicted, so that takes no branch. Each is written to the
 * stack, which has room for one more, and stays there only if it is new. */
static bool spread_labels(qv_mesh *mesh, bool *labelled, qv_id *stack) {
    qv_id frame_vertex = mesh->outline->vertex_count - 1;
    qv_id outermost = qv_triangle_of(mesh->leaving[frame_vertex]);
    size_t depth = 0;
    stack[depth++] = outermost;
    labelled[outermost] = true;

    while (depth > 0) {
        qv_id triangle = stack[--depth];
        bool is_free = mesh->free[triangle];
        qv_edge_set faults = 0;
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            qv_id twin = mesh->edge[edge].twin;
            if (twin == QV_NONE) continue;

            bool crosses_ring = is_on_closed_ring(mesh, edge);
            faults |= (qv_edge_set)((crosses_ring & is_wrongly_nested(mesh, edge)) << i);

            qv_id neighbour = qv_triangle_of(twin);
            bool is_new = !labelled[neighbour];
            labelled[neighbour] = true;
            mesh->free[neighbour] |= is_new & (crosses_ring != is_free);
            stack[depth] = neighbour;
            depth += is_new;
        }
        if (faults) return refuse_nesting(mesh, qv_first_edge_in(faults, triangle));
    }
    return true;
}

bool qv_mesh_label(qv_mesh *mesh) {
    qv_pool *pool = &mesh->build->scratch;
    bool *labelled;
    qv_id *stack;
    QV_NEW_ZERO(pool, mesh->free, mesh->triangle_count);
    QV_NEW_ZERO(pool, labelled, mesh->triangle_count);
    QV_NEW(pool, stack, mesh->triangle_count + 1);
    if (pool->failed || !spread_labels(mesh, labelled, stack)) return false;

    qv_pool_free(pool, stack);
    qv_pool_free(pool, labelled);
    return true;
}
