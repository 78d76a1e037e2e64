#include "read/wkt.h"
#include "read/rings.h"

typedef enum form {
    POINT,
    LINE,
    POLYGON,
    COLLECTION,
    CURVED
} form;

static const struct type {
    const char *keyword;
    form form;
    bool multi;
} TYPES[] = {
    {"linestring", LINE, false},       {"point", POINT, false},
    {"polygon", POLYGON, false},       {"multipolygon", POLYGON, true},
    {"multilinestring", LINE, true},   {"multipoint", POINT, true},
    {"linearring", LINE, false},       {"geometrycollection", COLLECTION, true},
    {"triangle", POLYGON, false},      {"tin", POLYGON, true},
    {"circularstring", CURVED, false}, {"compoundcurve", CURVED, false},
    {"curvepolygon", CURVED, false},   {"multicurve", CURVED, true},
    {"multisurface", CURVED, true},
};

static const struct type *take_type(qvf_cursor *cursor) {
    for (size_t i = 0; i < sizeof TYPES / sizeof *TYPES; i++) {
        if (!qvf_take_prefix(cursor, TYPES[i].keyword)) continue;
        qvf_take_prefix(cursor, "z");
        qvf_take_prefix(cursor, "m");
        return &TYPES[i];
    }
    return NULL;
}

/* Takes the "SRID=n;" of PostGIS, and returns n, or 0. */
static int64_t take_srid(qvf_cursor *cursor) {
    qvf_cursor ahead = *cursor;
    int64_t srid;
    if (!qvf_take_word(&ahead, "srid") || !qvf_take(&ahead, '=') ||
        !qvf_take_integer(&ahead, &srid) || !qvf_take(&ahead, ';'))
        return 0;
    *cursor = ahead;
    return srid;
}

static bool open_list(qvf_cursor *cursor) {
    return qvf_take(cursor, '(') || QVF_EXPECTED(cursor, "'(' or EMPTY");
}

static bool close_list(qvf_cursor *cursor) {
    return qvf_take(cursor, ')') || QVF_EXPECTED(cursor, "',' or ')'");
}

/* All points of a line have as many numbers as the first, so that a lost comma is not read as a
 * height and a measure. `extras` is -1 before the first. */
static bool read_point(qvf_cursor *cursor, qv_shapes *raw, int *extras) {
    qv_point point;
    if (!qvf_take_number(cursor, &point.x)) return QVF_EXPECTED(cursor, "a finite number for x");
    if (!qvf_take_number(cursor, &point.y)) return QVF_EXPECTED(cursor, "a finite number for y");
    int count = 0;
    double ignored;
    while (count < (*extras < 0 ? 2 : *extras) &&
           (qvf_take_number(cursor, &ignored) || qvf_take_word(cursor, "nan")))
        count++;
    if (count < *extras)
        return QVF_EXPECTED(cursor, "as many numbers as the ring's first point has");
    *extras = count;
    return qvf_add_read_point(raw, point, cursor->report) &&
           qvf_tick(cursor->report, "reading", (size_t)(cursor->at - cursor->start),
                    (size_t)(cursor->end - cursor->start));
}

static bool read_line(qvf_cursor *cursor, qv_shapes *raw, qv_ring_kind kind) {
    if (qvf_take_word(cursor, "empty"))
        return kind != QV_RING_OUTER || qvf_begin_ring_at(raw, kind, qvf_line(cursor));
    if (!open_list(cursor) || !qvf_begin_ring_at(raw, kind, qvf_line(cursor))) return false;
    int extras = -1;
    do {
        if (!read_point(cursor, raw, &extras)) return false;
    } while (qvf_take(cursor, ','));
    return close_list(cursor);
}

