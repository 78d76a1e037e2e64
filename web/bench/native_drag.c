/* The native side of drag.js: a source and a `see` at each place of a drag.
 *
 * It reads doubles from standard input: the count of rings, each ring as its kind and a list of
 * points, and then a list of the target and the places. A list is its count, and then its points.
 * It prints the mean processor time for a place, in milliseconds, and the last walk's length. */
#include <quickvis.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void require(bool condition, const char *message) {
    if (condition) return;
    (void)fprintf(stderr, "native_drag: %s\n", message);
    exit(EXIT_FAILURE);
}

static size_t read_count(void) {
    double count;
    require(fread(&count, sizeof count, 1, stdin) == 1, "the input is cut short");
    return (size_t)count;
}

static qv_point *read_points(size_t *count) {
    *count = read_count();
    qv_point *points = calloc(*count, sizeof *points);
    require(points && fread(points, sizeof *points, *count, stdin) == *count, "cannot read points");
    return points;
}

static qv_map *read_map(void) {
    size_t count = read_count();
    qv_ring *rings = calloc(count, sizeof *rings);
    require(rings != NULL, "out of memory");
    for (size_t i = 0; i < count; i++) {
        rings[i].kind = (qv_ring_kind)read_count();
        rings[i].points = read_points(&rings[i].count);
    }

    qv_map *map;
    qv_error error;
    require(qv_map_create(rings, count, NULL, &map, &error) == QV_OK, error.message);
    for (size_t i = 0; i < count; i++) free((void *)rings[i].points);
    free(rings);
    return map;
}

int main(void) {
    qv_map *map = read_map();
    size_t count;
    qv_point *points = read_points(&count);
    qv_workspace *work;
    require(qv_workspace_create(NULL, &work) == QV_OK, "out of memory");

    /* With a limit given, no build spends time on reading the system's. */
    qv_options options = QV_OPTIONS_INIT;
    options.uses = QV_FOR_SEE;
    options.memory_limit = SIZE_MAX;

    qv_walk walk = {0};
    clock_t start = clock();
    for (size_t i = 1; i < count; i++) {
        qv_source *source;
        qv_error error;
        require(qv_source_create(map, points[i], &options, &source, &error) == QV_OK,
                error.message);
        require(qv_see(source, work, points[0], INFINITY, &walk) == QV_OK, "there is no walk");
        qv_source_destroy(source);
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g %.17g\n", 1000 * seconds / (double)(count - 1), walk.length);

    qv_workspace_destroy(work);
    qv_map_destroy(map);
    free(points);
    return EXIT_SUCCESS;
}
