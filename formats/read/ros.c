/* ROS maps. Pixels are judged as in loadMapFromFile, in Nav2's nav2_map_server/src/map_io.cpp. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "read/image.h"
#include "read/raster.h"
#include "read/ros_yaml.h"

enum {
    SAVED_UNKNOWN = 205 /* the grey that the map saver writes for unknown space */
};

/* The image's name counts from the folder of the YAML file. */
static bool load_image(const qvf_ros_yaml *yaml, qvf_image *image, qvf_report *report) {
    const char *yaml_path = report->file, *slash = strrchr(yaml_path, '/');
    size_t folder = slash && yaml->image[0] != '/' ? (size_t)(slash - yaml_path) + 1 : 0;
    qvf_string path = {0};
    bool done = qvf_string_append(&path, yaml_path, folder) &&
                qvf_string_append(&path, yaml->image, strlen(yaml->image));
    FILE *file = done ? fopen(path.items, "rb") : NULL;
    if (file) {
        report->file = path.items;
        done = qvf_read_image(file, image, report);
        report->file = yaml_path;
        (void)fclose(file);
    } else if (done) {
        done = qvf_fail_system(report, "open its image", path.items);
    }
    free(path.items);
    return done;
}

/* `shade` runs from 0 for black to 1 for white. */
static bool is_free(const qvf_ros_yaml *yaml, double shade) {
    if (yaml->mode == QVF_RAW) { /* the value is the occupancy in percent; above 100, unknown */
        double percent = round(shade * 255);
        return percent / 100 < yaml->free_thresh;
    }
    double occupancy = yaml->negate ? shade : 1 - shade;
    return occupancy <= yaml->occupied_thresh && occupancy < yaml->free_thresh;
}

/* The shade is the mean of red, green and blue, and in trinary mode of opacity too. */
static bool classify(const qvf_ros_yaml *yaml, const qvf_image *image, const qvf_raster *raster) {
    bool has_alpha = image->channels % 2 == 0, grey = image->channels < 3;
    bool with_alpha = has_alpha && yaml->mode == QVF_TRINARY;
    bool only_opaque = has_alpha && yaml->mode == QVF_SCALE;
    unsigned terms = with_alpha ? 4 : 3, most = terms * image->white;
    bool *free_sum = calloc(most + 1, sizeof *free_sum);
    if (!free_sum) return false;
    for (unsigned sum = 0; sum <= most; sum++)
        free_sum[sum] = is_free(yaml, (double)sum / terms / image->white);

    for (size_t row = 0, at = 0; row < image->height; row++) {
        unsigned char *cells = qvf_raster_row(raster, image->height - 1 - row); /* y runs up */
        for (size_t column = 0; column < image->width; column++, at += image->channels) {
            unsigned sum = qvf_sample(image, at),
                     alpha = qvf_sample(image, at + image->channels - 1);
            sum = grey ? 3 * sum : sum + qvf_sample(image, at + 1) + qvf_sample(image, at + 2);
            if (with_alpha) sum += alpha;
            cells[column] = sum <= most && free_sum[sum] && (!only_opaque || alpha == image->white);
        }
    }
    free(free_sum);
    return true;
}

/* Nav2's own default of 0.25 has this effect, and its users are often unaware of it. */
static bool warn_of_free_grey(const qvf_ros_yaml *yaml, const qvf_image *image,
                              qvf_report *report) {
    if (yaml->mode != QVF_TRINARY || image->channels != 1 || image->white != UINT8_MAX ||
        !is_free(yaml, SAVED_UNKNOWN / 255.0) ||
        !memchr(image->samples, SAVED_UNKNOWN, image->width * image->height))
        return true;
    return qvf_add_note(report, QV_NOTE_READING, 0,
                        "with a free_thresh of %s, the grey that usually means unknown (205) is "
                        "free, as it is to Nav2; 0.196 would block it",
                        qvf_say_number(yaml->free_thresh).text);
}

static bool place(const qvf_ros_yaml *yaml, const qvf_raster *raster, qvf_shapes *polygons,
                  qvf_report *report) {
    double size = yaml->resolution * (double)(raster->width + raster->height);
    double reach = fmax(fabs(yaml->origin[0]), fabs(yaml->origin[1])) + size;
    double blur = fmax(1e-13 * reach, 8 * QV_COORDINATE_MIN); /* what rounding cannot cross */
    if (reach > QV_COORDINATE_MAX || yaml->resolution < blur)
        return QVF_FAIL(report, 0,
                        "pixels of %s cannot be placed as far out as %s; check \"resolution\" and "
                        "\"origin\"",
                        qvf_say_number(yaml->resolution).text, qvf_say_number(reach).text);
    double cosine = cos(yaml->origin[2]), sine = sin(yaml->origin[2]);
    for (size_t i = 0; i < polygons->points.count; i++) {
        qv_point *point = &polygons->points.items[i];
        double x = point->x * yaml->resolution, y = point->y * yaml->resolution;
        *point = qvf_admitted((qv_point){yaml->origin[0] + (x * cosine - y * sine),
                                         yaml->origin[1] + (x * sine + y * cosine)});
    }
    return true;
}

bool qvf_read_ros(qvf_cursor *cursor, qvf_input *input) {
    qvf_report *report = cursor->report;
    qvf_ros_yaml yaml;
    qvf_image image = {0};
    qvf_raster raster = {0};
    bool done = qvf_read_ros_yaml(cursor, &yaml) && load_image(&yaml, &image, report) &&
                qvf_raster_create(&raster, image.width, image.height) &&
                classify(&yaml, &image, &raster) && warn_of_free_grey(&yaml, &image, report);
    free(image.samples);
    done = done && qvf_trace(&raster, input, report) &&
           place(&yaml, &raster, &input->polygons, report);
    if (done && !input->polygons.rings.count)
        done =
            QVF_FAIL(report, 0, "no pixel is free; check \"negate\", \"mode\" and \"free_thresh\"");
    free(raster.cells);
    free(yaml.image);
    return done;
}
