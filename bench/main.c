/* The benchmark's command line. It exits with 1 if any answers disagree. */
#include "bench.h"

#include <errno.h>
#include <math.h>
#include <quickvis_formats.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: quickvis_bench [OPTION VALUE]... [MAP]...\n"
    "\n"
    "Times five generated families, from 1,000 vertices up by tens, and then each MAP.\n"
    "Writes bench.md and growth.svg, and prints the first.\n"
    "\n"
    "  --largest N        the families' last size; 0 leaves them out (1000000)\n"
    "  --largest-cgal N   the most vertices that CGAL is given (200000)\n"
    "  --seconds S        the length of a round of queries (0.1)\n"
    "  --build-seconds S  cancel a build after this long (60)\n"
    "  --build-bytes N    refuse a build more memory than this (3e9)\n"
    "  --output FOLDER    where to write (.)\n";

static bool read_option(const char *name, const char *text, settings *given, const char **folder) {
    if (!strcmp(name, "--output")) return (*folder = text) != NULL;
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= 0 && value <= 1e15)) return false;
    if (!strcmp(name, "--largest"))
        given->largest = (size_t)fmin(value, QV_VERTICES_MAX);
    else if (!strcmp(name, "--largest-cgal"))
        given->largest_for_peer = (size_t)value;
    else if (!strcmp(name, "--seconds"))
        given->seconds = value;
    else if (!strcmp(name, "--build-seconds"))
        given->build_seconds = value;
    else if (!strcmp(name, "--build-bytes"))
        given->build_bytes = value;
    else
        return false;
    return true;
}

static bool measure_family(const settings *given, family kind, size_t vertices, row *result) {
    drawing d = family_draw(kind, vertices);
    result->name = family_name(kind);
    (void)fprintf(stderr, "%s, %zu vertices\n", result->name, vertices);
    bool done = measure(given, d.rings, d.ring_count, family_source(kind), result);
    drawing_free(&d);
    return done;
}

static bool measure_file(const settings *given, const char *path, row *result) {
    const char *slash = strrchr(path, '/');
    result->name = slash ? slash + 1 : path;
    qv_plan *plan;
    qv_fault fault;
    bool done = qv_plan_read(path, NULL, &plan, &fault) == QV_OK;
    (void)fprintf(stderr, "%s\n", done ? result->name : fault.message);
    if (!done) return false;
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, QV_LAYER_MAP, &count);
    done = measure(given, rings, count, (qv_point){NAN, NAN}, result);
    qv_plan_destroy(plan);
    return done;
}

static bool save(const char *folder, const char *name, void (*writer)(FILE *, const row *, size_t),
                 const row *rows, size_t count) {
    size_t size = strlen(folder) + strlen(name) + 2;
    char *path = allocate(size, 1);
    (void)snprintf(path, size, "%s/%s", folder, name);
    FILE *file = fopen(path, "w");
    if (file) writer(file, rows, count);
    bool saved = file && !ferror(file);
    if (file && fclose(file) != 0) saved = false;
    (void)fprintf(stderr, "%s: %s\n", path, saved ? "written" : strerror(errno));
    free(path);
    return saved;
}

static bool run(const settings *given, char **maps, size_t map_count, const char *folder) {
    size_t sizes = 0, count = 0;
    for (size_t vertices = 1000; vertices <= given->largest; vertices *= 10) sizes++;
    row *rows = allocate(FAMILY_COUNT * sizes + map_count, sizeof *rows);
    bool families_done = true, done = true;
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        for (size_t vertices = 1000; vertices <= given->largest; vertices *= 10) {
            if (measure_family(given, kind, vertices, &rows[count]))
                count++;
            else
                families_done = done = false;
        }
    }
    for (size_t i = 0; i < map_count; i++) {
        if (measure_file(given, maps[i], &rows[count]))
            count++;
        else
            done = false;
    }
    write_tables(stdout, rows, count);
    done &= save(folder, "bench.md", write_tables, rows, count);
    if (sizes && families_done) done &= save(folder, "growth.svg", write_plot, rows, sizes);
    for (size_t i = 0; i < count; i++) done &= !rows[i].disagreements;
    free(rows);
    return done;
}

int main(int count, char **arguments) {
    settings given = {0.1, 60, 3e9, 1000000, 200000};
    const char *folder = ".";
    int next = 1;
    for (; next < count && arguments[next][0] == '-'; next += 2) {
        if (next + 1 < count && read_option(arguments[next], arguments[next + 1], &given, &folder))
            continue;
        bool asked = !strcmp(arguments[next], "--help");
        (void)fputs(USAGE, asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    return !run(&given, arguments + next, (size_t)(count - next), folder);
}
