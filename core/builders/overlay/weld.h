/* Joining things that were drawn separately, and miss each other by a little.
 *
 * A thing is a polygon with its holes, or a wall. A vertex near an earlier thing moves onto it:
 * onto a vertex if one is near, and else onto an edge. Then the nearest edge of every thing near
 * the vertex is bent through it, so both have that very point, and no later rounding can part them.
 *
 *     +---------------+        +------o--------+
 *            o                        |
 *            |           ->           |
 *
 * Nothing moves farther than the distance, and a vertex that has more of its own thing within twice
 * that does not move at all, so a thin door cannot collapse. A polygon is never joined to itself,
 * though a wall that comes round to itself is. The cost is a search of edge_tree.h for each vertex.
 */
#ifndef QV_WELD_H
#define QV_WELD_H

#include "builders/shapes/shapes.h"

/* The usual distance, as a share of the largest coordinate: some thousands of roundings, and far
 * below any real gap. */
#define QV_WELD_SHARE 1e-12

/* Tidy polygons or walls. They stay tidy, but polygons may need repair afterwards. */
typedef struct qv_sheet {
    qv_shapes *shapes;
    bool solid; /* its polygons are obstacles */
    bool whole; /* they are all one thing, as those of a raster are */

    /* Set by welding. */
    bool changed;
    size_t gaps; /* its vertices that missed something, rather than touched it */
    qv_point first_gap;
} qv_sheet;

typedef struct qv_weld_reach {
    double distance; /* with 0, only what touches exactly gets a shared vertex */
    double aspect;   /* the length of a unit of x, in units of y; at most 1 */
} qv_weld_reach;

/* The usual distance for a map, and other things, with those largest coordinates. The others count
 * only up to a point: a half plane drawn out to 1e30 would else weld the whole map into a dot. */
static inline double qv_usual_weld(double own, double others) {
    const double farthest_counted = 1e4;
    return QV_WELD_SHARE * fmax(own, fmin(others, farthest_counted * own));
}

bool qv_weld(qv_sheet *sheets, size_t count, qv_weld_reach tolerance, qv_job *job);

/* Joins one map, the sheets before `second`, to another, and nothing within either. A vertex that
 * both have is left alone, so two copies of a map stay as they are. */
bool qv_weld_maps(qv_sheet *sheets, size_t count, size_t second, qv_weld_reach tolerance,
                  qv_job *job);

#endif
