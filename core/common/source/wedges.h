/* Wedge trees: a search among the funnels of a triangle that has very many.
 *
 * Most triangles have one to three funnels, and a query tries them all. A long thin triangle beside
 * many holes can have thousands. Each of those is the shortest only in a wedge: between the paths
 * that pass the two ends of its interval of the portal.
 *
 *                    opposite
 *                     .'/ `.               The wedges of one portal lie side by side. They are the
 *                 \ .' /    `./            leaves of a binary tree, in which each node has the
 * wedge
 *                 .\  /      /`.           round all those below it, as two half-planes. A search
 *               .'A \/B     /  C`.         enters only the nodes whose wedge a segment touches.
 *         left o-----+-----+------o right
 *
 * Wedges are drawn a little too wide, which costs only time. */
#ifndef QV_WEDGES_H
#define QV_WEDGES_H

#include "common/source/source.h"

/* These affect only speed and memory. */
enum {
    QV_MOST_LISTED_CLASSES = 12, /* up to here, trying them all is as quick as a search */
    QV_MOST_WEDGE_TRIANGLES = 6, /* in a longer sleeve, a segment gains more by whole classes */
    QV_WEDGE_LEAF = 3            /* funnels that share a leaf */
};

/* The points p with normal . (p - the triangle's first corner) <= offset, for both sides. A side
 * that is all zero bounds nothing. */
typedef struct qv_wedge {
    qv_point normal[2];
    double offset[2];
} qv_wedge;

/* The tree of one half-edge. It ends where the next one starts. */
typedef struct qv_wedge_tree {
    qv_id first_member; /* its funnels, from left to right */
    qv_id first_wedge;  /* its nodes, in preorder */
} qv_wedge_tree;

typedef struct qv_wedge_trees {
    qv_id *first_tree; /* by sleeve that has trees; the others follow, by half-edge */
    qv_wedge_tree *tree;
    qv_id count;
    qv_id *member;
    qv_wedge *wedge;
} qv_wedge_trees;

static inline bool qv_has_wedge_trees(const qv_source *source, qv_id sleeve) {
    const qv_id *start = source->map->sleeve_start;
    return qv_homotopy_count(source, sleeve) > QV_MOST_LISTED_CLASSES &&
           start[sleeve + 1] - start[sleeve] <= QV_MOST_WEDGE_TRIANGLES;
}

/* The index of a half-edge's tree. An own slot's has the funnels of the triangle's origins. */
static inline qv_id qv_wedge_tree_index(const qv_source *source, qv_id edge) {
    qv_id sleeve = qv_sleeve(source->map, qv_triangle_of(edge));
    qv_id first_edge = qv_first_edge(source->map->sleeve_start[sleeve]);
    return source->wedge_trees->first_tree[sleeve] + edge - first_edge;
}

/* A tree's shape follows from its number of members: all its leaves are full but the last, and the
 * left subtree has half of them, rounded down. */
static inline qv_id qv_wedge_leaf_count(qv_id members) {
    return (members + QV_WEDGE_LEAF - 1) / QV_WEDGE_LEAF;
}

/* 0 for a leaf. */
static inline qv_id qv_members_on_left(qv_id members) {
    return qv_wedge_leaf_count(members) / 2 * QV_WEDGE_LEAF;
}

static inline qv_id qv_wedge_node_count(qv_id members) {
    return members ? 2 * qv_wedge_leaf_count(members) - 1 : 0;
}

typedef struct qv_wedge_member {
    qv_id funnel;
    qv_interval interval;
} qv_wedge_member;

/* The trees are built in two steps, so that the wavelets can be freed between them. The members are
 * in the wavefront's pool, and NULL if there is no memory. `class_of` is by kept wavelet. */
qv_wedge_member *qv_gather_wedge_members(qv_source *source, const qv_wavefront *wave,
                                         const qv_id *class_of);
bool qv_build_wedge_trees(qv_build *build, qv_source *source, qv_wedge_member *members);

#endif
