#include "one_off/router.h"

#include "common/map/dead_ends.h"

static qv_id twin_in_router_map(const void *map, qv_id edge) {
    return qv_twin(map, edge);
}

static void open_all_portals(qv_router *router) {
    const qv_map *map = router->map;
    for (qv_id edge = 0; edge < qv_slot_count(map->free_count); edge++)
        if (!qv_is_own_slot(edge) && !qv_is_wall(map, edge)) qv_add_edge(router->ways, edge);
}

/* Peeling closes a dead end's portals both ways, and this opens them again outward. */
static void open_ways_out(qv_router *router, const qv_id *to_parent, qv_id count) {
    const qv_map *map = router->map;
    for (qv_id i = 0; i < count; i++) {
        qv_id edge = to_parent[i];
        qv_id sleeve = qv_sleeve(map, qv_triangle_of(edge));
        qv_add_edge(router->ways, edge);
        if (qv_sleeve(map, qv_triangle_of(qv_twin(map, edge))) != sleeve)
            router->way_out[sleeve] = edge;
    }
}

/* A flood over the sleeves. `stack` has room for all of them. */
static void label_part(qv_router *router, qv_id first, qv_id *stack) {
    const qv_map *map = router->map;
    size_t depth = 0;
    stack[depth++] = first;
    router->part[first] = first;

    while (depth > 0) {
        qv_id sleeve = stack[--depth];
        qv_id end = qv_first_edge(map->sleeve_start[sleeve + 1]);
        for (qv_id edge = qv_first_edge(map->sleeve_start[sleeve]); edge < end; edge++) {
            if (qv_is_own_slot(edge) || qv_is_wall(map, edge)) continue;
            qv_id next = qv_sleeve(map, qv_triangle_of(qv_twin(map, edge)));
            if (router->part[next] != QV_NONE) continue;

            router->part[next] = first;
            stack[depth++] = next;
        }
    }
}

bool qv_router_find_ways(qv_build *build, qv_router *router) {
    const qv_map *map = router->map;
    qv_id *scratch;
    QV_NEW_ZERO(&router->pool, router->ways, map->free_count);
    QV_NEW_NONE(&router->pool, router->way_out, map->free_sleeve_count);
    QV_NEW_NONE(&router->pool, router->part, map->free_sleeve_count);
    if (!QV_NEW(&build->scratch, scratch, map->free_count) || router->pool.failed) return false;

    open_all_portals(router);
    qv_peeling peeling = {.triangulation = map,
                          .twin = twin_in_router_map,
                          .triangle_count = map->free_count,
                          .open = router->ways,
                          .order = scratch};
    open_ways_out(router, scratch, qv_peel_dead_ends(&peeling));

    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++)
        if (router->part[sleeve] == QV_NONE) label_part(router, sleeve, scratch);
    qv_pool_free(&build->scratch, scratch);
    return true;
}
