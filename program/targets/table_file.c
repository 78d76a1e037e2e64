/* Targets from a table, which is read through a window that slides over its text. */
#include "tables/header.h"
#include "targets/files.h"

#include <limits.h>
#include <stdlib.h>

enum {
    BLOCK = 1 << 16,         /* read at a time, and looked at to learn a table's layout */
    PREVIEW_BYTES = 1 << 20, /* some 15,000 pairs */
    EXACT_DIGITS = 15        /* any number with no more survives being read as a double */
};

typedef struct taken_row {
    size_t length, line;
} taken_row;

/* ---- The window ------------------------------------------------------------------------------ */

static span unread(const table_file *self) {
    return (span){self->window.bytes + self->next, self->window.bytes + self->window.length};
}

static void advance(table_file *self, const char *to) {
    const char *at = unread(self).start;
    self->next += (size_t)(to - at);
    while (at < to) {
        at = memchr(at, '\n', (size_t)(to - at));
        if (!at) break;
        self->line++;
        at++;
    }
}

/* Reads at least as much again as is waiting, so that a long row is scanned only a few times. */
static bool refill(table_file *self, const target_file *file, fault *why) {
    buffer *window = &self->window;
    size_t waiting = window->length - self->next, got = 0;
    if (waiting > TABLE_ROW_MAX)
        return fail_with(why,
                         "%s, line %zu: the row is longer than the limit of %d bytes; is a quote "
                         "left open?",
                         file->name, self->line, TABLE_ROW_MAX);
    if (self->next > 0) memmove(window->bytes, window->bytes + self->next, waiting);
    window->length = waiting;
    self->next = 0;

    size_t wanted = waiting > BLOCK ? waiting : BLOCK;
    if (waiting + wanted > TABLE_ROW_MAX) wanted = TABLE_ROW_MAX + 1 - waiting;

    qv_fault cause;
    if (qv_text_read(file->text, buffer_room(window, wanted), wanted, &got, &cause) != QV_OK)
        return fail_with(why, "%s", cause.message);
    window->length += got;
    self->at_end = got < wanted;
    return true;
}

/* The whole lines that are waiting. */
static span whole_lines(const table_file *self) {
    span text = unread(self);
    while (!self->at_end && text.end > text.start && text.end[-1] != '\n') text.end--;
    return text;
}

/* ---- Choosing the columns -------------------------------------------------------------------- */

/* --id takes a name or else a number from 1, since a column may have no name. */
static size_t column_called(const name_list *names, const char *wanted) {
    size_t column = names_find(names, wanted);
    if (column != NO_NAME) return column;

    char *end;
    unsigned long number = strtoul(wanted, &end, 10);
    return *end == '\0' && number >= 1 && number <= names->count ? number - 1 : NO_COLUMN;
}

static bool choose_ids(layout *table, const target_file *file, const name_list *names) {
    if (file->wanted.id_is_optional) {
        size_t column = names_find(names, file->wanted.id_column);
        if (column != NO_NAME) table->id = column;
        return true;
    }

    table->id = column_called(names, file->wanted.id_column);
    if (table->id != NO_COLUMN) return true;

    buffer known = {0};
    put_names(&known, names);
    note("%s has no column '%s'; give --id one of %.*s, or its number", file->name,
         file->wanted.id_column, (int)known.length, known.bytes);
    buffer_free(&known);
    return false;
}

static void note_conversion(const target_file *file) {
    note("note: converted the longitudes and latitudes of %s, taken as WGS 84, to the map's "
         "coordinate system",
         file->name);
}

static bool has_column(const void *names, const char *name) {
    return header_column(names, name, 0) != NO_COLUMN;
}

static bool choose_fields(table_file *self, const target_file *file, const name_list *names) {
    fault why;
    if (!fields_choose(&file->wanted, has_column, names, &self->fields, &why)) {
        buffer known = {0};
        put_names(&known, names);
        bool has_header = span_length(self->table.header) > 0;
        note("%s: %s; it has %.*s", file->name, why.message,
             has_header ? (int)known.length : INT_MAX, has_header ? known.bytes : "no header");
        buffer_free(&known);
        return false;
    }

    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const char *name = self->fields.names[i];
        size_t column = name ? header_column(names, name, 0) : NO_COLUMN;
        if (name && header_column(names, name, column + 1) != NO_COLUMN)
            return fail("%s has two columns '%s'; rename one", file->name, name);
        self->field_columns[i] = column;
    }
    if (self->fields.converts_start && !self->converts) note_conversion(file);
    layout_learn_numbers(&self->table, whole_lines(self), self->field_columns, FIELD_COUNT);
    return true;
}

