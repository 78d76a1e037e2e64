/* Funnels: all the taut paths that come to a portal by one way round the holes.
 *
 *    left o------------o right      The paths form a tree of nodes, in which a parent has a lower
 *          \          /             number than its children. A funnel is two tips and their
 *           o        /              common ancestor, the apex. The last bend of the path to a point
 *             `o    o               beyond the portal is found by one search up each side:
 *                `o' apex           O(log n) while the tree grows, O(log^2 n) at worst once frozen.
 */
#ifndef QV_FUNNEL_H
#define QV_FUNNEL_H

#include "common/geometry/predicates.h"

enum {
    QV_SOURCE_NODE = 0
};

/* A corner, as reached by one taut path. The source is node 0. */
typedef struct qv_node {
    qv_point at;
    double length;
    qv_id parent;
    /* In a growing tree, a skew-binary jump pointer (Myers, 1983). In a frozen one, which is in
     * preorder with the largest child first, the top of the run of consecutive numbers. */
    qv_id skip;
} qv_node;

typedef struct qv_tree {
    const qv_node *node;
    double point_error; /* the map's */
} qv_tree;

typedef struct qv_funnel {
    qv_id left, right, apex;
    float lower; /* see qv_bound_below */
} qv_funnel;

/* A point that may be no double: an input point, or the point a fraction t of the way between two
 * input points or two other spots. Rounding in t moves it along its edge, never off it, so it stays
 * in its triangle however thin that is. */
typedef struct qv_implicit_point {
    qv_point at; /* rounded */
    const qv_point *a, *b;
    const struct qv_implicit_point *from, *to;
    double t;
} qv_implicit_point;

static inline qv_implicit_point qv_implicit_at(qv_point p) {
    return (qv_implicit_point){.at = p};
}

static inline qv_implicit_point qv_implicit_on(const qv_point *a, const qv_point *b, double t) {
    return (qv_implicit_point){.at = qv_along(*a, *b, t), .a = a, .b = b, .t = t};
}

/* qv_orient_value for a spot. */
double qv_orient_implicit(qv_point p, qv_point q, const qv_implicit_point *spot);

/* What a search up the tree asks of the edge into each node. It climbs while `sign` times the
 * spot's side of the edge is not positive or, with no spot, while `sign` times the edge's advance
 * along the direction is. */
typedef struct qv_probe {
    const qv_implicit_point *spot;
    qv_point direction;
    double sign;
} qv_probe;

QV_INLINE bool qv_climbs(qv_tree tree, const qv_probe *probe, qv_id id, qv_id parent) {
    qv_point from = tree.node[parent].at, to = tree.node[id].at, edge = qv_sub(to, from);
    if (!probe->spot) return probe->sign * qv_dot(edge, probe->direction) > 0;
    double side = qv_cross(edge, qv_sub(probe->spot->at, from));
    if (fabs(side) <= tree.point_error * (fabs(edge.x) + fabs(edge.y)))
        side = qv_orient_implicit(from, to, probe->spot);
    return probe->sign * side <= 0;
}

/* The first node from `id` up at which the probe stops, or else its ancestor `top`. */
QV_INLINE qv_id qv_climb(qv_tree tree, bool frozen, const qv_probe *probe, qv_id id, qv_id top) {
    const qv_node *node = tree.node;
    while (id > top && qv_climbs(tree, probe, id, node[id].parent)) {
        if (!frozen) {
            for (qv_id far; (far = node[id].skip) > top && far != node[id].parent &&
                            qv_climbs(tree, probe, far, node[far].parent);)
                id = far;
            id = node[id].parent;
            continue;
        }
        qv_id stops = node[id].skip > top ? node[id].skip : top + 1;
        if (stops == id || qv_climbs(tree, probe, stops, node[stops].parent)) {
            id = node[stops].parent;
            continue;
        }
        /* On a long run, the probes of the next four halvings are fetched together. */
        for (qv_id round = id - stops > 64 ? 0 : 1; id - stops > 1; round++) {
            qv_id half = (id - stops) / 2, middle = stops + half;
            for (size_t k = 1; round % 4 == 0 && k < 16; k++) {
                const qv_node *ahead = &node[stops + (id - stops) * k / 16];
                QV_PREFETCH(ahead);
                QV_PREFETCH(ahead - 1);
            }
            bool climbs = qv_climbs(tree, probe, middle, middle - 1);
            id = climbs ? middle : id;
            stops = climbs ? stops : middle;
        }
        return stops;
    }
    return id;
}

/* The last bend on the way to a spot in the triangle beyond the portal. A path does not bend at a
 * corner that it passes straight. `side` is 1 for the left chain, -1 for the right, 0 for the apex.
 */
QV_INLINE qv_id qv_root(qv_tree tree, bool frozen, const qv_funnel *funnel,
                        const qv_implicit_point *spot, int *side) {
    qv_probe probe = {.spot = spot, .sign = *side = 1};
    QV_PREFETCH(&tree.node[funnel->right]);
    QV_PREFETCH(&tree.node[funnel->apex]);
    qv_id root = qv_climb(tree, frozen, &probe, funnel->left, funnel->apex);
    if (root != funnel->apex) return root;
    probe.sign = -1;
    root = qv_climb(tree, frozen, &probe, funnel->right, funnel->apex);
    *side = root == funnel->apex ? 0 : -1;
    return root;
}

/* A point, and the last bend of a path to it. */
typedef struct qv_arrival {
    double length;
    qv_point at;
    qv_id root;
} qv_arrival;

static inline qv_arrival qv_arrive(qv_tree tree, qv_id root, qv_point at) {
    return (qv_arrival){tree.node[root].length + qv_distance(tree.node[root].at, at), at, root};
}

/* Writes a growing tree out frozen; `renamed` gets each node's new number. */
bool qv_tree_freeze(qv_pool *scratch, const qv_node *grown, qv_id count, qv_node *frozen,
                    qv_id *renamed);

/* In a frozen tree. */
static inline qv_id qv_common_ancestor(qv_tree tree, qv_id a, qv_id b) {
    const qv_node *node = tree.node;
    while (node[a].skip != node[b].skip) {
        qv_id *later = node[a].skip > node[b].skip ? &a : &b;
        *later = node[node[*later].skip].parent;
    }
    return a < b ? a : b;
}

/* The nearest point of a segment, by paths that come one way round the holes: those to its ends a
 * and b are given, and `direction` is a unit vector from a to b. Length is convex along the
 * segment, so the best path meets it at an end or at a right angle. `top` is the roots' common
 * ancestor; a frozen tree finds it itself. */
QV_INLINE qv_arrival qv_approach(qv_tree tree, bool frozen, qv_arrival a, qv_arrival b,
                                 qv_point direction, qv_id top) {
    if (qv_dot(qv_sub(a.at, tree.node[a.root].at), direction) > tree.point_error) return a;
    if (qv_dot(qv_sub(b.at, tree.node[b.root].at), direction) < -tree.point_error) return b;
    qv_id root = a.root;
    if (root != b.root) {
        if (frozen) top = qv_common_ancestor(tree, a.root, b.root);
        qv_probe probe = {.direction = direction, .sign = -1};
        root = qv_climb(tree, frozen, &probe, a.root, top);
        probe.sign = 1;
        if (root == top) root = qv_climb(tree, frozen, &probe, b.root, top);
    }
    return qv_arrive(tree, root, qv_project(tree.node[root].at, a.at, b.at));
}

#endif
