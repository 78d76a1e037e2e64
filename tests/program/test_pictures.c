/* The geometry of the pictures, read back from the files. */
#include "shell.h"

#include <png.h>

enum {
    POINTS_MAX = 2000
};

static const double PIXEL = 0.002; /* the rounding of a picture of the room, in the room's units */

/* A picture of a map whose free space spans [0, 10] each way, with y growing upward. */
typedef struct drawing {
    const char *svg;
    qv_point low, high; /* of the free space, in pixels */
    qv_point points[POINTS_MAX];
} drawing;

static const char *group(const char *svg, const char *name) {
    char opening[64];
    snprintf(opening, sizeof opening, "<g id=\"%s\"", name);
    return after(svg, opening);
}

static drawing *load(const char *svg) {
    static drawing art;
    art = (drawing){.svg = svg, .low = {INFINITY, INFINITY}};
    size_t count = read_points(after(group(svg, "free"), " d=\""), "\"", art.points, POINTS_MAX);
    for (size_t i = 0; i < count; i++) {
        art.low = (qv_point){fmin(art.low.x, art.points[i].x), fmin(art.low.y, art.points[i].y)};
        art.high = (qv_point){fmax(art.high.x, art.points[i].x), fmax(art.high.y, art.points[i].y)};
    }
    return &art;
}

/* Reads the group's first element into art->points, in the map's coordinates. */
static size_t shape(drawing *art, const char *name) {
    const char *element = after(after(group(art->svg, name), "<"), "=\"");
    size_t count = read_points(element, "/r", art->points, POINTS_MAX);
    double scale = 10 / (art->high.x - art->low.x);
    for (size_t i = 0; i < count; i++)
        art->points[i] = (qv_point){(art->points[i].x - art->low.x) * scale,
                                    (art->high.y - art->points[i].y) * scale};
    return count;
}

/* The area of all the rings in a group, in the map's units. */
static double area_of(drawing *art, const char *name) {
    const char *next = group(art->svg, name), *end = after(next, "</g>");
    double area = 0, scale = 10 / (art->high.x - art->low.x);
    while ((next = strchr(next + 1, 'M')) && next < end)
        area += fabs(ring_area(art->points, read_points(next, "Z", art->points, POINTS_MAX)));
    return area * scale * scale;
}

static void assert_at(qv_point point, double x, double y) {
    assert_near(point.x, x, PIXEL);
    assert_near(point.y, y, PIXEL);
}

static void assert_shape(drawing *art, const char *name, const qv_point *expected, size_t count) {
    assert_int_equal(shape(art, name), count);
    for (size_t i = 0; i < count; i++) assert_at(art->points[i], expected[i].x, expected[i].y);
}

static void see_draws_the_walk_the_sight_line_and_the_view(void **state) {
    (void)state;
    run(0, "quickvis see room.wkt --from 1,4 --to 8,5 --svg see.svg");
    drawing *art = load(read_file("see.svg"));
    assert_shape(art, "source", (qv_point[]){{1, 4}}, 1);
    assert_shape(art, "targets", (qv_point[]){{8, 5}}, 1);
    assert_shape(art, "walks", (qv_point[]){{1, 4}, {2, 2}}, 2);
    assert_shape(art, "sightlines", (qv_point[]){{2, 2}, {8, 5}}, 2);
    assert_near(ring_area(art->points, shape(art, "view")), 70, 40 * PIXEL);
    assert_contains(group(art->svg, "legend"), ">what the target sees<");
    assert_contains(art->svg, "a walk of 2.2361");
}

static void every_query_draws_its_own_answer(void **state) {
    (void)state;
    run(0, "quickvis path room.wkt --from 1,4.5 --to 8,5 --svg path.svg");
    assert_shape(load(read_file("path.svg")), "walks",
                 (qv_point[]){{1, 4.5}, {4, 4}, {6, 4}, {8, 5}}, 4);
    run(0, "quickvis reach room.wkt --from 1,1 --to 'LINESTRING (3 0, 3 2)' --svg reach.svg");
    drawing *art = load(read_file("reach.svg"));
    assert_shape(art, "target-lines", (qv_point[]){{3, 0}, {3, 2}}, 2);
    assert_shape(art, "ends", (qv_point[]){{3, 1}}, 1);
    run(0, "quickvis view room.wkt --at 2,2 --range 1 --svg view.svg");
    art = load(read_file("view.svg"));
    assert_near(ring_area(art->points, shape(art, "view")), M_PI, 10 * PIXEL);
}

static void the_scale_bar_is_as_long_as_it_says(void **state) {
    (void)state;
    drawing *art = load(run(0, "quickvis draw room.wkt"));
    const char *bar = group(art->svg, "scale");
    double pixels = strtod(after(bar, "H"), NULL) - strtod(after(bar, "M"), NULL);
    assert_near(pixels * 10 / (art->high.x - art->low.x), strtod(after(bar, "end\">"), NULL),
                PIXEL);
}

