/* A file of targets, a list at a time: a table, or features in GeoJSON or a format of GDAL's.
 *
 * Reading has two steps. Taking rows from the file is cheap and is done by one thread at a time;
 * parsing and projecting them is the real work, and each thread does that for its own list. */
#ifndef PROGRAM_READER_H
#define PROGRAM_READER_H

#include "base/names.h"
#include "options/settings.h"
#include "targets/list.h"

enum {
    TABLE_ROW_MAX = 100000000, /* bytes */
    LIST_BYTES_MAX = 1 << 23,  /* keeps a list of large shapes small */
    KEPT_COLUMNS_MAX = 2000    /* as many as a GeoPackage holds */
};

typedef struct reader_options {
    const qv_plan *plan;
    const char *id_column;        /* NULL for the one called id */
    bool id_is_optional;          /* the file need not have that column */
    const sensor_options *sensor; /* NULL unless a setting comes from a column */
    bool sources;                 /* the file holds sources */
    bool pairs;                   /* each row has a source of its own */
    bool previews;                /* targets_preview will be called */
    bool shapes;                  /* lines and areas are allowed */
    bool keep_columns;
    bool twice; /* it will be rewound, so a pipe is copied to a temporary file */
} reader_options;

typedef struct target_reader target_reader;

/* "-" is standard input. Says how the file is understood, where that is not plain. NULL on
 * failure. */
target_reader *targets_open(const char *path, reader_options wanted);
bool targets_rewind(target_reader *reader);
void targets_close(target_reader *reader);

/* The names of the kept columns, as the file has them. One that has none goes by its number. */
const name_list *targets_kept_columns(const target_reader *reader);

/* Replaces the list's targets with up to `most` more. False once there is nothing left to give. */
bool targets_take(target_reader *reader, target_list *list, size_t most);
void targets_parse(const target_reader *reader, target_list *list);

/* Lists the first targets, which can then be taken all the same, and estimates how many there are:
 * INFINITY for a pipe that goes on. A bad row ends the list, and is left to be reported. */
bool targets_preview(target_reader *reader, target_list *list, double *estimate);

/* Appends all the targets to a list, and concludes. */
bool targets_read_all(target_reader *reader, target_list *all);

/* Says what could be known only at the end of the file. False if that is a fault. */
bool targets_conclude(const target_reader *reader);

/* The fraction of the file that has been taken, or -1 if its size is not known. */
double targets_progress(const target_reader *reader);

#endif
