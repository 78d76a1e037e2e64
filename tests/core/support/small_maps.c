#include "small_maps.h"

#include <stdlib.h>

enum {
    SMALL_SIDE_MAX = 6,
    CELLS_MAX = LATTICE_SIDE_MAX,
    PITCH = 4, /* a cell's side */
    SCATTERED_SIZE = 48,
    COLONNADE_SIZE = 32,
    COLONNADE_HEIGHT = 6
};

/* A cell is a set of its corners, counterclockwise from the lower left: all four, three or none. */
enum {
    BLOCKED = 0,
    FREE = 15
};

static const int CORNER_X[4] = {0, 1, 1, 0}, CORNER_Y[4] = {0, 0, 1, 1};
static const int STEP_X[8] = {1, 1, 0, -1, -1, -1, 0, 1}, STEP_Y[8] = {0, 1, 1, 1, 0, -1, -1, -1};

typedef struct lattice {
    int side;
    int cell[CELLS_MAX][CELLS_MAX];
    bool edge[CELLS_MAX + 1][CELLS_MAX + 1][8]; /* has free space on its left only */
    bool drawn[CELLS_MAX + 1][CELLS_MAX + 1][8];
} lattice;

static void add_cell_edges(lattice *grid, int x, int y) {
    int corners = grid->cell[x][y];
    for (int from = 0; from < 4; from++) {
        if (!(corners >> from & 1)) continue;
        bool cut = !(corners >> (from + 1) % 4 & 1);
        int way = 2 * from + cut, ax = x + CORNER_X[from], ay = y + CORNER_Y[from];
        bool *opposite = &grid->edge[ax + STEP_X[way]][ay + STEP_Y[way]][(way + 4) % 8];
        grid->edge[ax][ay][way] = !*opposite;
        *opposite = false;
    }
}

/* Taking the sharpest left turn keeps to one wedge, so rings touch but never cross. */
static void draw_boundary(lattice *grid, drawing *d, int x, int y, int way) {
    int area = 0;
    draw_ring(d, QV_RING_OUTER);
    while (!grid->drawn[x][y][way]) {
        grid->drawn[x][y][way] = true;
        draw_point(d, PITCH * x, PITCH * y);
        area += x * STEP_Y[way] - y * STEP_X[way];
        x += STEP_X[way];
        y += STEP_Y[way];
        for (way = (way + 3) % 8; !grid->edge[x][y][way];) way = (way + 7) % 8;
    }
    if (area < 0) d->rings[d->ring_count - 1].kind = QV_RING_HOLE;
}

static drawing draw_cells(lattice grid) {
    drawing d = {0};
    for (int x = 0; x < grid.side; x++)
        for (int y = 0; y < grid.side; y++) add_cell_edges(&grid, x, y);
    for (int x = 0; x <= grid.side; x++)
        for (int y = 0; y <= grid.side; y++)
            for (int way = 0; way < 8; way++)
                if (grid.edge[x][y][way] && !grid.drawn[x][y][way])
                    draw_boundary(&grid, &d, x, y, way);
    return d;
}

static int random_cell(small_kind kind, dice *random, int free_percent) {
    if (kind == SMALL_WALLS || roll(random, 100) < free_percent) return FREE;
    return kind == SMALL_CELLS || !roll(random, 3) ? BLOCKED : FREE ^ 1 << roll(random, 4);
}

static int mirror_cell(int cell) {
    return (cell & 5) << 1 | (cell & 10) >> 1;
}

static void draw_wall(drawing *d, qv_point a, qv_point b, bool jointed) {
    draw_ring(d, QV_RING_WALL);
    draw_point(d, a.x, a.y);
    if (jointed) draw_point(d, (a.x + b.x) / 2, (a.y + b.y) / 2);
    draw_point(d, b.x, b.y);
}

/* Walls also fall on the boundary and inside obstacles. A cell gets one diagonal at most. Some
 * have a vertex half way, in one map or both. */
static void add_lattice_walls(const lattice *grid, small_map *map, dice *random, int percent) {
    for (int x = 0; x < grid->side; x++) {
        for (int y = 0; y < grid->side; y++) {
            int diagonal = roll(random, 2);
            const int ends[3][2] = {{0, 1}, {3, 0}, {diagonal, diagonal + 2}};
            for (int i = 0; i < (grid->cell[x][y] == FREE ? 3 : 2); i++) {
                if (roll(random, 100) >= percent) continue;
                qv_point end[2];
                for (int k = 0; k < 2; k++)
                    end[k] = (qv_point){PITCH * (x + CORNER_X[ends[i][k]]),
                                        PITCH * (y + CORNER_Y[ends[i][k]])};
                int choice = roll(random, 12);
                draw_wall(&map->walk, end[0], end[1], choice % 4 == 1);
                if (choice % 3) draw_wall(&map->sight, end[0], end[1], choice >= 6);
            }
        }
    }
}