static void ids_are_labels_and_never_markup(void **state) {
    (void)state;
    write_file("t.csv", "id,x,y\n<b>&,8,5\nlost,5,5\n");
    run(0, "quickvis see room.wkt --from 1,5 --targets t.csv --svg ids.svg");
    drawing *art = load(read_file("ids.svg"));
    assert_contains(group(art->svg, "ids"), ">&#60;b&#62;&#38;</text>");
    assert_shape(art, "missed", (qv_point[]){{5, 5}}, 1);
}

static void draw_shows_the_chosen_layers_and_no_others(void **state) {
    (void)state;
    drawing *art = load(run(0, "quickvis draw room.wkt --to 8,5 --layers triangles,windows"));
    assert_null(strstr(art->svg, "id=\"view\""));
    assert_contains(group(art->svg, "legend"), ">triangulation<");
    /* Eight triangles have 24 sides: 8 are walls, and the rest pair up. */
    assert_int_equal(shape(art, "triangles"), 2 * 8);
    assert_int_equal(shape(art, "windows"), 4);
    for (size_t i = 0; i < 4; i++)
        assert_near(fabs(art->points[i].y - 5), (8 - art->points[i].x) / 2, 2 * PIXEL);
}

static void the_path_tree_bends_at_the_pillar(void **state) {
    (void)state;
    drawing *art = load(run(0, "quickvis draw room.wkt --from 1,4.5 --layers path-tree"));
    size_t count = shape(art, "path-tree"), into_far_corners = 0;
    for (size_t i = 0; i < count; i += 2) {
        qv_point child = art->points[i + 1];
        if (fabs(child.x - 6) > PIXEL) continue;
        assert_at(art->points[i], 4, child.y);
        into_far_corners++;
    }
    assert_int_equal(into_far_corners, 2);
}

static void a_bisector_is_where_the_two_ways_round_tie(void **state) {
    (void)state;
    drawing *art = load(run(0, "quickvis draw room.wkt --from 3,2.5 --layers path-map"));
    double below = hypot(3, 1.5), above = hypot(1, 3.5); /* the walks to (6, 4) and (4, 6) */
    size_t count = shape(art, "bisectors");
    assert_true(count > 4); /* it is a curve */
    for (size_t i = 0; i < count; i++) {
        qv_point p = art->points[i];
        double by_the_right = p.x >= 6 ? hypot(p.x - 6, p.y - 4) : 2 + hypot(p.x - 6, p.y - 6);
        assert_near(below + by_the_right, above + hypot(p.x - 4, p.y - 6), 3 * PIXEL);
    }
}

static void cells_tile_the_room_and_are_cut_to_the_ends_of_the_bisector(void **state) {
    (void)state;
    drawing *art = load(run(0, "quickvis draw room.wkt --from 1,5 --layers cells,path-map"));
    assert_near(area_of(art, "path-map"), 96, 60 * PIXEL);
    assert_near(area_of(art, "cells"), 96, 60 * PIXEL);
    /* By symmetry the bisector runs from (6, 5) to (10, 5). */
    shape(art, "cut-ends");
    assert_near(fabs(art->points[0].x - 8), 2, PIXEL);
    assert_near(art->points[0].y, 5, PIXEL);
    assert_true(shape(art, "cuts") >= 4);
}

