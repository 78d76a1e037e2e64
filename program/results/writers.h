/* The formats of results, and what they share. */
#ifndef PROGRAM_WRITERS_H
#define PROGRAM_WRITERS_H

#include "results/results.h"

void csv_begin(result_writer *writer);
void csv_add(result_writer *writer, const result *row);

void geojson_begin(result_writer *writer);
void geojson_add(result_writer *writer, const result *row);
void geojson_end(result_writer *writer);

void text_begin(result_writer *writer);
void text_add(result_writer *writer, const result *row);

void nav2_begin(result_writer *writer);
void nav2_add(result_writer *writer, const result *row);
void nav2_end(result_writer *writer);

enum {
    MEASURE_COUNT = 5
};

extern const char *const MEASURE_NAMES[MEASURE_COUNT];

/* The columns of --measures that a row has: none or all. They are NaN unless it is ok. */
size_t measure_count(const result_writer *writer);
void result_measures(const result_writer *writer, const result *row,
                     double measures[MEASURE_COUNT]);

/* The walk or the view of a row that is ok. */
void put_wkt_geometry(result_writer *writer, const result *row);
void put_geojson_geometry(result_writer *writer, const result *row);

static inline bool is_view(const result_writer *writer) {
    return writer->run->given->query == COMMAND_VIEW;
}

static inline bool is_tour(const result_writer *writer) {
    return writer->run->given->command == COMMAND_TOUR;
}

static inline uint64_t result_number(const result *row) {
    return row->list->first_number + row->index;
}

/* NULL if it goes by its number. */
static inline const char *result_id(const result *row) {
    return target_id(row->list, row->index);
}

/* The id of the row's source, or NULL if it has none. */
static inline const char *result_source(const result_writer *writer, const result *row,
                                        char room[QV_NUMBER_SIZE]) {
    size_t source = row->found->source;
    return source == QV_NO_INDEX ? NULL : target_name(&writer->run->sources, source, room);
}

static inline bool names_sources(const result_writer *writer) {
    return options_name_sources(writer->run->given);
}

static inline kept_cell result_kept(const result_writer *writer, const result *row, size_t column) {
    return row->list->kept[row->index * writer->kept_names->count + column];
}

static inline void put_pair(buffer *text, qv_point point, char between) {
    put_number(text, point.x);
    put_char(text, between);
    put_number(text, point.y);
}

#endif
