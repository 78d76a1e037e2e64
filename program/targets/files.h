/* The two kinds of file behind a target_reader. Each is started on a text that is at its beginning,
 * and may be started again on another after it is stopped. */
#ifndef PROGRAM_FILES_H
#define PROGRAM_FILES_H

#include "tables/rows.h"
#include "targets/fields.h"

/* What both kinds work with. */
typedef struct target_file {
    const char *name;
    reader_options wanted;
    qv_text *text;
    name_list kept_names;
} target_file;

static inline bool wants_fields(const reader_options *wanted) {
    return wanted->pairs || wanted->sensor;
}

typedef struct table_file {
    layout table;
    size_t *kept_columns; /* for each kept name, in rising order */
    bool converts;        /* from longitude and latitude, to the map's projected system */
    row_fields fields;
    size_t field_columns[FIELD_COUNT];

    buffer window; /* the text from `next` on has not been taken */
    size_t next, line;
    bool at_end;
} table_file;

/* The first start of a file learns its layout, and says how it is understood. */
bool table_start(table_file *self, target_file *file, bool first);
void table_free(table_file *self);

/* Both takes return whether more may follow. */
bool table_take(table_file *self, const target_file *file, target_list *list, size_t most);
void table_parse(const table_file *self, const target_file *file, target_list *list);

/* Takes the next rows so that they can be taken again. False if the file cannot be read. */
bool table_preview(table_file *self, const target_file *file, target_list *list);

typedef struct feature_file {
    qv_features *features;
    uint64_t count;
    bool has_id_column; /* some feature has the property that --id names */
} feature_file;

void features_start(feature_file *self, const target_file *file);
void features_stop(feature_file *self);

/* Features may differ in their properties, so this reads them all to name the kept columns. */
bool features_name_columns(feature_file *self, target_file *file);

bool features_take(feature_file *self, const target_file *file, target_list *list, size_t most);
bool features_conclude(const feature_file *self, const target_file *file);

#endif