static bool read_polygon(qvf_cursor *cursor, qv_shapes *raw) {
    if (qvf_take_word(cursor, "empty")) return true;
    if (!open_list(cursor) || !read_line(cursor, raw, QV_RING_OUTER)) return false;
    while (qvf_take(cursor, ','))
        if (!read_line(cursor, raw, QV_RING_HOLE)) return false;
    return close_list(cursor);
}

/* The points of a MULTIPOINT are written both with and without brackets. */
static bool read_lone_point(qvf_cursor *cursor, qv_shapes *raw, bool may_be_bare) {
    if (qvf_take_word(cursor, "empty")) return true;
    bool bare = may_be_bare && !qvf_take(cursor, '(');
    int extras = -1;
    return (may_be_bare || open_list(cursor)) &&
           qvf_begin_ring_at(raw, QV_RING_WALL, qvf_line(cursor)) &&
           read_point(cursor, raw, &extras) &&
           (bare || qvf_take(cursor, ')') || QVF_EXPECTED(cursor, "')'"));
}

static bool read_part(qvf_cursor *cursor, qv_shapes *raw, const struct type *type) {
    if (type->form == POINT) return read_lone_point(cursor, raw, type->multi);
    return type->form == LINE ? read_line(cursor, raw, QV_RING_WALL) : read_polygon(cursor, raw);
}

static bool read_body(qvf_cursor *cursor, qv_shapes *raw, const struct type *type) {
    if (type->form == CURVED)
        return QVF_FAIL(cursor->report, qvf_line(cursor),
                        "curves are not read; turn them into lines, as ogr2ogr does with "
                        "-nlt CONVERT_TO_LINEAR");
    if (!type->multi) return read_part(cursor, raw, type);
    if (qvf_take_word(cursor, "empty")) return true;
    if (!open_list(cursor)) return false;
    do {
        if (!read_part(cursor, raw, type)) return false;
    } while (qvf_take(cursor, ','));
    return close_list(cursor);
}

/* PostGIS numbers its systems as EPSG does, and has 0 for none. */
static bool read_srid(qvf_cursor *cursor, qvf_claim *claim) {
    int64_t srid = take_srid(cursor);
    if (srid <= 0) return true;
    char crs[32];
    (void)snprintf(crs, sizeof crs, "EPSG:%lld", (long long)srid);
    claim->is_hint = true;
    return qvf_claim_crs(claim, crs, qvf_line(cursor), cursor->report);
}

bool qvf_read_wkt_geometry(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim) {
    if (!read_srid(cursor, claim)) return false;
    int depth = 0; /* of collections, which only group their members */
    do {
        const struct type *type = take_type(cursor);
        if (!type) return QVF_EXPECTED(cursor, "a geometry, such as POLYGON or LINESTRING");
        if (type->form == COLLECTION && qvf_take(cursor, '(')) {
            if (++depth <= QV_NESTING_MAX) continue;
            return QVF_TOO_LARGE(cursor->report, qvf_line(cursor),
                                 "collections are nested over the limit of %d deep; flatten them",
                                 QV_NESTING_MAX);
        }
        if (!read_body(cursor, raw, type)) return false;
        for (; depth > 0 && !qvf_take(cursor, ','); depth--)
            if (!close_list(cursor)) return false;
    } while (depth > 0);
    return true;
}

/* Between geometries comes whatever a database or a spreadsheet put there. */
static bool skip_separators(qvf_cursor *cursor) {
    while (qvf_take(cursor, '"') || qvf_take(cursor, ';') || qvf_take(cursor, ',')) continue;
    return !qvf_at_end(cursor);
}

bool qvf_starts_wkt(qvf_cursor cursor) {
    skip_separators(&cursor);
    take_srid(&cursor);
    return take_type(&cursor) &&
           (qvf_take(&cursor, '(') || qvf_take_word(&cursor, "empty") || qvf_at_end(&cursor));
}

bool qvf_read_wkt(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim) {
    while (skip_separators(cursor))
        if (!qvf_read_wkt_geometry(cursor, raw, claim)) return false;
    return true;
}
