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

/* Noding may bend a line through a point just past its own vertex, and so out and straight back.
 * Such a spike would hide the lines that share it from their face. This takes all spikes out. */
void qv_drop_spikes(qv_shapes *lines);

/* The lines are noded walls. Appends each loop as an outer ring, whichever way it runs. A loop may
 * touch itself. */
bool qv_add_loops(qv_shapes *loops, const qv_shapes *lines, qv_job *job);

#endif
