/* Times qv_map_edit as a share of qv_map_create on the result's rings.
 *
 *     quickvis_edits MAP...
 *
 * It adds boxes at random free places, and then removes them. Times are the processor's. */
#include "drawing.h"

#include <quickvis_formats.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    CORNERS = 4,
    ROUNDS_OF_ONE_BOX = 200,
    ROUNDS_OF_MANY_BOXES = 10
};

typedef struct box {
    qv_point corners[CORNERS];
    qv_ring ring;
} box;

/* An edit, and the build that it is compared with. */
typedef struct seconds {
    double edit, build;
} seconds;

static void require(bool condition, const char *message) {
    if (condition) return;
    (void)fprintf(stderr, "quickvis_edits: %s\n", message);
    exit(EXIT_FAILURE);
}

static double processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static double time_plain_build(const qv_map *map) {
    qv_workspace *work;
    const qv_ring *rings;
    size_t count;
    require(qv_workspace_create(nullptr, &work) == QV_OK, "out of memory");
    require(qv_map_rings(map, work, &rings, &count) == QV_OK, "out of memory");

    qv_map *built;
    qv_error error;
    double start = processor_seconds();
    require(qv_map_create(rings, count, nullptr, &built, &error) == QV_OK, error.message);
    double taken = processor_seconds() - start;

    qv_map_destroy(built);
    qv_workspace_destroy(work);
    return taken;
}

/* Adds the obstacles, or else removes the handles. */
static qv_map *time_edit(const qv_map *map, const qv_obstacle *added, const uint64_t *removed,
                         size_t count, seconds *total) {
    qv_map *edited;
    qv_error error;
    double start = processor_seconds();
    qv_status status = qv_map_edit(map, added, added ? count : 0, removed, added ? 0 : count,
                                   nullptr, &edited, &error);
    total->edit += processor_seconds() - start;
    require(status == QV_OK, error.message);

    total->build += time_plain_build(edited);
    return edited;
}

static void place_box(box *b, qv_point low, double side) {
    *b = (box){{low, {low.x + side, low.y}, {low.x + side, low.y + side}, {low.x, low.y + side}},
               {b->corners, CORNERS, QV_RING_OUTER}};
}

/* Prints the shares for adding `count` boxes in one edit, and for removing them in another. */
static void print_shares(const qv_map *map, size_t count, int rounds) {
    box *boxes = calloc(count, sizeof *boxes);
    qv_obstacle *obstacles = calloc(count, sizeof *obstacles);
    uint64_t *handles = calloc(count, sizeof *handles);
    require(boxes && obstacles && handles, "out of memory");

    /* A box has a quarter of the free area that the map has for each vertex. */
    double side = sqrt(qv_map_area(map) / (double)qv_map_count(map, QV_MAP_VERTICES)) / 2;
    dice random = {1};
    seconds adding = {}, removing = {};
    for (int round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            place_box(&boxes[i], random_free_point(&random, map), side);
            handles[i] = i;
            obstacles[i] = (qv_obstacle){handles[i], &boxes[i].ring, 1};
        }
        qv_map *with_boxes = time_edit(map, obstacles, nullptr, count, &adding);
        qv_map_destroy(time_edit(with_boxes, nullptr, handles, count, &removing));
        qv_map_destroy(with_boxes);
    }
    printf(" %.2f | %.2f |", adding.edit / adding.build, removing.edit / removing.build);

    free(boxes);
    free(obstacles);
    free(handles);
}

static qv_map *read_map(const char *path) {
    qv_plan *plan;
    qv_fault fault;
    require(qv_plan_read(path, nullptr, &plan, &fault) == QV_OK, fault.message);

    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    qv_map *map;
    qv_error error;
    require(qv_map_create(rings, count, nullptr, &map, &error) == QV_OK, error.message);
    qv_plan_destroy(plan);
    return map;
}

int main(int argc, char **argv) {
    require(argc > 1, "name one or more maps");
    puts("| Map | Vertices | Add one | Remove one | Add many | Remove many |");
    puts("|---|--:|--:|--:|--:|--:|");
    for (int i = 1; i < argc; i++) {
        qv_map *map = read_map(argv[i]);
        size_t vertices = qv_map_count(map, QV_MAP_VERTICES);
        printf("| %s | %zu |", argv[i], vertices);
        print_shares(map, 1, ROUNDS_OF_ONE_BOX);
        print_shares(map, (vertices + CORNERS - 1) / CORNERS, ROUNDS_OF_MANY_BOXES);
        putchar('\n');
        qv_map_destroy(map);
    }
    return EXIT_SUCCESS;
}
