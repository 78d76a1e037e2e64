/* Validators. Each fails the running test unless a structure keeps all that its header promises. */
#ifndef TEST_VALIDATE_H
#define TEST_VALIDATE_H

#include "scene.h"

/* Twins, orientation, area, walls, the Delaunay property, corners and sleeves. */
void validate_triangulation(const scene *s);

/* Locates vertices, points on edges and random points, against a scan of the triangles. */
void validate_locator(const scene *s, dice *random, int points);

/* Returns how many are open. */
size_t validate_hourglasses(const scene *s);

/* The tree of taut paths, and the funnels and homotopy classes on it, for every engine. */
void validate_wavefront(const scene *s);

/* The shortest path map, through its public readers. `area` is that of the source's parts. */
void validate_path_map(scene *s, double area);

#endif
