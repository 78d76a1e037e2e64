#include <png.h>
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

static void save_png(int colour, int depth, int interlace, png_uint_32 width, const char *row) {
    FILE *file = fopen("picture", "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, width, 1, depth, colour, interlace, 0, 0);
    if (colour == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, (png_color[]){{255, 255, 255}, {0, 0, 0}}, 2);
    png_set_gAMA(png, info, 1.0); /* must have no effect */
    png_write_info(png, info);
    png_write_image(png, (png_bytep[]){(png_bytep)row});
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    assert_int_equal(fclose(file), 0);
}

TEST(a_pixel_is_free_below_the_threshold_and_unknown_is_blocked) {
    /* The occupancy of 205 is 50 / 255 = 0.19608, and that of 206 is 0.19216. */
    save("picture", "P2\n# made by hand\n5 1\n255\n0 205 206 254 49\n");
    assert_row(USUAL, "@@..@");
    assert_row(USUAL "negate: 1\n", ".@@@.");
    assert_row(USUAL "negate: true\n", ".@@@.");
    assert_row(USUAL "negate: false\nmode: scale\n", "@@..@");
    assert_reads(PLACED "free_thresh: 0.25\n", NULL, 3, "usually means unknown (205) is free");
    save("picture", "P2 3 1 4 4 3 0");
    assert_row(PLACED "free_thresh: 0.25\n", ".@@");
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
    save_bytes("picture", BYTES("P6 2 1 255\n\xFF\xFF\x6C\xFF\xFF\x69"));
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
    /* The channels weigh the same: by luminance the first would be blocked and the second free. */
    save_png(PNG_COLOR_TYPE_RGB, 8, 0, 2, "\xFF\x6C\xFF\xFF\xFF\x69");
    assert_row(USUAL, ".@");
}

TEST(opacity_is_averaged_in_trinary_mode_and_means_unknown_in_scale_mode) {
    /* Opaque 205 comes to (3 * 205 + 255) / 4 = 217.5, and clear white to 191.25. */
    save_png(PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, 4, "\xCD\xFF\xFF\0\xFF\xFE\xFF\xFF");
    assert_row(USUAL, ".@..");
    assert_row(USUAL "mode: scale\n", "@@@.");
    save_png(PNG_COLOR_TYPE_RGBA, 8, 0, 2, "\xFF\xFF\xFF\0\xFF\xFF\xFF\xFF");
    assert_row(USUAL, "@.");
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
    FILE *file = fopen("picture", "wb");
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pixel_is_free_below_the_threshold_and_unknown_is_blocked),
        cmocka_unit_test(raw_mode_takes_values_as_percentages_and_ignores_negate),
        cmocka_unit_test(raw_samples_may_look_like_space_or_a_comment),
        cmocka_unit_test(png_images_of_every_kind_are_read),
        cmocka_unit_test(opacity_is_averaged_in_trinary_mode_and_means_unknown_in_scale_mode),
        cmocka_unit_test(the_origin_is_the_lower_left_corner_and_yaw_turns_about_it),
        cmocka_unit_test(the_image_is_looked_for_beside_the_yaml),
        cmocka_unit_test(bad_yaml_is_refused_with_its_line),
        cmocka_unit_test(bad_images_are_refused_by_their_own_name),
        cmocka_unit_test(a_png_header_is_not_taken_at_its_word),
    };
    return RUN_TESTS(tests);
}
