/* Adding rings and points as a file gives them. */
#ifndef QVF_RINGS_H
#define QVF_RINGS_H

#include "base/report.h"
#include "builders/shapes/shapes.h"

/* Begins a ring, which messages will call by its number and line. */
bool qvf_begin_ring_at(qv_shapes *shapes, qv_ring_kind kind, size_t line);

/* Adds to the last ring, if the point is within the core's limits and the report's. */
bool qvf_add_read_point(qv_shapes *shapes, qv_point point, qvf_report *report);

#endif
