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

/* One jaw is a bar with teeth that point up (1) or down (-1), each in its own two units of x. */
static void draw_jaw(drawing *d, dice *random, int teeth, double up, double tips, int odd_every) {
    double gum = tips - 2 * up, offset = up > 0 ? 0 : 2;
    int shape = roll(random, 4);
    drawing thin = {0};
    draw_ring(&thin, QV_RING_WALL); /* the two ends of each */
    draw_ring(d, QV_RING_HOLE);
    draw_point(d, 4 * teeth + 1, gum);
    draw_point(d, 4 * teeth + 1, gum - up);
    draw_point(d, -1, gum - up);
    draw_point(d, -1, gum);

    for (int i = 0; i < teeth; i++) {
        double x = 4 * i + offset, tip = tips;
        int oddity = roll(random, odd_every) ? -1 : roll(random, 4);
        if (oddity < 2 && oddity >= 0) tip += oddity ? 0.5 : -0.5;
        if (shape == 0 || oddity == 2) {
            draw_point(&thin, x, gum);
            draw_point(&thin, x, tip);
            continue;
        }
        draw_point(d, x, gum);
        draw_point(d, x, tip);
        if (shape > 1) draw_point(d, x + 1, tip);
        draw_point(d, x + 1, gum);
        if (oddity != 3) continue;
        draw_point(&thin, x, tip);
        draw_point(&thin, x - 0.5, tip);
    }

    for (size_t i = 0; i < thin.point_count; i++) {
        if (i % 2 == 0) draw_ring(d, QV_RING_WALL);
        draw_point(d, thin.points[i].x, thin.points[i].y);
    }
    drawing_free(&thin);
}

drawing draw_jaws(dice *random, int teeth) {
    drawing rings = {0};
    int odd_every = 1 + teeth * (1 + roll(random, 8)) / 4;
    draw_box(&rings, QV_RING_OUTER, -4, -8, 4 * teeth + 4, 8);
    draw_jaw(&rings, random, teeth, 1, 0, odd_every);
    draw_jaw(&rings, random, teeth, -1, roll(random, 3), odd_every);
    return rings;
}

qv_point random_corner(dice *random, const drawing *rings) {
    return rings->points[roll(random, (int)rings->point_count)];
}
