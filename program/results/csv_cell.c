#include "results/csv_cell.h"

#include "base/escape.h"
#include "tables/numbers.h"

#include <quickvis_formats.h>

enum {
    SPREADSHEET_DIGITS = 11 /* longer numbers are shown, and saved again, with an exponent */
};

/* Spreadsheets in East Asian languages take the full-width forms of = + - @ for the plain ones. */
static bool starts_with_full_width_sign(const char *string) {
    static const char *const SIGNS[] = {"\xef\xbc\x9d", "\xef\xbc\x8b", "\xef\xbc\x8d",
                                        "\xef\xbc\xa0"};
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (strncmp(string, SIGNS[i], strlen(SIGNS[i])) == 0) return true;
    return false;
}

static bool is_formula(const char *string) {
    /* An import may trim the space in front. */
    while (*string == ' ' || *string == '\t' || *string == '\r' || *string == '\n') string++;

    if (*string == '=' || *string == '@') return true;
    if (*string & 0x80) return starts_with_full_width_sign(string);
    if (*string != '+' && *string != '-') return false;

    bool is_lone_sign = string[1] == '\0';
    return !is_lone_sign && !is_number(span_of(string));
}

/* Whether it is a number that a spreadsheet would write back otherwise, as it would 007 or 1e5. */
static bool would_be_respelled(const char *string, size_t length) {
    double ignored;
    return length > 1 && qv_number_parse(string, length, '.', &ignored) == length &&
           (string[0] == '0' || length > SPREADSHEET_DIGITS || strpbrk(string, "+.eE"));
}

bool put_csv_cell(buffer *text, const char *string, bool guard) {
    size_t length = strlen(string);
    bool guarded = guard && is_formula(string);
    bool padded = length > 0 && (string[0] == ' ' || string[length - 1] == ' ');

    if (padded || would_be_respelled(string, length) || strpbrk(string, "\",;\t\r\n")) {
        put_csv_quoted(text, guarded ? "'" : "", string);
    } else {
        if (guarded) put_char(text, '\'');
        put_bytes(text, string, length);
    }
    return guarded;
}