static void canals_and_bays_are_what_taut_walls_cut_off(void **state) {
    (void)state;
    /* The outer wall, pulled taut from (0, 0) to (0, 10), touches the pillar at (6, 4) and (6, 6).
     * That leaves the ocean a trapezium of 36, less the pillar. */
    drawing *art = load(run(0, "quickvis draw room.wkt --from 1,5 --layers ocean"));
    assert_near(area_of(art, "ocean"), 96, 60 * PIXEL);
    assert_near(area_of(art, "canals"), 96 - (36 - 4), 60 * PIXEL);
    /* With no holes, the source's triangle is all the ocean there is. */
    write_file("hall.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    art = load(run(0, "quickvis draw hall.wkt --from 1,5 --layers ocean"));
    assert_near(area_of(art, "bays"), 50, 60 * PIXEL);
}

static void a_grid_has_its_first_row_at_the_top(void **state) {
    (void)state;
    write_file("grid.map", "type octile\nheight 2\nwidth 2\nmap\n..\n.@\n");
    assert_shape(load(run(0, "quickvis draw grid.map --from 0.5,0.5")), "source",
                 (qv_point[]){{2.5, 7.5}}, 1);
}

static void a_finely_drawn_map_makes_a_small_picture(void **state) {
    (void)state;
    FILE *file = open_file("disc.wkt", "w");
    fputs("POLYGON ((10 5", file);
    for (int i = 1; i < 30000; i++)
        fprintf(file, ", %.12f %.12f", 5 + 5 * cos(i * M_PI / 15000),
                5 + 5 * sin(i * M_PI / 15000));
    fputs(", 10 5))", file);
    fclose(file);
    assert_in_range(strlen(run(0, "quickvis draw disc.wkt")), 10000, 150000);
}

/* ---- Fields ---------------------------------------------------------------------------------- */

/* In a grid of the room with cells of 1, the cell whose centre is (column + 0.5, row + 0.5). */
static double cell_at(const char *grid, int column, int row) {
    char *next = (char *)after(grid, "NODATA_value -9999\n");
    double value = NAN;
    for (int i = 0; i <= (9 - row) * 10 + column; i++) value = strtod(next, &next);
    return value;
}

static void an_ascii_grid_holds_the_walk_of_each_centre(void **state) {
    (void)state;
    const char *grid = run(0, "quickvis field room.wkt --from 1,4 --cell 1 --snap 1 --format asc");
    assert_contains(grid, "ncols 10\nnrows 10\nxllcorner 0\nyllcorner 0\ncellsize 1\n");
    assert_near(cell_at(grid, 8, 3), 0, 0);
    assert_near(cell_at(grid, 4, 5), -9999, 0);
    assert_near(cell_at(grid, 8, 4), 5 * 0.5 / hypot(2.5, 0.5), 1e-9); /* to the line over (6, 4) */
    grid = run(0, "quickvis field room.wkt --from 1,4 --size 10 --query path --format asc");
    assert_near(cell_at(grid, 8, 4), 5 + hypot(2.5, 0.5), 1e-9);
    assert_near(cell_at(grid, 0, 9), hypot(0.5, 5.5), 1e-9);
    run(1, "quickvis field room.wkt --from 1,4 --cell 1e-9 -o huge.asc");
    assert_contains(said(), "past the limit");
}

static void a_lonlat_grid_is_laid_out_in_degrees(void **state) {
    (void)state;
    write_file("pond.wkt", "POLYGON ((30 0, 30.01 0, 30.01 0.01, 30 0.01, 30 0))");
    const char *grid = run(0, "quickvis field pond.wkt --lonlat --from 30.0005,0.0005 --size 10 "
                              "--query path --format asc");
    assert_contains(grid, "ncols 10\nnrows 10\nxllcorner 30\nyllcorner 0\n");
    assert_near(cell_at(grid, 9, 0), 0.009 * 111319.49, 0.01);
}

/* CIE L*, a measure of lightness other than the one that the scale is built on. */
static double lightness(const unsigned char *rgb) {
    static const double WEIGHTS[] = {0.2126, 0.7152, 0.0722};
    double luminance = 0;
    for (int i = 0; i < 3; i++)
        luminance += WEIGHTS[i] * pow((rgb[i] / 255.0 + 0.055) / 1.055, 2.4);
    return 116 * cbrt(luminance) - 16;
}

static void a_png_is_upright_and_darkens_evenly_with_the_walk(void **state) {
    (void)state;
    enum {
        WIDTH = 640,
        LEFT = 20,
        TOP = 40,
        HEIGHT = TOP + 60 + 96
    };
    static unsigned char pixels[HEIGHT][WIDTH][3];
    write_file("strip.wkt", "POLYGON ((0 0, 600 0, 600 60, 100 60, 100 50, 0 50, 0 0))");
    run(0, "quickvis field strip.wkt --from 0,20 --cell 1 --query path -o strip.png");
    png_image png = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&png, "strip.png"));
    assert_int_equal(png.width, WIDTH);
    assert_int_equal(png.height, HEIGHT);
    png.format = PNG_FORMAT_RGB;
    assert_true(png_image_finish_read(&png, NULL, pixels, 0, NULL));

    assert_memory_equal(pixels[TOP + 5][LEFT + 50], "\xc3\xcb\xd4", 3); /* the notch */
    assert_memory_not_equal(pixels[TOP + 55][LEFT + 50], "\xc3\xcb\xd4", 3);
    for (int x = LEFT + 20; x + 50 < LEFT + 600; x += 50) {
        assert_near(lightness(pixels[TOP + 40][x]) - lightness(pixels[TOP + 40][x + 50]), 6.2, 1);
        /* The strip is as long as the scale under it, so their colours line up. */
        assert_near(lightness(pixels[TOP + 40][x]), lightness(pixels[TOP + 60 + 22][x]), 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(see_draws_the_walk_the_sight_line_and_the_view),
        cmocka_unit_test(every_query_draws_its_own_answer),
        cmocka_unit_test(the_scale_bar_is_as_long_as_it_says),
        cmocka_unit_test(ids_are_labels_and_never_markup),
        cmocka_unit_test(draw_shows_the_chosen_layers_and_no_others),
        cmocka_unit_test(the_path_tree_bends_at_the_pillar),
        cmocka_unit_test(a_bisector_is_where_the_two_ways_round_tie),
        cmocka_unit_test(cells_tile_the_room_and_are_cut_to_the_ends_of_the_bisector),
        cmocka_unit_test(canals_and_bays_are_what_taut_walls_cut_off),
        cmocka_unit_test(a_grid_has_its_first_row_at_the_top),
        cmocka_unit_test(a_finely_drawn_map_makes_a_small_picture),
        cmocka_unit_test(an_ascii_grid_holds_the_walk_of_each_centre),
        cmocka_unit_test(a_lonlat_grid_is_laid_out_in_degrees),
        cmocka_unit_test(a_png_is_upright_and_darkens_evenly_with_the_walk),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
