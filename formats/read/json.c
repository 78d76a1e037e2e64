#include "read/json.h"

#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"
#include "base/text.h"

enum {
    WHOLE_DIGITS_MAX = 18,  /* any whole number of so many fits in a json_int_t */
    BYTES_PER_BRACKET = 200 /* that Jansson takes for an array of two numbers */
};

/* ---- One value ------------------------------------------------------------------------------- */

/* The end of the string, word or number that starts here, or else of this one byte. */
static const char *end_of_token(const char *at, const char *end) {
    static const char marks[] = "{}[]:,\" \t\n\r";
    const char *next = at + 1;
    if (*at == '"') {
        while (next < end && *next != '"') next += *next == '\\' && next + 1 < end ? 2 : 1;
        return next < end ? next + 1 : end;
    }
    if (strchr(marks, *at)) return next;
    while (next < end && !strchr(marks, *next)) next++;
    return next;
}

static bool is_not_finite(qvf_cursor token) {
    qvf_take(&token, '-');
    return (qvf_take_word(&token, "nan") || qvf_take_word(&token, "infinity")) &&
           qvf_at_end(&token);
}

static bool is_long_whole(qvf_cursor token) {
    qvf_take(&token, '-');
    for (const char *c = token.at; c < token.end; c++)
        if (*c < '0' || *c > '9') return false;
    return token.end - token.at > WHOLE_DIGITS_MAX;
}

/* In an array a long number may be a coordinate, and must stay a number. */
static bool append_mended(qvf_string *out, const char *token, size_t length, bool is_member) {
    qvf_cursor cursor = qvf_cursor_over(token, length, NULL);
    if (is_not_finite(cursor)) return qvf_string_append(out, "null", strlen("null"));
    if (!is_long_whole(cursor)) return qvf_string_append(out, token, length);

    if (is_member && !qvf_string_append(out, "\"", 1)) return false;
    const char *ending = is_member ? "\"" : ".0";
    return qvf_string_append(out, token, length) && qvf_string_append(out, ending, strlen(ending));
}

static bool mend(const char *text, size_t length, qvf_string *out) {
    bool after_colon = false;
    for (const char *at = text, *end = text + length; at < end;) {
        const char *next = end_of_token(at, end);
        if (!append_mended(out, at, (size_t)(next - at), after_colon)) return false;
        if (!strchr(" \t\n\r", *at)) after_colon = *at == ':';
        at = next;
    }
    return true;
}

json_t *qvf_json_parse(const char *text, size_t length, json_error_t *error) {
    json_t *value = json_loadb(text, length, JSON_ALLOW_NUL, error);
    if (value || json_error_code(error) == json_error_out_of_memory) return value;

    qvf_string mended = {0};
    if (mend(text, length, &mended) && mended.count)
        value = json_loadb(mended.items, mended.count, JSON_ALLOW_NUL, error);
    free(mended.items);
    return value;
}

char *qvf_json_dump(const json_t *value) {
    /* json_dumps would allocate in whatever way the program has told Jansson to. */
    const size_t flags = JSON_COMPACT | JSON_ENCODE_ANY;
    size_t size = json_dumpb(value, NULL, 0, flags);
    char *text = size ? calloc(size + 1, 1) : NULL;
    if (text && json_dumpb(value, text, size, flags) == size) return text;
    free(text);
    return NULL;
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

/* ---- The stream ------------------------------------------------------------------------------ */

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
            piece->brackets++;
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
        double bytes_held = (double)piece->text.count + (double)piece->brackets * BYTES_PER_BRACKET;
        if (!qvf_afford(stream->report, bytes_held, "its largest feature",
                        "split that, or give the map as WKT"))
            return false;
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
    piece->text.count = piece->brackets = 0;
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
        if (!stream->bare) return gather(stream, &stream->outer);
        qvf_text_skip(stream->text, 1);
        return true;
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

/* Starts on what comes next at the top level. `symbol` is its first byte. */
static bool begin_outer(qvf_json_stream *stream, char symbol) {
    stream->gap_lines = 0;
    stream->bare = symbol == '[';
    if (!stream->bare)
        return begin(stream, &stream->outer, symbol, "a GeoJSON object, or the end of the file");

    qvf_text_skip(stream->text, 1);
    stream->outer.line = line_now(stream);
    stream->in_features = true;
    stream->after_element = false;
    return true;
}

bool qvf_json_next(qvf_json_stream *stream, json_t **object, size_t *line) {
    *object = NULL;
    bool gathered = false;
    do {
        if (!stream->in_features) {
            char symbol;
            if (!next_symbol(stream, &symbol)) return false;
            if (!symbol) return true;
            if (!begin_outer(stream, symbol)) return false;
        }
        while (stream->in_features && !gathered)
            if (!step_in_features(stream, &gathered)) return false;
    } while (stream->bare && !gathered);
    return parse(stream, gathered ? &stream->element : &stream->outer, object, line);
}

json_t *qvf_json_head(const qvf_json_stream *stream) {
    if (!stream->in_features || stream->bare) return NULL;
    qvf_string text = {0};
    json_error_t error;
    bool closed = qvf_string_append(&text, stream->outer.text.items, stream->gap_at) &&
                  qvf_string_append(&text, "]}", 2);
    json_t *head = closed ? qvf_json_parse(text.items, text.count, &error) : NULL;
    free(text.items);
    return head;
}

void qvf_json_stream_free(qvf_json_stream *stream) {
    free(stream->outer.text.items);
    free(stream->element.text.items);
}
