/* Avenues that aim at the hand-over: at its estimate, and at the method that it hands over to. */
#include "worst_cases.h"

#include <math.h>

worst_case draw_avenue_by_wood(int count) {
    worst_case map = draw_avenue(count / 3);
    dice random = {(uint64_t)count};

    /* The avenue's room is the first ring, and is made to reach further south. */
    for (size_t i = 0; i < map.rings.rings[0].count; i++)
        if (map.rings.points[i].y < 0) map.rings.points[i].y = -1400;
    draw_box(&map.rings, QV_RING_HOLE, -190, -72, 1070, -70);

    int side = (int)sqrt(2.0 * count / 3);
    double pitch = 1200.0 / side;
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            double x = -180 + pitch * (column + uniform(&random, 0, 0.4));
            draw_post(&map.rings, x, -1350 + pitch * (row + uniform(&random, 0, 0.4)), pitch / 2);
        }
    }
    return map;
}

/* The second fence is the first, enlarged about the target. By a power of two, that is exact. */
static worst_case draw_avenue_with_second_fence(int count, double scale) {
    worst_case map = draw_avenue(3 * (count / 4));
    map.low = map.high = (qv_point){0, 0};

    /* The fence's posts are every third ring, after the room and the screen. */
    for (int i = 0; i < count / 4; i++) {
        qv_point corner[3];
        for (int k = 0; k < 3; k++) corner[k] = map.rings.rings[2 + 3 * i].points[k];
        draw_ring(&map.rings, QV_RING_HOLE);
        for (int k = 0; k < 3; k++)
            draw_point(&map.rings, scale * corner[k].x, scale * corner[k].y);
    }
    return map;
}

worst_case draw_avenue_in_line(int count) {
    return draw_avenue_with_second_fence(count, 2);
}

worst_case draw_avenue_in_line_far_apart(int count) {
    return draw_avenue_with_second_fence(count, 64);
}

worst_case draw_avenue_with_two_origins(int count) {
    worst_case map = draw_avenue(count);
    for (int i = 0; i < 2; i++) {
        draw_ring(&map.origins, QV_RING_WALL);
        draw_point(&map.origins, map.from.x, map.from.y + i);
    }
    return map;
}
