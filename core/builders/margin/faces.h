/* The faces that directed lines close on their left.
 *
 *     +---<---+---<---      A walk round the left face is with the direction of every edge, and so
 *     |       |             is a loop. One round the right face meets a loose end, and is none.
 *     v       ^
 *     |       |
 *     +--->---+---<---
 */
#ifndef QV_FACES_H
#define QV_FACES_H

#include "builders/shapes/shapes.h"

/* The lines are noded walls. Appends each loop as an outer ring, whichever way it runs. A loop may
 * touch itself. */
bool qv_add_loops(qv_shapes *loops, const qv_shapes *lines, qv_job *job);

#endif