small_map lattice_map_make(small_kind kind, dice *random, int side, int free_percent) {
    lattice grid = {.side = side}, clearer = grid;
    for (int x = 0; x < grid.side; x++) {
        for (int y = 0; y < grid.side; y++) {
            int cell = x + y ? random_cell(kind, random, free_percent) : FREE,
                twin = grid.side - 1 - x;
            if (kind == SMALL_MIRRORED && twin < x) cell = mirror_cell(grid.cell[twin][y]);
            if (kind == SMALL_MIRRORED && twin == x && cell != FREE) cell = BLOCKED;
            grid.cell[x][y] = cell;
            clearer.cell[x][y] = roll(random, 3) ? cell : FREE;
        }
    }
    small_map map = {draw_cells(grid), draw_cells(clearer), PITCH * grid.side, {-1, -1}, 0};
    if (kind == SMALL_MIRRORED) map.axis = (qv_point){map.size / 2.0, roll(random, map.size + 1)};
    if (kind >= SMALL_WALLS) add_lattice_walls(&grid, &map, random, 12 + roll(random, 20));
    return map;
}

/* How many edges the segment crosses; with `touching`, also those that it may touch. */
static int conflicts(const drawing *d, qv_point a, qv_point b, bool touching) {
    size_t count;
    drawn_edge *edges = drawing_edges(d, &count);
    int found = 0;
    for (const drawn_edge *e = edges; e < edges + count; e++) {
        double one = cross_at(a, b, e->a) * cross_at(a, b, e->b);
        double other = cross_at(e->a, e->b, a) * cross_at(e->a, e->b, b);
        found += touching ? one <= 0 && other <= 0 : one < 0 && other < 0;
    }
    free(edges);
    return found;
}

static qv_point point_in_square(dice *random, qv_point low, int side) {
    double x = low.x + roll(random, side + 1);
    return (qv_point){x, low.y + roll(random, side + 1)};
}

static bool in_triangle(const qv_point *t, qv_point p) {
    double first = cross_at(t[0], t[1], p);
    return first * cross_at(t[1], t[2], p) > 0 && first * cross_at(t[2], t[0], p) > 0;
}

static bool triangle_fits(const drawing *d, const qv_point *t) {
    for (size_t r = 1; r < d->ring_count; r++)
        if (in_triangle(d->rings[r].points, t[0]) || in_triangle(t, d->rings[r].points[0]))
            return false;
    for (int i = 0; i < 3; i++)
        if (conflicts(d, t[i], t[(i + 1) % 3], true)) return false;
    return cross_at(t[0], t[1], t[2]) != 0;
}

static small_map make_scattered(dice *random) {
    small_map map = {.size = SCATTERED_SIZE, .axis = {-1, -1}};
    drawing *layers[] = {&map.walk, &map.sight};
    for (int k = 0; k < 2; k++) draw_box(layers[k], QV_RING_OUTER, 0, 0, map.size, map.size);
    for (int attempt = 0; attempt < 26; attempt++) {
        qv_point low = point_in_square(random, (qv_point){0, 0}, map.size - 20), p[3];
        for (int i = 0; i < 3; i++) p[i] = point_in_square(random, low, 20);
        bool thin = attempt >= 18;
        if (thin ? conflicts(&map.walk, p[0], p[1], false) : !triangle_fits(&map.walk, p)) continue;
        for (int k = roll(random, 3) != 0; k >= 0; k--) {
            draw_ring(layers[k], thin ? QV_RING_WALL : QV_RING_HOLE);
            for (int i = 0; i < 3 - thin; i++) draw_point(layers[k], p[i].x, p[i].y);
        }
    }
    return map;
}

/* The upper wall is thin, and may have a way round either end. */
static small_map make_colonnade(dice *random) {
    small_map map = {
        .size = COLONNADE_SIZE, .axis = {-1, -1}, .headroom = COLONNADE_SIZE - COLONNADE_HEIGHT};
    drawing *layers[] = {&map.walk, &map.sight};
    double gap = 4 * roll(random, 2), height = 3 + roll(random, 2);
    for (int k = 0; k < 2; k++) {
        draw_box(layers[k], QV_RING_OUTER, 0, 0, map.size, COLONNADE_HEIGHT);
        draw_wall(layers[k], (qv_point){gap, height}, (qv_point){map.size - 4 + gap, height},
                  false);
    }
    for (int x = 1; x + 1 < map.size; x += 2 + !roll(random, 3))
        for (int k = roll(random, 4) != 0; k >= 0; k--)
            draw_box(layers[k], QV_RING_HOLE, x, 1, x + 1, 2);
    return map;
}

small_map small_map_make(small_kind kind, dice *random) {
    if (kind == SMALL_COLONNADE) return make_colonnade(random);
    if (kind == SMALL_SCATTERED) return make_scattered(random);

    int side = 3 + roll(random, SMALL_SIDE_MAX - 2);
    return lattice_map_make(kind, random, side, kind == SMALL_MIXED ? 80 : 68);
}

void small_map_free(small_map *map) {
    drawing_free(&map->walk);
    drawing_free(&map->sight);
}

qv_point small_map_point(const small_map *map, dice *random) {
    if (!roll(random, 4)) return map->walk.points[roll(random, (int)map->walk.point_count)];
    int step = 1 + roll(random, 2);
    qv_point p = point_in_square(random, (qv_point){0, 0}, map->size / step);
    return (qv_point){step * p.x, (int)(step * p.y) % (map->size - map->headroom + 1)};
}
