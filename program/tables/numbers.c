#include "tables/numbers.h"

#include <ctype.h>
#include <quickvis_formats.h>

enum {
    NUMBER_LENGTH_MAX = 1200, /* the exact decimal of any double fits */
    GROUP_LENGTH = 4          /* a thousands separator and three digits */
};

#define MINUS_SIGN "\xe2\x88\x92"
#define EN_DASH "\xe2\x80\x93"
#define NARROW_NO_BREAK_SPACE "\xe2\x80\xaf"
#define THIN_SPACE "\xe2\x80\x89"
#define CURLY_APOSTROPHE "\xe2\x80\x99"

/* Whether the text is 1 to 3 digits that start with no zero, and then groups of a mark and 3. */
static bool is_grouped(span text, char mark) {
    if (span_length(text) <= GROUP_LENGTH) return false;
    if (*text.start == '-' || *text.start == '+') text.start++;
    size_t length = span_length(text);
    if (length % GROUP_LENGTH == 0 || *text.start == '0') return false;
    for (size_t i = 0; i < length; i++)
        if ((length - i) % GROUP_LENGTH == 0 ? text.start[i] != mark
                                             : !isdigit((unsigned char)text.start[i]))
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
        if (isdigit((unsigned char)*text.start)) {
            plain[length++] = *text.start++;
            continue;
        }

        if (span_take_word(&text, MINUS_SIGN) || span_take_word(&text, EN_DASH))
            plain[length++] = '-';
        else if (span_take_word(&text, NO_BREAK_SPACE) ||
                 span_take_word(&text, NARROW_NO_BREAK_SPACE) ||
                 span_take_word(&text, THIN_SPACE) || span_take_word(&text, CURLY_APOSTROPHE) ||
                 span_take_word(&text, "'"))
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
    if (parses_whole(text, '.', value)) {
        if (!points) return NUMBER_WHOLE;
        return is_grouped(text, '.') ? NUMBER_UNSURE_POINT : NUMBER_POINT;
    }
    if (parses_whole(text, ',', value))
        return is_grouped(text, ',') ? NUMBER_UNSURE_COMMA : NUMBER_COMMA;

    if (parses_grouped(text, ' ', '.', value)) return points ? NUMBER_POINT : NUMBER_WHOLE;
    if (commas && parses_grouped(text, ',', '.', value)) return NUMBER_POINT;
    if (parses_grouped(text, ' ', ',', value) || parses_grouped(text, '.', ',', value))
        return NUMBER_COMMA;
    return NUMBER_NONE;
}

bool is_number(span text) {
    double ignored;
    return number_read(text, &ignored) != NUMBER_NONE;
}

bool cell_number(const dialect *style, span text, const char *column, double *value, fault *why) {
    if (!style->decimal_commas && parses_whole(text, '.', value)) return true;
    if (!style->decimal_points && style->decimal_commas && parses_whole(text, ',', value))
        return true;

    switch (number_read(text, value)) {
    case NUMBER_NONE:
        if (span_length(text) == 0)
            return fail_with(why, "%s is empty; fill it in or remove the row", column);
        return fail_with(why, "%s is '%.*s', which is not a finite number", column, QUOTED(text));
    case NUMBER_COMMA:
        if (style->decimal_commas) return true;
        return fail_with(why,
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
    return fail_with(why,
                     "%s is '%.*s', which could be a fraction or thousands; save the table with "
                     "decimal points and no thousands separators",
                     column, QUOTED(text));
}
