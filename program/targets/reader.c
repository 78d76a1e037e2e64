#include "tables/layout.h"
#include "targets/targets.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    BLOCK = 1 << 16,         /* read at a time, and looked at to learn a table's layout */
    LIST_BYTES_MAX = 1 << 23 /* keeps a list of large shapes small */
};

struct target_reader {
    const char *name;
    const qv_plan *plan;
    bool shapes;
    FILE *file;
    off_t origin, size; /* the size is 0 if it is not known */
    qv_text *text;
    qv_features *features; /* NULL for a table */
    uint64_t taken;
    bool finished;

    layout table;
    buffer window; /* the text from `next` on has not been taken */
    size_t next, line;
    bool at_end;
};

static span unread(const target_reader *reader) {
    return (span){reader->window.bytes + reader->next,
                  reader->window.bytes + reader->window.length};
}

static void advance(target_reader *reader, const char *to) {
    const char *at = unread(reader).start;
    reader->next += (size_t)(to - at);
    while (at < to && (at = memchr(at, '\n', (size_t)(to - at)))) {
        reader->line++;
        at++;
    }
}

/* Reads at least as much again as is waiting, so that a long row is scanned only a few times. */
static bool refill(target_reader *reader, fault *why) {
    buffer *window = &reader->window;
    size_t waiting = window->length - reader->next, got = 0;
    if (waiting > TABLE_ROW_MAX)
        return fail_with(why,
                         "%s, line %zu: the row is longer than the limit of %d bytes; is a quote "
                         "left open?",
                         reader->name, reader->line, TABLE_ROW_MAX);
    if (reader->next > 0) memmove(window->bytes, window->bytes + reader->next, waiting);
    window->length = waiting;
    reader->next = 0;

    size_t wanted = waiting > BLOCK ? waiting : BLOCK;
    if (waiting + wanted > TABLE_ROW_MAX) wanted = TABLE_ROW_MAX + 1 - waiting;

    qv_fault cause;
    if (qv_text_read(reader->text, buffer_room(window, wanted), wanted, &got, &cause) != QV_OK)
        return fail_with(why, "%s", cause.message);
    window->length += got;
    reader->at_end = got < wanted;
    return true;
}

/* The whole lines that are waiting. */
static span whole_lines(const target_reader *reader) {
    span text = unread(reader);
    while (!reader->at_end && text.end > text.start && text.end[-1] != '\n') text.end--;
    return text;
}

static bool start_table(target_reader *reader) {
    fault why;
    do {
        if (!refill(reader, &why)) return fail("%s", why.message);
    } while (!reader->at_end && span_length(whole_lines(reader)) < BLOCK / 2);

    const char *at;
    preference wanted = {reader->shapes, qv_plan_is_lonlat(reader->plan)};
    bool clear = layout_detect(whole_lines(reader), wanted, &reader->table, &at, &why);
    advance(reader, at);
    return clear || fail("%s, line %zu: %s", reader->name, reader->line, why.message);
}

static bool start(target_reader *reader) {
    qv_fault cause;
    reader->taken = reader->next = reader->window.length = 0;
    reader->line = 1;
    reader->finished = reader->at_end = false;
    if (qv_text_create(reader->file, reader->name, &reader->text, &cause) != QV_OK)
        return fail("%s", cause.message);
    if (!qv_text_is_json(reader->text)) return start_table(reader);
    /* Points are projected later, so that they can be written back as they were given. */
    const qv_plan *projection = reader->shapes ? reader->plan : NULL;
    if (qv_features_create(reader->text, projection, &reader->features) != QV_OK) out_of_memory();
    return true;
}

static void stop(target_reader *reader) {
    if (reader->features) qv_features_destroy(reader->features);
    if (reader->text) qv_text_destroy(reader->text);
    reader->features = NULL;
    reader->text = NULL;
}

static void close_file(target_reader *reader) {
    if (reader->file && reader->file != stdin) fclose(reader->file);
}

static bool spool(target_reader *reader) {
    FILE *copy = tmpfile();
    bool copied = copy != NULL;
    char block[BUFSIZ];
    for (size_t got; copied && (got = fread(block, 1, sizeof block, reader->file)) > 0;)
        copied = fwrite(block, 1, got, copy) == got;
    copied = copied && !ferror(reader->file) && fseek(copy, 0, SEEK_SET) == 0;
    if (!copied) note("cannot keep a copy of %s: %s", reader->name, strerror(errno));
    close_file(reader);
    reader->file = copy;
    return copied;
}

static bool open_file(target_reader *reader, const char *path, bool twice) {
    bool standard = strcmp(path, "-") == 0;
    struct stat facts;
    reader->name = standard ? "standard input" : path;
    reader->file = standard ? stdin : fopen(path, "rb");
    if (!reader->file || fstat(fileno(reader->file), &facts) != 0)
        return fail("cannot read %s: %s", reader->name, strerror(errno));
    if (S_ISDIR(facts.st_mode)) return fail("cannot read %s: %s", reader->name, strerror(EISDIR));
    if (!S_ISREG(facts.st_mode)) return !twice || spool(reader);
    reader->origin = ftello(reader->file);
    reader->size = facts.st_size;
    return true;
}

