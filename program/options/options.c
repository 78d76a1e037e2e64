#include "options/options.h"

#include "base/message.h"
#include "base/threads.h"

#include <ctype.h>
#include <math.h>
#include <quickvis_formats.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BIT(n) (1u << (n))

enum {
    SEE = BIT(COMMAND_SEE),
    PATH = BIT(COMMAND_PATH),
    REACH = BIT(COMMAND_REACH),
    MEET = BIT(COMMAND_MEET),
    VIEW = BIT(COMMAND_VIEW),
    INFO = BIT(COMMAND_INFO),
    CONVERT = BIT(COMMAND_CONVERT),
    DRAW = BIT(COMMAND_DRAW),
    FIELD = BIT(COMMAND_FIELD),
    WALKS = SEE | PATH | REACH | MEET,
    QUERIES = WALKS | VIEW,
    ALL = BIT(COMMAND_COUNT) - 1,
    RESULTS = BIT(FORMAT_TEXT) | BIT(FORMAT_CSV) | BIT(FORMAT_GEOJSON)
};

const char *const FORMAT_NAMES[FORMAT_COUNT] = {"text", "csv", "geojson", "wkt",
                                                "svg",  "png", "asc",     "tif"};

const command_spec COMMANDS[COMMAND_COUNT] = {
    {"see", "MAP --from X,Y (--to X,Y | --targets FILE)",
     "the shortest walk after which a target is in sight",
     "  quickvis see floor.wkt --from 3,3 --to 37,21 --svg walk.svg\n"
     "  quickvis see depot.yaml --from 0,0 --targets gauges.csv --radius 0.3 --range 4\n"
     "  quickvis see level.mesh --from -73.1,-4.8 --targets - --format csv < points.csv\n",
     FORMAT_TEXT, RESULTS},
    {"path", "MAP --from X,Y (--to X,Y | --targets FILE)", "the shortest walk to a target",
     "  quickvis path floor.wkt --from 3,3 --to 37,21\n"
     "  quickvis path lake.geojson --from 6.51,46.21 --targets buoys.csv -o routes.geojson\n",
     FORMAT_TEXT, RESULTS},
    {"reach", "MAP --from X,Y (--to WKT | --targets FILE)",
     "the shortest walk to any point of a line or an area",
     "  quickvis reach floor.wkt --from 3,3 --to 'LINESTRING (30 14, 30 24)'\n"
     "  quickvis reach floor.wkt --from 3,3 --targets zones.geojson -o zones.csv\n",
     FORMAT_TEXT, RESULTS},
    {"meet", "MAP --from X,Y --line WKT (--to X,Y | --targets FILE)",
     "where the shortest walk to a target first meets a line",
     "  quickvis meet floor.wkt --from 3,3 --to 37,21 --line 'LINESTRING (28 16.5, 28 19.5)'\n",
     FORMAT_TEXT, RESULTS},
    {"view", "MAP (--at X,Y | --targets FILE)", "the area that is visible from a point",
     "  quickvis view floor.wkt --at 37,21 --svg view.svg\n"
     "  quickvis view floor.wkt --targets cameras.csv --range 8 -o coverage.geojson\n",
     FORMAT_TEXT, RESULTS},
    {"info", "MAP [--from X,Y]", "a map's size, parts, holes and repairs, and a source's index",
     "  quickvis info floor.wkt\n"
     "  quickvis info floor.wkt --from 3,3 --format csv\n",
     FORMAT_TEXT, BIT(FORMAT_TEXT) | BIT(FORMAT_CSV)},
    {"convert", "MAP", "a map's free space, as WKT or GeoJSON",
     "  quickvis convert depot.yaml -o depot.wkt\n"
     "  quickvis convert lake.geojson --minus piers.geojson --radius 20 -o fairway.geojson\n",
     FORMAT_WKT, BIT(FORMAT_WKT) | BIT(FORMAT_GEOJSON)},
    {"draw", "MAP [--from X,Y] [--to X,Y] [--layers A,B]",
     "a picture of a map and the structures built on it",
     "  quickvis draw floor.wkt -o floor.svg\n"
     "  quickvis draw floor.wkt --from 3,3 --to 37,21 --layers triangles,view,walk -o how.svg\n",
     FORMAT_SVG, BIT(FORMAT_SVG)},
    {"field", "MAP --from X,Y -o FILE", "for every pixel, the walk needed to see it",
     "  quickvis field floor.wkt --from 3,3 -o hidden.png\n"
     "  quickvis field floor.wkt --from 3,3 --query path --cell 0.1 -o distance.asc\n",
     FORMAT_PNG, BIT(FORMAT_PNG) | BIT(FORMAT_ASC) | BIT(FORMAT_TIF)},
};

