#include "options/values.h"

#include <ctype.h>
#include <quickvis_formats.h>
#include <string.h>
#include <strings.h>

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

bool read_switch(const char *name, const char *text, void *field) {
    (void)name;
    (void)text;
    *(bool *)field = true;
    return true;
}

bool read_text(const char *name, const char *text, void *field) {
    *(const char **)field = text;
    return *text || fail("%s needs a value, and was given an empty one", name);
}

bool read_another_text(const char *name, const char *text, void *field) {
    text_list *list = field;
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    return read_text(name, text, &list->items[list->count++]);
}

static bool read_number(const char *name, const char *text, double *value) {
    const char *rest = text;
    return (take_number(&rest, value) && !*rest) ||
           fail("%s takes a number, such as 2.5, and '%s' is not one", name, text);
}

bool read_distance(const char *name, const char *text, void *field) {
    double value;
    if (!read_number(name, text, &value)) return false;
    if (value < 0) return fail("%s is a distance and cannot be negative: %s", name, text);
    if (value > QV_COORDINATE_MAX) return fail("%s can be %g at most", name, QV_COORDINATE_MAX);
    *(double *)field = value;
    return true;
}

bool read_positive(const char *name, const char *text, void *field) {
    double *value = field;
    return read_number(name, text, value) &&
           ((*value > 0 && *value <= QV_COORDINATE_MAX) ||
            fail("%s must be more than 0, and %g at most", name, QV_COORDINATE_MAX));
}

static bool read_count(const char *name, const char *text, size_t *count, int most) {
    const char *rest = text;
    double value;
    if (!take_number(&rest, &value) || *rest || value != floor(value) || value < 1 || value > most)
        return fail("%s takes a whole number from 1 to %d, not '%s'", name, most, text);
    *count = (size_t)value;
    return true;
}

bool read_threads(const char *name, const char *text, void *field) {
    return read_count(name, text, field, THREADS_MAX);
}

bool read_size(const char *name, const char *text, void *field) {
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
bool read_memory(const char *name, const char *text, void *field) {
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

bool read_engine(const char *name, const char *text, void *field) {
    for (qv_engine engine = 0; qv_engine_name(engine); engine++) {
        *(qv_engine *)field = engine;
        if (strcasecmp(text, qv_engine_name(engine)) == 0) return true;
    }
    return no_such_choice(name, text);
}

format format_named(const char *name) {
    if (strcasecmp(name, "tiff") == 0 || strcasecmp(name, "geotiff") == 0) return FORMAT_TIF;

    format found = 0;
    while (found < FORMAT_COUNT && strcasecmp(name, FORMAT_NAMES[found]) != 0) found++;
    return found;
}

bool read_format(const char *name, const char *text, void *field) {
    *(format *)field = format_named(text);
    return *(format *)field != FORMAT_COUNT || no_such_choice(name, text);
}

bool read_query(const char *name, const char *text, void *field) {
    *(command *)field = command_named(text);
    return *(command *)field != COMMAND_COUNT || no_such_choice(name, text);
}

/* What starts like a number is meant as one, so that 2,5 or 3m is not looked for as a column. */
bool read_setting(const char *name, const char *text, void *field) {
    sensor_options *sensor = field;
    setting which = 0;
    while (strcmp(name, SETTING_OPTIONS[which]) != 0) which++;
    sensor->is_given[which] = true;
    sensor->columns[which] = NULL;

    double value = FACING_WALL;
    if (!setting_says_wall(which, text, strlen(text))) {
        if (!strchr("0123456789+-.,", *text)) return read_text(name, text, &sensor->columns[which]);
        if (!read_number(name, text, &value)) return false;
    }

    fault why;
    return setting_apply(&sensor->fixed, which, value, name, &why) || fail("%s", why.message);
}
