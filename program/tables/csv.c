#include "tables/csv.h"

#include "base/escape.h"

#include <ctype.h>

enum {
    QUOTED_MAX = 48 /* bytes of a cell or a row that a message repeats */
};

int span_quoted_length(span text) {
    int length = 0,
        available = span_length(text) > QUOTED_MAX ? QUOTED_MAX : (int)span_length(text);
    while (length < available && text.start[length] != '\n') length++;
    while (length > 0 && text.start + length < text.end &&
           continues_a_character(text.start[length]))
        length--;
    return length;
}

static bool is_space(char c) {
    return c == ' ' || c == '\t';
}

/* A digit, a minus sign, a point or a slash: most of a table, and told by one comparison. */
static bool is_part_of_a_number(char c) {
    return c >= '-' && c <= '9';
}

span span_trim(span text) {
    while (text.start < text.end) {
        bool two = span_length(text) >= 2;
        if (is_space(*text.start))
            text.start++;
        else if (is_space(text.end[-1]))
            text.end--;
        else if (two && memcmp(text.start, NO_BREAK_SPACE, 2) == 0)
            text.start += 2;
        else if (two && memcmp(text.end - 2, NO_BREAK_SPACE, 2) == 0)
            text.end -= 2;
        else
            break;
    }
    return text;
}

bool span_starts_with(span text, const char *lower_case) {
    for (; *lower_case; lower_case++, text.start++)
        if (text.start == text.end ||
            tolower((unsigned char)*text.start) != (unsigned char)*lower_case)
            return false;
    return true;
}

bool span_take_word(span *text, const char *word) {
    if (!span_starts_with(*text, word)) return false;
    text->start += strlen(word);
    return true;
}

/* Where the brackets of WKT open, or its EMPTY starts; NULL if the text is something else. */
static const char *geometry_body(span text) {
    span_take_word(&text, "multi");
    if (!span_take_word(&text, "point") && !span_take_word(&text, "linestring") &&
        !span_take_word(&text, "polygon") && !span_take_word(&text, "geometrycollection"))
        return NULL;
    while (span_take_word(&text, " ") || span_take_word(&text, "z") || span_take_word(&text, "m"))
        continue;
    return span_starts_with(text, "(") || span_starts_with(text, "empty") ? text.start : NULL;
}

bool starts_like_geometry(span text) {
    return geometry_body(span_trim(text)) != NULL;
}

/* ---- Cells and rows -------------------------------------------------------------------------- */

static const char *skip_padding(const dialect *style, const char *at, const char *end) {
    while (at < end && is_space(*at) && !(*at == '\t' && style->delimiter == '\t')) at++;
    return at;
}

static const char *skip_geometry(const char *at, const char *end) {
    const char *body = geometry_body((span){at, end});
    if (!body) return at;
    if (*body != '(') return body;
    for (size_t depth = 0; body < end && *body != '\n'; body++) {
        if (*body == '(') depth++;
        if (*body == ')' && --depth == 0) break;
    }
    return body;
}

static const char *skip_to_delimiter(const dialect *style, const char *at, const char *end) {
    char one = style->delimiter, other = (char)(one == ' ' ? '\t' : one);
    while (at < end && is_part_of_a_number(*at)) at++;
    while (at < end && *at != one && *at != other && *at != '\n') at++;
    return at;
}

static const char *closing_quote(const char *at, const char *end) {
    for (;; at += 2) {
        at = memchr(at, '"', (size_t)(end - at));
        bool is_doubled = at && at + 1 < end && at[1] == '"';
        if (!is_doubled) return at;
    }
}

cell cell_take(const dialect *style, span *rest) {
    const char *end = rest->end, *start = skip_padding(style, rest->start, end), *stop;
    cell found = {.quoted = start < end && *start == '"'};
    if (found.quoted) {
        const char *quote = closing_quote(start + 1, end);
        found.text = (span){start + 1, quote ? quote : end};
        stop = quote ? skip_to_delimiter(style, quote + 1, end) : end;
        found.broken = !quote || span_length(span_trim((span){quote + 1, stop})) > 0;
    } else {
        stop = style->bare_geometry ? skip_geometry(start, end) : start;
        stop = skip_to_delimiter(style, stop, end);
        found.text = span_trim((span){start, stop});
    }

    if (style->delimiter == ' ') stop = skip_padding(style, stop, end);
    found.last = stop == end || *stop == '\n';
    rest->start = stop < end && (found.last || style->delimiter != ' ') ? stop + 1 : stop;
    return found;
}

cell cell_at(const dialect *style, span row, size_t column) {
    cell found = cell_take(style, &row);
    for (; column > 0; column--) found = cell_take(style, &row);
    return found;
}

size_t count_cells(const dialect *style, span row) {
    size_t count = 1;
    while (!cell_take(style, &row).last) count++;
    return count;
}

void cell_put(buffer *text, cell from) {
    for (const char *at = from.text.start; at < from.text.end; at++) {
        put_char(text, *at);
        if (from.quoted && *at == '"') at++;
    }
}

span line_at(span text) {
    const char *end = memchr(text.start, '\n', span_length(text));
    return (span){text.start, end ? end + 1 : text.end};
}

span row_at(const dialect *style, span text) {
    span line = line_at(text);
    if (!memchr(line.start, '"', span_length(line))) return line;
    while (!cell_take(style, &text).last) continue;
    return (span){line.start, text.start};
}

bool row_is_blank(span row) {
    for (; row.start < row.end; row.start++) {
        if (is_part_of_a_number(*row.start)) return false; /* the usual way out */
        if (!strchr(" \t\n,;|\"\x1a", *row.start) && !strchr(NO_BREAK_SPACE, *row.start))
            return false;
    }
    return true;
}