/* ---- Values ---------------------------------------------------------------------------------- */

static bool take_number(const char **text, double *value) {
    size_t used = qv_number_parse(*text, strlen(*text), '.', value);
    *text += used;
    return used > 0;
}

bool point_parse(const char *text, qv_point *point) {
    text += strspn(text, " (");
    if (!take_number(&text, &point->x)) return false;
    const char *gap = text;
    text += strspn(text, " ");
    if (*text == ',') text += 1 + strspn(text + 1, " ");
    return text > gap && take_number(&text, &point->y) && text[strspn(text, " )")] == '\0';
}

static bool read_switch(const char *name, const char *text, void *field) {
    (void)name;
    (void)text;
    *(bool *)field = true;
    return true;
}

static bool read_text(const char *name, const char *text, void *field) {
    *(const char **)field = text;
    return *text || fail("%s needs a value, and was given an empty one", name);
}

static bool read_another_text(const char *name, const char *text, void *field) {
    text_list *list = field;
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    return read_text(name, text, &list->items[list->count++]);
}

static bool read_distance(const char *name, const char *text, void *field) {
    const char *rest = text;
    double value;
    if (!take_number(&rest, &value) || *rest)
        return fail("%s takes a number, such as 2.5, and '%s' is not one", name, text);
    if (value < 0) return fail("%s is a distance and cannot be negative: %s", name, text);
    if (value > QV_COORDINATE_MAX) return fail("%s can be %g at most", name, QV_COORDINATE_MAX);
    *(double *)field = value;
    return true;
}

static bool read_cell(const char *name, const char *text, void *field) {
    return read_distance(name, text, field) &&
           (*(double *)field > 0 || fail("%s must be more than 0", name));
}

static bool read_count(const char *name, const char *text, size_t *count, int most) {
    const char *rest = text;
    double value;
    if (!take_number(&rest, &value) || *rest || value != floor(value) || value < 1 || value > most)
        return fail("%s takes a whole number from 1 to %d, not '%s'", name, most, text);
    *count = (size_t)value;
    return true;
}

static bool read_threads(const char *name, const char *text, void *field) {
    return read_count(name, text, field, THREADS_MAX);
}

static bool read_size(const char *name, const char *text, void *field) {
    return read_count(name, text, field, FIELD_SIDE_MAX);
}

/* The bytes in a unit: M or MB is a million, MiB is 2^20, and likewise for K, G and T. 0 if it is
 * no unit. */
static double bytes_in(const char *unit) {
    static const char PREFIXES[] = "KMGT";
    const double KILO = 1000, KIBI = 1024;
    const char *prefix = *unit ? strchr(PREFIXES, toupper((unsigned char)*unit)) : NULL;
    if (!prefix) return 0;

    const char *rest = unit + 1;
    double power = (double)(prefix - PREFIXES + 1);
    if (*rest == '\0' || strcasecmp(rest, "B") == 0) return pow(KILO, power);
    return strcasecmp(rest, "iB") == 0 ? pow(KIBI, power) : 0;
}

/* A bare number is refused, since some tools take it for bytes and others for megabytes. */
static bool read_memory(const char *name, const char *text, void *field) {
    const char *unit = text;
    double count;
    double bytes = take_number(&unit, &count) ? count * bytes_in(unit + strspn(unit, " ")) : 0;
    if (bytes < 1) return fail("%s takes a size such as 500M or 2G, not '%s'", name, text);

    *(size_t *)field = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return true;
}

static bool no_such_choice(const char *name, const char *text) {
    return fail("%s cannot be '%s'", name, text);
}

static bool read_engine(const char *name, const char *text, void *field) {
    for (qv_engine engine = 0; qv_engine_name(engine); engine++) {
        *(qv_engine *)field = engine;
        if (strcasecmp(text, qv_engine_name(engine)) == 0) return true;
    }
    return no_such_choice(name, text);
}

static format format_named(const char *name) {
    if (strcasecmp(name, "tiff") == 0 || strcasecmp(name, "geotiff") == 0) return FORMAT_TIF;

    format found = 0;
    while (found < FORMAT_COUNT && strcasecmp(name, FORMAT_NAMES[found]) != 0) found++;
    return found;
}

