/* qv_plan_image: reads the image of a ROS map again, a row at a time, and averages its pixels. */
#include <stdlib.h>

#include "plan/plan.h"
#include "read/ros_pixel.h"

typedef struct averager {
    qv_image *out;
    size_t side_max;
    size_t square;        /* pixels along a side of what becomes one */
    size_t width, height; /* of the file's image */
    size_t rows_read;
    uint64_t *sums; /* by column of the result, for its row in hand */
} averager;

static size_t divide_up(size_t whole, size_t part) {
    return whole / part + (whole % part != 0);
}

static bool begin_average(averager *a, const qvf_image *image) {
    a->width = image->width;
    a->height = image->height;
    a->square = divide_up(a->width > a->height ? a->width : a->height, a->side_max);
    a->out->columns = divide_up(a->width, a->square);
    a->out->rows = divide_up(a->height, a->square);
    a->out->greys = calloc(a->out->rows, a->out->columns);
    a->sums = calloc(a->out->columns, sizeof *a->sums);
    return a->out->greys && a->sums;
}

/* The last column and row may stand for less than a whole square. */
static void end_averaged_row(averager *a) {
    size_t row = (a->rows_read - 1) / a->square, tall = a->rows_read - row * a->square;
    for (size_t column = 0; column * a->square < a->width; column++) {
        size_t left = a->width - column * a->square;
        uint64_t pixels = (uint64_t)tall * (left < a->square ? left : a->square);
        a->out->greys[row * a->out->columns + column] =
            (uint8_t)((a->sums[column] + pixels / 2) / pixels);
        a->sums[column] = 0;
    }
}

static bool average_row(void *context, const qvf_image *image, const unsigned char *row) {
    averager *a = context;
    if (!a->sums && !begin_average(a, image)) return false;

    size_t size = qvf_pixel_size(image);
    for (size_t x = 0; x < a->width; x++)
        a->sums[x / a->square] += qvf_grey_of(qvf_colour_of(image, row + x * size));

    a->rows_read++;
    if (a->rows_read % a->square == 0 || a->rows_read == a->height) end_averaged_row(a);
    return true;
}

/* Whole squares may reach past the image's right and lower sides, and the result covers them. */
static void place_average(const averager *a, qv_placement placement) {
    qv_point right = placement.heading, upward = {-right.y, right.x}, none = {0, 0};
    size_t wide = a->out->columns * a->square, tall = a->out->rows * a->square;
    a->out->origin =
        qv_step(placement.origin, upward, -placement.size * (double)(tall - a->height));
    a->out->across = qv_step(none, right, placement.size * (double)wide);
    a->out->up = qv_step(none, upward, placement.size * (double)tall);
}

qv_status qv_plan_image(const qv_plan *plan, size_t side_max, qv_image *image, qv_fault *fault) {
    if (image) *image = (qv_image){0};
    if (!plan || !image || side_max == 0)
        return qvf_refuse(fault, "qv_plan_image was given NULL, or a side of 0");
    if (!plan->backdrop.path || plan->lonlat) return QV_OK;

    qvf_report report = {.file = plan->backdrop.path,
                         .job.memory_limit = plan->report.job.memory_limit};
    averager a = {.out = image, .side_max = side_max};
    FILE *file = fopen(plan->backdrop.path, "rb");
    bool done = file ? qvf_read_image(file, average_row, &a, &report)
                     : qvf_fail_system(&report, "open", "it");
    if (file) (void)fclose(file);
    free(a.sums);

    if (done) {
        place_average(&a, plan->backdrop.placement);
    } else {
        free(image->greys);
        *image = (qv_image){0};
    }
    return qvf_conclude(&report, done, fault);
}
