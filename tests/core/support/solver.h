/* Every query by brute force, sharing nothing with the core.
 *
 * Dijkstra's algorithm runs on the visibility graph of all free wedges. A query then lists every
 * point at which a best walk could end, and tries each from every wedge. All points are on small
 * whole numbers (see exact.h). Decisions are exact, and only lengths are rounded. */
#ifndef TEST_SOLVER_H
#define TEST_SOLVER_H

#include "exact.h"

typedef struct solver solver;

typedef struct verdict {
    qv_status status;
    double length;
} verdict;

/* `sight` may be the same drawing. From a source that is not free, nothing is reachable. */
solver *solver_create(const drawing *walk, const drawing *sight, qv_point source);
void solver_destroy(solver *brute);

bool solver_contains(const solver *brute, qv_point p);
bool solver_visible(const solver *brute, qv_point from, qv_point to);
verdict solver_path(const solver *brute, qv_point target);
verdict solver_reach(const solver *brute, qv_point a, qv_point b);

/* A finite range is met to within 1e-10, so it should tie with no distance in the map. */
verdict solver_see(const solver *brute, qv_point target, double range);
double solver_view_area(const solver *brute, qv_point eye, double range);

/* Whether the points can be walked in turn, staying in one wedge at each bend. If the last point is
 * not on whole numbers, its leg may cut into an edge by 1e-9. */
bool solver_can_walk(const solver *brute, const qv_point *points, size_t count);

#endif
