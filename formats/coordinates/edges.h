/* The edges of a finished plan, with the side on which each is free, for finding those near a
 * point. Searches only read, so threads can share it. */
#ifndef QVF_EDGES_H
#define QVF_EDGES_H

#include "builders/shapes/edge_tree.h"

typedef struct qvf_edge_sides {
    signed char free_side; /* 1 for the left, -1 for the right, 0 for a thin wall */
    bool in_degrees;       /* it stands for an edge that is straight in degrees, not in the plane */
} qvf_edge_sides;

typedef struct qvf_plane_edge {
    qv_point a, b;
    int free_side;
    bool in_degrees;
} qvf_plane_edge;

/* Zeroed, it is empty. It must stay in place once it is arranged. */
typedef struct qvf_edge_index {
    qv_ring_edges segments;
    QV_ARRAY(qvf_edge_sides) sides; /* of each segment */
    qv_edge_tree tree;
} qvf_edge_index;

/* The shapes are valid. Their polygons are free space, or `obstacles`. */
bool qvf_edges_add(qvf_edge_index *edges, const qv_shapes *shapes, bool obstacles, bool in_degrees);

/* Comes after the last addition, and before the first search. */
bool qvf_edges_arrange(qvf_edge_index *edges);
void qvf_edges_free(qvf_edge_index *edges);

typedef void qvf_edge_visitor(void *context, const qvf_plane_edge *edge);

/* Visits the edges within `reach` of the segment from a to b, and perhaps some more. */
void qvf_edges_search(const qvf_edge_index *edges, qv_point a, qv_point b, double reach,
                      qvf_edge_visitor *visit, void *context);

#endif
