#include "read/foreign.h"

#include <string.h>
#include <sys/stat.h>

#include "base/cursor.h"
#include "base/text.h"

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const struct signature {
    const char *magic;
    size_t length;
    qvf_foreign kind;
} SIGNATURES[] = {
    {MAGIC("\0\0\x27\x0A"), {"a Shapefile", ""}},
    {MAGIC("SQLite format 3\0"), {"a GeoPackage, or another SQLite database", ""}},
    {MAGIC("fgb\3"), {"a FlatGeobuf file", ""}},
    {MAGIC("PAR1"), {"a Parquet file", ""}},
    {MAGIC("AC10"), {"a DWG drawing", ""}},
    {MAGIC("AutoCAD Binary DXF"), {"a binary DXF drawing", ""}},
};

static const qvf_foreign ARCHIVE = {"a ZIP archive", "/vsizip/"};
static const qvf_foreign XML = {"XML, such as KML or GML", ""};
static const qvf_foreign DRAWING = {"a DXF drawing", ""};
static const qvf_foreign OTHER_JSON = {"TopoJSON, or the JSON of ESRI", ""};
static const qvf_foreign BY_NAME = {"a GIS file", ""};

static bool has_ending(const char *path, const char *ending) {
    size_t length = strlen(path), wanted = strlen(ending);
    return length > wanted && qvf_is_word(path + length - wanted, ending);
}

/* These have no signature, or are told from any other ZIP archive by their name alone. */
static bool has_gis_ending(const char *path) {
    static const char *const endings[] = {".kmz", ".mif", ".dgn", ".gmt", ".pbf", ".dbf", ".000"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (has_ending(path, endings[i])) return true;
    return false;
}

/* Pairs of lines, a code and a value. Code 999 is a comment. */
static bool starts_drawing(qvf_cursor cursor) {
    const int64_t comment = 999;
    int64_t code = -1;
    while (qvf_take_integer(&cursor, &code) && code == comment) {
        for (int line = 0; line < 2; line++) {
            const char *end = memchr(cursor.at, '\n', (size_t)(cursor.end - cursor.at));
            cursor.at = end ? end + 1 : cursor.end;
        }
    }
    return code == 0 && qvf_take_word(&cursor, "section");
}

/* A table may have a column <id>, but has no such first tag. */
static bool starts_xml(qvf_cursor cursor) {
    return qvf_take_prefix(&cursor, "<?xml") || qvf_take_word(&cursor, "<kml") ||
           qvf_take_word(&cursor, "<gpx");
}

static bool is_other_json(const char *text) {
    if (strstr(text, "\"Feature\"") || strstr(text, "\"FeatureCollection\"")) return false;
    return strstr(text, "\"esriGeometry") ||
           (strstr(text, "\"Topology\"") && strstr(text, "\"arcs\""));
}

static const qvf_foreign *kind_of_bytes(const unsigned char *bytes, size_t length,
                                        const char *path) {
    /* A table may start with PAR1 too, but a binary file soon has a zero. */
    bool binary = memchr(bytes, 0, length) != NULL;
    for (size_t i = 0; binary && i < sizeof SIGNATURES / sizeof *SIGNATURES; i++) {
        const struct signature *signature = &SIGNATURES[i];
        if (length >= signature->length && memcmp(bytes, signature->magic, signature->length) == 0)
            return &signature->kind;
    }

    /* A spreadsheet is a ZIP archive too, and is better told so by the reader of tables. */
    bool zip = length >= 4 && memcmp(bytes, MAGIC("PK\3\4")) == 0;
    if (zip && (has_ending(path, ".xlsx") || has_ending(path, ".ods"))) return NULL;
    if (zip) return has_gis_ending(path) ? &BY_NAME : &ARCHIVE;
    return binary && has_gis_ending(path) ? &BY_NAME : NULL;
}

const qvf_foreign *qvf_foreign_kind(qv_text *text) {
    const char *path = qvf_text_report(text)->file, *start;
    size_t length;
    const unsigned char *magic = qvf_text_magic(text, &length);
    const qvf_foreign *kind = kind_of_bytes(magic, length, path);
    if (kind || !qvf_text_peek(text, QVF_SNIFFED, &start, &length)) return kind;

    qvf_cursor cursor = qvf_cursor_over(start, length, NULL);
    if (qv_text_is_json(text)) return is_other_json(start) ? &OTHER_JSON : NULL;
    if (starts_xml(cursor)) return &XML;
    if (starts_drawing(cursor)) return &DRAWING;
    bool mapinfo = qvf_take_word(&cursor, "!table");
    return mapinfo || has_gis_ending(path) ? &BY_NAME : NULL;
}

const qvf_foreign *qvf_foreign_folder(const char *path) {
    static const qvf_foreign geodatabase = {"a geodatabase", ""};
    struct stat facts;
    bool named = has_ending(path, ".gdb") || has_ending(path, ".gdb/");
    return named && stat(path, &facts) == 0 && S_ISDIR(facts.st_mode) ? &geodatabase : NULL;
}

bool qv_text_has_features(qv_text *text) {
    return text && (qvf_foreign_kind(text) || qv_text_is_json(text));
}
