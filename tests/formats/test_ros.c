#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

#define BYTES(text) text, sizeof(text) - 1
#define PLACED "image: picture\nresolution: 1\norigin: [0, 0, 0]\n"
#define USUAL PLACED "occupied_thresh: 0.65\nfree_thresh: 0.196\n"

/* The picture is one row, and `pattern` has a dot for each free pixel. */
static void assert_row(const char *yaml, const char *pattern) {
    qv_plan *plan = read_text(yaml, NULL);
    char found[16] = "";
    for (size_t i = 0; pattern[i]; i++)
        found[i] = is_free(plan, AT((double)i + 0.5, 0.5)) ? '.' : '@';
    assert_string_equal(found, pattern);
    qv_plan_destroy(plan);
}

/* The palette is white, black, translucent white, and the grey 205. */
static void save_rows(int colour, int depth, int interlace, png_uint_32 width,
                      const char *const *rows, png_uint_32 height) {
    FILE *file = open_file("picture", "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, width, height, depth, colour, interlace, 0, 0);
    if (colour == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info,
                     (png_color[]){{255, 255, 255}, {0, 0, 0}, {255, 255, 255}, {205, 205, 205}},
                     depth == 1 ? 2 : 4);
    if (colour == PNG_COLOR_TYPE_PALETTE && depth > 1)
        png_set_tRNS(png, info, (png_byte[]){255, 255, 200}, 3, NULL);
    png_set_gAMA(png, info, 1.0); /* must have no effect */
    png_write_info(png, info);
    png_write_image(png, (png_bytepp)rows);
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    assert_int_equal(fclose(file), 0);
}

static void save_png(int colour, int depth, int interlace, png_uint_32 width, const char *row) {
    save_rows(colour, depth, interlace, width, &row, 1);
}

TEST(a_pixel_is_free_below_the_threshold_and_unknown_is_blocked) {
    /* The occupancy of 205 is 50 / 255 = 0.19608, and that of 206 is 0.19216. */
    save("picture", "P2\n# made by hand\n5 1\n255\n0 205 206 254 49\n");
    assert_row(USUAL, "@@..@");
    assert_row(USUAL "negate: 1\n", ".@@@.");
    assert_row(USUAL "negate: true\n", ".@@@.");
    assert_reads(PLACED "free_thresh: 0.25\n", NULL, 3, "usually means unknown (205) is free");
    save("picture", "P2 3 1 4 4 3 0");
    assert_row(PLACED "free_thresh: 0.24\n", ".@@");
}

TEST(a_pixel_at_the_threshold_is_free_though_humble_blocks_it) {
    /* 51 / 255 is 0.2 exactly. */
    save("picture", "P2 4 1 255 50 51 52 51");
    assert_row(PLACED "free_thresh: 0.2\nnegate: 1\n", "..@.");
    assert_reads(PLACED "free_thresh: 0.2\nnegate: 1\n", NULL, 3, "Humble would judge 2 of them");
    assert_reads(PLACED "free_thresh: 0.21\nnegate: 1\n", NULL, 4, NULL);
}

TEST(scale_mode_frees_what_rounds_to_an_occupancy_of_zero) {
    /* Between 0.196 and 0.65, the greys 205 and 204 scale to 0.02 and 0.88 out of 100. */
    save("picture", "P2 4 1 255 0 204 205 206");
    assert_row(USUAL "negate: false\nmode: scale\n", "@@..");
    assert_reads(USUAL "mode: scale\n", NULL, 2, "(205) is free, as it is to Nav2; 0.19 would");
    assert_row(PLACED "occupied_thresh: 0.65\nfree_thresh: 0.19\nmode: scale\n", "@@@.");
}

TEST(raw_mode_takes_values_as_percentages_and_ignores_negate) {
    save("picture", "P2 5 1 255 0 19 20 100 255");
    assert_row(USUAL "mode: raw\n", "..@@@");
    assert_row(USUAL "mode: raw\nnegate: 1\n", "..@@@");
}

TEST(raw_samples_may_look_like_space_or_a_comment) {
    save_bytes("picture", BYTES("P5 4 1 255\n\n#\xFE\0"));
    assert_row(USUAL, "@@.@");
    save_bytes("picture", BYTES("P5 2 1 65535\n\xFF\0\0\xFF"));
    assert_row(USUAL, ".@");
    save_bytes("picture", BYTES("P6 2 1 255\n\xFF\xFF\n\xFF#\xFF"));
    assert_row(USUAL, ".@");
}

TEST(png_images_of_every_kind_are_read) {
    save_png(PNG_COLOR_TYPE_GRAY, 8, 0, 3, "\xCD\xCE\x01");
    assert_row(USUAL, "@.@");
    save_png(PNG_COLOR_TYPE_GRAY, 8, PNG_INTERLACE_ADAM7, 5, "\xFF\x01\x01\xFF\xFF");
    assert_row(USUAL, ".@@..");
    save_png(PNG_COLOR_TYPE_GRAY, 16, 0, 2, "\x01\xFF\xFF\x01");
    assert_row(USUAL, "@.");
    save_png(PNG_COLOR_TYPE_GRAY, 1, 0, 4, "\xA0");
    assert_row(USUAL, ".@.@");
    save_png(PNG_COLOR_TYPE_PALETTE, 1, 0, 4, "\xA0");
    assert_row(USUAL, "@.@.");
}

TEST(colours_weigh_as_in_luma_with_a_note_where_their_mean_would_differ) {
    /* 0.299 R + 0.587 G + 0.114 B is 168.7, 237.9, 205.7 and 206.3, which is cut off to a whole
     * grey. The means are 206, 205, 227 and 227.3. */
    save_png(PNG_COLOR_TYPE_RGB, 8, 0, 4, "\xFF\x6C\xFF\xFF\xFF\x69\xFF\xAB\xFF\xFF\xAC\xFF");
    assert_row(USUAL, "@.@.");
    assert_reads(USUAL, NULL, 2, "Humble would judge 3 of them otherwise");
}

TEST(a_pixel_that_is_not_opaque_is_unknown_and_opacity_is_no_part_of_the_shade) {
    /* Humble takes opaque 205 for (3 * 205 + 255) / 4 = 217.5, and frees nearly opaque white. */
    save_png(PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, 4, "\xCD\xFF\xFF\0\xFF\xFE\xFF\xFF");
    assert_row(USUAL, "@@@.");
    assert_reads(USUAL, NULL, 1, "Humble would judge 2 of them");
    assert_row(USUAL "mode: scale\n", ".@@.");
    save_png(PNG_COLOR_TYPE_RGBA, 8, 0, 2, "\xFF\xFF\xFF\0\xFF\xFF\xFF\xFF");
    assert_row(USUAL, "@.");
    save_png(PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, 2, "\0\0\x40\xFF");
    assert_row(USUAL "mode: raw\n", ".@");
}

TEST(a_palette_has_its_own_opacities_and_greys) {
    save_png(PNG_COLOR_TYPE_PALETTE, 2, 0, 4, "\x1B");
    assert_row(USUAL, ".@@@");
    assert_row(PLACED "free_thresh: 0.25\n", ".@@.");
    assert_reads(PLACED "free_thresh: 0.25\n", NULL, 2, "(205) is free");
}

TEST(an_interlaced_image_has_its_rows_in_place) {
    static const char *const rows[] = {"\xFF\1\1", "\xFF\xFF\1", "\1\1\1", "\1\xFF\xFF",
                                       "\1\1\xFF"};
    save_rows(PNG_COLOR_TYPE_GRAY, 8, PNG_INTERLACE_ADAM7, 3, rows, 5);
    qv_plan *plan = read_text(USUAL, NULL);
    for (int row = 0; row < 5; row++)
        for (int x = 0; x < 3; x++)
            assert_int_equal(is_free(plan, AT(x + 0.5, 4.5 - row)), rows[row][x] != 1);
    qv_plan_destroy(plan);
}

TEST(a_keep_out_mask_blocks_its_dark_and_unknown_pixels_and_nothing_beyond_itself) {
    /* Turned a quarter, its two such pixels cover [4, 6] x [0, 4], and its free one lies above. */
    save("zones", "P2 3 1 255 0 205 254");
    const char *mask = save("mask", "image: zones\nresolution: 2\nfree_thresh: 0.196\n"
                                    "origin: [6, 0, 1.5707963267948966]\n");
    qv_plan *plan = read_text(ROOM, OPTIONS(.minus = mask, .weld = -1));
    assert_near(area_of(plan, QV_LAYER_MAP), 92, 1e-12);
    assert_near(path_length(plan, AT(1, 0), AT(9, 0)), 12, 1e-12);
    qv_plan_destroy(plan);

    save("zones", "P2 3 1 255 254 254 254");
    assert_reads(ROOM, OPTIONS(.minus = mask), 100, "mask: it has no");
    save("zones", "P2 3 1 255 0 0 0");
    assert_reads(ROOM, OPTIONS(.minus = mask, .weld = -1), 88, "joined");
}

TEST(a_mask_whose_pixels_meet_the_walls_but_for_rounding_shuts_the_corridor) {
    for (int shift = 1; shift < 40; shift++) {
        /* The corridor is the middle three rows of five, and the mask just covers those. */
        char map[160] = "", mask[160] = "";
        const char *form = "image: %s\nresolution: 0.05\norigin: [%.2f, %.2f, 0]\nfree_thresh: 0.1";
        APPEND(map, form, "picture", 0.0, -0.35 * shift);
        APPEND(mask, form, "zones", 0.05, -0.35 * shift + 0.05);
        save("picture", "P2 3 5 1 0 0 0 1 1 1 1 1 1 1 1 1 0 0 0");
        save("zones", "P2 1 3 1 0 0 0");
        qv_plan *plan = read_text(map, OPTIONS(.minus = save("mask", mask), .weld = -1));
        double y = -0.35 * shift + 0.125;
        assert_true(isinf(path_length(plan, AT(0.025, y), AT(0.125, y))));
        qv_plan_destroy(plan);
    }
}

enum {
    SPECKLED = 40 /* pixels each way */
};

/* To the nearest blocked pixel, or to the image's border. */
static double clearance(bool blocked[SPECKLED][SPECKLED], qv_point p) {
    double least = fmin(fmin(p.x, SPECKLED - p.x), fmin(p.y, SPECKLED - p.y));
    for (int y = 0; y < SPECKLED; y++)
        for (int x = 0; x < SPECKLED; x++)
            if (blocked[y][x])
                least = fmin(least, hypot(fmax(0, fabs(p.x - x - 0.5) - 0.5),
                                          fmax(0, fabs(p.y - y - 0.5) - 0.5)));
    return least;
}

TEST(a_robot_may_stand_wherever_it_is_clear_of_every_speck) {
    uint64_t seed = 11;
    for (int round = 0; round < 24; round++) {
        bool blocked[SPECKLED][SPECKLED];
        char picture[4096] = "P2 40 40 1";
        for (int y = SPECKLED - 1; y >= 0; y--) {
            for (int x = 0; x < SPECKLED; x++) {
                bool in_wall = x / 5 == 4 || y / 5 == 2;
                blocked[y][x] = random_share(&seed) < (in_wall ? 0.5 : 0.01);
                APPEND(picture, blocked[y][x] ? " 0" : " 1");
            }
        }
        save("picture", picture);

        /* Whole and half radii make many arcs and edges meet exactly, or with a yaw, nearly. */
        double radius = 0.5 * (1 + round % 6), yaw = round < 12 ? 0 : random_share(&seed);
        char yaml[160] = "";
        APPEND(yaml, "image: picture\nresolution: 1\norigin: [0, 0, %.17g]\nfree_thresh: 0", yaw);
        qv_plan *plan = read_text(yaml, OPTIONS(.radius = radius));
        qv_map *walk = map_of(plan, QV_LAYER_WALK);
        for (int i = 0; i < 500; i++) {
            double x = SPECKLED * random_share(&seed), y = SPECKLED * random_share(&seed);
            double clear = clearance(blocked, AT(x, y));
            qv_point turned = {x * cos(yaw) - y * sin(yaw), x * sin(yaw) + y * cos(yaw)};
            assert_true(qv_contains(walk, turned) ? clear >= radius : clear <= 1.005 * radius);
        }
        qv_map_destroy(walk);
        qv_plan_destroy(plan);
    }
}

TEST(the_origin_is_the_lower_left_corner_and_yaw_turns_about_it) {
    save("picture", "P2 2 2 255\n0 255\n0 0\n");
    qv_plan *plan =
        read_text("# a map\n---\nresolution: 0.5\norigin:\n- 10\n- 20\n- 0\nextra: {a: [1, 2]}\n"
                  "free_thresh: 0.2\n\"image\": 'picture'\n",
                  NULL);
    assert_string_equal(qv_plan_format(plan), "ROS map");
    assert_near(area_of(plan, QV_LAYER_MAP), 0.25, 0);
    assert_true(is_free(plan, AT(10.75, 20.75)));
    qv_plan_destroy(plan);
    plan = read_text(
        "image: picture\nresolution: 0.5\norigin: [10, 20, 1.5707963]\nfree_thresh: 0.2\n", NULL);
    assert_true(is_free(plan, AT(9.25, 20.75)));
    qv_plan_destroy(plan);
}

TEST(a_comment_may_be_in_any_code_page) {
    save("picture", "P2 1 1 255 255");
    assert_reads("# \x90\x7D\x96\xCA\x81\x42\n" USUAL, NULL, 1, NULL);
}

TEST(the_image_is_looked_for_beside_the_yaml) {
    char path[1024];
    assert_non_null(getcwd(path, sizeof path));
    APPEND(path, "/%s",
           save("map", "image: absent\nresolution: 1\norigin: [0,0,0]\nfree_thresh: 0"));
    char words[1100] = "cannot open its image ";
    APPEND(words, "%.*sabsent", (int)strlen(path) - 3, path);
    assert_file_refused(path, NULL, QV_BAD_MAP, words);
}

TEST(bad_yaml_is_refused_with_its_line) {
    save("picture", "P2 1 1 255 255");
    assert_refused(PLACED, NULL, "a ROS map needs \"free_thresh\"");
    assert_refused(PLACED "free_thresh: 25\n", NULL,
                   "line 4: \"free_thresh\" must be a number from");
    assert_refused(USUAL "mode: binary\n", NULL, "trinary, scale or raw, not binary");
    assert_refused(USUAL "negate: maybe\n", NULL, "\"negate\" must be 0 or 1");
    assert_refused(USUAL "resolution: 2\n", NULL, "line 6: \"resolution\" is given twice");
    assert_refused("resolution: 0,05\n", NULL, "not 0,05");
    assert_refused("resolution: 0\n", NULL, "a positive number");
    assert_refused("image: a\norigin: [0, 0]\n", NULL, "line 2: \"origin\" must be three");
    assert_refused("image: a\norigin: [0, 0, nan]\n", NULL, "not nan");
    assert_refused("image:\n", NULL, "the name of a PGM or PNG file");
    assert_refused("image: a\n\tresolution: 1\n", NULL, "line 2: this is not valid YAML");
    assert_refused("- image: a\n", NULL, "expected the keys");
    assert_refused(USUAL "negate: 1\n", NULL, "no pixel is free");
    assert_refused("image: picture\nresolution: 1\norigin: [1e20, 0, 0]\nfree_thresh: 0.2\n", NULL,
                   "cannot be placed");
    char deep[256] = "image: a\nextra: ";
    for (int i = 0; i < 100; i++) APPEND(deep, "[");
    assert_file_refused(save("map", deep), NULL, QV_TOO_LARGE, "nested");
}

TEST(bad_images_are_refused_by_their_own_name) {
    static const char *const cases[][2] = {{"BM", "picture: this is not a PGM or PNG image"},
                                           {"P5 2", "the header needs"},
                                           {"P5 2 2 0\n", "the header needs"},
                                           {"P5 0 2 255\n", "holds no cell"},
                                           {"P5 2 2 255\nabc", "cut short"},
                                           {"P5 30000 30000 255\nabc", "cut short"},
                                           {"P2 2 2 255 1 2 3", "cut short"},
                                           {"P2 2 1 9 1 10", "pixel 2 is not a whole number"},
                                           {"\x89PNG\r\n\x1A\nabc", "damaged"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        save("picture", cases[i][0]);
        assert_refused(USUAL, NULL, cases[i][1]);
    }
    save("picture", "P5 99999 99999 255\n");
    assert_file_refused("map", NULL, QV_TOO_LARGE, "over the limit");
}

/* A file that stops where its pixels should start. */
static void save_png_header(png_uint_32 side) {
    FILE *file = open_file("picture", "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_byte header[13] = {[8] = 8};
    png_save_uint_32(header, side);
    png_save_uint_32(header + 4, side);
    png_init_io(png, file);
    png_write_sig(png);
    png_write_chunk(png, (png_const_bytep) "IHDR", header, sizeof header);
    png_write_chunk_start(png, (png_const_bytep) "IDAT", 10);
    png_destroy_write_struct(&png, NULL);
    assert_int_equal(fclose(file), 0);
}

TEST(a_png_header_is_not_taken_at_its_word) {
    save_png_header(2000000000);
    assert_file_refused(save("map", USUAL), NULL, QV_TOO_LARGE, "over the limit");
    save_png_header(30000);
    assert_refused(USUAL, NULL, "does not hold the 30000 by 30000 pixels");
    save_png_header(3);
    assert_refused(USUAL, NULL, "damaged or cut short");
}

TEST(the_image_is_averaged_in_squares_that_cover_it) {
    save("picture", "P2 3 3 255  0 100 255  100 200 255  255 253 10");
    qv_plan *plan = read_text(USUAL, NULL);
    qv_image image;
    assert_int_equal(qv_plan_image(plan, 2, &image, NULL), QV_OK);
    assert_true(image.columns == 2 && image.rows == 2);
    assert_memory_equal(image.greys, ((uint8_t[]){100, 255, 254, 10}), 4);
    assert_true(image.origin.x == 0 && image.origin.y == -1);
    assert_true(image.across.x == 4 && image.across.y == 0 && image.up.x == 0 && image.up.y == 4);
    free(image.greys);

    assert_int_equal(unlink("picture"), 0);
    assert_int_equal(qv_plan_image(plan, 2, &image, NULL), QV_BAD_MAP);
    qv_plan_destroy(plan);

    plan = read_text(ROOM, NULL);
    assert_int_equal(qv_plan_image(plan, 2, &image, NULL), QV_OK);
    assert_null(image.greys);
    qv_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pixel_is_free_below_the_threshold_and_unknown_is_blocked),
        cmocka_unit_test(a_pixel_at_the_threshold_is_free_though_humble_blocks_it),
        cmocka_unit_test(scale_mode_frees_what_rounds_to_an_occupancy_of_zero),
        cmocka_unit_test(raw_mode_takes_values_as_percentages_and_ignores_negate),
        cmocka_unit_test(raw_samples_may_look_like_space_or_a_comment),
        cmocka_unit_test(png_images_of_every_kind_are_read),
        cmocka_unit_test(colours_weigh_as_in_luma_with_a_note_where_their_mean_would_differ),
        cmocka_unit_test(a_pixel_that_is_not_opaque_is_unknown_and_opacity_is_no_part_of_the_shade),
        cmocka_unit_test(a_palette_has_its_own_opacities_and_greys),
        cmocka_unit_test(an_interlaced_image_has_its_rows_in_place),
        cmocka_unit_test(
            a_keep_out_mask_blocks_its_dark_and_unknown_pixels_and_nothing_beyond_itself),
        cmocka_unit_test(a_mask_whose_pixels_meet_the_walls_but_for_rounding_shuts_the_corridor),
        cmocka_unit_test(a_robot_may_stand_wherever_it_is_clear_of_every_speck),
        cmocka_unit_test(the_origin_is_the_lower_left_corner_and_yaw_turns_about_it),
        cmocka_unit_test(a_comment_may_be_in_any_code_page),
        cmocka_unit_test(the_image_is_looked_for_beside_the_yaml),
        cmocka_unit_test(bad_yaml_is_refused_with_its_line),
        cmocka_unit_test(bad_images_are_refused_by_their_own_name),
        cmocka_unit_test(a_png_header_is_not_taken_at_its_word),
        cmocka_unit_test(the_image_is_averaged_in_squares_that_cover_it),
    };
    return RUN_TESTS(tests);
}
