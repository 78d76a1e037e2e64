/* Moving AI grids: a header of type, height and width, the word "map", and a line for each row. */
#include "read/raster.h"

static void skip_token(qvf_cursor *cursor) {
    while (cursor->at < cursor->end && (unsigned char)*cursor->at > ' ') cursor->at++;
}

static bool read_header(qvf_cursor *cursor, int64_t *width, int64_t *height) {
    bool has_width = false, has_height = false;
    while (!has_width || !has_height || !qvf_take_word(cursor, "map")) {
        if (qvf_take_word(cursor, "type")) {
            qvf_at_end(cursor);
            skip_token(cursor); /* it says how to move between cells; a walk here goes any way */
        } else if (qvf_take_word(cursor, "width")) {
            has_width = qvf_take_integer(cursor, width);
            if (!has_width) return QVF_EXPECTED(cursor, "the width, a whole number");
        } else if (qvf_take_word(cursor, "height")) {
            has_height = qvf_take_integer(cursor, height);
            if (!has_height) return QVF_EXPECTED(cursor, "the height, a whole number");
        } else {
            return QVF_EXPECTED(cursor, "\"height\" and \"width\", and then \"map\"");
        }
    }
    return qvf_check_raster_size(*width, *height, cursor->report);
}

/* Checks the rows against the header, before anything is allocated on its word. */
static bool check_rows(qvf_cursor cursor, size_t width, size_t height) {
    for (size_t row = 0; row < height; row++) {
        if (qvf_at_end(&cursor))
            return QVF_FAIL(
                cursor.report, 0,
                "the header says %zu rows, but there are %zu; it may have been cut short", height,
                row);
        const char *start = cursor.at;
        skip_token(&cursor);
        if ((size_t)(cursor.at - start) != width)
            return QVF_FAIL(cursor.report, qvf_line(&cursor),
                            "this row has %zu cells, but the header says a width of %zu",
                            (size_t)(cursor.at - start), width);
    }
    return qvf_at_end(&cursor) ||
           QVF_EXPECTED(&cursor, "the end, after as many rows as the header says");
}

static bool read_rows(qvf_cursor *cursor, qvf_raster *raster) {
    enum {
        UNKNOWN,
        FREE,
        BLOCKED
    };
    static const unsigned char terrain[256] = {['.'] = FREE,    ['G'] = FREE,    ['g'] = FREE,
                                               ['S'] = FREE,    ['s'] = FREE,    ['@'] = BLOCKED,
                                               ['O'] = BLOCKED, ['o'] = BLOCKED, ['T'] = BLOCKED,
                                               ['t'] = BLOCKED, ['W'] = BLOCKED, ['w'] = BLOCKED};
    size_t unknown = 0, first_line = 0;
    for (size_t row = 0; row < raster->height; row++) {
        qvf_at_end(cursor);
        for (size_t column = 0; column < raster->width; column++) {
            unsigned char kind = terrain[(unsigned char)*cursor->at++];
            raster->cells[column] = kind == FREE;
            unknown += kind == UNKNOWN;
        }
        if (unknown && !first_line) first_line = qvf_line(cursor);
        if (!qvf_raster_add_row(raster)) return false;
    }
    return !unknown || qvf_add_note(cursor->report, QV_NOTE_WARNING, first_line,
                                    "took %zu cell%s as blocked, for being none of . G S @ O T W",
                                    unknown, qvf_plural(unknown));
}

bool qvf_read_grid(qvf_cursor *cursor, qvf_input *input) {
    int64_t width = 0, height = 0;
    if (!read_header(cursor, &width, &height) ||
        !check_rows(*cursor, (size_t)width, (size_t)height))
        return false;

    qvf_raster raster = {(size_t)width, (size_t)height, .input = input, .report = cursor->report};
    bool done = qvf_raster_begin(&raster) && read_rows(cursor, &raster);
    qvf_raster_free(&raster);
    return done;
}
