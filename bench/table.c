/* The figures as Markdown. */
#include "bench.h"

#include <math.h>

static void write_cell(FILE *file, double value) {
    if (isnan(value))
        (void)fputs(" - |", file);
    else
        (void)fprintf(file, value < 100 ? " %.3g |" : " %.0f |", value);
}

/* Columns come before and after one for each engine. */
static void write_heading(FILE *file, const char *title, const char *before, const char *verb,
                          const char *after) {
    (void)fprintf(file, "\n## %s\n\n| map | vertices |%s", title, before);
    int columns = 1 + engine_count();
    for (int i = 0; i < engine_count(); i++)
        (void)fprintf(file, " %s%s |", verb, qv_engine_name((qv_engine)i));
    for (const char *c = before; *c; c++) columns += *c == '|';
    for (const char *c = after; *c; c++) columns += *c == '|';
    (void)fprintf(file, "%s\n|---|", after);
    while (columns--) (void)fputs("--:|", file);
}

static void start_row(FILE *file, const row *r) {
    (void)fprintf(file, "\n| %s | %zu |", r->name, r->vertices);
}

static void write_queries(FILE *file, const row *rows, size_t count) {
    write_heading(file, "Microseconds a query", " path | reach | meet |", "see, ",
                  " view | CGAL view | answers that agree |");
    for (const row *r = rows; r < rows + count; r++) {
        start_row(file, r);
        write_cell(file, 1e6 * r->path_seconds);
        write_cell(file, 1e6 * r->reach_seconds);
        write_cell(file, 1e6 * r->meet_seconds);
        for (int i = 0; i < engine_count(); i++) write_cell(file, 1e6 * r->engine[i].query_seconds);
        write_cell(file, 1e6 * r->view_seconds);
        write_cell(file, 1e6 * r->peer.query_seconds);
        (void)fprintf(file, " %zu of %zu |", r->compared - r->disagreements, r->compared);
    }
    (void)fputs(
        "\n\n`reach` goes to the segment between two targets, and `meet` crosses the path to a "
        "third with it.\nEach engine's lengths are compared with the first's, and the areas of "
        "CGAL's polygons with those of\n`view`. CGAL is not charged for point location.\n",
        file);
}

static void write_moving(FILE *file, const row *rows, size_t count) {
    (void)fputs("\n## Walkers that move\n\n| map | vertices | path, us | see, us | preparing, ms | "
                "prepared path, us | prepared see, us | target, ms | walker of a crowd, us |\n"
                "|---|--:|--:|--:|--:|--:|--:|--:|--:|",
                file);
    for (const row *r = rows; r < rows + count; r++) {
        start_row(file, r);
        write_cell(file, 1e6 * r->pairs[0].path_seconds);
        write_cell(file, 1e6 * r->pairs[0].see_seconds);
        write_cell(file, 1e3 * r->pairs[1].build_seconds);
        write_cell(file, 1e6 * r->pairs[1].path_seconds);
        write_cell(file, 1e6 * r->pairs[1].see_seconds);
        write_cell(file, 1e3 * r->crowd.build_seconds);
        write_cell(file, 1e6 * r->crowd.query_seconds);
    }
    (void)fputs(
        "\n\nA router answers each pair of targets. Its prepared lengths are compared with its "
        "plain ones, and a\ncrowd's with the router's.\n",
        file);
}

static void write_missions(FILE *file, const row *rows, size_t count) {
    (void)fprintf(
        file,
        "\n## Many sources, and missions\n\n| map | vertices | %d sources, ms | farthest, ms | "
        "see with a cone, us | hide, us | tour of %d, ms |\n|---|--:|--:|--:|--:|--:|--:|",
        EXITS, TOURED);
    for (const row *r = rows; r < rows + count; r++) {
        start_row(file, r);
        write_cell(file, 1e3 * r->exits_seconds);
        write_cell(file, 1e3 * r->farthest_seconds);
        write_cell(file, 1e6 * r->camera_seconds);
        write_cell(file, 1e6 * r->hide_seconds);
        write_cell(file, 1e3 * r->tour_seconds);
    }
    (void)fputs(
        "\n\nThe cone is 90 degrees wide, and a tenth of the map's diagonal long. `hide` is a "
        "router's, from the\nwatcher's own place.\n",
        file);
}

static void write_builds(FILE *file, const row *rows, size_t count) {
    write_heading(file, "Milliseconds to build", " map alone |", "source, ", " CGAL |");
    for (const row *r = rows; r < rows + count; r++) {
        start_row(file, r);
        write_cell(file, 1e3 * r->map_seconds);
        for (int i = 0; i < engine_count(); i++) write_cell(file, 1e3 * r->engine[i].build_seconds);
        write_cell(file, 1e3 * r->peer.build_seconds);
    }
    (void)fputs("\n\nCGAL builds an arrangement and its triangulation, with its exact kernel.\n",
                file);
}

static void write_memory(FILE *file, const row *rows, size_t count) {
    write_heading(file, "Bytes a vertex at the peak, for the map and one source", "", "", "");
    for (const row *r = rows; r < rows + count; r++) {
        start_row(file, r);
        for (int i = 0; i < engine_count(); i++)
            write_cell(file, r->engine[i].peak_bytes / (double)r->vertices);
    }
    (void)fputc('\n', file);
}

void write_tables(FILE *file, const row *rows, size_t count) {
    (void)fprintf(
        file,
        "# quickvis %s\n\nOne thread, up to %d targets spread evenly over free space, and the "
        "least time of three rounds.\nA dash is a figure that was not taken: CGAL is absent, or a "
        "limit was passed.\n",
        qv_version(), TARGETS);
    write_queries(file, rows, count);
    write_moving(file, rows, count);
    write_missions(file, rows, count);
    write_builds(file, rows, count);
    write_memory(file, rows, count);
}