/* A pair's source is kept: no column of the results has it. */
static bool is_used(const layout *table, size_t column) {
    return column == table->id || column == table->x || column == table->y ||
           column == table->wkt || column == table->second_x || column == table->second_y;
}

static bool choose_kept_columns(table_file *self, target_file *file, const name_list *names) {
    self->kept_columns = reallocate(NULL, names->count, sizeof(size_t));
    for (size_t column = 0; column < names->count; column++) {
        if (is_used(&self->table, column)) continue;
        buffer name = {0};
        put(&name, names->items[column]);
        if (name.length == 0) put_format(&name, "column_%zu", column + 1);

        self->kept_columns[file->kept_names.count] = column;
        names_add(&file->kept_names, name.bytes, name.length);
        buffer_free(&name);
    }

    return file->kept_names.count <= KEPT_COLUMNS_MAX ||
           fail("%s has more columns than the limit of %d for --keep-columns", file->name,
                KEPT_COLUMNS_MAX);
}

/* Results that are numbered from 1 would be joined to the wrong rows by such a column. */
static void point_to_row_numbers(const target_file *file, const name_list *names) {
    size_t column = header_row_numbers(names);
    if (column == NO_COLUMN) return;

    const char *name = names->items[column];
    const char *rows = file->wanted.sources ? "sources" : "targets";
    if (*name && !strchr(name, ' '))
        note("note: %s has no column id, so its %s are numbered from 1; --id %s takes that "
             "column instead",
             file->name, rows, name);
    else
        note("note: %s has no column id, so its %s are numbered from 1; --id %zu takes its "
             "row names instead",
             file->name, rows, column + 1);
}

static bool choose_columns(table_file *self, target_file *file) {
    layout *table = &self->table;
    if (table->columns == 0) return true; /* the file is empty */
    name_list names = {0};
    header_names(table, &names);

    bool chosen = (!file->wanted.id_column || choose_ids(table, file, &names)) &&
                  (!wants_fields(&file->wanted) || choose_fields(self, file, &names)) &&
                  (!file->wanted.keep_columns || choose_kept_columns(self, file, &names));
    if (chosen && table->id == NO_COLUMN && !file->wanted.id_column &&
        span_length(table->header) > 0)
        point_to_row_numbers(file, &names);

    names_free(&names);
    return chosen;
}

/* ---- Starting -------------------------------------------------------------------------------- */

/* For longitudes and latitudes, where the map is in something else. */
static void choose_conversion(table_file *self, const target_file *file) {
    const qv_plan *plan = file->wanted.plan;
    self->converts = self->table.holds_degrees && qv_plan_prj(plan);
    if (self->converts)
        note_conversion(file);
    else if (self->table.holds_degrees)
        note("note: %s has longitudes and latitudes, but the map is read as planar, so they are "
             "taken as x and y; use --lonlat if the map is in degrees",
             file->name);
}

static void note_doubts(const layout *table, const target_file *file) {
    if (span_length(table->title) > 0)
        note("note: %s has no header, and '%.*s' is taken for a title", file->name,
             QUOTED(table->title));
    if (table->may_have_row_names)
        note("warning: the rows of %s have a cell more than its header, and the last is taken for "
             "a stray delimiter; if the first is R's row name, write with row.names = FALSE",
             file->name);
}

bool table_start(table_file *self, target_file *file, bool first) {
    self->next = self->window.length = 0;
    self->line = 1;
    self->at_end = false;

    fault why;
    do {
        if (!refill(self, file, &why)) return fail("%s", why.message);
    } while (!self->at_end && span_length(whole_lines(self)) < BLOCK / 2);

    bool lonlat = qv_plan_is_lonlat(file->wanted.plan);
    preference wanted = {file->wanted.shapes, lonlat, file->wanted.pairs,
                         file->wanted.id_column != NULL};
    layout found;
    const char *at;
    bool clear = layout_detect(whole_lines(self), wanted, &found, &at, &why);
    advance(self, at);
    if (!clear) return fail("%s, line %zu: %s", file->name, self->line, why.message);
    if (!first) return true;

    self->table = found;
    note_doubts(&found, file);
    if (found.names_lonlat && !lonlat) choose_conversion(self, file);
    return choose_columns(self, file);
}

void table_free(table_file *self) {
    buffer_free(&self->window);
    free(self->kept_columns);
}

/* ---- Taking and parsing ---------------------------------------------------------------------- */

