/* What a row may hold beside its target: a source of its own, and the settings of its sensor. A
 * table has them in columns, and a feature in properties; both are found by name, and read here. */
#ifndef PROGRAM_FIELDS_H
#define PROGRAM_FIELDS_H

#include "tables/csv.h"
#include "targets/reader.h"

/* The settings come first, by their own numbers. */
enum {
    FIELD_FROM_X = SETTING_COUNT,
    FIELD_FROM_Y,
    FIELD_COUNT
};

typedef struct row_fields {
    const char *names[FIELD_COUNT]; /* NULL for those that are not wanted */
    bool converts_start;            /* from longitude and latitude, to the map's projected system */
} row_fields;

/* Whether the file has a column or a property of that name. */
typedef bool name_test(const void *context, const char *name);

/* Names the fields that are wanted, or says which one is missing. */
bool fields_choose(const reader_options *wanted, name_test *has, const void *context,
                   row_fields *fields, fault *why);

/* Gives the list's last target what `texts` hold for it. A fault takes that target away. */
bool fields_add(const reader_options *wanted, const row_fields *fields, const dialect *style,
                const span texts[FIELD_COUNT], target_list *list, fault *why);

/* From WGS 84 to the map's projected system. What that cannot hold becomes NaN, and is outside. */
bool convert_lonlat(const qv_plan *plan, target_list *list, qv_point *point, fault *why);

#endif
