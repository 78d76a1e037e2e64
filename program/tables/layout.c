#include "tables/layout.h"

#include "tables/numbers.h"

#include <ctype.h>

enum {
    TITLE_LINES_MAX = 200
};

/* The likeliest to be meant come first: a table of tabs or semicolons may hold commas too. */
static const char DELIMITERS[] = "\t;|, ";

typedef enum role {
    ROLE_ID,
    ROLE_X,
    ROLE_Y,
    ROLE_LON,
    ROLE_LAT,
    ROLE_WKT,
    ROLE_NONE
} role;

static const struct {
    const char *name;
    role meaning;
} NAMES[] = {{"id", ROLE_ID},        {"x", ROLE_X},          {"y", ROLE_Y},
             {"easting", ROLE_X},    {"northing", ROLE_Y},   {"lon", ROLE_LON},
             {"long", ROLE_LON},     {"lng", ROLE_LON},      {"longitude", ROLE_LON},
             {"lat", ROLE_LAT},      {"latitude", ROLE_LAT}, {"wkt", ROLE_WKT},
             {"geometry", ROLE_WKT}, {"geom", ROLE_WKT}};

static layout layout_with(char delimiter) {
    return (layout){.style = {.delimiter = delimiter, .bare_geometry = true},
                    .id = NO_COLUMN,
                    .x = NO_COLUMN,
                    .y = NO_COLUMN,
                    .wkt = NO_COLUMN};
}

/* ---- Rows of data ---------------------------------------------------------------------------- */

/* The space sets it apart from a spreadsheet's #N/A, which must be refused and not skipped. */
static bool is_comment(span row) {
    return *row.start == '#' && (span_length(row) == 1 || isspace((unsigned char)row.start[1]));
}

bool layout_skips(const layout *table, span row) {
    if (row_is_blank(row)) return true;
    if (!is_comment(row)) return false;
    /* A row may start with an id such as "# 12". */
    return table->x == 0 || table->y == 0 || table->wkt == 0 ||
           !memchr(row.start, table->style.delimiter, span_length(row));
}

/* Finds the cells that matter, and checks that the row has the table's shape. */
static bool split(const layout *table, span row, table_row *read, span *x, span *y, fault *why) {
    size_t count = 0, filled = 0;
    span rest = row;
    *x = *y = (span){row.start, row.start};
    read->id = read->wkt = (cell){.text = *x};
    for (bool last = false; !last; count++) {
        cell next = cell_take(&table->style, &rest);
        if (next.broken)
            return fail_with(why, "the quotes in '%.*s' do not pair up; inside quotes, write \"\"",
                             QUOTED(row));
        if (count == table->x) *x = next.text;
        if (count == table->y) *y = next.text;
        if (count == table->id) read->id = next;
        if (count == table->wkt) read->wkt = next;
        if (span_length(next.text) > 0) filled = count + 1;
        last = next.last;
    }

    /* Between spaces an empty cell leaves no trace, so the others could be in the wrong columns. */
    if (filled > table->columns || (count < table->columns && table->style.delimiter == ' '))
        return fail_with(why, "'%.*s' has %zu cells, and the table %zu columns; %s", QUOTED(row),
                         count, table->columns,
                         table->style.delimiter == ','
                             ? "quote cells that hold a comma, and use decimal points"
                             : "give every row the same cells");
    return true;
}

bool layout_read(const layout *table, span row, table_row *read, fault *why) {
    span x, y;
    if (!split(table, row, read, &x, &y, why)) return false;
    if (table->wkt != NO_COLUMN) return true;
    bool lonlat = table->names_lonlat;
    return cell_number(&table->style, x, lonlat ? "the longitude" : "x", &read->point.x, why) &&
           cell_number(&table->style, y, lonlat ? "the latitude" : "y", &read->point.y, why);
}

/* Takes the next row of data from the front of the text; false if there is none. */
static bool take_row(const layout *table, span *text, span *row) {
    while (text->start < text->end) {
        *row = row_at(&table->style, *text);
        text->start = row->end;
        if (!layout_skips(table, *row)) return true;
    }
    return false;
}

static bool is_number(span text) {
    double value;
    return number_read(text, &value) != NUMBER_NONE;
}

static bool first_row_fits(const layout *table, span data) {
    span row, x, y;
    table_row read;
    fault ignored;
    return take_row(table, &data, &row) && split(table, row, &read, &x, &y, &ignored) &&
           (table->wkt != NO_COLUMN || (is_number(x) && is_number(y)));
}

