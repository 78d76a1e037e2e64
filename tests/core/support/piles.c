#include "piles.h"

/* Two halves, joined by a doorway from y = 6 to 10 in a wall from x = 7 to 9. */
#define PILE_ROOM "O 0,0 7,0 7,6 9,6 9,0 16,0 16,16 9,16 9,10 7,10 7,16 0,16"

static double pick(dice *random, pile_kind kind, int low, int high) {
    return kind == PILE_OFF_GRID ? uniform(random, low, high) : low + roll(random, high - low + 1);
}

static void draw_door(drawing *d, dice *random, pile_kind kind) {
    double bottom = roll(random, 2) ? 6 : pick(random, kind, 4, 5);
    double top = roll(random, 2) ? 10 : pick(random, kind, 11, 12);
    if (roll(random, 2)) {
        draw_box(d, QV_RING_OUTER, pick(random, kind, 6, 7), bottom, pick(random, kind, 8, 10),
                 top);
        return;
    }

    /* A slanted wall that overlaps must still cross the doorway's own sides. */
    bool may_slant = bottom == 6 && top == 10;
    double x = pick(random, kind, 7, 9);
    draw_ring(d, QV_RING_WALL);
    draw_point(d, x, bottom);
    draw_point(d, may_slant ? pick(random, kind, 7, 9) : x, top);
}

static void draw_piled(drawing *d, dice *random, pile_kind kind) {
    double x = pick(random, kind, -2, PILE_SIDE), y = pick(random, kind, -2, PILE_SIDE);
    double wide = pick(random, kind, 1, 5), tall = pick(random, kind, 1, 5);
    switch (roll(random, 4)) {
    case 0:
        draw_box(d, QV_RING_OUTER, x, y, x + wide, y + tall);
        break;
    case 1:
        draw_box(d, QV_RING_OUTER, x - 1, y - 1, x + wide + 1, y + tall + 1);
        draw_box(d, QV_RING_HOLE, x, y, x + wide, y + tall);
        break;
    case 2:
        draw_ring(d, QV_RING_OUTER);
        draw_point(d, x, y);
        draw_point(d, x + wide, y - pick(random, kind, 0, 3));
        draw_point(d, x + pick(random, kind, 0, 3), y + tall);
        break;
    default:
        draw_ring(d, QV_RING_WALL);
        for (int i = 2 + roll(random, 3); i > 0; i--)
            draw_point(d, x + pick(random, kind, -4, 4), y + pick(random, kind, -4, 4));
    }
}

pile draw_upright_pile(uint64_t seed) {
    dice random = {seed};
    pile_kind kind = (pile_kind)(seed % PILE_KINDS);
    pile p = {.room = drawing_parse(PILE_ROOM), .placed = {.scale = 1}};
    p.count = 2 + (size_t)roll(&random, PILE_MAX - 1);

    for (size_t i = 0; i < p.count; i++) {
        (i == 0 ? draw_door : draw_piled)(&p.obstacles, &random, kind);
        p.first_ring[i + 1] = p.obstacles.ring_count;
    }

    if (kind == PILE_ON_GRID || (kind == PILE_OFF_GRID && roll(&random, 2))) return p;
    p.placed.angle = uniform(&random, 0, 2 * PI);
    p.placed.shift.x = uniform(&random, -100, 100);
    p.placed.shift.y = uniform(&random, -100, 100);
    return p;
}

pile draw_pile(uint64_t seed) {
    pile p = draw_upright_pile(seed);
    drawing_move(&p.room, p.placed);
    drawing_move(&p.obstacles, p.placed);
    return p;
}

void pile_free(pile *p) {
    drawing_free(&p->room);
    drawing_free(&p->obstacles);
}

qv_obstacle pile_obstacle(const pile *p, size_t index) {
    return (qv_obstacle){index, p->obstacles.rings + p->first_ring[index],
                         p->first_ring[index + 1] - p->first_ring[index]};
}

qv_point pile_place(const pile *p, dice *random, bool east) {
    double x = east ? uniform(random, 9, PILE_SIDE) : uniform(random, 0, 7);
    return moved(p->placed, (qv_point){x, uniform(random, 0, PILE_SIDE)});
}
