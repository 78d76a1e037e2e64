/* All that the interface promises of a tour, but that it is short. It needs the core alone, so the
 * fuzzer uses it too. */
#ifndef TEST_TOUR_CHECK_H
#define TEST_TOUR_CHECK_H

#include "drawing.h"

typedef struct tour_case {
    const qv_map *map, *sight;
    qv_tour_request request;
    double tolerance;
} tour_case;

/* Whether a walker at a free point has done with a target. */
bool tour_case_sees(const tour_case *c, size_t target, qv_point from);

/* The first broken promise, or NULL. */
const char *tour_fault(const tour_case *c, const qv_tour *tour);

void tour_case_print(const tour_case *c, FILE *file);

#endif
