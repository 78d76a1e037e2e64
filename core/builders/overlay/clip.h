/* Cutting shapes to a box. Where an edge is cut, its new end lies exactly on the box. */
#ifndef QV_CLIP_H
#define QV_CLIP_H

#include "builders/shapes/shapes.h"

/* Appends what lies within the box, of valid polygons or of walls. */
bool qv_add_clipped(const qv_shapes *shapes, qv_box box, qv_shapes *out, qv_job *job);

#endif
