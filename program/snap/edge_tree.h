/* Finds the edges of a map's rings that lie in a box.
 *
 * It is a bounding volume hierarchy. A leaf is a short chain of edges that follow each other in a
 * ring, and each node halves its chains along the longer side of its box. Building takes
 * O(n log^2 n) time for n chains. Any number of threads may search it. */
#ifndef PROGRAM_EDGE_TREE_H
#define PROGRAM_EDGE_TREE_H

#include "base/plane.h"

typedef struct edge {
    qv_point a, b;
    qv_ring_kind kind; /* of its ring */
    double ring_size;  /* the longer side of the box round its ring */
} edge;

typedef struct edge_tree {
    struct edge_chain *chains;
    size_t chain_count;
    box *boxes; /* node 1 is the root, and node i has the children 2i and 2i + 1 */
} edge_tree;

/* The rings must outlive the tree. A zeroed tree is empty. */
edge_tree edge_tree_build(const qv_ring *rings, size_t count);
void edge_tree_free(edge_tree *tree);

/* Returns whether the search is to go on. */
typedef bool edge_visitor(void *context, const edge *found);

/* Visits every edge whose box meets `within`. Returns false if a visit ended the search. */
bool edge_tree_search(const edge_tree *tree, box within, edge_visitor *visit, void *context);

#endif
