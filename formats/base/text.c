#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"

enum {
    CHUNK = 1 << 16,
    MAGIC_SIZE = 256,
    CHARACTER_MAX = 4, /* bytes, in any of the encodings */
    GROWTH_MAX = 3,    /* UTF-8 bytes for one byte read */
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    DOS_END_OF_FILE = 0x1A
};

struct qv_text {
    FILE *file;
    char *name;
    qvf_report report;
    size_t width; /* of a code unit, in bytes */
    bool big_endian, ended, after_return;
    qvf_string decoded;
    size_t consumed; /* of `decoded` */
    size_t raw_count;
    unsigned char raw[CHUNK];
    size_t magic_count;
    unsigned char magic[MAGIC_SIZE];
};

static bool read_raw(qv_text *text) {
    if (text->ended) return true;
    text->raw_count += fread(text->raw + text->raw_count, 1, CHUNK - text->raw_count, text->file);
    text->ended = text->raw_count < CHUNK;
    return !ferror(text->file) || qvf_fail_system(&text->report, "read", "it");
}

static uint32_t unit_at(const unsigned char *bytes, size_t width, bool big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++) unit = unit << 8 | bytes[big_endian ? i : width - 1 - i];
    return unit;
}

/* Without a mark, wide text shows itself by being mostly Latin: units from 1 to 255. */
static bool looks_like(const qv_text *text, size_t width, bool big_endian) {
    size_t units = (text->raw_count < 256 ? text->raw_count : 256) / width, latin = 0;
    if (units && unit_at(text->raw, width, big_endian) == BYTE_ORDER_MARK) return true;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(text->raw + i * width, width, big_endian);
        latin += unit > 0 && unit < 256;
    }
    return 2 * latin > units;
}

static void detect_width(qv_text *text) {
    for (text->width = 4; text->width > 1; text->width /= 2) {
        text->big_endian = looks_like(text, text->width, true);
        if (text->big_endian || looks_like(text, text->width, false)) return;
    }
}

static bool is_character(uint32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/* Both decoders return the bytes used. */
static size_t decode_narrow(const unsigned char *bytes, size_t available, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = from_windows_1252(bytes[0]);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) return 1;
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (length > available) return 1;
    uint32_t utf8 = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 1;
        utf8 = utf8 << 6 | (bytes[i] & 0x3FU);
    }
    if (utf8 < least[length] || !is_character(utf8)) return 1;
    *code = utf8;
    return length;
}

static size_t decode_wide(const qv_text *text, const unsigned char *bytes, size_t available,
                          uint32_t *code) {
    if (available < text->width) return 0;
    *code = unit_at(bytes, text->width, text->big_endian);
    if (text->width == 2 && available >= 4 && *code >> 10 == 0xD800 >> 10) {
        uint32_t second = unit_at(bytes + 2, 2, text->big_endian);
        if (second >> 10 == 0xDC00 >> 10) {
            *code = 0x10000 + ((*code & 0x3FF) << 10 | (second & 0x3FF));
            return 4;
        }
    }
    if (!is_character(*code)) *code = REPLACEMENT;
    return text->width;
}

static char *encode(char *out, uint32_t code) {
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    while (more--) *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

bool qvf_append_as_utf8(qvf_string *string, const char *text) {
    size_t length = strlen(text);
    if (!QV_MAKE_ROOM(*string, GROWTH_MAX * length + 1)) return false;
    char *out = string->items + string->count;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        at += decode_narrow((const unsigned char *)text + at, length - at, &code);
        out = encode(out, code);
    }
    *out = '\0';
    string->count = (size_t)(out - string->items);
    return true;
}

bool qvf_is_printable(const char *text) {
    for (size_t at = 0, length = strlen(text); at < length;) {
        const unsigned char *bytes = (const unsigned char *)text + at;
        uint32_t code;
        size_t used = decode_narrow(bytes, length - at, &code);
        bool control = code < ' ' || (code >= 0x7F && code < 0xA0);
        if (control || (used == 1 && *bytes >= 0x80)) return false;
        at += used;
    }
    return true;
}

/* How many bytes are plain ASCII that needs no attention. */
static size_t plain_run(const unsigned char *bytes, size_t available) {
    size_t count = 0;
    while (count < available &&
           ((bytes[count] >= ' ' && bytes[count] < 0x80) || bytes[count] == '\n'))
        count++;
    return count;
}

