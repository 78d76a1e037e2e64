#include "base/escape.h"

enum {
    NOT_UTF8 = -1,
    DELETE = 0x7f,
    LAST_C1_CONTROL = 0x9f,
    FIRST_SURROGATE = 0xd800,
    LAST_SURROGATE = 0xdfff,
    LAST_CODE_POINT = 0x10ffff
};

static const char REPLACEMENT_CHARACTER[] = "\xef\xbf\xbd";

typedef struct character {
    int code;    /* or NOT_UTF8, for one stray byte */
    size_t size; /* in bytes */
} character;

/* A lead byte has a high bit set for each byte of its character, and each byte that follows is
 * 10xxxxxx. A code point has one right spelling: the shortest. */
static character character_at(const char *at, const char *end) {
    static const int LEAST_OF_SIZE[] = {0, 0, 0x80, 0x800, 0x10000};
    const character stray = {NOT_UTF8, 1};
    unsigned char lead = (unsigned char)*at;
    if (lead <= DELETE) return (character){lead, 1};

    size_t size = 0;
    while (lead & (0x80 >> size)) size++;
    if (size < 2 || size >= COUNT_OF(LEAST_OF_SIZE) || size > (size_t)(end - at)) return stray;

    int code = lead & (0x7f >> size);
    for (size_t i = 1; i < size; i++) {
        if (!continues_a_character(at[i])) return stray;
        code = code << 6 | (at[i] & 0x3f);
    }

    bool is_surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    if (code < LEAST_OF_SIZE[size] || code > LAST_CODE_POINT || is_surrogate) return stray;
    return (character){code, size};
}

/* Besides the control characters proper, Unicode's line separators and its overrides of the
 * direction of writing, which can make a row read as another. */
static bool is_control(int code) {
    return (code >= 0 && code < ' ') || (code >= DELETE && code <= LAST_C1_CONTROL) ||
           (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

static void put_spelled_out(buffer *text, const char *at, const char *end, bool keep_lines) {
    while (at < end) {
        character next = character_at(at, end);
        bool kept = keep_lines && (next.code == '\n' || next.code == '\t');
        if (kept || (next.code != NOT_UTF8 && !is_control(next.code)))
            put_bytes(text, at, next.size);
        else if (next.code == '\t' || next.code == '\n')
            put(text, next.code == '\t' ? "\\t" : "\\n");
        else if (next.size == 1)
            put_format(text, "\\x%02x", (unsigned char)*at);
        else
            put_format(text, "\\u%04x", (unsigned)next.code);
        at += next.size;
    }
}

void put_printable(buffer *text, const char *bytes, size_t size) {
    if (size > 0) put_spelled_out(text, bytes, bytes + size, false);
}

void put_printable_lines(buffer *text, const char *bytes, size_t size) {
    if (size > 0) put_spelled_out(text, bytes, bytes + size, true);
}

void put_json_string(buffer *text, const char *string) {
    put_char(text, '"');
    for (const char *end = string + strlen(string); string < end;) {
        character next = character_at(string, end);
        if (next.code == '"' || next.code == '\\') put_char(text, '\\');

        if (next.code == NOT_UTF8)
            put(text, REPLACEMENT_CHARACTER);
        else if (is_control(next.code))
            put_format(text, "\\u%04x", (unsigned)next.code);
        else
            put_bytes(text, string, next.size);
        string += next.size;
    }
    put_char(text, '"');
}

void put_xml_text(buffer *text, const char *string) {
    for (const char *end = string + strlen(string); string < end;) {
        character next = character_at(string, end);
        if (next.code == NOT_UTF8 || next.code == 0xfffe || next.code == 0xffff)
            put(text, REPLACEMENT_CHARACTER);
        else if (is_control(next.code))
            put_char(text, ' ');
        else if (strchr("<>&\"", *string))
            put_format(text, "&#%d;", next.code);
        else
            put_bytes(text, string, next.size);
        string += next.size;
    }
}

void put_csv_quoted(buffer *text, const char *prefix, const char *string) {
    put_char(text, '"');
    put(text, prefix);
    for (; *string; string++) {
        if (*string == '"') put_char(text, '"');
        put_char(text, *string);
    }
    put_char(text, '"');
}
