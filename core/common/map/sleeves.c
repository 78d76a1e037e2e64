/* Cuts the triangulation into sleeves and numbers the triangles along them, in O(n) time.
 *
 * Peeling off the dead ends leaves the corridors and junctions. Each triangle then picks up to two
 * neighbours: in a corridor its two, in a dead end its parent and its largest child, and at a
 * junction none. Two triangles are in one sleeve if each has picked the other.
 *
 *      J--o==o==o--J          So a sleeve is a corridor (==), a junction (J), or a heavy path of a
 *            |                dead end (++). A path that leaves a heavy path downward enters a
 *            o++o++o++o       subtree of at most half the size, so any line meets O(log n) sleeves
 *               |             of one dead end.
 *               o                                                                               */
#include "common/map/dead_ends.h"
#include "common/map/map.h"

typedef struct sleeve_layout {
    const qv_mesh *mesh;
    qv_edge_set *picks; /* by triangle: the half-edges that face the neighbours it has picked */
    qv_id *new_number;  /* by half-edge of the mesh: its number in the map, or QV_NONE as yet */
} sleeve_layout;

static qv_id twin_in_mesh(const void *mesh, qv_id edge) {
    return ((const qv_mesh *)mesh)->edge[edge].twin;
}

/* Picks the neighbour that has the most triangles hanging from it, of those not yet picked. */
static void pick_largest_child(sleeve_layout *layout, const qv_id *subtree_size, qv_id triangle) {
    const qv_mesh *mesh = layout->mesh;
    qv_id largest = 0, pick = QV_NONE;
    for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
        if (!qv_mesh_is_portal(mesh, edge) || qv_has_edge(layout->picks, edge)) continue;

        qv_id size = subtree_size[qv_triangle_of(mesh->edge[edge].twin)];
        if (size > largest) {
            largest = size;
            pick = edge;
        }
    }
    if (pick != QV_NONE) qv_add_edge(layout->picks, pick);
}

/* `to_parent` lists the peeled triangles, children first; `open` has the portals that remain. */
static void pick_after_peeling(sleeve_layout *layout, const qv_id *to_parent, qv_id peeled,
                               const qv_edge_set *open, qv_id *subtree_size) {
    const qv_mesh *mesh = layout->mesh;
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++)
        subtree_size[triangle] = 1;

    for (qv_id i = 0; i < peeled; i++) {
        qv_id triangle = qv_triangle_of(to_parent[i]);
        qv_id parent = qv_triangle_of(mesh->edge[to_parent[i]].twin);
        qv_add_edge(layout->picks, to_parent[i]);
        pick_largest_child(layout, subtree_size, triangle);
        subtree_size[parent] += subtree_size[triangle];
    }

    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        if (qv_edge_set_size(open[triangle]) == 2) layout->picks[triangle] = open[triangle];

        /* What remains of a part with no hole has no parent, and so picks two children. */
        if (open[triangle] == 0 && layout->picks[triangle] == 0) {
            pick_largest_child(layout, subtree_size, triangle);
            pick_largest_child(layout, subtree_size, triangle);
        }
    }
}

static bool pick_neighbours(sleeve_layout *layout) {
    const qv_mesh *mesh = layout->mesh;
    qv_pool *scratch = &mesh->build->scratch;
    qv_id count = mesh->triangle_count;
    qv_peeling peeling = {.triangulation = mesh, .twin = twin_in_mesh, .triangle_count = count};
    qv_id *subtree_size;
    QV_NEW_ZERO(scratch, layout->picks, count);
    QV_NEW_ZERO(scratch, peeling.open, count);
    QV_NEW(scratch, peeling.order, count);
    QV_NEW(scratch, subtree_size, count);
    if (scratch->failed) return false;

    for (qv_id triangle = 0; triangle < count; triangle++) {
        qv_edge_set portals = 0;
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            if (qv_mesh_is_portal(mesh, edge)) portals |= qv_edge_bit(edge);
        }
        peeling.open[triangle] = portals;
    }

    qv_id peeled = qv_peel_dead_ends(&peeling);
    pick_after_peeling(layout, peeling.order, peeled, peeling.open, subtree_size);

    qv_pool_free(scratch, peeling.open);
    qv_pool_free(scratch, peeling.order);
    qv_pool_free(scratch, subtree_size);
    return true;
}

/* The half-edge by which the sleeve enters its next triangle, having entered this one by `entry`,
 * or QV_NONE at its end. A triangle's own slot stands for entering it from nowhere. */
