/* Small files that hold very much: the memory limit, progress, and cancelling. */
#include <math.h>
#include <png.h>
#include <string.h>

#include "support.h"

#define YAML "image: picture\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.196\n"

static const double PI = 3.14159265358979323846;

static FILE *create(const char *name) {
    FILE *file = open_file(name, "wb");
    return file;
}

/* A square of one bit to a pixel, whose even and odd rows each repeat one byte. */
static const char *save_pattern(png_uint_32 side, int even, int odd, int interlace) {
    static png_byte rows[2][1024];
    memset(rows[0], even, sizeof rows[0]);
    memset(rows[1], odd, sizeof rows[1]);

    FILE *file = create("picture");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, side, side, 1, PNG_COLOR_TYPE_GRAY, interlace, 0, 0);
    png_write_info(png, info);
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--)
        for (png_uint_32 row = 0; row < side; row++) png_write_row(png, rows[row % 2]);
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    assert_int_equal(fclose(file), 0);
    return save("map", YAML);
}

/* The star that joins each of so many points on the unit circle to the `step`th after it. */
static const char *save_star(int points, int step) {
    FILE *file = create("map");
    for (int i = 0; i < points; i++) {
        double angle = 2 * PI * (i * step % points) / points;
        (void)fprintf(file, "%s%.17g %.17g", i ? "," : "POLYGON ((", cos(angle), sin(angle));
    }
    (void)fputs("))", file);
    assert_int_equal(fclose(file), 0);
    return "map";
}

/* Strips 1 wide and 1 apart, from 0 to twice their count, and as long. */
static const char *save_strips(const char *name, int count, bool upright) {
    FILE *file = create(name);
    for (int i = 0; i < count; i++) {
        int left = upright ? 2 * i : 0, right = upright ? 2 * i + 1 : 2 * count;
        int low = upright ? 0 : 2 * i, high = upright ? 2 * count : 2 * i + 1;
        (void)fprintf(file, "POLYGON ((%d %d, %d %d, %d %d, %d %d, %d %d))", left, low, right, low,
                      right, high, left, high, left, low);
    }
    assert_int_equal(fclose(file), 0);
    return name;
}

static void assert_area(const char *path, const qv_plan_options *options, double area) {
    qv_plan *plan = read_file(path, options);
    assert_near(area_of(plan, QV_LAYER_MAP), area, 1e-9 * area);
    qv_plan_destroy(plan);
}

TEST(an_image_is_read_in_far_less_memory_than_its_pixels_take) {
    const qv_plan_options *options = OPTIONS(.memory_limit = 200000);
    assert_area(save_pattern(4000, 0xFF, 0xFF, PNG_INTERLACE_NONE), options, 16e6);
    assert_file_refused(save_pattern(1000, 0xFF, 0xFF, PNG_INTERLACE_ADAM7), options, QV_TOO_LARGE,
                        "picture: its pixels would pass the memory limit of 200 kB; save it "
                        "without interlacing, or raise --memory-limit");
}

TEST(an_outline_is_refused_as_soon_as_it_passes_the_limit) {
    const qv_plan_options *options = OPTIONS(.memory_limit = 5000000);
    assert_area(save_pattern(64, 0xAA, 0, PNG_INTERLACE_NONE), options, 32 * 32);
    assert_file_refused(save_pattern(8000, 0xAA, 0, PNG_INTERLACE_NONE), options, QV_TOO_LARGE,
                        "its outline would pass the memory limit of 5 MB; clear its noise");
}

TEST(a_star_of_many_crossings_gives_its_outline_or_names_the_limit) {
    /* It is 2n triangles between a tip and a notch, which is cos(pi k/n) / cos(pi (k-1)/n) out. */
    const int n = 301, k = 100;
    double notch = cos(PI * k / n) / cos(PI * (k - 1) / n);
    assert_area(save_star(n, k), NULL, n * notch * sin(PI / n));
    assert_file_refused("map", OPTIONS(.memory_limit = 10000000), QV_TOO_LARGE,
                        "map: the crossings of its edges would pass the memory limit of 10 MB");
}

TEST(strips_less_strips_give_their_squares_or_name_the_limit) {
    const char *map = save_strips("map", 50, true), *minus = save_strips("minus", 50, false);
    assert_area(map, OPTIONS(.minus = minus), 50 * 50);
    save_strips("map", 3000, true);
    save_strips("minus", 3000, false);
    assert_file_refused(map, OPTIONS(.minus = minus, .memory_limit = 100000000), QV_TOO_LARGE,
                        "minus: the crossings of its edges would pass the memory limit of 100 MB");
}

