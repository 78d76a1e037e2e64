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

worst_case draw_avenue_in_line(int count) {
    worst_case map = draw_avenue(3 * (count / 4));
    map.low = map.high = (qv_point){0, 0};

    /* The fence's posts are every third ring, after the room and the screen. To double the
     * coordinates is exact. */
    for (int i = 0; i < count / 4; i++) {
        qv_point corner[3];
        for (int k = 0; k < 3; k++) corner[k] = map.rings.rings[2 + 3 * i].points[k];
        draw_ring(&map.rings, QV_RING_HOLE);
        for (int k = 0; k < 3; k++) draw_point(&map.rings, 2 * corner[k].x, 2 * corner[k].y);
    }
    return map;
}
