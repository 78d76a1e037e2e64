#include "read/ros_pixel.h"

#include <math.h>

enum {
    SAVED_UNKNOWN = 205,
    PERCENT = 100
};

/* Nav2 has GraphicsMagick make the image grey: the luma of Rec. 601, rounded to 16 bits and then
 * cut off to 8. */
unsigned qvf_grey_of(qvf_colour c) {
    return (299 * c.red + 587 * c.green + 114 * c.blue + 500) / 1000 / QVF_STEP;
}

/* A raw value is the occupancy in percent, or above 100, unknown. Nav2 passes it on as it is, so
 * holding it against free_thresh is our own rule. */
static bool is_raw_free(const qvf_ros_yaml *yaml, double value) {
    return value / PERCENT <= yaml->free_thresh;
}

/* In scale mode, occupancy runs from 0 to 100 between the thresholds, and is rounded. */
static bool scales_to_zero(const qvf_ros_yaml *yaml, double occupancy) {
    double range = yaml->occupied_thresh - yaml->free_thresh;
    return yaml->mode == QVF_SCALE && range > 0 &&
           (occupancy - yaml->free_thresh) / range * PERCENT < 0.5;
}

/* Single precision decides the ties, such as a grey of 204 under a free_thresh of 0.2. */
static bool is_free(const qvf_ros_yaml *yaml, qvf_colour colour) {
    unsigned grey = qvf_grey_of(colour);
    if (yaml->mode == QVF_RAW) return is_raw_free(yaml, grey);
    if (colour.opacity < QVF_FULL) return false;

    float shade = (float)grey / UINT8_MAX;
    float occupancy = yaml->negate ? shade : 1 - shade;
    return occupancy <= (float)yaml->free_thresh || scales_to_zero(yaml, occupancy);
}

/* The shade is the mean of red, green and blue, and in trinary mode of opacity too. */
static bool is_free_to_humble(const qvf_ros_yaml *yaml, qvf_colour colour, bool has_opacity) {
    double sum = colour.red + colour.green + colour.blue;
    double mean = has_opacity && yaml->mode == QVF_TRINARY ? (sum + colour.opacity) / 4 : sum / 3;
    double shade = floor(mean) / QVF_FULL;
    if (yaml->mode == QVF_RAW) return is_raw_free(yaml, round(shade * UINT8_MAX));
    if (yaml->mode == QVF_SCALE && colour.opacity < QVF_FULL) return false;

    double occupancy = yaml->negate ? shade : 1 - shade;
    if (occupancy > yaml->occupied_thresh) return false;
    return occupancy < yaml->free_thresh || scales_to_zero(yaml, occupancy);
}

qvf_verdict qvf_judge_pixel(const qvf_ros_yaml *yaml, const qvf_image *image,
                            const unsigned char *pixel) {
    qvf_colour colour = qvf_colour_of(image, pixel);
    const unsigned unknown = SAVED_UNKNOWN * QVF_STEP;
    bool is_that_grey = colour.red == unknown && colour.green == unknown && colour.blue == unknown;
    return (qvf_verdict){is_free(yaml, colour), is_free_to_humble(yaml, colour, image->has_opacity),
                         is_that_grey && !yaml->negate};
}