static qv_id next_in_sleeve(const sleeve_layout *layout, qv_id entry) {
    qv_id triangle = qv_triangle_of(entry);
    for (qv_id i = 0; i < 3; i++) {
        qv_id exit = qv_edge_of(triangle, i);
        if (exit == entry || !qv_has_edge(layout->picks, exit)) continue;

        qv_id twin = layout->mesh->edge[exit].twin;
        if (qv_has_edge(layout->picks, twin)) return twin;
    }
    return QV_NONE;
}

/* A triangle at one end of the sleeve through this one. A sleeve that closes on itself, round a
 * hole, is taken to end just before it comes back. */
static qv_id end_of_sleeve(const sleeve_layout *layout, qv_id triangle) {
    qv_id entry = qv_own_slot(triangle);
    for (;;) {
        qv_id next = next_in_sleeve(layout, entry);
        if (next == QV_NONE || qv_triangle_of(next) == triangle) return qv_triangle_of(entry);
        entry = next;
    }
}

static bool is_laid_out(const sleeve_layout *layout, qv_id triangle) {
    return layout->new_number[qv_first_edge(triangle)] != QV_NONE;
}

/* Appends the sleeve through a triangle to the map, each triangle with its entry as half-edge 0. */
static void lay_out_sleeve(qv_map *map, sleeve_layout *layout, qv_id through) {
    qv_id sleeve = map->sleeve_count++;
    map->sleeve_start[sleeve] = map->triangle_count;

    qv_id entry = qv_own_slot(end_of_sleeve(layout, through));
    while (entry != QV_NONE && !is_laid_out(layout, qv_triangle_of(entry))) {
        qv_id triangle = map->triangle_count++;
        qv_id first = qv_is_own_slot(entry) ? qv_first_edge(qv_triangle_of(entry)) : entry;
        layout->new_number[first] = qv_edge_of(triangle, 0);
        layout->new_number[qv_next(first)] = qv_edge_of(triangle, 1);
        layout->new_number[qv_previous(first)] = qv_edge_of(triangle, 2);
        map->edge[qv_own_slot(triangle)] = (qv_edge){.from = sleeve, .across = QV_NONE};

        entry = next_in_sleeve(layout, entry);
    }
}

static void lay_out_sleeves(qv_map *map, sleeve_layout *layout, bool free) {
    for (qv_id triangle = 0; triangle < layout->mesh->triangle_count; triangle++)
        if (layout->mesh->free[triangle] == free && !is_laid_out(layout, triangle))
            lay_out_sleeve(map, layout, triangle);
}

static void copy_mesh_edges(qv_map *map, const sleeve_layout *layout) {
    const qv_mesh *mesh = layout->mesh;
    qv_id on_frame = 0;
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        for (qv_id old = qv_first_edge(triangle); old < qv_own_slot(triangle); old++) {
            qv_id edge = layout->new_number[old];
            qv_id old_twin = mesh->edge[old].twin;

            qv_id across = QV_NONE;
            if (old_twin == QV_NONE)
                map->frame_edge[on_frame++] = edge;
            else
                across = layout->new_number[old_twin] | (qv_mesh_is_wall(mesh, old) ? QV_WALL : 0);
            map->edge[edge] = (qv_edge){.from = qv_mesh_from(mesh, old), .across = across};
        }
    }
    QV_ASSERT(on_frame == QV_FRAME_VERTICES);
}

bool qv_map_lay_out(qv_map *map, const qv_mesh *mesh) {
    qv_pool *scratch = &mesh->build->scratch;
    size_t count = mesh->triangle_count;
    sleeve_layout layout = {.mesh = mesh};
    if (!pick_neighbours(&layout)) return false;

    QV_NEW_NONE(scratch, layout.new_number, qv_slot_count(count));
    QV_NEW(&map->pool, map->edge, qv_slot_count(count));
    QV_NEW(&map->pool, map->sleeve_start, count + 1);
    if (scratch->failed || map->pool.failed) return false;

    lay_out_sleeves(map, &layout, true);
    map->free_count = map->triangle_count;
    map->free_sleeve_count = map->sleeve_count;
    lay_out_sleeves(map, &layout, false);
    map->sleeve_start[map->sleeve_count] = map->triangle_count;
    QV_TRIM(&map->pool, map->sleeve_start, map->sleeve_count + 1);

    copy_mesh_edges(map, &layout);
    qv_pool_free(scratch, layout.new_number);
    qv_pool_free(scratch, layout.picks);
    return !map->pool.failed;
}
