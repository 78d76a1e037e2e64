/* Hourglasses let a ray or a cone pass a long run of a sleeve in one step.
 *
 * Each aligned run of 16, 32, 64... triangles that some line can cross from end to end keeps the
 * two convex chains pulled taut along its sides. Whatever passes between the chains passes every
 * portal of the run. A test is two tangent searches, and O(log n) tests find the last portal
 * passed.
 *
 *      first  \___      ___/  last       The left chain; "left" is as seen going up the triangles'
 *      portal     \____/      portal     numbers.
 *        |      ---- ray ---->  |
 *              ____------____            The right chain.                                    */
#ifndef QV_HOURGLASS_H
#define QV_HOURGLASS_H

#include "map/map.h"

enum {
    QV_RUN = 16
}; /* triangles in the smallest hourglass */

typedef struct qv_chain {
    qv_point end[2], inner[2]; /* the first and last points, and their neighbours on the chain */
} qv_chain;

struct qv_hourglass {
    qv_id start[2], count[2]; /* the corners of the left and right chain; none if it is closed */
    qv_id end_corner[2][2];
    qv_chain side[2];
};

bool qv_hourglasses_build(qv_map *map);

/* Hourglasses lie in memory as an in-order tree. */
static inline qv_id qv_hourglass_index(qv_id first_triangle, qv_id size) {
    return (2 * first_triangle + size) / QV_RUN;
}

/* Progress through the hourglasses of one sleeve. */
typedef struct qv_passage {
    qv_id portal; /* the triangle whose edge 0 has just been reached */
    qv_id size;   /* of the hourglass on offer */
    qv_id limit;  /* no larger one is worth trying */
    bool backward;
} qv_passage;

/* Starts at a half-edge that is flagged QV_HOURGLASS, on the way out of its triangle. */
static inline qv_passage qv_passage_start(const qv_map *map, qv_id exit) {
    bool backward = exit % 4 == 0 && qv_twin(map, exit) / 4 + 1 == exit / 4;
    return (qv_passage){exit / 4 + !backward, 0, QV_NONE, backward};
}

/* The next hourglass to try, or QV_NONE. */
qv_id qv_passage_offer(const qv_map *map, qv_passage *passage);

static inline void qv_passage_answer(qv_passage *passage, bool passed) {
    if (passed) passage->portal += passage->backward ? 0 - passage->size : passage->size;
    if (!passed || passage->limit == passage->size) passage->limit = passage->size / 2;
}

/* The half-edge by which the passage leaves the last triangle that it has crossed. */
static inline qv_id qv_passage_exit(const qv_map *map, const qv_passage *passage) {
    return passage->backward ? 4 * passage->portal : qv_twin(map, 4 * passage->portal);
}

/* The corner at which a line from the eye touches the traveller's left (`side` 0) or right chain,
 * leaving it all on that side. If a ray from the eye passes the hourglass, there is one; otherwise
 * the result may be QV_NONE. */
qv_id qv_hourglass_tangent(const qv_map *map, qv_id index, bool backward, int side, qv_point eye,
                           qv_point *touch);

#endif
