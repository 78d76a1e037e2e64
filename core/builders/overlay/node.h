/* Giving edges a shared vertex wherever they cross or touch each other.
 *
 * A crossing point is rounded, and so bends both edges a little. That must not open a gap where
 * something only touched them, so such places become vertices first. It may also make new
 * crossings, so the search repeats among the new pieces until there are none. Crossings that are
 * one but for rounding become one point, which ends the chase where many edges nearly meet. Edges
 * that nearly run along each other would breed crossings without end, so they get none: each is
 * bent through those ends of the other that lie on it but for rounding.
 *
 * A round first lists its crossings, at eight bytes each, so that too many are refused quickly. */
#ifndef QV_NODE_H
#define QV_NODE_H

#include "builders/shapes/shapes.h"

/* "But for rounding" means within this share of the coordinates: 256 to 512 rounding steps. */
#define QV_SNAP_SHARE 0x1p-44

/* Nodes tidy rings and walls. Afterwards two edges are the same, or share at most an end. */
bool qv_node_shapes(qv_shapes *shapes, qv_job *job);

/* The same, unless each edge meets more than a few others: then nothing is changed. */
bool qv_node_if_sparse(qv_shapes *shapes, bool *sparse, qv_job *job);

/* Nodes several sets of rings with each other. The first are valid polygons, and so need no noding
 * among themselves. Polygons that are bent may need mending. */
bool qv_node_together(qv_shapes *const *all, size_t count, qv_job *job);

#endif
