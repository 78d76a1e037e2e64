/* Maps on which a source has many thin cells, each across many thin triangles. */
#include "worst_cases.h"

#include <math.h>

/* Posts from one point toward another. Each is moved by a little, so that no three are in line. */
static void draw_row_of_posts(drawing *d, qv_point from, qv_point to, int count) {
    dice random = {(uint64_t)count};
    double pitch = distance(from, to) / count;
    for (int i = 0; i < count; i++) {
        double share = (i + 0.5) / count;
        double x = from.x + share * (to.x - from.x) + uniform(&random, 0, pitch / 16);
        double y = from.y + share * (to.y - from.y) + uniform(&random, 0, pitch / 16);
        draw_post(d, x, y, pitch / 3);
    }
}

/* Adds points of a circle round the origin to the last ring, between two angles. */
static void draw_arc(drawing *d, double radius, double from, double to, int count) {
    for (int i = 0; i < count; i++) {
        double angle = from + (to - from) * (i + 0.5) / count;
        draw_point(d, radius * cos(angle), radius * sin(angle));
    }
}

/* A half disc above the x axis, and a box below it in which the source stands. */
static worst_case begin_bay(int shore_points) {
    worst_case map = {.from = {7, -260}, .low = {-400, 200}, .high = {400, 600}};
    draw_ring(&map.rings, QV_RING_OUTER);
    draw_point(&map.rings, 800, -400);
    draw_arc(&map.rings, 800, 0, PI, shore_points);
    draw_point(&map.rings, -800, -400);
    return map;
}

worst_case draw_weir(int count) {
    worst_case map = {.from = {-700, 0.3}, .low = {5, -38}, .high = {195, 38}};
    int steps = 4 * count;
    draw_ring(&map.rings, QV_RING_OUTER);
    draw_point(&map.rings, -800, 40);
    draw_point(&map.rings, -800, -40);
    for (int i = -steps; i <= steps; i++) {
        double share = 1 - fabs((double)i) / (steps + 1);
        double bank = 40 + 2 * share * (1 - share);
        if (i != 0) draw_point(&map.rings, 200 * share, i < 0 ? -bank : bank);
    }
    draw_row_of_posts(&map.rings, (qv_point){-4, -40}, (qv_point){-4, 40}, count);
    return map;
}

worst_case draw_aisles(int count) {
    const motion turn = {.angle = 0.4, .scale = 1};
    double length = count + 10;
    worst_case map = {.from = moved(turn, (qv_point){0.5, 1.5})};
    draw_box(&map.rings, QV_RING_OUTER, 0, 0, 4 * count + 2, length + 8);
    for (int i = 0; i < count; i++)
        draw_box(&map.rings, QV_RING_HOLE, 4 * i + 2, 4, 4 * i + 3.5, length + 4);
    drawing_move(&map.rings, turn);

    map.low = moved(turn, (qv_point){2 * count, length + 6});
    map.high = (qv_point){map.low.x + 1, map.low.y + 1};
    return map;
}

worst_case draw_fence(int count) {
    worst_case map = begin_bay(4 * count);
    draw_row_of_posts(&map.rings, (qv_point){-450, 0}, (qv_point){450, 0}, count);
    return map;
}

worst_case draw_wedges(int count) {
    worst_case map = {.from = {0.03, -0.01}, .low = {60, 60}, .high = {95, 95}};
    double pitch = 2 * PI / count;
    draw_box(&map.rings, QV_RING_OUTER, -100, -100, 100, 100);
    for (int i = 0; i < count; i++) {
        draw_ring(&map.rings, QV_RING_HOLE);
        draw_point(&map.rings, 2 * cos(i * pitch), 2 * sin(i * pitch));
        draw_arc(&map.rings, 70, (i - 0.6) * pitch, (i + 0.6) * pitch, 2);
    }
    return map;
}

worst_case draw_crossed_fences(int count) {
    worst_case map = begin_bay(2 * count);
    const qv_point ends[] = {{-400, -150}, {400, -120}, {400, 150}, {-400, 120}};

    /* Each arm stops two pitches short of the crossing, so that no posts overlap. */
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        qv_point inner = {ends[i].x * 8 / count, ends[i].y * 8 / count};
        draw_row_of_posts(&map.rings, inner, ends[i], count / 4);
    }
    return map;
}

worst_case draw_palisades(int count) {
    worst_case map = begin_bay(2 * count);
    for (int i = 0; i < 3; i++)
        draw_row_of_posts(&map.rings, (qv_point){-450, 70 * i - 70}, (qv_point){450, 70 * i - 70},
                          count * (4 + i) / 15);
    return map;
}

worst_case draw_henge(int count) {
    worst_case map = {.from = {3, -600}, .low = {-300, 400}, .high = {300, 700}};
    double pitch = 2 * PI / count;
    draw_ring(&map.rings, QV_RING_OUTER);
    draw_arc(&map.rings, 800, 0, 2 * PI, 2 * count);
    for (int i = 0; i < count; i++)
        draw_post(&map.rings, 300 * cos(i * pitch), 300 * sin(i * pitch), 100 * pitch);
    return map;
}

worst_case draw_crowd_at_fence(int count) {
    worst_case map = draw_fence(count);
    dice random = {(uint64_t)count};
    for (int i = 0; i < count / 2; i++) {
        double x = uniform(&random, -450, 450);
        draw_ring(&map.origins, QV_RING_WALL);
        draw_point(&map.origins, x, uniform(&random, -300, -300 + 1.0 / count));
    }
    return map;
}

worst_case draw_grating(int count) {
    worst_case map = {.from = {-900, 30}, .low = {20, -0.8}, .high = {25, -0.7}};
    draw_box(&map.rings, QV_RING_OUTER, -1000, -100, 300, 100);
    for (int i = 0; i < count; i++) draw_post(&map.rings, 0, (double)i / count - 0.5, 0.3 / count);
    return map;
}
