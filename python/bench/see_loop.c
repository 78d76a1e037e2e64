/* The C library's own time for qv_see, for overhead.py to compare with.
 *
 *     see_loop MAP POINTS
 *
 * POINTS holds pairs of doubles: the source, and then the targets. The map is taken as planar. It
 * prints the processor's seconds for all the queries, and the sum of their lengths. */
#include <stdlib.h>
#include <time.h>

#include "quickvis_formats.h"

static void stop(const char *cause) {
    (void)fprintf(stderr, "see_loop: %s\n", cause);
    exit(EXIT_FAILURE);
}

static qv_map *read_map(const char *path) {
    qv_plan_options options = QV_PLAN_OPTIONS_INIT;
    options.coordinates = QV_COORDINATES_PLANAR;
    qv_plan *plan;
    qv_fault fault;
    if (qv_plan_read(path, &options, &plan, &fault) != QV_OK) stop(fault.message);

    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    qv_map *map;
    qv_error error;
    if (qv_map_create(rings, count, NULL, &map, &error) != QV_OK) stop(error.message);
    qv_plan_destroy(plan);
    return map;
}

static qv_point *read_points(const char *path, size_t *count) {
    FILE *file = fopen(path, "rb");
    long bytes = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (bytes < (long)sizeof(qv_point) || fseek(file, 0, SEEK_SET) != 0)
        stop("cannot read the points");

    *count = (size_t)bytes / sizeof(qv_point);
    qv_point *points = malloc((size_t)bytes);
    if (!points || fread(points, sizeof *points, *count, file) != *count)
        stop("cannot read the points");
    (void)fclose(file);
    return points;
}

int main(int argc, char **argv) {
    if (argc != 3) stop("give a map and a file of points");
    qv_map *map = read_map(argv[1]);
    size_t count;
    qv_point *points = read_points(argv[2], &count);

    qv_source *source;
    qv_workspace *work;
    qv_error error;
    if (qv_source_create(map, points[0], NULL, &source, &error) != QV_OK) stop(error.message);
    if (qv_workspace_create(NULL, &work) != QV_OK) stop("out of memory");

    double sum = 0;
    clock_t started = clock();
    for (size_t i = 1; i < count; i++) {
        qv_walk walk;
        if (qv_see(source, work, points[i], INFINITY, &walk) == QV_OK) sum += walk.length;
    }
    printf("%.6f %.17g\n", (double)(clock() - started) / CLOCKS_PER_SEC, sum);

    qv_workspace_destroy(work);
    qv_source_destroy(source);
    qv_map_destroy(map);
    free(points);
    return EXIT_SUCCESS;
}
