/* Finds points with double coordinates that lie ever closer to a line.
 *
 * Round any point, the doubles form a grid, spaced by the last digit of x and of y. A line seldom
 * meets a point of that grid, but further along it passes some very closely.
 *
 *     .   .   .   .   . _.-'3      Each step on the grid changes the offset from the line by a
 *     .   .   .  _.-'2   .         fixed amount. Euclid's algorithm on the offsets of two steps
 *     .   . _.-'  .   .   .        gives longer and longer steps that are more and more nearly
 *     ._.-'   1   .   .   .        parallel to the line.
 *
 * Each round takes as many of the present step as bring the point closer without crossing the line,
 * and offers that point. The offset falls geometrically, and reaches 0 if the line holds a point of
 * the grid near enough. Steps grow at least as the Fibonacci numbers do, so there are O(log m)
 * rounds for a leeway of m last digits. */
#ifndef QV_NEAR_LINE_H
#define QV_NEAR_LINE_H

#include "common/geometry/predicates.h"

/* Returns true to end the search. */
typedef bool qv_accept_fn(void *context, qv_point point);

typedef struct qv_near_line {
    qv_point origin, through; /* the line, which is taken exactly */
    qv_accept_fn *accept;
    void *context;
} qv_near_line;

/* Offers points within `leeway` of the start that lie on the line or to one side of it, QV_LEFT or
 * QV_RIGHT. Returns whether one was accepted. */
bool qv_search_near_line(const qv_near_line *line, qv_point start, int side, double leeway);

#endif