bool table_take(table_file *self, const target_file *file, target_list *list, size_t most) {
    size_t kept_bytes = file->kept_names.count * sizeof(kept_cell);
    if (kept_bytes > 0 && most > LIST_BYTES_MAX / kept_bytes) most = LIST_BYTES_MAX / kept_bytes;

    while (list->row_count < most && list->unparsed.length < LIST_BYTES_MAX) {
        span text = unread(self), row = row_at(&self->table.style, text);
        if (row.end == text.end && !self->at_end) {
            if (!refill(self, file, &list->stop)) return false;
            continue;
        }
        if (span_length(row) == 0) return false;

        if (!row_is_skipped(&self->table, row)) {
            if (list->row_count == list->row_capacity)
                list->rows = reserve(list->rows, &list->row_capacity, list->row_count + 1,
                                     sizeof(taken_row));
            list->rows[list->row_count++] = (taken_row){span_length(row), self->line};
            put_bytes(&list->unparsed, row.start, span_length(row));
        }
        advance(self, row.end);
    }
    return true;
}

bool table_preview(table_file *self, const target_file *file, target_list *list) {
    while (!self->at_end && span_length(unread(self)) < PREVIEW_BYTES)
        if (!refill(self, file, &list->stop)) return false;

    /* A copy that ends with the window takes rows from it, and leaves it as it is. */
    table_file ahead = *self;
    ahead.window.length = self->next + span_length(whole_lines(self));
    ahead.at_end = true;
    table_take(&ahead, file, list, SIZE_MAX);
    return true;
}

static bool add_target(const table_file *self, const target_file *file, span row,
                       const table_row *cells, target_list *list, fault *why) {
    const qv_plan *plan = file->wanted.plan;
    if (self->table.wkt != NO_COLUMN) {
        span wkt = cells->wkt.text;
        if (span_length(wkt) == 0)
            return fail_with(why, "the geometry is empty; fill it in or remove the row");
        return target_list_add_wkt(list, plan, file->wanted.shapes, wkt.start, span_length(wkt),
                                   why);
    }

    qv_point point;
    return row_point(&self->table, row, cells, &point, why) &&
           (!self->converts || convert_lonlat(plan, list, &point, why)) &&
           target_list_add_point(list, plan, point, why);
}

static size_t add_text(target_list *list, cell from) {
    size_t start = list->text.length;
    cell_put(&list->text, from);
    put_char(&list->text, '\0');
    return start;
}

/* Whether JSON would read the text as a number and lose nothing: not 007, nor a long code. */
static bool is_plain_number(const char *text) {
    static const char DIGITS[] = "0123456789";
    if (*text == '-') text++;
    size_t whole = strspn(text, DIGITS);
    if (whole == 0 || (whole > 1 && *text == '0')) return false;
    if (text[whole] != '.') return text[whole] == '\0' && whole <= EXACT_DIGITS;

    const char *fraction = text + whole + 1;
    return *fraction && fraction[strspn(fraction, DIGITS)] == '\0';
}

static void add_kept_cells(const table_file *self, size_t count, span row, target_list *list) {
    kept_cell *kept = target_list_add_kept(list, count);
    for (size_t column = 0, i = 0; i < count; column++) {
        cell next = cell_take(&self->table.style, &row);
        if (column != self->kept_columns[i]) continue;

        if (span_length(next.text) > 0) {
            kept[i].value = add_text(list, next);
            kept[i].is_json =
                !next.quoted && is_plain_number(target_list_text(list, kept[i].value));
        }
        i++;
    }
}

static bool add_fields(const table_file *self, const target_file *file, span row, target_list *list,
                       fault *why) {
    const dialect *style = &self->table.style;
    span texts[FIELD_COUNT] = {0};
    for (size_t i = 0; i < FIELD_COUNT; i++)
        if (self->fields.names[i]) texts[i] = cell_at(style, row, self->field_columns[i]).text;
    return fields_add(&file->wanted, &self->fields, style, texts, list, why);
}

static bool parse_row(const table_file *self, const target_file *file, span row, target_list *list,
                      fault *why) {
    table_row cells;
    if (!row_split(&self->table, row, &cells, why) ||
        !add_target(self, file, row, &cells, list, why) ||
        (wants_fields(&file->wanted) && !add_fields(self, file, row, list, why)))
        return false;

    if (self->table.id != NO_COLUMN) list->items[list->count - 1].id = add_text(list, cells.id);
    if (file->kept_names.count > 0) add_kept_cells(self, file->kept_names.count, row, list);
    return true;
}

void table_parse(const table_file *self, const target_file *file, target_list *list) {
    const char *start = list->unparsed.bytes;
    for (size_t i = 0; i < list->row_count; i++) {
        span row = {start, start + list->rows[i].length};
        fault why;
        if (!parse_row(self, file, row, list, &why)) {
            fault_write(&list->stop, "%s, line %zu: %s", file->name, list->rows[i].line,
                        why.message);
            return;
        }
        start = row.end;
    }
}
