/* The native side of drag.js: a source and a `see` at each place of a drag.
 *
 *     native_drag MAP <NUMBERS    the target's x and y, and then each place's
 *
 * Prints the mean processor time for a place, in milliseconds, and the length of the last walk. */
#include <quickvis_formats.h>

#include <stdlib.h>
#include <time.h>

static bool read_point(qv_point *point) {
    char line[128], *rest;
    if (!fgets(line, sizeof line, stdin)) return false;
    point->x = strtod(line, &rest);
    point->y = strtod(rest, NULL);
    return true;
}

static void require(bool condition, const char *message) {
    if (condition) return;
    (void)fprintf(stderr, "native_drag: %s\n", message);
    exit(EXIT_FAILURE);
}

static qv_map *read_map(const char *path) {
    qv_plan_options options = QV_PLAN_OPTIONS_INIT;
    options.coordinates = QV_COORDINATES_PLANAR;
    qv_plan *plan;
    qv_fault fault;
    require(qv_plan_read(path, &options, &plan, &fault) == QV_OK, fault.message);

    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    qv_map *map;
    qv_error error;
    require(qv_map_create(rings, count, NULL, &map, &error) == QV_OK, error.message);
    qv_plan_destroy(plan);
    return map;
}

int main(int count, char **words) {
    qv_point target, from;
    require(count == 2 && read_point(&target), "usage: native_drag MAP <NUMBERS");
    qv_map *map = read_map(words[1]);
    qv_workspace *work;
    require(qv_workspace_create(NULL, &work) == QV_OK, "out of memory");

    /* With a limit given, no build spends time on reading the system's. */
    qv_options options = QV_OPTIONS_INIT;
    options.uses = QV_FOR_SEE;
    options.memory_limit = SIZE_MAX;

    qv_walk walk = {0};
    int places = 0;
    clock_t start = clock();
    for (; read_point(&from); places++) {
        qv_source *source;
        qv_error error;
        require(qv_source_create(map, from, &options, &source, &error) == QV_OK, error.message);
        require(qv_see(source, work, target, INFINITY, &walk) == QV_OK, "there is no walk");
        qv_source_destroy(source);
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g %.17g\n", 1000 * seconds / places, walk.length);

    qv_workspace_destroy(work);
    qv_map_destroy(map);
    return EXIT_SUCCESS;
}
