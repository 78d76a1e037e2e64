/* ROS maps. The image is judged and traced a row at a time, and its outline is then placed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "read/raster.h"
#include "read/ros_pixel.h"

typedef struct scanner {
    const qvf_ros_yaml *yaml;
    qvf_raster raster;
    qvf_verdict of_byte[UINT8_MAX + 1]; /* for an image with one byte to a pixel */
    size_t disputed;                    /* pixels that Humble judges otherwise */
    bool has_free_grey;
} scanner;

static bool begin(scanner *s, const qvf_image *image) {
    for (unsigned i = 0; qvf_pixel_size(image) == 1 && i <= UINT8_MAX; i++)
        s->of_byte[i] = qvf_judge_pixel(s->yaml, image, &(unsigned char){(unsigned char)i});
    s->raster.width = image->width;
    s->raster.height = image->height;
    return qvf_raster_begin(&s->raster);
}

/* The end of the run of pixels, of `size` bytes each, that are the same as the first. */
static size_t end_of_run(const unsigned char *row, size_t size, size_t first, size_t width) {
    const size_t stride = sizeof(uint64_t), bytes = width * size;
    size_t at = (first + 1) * size;
    while (at + stride <= bytes && memcmp(row + at, row + at - size, stride) == 0) at += stride;
    while (at < bytes && row[at] == row[at - size]) at++;
    return at / size;
}

static bool take_row(void *context, const qvf_image *image, const unsigned char *row) {
    scanner *s = context;
    if (!s->raster.cells && !begin(s, image)) return false;

    size_t size = qvf_pixel_size(image);
    for (size_t first = 0, end; first < image->width; first = end) {
        end = end_of_run(row, size, first, image->width);
        qvf_verdict verdict = size == 1 ? s->of_byte[row[first]]
                                        : qvf_judge_pixel(s->yaml, image, row + first * size);
        memset(s->raster.cells + first, verdict.free ? 1 : 0, end - first);
        if (verdict.free != verdict.free_to_humble) s->disputed += end - first;
        if (verdict.free && verdict.saved_as_unknown) s->has_free_grey = true;
    }
    return qvf_raster_add_row(&s->raster);
}

/* The image's name counts from the folder of the YAML file. */
static bool scan_image(scanner *s, qvf_report *report) {
    const qvf_ros_yaml *yaml = s->yaml;
    const char *yaml_path = report->file, *slash = strrchr(yaml_path, '/');
    size_t folder = slash && yaml->image[0] != '/' ? (size_t)(slash - yaml_path) + 1 : 0;
    qvf_string path = {0};
    bool done = qvf_string_append(&path, yaml_path, folder) &&
                qvf_string_append(&path, yaml->image, strlen(yaml->image));
    FILE *file = done ? fopen(path.items, "rb") : NULL;
    if (file) {
        report->file = path.items;
        done = qvf_read_image(file, take_row, s, report);
        report->file = yaml_path;
        (void)fclose(file);
    } else if (done) {
        done = qvf_fail_system(report, "open its image", path.items);
    }
    s->raster.input->backdrop.path = path.items;
    return done;
}

/* A free_thresh of 0.25, which map savers long wrote, has this effect, and users seldom know it. */
static bool note_free_grey(const scanner *s, qvf_report *report) {
    if (!s->has_free_grey) return true;
    return qvf_add_note(report, QV_NOTE_READING, 0,
                        "with a free_thresh of %s, the grey that usually means unknown (205) is "
                        "free, as it is to Nav2; %s would block it",
                        qvf_say_number(s->yaml->free_thresh).text,
                        s->yaml->mode == QVF_SCALE ? "0.19" : "0.196");
}

static bool note_disputed(const scanner *s, qvf_report *report) {
    if (!s->disputed) return true;
    return qvf_add_note(report, QV_NOTE_READING, 0,
                        "pixels are judged as by Nav2's current map server; that of ROS 2 Humble "
                        "would judge %zu of them otherwise, for their colour, their opacity or a "
                        "tie with a threshold",
                        s->disputed);
}

static bool place(const qvf_ros_yaml *yaml, const qvf_raster *raster, qv_shapes *polygons,
                  qvf_report *report) {
    qv_placement placement = {{yaml->origin[0], yaml->origin[1]},
                              yaml->resolution,
                              {cos(yaml->origin[2]), sin(yaml->origin[2])}};
    double reach = qv_placement_reach(placement, &raster->tracer);
    if (!qv_can_place(placement, &raster->tracer))
        return QVF_FAIL(report, 0,
                        "pixels of %s cannot be placed as far out as %s; check \"resolution\" and "
                        "\"origin\"",
                        qvf_say_number(yaml->resolution).text, qvf_say_number(reach).text);
    raster->input->backdrop.placement = placement;
    qv_place_traced(placement, polygons);
    return true;
}

bool qvf_read_ros(qvf_cursor *cursor, qvf_input *input) {
    qvf_report *report = cursor->report;
    qvf_ros_yaml yaml;
    scanner s = {.yaml = &yaml, .raster = {.from_top = true, .input = input, .report = report}};
    bool done = qvf_read_ros_yaml(cursor, &yaml) && scan_image(&s, report) &&
                place(&yaml, &s.raster, &input->polygons, report) && note_free_grey(&s, report) &&
                note_disputed(&s, report);
    qvf_raster_free(&s.raster);
    free(yaml.image);
    return done && (input->obstacles || input->polygons.rings.count ||
                    QVF_FAIL(report, 0,
                             "no pixel is free; check \"negate\", \"mode\" and \"free_thresh\""));
}