target_reader *targets_open(const char *path, const qv_plan *plan, bool shapes, bool twice) {
    target_reader *reader = reallocate(NULL, 1, sizeof *reader);
    *reader = (target_reader){.plan = plan, .shapes = shapes};
    if (!open_file(reader, path, twice) || !start(reader)) {
        targets_close(reader);
        return NULL;
    }

    span title = reader->table.title;
    if (title.start != title.end)
        note("note: %s has no header, and '%.*s' is taken for a title", reader->name,
             QUOTED(title));
    if (reader->table.names_lonlat && !qv_plan_is_lonlat(plan))
        note("note: %s has longitudes and latitudes, but the map is read as planar, so they are "
             "taken as x and y; use --lonlat if the map is in degrees",
             reader->name);
    return reader;
}

bool targets_rewind(target_reader *reader) {
    stop(reader);
    if (fseeko(reader->file, reader->origin, SEEK_SET) != 0)
        return fail("cannot read %s again: %s", reader->name, strerror(errno));
    return start(reader);
}

void targets_close(target_reader *reader) {
    if (!reader) return;
    stop(reader);
    close_file(reader);
    buffer_free(&reader->window);
    free(reader);
}

double targets_progress(const target_reader *reader) {
    return reader->size > 0 ? (double)ftello(reader->file) / (double)reader->size : -1;
}

/* ---- Taking and parsing ---------------------------------------------------------------------- */

static bool fail_at_line(const target_reader *reader, size_t line, const fault *why,
                         fault *stop_at) {
    return fail_with(stop_at, "%s, line %zu: %s", reader->name, line, why->message);
}

/* These two return whether more may follow. */
static bool take_rows(target_reader *reader, target_list *list, size_t most) {
    while (list->row_count < most && list->unparsed.length < LIST_BYTES_MAX) {
        span text = unread(reader), row = row_at(&reader->table.style, text);
        if (row.end == text.end && !reader->at_end) {
            if (!refill(reader, &list->stop)) return false;
            continue;
        }
        if (span_length(row) == 0) return false;

        if (!layout_skips(&reader->table, row)) {
            list->rows =
                reserve(list->rows, &list->row_capacity, list->row_count + 1, sizeof(taken_row));
            list->rows[list->row_count++] = (taken_row){span_length(row), reader->line};
            put_bytes(&list->unparsed, row.start, span_length(row));
        }
        advance(reader, row.end);
    }
    return true;
}

static bool take_features(target_reader *reader, target_list *list, size_t most) {
    while (list->count < most &&
           list->ids.length + list->point_count * sizeof(qv_point) < LIST_BYTES_MAX) {
        const qv_feature *next;
        qv_fault cause;
        fault why;
        if (qv_features_next(reader->features, &next, &cause) != QV_OK)
            return fail_with(&list->stop, "%s", cause.message);
        if (!next) return false;
        if (!target_list_add_rings(list, reader->plan, reader->shapes, next->rings, next->count,
                                   &why))
            return fail_at_line(reader, next->line, &why, &list->stop);
        if (!next->id) continue;
        list->items[list->count - 1].id = list->ids.length;
        put_bytes(&list->ids, next->id, strlen(next->id) + 1);
    }
    return true;
}

bool targets_take(target_reader *reader, target_list *list, size_t most) {
    target_list_clear(list);
    if (reader->finished) return false;
    list->first_number = reader->taken + 1;
    reader->finished = !(reader->features ? take_features : take_rows)(reader, list, most);
    reader->taken += list->count + list->row_count;
    return true;
}

static bool parse_row(const target_reader *reader, target_list *list, span text, fault *why) {
    table_row row;
    if (!layout_read(&reader->table, text, &row, why)) return false;
    if (reader->table.wkt == NO_COLUMN) {
        if (!target_list_add_point(list, reader->plan, row.point, why)) return false;
    } else {
        span wkt = row.wkt.text;
        if (span_length(wkt) == 0)
            return fail_with(why, "the geometry is empty; fill it in or remove the row");
        if (!target_list_add_wkt(list, reader->plan, reader->shapes, wkt.start, span_length(wkt),
                                 why))
            return false;
    }

    if (reader->table.id != NO_COLUMN) {
        list->items[list->count - 1].id = list->ids.length;
        cell_put(&list->ids, row.id);
        put_char(&list->ids, '\0');
    }
    return true;
}

void targets_parse(const target_reader *reader, target_list *list) {
    const char *start_of_row = list->unparsed.bytes;
    for (size_t i = 0; i < list->row_count; i++) {
        span row = {start_of_row, start_of_row + list->rows[i].length};
        fault why;
        if (!parse_row(reader, list, row, &why)) {
            fail_at_line(reader, list->rows[i].line, &why, &list->stop);
            break;
        }
        start_of_row = row.end;
    }
    target_list_finish(list);
}
