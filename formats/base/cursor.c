#include "base/cursor.h"

#include <math.h>
#include <string.h>

enum {
    QUOTE_MAX = 24,
    RECORD_SEPARATOR = 0x1E /* leads each text of a GeoJSON sequence */
};

/* The functions of ctype.h would follow the locale. */
static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool qvf_is_letter(char c) {
    return lower(c) >= 'a' && lower(c) <= 'z';
}

/* The bytes of the white space character here, or 0. Pasted text brings no-break spaces. */
static size_t space_at(const char *at, const char *end) {
    if (*at == ' ' || (*at >= '\t' && *at <= '\r') || *at == RECORD_SEPARATOR) return 1;
    return *at == '\xC2' && end - at >= 2 && at[1] == '\xA0' ? 2 : 0;
}

qvf_cursor qvf_cursor_over(const char *text, size_t length, qvf_report *report) {
    return (qvf_cursor){text, text, text + length, text, 1, report};
}

size_t qvf_line(qvf_cursor *cursor) {
    for (;;) {
        const char *found = memchr(cursor->counted, '\n', (size_t)(cursor->at - cursor->counted));
        cursor->counted = found ? found + 1 : cursor->at;
        if (!found) return cursor->line;
        cursor->line++;
    }
}

bool qvf_at_end(qvf_cursor *cursor) {
    while (cursor->at < cursor->end) {
        size_t space = space_at(cursor->at, cursor->end);
        if (!space) return false;
        cursor->at += space;
    }
    return true;
}

bool qvf_take(qvf_cursor *cursor, char symbol) {
    if (qvf_at_end(cursor) || *cursor->at != symbol) return false;
    cursor->at++;
    return true;
}

bool qvf_take_prefix(qvf_cursor *cursor, const char *keyword) {
    if (qvf_at_end(cursor)) return false;
    const char *at = cursor->at;
    for (; *keyword; keyword++, at++)
        if (at == cursor->end || lower(*at) != *keyword) return false;
    cursor->at = at;
    return true;
}

bool qvf_take_word(qvf_cursor *cursor, const char *keyword) {
    if (!qvf_take_prefix(cursor, keyword)) return false;
    if (cursor->at == cursor->end || !qvf_is_letter(*cursor->at)) return true;
    cursor->at -= strlen(keyword);
    return false;
}

bool qvf_is_word(const char *text, const char *keyword) {
    for (; *keyword; keyword++, text++)
        if (lower(*text) != *keyword) return false;
    return *text == '\0';
}

static bool ends_token(const char *at, const char *end) {
    return at == end || *at == ',' || *at == ')' || *at == '(' || *at == ';' || space_at(at, end);
}

bool qvf_take_number(qvf_cursor *cursor, double *value) {
    if (qvf_at_end(cursor)) return false;
    size_t used = qv_number_parse(cursor->at, (size_t)(cursor->end - cursor->at), '.', value);
    if (!used || !ends_token(cursor->at + used, cursor->end)) return false;
    cursor->at += used;
    return true;
}

bool qvf_take_integer(qvf_cursor *cursor, int64_t *value) {
    const char *start = cursor->at;
    double number;
    if (!qvf_take_number(cursor, &number) || number != floor(number)) {
        cursor->at = start;
        return false;
    }
    *value = (int64_t)fmax(-1e18, fmin(number, 1e18)); /* every caller has a far lower limit */
    return true;
}

void qvf_set_expected(qvf_cursor *cursor, const char *what) {
    if (qvf_at_end(cursor)) {
        while (cursor->at > cursor->counted && cursor->at[-1] == '\n') cursor->at--;
        qvf_set_fault(cursor->report, QV_BAD_MAP, qvf_line(cursor),
                      "expected %s, but the text ends; it may have been cut short", what);
        return;
    }
    const char *at = cursor->at, *stop = at + 1;
    while (!ends_token(stop, cursor->end) && stop - at < QUOTE_MAX) stop++;
    for (int i = 0; i < 3 && stop < cursor->end && (*stop & 0xC0) == 0x80; i++) stop++;

    /* WKT is often one long line, where only the column helps. */
    size_t line = qvf_line(cursor), column = 1;
    for (const char *c = at; c > cursor->start && c[-1] != '\n'; c--)
        column += (c[-1] & 0xC0) != 0x80;
    qvf_set_fault(cursor->report, QV_BAD_MAP, line, "expected %s, but column %zu has '%.*s'", what,
                  column, (int)(stop - at), at);
}
