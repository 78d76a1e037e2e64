/* A table with a column of WKT, as QGIS, PostGIS and GeoPandas export one. Only that column is
 * read: the one that the header names as a geometry, or else the first that holds WKT. */
#include <string.h>

#include "read/wkt.h"

static const size_t NO_COLUMN = SIZE_MAX;

enum {
    TITLE_ROWS_MAX = 20 /* above the header, as a report or an export may have */
};

typedef struct table {
    qvf_cursor *cursor;
    char separator;
    size_t column;        /* of the geometry */
    bool quote_left_open; /* by the last cell, which so took text that is not its own */
} table;

/* The commonest in the header, outside quotes. A table of one column has none. */
static char separator_of(qvf_cursor cursor) {
    static const char candidates[] = ",;\t|";
    size_t counts[sizeof candidates] = {0}, best = 0;
    bool quoted = false;
    for (const char *c = cursor.at; c < cursor.end && (quoted || *c != '\n'); c++) {
        if (*c == '"') quoted = !quoted;
        const char *candidate = quoted ? NULL : strchr(candidates, *c);
        if (candidate) counts[candidate - candidates]++;
    }
    for (size_t i = 1; candidates[i]; i++)
        if (counts[i] > counts[best]) best = i;
    if (!counts[best]) return '\n';
    return candidates[best];
}

/* Takes a cell, without its quotes, and what ends it. Returns whether its row goes on. The commas
 * of WKT that nobody quoted are within its brackets. */
static bool take_cell(table *t, qvf_cursor *cell) {
    qvf_cursor *cursor = t->cursor;
    while (cursor->at < cursor->end && *cursor->at == ' ') cursor->at++;
    qvf_line(cursor);
    *cell = *cursor;

    bool has_quotes = cursor->at < cursor->end && *cursor->at == '"', quoted = false;
    bool bare_wkt =
        cursor->at < cursor->end && qvf_is_letter(*cursor->at) && qvf_starts_wkt(*cursor);
    bool runs_past_quote = false;
    int depth = 0;
    for (; cursor->at < cursor->end; cursor->at++) {
        char c = *cursor->at;
        if (has_quotes && c == '"') quoted = !quoted;
        if (bare_wkt && c == '(') depth++;
        if (bare_wkt && c == ')') depth--;
        if (!quoted && (c == '\n' || (c == t->separator && depth <= 0))) break;
        if (has_quotes && !quoted && c != '"' && c != ' ') runs_past_quote = true;
    }

    t->quote_left_open = quoted || runs_past_quote;
    cell->end = cursor->at;
    while (cell->end > cell->at && cell->end[-1] == ' ') cell->end--;
    if (has_quotes) cell->at++;
    if (has_quotes && cell->end > cell->at && cell->end[-1] == '"') cell->end--;
    return cursor->at < cursor->end && *cursor->at++ != '\n';
}

static bool names_geometry(qvf_cursor cell) {
    static const char *const names[] = {"wkt",      "geometry", "geom",     "the_geom",
                                        "wkt_geom", "shape",    "st_astext"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        qvf_cursor rest = cell;
        if (qvf_take_prefix(&rest, names[i]) && qvf_at_end(&rest)) return true;
    }
    return false;
}

static bool holds_wkt(qvf_cursor cell) {
    return memchr(cell.at, '(', (size_t)(cell.end - cell.at)) && qvf_starts_wkt(cell);
}

/* Takes a row, and returns the first column, from `first` on, whose cell passes the test. */
static size_t find_column(table *t, size_t first, bool (*test)(qvf_cursor)) {
    size_t found = NO_COLUMN;
    bool more = true;
    for (size_t column = 0; more; column++) {
        qvf_cursor cell;
        more = take_cell(t, &cell);
        if (found == NO_COLUMN && column >= first && test(cell)) found = column;
    }
    return found;
}

/* Whether a cell of the row at the cursor passes the test. `after` is the next row. */
static bool row_has(qvf_cursor row, bool (*test)(qvf_cursor), qvf_cursor *after) {
    table t = {.cursor = after, .separator = separator_of(row)};
    *after = row;
    return find_column(&t, 0, test) != NO_COLUMN;
}

/* Moves on to a row that names the geometry, if one comes before any that holds some. */
static void skip_titles(qvf_cursor *cursor) {
    qvf_cursor row = *cursor, next;
    for (int i = 0; i <= TITLE_ROWS_MAX && row.at < row.end; i++, row = next) {
        if (row_has(row, holds_wkt, &next)) return;
        if (!row_has(row, names_geometry, &next)) continue;
        *cursor = row;
        return;
    }
}

/* Takes the header, if there is one, and what comes before it: titles, and the line by which Excel
 * is told the separator. */
static table start_table(qvf_cursor *cursor) {
    table t = {.cursor = cursor, .column = NO_COLUMN};
    if (qvf_take_prefix(cursor, "sep=") && cursor->at < cursor->end) cursor->at++;
    qvf_at_end(cursor);
    skip_titles(cursor);
    t.separator = separator_of(*cursor);

    qvf_cursor rest;
    bool has_header = !row_has(*cursor, holds_wkt, &rest);
    size_t named = has_header ? find_column(&t, 0, names_geometry) : NO_COLUMN;

    /* The first rows may have no geometry. R gives its column of row names no header. */
    rest = *cursor;
    table ahead = {.cursor = &rest, .separator = t.separator};
    while (t.column == NO_COLUMN && rest.at < rest.end)
        t.column = find_column(&ahead, named == NO_COLUMN ? 0 : named, holds_wkt);
    if (t.column == NO_COLUMN && named != NO_COLUMN) {
        rest = *cursor;
        t.column = find_column(&ahead, 0, holds_wkt);
    }
    return t;
}

bool qvf_starts_wkt_table(qvf_cursor cursor) {
    return start_table(&cursor).column != NO_COLUMN;
}

static bool is_null(qvf_cursor cell) {
    if (!qvf_take_word(&cell, "null") && !qvf_take_word(&cell, "none")) qvf_take_word(&cell, "na");
    return qvf_at_end(&cell);
}

bool qvf_read_wkt_table(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim) {
    table t = start_table(cursor);
    for (size_t column = 0; cursor->at < cursor->end;) {
        qvf_cursor cell;
        bool more = take_cell(&t, &cell);
        if (t.quote_left_open)
            return QVF_FAIL(cursor->report, cell.line,
                            "a quote is never closed; close it, and double any within a cell");
        if (column == t.column && !is_null(cell) && !qvf_read_wkt(&cell, raw, claim)) return false;
        column = more ? column + 1 : 0;
    }
    return true;
}
