/* Rings under construction, and seeded random numbers. Needs the core's header and nothing else, so
 * the benchmark and the fuzzers use it too. Running out of memory ends the program. */
#ifndef TEST_DRAWING_H
#define TEST_DRAWING_H

#include <quickvis.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PI 3.14159265358979323846

/* A zeroed drawing is empty. Its rings are ready for qv_map_create at all times. */
typedef struct drawing {
    qv_ring *rings;
    qv_point *points;
    size_t ring_count, point_count, ring_capacity, point_capacity;
} drawing;

void draw_ring(drawing *d, qv_ring_kind kind);

/* Adds to the last ring. */
void draw_point(drawing *d, double x, double y);
void draw_box(drawing *d, qv_ring_kind kind, double left, double bottom, double right, double top);

/* O, H and W start an outer ring, a hole and a wall: "O 0,0 9,0 0,9 W 1,1 2,2". */
drawing drawing_parse(const char *text);
void drawing_print(const drawing *d, FILE *file);
drawing drawing_copy(const drawing *d);
void drawing_free(drawing *d);

/* Turns and scales about the origin, and then shifts. */
typedef struct motion {
    double angle, scale;
    qv_point shift;
} motion;

qv_point moved(motion by, qv_point p);
void drawing_move(drawing *d, motion by);

typedef struct drawn_edge {
    qv_point a, b;
    bool thin;
} drawn_edge;

/* A new array of all edges that have a length. */
drawn_edge *drawing_edges(const drawing *d, size_t *count);

/* Outer rings less holes, by the shoelace formula. */
double drawing_area(const drawing *d);

/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t size);
double distance(qv_point a, qv_point b);
double distance_to_segment(qv_point p, qv_point a, qv_point b);

/* (b - a) x (c - a) in plain floating point. */
double cross_at(qv_point a, qv_point b, qv_point c);

/* Any seed will do. The numbers are the same on every platform. */
typedef struct dice {
    uint64_t state;
} dice;

int roll(dice *random, int sides); /* from 0 */
double uniform(dice *random, double low, double high);
qv_point random_free_point(dice *random, const qv_map *map);

#endif