TEST(a_deep_pile_is_united_without_its_hidden_crossings) {
    /* A thousand squares along a diagonal cross a million times, and make a staircase. */
    FILE *file = create("map");
    for (int i = 0; i < 1000; i++)
        (void)fprintf(file, "POLYGON ((%d %d, %d %d, %d %d, %d %d))", i, i, i + 2000, i, i + 2000,
                      i + 2000, i, i + 2000);
    assert_int_equal(fclose(file), 0);
    assert_area("map", OPTIONS(.memory_limit = 30000000), 2000 * 2000 + 999 * (2 * 2000 - 1));
}

TEST(points_faces_and_arcs_count_towards_the_limit) {
    assert_file_refused(save_star(1000, 1), OPTIONS(.memory_limit = 100000), QV_TOO_LARGE,
                        "its points would pass the memory limit");
    assert_file_refused(save("map", "mesh 3 3 1 0 0 2 0 0 2 1 12 1 2 3 1 2 3 1 2 3 1 2 3"),
                        OPTIONS(.memory_limit = 1000), QV_TOO_LARGE, "its faces would pass");
    const char *strips = save_strips("map", 100, true);
    assert_file_refused(strips, OPTIONS(.obstacles = true, .radius = 0.1, .memory_limit = 500000),
                        QV_TOO_LARGE, "the arcs round its corners would pass the memory limit");
}

TEST(a_ring_that_goes_over_itself_thousands_of_times_is_read_or_names_the_limit) {
    for (int laps = 100; laps <= 10000; laps *= 100) {
        FILE *file = create("map");
        (void)fputs("POLYGON ((", file);
        for (int i = 0; i < laps; i++) (void)fputs("0 0, 5 1, 1 5, ", file);
        (void)fputs("0 0))", file);
        assert_int_equal(fclose(file), 0);
        if (laps == 100) assert_area("map", NULL, 12);
    }
    assert_file_refused("map", NULL, QV_TOO_LARGE, "the limit of 106000000 pairs that come close");
}

typedef struct watch {
    size_t calls, last; /* the call that cancels, from 1 */
    char stages[512];
} watch;

static bool on_progress(void *context, const char *stage, double done) {
    watch *w = context;
    assert_true(done >= 0 && done <= 1);
    if (!strstr(w->stages, stage)) APPEND(w->stages, "%s; ", stage);
    w->calls++;
    return w->calls != w->last;
}

/* Checks that a stage is shown, and cancels at calls all through the read. */
static void assert_watched(const char *path, const qv_plan_options *given, const char *stage) {
    watch whole = {0};
    qv_plan_options options = *given;
    options.progress = on_progress;
    options.progress_context = &whole;
    qv_plan_destroy(read_file(path, &options));
    assert_has(whole.stages, stage);

    for (size_t last = 1; last <= whole.calls; last += 1 + whole.calls / 16) {
        watch cut = {.last = last};
        options.progress_context = &cut;
        assert_file_refused(path, &options, QV_CANCELLED, "cancelled while");
        assert_int_equal(cut.calls, last);
    }
}

TEST(long_reads_and_repairs_show_progress_and_stop_when_told) {
    assert_watched(save_pattern(2000, 0xFF, 0xFF, PNG_INTERLACE_NONE), OPTIONS(.weld = -1),
                   "reading");
    assert_watched(save_star(151, 50), OPTIONS(.weld = -1), "repairing");
    assert_watched(save_pattern(48, 0xEE, 0xFF, PNG_INTERLACE_NONE), OPTIONS(.radius = 0.7),
                   "applying the radius");
    assert_watched(save_strips("map", 1000, true), OPTIONS(.weld = -1), "welding");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_image_is_read_in_far_less_memory_than_its_pixels_take),
        cmocka_unit_test(an_outline_is_refused_as_soon_as_it_passes_the_limit),
        cmocka_unit_test(a_star_of_many_crossings_gives_its_outline_or_names_the_limit),
        cmocka_unit_test(strips_less_strips_give_their_squares_or_name_the_limit),
        cmocka_unit_test(a_deep_pile_is_united_without_its_hidden_crossings),
        cmocka_unit_test(points_faces_and_arcs_count_towards_the_limit),
        cmocka_unit_test(
            a_ring_that_goes_over_itself_thousands_of_times_is_read_or_names_the_limit),
        cmocka_unit_test(long_reads_and_repairs_show_progress_and_stop_when_told),
    };
    return RUN_TESTS(tests);
}
