#include "targets/cells.h"

#include <ctype.h>
#include <quickvis_formats.h>

enum {
    QUOTED_MAX = 48,
    NUMBER_LENGTH_MAX = 1200 /* the exact decimal of any double fits */
};

static const char NO_BREAK_SPACE[] = "\xc2\xa0";

int span_quoted_length(span text) {
    int length = 0,
        available = span_length(text) > QUOTED_MAX ? QUOTED_MAX : (int)span_length(text);
    while (length < available && text.start[length] != '\n') length++;
    while (length > 0 && text.start + length < text.end && (text.start[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static bool is_space(char c) {
    return c == ' ' || c == '\t';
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

static bool take_word(span *text, const char *word) {
    if (!span_starts_with(*text, word)) return false;
    text->start += strlen(word);
    return true;
}

/* Where the brackets of WKT open, or its EMPTY starts; NULL if the text is something else. */
static const char *geometry_body(span text) {
    take_word(&text, "multi");
    if (!take_word(&text, "point") && !take_word(&text, "linestring") &&
        !take_word(&text, "polygon") && !take_word(&text, "geometrycollection"))
        return NULL;
    while (take_word(&text, " ") || take_word(&text, "z") || take_word(&text, "m")) continue;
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
    while (at < end && *at != one && *at != other && *at != '\n') at++;
    return at;
}

static const char *closing_quote(const char *at, const char *end) {
    while ((at = memchr(at, '"', (size_t)(end - at))) && at + 1 < end && at[1] == '"') at += 2;
    return at;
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

void cell_put(buffer *text, cell from) {
    for (const char *at = from.text.start; at < from.text.end; at++) {
        put_char(text, *at);
        if (from.quoted && *at == '"') at++;
    }
}

span row_at(const dialect *style, span text) {
    const char *line_end = memchr(text.start, '\n', span_length(text));
    span line = {text.start, line_end ? line_end + 1 : text.end};
    if (!memchr(line.start, '"', span_length(line))) return line;
    while (!cell_take(style, &text).last) continue;
    return (span){line.start, text.start};
}

bool row_is_blank(span row) {
    for (; row.start < row.end; row.start++) {
        if (*row.start >= '-' && *row.start <= '9') return false; /* the usual way out */
        if (!strchr(" \t\n,;|\"\x1a", *row.start) && !strchr(NO_BREAK_SPACE, *row.start))
            return false;
    }
    return true;
}

/* ---- Numbers --------------------------------------------------------------------------------- */

/* Whether the text is 1 to 3 digits that start with no zero, and then groups of a mark and 3. */
static bool is_grouped(span text, char mark) {
    if (span_length(text) < 5) return false;
    if (*text.start == '-' || *text.start == '+') text.start++;
    size_t length = span_length(text);
    if (length % 4 == 0 || *text.start == '0') return false;
    for (size_t i = 0; i < length; i++)
        if ((length - i) % 4 == 0 ? text.start[i] != mark : !isdigit((unsigned char)text.start[i]))
            return false;
    return true;
}

static bool parses_whole(span text, char point, double *value) {
    size_t length = span_length(text);
    return length > 0 && qv_number_parse(text.start, length, point, value) == length;
}

/* Typographic minus signs become '-', and spaces or apostrophes between digits a plain space. */
static size_t to_ascii(span text, char *plain) {
    size_t length = 0;
    while (text.start < text.end) {
        if (take_word(&text, "\xe2\x88\x92") || take_word(&text, "\xe2\x80\x93"))
            plain[length++] = '-';
        else if (take_word(&text, NO_BREAK_SPACE) || take_word(&text, "\xe2\x80\xaf") ||
                 take_word(&text, "\xe2\x80\x89") || take_word(&text, "\xe2\x80\x99") ||
                 take_word(&text, "'"))
            plain[length++] = ' ';
        else
            plain[length++] = *text.start++;
    }
    return length;
}

/* A number whose thousands are set off by `mark`, and whose decimal mark is `point`. */
static bool parses_grouped(span text, char mark, char point, double *value) {
    const char *fraction = memchr(text.start, point, span_length(text));
    if (!is_grouped((span){text.start, fraction ? fraction : text.end}, mark)) return false;
    char digits[NUMBER_LENGTH_MAX];
    size_t length = 0;
    for (const char *at = text.start; at < text.end; at++)
        if (*at != mark || (fraction && at > fraction)) digits[length++] = *at;
    return parses_whole((span){digits, digits + length}, point, value);
}

number_form number_read(span text, double *value) {
    char plain[NUMBER_LENGTH_MAX] = {0};
    if (span_length(text) > sizeof plain) return NUMBER_NONE;
    size_t length = to_ascii(text, plain);
    text = span_trim((span){plain, plain + length});
    if (span_length(text) > 2 && span_starts_with(text, "=\"") && text.end[-1] == '"')
        text = (span){text.start + 2, text.end - 1};

    bool points = memchr(text.start, '.', span_length(text));
    bool commas = memchr(text.start, ',', span_length(text));
    if (parses_whole(text, '.', value))
        return !points ? NUMBER_WHOLE : is_grouped(text, '.') ? NUMBER_UNSURE_POINT : NUMBER_POINT;
    if (parses_whole(text, ',', value))
        return is_grouped(text, ',') ? NUMBER_UNSURE_COMMA : NUMBER_COMMA;
    if (parses_grouped(text, ' ', '.', value)) return points ? NUMBER_POINT : NUMBER_WHOLE;
    if (commas && parses_grouped(text, ',', '.', value)) return NUMBER_POINT;
    if (parses_grouped(text, ' ', ',', value) || parses_grouped(text, '.', ',', value))
        return NUMBER_COMMA;
    return NUMBER_NONE;
}

bool cell_number(const dialect *style, span text, const char *column, double *value, fault *why) {
    if (!style->decimal_commas && parses_whole(text, '.', value)) return true;
    if (!style->decimal_points && style->decimal_commas && parses_whole(text, ',', value))
        return true;
    switch (number_read(text, value)) {
    case NUMBER_NONE:
        if (span_length(text) == 0)
            return blame(why, "%s is empty; fill it in or remove the row", column);
        return blame(why, "%s is '%.*s', which is not a finite number", column, QUOTED(text));
    case NUMBER_COMMA:
        if (style->decimal_commas) return true;
        return blame(why,
                     "%s is '%.*s', but the rows at the top have no decimal commas; use one "
                     "decimal mark throughout",
                     column, QUOTED(text));
    case NUMBER_UNSURE_POINT:
        if (!style->decimal_commas) return true;
        break;
    case NUMBER_UNSURE_COMMA:
        if (style->decimal_commas && !style->decimal_points) return true;
        break;
    default:
        return true;
    }
    return blame(why,
                 "%s is '%.*s', which could be a fraction or thousands; save the table with "
                 "decimal points and no thousands separators",
                 column, QUOTED(text));
}
