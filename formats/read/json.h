/* GeoJSON as a stream of objects, each parsed by Jansson.
 *
 * Jansson parses whole documents, and its values do not know their lines. So the text is first cut
 * at matching brackets: each element of a top-level "features" array is an object by itself, and
 * what surrounds them follows as one more, with that array empty. Memory then holds one feature at
 * a time, and each has its line. An array that is the whole text is cut likewise. */
#ifndef QVF_JSON_H
#define QVF_JSON_H

#include <jansson.h>

#include "base/report.h"

/* An object whose text is being gathered. */
typedef struct qvf_piece {
    qvf_string text;
    size_t line, depth;
    size_t brackets; /* opened so far */
} qvf_piece;

/* Zeroed but for `text` and `report`, it is at the start. */
typedef struct qvf_json_stream {
    qv_text *text;
    qvf_report *report;
    size_t lines_passed;
    qvf_piece outer, element;
    size_t gap_at, gap_lines; /* where `outer` lacks its features, and their line ends */
    bool in_features, after_element;
    bool bare; /* the features are in an array with no object round it */
} qvf_json_stream;

/* The caller releases the object, which is NULL at the end. */
bool qvf_json_next(qvf_json_stream *stream, json_t **object, size_t *line);
void qvf_json_stream_free(qvf_json_stream *stream);

/* The members that came before the features being read, for the caller to release; or NULL. */
json_t *qvf_json_head(const qvf_json_stream *stream);

/* As compact text, for the caller to free. NULL if memory runs out. */
char *qvf_json_dump(const json_t *value);

/* Returns NULL, and fills `error`, if the text is not JSON. NaN and Infinity, which Python writes,
 * are read as null. A member that is a whole number too long for Jansson is read as a string. */
json_t *qvf_json_parse(const char *text, size_t length, json_error_t *error);

/* Fails with Jansson's words. */
bool qvf_json_fail(qvf_report *report, size_t line, const json_error_t *error);

/* The member whose key is the lower-case `key` in any letter case, or NULL. */
json_t *qvf_json_member(json_t *object, const char *key);

#endif
