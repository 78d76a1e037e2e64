#include "tilings.h"

static void draw_tile(drawing *d, dice *random, tile kind, int pitch, double x, double y) {
    static const struct {
        qv_ring_kind kind;
        int count;
        qv_point at[4];
    } fixed[] = {[TILE_SQUARE] = {QV_RING_HOLE, 4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
                 [TILE_TRIANGLE] = {QV_RING_HOLE, 3, {{0, 0}, {1, 0}, {0, 1}}},
                 [TILE_BENT_WALL] = {QV_RING_WALL, 3, {{0, 0}, {1, 0}, {1, 1}}},
                 [TILE_DIAMOND] = {QV_RING_HOLE, 4, {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}}};

    if (kind == TILE_WALL) {
        int width = roll(random, 2);
        draw_ring(d, QV_RING_WALL);
        draw_point(d, x, y);
        draw_point(d, x + width, y + 1 - width);
    } else if (kind == TILE_BOX) {
        int height = 1 + roll(random, pitch - 1);
        int width = 1 + roll(random, pitch - 1);
        draw_box(d, QV_RING_HOLE, x, y, x + width, y + height);
    } else {
        draw_ring(d, fixed[kind].kind);
        for (int i = 0; i < fixed[kind].count; i++)
            draw_point(d, x + fixed[kind].at[i].x, y + fixed[kind].at[i].y);
    }
}

drawing draw_tiling(dice *random, tiling plan) {
    int size = plan.pitch * plan.rows;
    drawing rings = {0};
    draw_box(&rings, QV_RING_OUTER, 0, 0, size + 1, size + 1);

    for (int y = 1; y < size; y += plan.pitch) {
        for (int x = 1; x < size; x += plan.pitch) {
            if (roll(random, plan.gap_every) == 0) continue;
            int kind = plan.kind < TILE_KINDS ? plan.kind : roll(random, TILE_KINDS);
            draw_tile(&rings, random, (tile)kind, plan.pitch, x, y);
        }
    }
    return rings;
}

qv_point random_corner(dice *random, const drawing *rings) {
    return rings->points[roll(random, (int)rings->point_count)];
}