static void learn_decimal_mark(layout *table, span data) {
    bool seen[NUMBER_UNSURE_COMMA + 1] = {false};
    span row, x, y;
    table_row read;
    fault ignored;
    double value;
    while (take_row(table, &data, &row) && split(table, row, &read, &x, &y, &ignored)) {
        seen[number_read(x, &value)] = true;
        seen[number_read(y, &value)] = true;
    }

    /* Semicolons are what spreadsheets write where the comma is the decimal mark. */
    bool by_custom = table->style.delimiter == ';' && !seen[NUMBER_POINT];
    table->style.decimal_points = seen[NUMBER_POINT];
    table->style.decimal_commas = seen[NUMBER_COMMA] || (by_custom && seen[NUMBER_UNSURE_COMMA]);
}

/* ---- With a header --------------------------------------------------------------------------- */

/* A unit may follow the name in brackets: "X (m)". */
static role role_of(span name) {
    const char *end = name.start;
    while (end < name.end && *end != '(' && *end != '[') end++;
    name = span_trim((span){name.start, end});
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (span_length(name) == strlen(NAMES[i].name) && span_starts_with(name, NAMES[i].name))
            return NAMES[i].meaning;
    return ROLE_NONE;
}

typedef struct header {
    layout table;
    span row;
    bool repeats; /* a column that matters is named twice */
} header;

static bool read_header(span text, char delimiter, preference wanted, header *found) {
    layout table = layout_with(delimiter);
    size_t column[ROLE_NONE + 1] = {0}, times[ROLE_NONE + 1] = {0};
    span rest = text;
    if (*rest.start == '#') rest.start++; /* as NumPy and gnuplot write it */
    for (bool last = false; !last; table.columns++) {
        cell next = cell_take(&table.style, &rest);
        role meaning = role_of(next.text);
        column[meaning] = table.columns;
        times[meaning]++;
        last = next.last;
    }

    bool planar = times[ROLE_X] && times[ROLE_Y], lonlat = times[ROLE_LON] && times[ROLE_LAT];
    bool repeats = times[ROLE_ID] > 1;
    if (times[ROLE_WKT] && (wanted.shapes || !(planar || lonlat))) {
        table.wkt = column[ROLE_WKT];
        repeats |= times[ROLE_WKT] > 1;
    } else if (planar || lonlat) {
        table.names_lonlat = lonlat && (wanted.lonlat || !planar);
        role x = table.names_lonlat ? ROLE_LON : ROLE_X, y = table.names_lonlat ? ROLE_LAT : ROLE_Y;
        table.x = column[x];
        table.y = column[y];
        repeats |= times[x] > 1 || times[y] > 1;
    } else {
        return false;
    }
    if (times[ROLE_ID]) table.id = column[ROLE_ID];
    table.style.bare_geometry = times[ROLE_WKT] > 0;
    *found = (header){table, {text.start, rest.start}, repeats};
    return true;
}

static span line_at(span text) {
    const char *end = memchr(text.start, '\n', span_length(text));
    return (span){text.start, end ? end + 1 : text.end};
}

/* A title may happen to name the columns too, so a header with data under it is preferred. */
static bool find_header(span top, preference wanted, header *found) {
    bool any = false;
    for (int line = 0; line < TITLE_LINES_MAX && top.start < top.end; line++) {
        for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
            header next;
            if (!read_header(top, *delimiter, wanted, &next)) continue;
            bool fits = first_row_fits(&next.table, (span){next.row.end, top.end});
            if (fits || !any) *found = next;
            if (fits) return true;
            any = true;
        }
        top.start = line_at(top).end;
    }
    return any;
}

/* ---- Without a header ------------------------------------------------------------------------ */

typedef enum verdict {
    NOT_DATA,
    UNCLEAR, /* data, but more than two columns could be the coordinates */
    CLEAR
} verdict;

static verdict guess_columns(span row, char delimiter, layout *table) {
    *table = layout_with(delimiter);
    size_t numbers = 0, shapes = 0, others = 0, other = 0, count = 0;
    size_t first_number = 0, last_number = 0;
    for (bool last = false; !last; count++) {
        cell next = cell_take(&table->style, &row);
        last = next.last;
        if (span_length(next.text) == 0) continue;
        table->columns = count + 1;
        if (starts_like_geometry(next.text)) {
            table->wkt = count;
            shapes++;
        } else if (is_number(next.text)) {
            if (numbers++ == 0) first_number = count;
            last_number = count;
        } else {
            other = count;
            others++;
        }
    }

    if (shapes > 0) {
        if (numbers + others == 1) table->id = others ? other : first_number;
        return shapes == 1 ? CLEAR : UNCLEAR;
    }

    if (numbers != 2) return numbers > 2 ? UNCLEAR : NOT_DATA;
    if (last_number != first_number + 1) return NOT_DATA;
    table->x = first_number;
    table->y = last_number;
    if (others == 1) table->id = other;
    return CLEAR;
}

