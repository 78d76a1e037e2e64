#include "read/json.h"

#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"
#include "base/text.h"

json_t *qvf_json_parse(const char *text, size_t length, json_error_t *error) {
    /* Integers stay integers, so that long ids keep every digit, unless one is too long. */
    json_t *value = json_loadb(text, length, JSON_ALLOW_NUL, error);
    if (!value && json_error_code(error) == json_error_numeric_overflow)
        value = json_loadb(text, length, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, error);
    return value;
}

bool qvf_json_fail(qvf_report *report, size_t line, const json_error_t *error) {
    if (json_error_code(error) == json_error_out_of_memory) return false;
    return QVF_FAIL(report, line, "this is not valid JSON: %s", error->text);
}

json_t *qvf_json_member(json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    for (void *at = json_object_iter(object); at && !value; at = json_object_iter_next(object, at))
        if (qvf_is_word(json_object_iter_key(at), key)) value = json_object_iter_value(at);
    return value;
}

static size_t line_now(const qvf_json_stream *stream) {
    return stream->lines_passed + 1;
}

static bool cut_short(qvf_json_stream *stream) {
    return QVF_FAIL(stream->report, line_now(stream),
                    "the text ends within the object that starts on line %zu; it may have been cut "
                    "short, or lack a bracket or a quote",
                    stream->element.depth ? stream->element.line : stream->outer.line);
}

/* Skips white space, and shows the next byte: NUL at the end. */
static bool next_symbol(qvf_json_stream *stream, char *symbol) {
    for (;;) {
        const char *bytes;
        size_t length;
        if (!qvf_text_peek(stream->text, 1, &bytes, &length)) return false;
        qvf_cursor cursor = qvf_cursor_over(bytes, length, NULL);
        bool all_space = qvf_at_end(&cursor);
        stream->lines_passed += qvf_line(&cursor) - 1;
        qvf_text_skip(stream->text, (size_t)(cursor.at - bytes));
        *symbol = *cursor.at;
        if (!all_space || !length) return true;
    }
}

/* Whether the text ends in `"features": [`. */
static bool opens_features(const qvf_string *text) {
    static const char key[] = "\"features\"";
    size_t end = text->count - 1, length = sizeof key - 1;
    while (end > 0 && strchr(" \t\n:", text->items[end - 1])) end--;
    if (end < length) return false;
    qvf_cursor cursor = qvf_cursor_over(text->items + end - length, length, NULL);
    return qvf_take_prefix(&cursor, key);
}

typedef struct scanner {
    bool in_string, escaped;
    bool stopped; /* at the piece's end, at an array in its top level, or too deep */
} scanner;

static size_t scan(qvf_json_stream *stream, qvf_piece *piece, scanner *s, const char *bytes,
                   size_t length) {
    size_t used = 0;
    while (used < length && !s->stopped) {
        char c = bytes[used++];
        stream->lines_passed += c == '\n';
        if (s->in_string) {
            s->in_string = s->escaped || c != '"';
            s->escaped = !s->escaped && c == '\\';
        } else if (c == '{' || c == '[') {
            piece->depth++;
            s->stopped = piece->depth > QV_NESTING_MAX || (c == '[' && piece->depth == 2);
        } else if (c == '}' || c == ']') {
            s->stopped = --piece->depth == 0;
        } else {
            s->in_string = c == '"';
        }
    }
    return used;
}

/* Gathers a piece up to its end; or for the outer piece, up to its features if they come first. */
static bool gather(qvf_json_stream *stream, qvf_piece *piece) {
    for (scanner s = {0};; s.stopped = false) {
        const char *bytes;
        size_t length;
        if (!qvf_text_peek(stream->text, 1, &bytes, &length)) return false;
        if (!length) return cut_short(stream);
        size_t used = scan(stream, piece, &s, bytes, length);
        if (!qvf_string_append(&piece->text, bytes, used)) return false;
        qvf_text_skip(stream->text, used);

        if (piece->depth > QV_NESTING_MAX)
            return QVF_TOO_LARGE(stream->report, line_now(stream),
                                 "brackets are nested over the limit of %d deep; flatten them",
                                 QV_NESTING_MAX);
        if (piece->text.count > QV_TEXT_MAX)
            return QVF_TOO_LARGE(stream->report, piece->line,
                                 "this object is over the limit of %d bytes; split it",
                                 QV_TEXT_MAX);
        if (piece->depth == 0) return true;
        if (s.stopped && piece == &stream->outer && opens_features(&piece->text)) {
            stream->in_features = true;
            stream->after_element = false;
            stream->gap_at = piece->text.count;
            stream->gap_lines -= stream->lines_passed;
            return true;
        }
    }
}

static bool begin(qvf_json_stream *stream, qvf_piece *piece, char symbol, const char *what) {
    if (symbol != '{') return QVF_FAIL(stream->report, line_now(stream), "expected %s", what);
    piece->text.count = 0;
    piece->line = line_now(stream);
    return gather(stream, piece);
}

static bool parse(qvf_json_stream *stream, const qvf_piece *piece, json_t **object, size_t *line) {
    json_error_t error;
    *line = piece->line;
    *object = qvf_json_parse(piece->text.items, piece->text.count, &error);
    if (*object) return true;
    bool past_gap = piece == &stream->outer && (size_t)error.position > stream->gap_at;
    size_t within = error.line > 0 ? (size_t)error.line - 1 : 0;
    return qvf_json_fail(stream->report, piece->line + within + (past_gap ? stream->gap_lines : 0),
                         &error);
}

/* Gathers the next feature, or else leaves the array and goes on with the outer piece. */
static bool step_in_features(qvf_json_stream *stream, bool *gathered) {
    char symbol;
    if (!next_symbol(stream, &symbol)) return false;
    if (symbol == ']') {
        stream->in_features = false;
        stream->gap_lines += stream->lines_passed;
        return gather(stream, &stream->outer);
    }
    if (stream->after_element && symbol) {
        if (symbol != ',')
            return QVF_FAIL(stream->report, line_now(stream),
                            "expected ',' or ']' after a feature");
        qvf_text_skip(stream->text, 1);
        if (!next_symbol(stream, &symbol)) return false;
    }
    if (!symbol) return cut_short(stream);
    stream->after_element = *gathered = true;
    return begin(stream, &stream->element, symbol, "a feature, which starts with '{'");
}

bool qvf_json_next(qvf_json_stream *stream, json_t **object, size_t *line) {
    *object = NULL;
    if (!stream->in_features) {
        char symbol;
        if (!next_symbol(stream, &symbol)) return false;
        if (!symbol) return true;
        stream->gap_lines = 0;
        if (!begin(stream, &stream->outer, symbol, "a GeoJSON object, or the end of the file"))
            return false;
    }
    bool gathered = false;
    while (stream->in_features && !gathered)
        if (!step_in_features(stream, &gathered)) return false;
    return parse(stream, gathered ? &stream->element : &stream->outer, object, line);
}

void qvf_json_stream_free(qvf_json_stream *stream) {
    free(stream->outer.text.items);
    free(stream->element.text.items);
}
