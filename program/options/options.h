/* The command line. One table of commands and one of options drive both parsing and help. */
#ifndef PROGRAM_OPTIONS_H
#define PROGRAM_OPTIONS_H

#include "options/settings.h"

typedef enum command {
    COMMAND_SEE,
    COMMAND_PATH,
    COMMAND_REACH,
    COMMAND_MEET,
    COMMAND_HIDE,
    COMMAND_FARTHEST,
    COMMAND_TOUR,
    COMMAND_VIEW,
    COMMAND_INFO,
    COMMAND_CONVERT,
    COMMAND_DRAW,
    COMMAND_FIELD,
    COMMAND_COUNT
} command;

typedef enum format {
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_GEOJSON,
    FORMAT_NAV2,
    FORMAT_WKT,
    FORMAT_SVG,
    FORMAT_PNG,
    FORMAT_ASC,
    FORMAT_TIF,
    FORMAT_COUNT
} format;

enum {
    THREADS_MAX = 1024,
    FIELD_SIDE_MAX = 10000
};

/* The values of an option that may be repeated. */
typedef struct text_list {
    const char **items;
    size_t count, capacity;
} text_list;

/* Strings point into argv, and are NULL where the option was not given. Points are in the user's
 * coordinates. */
typedef struct options {
    command command;
    const char *map, *sight, *minus;
    text_list map_layers; /* --layer; those of a picture are `layers` */
    const char *where;
    text_list from;
    const char *sources;
    const char *target, *line, *end;
    const char *targets, *pairs; /* a file of pairs is the file of targets too */
    const char *id_column;
    const char *output, *svg, *layers;
    format format;
    qv_engine engine;
    command query; /* what is asked of each target: the command itself, or what it draws */
    sensor_options sensor;
    double radius, snap, cell, effort;
    double weld; /* negative for the library's choice */
    size_t threads, size;
    size_t memory_limit; /* in bytes; 0 for the library's choice */
    bool each, prepare, no_prepare, nearest;
    bool all; /* hide from all the targets at once; a field that has targets does */
    bool returns, keep_order, measures;
    bool keep_columns, raw_ids;
    bool geometry, stats, obstacles, planar, lonlat;
} options;

typedef struct command_spec {
    const char *name, *usage, *summary, *examples;
    format default_format;
    unsigned formats; /* a bit for each one it writes */
    unsigned queries; /* a bit for each command that its --query may name */
} command_spec;

typedef bool value_reader(const char *name, const char *text, void *field);

typedef struct option_spec {
    const char *name;
    const char *value; /* NULL for a switch */
    unsigned commands; /* a bit for each one that takes it */
    value_reader *read;
    size_t field; /* its offset in `options` */
    const char *help;
} option_spec;

extern const command_spec COMMANDS[COMMAND_COUNT];
extern const option_spec OPTIONS[]; /* ends with a null name */
extern const char *const FORMAT_NAMES[FORMAT_COUNT];

/* COMMAND_COUNT if there is none of that name. */
command command_named(const char *name);

/* Reads what follows the command's name. False means bad usage. Call options_free either way. */
bool options_parse(options *given, command which, int count, char **arguments);
void options_free(options *given);

/* By --from or --sources; a pair's own source does not count. */
static inline bool options_have_sources(const options *given) {
    return given->from.count > 0 || given->sources;
}

/* Whether the results say which source each walk starts at. */
static inline bool options_name_sources(const options *given) {
    return given->from.count > 1 || given->sources || given->each;
}

static inline bool options_allow_line_sources(const options *given) {
    if (given->command == COMMAND_DRAW) return !given->target;
    if (given->command == COMMAND_TOUR) return false;
    return given->query == COMMAND_PATH || given->query == COMMAND_FARTHEST;
}

/* Whether the results are a table, and not one answer. */
static inline bool options_have_rows(const options *given) {
    return (given->targets && !given->all) || given->each || given->command == COMMAND_TOUR;
}

/* "X,Y", with or without spaces and brackets, or "X Y". */
bool point_parse(const char *text, qv_point *point);

#endif
