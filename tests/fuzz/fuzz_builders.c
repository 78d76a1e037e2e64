/* Space and obstacles, however tangled. Building them at once, adding them one by one and reading
 * the rings back must all agree, a shrunk map must lie within its own, and none may refuse.
 *
 * The input is text: a digit that chooses a motion, one for the radius, and then rings. A point is
 * two letters from a to p, and O, H and W start a ring, as in fuzz_core.c. X starts an obstacle,
 * and the rings before the first are the space. A letter above 127 is moved by a few roundings. */
#include "fuzz.h"

#include "support/drawing.h"

#include <math.h>

enum {
    POINTS_MAX = 60,
    OBSTACLES_MAX = 8
};

typedef struct problem {
    drawing space, obstacles[OBSTACLES_MAX], all;
    size_t count;
    double radius, area_error;
} problem;

/* ---- The builders may use no memory but the caller's ---- */

static bool is_building;

void *__real_realloc(void *block, size_t size);
void *__real_calloc(size_t count, size_t size);

void *__wrap_realloc(void *block, size_t size) {
    insist(!is_building);
    return __real_realloc(block, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    insist(!is_building);
    return __real_calloc(count, size);
}

static void *resize(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)old_size;
    if (new_size > 0) return __real_realloc(block, new_size);
    free(block);
    return NULL;
}

static const qv_options OPTIONS = {sizeof(qv_options), resize, .uses = QV_FOR_SEE};

/* ---- Reading ---- */

static double jittered(double value, uint8_t letter) {
    static const double roundings[] = {-1, 1, 300, -4000, 5000, -2, 30000, -600};
    return letter > 127 ? value * (1 + roundings[letter >> 4 & 7] * 0x1p-52) : value;
}

static problem read_problem(const uint8_t *data, const uint8_t *end) {
    static const motion motions[] = {{0, 1, {0, 0}},    {0, 0.1, {0, 0}},   {0.3, 1, {0, 0}},
                                     {0, 1e-9, {0, 0}}, {1, 1, {5e5, 6e6}}, {2, 1e30, {0, 0}}};
    motion by = motions[data[0] % COUNT_OF(motions)];
    problem p = {.radius = by.scale * (1 + data[1] % 8) / 4};
    p.area_error = by.scale * (1e-8 * by.scale + 1e-9 * by.shift.y); /* welds move edges */

    drawing *d = &p.space;
    size_t points = 0;
    for (data += 2; end - data >= 2 && points < POINTS_MAX; data++) {
        if (*data == 'X' && p.count < OBSTACLES_MAX) {
            d = &p.obstacles[p.count++];
        } else if (*data == 'O' || *data == 'W' ||
                   (*data == 'H' && d->ring_count > 0 && d->rings[0].kind == QV_RING_OUTER)) {
            qv_ring_kind kind = *data == 'O'   ? QV_RING_OUTER
                                : *data == 'H' ? QV_RING_HOLE
                                               : QV_RING_WALL;
            draw_ring(d, kind);
            if (p.count > 0) draw_ring(&p.all, kind);
        } else if (d->ring_count > 0) {
            qv_point at = moved(by, (qv_point){(data[0] + 15) % 16, (data[1] + 15) % 16});
            at = (qv_point){jittered(at.x, data[0]), jittered(at.y, data[1])};
            draw_point(d, at.x, at.y);
            if (p.count > 0) draw_point(&p.all, at.x, at.y);
            data++;
            points++;
        }
    }
    return p;
}

/* ---- Checking ---- */

/* The one fair refusal is that nothing is left. Returns the area. */
static double area_built(qv_status status, const qv_map *map, const qv_error *error) {
    if (status == QV_OK) return qv_map_area(map);

    bool is_empty = strstr(error->message, "cover all") || strstr(error->message, "fits nowhere") ||
                    strstr(error->message, "no outer ring");
    if (!is_empty) (void)fprintf(stderr, "%s\n", error->message);
    insist(status == QV_BAD_MAP && !map && is_empty);
    return 0;
}