static verdict guess_layout(span row, layout *table) {
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        verdict found = guess_columns(row, *delimiter, table);
        if (found != NOT_DATA) return found;
    }
    return NOT_DATA;
}

/* Words that cannot be the names of columns, nor a row with a slip in it. */
static bool is_title(span line) {
    if (row_is_blank(line) || is_comment(line) || span_starts_with(line, "sep=")) return true;
    for (const char *delimiter = DELIMITERS; *delimiter != ' '; delimiter++) {
        dialect style = {.delimiter = *delimiter};
        span rest = line;
        cell_take(&style, &rest);
        if (!row_is_blank(rest)) return false;
    }

    char first = line.start[*line.start == '"' && span_length(line) > 1];
    return isalpha((unsigned char)first) || (first & 0x80) || first == '#';
}

static size_t count_cells(const dialect *style, span row) {
    size_t count = 1;
    while (!cell_take(style, &row).last) count++;
    return count;
}

/* The guess came from one row. A number under a word there would have changed it. */
static bool holds_throughout(const layout *table, span data) {
    span row;
    layout other;
    while (table->wkt == NO_COLUMN && table->columns > 2 && take_row(table, &data, &row))
        if (guess_columns(row, table->style.delimiter, &other) == UNCLEAR) return false;
    return true;
}

/* Between spaces, "Floor 2 2024" is as much a title as a row, so the next line decides. */
static verdict guess_top_layout(span top, layout *table) {
    span line = line_at(top);
    layout next;
    verdict found = guess_layout(top, table);
    bool overruled = found != NOT_DATA && table->wkt == NO_COLUMN && is_title(line) &&
                     guess_layout((span){line.end, top.end}, &next) == CLEAR &&
                     next.style.delimiter != table->style.delimiter;
    return overruled ? NOT_DATA : found;
}

/* Over columns between spaces, a word for each column is a header whose names we do not know. */
static bool could_be_header(const layout *table, span title) {
    return table->style.delimiter == ' ' && span_length(title) > 0 &&
           count_cells(&table->style, title) == table->columns;
}

static bool detect_bare(span top, preference wanted, layout *table, const char **at, fault *why) {
    span words = {top.start, top.start}; /* the last line that was not data */
    *table = layout_with(',');
    for (; top.start < top.end; top.start = line_at(top).end) {
        span line = line_at(top);
        if (row_is_blank(line) || is_comment(line)) continue;
        verdict found = guess_top_layout(top, table);
        if (found == NOT_DATA) {
            words = line;
            if (is_title(line)) continue;
            break;
        }
        *at = line.start;
        if (found == UNCLEAR || !holds_throughout(table, top))
            return fail_with(why,
                             "with no header it is not clear which columns of '%.*s' are the "
                             "coordinates; add a first line such as id,x,y",
                             QUOTED(line));
        if (could_be_header(table, words)) break;
        table->title = words;
        return true;
    }

    *at = span_length(words) > 0 ? words.start : top.end;
    return span_length(words) == 0 ||
           fail_with(why, "'%.*s' is neither a target nor a header; name the columns %s",
                     QUOTED(words), wanted.shapes ? "wkt, or x and y" : "x and y, or lon and lat");
}

/* ---- Either ---------------------------------------------------------------------------------- */

/* A row of data above the header would be lost as part of the title. */
static const char *find_data_in(span title) {
    for (; title.start < title.end; title.start = line_at(title).end) {
        layout table;
        span line = line_at(title);
        if (guess_layout(line, &table) == CLEAR && !is_title(line)) return line.start;
    }
    return NULL;
}

bool layout_detect(span top, preference wanted, layout *found, const char **at, fault *why) {
    header named;
    *at = top.start;
    if (find_header(top, wanted, &named)) {
        *found = named.table;
        *at = named.row.start;
        if (named.repeats)
            return fail_with(why, "the header '%.*s' names the same thing twice; rename one column",
                             QUOTED(named.row));
        const char *stray = find_data_in((span){top.start, named.row.start});
        *at = stray ? stray : named.row.end;
        if (stray) return fail_with(why, "this row stands above the header; put the header first");
    } else if (!detect_bare(top, wanted, found, at, why)) {
        return false;
    }
    learn_decimal_mark(found, (span){*at, top.end});
    return true;
}