static bool decode_chunk(qv_text *text) {
    if (!read_raw(text) || !QV_MAKE_ROOM(text->decoded, GROWTH_MAX * text->raw_count + 1))
        return false;
    /* The last few bytes may be the start of a character, and wait for the next chunk. */
    size_t at = 0, stop = text->ended ? text->raw_count : text->raw_count - CHARACTER_MAX;
    char *out = text->decoded.items + text->decoded.count;
    while (at < stop) {
        const unsigned char *bytes = text->raw + at;
        size_t used = text->width == 1 && !text->after_return ? plain_run(bytes, stop - at) : 0;
        if (used) {
            memcpy(out, bytes, used);
            out += used;
            at += used;
            continue;
        }
        uint32_t code = 0;
        used = text->width == 1 ? decode_narrow(bytes, text->raw_count - at, &code)
                                : decode_wide(text, bytes, text->raw_count - at, &code);
        if (!used)
            return QVF_FAIL(&text->report, 0,
                            "it stops in the middle of a character; copy it again");
        if (!code)
            return QVF_FAIL(&text->report, 0,
                            "it holds zero bytes, so it is damaged or is not text");
        at += used;
        bool second_half = code == '\n' && text->after_return;
        text->after_return = code == '\r';
        /* Files that were joined have marks in the middle too. */
        if (!second_half && code != BYTE_ORDER_MARK && code != DOS_END_OF_FILE)
            out = encode(out, code == '\r' ? '\n' : code);
    }
    *out = '\0';
    text->decoded.count = (size_t)(out - text->decoded.items);
    text->raw_count -= at;
    memmove(text->raw, text->raw + at, text->raw_count);
    return true;
}

bool qvf_text_peek(qv_text *text, size_t wanted, const char **bytes, size_t *length) {
    qvf_string *decoded = &text->decoded;
    if (text->report.fault.status != QV_OK) return false;
    while (decoded->count - text->consumed < wanted && (!text->ended || text->raw_count)) {
        if (text->consumed) {
            decoded->count -= text->consumed;
            memmove(decoded->items, decoded->items + text->consumed, decoded->count);
            text->consumed = 0;
        }
        if (decoded->count > QV_TEXT_MAX)
            return QVF_TOO_LARGE(&text->report, 0, "it is over the limit of %d bytes; split it",
                                 QV_TEXT_MAX);
        /* The fault is kept, so that a failure to look ahead is not lost. */
        if (qvf_conclude(&text->report, decode_chunk(text), NULL) != QV_OK) return false;
    }
    *bytes = decoded->items ? decoded->items + text->consumed : "";
    *length = decoded->count - text->consumed;
    return true;
}

void qvf_text_skip(qv_text *text, size_t length) {
    text->consumed += length;
}

qvf_report *qvf_text_report(qv_text *text) {
    return &text->report;
}

const unsigned char *qvf_text_magic(const qv_text *text, size_t *length) {
    *length = text->magic_count;
    return text->magic;
}

qv_status qv_text_create(FILE *file, const char *name, qv_text **text, qv_fault *fault) {
    if (!file || !name || !text) return qvf_refuse(fault, "qv_text_create was given NULL");
    *text = NULL;
    qv_text *made = calloc(1, sizeof *made);
    if (!made) return qvf_conclude(&(qvf_report){0}, false, fault);
    made->file = file;
    made->report.file = made->name = strdup(name);
    qv_status status = qvf_conclude(&made->report, made->name && read_raw(made), fault);
    if (status != QV_OK) {
        qv_text_destroy(made);
        return status;
    }
    detect_width(made);
    made->magic_count = made->raw_count < MAGIC_SIZE ? made->raw_count : MAGIC_SIZE;
    memcpy(made->magic, made->raw, made->magic_count);
    *text = made;
    return QV_OK;
}

void qv_text_destroy(qv_text *text) {
    if (!text) return;
    qvf_report_free(&text->report);
    free(text->name);
    free(text->decoded.items);
    free(text);
}

qv_status qv_text_read(qv_text *text, char *buffer, size_t capacity, size_t *length,
                       qv_fault *fault) {
    if (!text || !buffer || !length) return qvf_refuse(fault, "qv_text_read was given NULL");
    for (*length = 0; *length < capacity;) {
        const char *bytes;
        size_t available;
        if (!qvf_text_peek(text, 1, &bytes, &available))
            return qvf_conclude(&text->report, false, fault);
        if (!available) break;
        if (available > capacity - *length) available = capacity - *length;
        memcpy(buffer + *length, bytes, available);
        qvf_text_skip(text, available);
        *length += available;
    }
    return QV_OK;
}

bool qv_text_is_json(qv_text *text) {
    const char *bytes;
    size_t length;
    if (!text || !qvf_text_peek(text, QVF_SNIFFED, &bytes, &length)) return false;
    /* The quote tells it from a table whose first id is a {GUID}. */
    qvf_cursor cursor = qvf_cursor_over(bytes, length, NULL);
    qvf_take(&cursor, '[');
    return qvf_take(&cursor, '{') && (qvf_take(&cursor, '"') || qvf_take(&cursor, '}'));
}
