#include "read/input.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "read/foreign.h"
#include "read/geojson.h"
#include "read/wkt.h"

/* ---- Telling formats apart ------------------------------------------------------------------- */

/* Files that users will try, though they are not maps. */
static bool check_magic(const qv_text *text, qvf_report *report) {
    static const struct {
        const char *magic, *words;
    } others[] = {
        {"\x1F\x8B", "compressed with gzip; unpack it"},
        {"PK\3\4", "a spreadsheet; save it as CSV"},
        {"\x89PNG", "a PNG image; for a ROS map, give the YAML file that names it"},
        {"P5", "a PGM image; for a ROS map, give the YAML file that names it"},
        {"P2", "a PGM image; for a ROS map, give the YAML file that names it"},
    };
    size_t length;
    const unsigned char *magic = qvf_text_magic(text, &length);
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        size_t wanted = strlen(others[i].magic);
        if (length >= wanted && memcmp(magic, others[i].magic, wanted) == 0)
            return QVF_FAIL(report, 0, "this is %s", others[i].words);
    }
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

/* These formats have no features, and their readers fill the input themselves. */
static const struct plain_format {
    const char *name, *unit;
    bool (*recognise)(qvf_cursor start);
    bool (*read)(qvf_cursor *cursor, qvf_input *input);
} PLAIN_FORMATS[] = {
    {"Polyanya mesh", NULL, starts_mesh, qvf_read_mesh},
    {"Moving AI grid", "cell", starts_grid, qvf_read_grid},
    {"ROS map", "metre", has_ros_key, qvf_read_ros},
};

static const struct plain_format *plain_format_of(qvf_cursor start) {
    for (size_t i = 0; i < sizeof PLAIN_FORMATS / sizeof *PLAIN_FORMATS; i++)
        if (PLAIN_FORMATS[i].recognise(start)) return &PLAIN_FORMATS[i];
    return NULL;
}

/* ---- Reading --------------------------------------------------------------------------------- */

typedef struct reader {
    qv_text *text;
    double size; /* of the file, or 0 if that is not known */
    const qvf_selection *selection;
    qv_shapes raw;
    qvf_input *input;
    qvf_report *report;
} reader;

static bool look_at(reader *r, size_t wanted, qvf_cursor *cursor) {
    const char *bytes;
    size_t length;
    if (!qvf_text_peek(r->text, wanted, &bytes, &length)) return false;
    *cursor = qvf_cursor_over(bytes, length, r->report);
    return true;
}

static bool look_at_all(reader *r, qvf_cursor *cursor) {
    return qvf_afford(r->report, r->size, "its text", "simplify it") &&
           look_at(r, SIZE_MAX, cursor);
}

static bool tidy(reader *r) {
    return qvf_tidy(&r->raw, r->input->obstacles, r->input, r->report);
}

static bool read_features(reader *r, qvf_dataset *dataset) {
    for (;;) {
        const qvf_claim *claim;
        if (!qvf_dataset_next(dataset, &r->raw, NULL, &claim)) return false;
        if (!claim) return true;

        r->input->claim.may_be_degrees = claim->may_be_degrees;
        if (claim->crs && !qvf_claim_crs(&r->input->claim, claim->crs, 0, r->report)) return false;
        if (!qvf_tick(r->report, "reading", r->raw.points.count, 0)) return false;
    }
}

static bool read_with_gdal(reader *r, const qvf_foreign *kind) {
    qvf_dataset *dataset;
    bool done = qvf_dataset_open(kind, r->selection, r->report, &dataset);
    if (done) r->input->format = qvf_dataset_format(dataset);
    done = done && read_features(r, dataset);
    qvf_dataset_close(dataset);
    return done && tidy(r);
}

/* Only GDAL can choose features, so with a choice it also reads what we otherwise would. */
static bool read_chosen(reader *r, qvf_cursor start) {
    static const qvf_foreign json = {"GeoJSON with --layer or --where", ""};
    static const qvf_foreign table = {"a table with --layer or --where", "CSV:"};
    if (qv_text_is_json(r->text)) return read_with_gdal(r, &json);
    if (!qvf_starts_wkt(start) && qvf_starts_wkt_table(start)) return read_with_gdal(r, &table);
    return QVF_FAIL(r->report, 0,
                    "it has no layers or properties to choose by; leave out --layer and --where");
}

static bool read_text(reader *r) {
    const qvf_foreign *foreign = qvf_foreign_kind(r->text);
    if (foreign) return read_with_gdal(r, foreign);

    qvf_cursor cursor;
    if (!check_magic(r->text, r->report) || !look_at(r, QVF_SNIFFED, &cursor)) return false;
    if (qvf_at_end(&cursor)) return QVF_FAIL(r->report, 0, "the file is empty");
    if (r->selection->layer_count || r->selection->where) return read_chosen(r, cursor);

    qvf_input *input = r->input;
    if (qv_text_is_json(r->text)) {
        input->format = "GeoJSON";
        return qvf_read_geojson(r->text, &r->raw, input, r->report) && tidy(r);
    }
    if (qvf_starts_wkt(cursor)) {
        input->format = "WKT";
        return look_at_all(r, &cursor) && qvf_read_wkt(&cursor, &r->raw, &input->claim) && tidy(r);
    }
    if (qvf_starts_wkt_table(cursor)) {
        input->format = "table of WKT";
        return look_at_all(r, &cursor) && qvf_read_wkt_table(&cursor, &r->raw, &input->claim) &&
               tidy(r);
    }

    const struct plain_format *format = plain_format_of(cursor);
    if (!format)
        return QVF_EXPECTED(&cursor,
                            "a map (WKT, GeoJSON, a GIS file, a Polyanya mesh, a Moving AI "
                            "grid, or the YAML of a ROS map)");
    input->format = format->name;
    input->unit = format->unit;
    return look_at_all(r, &cursor) && format->read(&cursor, input);
}

static bool read_file(reader *r, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) return qvf_fail_system(r->report, "open", "it");
    struct stat facts;
    if (fstat(fileno(file), &facts) == 0) r->size = (double)facts.st_size;

    bool done = qv_text_create(file, path, &r->text, &r->report->fault) == QV_OK && read_text(r);
    if (!done && r->text && r->report->fault.status == QV_OK)
        r->report->fault = qvf_text_report(r->text)->fault;
    qv_text_destroy(r->text);
    (void)fclose(file);
    return done;
}

bool qvf_read_input(const char *path, bool obstacles, const qvf_selection *selection,
                    qvf_input *input, qvf_report *report) {
    *input = (qvf_input){.path = path, .obstacles = obstacles};
    report->file = path;
    reader r = {.selection = selection, .input = input, .report = report};
    const qvf_foreign *folder = qvf_foreign_folder(path);
    bool done = folder ? read_with_gdal(&r, folder) : read_file(&r, path);
    qv_shapes_free(&r.raw);
    return done;
}

void qvf_input_free(qvf_input *input) {
    qv_shapes_free(&input->polygons);
    qv_shapes_free(&input->walls);
    free(input->claim.crs);
    free(input->crs_member);
    free(input->backdrop.path);
}
