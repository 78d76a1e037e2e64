#include "one_off/router.h"

/* A triangle with just one way is in a dead end, and that way leads out. */
static void find_ways_out(qv_router *router) {
    const qv_map *map = router->map;
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        if (qv_edge_set_size(map->ways[triangle]) != 1) continue;

        qv_id edge = qv_first_edge_in(map->ways[triangle], triangle);
        qv_id sleeve = qv_sleeve(map, triangle);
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
    QV_NEW_NONE(&router->pool, router->way_out, map->free_sleeve_count);
    QV_NEW_NONE(&router->pool, router->part, map->free_sleeve_count);
    if (!QV_NEW(&build->scratch, scratch, map->free_sleeve_count) || router->pool.failed)
        return false;

    find_ways_out(router);
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++)
        if (router->part[sleeve] == QV_NONE) label_part(router, sleeve, scratch);
    qv_pool_free(&build->scratch, scratch);
    return true;
}
