/* Left and right, as an index. Things that come in mirrored pairs are kept in arrays of two, so
 * that both sides can share one piece of code. */
#ifndef QV_SIDE_H
#define QV_SIDE_H

enum {
    QV_LEFT,
    QV_RIGHT
};

/* The sign that qv_orient gives a point on that side of a line. */
static inline double qv_sign_of(int side) {
    return side == QV_LEFT ? 1 : -1;
}

static inline int qv_other_side(int side) {
    return side ^ QV_RIGHT;
}

#endif
