#include "coordinates/edges.h"

#include <stdlib.h>

#include "builders/shapes/sides.h"

static int free_side_of(const qv_shapes *shapes, const qv_ring_span *ring, bool obstacles) {
    if (ring->kind == QV_RING_WALL) return 0;
    int inside = qv_winding(qv_points_of(shapes, ring), ring->count);
    bool free_within = (ring->kind == QV_RING_OUTER) != obstacles;
    return free_within ? inside : -inside;
}

bool qvf_edges_add(qvf_edge_index *edges, const qv_shapes *shapes, bool obstacles,
                   bool in_degrees) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        qvf_edge_sides sides = {(signed char)free_side_of(shapes, ring, obstacles), in_degrees};
        for (size_t i = 0; i < qv_edge_count(ring); i++)
            if (!QV_PUSH(edges->sides, sides)) return false;
    }
    return qv_add_ring_edges(&edges->segments, shapes);
}

bool qvf_edges_arrange(qvf_edge_index *edges) {
    return qv_edge_tree_build(&edges->tree, &edges->segments, NULL);
}

void qvf_edges_free(qvf_edge_index *edges) {
    qv_edge_tree_free(&edges->tree);
    free(edges->segments.items);
    free(edges->sides.items);
}

void qvf_edges_search(const qvf_edge_index *edges, qv_point a, qv_point b, double reach,
                      qvf_edge_visitor *visit, void *context) {
    qv_edge_search search;
    qv_edge_search_begin(&search, &edges->tree, a, b, reach);
    while (qv_edge_search_next(&search)) {
        const qv_ring_edge *found = search.found;
        qvf_edge_sides sides = edges->sides.items[found - edges->segments.items];
        visit(context, &(qvf_plane_edge){found->a, found->b, sides.free_side, sides.in_degrees});
    }
}
