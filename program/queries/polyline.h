/* The points of a walk or of a view, for whoever writes or draws them. */
#ifndef PROGRAM_POLYLINE_H
#define PROGRAM_POLYLINE_H

#include <quickvis.h>

/* Points that are gathered anew for each answer. A zeroed polyline is empty. */
typedef struct polyline {
    qv_point *points;
    size_t count, capacity;
} polyline;

void polyline_append(polyline *line, qv_point point);
void polyline_extend(polyline *line, const qv_point *points, size_t count);
void polyline_of_walk(polyline *line, const qv_source *source, const qv_walk *walk);
void polyline_of_last_walk(polyline *line, const qv_workspace *work);
void polyline_reverse(polyline *line);

/* One ring of what is seen from `at`, closed, with a point for each degree of its arcs. */
void polyline_of_view(polyline *line, const qv_polygon *seen, size_t ring, qv_point at);

/* A view's only hole is the circle of its least range, where that meets no other edge. */
bool view_ring_is_hole(const qv_polygon *seen, size_t ring);

#endif