static bool read_format(const char *name, const char *text, void *field) {
    *(format *)field = format_named(text);
    return *(format *)field != FORMAT_COUNT || no_such_choice(name, text);
}

command command_named(const char *name) {
    command found = 0;
    while (found < COMMAND_COUNT && strcmp(name, COMMANDS[found].name) != 0) found++;
    return found;
}

static bool read_query(const char *name, const char *text, void *field) {
    command query = command_named(text);
    *(command *)field = query;
    return query == COMMAND_SEE || query == COMMAND_PATH || no_such_choice(name, text);
}

#define AT(member) offsetof(options, member)

const option_spec OPTIONS[] = {
    {"--from", "X,Y", WALKS | INFO | DRAW | FIELD, read_text, AT(from), "where walks start"},
    {"--to", "X,Y", SEE | PATH | MEET | DRAW, read_text, AT(target), "one target"},
    {"--to", "WKT", REACH, read_text, AT(target), "one point, line or polygon, or a multi of them"},
    {"--at", "X,Y", VIEW, read_text, AT(target), "one viewpoint"},
    {"--targets", "FILE", QUERIES, read_text, AT(targets),
     "a table or features; - is standard input"},
    {"--id", "COLUMN", QUERIES, read_text, AT(id_column), "the targets' column or property of ids"},
    {"--keep-columns", NULL, QUERIES, read_switch, AT(keep_columns),
     "carry the targets' other columns into the results"},
    {"--raw-ids", NULL, QUERIES, read_switch, AT(raw_ids),
     "in CSV, put no apostrophe before a formula"},
    {"--line", "WKT", MEET, read_text, AT(line), "a doorway, a tripwire or an area's outline"},
    {"--layers", "A,B", DRAW, read_text, AT(layers), "what to draw; see below"},
    {"--query", "NAME", FIELD, read_query, AT(query),
     "see (the default), or path for the walk to the pixel"},
    {"--size", "N", FIELD, read_size, AT(size), "pixels along the longer side (1000)"},
    {"--cell", "D", FIELD, read_cell, AT(cell), "the width of a pixel, in place of --size"},
    {"--output", "FILE", ALL, read_text, AT(output), "write there, in the format of its name"},
    {"--format", "NAME", ALL, read_format, AT(format), "one of:"},
    {"--geometry", NULL, QUERIES, read_switch, AT(geometry), "add the walk or the polygon as WKT"},
    {"--svg", "FILE", QUERIES, read_text, AT(svg), "draw the answer as well"},
    {"--range", "R", SEE | VIEW | DRAW | FIELD, read_distance, AT(range),
     "sight ends at distance R"},
    {"--radius", "R", ALL, read_distance, AT(radius), "the walker keeps R from obstacles"},
    {"--sight", "MAP2", ALL & ~CONVERT, read_text, AT(sight),
     "sight passes through MAP2, which contains MAP"},
    {"--snap", "D", ALL & ~CONVERT, read_distance, AT(snap),
     "move what is within D of free space onto it"},
    {"--obstacles", NULL, ALL, read_switch, AT(obstacles),
     "MAP holds obstacles, and the plane around is free"},
    {"--minus", "FILE", ALL, read_text, AT(minus), "take these obstacles and walls out of MAP"},
    {"--layer", "NAME", ALL, read_another_text, AT(map_layers),
     "a layer of MAP to read; may be repeated"},
    {"--where", "SQL", ALL, read_text, AT(where), "read only the features of MAP that meet this"},
    {"--weld", "D", ALL, read_distance, AT(weld), "join what misses by under D; 0 joins nothing"},
    {"--planar", NULL, ALL, read_switch, AT(planar), "coordinates are on a plane"},
    {"--lonlat", NULL, ALL, read_switch, AT(lonlat),
     "coordinates are longitude,latitude; lengths are metres"},
    {"--engine", "NAME", WALKS | INFO | DRAW | FIELD, read_engine, AT(engine),
     "same lengths, other speeds:"},
    {"--threads", "N", QUERIES | FIELD, read_threads, AT(threads),
     "default: all cores; the output is the same"},
    {"--memory-limit", "SIZE", ALL, read_memory, AT(memory_limit),
     "such as 2G; default: what the process may use"},
    {"--stats", NULL, ALL, read_switch, AT(stats), "times and work, as JSON on standard error"},
    {0},
};

