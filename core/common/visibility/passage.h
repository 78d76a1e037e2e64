/* Takes a cone through an hourglass in one step, for a caller that wants only what comes out at the
 * far end. That is the part of the cone between the tangents to the two chains.
 *
 *                    \___       ___/       left chain
 *                 . . . .\_t___/. . .
 *        eye o                             t  where a tangent touches
 *                 ' ' ' ' __t__ ' ' '
 *                    ____/     \____       right chain
 *
 * It costs two tangent searches, of O(log n) each. */
#ifndef QV_PASSAGE_H
#define QV_PASSAGE_H

#include "common/map/hourglass.h"

/* One side of a cone: the line of sight through a corner. */
typedef struct qv_cone_side {
    qv_id corner;
    qv_point at;
} qv_cone_side;

/* A quick test that spares most of the tangent searches that would fail. */
QV_INLINE bool qv_faces_far_portal(const qv_map *map, qv_id hourglass, bool backward, qv_point eye,
                                   const qv_cone_side sides[2]) {
    qv_point far_left = qv_hourglass_far_end(map, hourglass, backward, QV_LEFT);
    qv_point far_right = qv_hourglass_far_end(map, hourglass, backward, QV_RIGHT);
    return qv_orient(eye, sides[QV_RIGHT].at, far_left) > 0 &&
           qv_orient(eye, sides[QV_LEFT].at, far_right) < 0;
}

/* If some of the cone gets through, narrows `sides` to that part and returns true. Of corners that
 * are in line with the eye, a side keeps the nearest. */
QV_INLINE bool qv_cone_passes_hourglass(const qv_map *map, qv_id hourglass, bool backward,
                                        qv_point eye, qv_cone_side sides[2]) {
    if (!qv_faces_far_portal(map, hourglass, backward, eye, sides)) return false;

    qv_cone_side narrowed[2] = {sides[QV_LEFT], sides[QV_RIGHT]};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_cone_side tangent;
        tangent.corner = qv_hourglass_tangent(map, hourglass, backward, side, eye, &tangent.at);
        if (tangent.corner == QV_NONE) return false;

        double outward = qv_sign_of(side);
        bool blocks = outward * qv_orient(eye, narrowed[qv_other_side(side)].at, tangent.at) <= 0;
        if (blocks) return false;

        bool narrows = tangent.corner != sides[side].corner &&
                       outward * qv_orient(eye, sides[side].at, tangent.at) < 0;
        if (narrows) narrowed[side] = tangent;
    }

    sides[QV_LEFT] = narrowed[QV_LEFT];
    sides[QV_RIGHT] = narrowed[QV_RIGHT];
    return true;
}

#endif
