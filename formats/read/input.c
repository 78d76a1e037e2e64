#include "read/input.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "read/geojson.h"
#include "read/wkt.h"

enum {
    SNIFFED = 1 << 15 /* bytes of text that decide the format */
};

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

typedef enum way_out {
    CONVERT,
    UNPACK,
    GIVE_YAML
} way_out;

/* Files that users will try, though they are not maps that we read. */
static const struct foreign {
    const char *magic;
    size_t length;
    const char *name;
    way_out way_out;
} FOREIGN[] = {
    {MAGIC("\0\0\x27\x0A"), "a Shapefile", CONVERT},
    {MAGIC("SQLite format 3\0"), "a GeoPackage, or another SQLite database", CONVERT},
    {MAGIC("fgb\3"), "a FlatGeobuf file", CONVERT},
    {MAGIC("<?xml"), "XML, such as KML or GML", CONVERT},
    {MAGIC("PK\3\4"), "a ZIP archive", UNPACK},
    {MAGIC("\x1F\x8B"), "compressed with gzip", UNPACK},
    {MAGIC("\x89PNG"), "a PNG image", GIVE_YAML},
    {MAGIC("P5"), "a PGM image", GIVE_YAML},
    {MAGIC("P2"), "a PGM image", GIVE_YAML},
};

static bool refuse_foreign(const struct foreign *kind, qvf_report *report) {
    if (kind->way_out == UNPACK) return QVF_FAIL(report, 0, "this is %s; unpack it", kind->name);
    if (kind->way_out == GIVE_YAML)
        return QVF_FAIL(report, 0, "this is %s; for a ROS map, give the YAML file that names it",
                        kind->name);
    const char *quote = strchr(report->file, '\'') ? "\"" : "'";
    return QVF_FAIL(report, 0, "this is %s; convert it with: ogr2ogr -f GeoJSON map.geojson %s%s%s",
                    kind->name, quote, report->file, quote);
}

static bool check_magic(const qv_text *text, qvf_report *report) {
    size_t length;
    const unsigned char *magic = qvf_text_magic(text, &length);
    for (size_t i = 0; i < sizeof FOREIGN / sizeof *FOREIGN; i++)
        if (length >= FOREIGN[i].length && memcmp(magic, FOREIGN[i].magic, FOREIGN[i].length) == 0)
            return refuse_foreign(&FOREIGN[i], report);
    return true;
}

static bool starts_mesh(qvf_cursor cursor) {
    return qvf_take_word(&cursor, "mesh") && !qvf_take(&cursor, ':');
}

static bool starts_grid(qvf_cursor cursor) {
    return (qvf_take_word(&cursor, "type") || qvf_take_word(&cursor, "height") ||
            qvf_take_word(&cursor, "width")) &&
           !qvf_take(&cursor, ':');
}

/* YAML has no signature, and its keys come in any order. */
static bool has_ros_key(qvf_cursor cursor) {
    while (!qvf_at_end(&cursor)) {
        if (!qvf_take_word(&cursor, "image") && !qvf_take_word(&cursor, "resolution")) {
            cursor.at++;
            continue;
        }
        if (!qvf_take(&cursor, '"')) qvf_take(&cursor, '\'');
        if (qvf_take(&cursor, ':')) return true;
    }
    return false;
}

static const struct free_space_format {
    const char *name;
    bool (*recognise)(qvf_cursor start);
    bool (*read)(qvf_cursor *cursor, qvf_input *input);
} FREE_SPACE_FORMATS[] = {
    {"Polyanya mesh", starts_mesh, qvf_read_mesh},
    {"Moving AI grid", starts_grid, qvf_read_grid},
    {"ROS map", has_ros_key, qvf_read_ros},
};

static bool look_at(qv_text *text, size_t wanted, qvf_cursor *cursor, qvf_report *report) {
    const char *bytes;
    size_t length;
    if (!qvf_text_peek(text, wanted, &bytes, &length)) return false;
    *cursor = qvf_cursor_over(bytes, length, report);
    return true;
}

static bool read_geometries(qv_text *text, bool json, bool obstacles, qvf_input *input,
                            qvf_report *report) {
    input->format = json ? "GeoJSON" : "WKT";
    qvf_shapes raw = {0};
    qvf_cursor cursor;
    bool done = json ? qvf_read_geojson(text, &raw, input, report)
                     : look_at(text, SIZE_MAX, &cursor, report) && qvf_read_wkt(&cursor, &raw);
    done = done && qvf_tidy(&raw, obstacles, input, report);
    qvf_shapes_free(&raw);
    return done;
}

static bool read_text(qv_text *text, bool obstacles, qvf_input *input, qvf_report *report) {
    qvf_cursor cursor;
    if (!check_magic(text, report)) return false;
    bool json = qv_text_is_json(text);
    if (!look_at(text, SNIFFED, &cursor, report)) return false;
    if (qvf_at_end(&cursor)) return QVF_FAIL(report, 0, "the file is empty");
    if (json || qvf_starts_wkt(cursor))
        return read_geometries(text, json, obstacles, input, report);

    for (size_t i = 0; i < sizeof FREE_SPACE_FORMATS / sizeof *FREE_SPACE_FORMATS; i++) {
        const struct free_space_format *format = &FREE_SPACE_FORMATS[i];
        if (!format->recognise(cursor)) continue;
        if (obstacles)
            return QVF_FAIL(report, 0,
                            "a %s holds free space, not obstacles; give those as WKT or GeoJSON",
                            format->name);
        input->format = format->name;
        return look_at(text, SIZE_MAX, &cursor, report) && format->read(&cursor, input);
    }
    return QVF_EXPECTED(&cursor, "a map (WKT, GeoJSON, a Polyanya mesh, a Moving AI grid, or the "
                                 "YAML of a ROS map)");
}

bool qvf_read_input(const char *path, bool obstacles, qvf_input *input, qvf_report *report) {
    *input = (qvf_input){.path = path};
    report->file = path;
    FILE *file = fopen(path, "rb");
    if (!file) return qvf_fail_system(report, "open", "it");
    qv_text *text = NULL;
    bool done = qv_text_create(file, path, &text, &report->fault) == QV_OK &&
                read_text(text, obstacles, input, report);
    if (text && report->fault.status == QV_OK) report->fault = qvf_text_report(text)->fault;
    qv_text_destroy(text);
    (void)fclose(file);
    return done;
}

void qvf_input_free(qvf_input *input) {
    qvf_shapes_free(&input->polygons);
    qvf_shapes_free(&input->walls);
    free(input->crs);
}
