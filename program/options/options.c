/* Reads the command line by the table of options. */
#include "base/threads.h"
#include "options/checks.h"
#include "options/command_sets.h"
#include "options/values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

/* These are read, so users may expect them to be written too. */
static bool is_gis_ending(const char *ending) {
    static const char *const ENDINGS[] = {".shp", ".gpkg", ".dxf", ".kml",
                                          ".kmz", ".gml",  ".gpx", ".fgb"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (strcasecmp(ending, ENDINGS[i]) == 0) return true;
    return false;
}

static bool choose_format(options *given) {
    const command_spec *spec = &COMMANDS[given->command];
    const char *dot = given->output ? strrchr(given->output, '.') : NULL;
    if (given->format == FORMAT_COUNT && dot)
        given->format = strcasecmp(dot, ".json") == 0 ? FORMAT_GEOJSON : format_named(dot + 1);
    bool is_yaml = dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
    if (given->format == FORMAT_COUNT && is_yaml && given->command == COMMAND_TOUR)
        given->format = FORMAT_NAV2;
    if (given->format == FORMAT_COUNT) {
        given->format = spec->default_format;
        if (dot && is_gis_ending(dot))
            note("warning: quickvis does not write %s files, so %s gets %s; write GeoJSON, and "
                 "convert that with ogr2ogr",
                 dot, given->output, FORMAT_NAMES[given->format]);
    }
    if (spec->formats & BIT(given->format)) return true;
    return fail("%s does not write %s%s", spec->name, FORMAT_NAMES[given->format],
                given->format == FORMAT_SVG && (BIT(given->command) & TABULAR)
                    ? " as its result; use --svg FILE for the picture"
                    : "");
}

bool options_parse(options *given, command which, int count, char **arguments) {
    *given = (options){.command = which,
                       .query = BIT(which) & (QUERIES | FARTHEST) ? which : COMMAND_SEE,
                       .format = FORMAT_COUNT,
                       .sensor = {.fixed = QV_SENSOR_INIT},
                       .effort = 1,
                       .weld = -1,
                       .threads = cores_available()};
    if (!read_arguments(given, count, arguments) || !options_check(given)) return false;

    if (given->pairs) given->targets = given->pairs;
    if (which == COMMAND_FIELD) given->all = given->target || given->targets;
    return choose_format(given);
}

void options_free(options *given) {
    free(given->map_layers.items);
    free(given->from.items);
}
