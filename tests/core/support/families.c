#include "families.h"

#include <math.h>

const char *family_name(family kind) {
    static const char *const names[] = {"pillars", "gears", "spiral", "forest", "lattice"};
    return names[kind];
}

static void draw_polar(drawing *d, qv_point centre, double radius, double angle) {
    draw_point(d, centre.x + radius * cos(angle), centre.y + radius * sin(angle));
}

/* Rows of regular polygons, each in its own square. A tooth is two vertices out and two in, and as
 * deep as it is wide. */
static void draw_wheels(drawing *d, size_t rows, size_t corners, bool toothed) {
    dice random = {rows};
    double pitch = 100 / (double)rows, step = 2 * PI / (double)corners;
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < rows; column++) {
            qv_point centre;
            centre.x = pitch * ((double)column + uniform(&random, 0.38, 0.62));
            centre.y = pitch * ((double)row + uniform(&random, 0.38, 0.62));
            double radius = pitch * uniform(&random, 0.2, 0.34), phase = uniform(&random, 0, PI);
            draw_ring(d, QV_RING_HOLE);
            for (size_t i = 0; i < corners; i++)
                draw_polar(d, centre, toothed && i % 4 > 1 ? radius * (1 - step) : radius,
                           phase + step * (double)i);
        }
    }
}

static void draw_lattice(drawing *d, size_t rows) {
    double pitch = floor(0x1p20 * 100 / (double)(2 * rows + 1)) / 0x1p20; /* multiples are exact */
    for (size_t y = 1; y < 2 * rows; y += 2)
        for (size_t x = 1; x < 2 * rows; x += 2)
            draw_box(d, QV_RING_HOLE, pitch * (double)x, pitch * (double)y, pitch * (double)(x + 1),
                     pitch * (double)(y + 1));
}

static void draw_spiral(drawing *d, size_t steps) {
    draw_ring(d, QV_RING_OUTER);
    for (size_t i = 0; i < 2 * steps; i++) {
        bool outward = i < steps;
        double turns = 5 * (double)(outward ? i : 2 * steps - 1 - i) / (double)(steps - 1);
        draw_polar(d, (qv_point){50, 50}, 8 * turns + (outward ? 9 : 3), 2 * PI * turns);
    }
}

drawing family_draw(family kind, size_t vertices) {
    drawing d = {0};
    size_t rows = (size_t)lround(sqrt((double)vertices / 4));
    if (kind != FAMILY_SPIRAL) draw_box(&d, QV_RING_OUTER, 0, 0, 100, 100);
    if (kind == FAMILY_PILLARS) draw_wheels(&d, 4, vertices / 16, false);
    if (kind == FAMILY_GEARS) draw_wheels(&d, 3, vertices / 36 * 4, true);
    if (kind == FAMILY_SPIRAL) draw_spiral(&d, vertices / 2);
    if (kind == FAMILY_FOREST) draw_wheels(&d, rows, 4, false);
    if (kind == FAMILY_LATTICE) draw_lattice(&d, rows);
    return d;
}

qv_point family_source(family kind) {
    return kind == FAMILY_SPIRAL ? (qv_point){56, 51} : (qv_point){0.001, 41};
}

drawing draw_louvre(int walls) {
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, 0, 0, 1000, 1000);
    for (int i = 0; i < walls; i++) {
        draw_ring(&d, QV_RING_WALL);
        draw_point(&d, 1, 1 + i / 64.0);
        draw_point(&d, 999, 900 + i / 64.0);
    }
    return d;
}
