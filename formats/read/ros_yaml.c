#include "read/ros_yaml.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef enum key {
    IMAGE,
    RESOLUTION,
    ORIGIN,
    FREE_THRESH, /* the last that a file must have */
    OCCUPIED_THRESH,
    NEGATE,
    MODE,
    OTHER
} key;

static const struct {
    const char *name, *wanted;
} KEYS[OTHER] = {
    {"image", "the name of a PGM or PNG file"},
    {"resolution", "a positive number of metres, such as 0.05"},
    {"origin", "three finite numbers, as in [-10.0, -10.0, 0.0]"},
    {"free_thresh", "a number from 0 to 1"},
    {"occupied_thresh", "a number from 0 to 1"},
    {"negate", "0 or 1"},
    {"mode", "trinary, scale or raw"},
};

/* Events are read one at a time: no tree is built, so no alias is ever expanded. */
typedef struct reader {
    yaml_parser_t parser;
    yaml_event_t event;
    int depth;
    qvf_report *report;
} reader;

static size_t line_of(const reader *r) {
    return r->event.start_mark.line + 1;
}

static bool advance(reader *r) {
    yaml_event_delete(&r->event);
    if (!yaml_parser_parse(&r->parser, &r->event))
        return r->parser.error != YAML_MEMORY_ERROR &&
               QVF_FAIL(r->report, r->parser.problem_mark.line + 1, "this is not valid YAML: %s",
                        r->parser.problem);
    yaml_event_type_t type = r->event.type;
    r->depth += type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
    r->depth -= type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT;
    return r->depth <= QV_NESTING_MAX ||
           QVF_TOO_LARGE(r->report, line_of(r), "it is nested over the limit of %d deep",
                         QV_NESTING_MAX);
}

/* Goes to the last event of the key or value that starts here. */
static bool finish_node(reader *r) {
    while (r->depth > 1)
        if (!advance(r)) return false;
    return true;
}

static const char *scalar(const reader *r) {
    return r->event.type == YAML_SCALAR_EVENT ? (const char *)r->event.data.scalar.value : "";
}

static bool is_number(const reader *r, double least, double most, double *value) {
    size_t length = strlen(scalar(r));
    return length && qv_number_parse(scalar(r), length, '.', value) == length && *value >= least &&
           *value <= most;
}

/* The index of the scalar among the words, or `count`. */
static size_t index_among(const reader *r, const char *const *words, size_t count) {
    size_t index = 0;
    while (index < count && !qvf_is_word(scalar(r), words[index])) index++;
    return index;
}

static bool read_origin(reader *r, double origin[3]) {
    if (r->event.type != YAML_SEQUENCE_START_EVENT) return false;
    for (int i = 0; i < 3; i++)
        if (!advance(r) || !is_number(r, -QV_COORDINATE_MAX, QV_COORDINATE_MAX, &origin[i]))
            return false;
    return advance(r) && r->event.type == YAML_SEQUENCE_END_EVENT;
}

/* Nav2 takes an integer, or else one of YAML 1.1's booleans. */
static bool read_negate(const reader *r, bool *negate) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "n", "y"};
    const size_t count = sizeof words / sizeof *words;
    size_t word = index_among(r, words, count);
    double number = (double)(word % 2);
    if (word == count && !is_number(r, -INFINITY, INFINITY, &number)) return false;
    *negate = number != 0;
    return number == floor(number);
}

static bool read_value(reader *r, key which, qvf_ros_yaml *yaml) {
    static const char *const modes[] = {"trinary", "scale", "raw"};
    switch (which) {
    case IMAGE:
        yaml->image = strdup(scalar(r));
        return !yaml->image || *yaml->image;
    case RESOLUTION:
        return is_number(r, QV_COORDINATE_MIN, QV_COORDINATE_MAX, &yaml->resolution);
    case ORIGIN:
        return read_origin(r, yaml->origin);
    case FREE_THRESH:
        return is_number(r, 0, 1, &yaml->free_thresh);
    case OCCUPIED_THRESH:
        return is_number(r, 0, 1, &yaml->occupied_thresh);
    case NEGATE:
        return read_negate(r, &yaml->negate);
    default:
        yaml->mode = (qvf_ros_mode)index_among(r, modes, QVF_RAW + 1);
        return yaml->mode <= QVF_RAW;
    }
}

static bool read_pair(reader *r, bool seen[OTHER], qvf_ros_yaml *yaml) {
    key which = IMAGE;
    while (which < OTHER && !qvf_is_word(scalar(r), KEYS[which].name)) which++;
    size_t line = line_of(r);
    if (!finish_node(r) || !advance(r)) return false;
    if (which == OTHER) return finish_node(r);
    if (seen[which])
        return QVF_FAIL(r->report, line, "\"%s\" is given twice; keep one", KEYS[which].name);
    seen[which] = true;
    if (read_value(r, which, yaml)) return true;
    return QVF_FAIL(r->report, line, "\"%s\" must be %s%s%.40s", KEYS[which].name,
                    KEYS[which].wanted, *scalar(r) ? ", not " : "", scalar(r));
}

static bool read_document(reader *r, qvf_ros_yaml *yaml) {
    do {
        if (!advance(r)) return false;
    } while (r->event.type == YAML_STREAM_START_EVENT ||
             r->event.type == YAML_DOCUMENT_START_EVENT);
    if (r->event.type != YAML_MAPPING_START_EVENT)
        return QVF_FAIL(r->report, line_of(r),
                        "expected the keys of a ROS map, as in image: map.pgm");

    bool seen[OTHER] = {false};
    for (;;) {
        if (!advance(r)) return false;
        if (r->depth == 0) break;
        if (!read_pair(r, seen, yaml)) return false;
    }
    for (key which = IMAGE; which <= FREE_THRESH; which++)
        if (!seen[which])
            return QVF_FAIL(r->report, 0, "a ROS map needs \"%s\": %s", KEYS[which].name,
                            KEYS[which].wanted);
    return yaml->image != NULL;
}

/* A comment in a code page such as Shift JIS decodes to some of U+0080 to U+009F. Nav2 passes over
 * it, but libyaml would refuse those, so they become spaces. */
static void blank_controls(qvf_string *text) {
    for (size_t i = 0; i + 1 < text->count; i++)
        if ((unsigned char)text->items[i] == 0xC2 && (unsigned char)text->items[i + 1] < 0xA0)
            memset(text->items + i, ' ', 2);
}

bool qvf_read_ros_yaml(const qvf_cursor *text, qvf_ros_yaml *yaml) {
    *yaml = (qvf_ros_yaml){.occupied_thresh = 1};
    reader r = {.report = text->report};
    qvf_string copy = {0};
    bool done = qvf_string_append(&copy, text->start, (size_t)(text->end - text->start)) &&
                yaml_parser_initialize(&r.parser);
    if (done) {
        blank_controls(&copy);
        yaml_parser_set_input_string(&r.parser, (const unsigned char *)copy.items, copy.count);
        done = read_document(&r, yaml);
        yaml_event_delete(&r.event);
        yaml_parser_delete(&r.parser);
    }
    free(copy.items);
    return done;
}
