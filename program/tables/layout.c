#include "tables/layout.h"

#include "base/plane.h"
#include "tables/header.h"
#include "tables/numbers.h"

#include <ctype.h>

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
            if (numbers == 0) first_number = count;
            numbers++;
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
    if (row_is_blank(line) || row_is_comment(line) || span_starts_with(line, "sep=")) return true;
    for (const char *delimiter = DELIMITERS; *delimiter != ' '; delimiter++) {
        dialect style = {.delimiter = *delimiter};
        span rest = line;
        cell_take(&style, &rest);
        if (!row_is_blank(rest)) return false;
    }

    bool is_quoted = *line.start == '"' && span_length(line) > 1;
    char first = line.start[is_quoted ? 1 : 0];
    return isalpha((unsigned char)first) || (first & 0x80) || first == '#';
}

/* The guess came from one row. A number under a word there would have changed it. */
static bool holds_throughout(const layout *table, span data) {
    span row;
    layout other;
    while (table->wkt == NO_COLUMN && table->columns > 2 && row_take(table, &data, &row))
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
        if (row_is_blank(line) || row_is_comment(line)) continue;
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
                             "coordinates; add a first line such as %s",
                             QUOTED(line), wanted.pairs ? "from_x,from_y,x,y" : "id,x,y");
        if (could_be_header(table, words)) break;
        table->title = words;
        return true;
    }

    *at = span_length(words) > 0 ? words.start : top.end;
    return span_length(words) == 0 ||
           fail_with(why, "'%.*s' is neither a target nor a header; name the columns %s%s",
                     QUOTED(words), wanted.pairs ? "from_x and from_y, and then " : "",
                     wanted.shapes ? "wkt, or x and y" : "x and y, or lon and lat");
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

/* It also learns whether the coordinates could be degrees. */
void layout_learn_numbers(layout *table, span data, const size_t *others, size_t other_count) {
    bool seen[NUMBER_UNSURE_COMMA + 1] = {false};
    span row;
    table_row cells;
    fault ignored;
    while (row_take(table, &data, &row) && row_split(table, row, &cells, &ignored)) {
        qv_point point = NOWHERE;
        seen[number_read(cells.x.text, &point.x)] = true;
        seen[number_read(cells.y.text, &point.y)] = true;
        if (could_be_lonlat(point)) table->holds_degrees = true;

        double value;
        for (size_t i = 0; i < other_count; i++)
            if (others[i] != NO_COLUMN)
                seen[number_read(cell_at(&table->style, row, others[i]).text, &value)] = true;
    }

    /* Semicolons are what spreadsheets write where the comma is the decimal mark. */
    bool by_custom = table->style.delimiter == ';' && !seen[NUMBER_POINT];
    table->style.decimal_points = seen[NUMBER_POINT];
    table->style.decimal_commas = seen[NUMBER_COMMA] || (by_custom && seen[NUMBER_UNSURE_COMMA]);
}

static bool accept_header(span top, const header *named, const char **at, fault *why) {
    span row = named->table.header;
    *at = row.start;
    if (named->repeats)
        return fail_with(why, "the header '%.*s' names the same thing twice; rename one column",
                         QUOTED(row));

    const char *stray = find_data_in((span){top.start, row.start});
    *at = stray ? stray : row.end;
    return !stray || fail_with(why, "this row stands above the header; put the header first");
}

bool layout_detect(span top, preference wanted, layout *found, const char **at, fault *why) {
    header named;
    *at = top.start;
    if (header_find(top, wanted, &named)) {
        *found = named.table;
        if (!accept_header(top, &named, at, why)) return false;
    } else if (!detect_bare(top, wanted, found, at, why)) {
        return false;
    }

    layout_learn_numbers(found, (span){*at, top.end}, NULL, 0);
    return true;
}
