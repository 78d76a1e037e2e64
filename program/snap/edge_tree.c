#include "snap/edge_tree.h"

#include "base/message.h"

#include <stdlib.h>

enum {
    CHAIN_EDGES_MAX = 16,
    ROOT = 1,
    NODES_PER_CHAIN = 4 /* a full tree has under 2, and the last level may be nearly empty */
};

/* Edge i of a ring runs from its point i to the next. */
typedef struct edge_chain {
    const qv_ring *ring;
    size_t begin, end;
    double ring_size;
    box around;
} edge_chain;

/* A node, and the chains under it. */
typedef struct subtree {
    size_t node, begin, end;
} subtree;

static bool is_leaf(subtree part) {
    return part.end - part.begin == 1;
}

static subtree first_half(subtree part) {
    return (subtree){2 * part.node, part.begin, (part.begin + part.end) / 2};
}

static subtree second_half(subtree part) {
    return (subtree){2 * part.node + 1, (part.begin + part.end) / 2, part.end};
}

static qv_point ring_point(const qv_ring *ring, size_t index) {
    return ring->points[index < ring->count ? index : 0];
}

/* ---- Building -------------------------------------------------------------------------------- */

static box box_of_edges(const qv_ring *ring, size_t begin, size_t end) {
    box around = EMPTY_BOX;
    for (size_t i = begin; i <= end; i++) box_widen(&around, ring_point(ring, i));
    return around;
}

static void add_chains(edge_tree *tree, size_t *capacity, const qv_ring *ring) {
    if (ring->count < 2) return;
    size_t edges = ring->kind == QV_RING_WALL ? ring->count - 1 : ring->count;
    double ring_size = box_longer_side(box_of_edges(ring, 0, edges));

    for (size_t begin = 0; begin < edges; begin += CHAIN_EDGES_MAX) {
        size_t end = begin + CHAIN_EDGES_MAX < edges ? begin + CHAIN_EDGES_MAX : edges;
        tree->chains = reserve(tree->chains, capacity, tree->chain_count + 1, sizeof(edge_chain));
        tree->chains[tree->chain_count++] =
            (edge_chain){ring, begin, end, ring_size, box_of_edges(ring, begin, end)};
    }
}

static int by_x(const void *a, const void *b) {
    const edge_chain *one = a, *other = b;
    return compare_numbers(box_centre(one->around).x, box_centre(other->around).x);
}

static int by_y(const void *a, const void *b) {
    const edge_chain *one = a, *other = b;
    return compare_numbers(box_centre(one->around).y, box_centre(other->around).y);
}

static void build_subtree(edge_tree *tree, subtree part) {
    box around = EMPTY_BOX;
    for (size_t i = part.begin; i < part.end; i++)
        around = box_union(around, tree->chains[i].around);
    tree->boxes[part.node] = around;
    if (is_leaf(part)) return;

    bool is_wide = box_size(around).x >= box_size(around).y;
    qsort(tree->chains + part.begin, part.end - part.begin, sizeof(edge_chain),
          is_wide ? by_x : by_y);
    build_subtree(tree, first_half(part));
    build_subtree(tree, second_half(part));
}

edge_tree edge_tree_build(const qv_ring *rings, size_t count) {
    edge_tree tree = {0};
    size_t capacity = 0;
    for (size_t r = 0; r < count; r++) add_chains(&tree, &capacity, &rings[r]);
    if (tree.chain_count == 0) return tree;

    tree.boxes = reallocate(NULL, NODES_PER_CHAIN * tree.chain_count, sizeof(box));
    build_subtree(&tree, (subtree){ROOT, 0, tree.chain_count});
    return tree;
}

void edge_tree_free(edge_tree *tree) {
    free(tree->chains);
    free(tree->boxes);
    *tree = (edge_tree){0};
}

/* ---- Searching ------------------------------------------------------------------------------- */

static bool search_subtree(const edge_tree *tree, subtree part, box within, edge_visitor *visit,
                           void *context) {
    if (!boxes_meet(tree->boxes[part.node], within)) return true;
    if (!is_leaf(part))
        return search_subtree(tree, first_half(part), within, visit, context) &&
               search_subtree(tree, second_half(part), within, visit, context);

    const edge_chain *chain = &tree->chains[part.begin];
    for (size_t i = chain->begin; i < chain->end; i++) {
        edge next = {ring_point(chain->ring, i), ring_point(chain->ring, i + 1), chain->ring->kind,
                     chain->ring_size};
        if (boxes_meet(box_around(next.a, next.b), within) && !visit(context, &next)) return false;
    }
    return true;
}

bool edge_tree_search(const edge_tree *tree, box within, edge_visitor *visit, void *context) {
    return tree->chain_count == 0 ||
           search_subtree(tree, (subtree){ROOT, 0, tree->chain_count}, within, visit, context);
}
