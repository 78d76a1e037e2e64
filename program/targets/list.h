/* A list of targets in the map's plane, with their ids and the cells that are kept. */
#ifndef PROGRAM_LIST_H
#define PROGRAM_LIST_H

#include "base/buffer.h"
#include "base/plane.h"

#include <quickvis_formats.h>

#define NO_TEXT SIZE_MAX

/* What longitudes and latitudes are taken to be in, where nothing says: WGS 84. */
#define LONLAT_SYSTEM "OGC:CRS84"

typedef struct target {
    qv_point at;    /* in the map's plane; a shape's first point; NaN if it has no place there */
    qv_point given; /* in the map's coordinates, as the user wrote it; NaN for a shape */
    size_t id;      /* where it starts in the list's text, or NO_TEXT */
    size_t first_ring, ring_count; /* a point has no rings */
} target;

/* The source of one row, where rows differ in theirs. */
typedef struct row_start {
    qv_point at, given;    /* as those of a target */
    size_t source, target; /* for --each: the row's indices among the run's sources and targets */
} row_start;

/* A target's cell in a column of --keep-columns. */
typedef struct kept_cell {
    size_t value; /* where it starts in the list's text, or NO_TEXT if it is missing */
    bool is_json; /* it is a number or the like, which GeoJSON takes without quotes */
} kept_cell;

/* A zeroed list is empty. Its memory is used again when it is filled again. */
typedef struct target_list {
    uint64_t first_number; /* the default id of its first target */
    bool holds_sources;    /* they have the form of targets, but messages call them sources */
    target *items;
    size_t count, capacity;
    qv_ring *rings;
    size_t ring_count, ring_capacity;
    qv_point *points;
    size_t point_count, point_capacity;
    row_start *starts;  /* one for each target, or NULL */
    qv_sensor *sensors; /* likewise, where a setting comes from a column */
    size_t start_capacity, sensor_capacity;
    kept_cell *kept; /* target by target, each with all the kept columns */
    size_t kept_count, kept_capacity;
    buffer text;
    fault stop; /* why there is no target after these, if the file is at fault */

    /* What a thread needs to fill it from a table: rows that are taken but not yet parsed, and the
     * library's objects that serve one thread. */
    buffer unparsed;
    struct taken_row *rows;
    size_t row_count, row_capacity;
    qv_shape *shape;
    qv_converter *converter;
} target_list;

static inline const char *target_list_text(const target_list *list, size_t start) {
    return start == NO_TEXT || !list->text.bytes ? NULL : list->text.bytes + start;
}

/* The target's id as given, or NULL if it goes by its number. */
static inline const char *target_id(const target_list *list, size_t index) {
    return target_list_text(list, list->items[index].id);
}

/* The same, or else its number, which is written to `room`. */
const char *target_name(const target_list *list, size_t index, char room[QV_NUMBER_SIZE]);

/* Appends a copy of one target, with all that goes with it. Call target_list_finish after the last.
 */
void target_list_append(target_list *to, const target_list *from, size_t index);

/* The same, where the copy is to keep the number that it goes by. */
void target_list_append_named(target_list *to, const target_list *from, size_t index);

/* Appends copies of the first targets of `from`, until `to` holds `most`. */
void target_list_copy(target_list *to, const target_list *from, size_t most);

/* Widens a box to hold the targets, and their own sources. */
void target_list_bound(const target_list *list, box *around);

/* The greatest sensor_extent of the targets' own sensors, or 0. */
double target_list_extent(const target_list *list);
void target_list_free(target_list *list);

/* Adds a target with no place, for the row of a query that is asked of no single one. */
void target_list_add_blank(target_list *list);

/* Adds one target, written as X,Y or, if `shapes` are wanted, as WKT. */
bool target_list_parse_one(target_list *list, const qv_plan *plan, bool shapes, const char *option,
                           const char *text);

/* ---- For the readers ------------------------------------------------------------------------- */

void target_list_clear(target_list *list);

/* These append a target without an id. A point is projected here. Rings have been already, and
 * `first` is their first point as it was before. */
bool target_list_add_point(target_list *list, const qv_plan *plan, qv_point given, fault *why);
bool target_list_add_rings(target_list *list, bool shapes, const qv_ring *rings, size_t count,
                           qv_point first, fault *why);
bool target_list_add_wkt(target_list *list, const qv_plan *plan, bool shapes, const char *text,
                         size_t length, fault *why);

/* These give the last target a source or a sensor of its own. A source is projected here. */
bool target_list_add_start(target_list *list, const qv_plan *plan, qv_point given, fault *why);
void target_list_set_start(target_list *list, row_start start);
void target_list_set_sensor(target_list *list, qv_sensor sensor);

/* Returns where the copy starts in the list's text. */
size_t target_list_add_text(target_list *list, const char *string);

/* Returns the last target's kept cells, all of them missing as yet. */
kept_cell *target_list_add_kept(target_list *list, size_t columns);

/* Points the rings at their points, which move while the list grows. */
void target_list_finish(target_list *list);

#endif
