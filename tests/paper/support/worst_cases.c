#include "worst_cases.h"

void draw_post(drawing *d, double x, double y, double size) {
    draw_ring(d, QV_RING_HOLE);
    draw_point(d, x, y);
    draw_point(d, x + size, y + size / 7);
    draw_point(d, x + size / 3, y + size);
}

worst_case draw_avenue(int count) {
    worst_case map = {.from = {1040, 1}, .low = {-0.5, -0.02}, .high = {0.5, 0.02}};
    dice random = {(uint64_t)count};
    int row = count / 3;
    draw_box(&map.rings, QV_RING_OUTER, -200, -70, 1080, 70);
    draw_box(&map.rings, QV_RING_HOLE, 1000, -36, 1002, 36);

    for (int i = 0; i < row; i++) {
        double share = (i + uniform(&random, 0, 0.25)) / row;
        draw_post(&map.rings, 10 + 0.001 * uniform(&random, 0, 1), 0.4 * share - 0.2, 0.1 / row);
        draw_post(&map.rings, 30 + 940 * share, uniform(&random, 30, 30.1), 200.0 / row);
        draw_post(&map.rings, 30 + 940 * share, uniform(&random, -34.1, -34), 200.0 / row);
    }
    return map;
}

/* Draws the lower jaw from left to right, and the well at its end in which the source stands. */
static worst_case begin_comb(int count, bool has_teeth) {
    double end = 4 * count + 4;
    worst_case map = {.from = {end + 1, -7}, .low = {1, 0}, .high = {end / 2, 0}};
    draw_ring(&map.rings, QV_RING_OUTER);
    draw_point(&map.rings, 0, -2);
    for (int i = 1; i <= count && has_teeth; i++) {
        draw_point(&map.rings, 4 * i, -2);
        draw_point(&map.rings, 4 * i, 0);
        draw_point(&map.rings, 4 * i + 1, 0);
        draw_point(&map.rings, 4 * i + 1, -2);
    }
    draw_point(&map.rings, end, -2);
    draw_point(&map.rings, end, -8);
    draw_point(&map.rings, end + 3, -8);
    draw_point(&map.rings, end + 3, 2);
    return map;
}

worst_case draw_comb(int count) {
    worst_case map = begin_comb(count, true);
    draw_point(&map.rings, 0, 2);
    return map;
}

worst_case draw_zip(int count) {
    worst_case map = begin_comb(count, true);
    for (int i = count; i >= 1; i--) {
        draw_point(&map.rings, 4 * i + 3, 2);
        draw_point(&map.rings, 4 * i + 3, 0);
        draw_point(&map.rings, 4 * i + 2, 0);
        draw_point(&map.rings, 4 * i + 2, 2);
    }
    draw_point(&map.rings, 0, 2);
    return map;
}

worst_case draw_saw(int count) {
    worst_case map = begin_comb(count, false);
    draw_point(&map.rings, 0, 2);
    for (int i = 0; i < count; i++) {
        draw_ring(&map.rings, QV_RING_HOLE);
        draw_point(&map.rings, 4 * i, -1);
        draw_point(&map.rings, 4 * i + 2, -1.5);
        draw_point(&map.rings, 4 * i + 4, -1);
        draw_point(&map.rings, 4 * i + 2, 0);
    }
    return map;
}

worst_case draw_penumbra(int count) {
    worst_case map = {.from = {0, -100}};
    dice random = {(uint64_t)count};
    double pitch = 200.0 / count;
    draw_box(&map.rings, QV_RING_OUTER, -400, -150, 400, 150);
    for (int i = -count / 2; i < count / 2; i++)
        draw_post(&map.rings, i * pitch, i == 0 ? 0 : uniform(&random, 0, pitch / 8), pitch / 3);

    /* The middle post has its leftmost corner at 0,0. The path bends there by 1e-7 radians. */
    map.low = map.high = (qv_point){1e-5, 100};
    return map;
}

worst_case draw_slalom(int count) {
    double end = 4 * count + 4;
    worst_case map = {.from = {1, 5}, .low = {end - 0.5, 5}, .high = {end - 0.5, 5}};
    draw_box(&map.rings, QV_RING_OUTER, 0, 0, end, 10);
    for (int i = 1; i <= 2 * count; i++) {
        draw_ring(&map.rings, QV_RING_WALL);
        draw_point(&map.rings, 2 * i, i % 2 ? 0 : 10);
        draw_point(&map.rings, 2 * i, i % 2 ? 9 : 1);
    }
    return map;
}
