/* A game's loop: a player roams, guards walk until they see the player, thieves until they are
 * hidden, and a door shuts and opens. It prints what a frame costs.
 *
 *     cc -O2 game.c $(pkg-config --cflags --libs quickvis)
 *     ./a.out [LEVEL.map]        a Moving AI grid; without one, a hall of pillars */
#include <quickvis.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    AGENTS = 200,
    THIEVES = 50, /* the rest are guards */
    FRAMES = 600,
    DOOR_FRAMES = 60, /* from shutting to opening, and back */
    SIDE_MAX = 2048,  /* of a level, in cells */
    BENDS_MAX = 4096
};

static const double STRIDE = 0.25; /* cells a frame */
static const uint64_t DOOR = 1;    /* its handle */

static qv_map *map;
static qv_router *router;
static qv_workspace *work;
static qv_error error;

static void check(qv_status status) {
    if (status == QV_OK) return;
    (void)fprintf(stderr, "%s %s\n", qv_status_name(status), error.message);
    exit(1);
}

static void load_level(const char *path) {
    static uint8_t blocked[SIDE_MAX * SIDE_MAX];
    static char row[SIDE_MAX + 3];
    qv_cells cells = {blocked, .size = 1};
    FILE *file = path ? fopen(path, "r") : NULL;
    for (int line = 0; file && cells.rows < SIDE_MAX && fgets(row, sizeof row, file); line++) {
        if (line < 4) continue; /* the header */
        size_t x;
        for (x = 0; x < SIDE_MAX && row[x] > ' '; x++)
            blocked[cells.rows * cells.columns + x] =
                row[x] != '.' && row[x] != 'G' && row[x] != 'S';
        if (cells.rows++ == 0) cells.columns = x;
    }
    if (file) (void)fclose(file);

    if (!path) cells.columns = cells.rows = 100;
    for (int i = 0; !path && i < 100 * 100; i++) blocked[i] = i % 10 > 5 && i / 100 % 9 > 4;
    check(qv_map_from_cells(&cells, NULL, &map, &error));
    check(qv_router_create(map, NULL, &router, &error));
}

static qv_point random_place(void) {
    static uint32_t seed;
    seed = seed * 1664525 + 1013904223;
    qv_point at[3];
    qv_map_triangle(map, (seed >> 8) % qv_map_count(map, QV_MAP_TRIANGLES), at, NULL);
    return (qv_point){(at[0].x + at[1].x + at[2].x) / 3, (at[0].y + at[1].y + at[2].y) / 3};
}

/* Takes a step along the walk that the last query found, if it found one that leads anywhere. */
static bool step(qv_status found, const qv_walk *walk, qv_point *walker) {
    static qv_point bends[BENDS_MAX];
    if (found != QV_UNREACHABLE) check(found);
    size_t count = qv_last_walk_points(work, bends, BENDS_MAX);
    if (found != QV_OK || walk->length == 0 || count > BENDS_MAX) return false;
    check(qv_walk_step(map, bends, count, STRIDE, walker));
    return true;
}

/* The old map stays usable until the new one is there, so another thread could do this. */
static void swing_door(const qv_point ends[2], bool shut) {
    const qv_obstacle door = {DOOR, &(qv_ring){ends, 2, QV_RING_WALL}, 1};
    qv_map *old = map;
    check(qv_map_edit(old, &door, shut ? 1 : 0, &DOOR, shut ? 0 : 1, NULL, &map, &error));
    qv_router_destroy(router);
    qv_map_destroy(old);
    check(qv_router_create(map, NULL, &router, &error));
}

int main(int argc, char **argv) {
    check(qv_workspace_create(NULL, &work));
    load_level(argc > 1 ? argv[1] : NULL);
    qv_point player = random_place(), goal = random_place(), agents[AGENTS], door[2];
    for (int i = 0; i < AGENTS; i++) agents[i] = random_place();
    qv_point hinge = random_place(); /* the door runs through here, from wall to wall */
    check(qv_shoot(map, hinge, (qv_point){hinge.x, hinge.y - 1}, &door[0]));
    check(qv_shoot(map, hinge, (qv_point){hinge.x, hinge.y + 1}, &door[1]));

    int steps = 0;
    clock_t start = clock();
    for (int frame = 0; frame < FRAMES; frame++) {
        qv_walk walk;
        if (frame % DOOR_FRAMES == 0) swing_door(door, frame / DOOR_FRAMES % 2 == 0);
        if (!step(qv_router_path(router, work, player, goal, &walk), &walk, &player))
            goal = random_place();

        qv_target *target; /* one for all the guards */
        check(qv_target_create(map, player, NULL, NULL, &target, &error));
        for (int i = 0; i < AGENTS; i++) {
            qv_status found = i < THIEVES
                                  ? qv_router_hide(router, work, agents[i], &player, NULL, 1, &walk)
                                  : qv_target_see(target, work, agents[i], &walk);
            steps += step(found, &walk, &agents[i]);
        }
        qv_target_destroy(target);
    }
    printf("%d agents took %d steps in %d frames: %.3f ms a frame\n", AGENTS, steps, FRAMES,
           1000 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES);

    qv_router_destroy(router);
    qv_map_destroy(map);
    qv_workspace_destroy(work);
    return 0;
}
