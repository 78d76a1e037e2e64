/* A funnel: all the taut paths that come to a portal by one way round the holes.
 *
 *           \   1   :   2  :  3   /
 *       left o------:------:-----o right      The paths to the portal's two ends share their way
 *             `.    :      :   .'             as far as the apex. From there each bends outward,
 *               `o  :      : o'               along a convex chain. The chains' edges, drawn on,
 *                 \        /                  part what lies beyond the portal by its root: the
 *                  \      /                   last bend of its path. Here that is a node of the
 *                   `.  .'                    left chain (1), the apex (2), or a node of the right
 *                     o apex                  chain (3).
 *
 * The chains are paths of the tree, so three nodes are the whole funnel, and a root is found by one
 * climb up each chain. The length that a funnel gives is a convex function of the point. */
#ifndef QV_FUNNEL_H
#define QV_FUNNEL_H

#include "common/wavefront/path_tree.h"

typedef struct qv_funnel {
    qv_id left, right, apex;
    float lower; /* no shortest path through it is shorter; see qv_bound_below */
} qv_funnel;

typedef enum qv_funnel_part {
    QV_LEFT_CHAIN,
    QV_RIGHT_CHAIN,
    QV_APEX
} qv_funnel_part;

/* The root of a point beyond the portal, and the part of the funnel that it is in. A path does not
 * bend at a corner that it passes straight. */
QV_INLINE qv_id qv_root(qv_tree tree, qv_tree_form form, const qv_funnel *funnel,
                        const qv_implicit_point *point, qv_funnel_part *part) {
    QV_PREFETCH(&tree.node[funnel->right]);
    QV_PREFETCH(&tree.node[funnel->apex]);

    qv_probe probe = {.point = point, .sign = qv_sign_of(QV_LEFT)};
    qv_id root = qv_climb(tree, form, &probe, funnel->left, funnel->apex);
    *part = QV_LEFT_CHAIN;
    if (root != funnel->apex) return root;

    probe.sign = qv_sign_of(QV_RIGHT);
    root = qv_climb(tree, form, &probe, funnel->right, funnel->apex);
    *part = root == funnel->apex ? QV_APEX : QV_RIGHT_CHAIN;
    return root;
}

/* The part of a funnel on one side of a path, which ends at the node `end` and has its root in
 * `part`. If that is the chain on the same side, the path leaves it at the new apex. */
static inline qv_funnel qv_funnel_beside(qv_funnel funnel, int side, qv_id end, qv_id root,
                                         qv_funnel_part part) {
    if (side == QV_LEFT)
        funnel.right = end;
    else
        funnel.left = end;
    if (part == (side == QV_LEFT ? QV_LEFT_CHAIN : QV_RIGHT_CHAIN)) funnel.apex = root;
    return funnel;
}

/* The path through a funnel to a point beyond its portal. */
QV_INLINE qv_arrival qv_arrive_through(qv_tree tree, qv_tree_form form, const qv_funnel *funnel,
                                       const qv_implicit_point *point) {
    qv_funnel_part part;
    return qv_arrive(tree, qv_root(tree, form, funnel, point, &part), point->at);
}

/* Whether a path gets longer as its end moves in a direction. A last leg no longer than the point
 * error has no direction to speak of. */
QV_INLINE bool qv_is_rising(qv_tree tree, qv_arrival path, qv_point direction) {
    return qv_dot(qv_sub(path.at, tree.node[path.root].at), direction) > tree.point_error;
}

/* The nearest point of a segment, by paths that all come one way round the holes.
 *
 *      a o---------+-------o b      Given are the paths to its ends, and the unit vector from a to
 *         \        |      /         b. Length is convex along the segment. So the nearest point is
 *          o       |     o          an end at which it is already rising, or else the foot of a
 *           `-.    |   .'           path that meets it at a right angle. That path's root is on
 *              `---o--'             the way from one end's root to the other's.
 *
 * `top` is those roots' common ancestor. A frozen tree finds it itself. */
QV_INLINE qv_arrival qv_approach(qv_tree tree, qv_tree_form form, qv_arrival a, qv_arrival b,
                                 qv_point direction, qv_id top) {
    if (qv_is_rising(tree, a, direction)) return a;
    if (qv_is_rising(tree, b, (qv_point){-direction.x, -direction.y})) return b;

    qv_id root = a.root;
    if (root != b.root) {
        if (form == QV_FROZEN) top = qv_common_ancestor(tree, a.root, b.root);
        qv_probe probe = {.direction = direction, .sign = -1};
        root = qv_climb(tree, form, &probe, a.root, top);

        probe.sign = 1;
        if (root == top) root = qv_climb(tree, form, &probe, b.root, top);
    }
    return qv_arrive(tree, root, qv_project(tree.node[root].at, a.at, b.at));
}

#endif
