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
    qv_edge_set *ways;  /* by triangle, as in the map */
    qv_edge_set *picks; /* by triangle: the half-edges that face the neighbours it has picked */
    qv_edge_set *links; /* those of them whose neighbour has picked it too */
    qv_id *new_number;  /* by half-edge of the mesh: its number in the map, or QV_NONE as yet */
} sleeve_layout;

/* A peeled triangle with all that hang from it. */
typedef struct dead_end {
    qv_id size;
    qv_id largest_child_size;
} dead_end;

/* ---- Picking --------------------------------------------------------------------------------- */

static qv_id twin_in_mesh(const void *mesh, qv_id edge) {
    return ((const qv_mesh *)mesh)->edge[edge].twin;
}

static qv_edge_set portals_of(const qv_mesh *mesh, qv_id triangle) {
    unsigned portals = 0;
    for (qv_id i = 0; i < 3; i++)
        portals |= (unsigned)qv_mesh_is_portal(mesh, qv_edge_of(triangle, i)) << i;
    return (qv_edge_set)portals;
}

/* `to_parent` lists the peeled triangles, children first. Each parent picks its largest child. */
static void pick_children(sleeve_layout *layout, const qv_id *to_parent, qv_id peeled,
                          dead_end *below) {
    for (qv_id i = 0; i < peeled; i++) {
        qv_id to_child = layout->mesh->edge[to_parent[i]].twin;
        qv_id parent = qv_triangle_of(to_child);
        qv_id size = ++below[qv_triangle_of(to_parent[i])].size;
        below[parent].size += size;

        bool is_largest = size > below[parent].largest_child_size;
        below[parent].largest_child_size =
            qv_choose(is_largest, size, below[parent].largest_child_size);
        layout->picks[parent] =
            (qv_edge_set)qv_choose(is_largest, qv_edge_bit(to_child), layout->picks[parent]);
        qv_add_edge(layout->picks, to_parent[i]);
    }
}

/* What remains of a part with no hole has no parent, and so picks a second child. */
static void pick_second_child(sleeve_layout *layout, const dead_end *below, qv_id triangle) {
    const qv_mesh *mesh = layout->mesh;
    qv_id largest = 0, pick = QV_NONE;
    for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
        if (!qv_mesh_is_portal(mesh, edge) || qv_has_edge(layout->picks, edge)) continue;

        qv_id size = below[qv_triangle_of(mesh->edge[edge].twin)].size;
        if (size > largest) {
            largest = size;
            pick = edge;
        }
    }
    if (pick != QV_NONE) qv_add_edge(layout->picks, pick);
}

/* A triangle that is not peeled has two ways in a corridor, three at a junction, or else none. */
static void pick_in_remainder(sleeve_layout *layout, const dead_end *below, qv_id triangle) {
    unsigned way_count = qv_edge_set_size(layout->ways[triangle]);
    if (QV_RARELY(way_count == 0)) pick_second_child(layout, below, triangle);

    qv_id along_corridor = qv_choose(way_count == 2, layout->ways[triangle], 0);
    layout->picks[triangle] =
        (qv_edge_set)qv_choose(way_count >= 2, along_corridor, layout->picks[triangle]);
}

static qv_edge_set mutual_picks(const sleeve_layout *layout, qv_id triangle) {
    unsigned picked_by = 0;
    for (qv_id i = 0; i < 3; i++) {
        qv_id twin = layout->mesh->edge[qv_edge_of(triangle, i)].twin;
        if (QV_USUALLY(twin != QV_NONE))
            picked_by |= (unsigned)qv_has_edge(layout->picks, twin) << i;
    }
    return (qv_edge_set)(layout->picks[triangle] & picked_by);
}

static bool link_neighbours(sleeve_layout *layout) {
    const qv_mesh *mesh = layout->mesh;
    qv_pool *scratch = &mesh->build->scratch;
    qv_id count = mesh->triangle_count;
    qv_peeling peeling = {.triangulation = mesh, .twin = twin_in_mesh, .triangle_count = count};
    dead_end *below;
    peeling.open = QV_NEW(scratch, layout->ways, count);
    QV_NEW_ZERO(scratch, layout->picks, count);
    QV_NEW(scratch, layout->links, count);
    QV_NEW(scratch, peeling.order, count);
    QV_NEW_ZERO(scratch, below, count);
    if (scratch->failed) return false;

    /* Peeling closes a dead end's portals both ways, and they are opened again outward. */
    for (qv_id triangle = 0; triangle < count; triangle++)
        layout->ways[triangle] = portals_of(mesh, triangle);
    qv_id peeled = qv_peel_dead_ends(&peeling);
    for (qv_id i = 0; i < peeled; i++) qv_add_edge(layout->ways, peeling.order[i]);

    pick_children(layout, peeling.order, peeled, below);
    for (qv_id triangle = 0; triangle < count; triangle++)
        pick_in_remainder(layout, below, triangle);
    for (qv_id triangle = 0; triangle < count; triangle++)
        layout->links[triangle] = mutual_picks(layout, triangle);

    qv_pool_free(scratch, layout->picks);
    qv_pool_free(scratch, peeling.order);
    qv_pool_free(scratch, below);
    return true;
}

