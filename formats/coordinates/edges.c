#include "coordinates/edges.h"

#include <stdlib.h>

#include "geometry/side.h"

static int free_side_of(const qvf_shapes *shapes, const qvf_ring *ring, bool obstacles) {
    if (ring->kind == QV_RING_WALL) return 0;
    int inside = qvf_winding(qvf_points(shapes, ring), ring->count);
    bool free_within = (ring->kind == QV_RING_OUTER) != obstacles;
    return free_within ? inside : -inside;
}

bool qvf_edges_add(qvf_edge_index *edges, const qvf_shapes *shapes, bool obstacles,
                   bool in_degrees) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        qvf_edge_sides sides = {(signed char)free_side_of(shapes, ring, obstacles), in_degrees};
        for (size_t i = 0; i < qvf_edge_count(ring); i++)
            if (!QVF_PUSH(edges->sides, sides)) return false;
    }
    return qvf_add_segments(&edges->segments, shapes);
}

bool qvf_edges_arrange(qvf_edge_index *edges) {
    return qvf_tree_build(&edges->tree, &edges->segments, NULL);
}

void qvf_edges_free(qvf_edge_index *edges) {
    qvf_tree_free(&edges->tree);
    free(edges->segments.items);
    free(edges->sides.items);
}

void qvf_edges_search(const qvf_edge_index *edges, qv_point a, qv_point b, double reach,
                      qvf_edge_visitor *visit, void *context) {
    qvf_search search;
    qvf_search_begin(&search, &edges->tree, a, b, reach);
    while (qvf_search_next(&search)) {
        const qvf_segment *found = search.found;
        qvf_edge_sides sides = edges->sides.items[found - edges->segments.items];
        visit(context, &(qvf_plane_edge){found->a, found->b, sides.free_side, sides.in_degrees});
    }
}
