/* The map: its ground, under everything, and its walls. */
#include "pictures/painters.h"
#include "pictures/palette.h"

enum {
    BOLD_OUTLINE_MAX = 2000 /* points; a finer map would be all outline */
};

static void draw_layer(picture *drawing, qv_layer layer, bool closed, pen with) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(drawing->run->plan, layer, &count);
    canvas_pen(&drawing->page, with);
    canvas_rings(&drawing->page, rings, count, closed);
}

/* The image has its own obstacles. Those that it lacks, and the clearance, are veils over it. */
static void paint_over_image(picture *drawing) {
    const options *given = drawing->run->given;
    canvas *page = &drawing->page;
    canvas_image(page, &drawing->image);
    if (given->radius == 0 && !given->minus) return;

    size_t count;
    const qv_ring *rings = qv_plan_rings(drawing->run->plan, QV_LAYER_WALK, &count);
    canvas_pen(page, (pen){"clearance", "closed to the walker", "#8d77ab", .transparency = 0.8});
    canvas_box(page, page->shown);
    canvas_rings(page, rings, count, true);
}

void paint_ground(picture *drawing) {
    const options *given = drawing->run->given;
    canvas_pen(&drawing->page,
               (pen){"obstacles", drawing->image.greys ? NULL : "obstacle", .fill = "#c3cbd4"});
    canvas_box(&drawing->page, drawing->page.shown);
    if (drawing->image.greys) {
        paint_over_image(drawing);
        return;
    }

    if (given->sight)
        draw_layer(drawing, QV_LAYER_SIGHT, true,
                   (pen){"sight", "open to sight only", .fill = "#bfe3f5", WALL, 0.5});
    if (given->radius > 0)
        draw_layer(drawing, QV_LAYER_MAP, true,
                   (pen){"clearance", "too close to an obstacle", .fill = "#ebe6ef"});
    draw_layer(drawing, QV_LAYER_WALK, true, (pen){"free", .fill = PAPER});
}

void paint_walls(picture *drawing) {
    size_t count, points = 0;
    const qv_ring *rings = qv_plan_rings(drawing->run->plan, QV_LAYER_MAP, &count);
    for (size_t r = 0; r < count; r++) points += rings[r].count;
    double width = points > BOLD_OUTLINE_MAX ? 0.6 : 1.1;
    if (!drawing->image.greys)
        draw_layer(drawing, QV_LAYER_MAP, true, (pen){"outline", .stroke = WALL, width});
    draw_layer(drawing, QV_LAYER_MAP, false,
               (pen){"walls", "thin wall", .stroke = WALL, 2 * width});
}
