/* Reads a map in any format, and prints the area of its free space.
 *
 *     cc read_map.c $(pkg-config --cflags --libs quickvis-formats) */
#include <quickvis_formats.h>
#include <stdio.h>

int main(int argc, char **argv) {
    qv_plan *plan;
    qv_fault fault;
    if (argc != 2) {
        fputs("usage: read_map MAP\n", stderr);
        return 2;
    }
    if (qv_plan_read(argv[1], NULL, &plan, &fault) != QV_OK) {
        fprintf(stderr, "%s\n", fault.message);
        return 1;
    }

    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    qv_map *map = NULL;
    qv_error error;
    qv_status status = qv_map_create(rings, count, NULL, &map, &error);
    if (status == QV_OK)
        printf("area %g\n", qv_map_area(map));
    else
        fprintf(stderr, "%s\n", error.message);

    qv_map_destroy(map);
    qv_plan_destroy(plan);
    return status != QV_OK;
}
