/* The tree of taut paths from a source.
 *
 * A node is a corner as one path reaches it, and its parent is that path's last bend. A corner has
 * a node for each way round the holes that comes near it. A parent has a lower number than its
 * children.
 *
 * The one operation that must be fast is to climb from a node until some test fails. The tree has
 * two forms for that, which differ in what `skip` means:
 *
 *   growing   Nodes are in the order of their making. `skip` is a skew-binary jump pointer (Myers,
 *             "An applicative random-access stack", 1983), and a climb takes O(log n) steps.
 *   frozen    Nodes are in preorder with the largest child first, so each heavy path has
 *             consecutive numbers, and `skip` is its top. A climb takes O(log n) heavy paths and
 *             one binary search, and reads memory that lies close together.                    */
#ifndef QV_PATH_TREE_H
#define QV_PATH_TREE_H

#include "common/geometry/implicit_point.h"

enum {
    QV_SOURCE_NODE = 0 /* the top of the tree, and its own parent */
};

typedef struct qv_node {
    qv_point at;
    double length; /* of its path */
    qv_id parent;
    qv_id skip;
} qv_node;

typedef struct qv_tree {
    const qv_node *node;
    double point_error; /* the map's */
} qv_tree;

/* It is always a constant where it is passed, so each caller gets the code for one form only. */
typedef enum qv_tree_form {
    QV_GROWING,
    QV_FROZEN
} qv_tree_form;

/* A point, with the length and the last bend of a path to it. */
typedef struct qv_arrival {
    double length;
    qv_point at;
    qv_id root;
} qv_arrival;

#define QV_NO_ARRIVAL ((qv_arrival){INFINITY, {NAN, NAN}, QV_NONE})

/* The path that goes straight on from a node. */
static inline qv_arrival qv_arrive(qv_tree tree, qv_id root, qv_point at) {
    return (qv_arrival){tree.node[root].length + qv_distance(tree.node[root].at, at), at, root};
}

/* What a climb asks of the edge from a node's parent to the node. It goes on past the node:
 *   with a point     unless the point lies strictly on the edge's `sign` side (1 for the left);
 *   with none        while the edge advances along `sign` times `direction`.                   */
typedef struct qv_probe {
    const qv_implicit_point *point;
    qv_point direction;
    double sign;
} qv_probe;

/* Has the sign of qv_orient_implicit. The rounded point will do, unless it is within its own error
 * of the line. */
QV_INLINE double qv_side_of_leg(qv_tree tree, qv_point from, qv_point to,
                                const qv_implicit_point *point) {
    qv_point leg = qv_sub(to, from);
    double side = qv_cross(leg, qv_sub(point->at, from));
    if (fabs(side) > tree.point_error * (fabs(leg.x) + fabs(leg.y))) return side;
    return qv_orient_implicit(from, to, point);
}

QV_INLINE bool qv_climbs_past(qv_tree tree, const qv_probe *probe, qv_id id, qv_id parent) {
    qv_point from = tree.node[parent].at;
    qv_point to = tree.node[id].at;
    if (!probe->point) return probe->sign * qv_dot(qv_sub(to, from), probe->direction) > 0;
    return probe->sign * qv_side_of_leg(tree, from, to, probe->point) <= 0;
}

QV_INLINE qv_id qv_climb_growing(qv_tree tree, const qv_probe *probe, qv_id id, qv_id top) {
    const qv_node *node = tree.node;
    while (id > top && qv_climbs_past(tree, probe, id, node[id].parent)) {
        for (;;) {
            qv_id far = node[id].skip;
            bool is_worth_trying = far > top && far != node[id].parent;
            if (!is_worth_trying || !qv_climbs_past(tree, probe, far, node[far].parent)) break;
            id = far;
        }
        id = node[id].parent;
    }
    return id;
}

/* Finds where a climb ends on a heavy path, given that it passes `passed` and not `stopped`. */
QV_INLINE qv_id qv_search_heavy_path(qv_tree tree, const qv_probe *probe, qv_id passed,
                                     qv_id stopped) {
    /* On a long path each probe would wait for memory, so those of the next four halvings are
     * fetched together. A short one is taken as if that had just been done. Only speed is at stake.
     */
    const qv_id halvings = 4, parts = 1u << halvings, long_path = 64;

    for (qv_id round = passed - stopped > long_path ? 0 : 1; passed - stopped > 1; round++) {
        for (size_t k = 1; round % halvings == 0 && k < parts; k++) {
            const qv_node *ahead = &tree.node[stopped + (passed - stopped) * k / parts];
            QV_PREFETCH(ahead);
            QV_PREFETCH(ahead - 1);
        }

        qv_id middle = stopped + (passed - stopped) / 2;
        bool climbs = qv_climbs_past(tree, probe, middle, middle - 1);
        passed = climbs ? middle : passed;
        stopped = climbs ? stopped : middle;
    }
    return stopped;
}

QV_INLINE qv_id qv_climb_frozen(qv_tree tree, const qv_probe *probe, qv_id id, qv_id top) {
    const qv_node *node = tree.node;
    while (id > top && qv_climbs_past(tree, probe, id, node[id].parent)) {
        qv_id highest = node[id].skip > top ? node[id].skip : top + 1;
        if (highest != id && !qv_climbs_past(tree, probe, highest, node[highest].parent))
            return qv_search_heavy_path(tree, probe, id, highest);
        id = node[highest].parent;
    }
    return id;
}

/* The first node from `id` up that the probe does not climb past, or else its ancestor `top`. The
 * answers on the way must change only once, as they do along a convex chain. */
QV_INLINE qv_id qv_climb(qv_tree tree, qv_tree_form form, const qv_probe *probe, qv_id id,
                         qv_id top) {
    if (form == QV_FROZEN) return qv_climb_frozen(tree, probe, id, top);
    return qv_climb_growing(tree, probe, id, top);
}

/* Writes a growing tree out frozen. `renamed` gets each node's new number. */
bool qv_tree_freeze(qv_pool *scratch, const qv_node *grown, qv_id count, qv_node *frozen,
                    qv_id *renamed);

/* In a frozen tree. */
static inline qv_id qv_common_ancestor(qv_tree tree, qv_id a, qv_id b) {
    const qv_node *node = tree.node;
    while (node[a].skip != node[b].skip) {
        if (node[a].skip > node[b].skip)
            a = node[node[a].skip].parent;
        else
            b = node[node[b].skip].parent;
    }
    return a < b ? a : b;
}

#endif