static void check_rings(const problem *p, const qv_map *map) {
    qv_workspace *work;
    const qv_ring *rings;
    size_t count;
    qv_map *copy;
    insist(qv_workspace_create(&OPTIONS, &work) == QV_OK);
    insist(qv_map_rings(map, work, &rings, &count) == QV_OK);
    insist(qv_map_create(rings, count, &OPTIONS, &copy, NULL) == QV_OK);
    insist(fabs(qv_map_area(copy) - qv_map_area(map)) <= p->area_error);
    insist(qv_map_count(copy, QV_MAP_PARTS) == qv_map_count(map, QV_MAP_PARTS));
    qv_map_destroy(copy);
    qv_workspace_destroy(work);
}

/* Returns the area that is left. */
static double check_shrunk(const problem *p, const qv_map *map) {
    qv_map *shrunk;
    qv_error error;
    qv_status status = qv_map_shrink(map, p->radius, &OPTIONS, &shrunk, &error);
    double area = area_built(status, shrunk, &error);
    if (!shrunk) return area;

    qv_options options = OPTIONS;
    options.sight = map;
    qv_router *router;
    insist(qv_router_create(shrunk, &options, &router, NULL) == QV_OK);
    qv_router_destroy(router);
    qv_map_destroy(shrunk);
    return area;
}

/* Adds the obstacles to the base one by one, and takes them away again from the first. */
static void check_edits(const problem *p, qv_map *map, double area_wanted) {
    double base_area = qv_map_area(map);
    for (size_t edit = 0; map && edit < 2 * p->count; edit++) {
        uint64_t handle = edit % p->count;
        qv_obstacle added = {handle, p->obstacles[handle].rings, p->obstacles[handle].ring_count};
        bool adds = edit < p->count;
        qv_map *old = map;
        qv_error error;
        qv_status status = qv_map_edit(old, &added, adds, &handle, !adds, &OPTIONS, &map, &error);
        double area = area_built(status, map, &error);
        qv_map_destroy(old);

        if (edit + 1 == 2 * p->count) insist(fabs(area - base_area) <= p->area_error);
        if (edit + 1 != p->count) continue;
        insist(fabs(area - area_wanted) <= p->area_error);
        if (map) check_rings(p, map);
        if (map) insist(check_shrunk(p, map) <= area);
    }
    qv_map_destroy(map);
}

static void check_problem(const problem *p) {
    const drawing *space = &p->space;
    qv_map *whole, *base;
    qv_error error;
    qv_status status = qv_map_from_shapes(space->rings, space->ring_count, p->all.rings,
                                          p->all.ring_count, &OPTIONS, &whole, &error);
    double area = area_built(status, whole, &error);
    if (whole) check_rings(p, whole);
    if (whole) insist(check_shrunk(p, whole) <= area);
    qv_map_destroy(whole);

    status = qv_map_from_shapes(space->rings, space->ring_count, NULL, 0, &OPTIONS, &base, &error);
    insist(area_built(status, base, &error) >= area - p->area_error);
    if (base) check_edits(p, base, area);
}

/* The same bytes, as cells. */
static void check_cells(const uint8_t *data, size_t size) {
    uint8_t blocked[256];
    qv_cells cells = {blocked, 1 + data[0] % 16, .size = 1, .turn = data[1]};
    cells.rows = (size < sizeof blocked ? size : sizeof blocked) / cells.columns;
    double free_cells = 0;
    for (size_t i = 0; i < cells.rows * cells.columns; i++) {
        blocked[i] = data[i] & 2;
        free_cells += !blocked[i];
    }

    qv_map *map;
    insist((qv_map_from_cells(&cells, &OPTIONS, &map, NULL) == QV_OK) == (free_cells > 0));
    insist(fabs(qv_map_area(map) - free_cells) <= 1e-9);
    qv_map_destroy(map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) return 0;
    problem p = read_problem(data, data + size);

    is_building = true;
    check_cells(data, size);
    if (p.space.ring_count > 0) check_problem(&p);
    is_building = false;

    drawing_free(&p.space);
    drawing_free(&p.all);
    for (size_t i = 0; i < p.count; i++) drawing_free(&p.obstacles[i]);
    return 0;
}
