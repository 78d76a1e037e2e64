/* A slice: a funnel that is cut down to the paths between two borders.
 *
 *             \  slice  /                 A border is the ray from an end node of the funnel by
 *      ________\_______/________ portal   a stored point. A slice with two borders is the same at
 *               \     /                   every portal until a corner comes between them, so it can
 *           left o   o right              cross any number of triangles without being looked at.
 *                 \ /
 *                  o apex                 A side with no border is open. There the end node is the
 *                                         portal's own end, as in a whole funnel.
 *
 * A slice gives a true path to each point of its triangle that lies between its borders. That is
 * decided exactly. */
#ifndef QV_SLICE_H
#define QV_SLICE_H

#include "common/map/map.h"
#include "common/wavefront/funnel.h"

typedef struct qv_slice {
    qv_funnel funnel;
    qv_point border[2]; /* by side */
    double stale_at;    /* see qv_progress */
} qv_slice;

#define QV_OPEN_SIDE ((qv_point){NAN, NAN})

static inline bool qv_is_open(const qv_slice *slice, int side) {
    return isnan(slice->border[side].x);
}

static inline qv_id qv_end_node(const qv_funnel *funnel, int side) {
    return side == QV_LEFT ? funnel->left : funnel->right;
}

/* Positive if a point is outside the border on one side, and zero if it is on it. */
static inline double qv_beyond_border(qv_tree tree, const qv_slice *slice, int side,
                                      const qv_implicit_point *point) {
    if (qv_is_open(slice, side)) return -1;
    qv_point end = tree.node[qv_end_node(&slice->funnel, side)].at;
    return qv_sign_of(side) * qv_side_of_leg(tree, end, slice->border[side], point);
}

static inline bool qv_slice_holds(qv_tree tree, const qv_slice *slice,
                                  const qv_implicit_point *point) {
    return qv_beyond_border(tree, slice, QV_LEFT, point) <= 0 &&
           qv_beyond_border(tree, slice, QV_RIGHT, point) <= 0;
}

/* ---- Wedges ---------------------------------------------------------------------------------- */

/* A rounded outline of one slice or several, drawn a little too wide: the points p with
 * normal . p <= offset on both sides. An open side is all zero, and bounds nothing. */
typedef struct qv_wedge {
    qv_point normal[2];
    double offset[2];
} qv_wedge;

/* By how much. It is several times what rounding can do to a normal's direction, to two dot
 * products and to the point that is tested. Too narrow a wedge would hide a slice. The map's own
 * point error would be safe too, but is wider than the slices behind ten thousand posts. */
static inline double qv_wedge_margin(const qv_map *map) {
    const double roundings = 16;
    return roundings * DBL_EPSILON * (qv_norm(map->low) + qv_norm(map->high));
}

static inline qv_wedge qv_wedge_of_slice(qv_tree tree, const qv_slice *slice, double margin) {
    qv_wedge wedge = {0};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (qv_is_open(slice, side)) continue;

        qv_point end = tree.node[qv_end_node(&slice->funnel, side)].at;
        qv_point ahead = qv_unit(qv_sub(slice->border[side], end));
        wedge.normal[side] = (qv_point){-qv_sign_of(side) * ahead.y, qv_sign_of(side) * ahead.x};
        wedge.offset[side] = qv_dot(wedge.normal[side], end) + margin;
    }
    return wedge;
}

/* How far a point is outside one side. */
static inline double qv_beyond_wedge(const qv_wedge *wedge, int side, qv_point point) {
    return qv_dot(wedge->normal[side], point) - wedge->offset[side];
}

/* Whether the segment from a to b lies wholly outside one side or the other. */
static inline bool qv_wedge_misses(const qv_wedge *wedge, qv_point a, qv_point b) {
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (qv_min(qv_beyond_wedge(wedge, side, a), qv_beyond_wedge(wedge, side, b)) > 0)
            return true;
    return false;
}

/* The unit vector along one side, or zero if that is open. */
static inline qv_point qv_wedge_heading(const qv_wedge *wedge, int side) {
    qv_point normal = wedge->normal[side];
    return (qv_point){qv_sign_of(side) * normal.y, -qv_sign_of(side) * normal.x};
}

#endif