/* ---- The command line ------------------------------------------------------------------------ */

static const option_spec *option_named(const char *name, size_t length, command which) {
    bool known = false;
    for (const option_spec *option = OPTIONS; option->name; option++) {
        if (strlen(option->name) != length || strncmp(option->name, name, length) != 0) continue;
        if (option->commands & BIT(which)) return option;
        known = true;
    }
    if (known)
        note("%s does not take %.*s", COMMANDS[which].name, (int)length, name);
    else
        note("there is no option %.*s", (int)length, name);
    return NULL;
}

/* Not getopt: it would take abbreviations, which every new option could then break. */
static bool read_arguments(options *given, int count, char **arguments) {
    bool only_names = false;
    for (int i = 0; i < count; i++) {
        const char *word = strcmp(arguments[i], "-o") == 0 ? "--output" : arguments[i];
        if (only_names || word[0] != '-' || word[1] == '\0') {
            if (given->map)
                return fail("'%s' is one argument too many; write a point as X,Y with no space",
                            arguments[i]);
            given->map = arguments[i];
            continue;
        }
        only_names = strcmp(word, "--") == 0;
        if (only_names) continue;

        size_t length = strcspn(word, "=");
        const option_spec *option = option_named(word, length, given->command);
        if (!option) return false;

        const char *value = word[length] ? word + length + 1 : NULL;
        if (value && !option->value) return fail("%s takes no value", option->name);
        if (option->value && !value) {
            if (i + 1 == count || strncmp(arguments[i + 1], "--", 2) == 0)
                return fail("%s needs a value: %s", arguments[i], option->value);
            value = arguments[++i];
        }
        if (!option->read(option->name, value, (char *)given + option->field)) return false;
    }
    return true;
}

static bool choose_format(options *given) {
    const command_spec *spec = &COMMANDS[given->command];
    const char *dot = given->output ? strrchr(given->output, '.') : NULL;
    if (given->format == FORMAT_COUNT && dot)
        given->format = strcasecmp(dot, ".json") == 0 ? FORMAT_GEOJSON : format_named(dot + 1);
    if (given->format == FORMAT_COUNT) given->format = spec->default_format;
    if (spec->formats & BIT(given->format)) return true;
    return fail("%s does not write %s%s", spec->name, FORMAT_NAMES[given->format],
                given->format == FORMAT_SVG && (BIT(given->command) & QUERIES)
                    ? " as its result; use --svg FILE for the picture"
                    : "");
}

static bool check_point(const char *name, const char *text, qv_point *point) {
    return !text || point_parse(text, point) ||
           fail("%s takes a point as X,Y, such as -73.1,4.8, and '%s' is not one", name, text);
}

static bool check_together(options *given) {
    unsigned which = BIT(given->command);
    const char *name = COMMANDS[given->command].name, *one = which == VIEW ? "--at" : "--to";
    qv_point target;
    if (!given->map) return fail("%s needs a map", name);
    if (!given->from && (which & (WALKS | FIELD))) return fail("%s needs --from X,Y", name);
    if ((which & QUERIES) && !given->target == !given->targets)
        return fail("%s needs either %s for one target or --targets for many", name, one);
    if (which == MEET && !given->line) return fail("%s needs --line WKT", name);

    if (given->planar && given->lonlat) return fail("give --planar or --lonlat, not both");
    if ((given->id_column || given->keep_columns) && !given->targets)
        return fail("%s needs --targets FILE", given->id_column ? "--id" : "--keep-columns");
    if (given->size > 0 && given->cell > 0) return fail("give --size or --cell, not both");
    if (given->query == COMMAND_PATH && isfinite(given->range))
        return fail("--range limits sight, which --query path does not use");
    if (given->svg && strcmp(given->svg, given->output ? given->output : "-") == 0)
        return fail("the picture and the results cannot both go to '%s'", given->svg);

    return check_point("--from", given->from, &given->source) &&
           (which == REACH || check_point(one, given->target, &target));
}

bool options_parse(options *given, command which, int count, char **arguments) {
    *given = (options){.command = which,
                       .query = BIT(which) & QUERIES ? which : COMMAND_SEE,
                       .format = FORMAT_COUNT,
                       .range = INFINITY,
                       .weld = -1,
                       .threads = cores_available()};
    return read_arguments(given, count, arguments) && check_together(given) && choose_format(given);
}

void options_free(options *given) {
    free(given->map_layers.items);
}