/* ---- Numbering ------------------------------------------------------------------------------- */

static bool is_laid_out(const sleeve_layout *layout, qv_id triangle) {
    return layout->new_number[qv_first_edge(triangle)] != QV_NONE;
}

/* Appends a triangle to the map's last sleeve, with `entry` as its half-edge 0. */
QV_INLINE void lay_out_triangle(qv_map *map, sleeve_layout *layout, qv_id entry) {
    qv_id triangle = map->triangle_count++;
    layout->new_number[entry] = qv_edge_of(triangle, 0);
    layout->new_number[qv_next(entry)] = qv_edge_of(triangle, 1);
    layout->new_number[qv_previous(entry)] = qv_edge_of(triangle, 2);

    map->edge[qv_own_slot(triangle)] = (qv_edge){.from = map->sleeve_count - 1, .across = QV_NONE};
    map->ways[triangle] = qv_edge_set_from(layout->ways[qv_triangle_of(entry)], entry);
}

/* Appends the sleeve that has this triangle at one end. */
static void lay_out_sleeve(qv_map *map, sleeve_layout *layout, qv_id triangle) {
    map->sleeve_start[map->sleeve_count++] = map->triangle_count;
    lay_out_triangle(map, layout, qv_first_edge(triangle));

    for (qv_edge_set onward = layout->links[triangle]; onward != 0;) {
        qv_id entry = layout->mesh->edge[qv_first_edge_in(onward, triangle)].twin;
        lay_out_triangle(map, layout, entry);
        triangle = qv_triangle_of(entry);
        onward = layout->links[triangle] & (qv_edge_set)~qv_edge_bit(entry);
    }
}

/* A sleeve that closes on itself, round a hole, has no end until it is cut. */
static void cut_sleeve_at(sleeve_layout *layout, qv_id triangle) {
    qv_id edge = qv_first_edge_in(layout->links[triangle], triangle);
    qv_remove_edge(layout->links, edge);
    qv_remove_edge(layout->links, layout->mesh->edge[edge].twin);
}

/* `ends` has room for every triangle. */
static void lay_out_sleeves(qv_map *map, sleeve_layout *layout, bool free, qv_id *ends) {
    const qv_mesh *mesh = layout->mesh;
    qv_id end_count = 0, total = map->triangle_count;
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        total += mesh->free[triangle] == free;
        ends[end_count] = triangle;
        end_count +=
            (mesh->free[triangle] == free) & (qv_edge_set_size(layout->links[triangle]) < 2);
    }
    for (qv_id i = 0; i < end_count; i++)
        if (!is_laid_out(layout, ends[i])) lay_out_sleeve(map, layout, ends[i]);

    for (qv_id triangle = 0; map->triangle_count < total; triangle++) {
        if (is_laid_out(layout, triangle) || mesh->free[triangle] != free) continue;
        cut_sleeve_at(layout, triangle);
        lay_out_sleeve(map, layout, triangle);
    }
}

static void copy_mesh_edges(qv_map *map, const sleeve_layout *layout) {
    const qv_mesh *mesh = layout->mesh;
    qv_id on_frame = 0;
    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        for (qv_id i = 0; i < 3; i++) {
            qv_id old = qv_edge_of(triangle, i);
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
    if (!link_neighbours(&layout)) return false;

    qv_id *ends;
    QV_NEW(scratch, ends, count);
    QV_NEW(&map->pool, map->ways, count);
    QV_NEW_NONE(scratch, layout.new_number, qv_slot_count(count));
    QV_NEW(&map->pool, map->edge, qv_slot_count(count));
    QV_NEW(&map->pool, map->sleeve_start, count + 1);
    if (scratch->failed || map->pool.failed) return false;

    lay_out_sleeves(map, &layout, true, ends);
    map->free_count = map->triangle_count;
    map->free_sleeve_count = map->sleeve_count;
    lay_out_sleeves(map, &layout, false, ends);
    map->sleeve_start[map->sleeve_count] = map->triangle_count;
    QV_TRIM(&map->pool, map->sleeve_start, map->sleeve_count + 1);

    copy_mesh_edges(map, &layout);
    qv_pool_free(scratch, layout.new_number);
    qv_pool_free(scratch, layout.ways);
    qv_pool_free(scratch, layout.links);
    qv_pool_free(scratch, ends);
    return !map->pool.failed;
}
