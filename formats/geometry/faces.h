/* The faces that directed lines close on their left.
 *
 *     +---<---+---<---      A walk round the left face is with the direction of every edge, and so
 *     |       |             is a loop. One round the right face meets a loose end, and is none.
 *     v       ^
 *     |       |
 *     +--->---+---<---
 */
#ifndef QVF_FACES_H
#define QVF_FACES_H

#include "geometry/shapes.h"

/* The lines are noded walls. Appends each loop as an outer ring, whichever way it runs. A loop may
 * touch itself. */
bool qvf_add_loops(qvf_shapes *loops, const qvf_shapes *lines, qvf_report *report);

#endif
