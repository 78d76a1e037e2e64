/* Tells the free triangles of an edited map, by counting how often its pieces wind round each. It
 * is one search over the triangles, in O(n) time. */
#include "builders/edit/edit.h"

#include <limits.h>

/* The count is 1 within the base, and falls by 2 in each obstacle. A triangle is free if its count
 * is exactly 1, so a sliver that rounding has turned inside out is not. */
static int rise_to_left_of(const qv_stroke_piece *piece) {
    if (piece->is_thin) return 0;
    return piece->owner == QV_BASE_OWNER ? 1 : -2;
}

/* Several pieces may lie on one wall. `rise` is by the segment that owns it, and starts at 0. */
static void sum_rises(const qv_change *change, const qv_mesh *mesh, int *rise, bool *owns_wall) {
    for (qv_id edge = 0; edge < qv_slot_count(mesh->triangle_count); edge++)
        if (!qv_is_own_slot(edge) && qv_mesh_is_wall(mesh, edge))
            owns_wall[qv_owner_segment(mesh->edge[edge].owner)] = true;

    for (qv_id i = 0; i < change->pieces.count; i++) {
        const qv_stroke_piece *piece = &change->pieces.items[i];
        qv_id owner = qv_owner_along(i);
        if (!owns_wall[i]) {
            qv_id edge = qv_mesh_edge_along(mesh, piece->from, piece->to);
            owner = mesh->edge[edge].owner;
        }
        int own = rise_to_left_of(piece);
        rise[qv_owner_segment(owner)] += qv_owner_is_against(owner) ? -own : own;
    }
}

/* Spreads the count inward from the frame, where it is 0. Returns whether any triangle is free. */
static bool spread_counts(qv_mesh *mesh, const int *rise, int *count, qv_id *stack) {
    const int unknown = INT_MIN;
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) count[triangle] = unknown;
    size_t depth = 0;
    stack[depth++] = qv_triangle_of(mesh->leaving[mesh->outline->vertex_count - 1]);
    count[stack[0]] = 0;

    bool has_free = false;
    while (depth > 0) {
        qv_id triangle = stack[--depth];
        mesh->free[triangle] = count[triangle] == 1;
        has_free |= mesh->free[triangle];

        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
            qv_id twin = mesh->edge[edge].twin, owner = mesh->edge[edge].owner;
            if (twin == QV_NONE || count[qv_triangle_of(twin)] != unknown) continue;

            int fall = owner == QV_NONE ? 0 : rise[qv_owner_segment(owner)];
            count[qv_triangle_of(twin)] =
                count[triangle] + (qv_owner_is_against(owner) ? fall : -fall);
            stack[depth++] = qv_triangle_of(twin);
        }
    }
    return has_free;
}

bool qv_label_by_counts(const qv_change *change, qv_mesh *mesh) {
    qv_pool *pool = &mesh->build->scratch;
    int *rise, *count;
    bool *owns_wall;
    qv_id *stack;
    QV_NEW_ZERO(pool, rise, change->pieces.count);
    QV_NEW_ZERO(pool, owns_wall, change->pieces.count);
    QV_NEW(pool, count, mesh->triangle_count);
    QV_NEW(pool, stack, mesh->triangle_count);
    QV_NEW(pool, mesh->free, mesh->triangle_count);
    if (pool->failed) return false;

    sum_rises(change, mesh, rise, owns_wall);
    if (!spread_counts(mesh, rise, count, stack))
        return qv_build_fail(mesh->build, QV_BAD_MAP, "the obstacles cover all of the free space");

    qv_pool_free(pool, rise);
    qv_pool_free(pool, owns_wall);
    qv_pool_free(pool, count);
    qv_pool_free(pool, stack);
    return true;
}
