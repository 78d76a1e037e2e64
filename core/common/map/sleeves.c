/* Cuts the triangulation into sleeves and numbers the triangles along them.
 *
 * Peeling off dead ends, leaf by leaf, leaves the corridors and junctions. Each triangle then picks
 * two neighbours: in a corridor its two, and in a dead end its parent and its largest child. A
 * sleeve follows the picks that are returned. So any line meets O(log n) sleeves of one dead end.
 */
#include "common/map/map.h"

typedef struct peeling {
    const qv_mesh *mesh;
    uint8_t *open;  /* by triangle: a bit for each portal not yet peeled across */
    uint8_t *picks; /* by triangle: a bit for each edge picked */
    qv_id *size;    /* by triangle: how many hang from it, itself included */
} peeling;

static bool is_portal(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[edge].twin != QV_NONE && mesh->edge[edge].owner == QV_NONE;
}

static void pick_largest_child(peeling *peel, qv_id t) {
    qv_id largest = 0, pick = 0;
    for (qv_id i = 0; i < 3; i++) {
        if (!is_portal(peel->mesh, 4 * t + i) || peel->picks[t] >> i & 1) continue;
        qv_id size = peel->size[peel->mesh->edge[4 * t + i].twin / 4];
        if (size > largest) largest = size, pick = 1u << i;
    }
    peel->picks[t] |= (uint8_t)pick;
}

static void pick_neighbours(peeling *peel) {
    const qv_mesh *mesh = peel->mesh;
    enum {
        PEELED = 8
    };
    static const uint8_t degree[16] = {0, 1, 1, 2, 1, 2, 2, 3, 9};
    for (qv_id t = 0; t < mesh->triangle_count; t++) {
        peel->size[t] = 1;
        for (qv_id i = 0; i < 3; i++) peel->open[t] |= (uint8_t)(is_portal(mesh, 4 * t + i) << i);
    }
    for (qv_id start = 0; start < mesh->triangle_count; start++) {
        for (qv_id t = start; degree[peel->open[t]] <= 1;) {
            uint8_t up = peel->open[t];
            peel->open[t] = PEELED;
            peel->picks[t] = up;
            pick_largest_child(peel, t);
            if (!up) {
                pick_largest_child(peel, t);
                break;
            }
            qv_id twin = mesh->edge[4 * t + up / 2u].twin;
            peel->size[twin / 4] += peel->size[t];
            t = twin / 4;
            peel->open[t] &= (uint8_t) ~(1u << twin % 4);
        }
    }
    for (qv_id t = 0; t < mesh->triangle_count; t++)
        if (degree[peel->open[t]] == 2) peel->picks[t] = peel->open[t];
}

/* The half-edge by which the sleeve enters its next triangle, having entered this one by `edge`.
 * The unused fourth half-edge stands for "from nowhere". */
static qv_id follow(const peeling *peel, qv_id edge) {
    qv_id t = edge / 4;
    for (qv_id i = 0; i < 3; i++) {
        if (i == edge % 4 || !(peel->picks[t] >> i & 1)) continue;
        qv_id twin = peel->mesh->edge[4 * t + i].twin;
        if (peel->picks[twin / 4] >> twin % 4 & 1) return twin;
    }
    return QV_NONE;
}

/* Numbers the sleeve through t; `place` gets each old half-edge's new number. */
static void number_sleeve(qv_map *map, const peeling *peel, qv_id t, qv_id sleeve, qv_id *place) {
    qv_id edge = 4 * t + 3;
    for (qv_id next; (next = follow(peel, edge)) != QV_NONE && next / 4 != t;) edge = next;
    map->sleeve_start[sleeve] = map->triangle_count;
    for (edge |= 3; edge != QV_NONE && place[edge & ~3u] == QV_NONE; edge = follow(peel, edge)) {
        qv_id base = 4 * map->triangle_count++, first = edge % 4 == 3 ? edge - 3 : edge;
        place[first] = base;
        place[qv_next(first)] = base + 1;
        place[qv_previous(first)] = base + 2;
        map->edge[base + 3] = (qv_edge){sleeve, QV_NONE};
    }
}

bool qv_map_lay_out(qv_map *map, const qv_mesh *mesh) {
    qv_pool *scratch = &mesh->build->scratch;
    size_t count = mesh->triangle_count;
    peeling peel = {.mesh = mesh};
    qv_id *place, sleeves = 0;
    QV_NEW_ZERO(scratch, peel.open, count);
    QV_NEW_ZERO(scratch, peel.picks, count);
    QV_NEW(scratch, peel.size, count);
    QV_NEW_NONE(scratch, place, 4 * count);
    QV_NEW(&map->pool, map->edge, 4 * count);
    QV_NEW(&map->pool, map->sleeve_start, count + 1);
    if (scratch->failed || map->pool.failed) return false;
    pick_neighbours(&peel);

    for (int free = 1; free >= 0; free--) {
        map->free_count = map->triangle_count;
        map->free_sleeve_count = sleeves;
        for (qv_id t = 0; t < count; t++)
            if (mesh->free[t] == free && place[(size_t)4 * t] == QV_NONE)
                number_sleeve(map, &peel, t, sleeves++, place);
    }
    map->sleeve_count = sleeves;
    map->sleeve_start[sleeves] = map->triangle_count;
    QV_TRIM(&map->pool, map->sleeve_start, sleeves + 1);

    for (qv_id edge = 0, hull = 0; edge < 4 * count; edge++) {
        if (edge % 4 == 3) continue;
        qv_mesh_edge e = mesh->edge[edge];
        qv_id wall = e.owner == QV_NONE ? 0 : QV_WALL;
        map->edge[place[edge]] =
            (qv_edge){e.from, e.twin == QV_NONE ? e.twin : place[e.twin] | wall};
        if (e.twin == QV_NONE) map->frame_edge[hull++] = place[edge];
    }
    void *done[] = {place, peel.open, peel.picks, peel.size};
    for (size_t i = 0; i < sizeof done / sizeof *done; i++) qv_pool_free(scratch, done[i]);
    return !map->pool.failed;
}
