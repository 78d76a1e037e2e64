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
 * though a wall that comes round to itself is. The cost is a search of tree.h for each vertex. */
#ifndef QVF_WELD_H
#define QVF_WELD_H

#include "geometry/shapes.h"

/* Tidy polygons or walls. They stay tidy, but polygons may need repair afterwards. */
typedef struct qvf_sheet {
    qvf_shapes *shapes;
    bool solid; /* its polygons are obstacles */
    bool whole; /* they are all one thing, as those of a raster are */

    /* Set by welding. */
    bool changed;
    size_t gaps; /* its vertices that missed something, rather than touched it */
    qv_point first_gap;
} qvf_sheet;

typedef struct qvf_tolerance {
    double distance; /* with 0, only what touches exactly gets a shared vertex */
    double aspect;   /* the length of a unit of x, in units of y; at most 1 */
} qvf_tolerance;

bool qvf_weld(qvf_sheet *sheets, size_t count, qvf_tolerance tolerance, qvf_report *report);

/* Joins one map, the sheets before `second`, to another, and nothing within either. A vertex that
 * both have is left alone, so two copies of a map stay as they are. */
bool qvf_weld_maps(qvf_sheet *sheets, size_t count, size_t second, qvf_tolerance tolerance,
                   qvf_report *report);

#endif
