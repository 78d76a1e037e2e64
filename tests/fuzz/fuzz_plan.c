/* Map files in every format, with their images and obstacle files. Whatever is read must be rings
 * that the core accepts. The first byte chooses the options; see fuzz.h for the rest.
 *
 * Changing text at random seldom makes hard geometry, so the rest may instead be a sketch on a
 * small lattice, which is turned into WKT. There edges often meet and overlap, or nearly do. */
#include "fuzz.h"

#include <math.h>
#include <quickvis_formats.h>

enum {
    OBSTACLES = 1,
    MINUS = 2,
    RADIUS = 4,
    OTHER_COORDINATES = 8, /* planar for a file, and lon/lat for a sketch */
    SIGHT = 0x40,
    SKETCH = 0x80
};

enum {
    STROKES_MAX = 48,             /* crossings grow as the square of this */
    STROKES_WITH_RADIUS_MAX = 32, /* and arcs cost more still */
    FIRST_COMMAND = 0xE0,
    MEMORY_LIMIT = 10000000 /* keeps each input within a second */
};

static const struct lattice {
    double origin, unit;
} LATTICES[] = {{0, 1},       {0, 1.1},      {-0.07, 0.01},   {50, 1e-7},
                {1e12, 0.37}, {-7e-9, 1e-9}, {-1e-49, 3e-50}, {0, 1e48}};

static void check_layer(const qv_plan *plan, qv_layer layer) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, layer, &count);
    qv_map *map;
    qv_error error;
    qv_status status = qv_map_create(rings, count, NULL, &map, &error);
    if (status != QV_OK) (void)fprintf(stderr, "%s\n", error.message);
    insist(status == QV_OK);
    qv_map_destroy(map);
}

static void check_files(const uint8_t *data, size_t size, const qv_plan_options *options) {
    qv_plan *plan;
    qv_fault fault;
    files_serve(data, size);
    qv_status status = qv_plan_read("first", options, &plan, &fault);
    files_stop();
    if (status != QV_OK) {
        insist(fault.status == status && fault.message[0] && status != QV_NO_MEMORY);
        return;
    }
    check_layer(plan, QV_LAYER_MAP);
    if (options->radius > 0) check_layer(plan, QV_LAYER_WALK);
    if (options->sight) check_layer(plan, QV_LAYER_SIGHT);
    qv_plan_destroy(plan);
}

/* A byte below FIRST_COMMAND is a point. Any other starts a polygon, a hole, a line or the second
 * file, and says whether the points that follow are one rounding step off the lattice. */
static void write_sketch(FILE *file, const uint8_t *strokes, size_t count, struct lattice lattice) {
    static const char *const openings[] = {"POLYGON((", "),(", "LINESTRING(", "\n====\nPOLYGON(("};
    enum {
        POLYGON,
        HOLE,
        LINE
    };
    int open = -1, next = POLYGON; /* -1 for none */
    bool nudged = false;
    for (size_t i = 0; i < count; i++) {
        if (strokes[i] >= FIRST_COMMAND) {
            next = strokes[i] % 4;
            nudged = strokes[i] & 4;
            continue;
        }
        if (next == HOLE && (open < 0 || open == LINE)) next = POLYGON;
        if (next >= 0 && next != HOLE && open >= 0) (void)fputs(open == LINE ? ")" : "))", file);
        int column = strokes[i] / 16, row = strokes[i] % 16;
        double x = lattice.origin + lattice.unit * column, y = lattice.origin + lattice.unit * row;
        (void)fprintf(file, "%s%.17g %.17g", next < 0 ? "," : openings[next],
                      nudged ? nextafter(x, INFINITY) : x, y);
        if (next >= 0) open = next;
        next = -1;
    }
    (void)fputs(open == LINE ? ")" : "))", file);
}

/* The first byte chooses the lattice, the size of the radius, and the weld. */
static void check_sketch(const uint8_t *data, size_t size, qv_plan_options *options) {
    size_t most = options->radius > 0 ? STROKES_WITH_RADIUS_MAX : STROKES_MAX;
    if (size < 2 || size > 1 + most) return;
    struct lattice lattice = LATTICES[data[0] % 8];
    /* Edges of many degrees are cut into so many pieces that they would take all the time. */
    if (lattice.unit >= 1) options->coordinates = QV_COORDINATES_AUTO;
    options->radius *= lattice.unit * (1 + (data[0] >> 3) % 8);
    static const double welds[] = {-1, 0, 0.3, 1.2}; /* in units of the lattice */
    options->weld = lattice.unit * welds[data[0] >> 6];

    char *text;
    size_t length;
    FILE *file = open_memstream(&text, &length);
    insist(file);
    write_sketch(file, data + 1, size - 1, lattice);
    insist(fclose(file) == 0);
    check_files((const uint8_t *)text, length, options);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    qv_plan_options options = QV_PLAN_OPTIONS_INIT;
    options.memory_limit = MEMORY_LIMIT;
    options.obstacles = data[0] & OBSTACLES;
    options.minus = data[0] & MINUS ? "second" : NULL;
    options.sight = data[0] & SIGHT ? "first" : NULL;
    options.radius = data[0] & RADIUS ? 0.25 : 0;
    if (data[0] & OTHER_COORDINATES)
        options.coordinates = data[0] & SKETCH ? QV_COORDINATES_LONLAT : QV_COORDINATES_PLANAR;
    if (data[0] & SKETCH)
        check_sketch(data + 1, size - 1, &options);
    else
        check_files(data + 1, size - 1, &options);
    return 0;
}
