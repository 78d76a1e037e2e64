#include "pictures/painters.h"

#include <inttypes.h>

enum {
    CROWD = 40 /* more targets than this are drawn small, with no labels and no views */
};

/* Colours from Okabe and Ito's set, which the colour-blind can tell apart. */
static const char BLUE[] = "#0072b2", VERMILION[] = "#d55e00", ORANGE[] = "#e69f00";
static const char WALL[] = "#3e4c59", PAPER[] = "#fff";

static bool is_crowded(const picture *art) {
    return art->targets->count > CROWD;
}

static void draw_rings(canvas *page, const qv_ring *rings, size_t count, bool closed) {
    for (size_t r = 0; r < count; r++) {
        if (closed && rings[r].kind != QV_RING_WALL)
            canvas_ring(page, rings[r].points, rings[r].count);
        if (!closed && rings[r].kind == QV_RING_WALL)
            canvas_line(page, rings[r].points, rings[r].count);
    }
    canvas_lift(page);
}

static void draw_layer(picture *art, qv_layer layer, bool closed, pen with) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(art->run->plan, layer, &count);
    canvas_pen(&art->page, with);
    draw_rings(&art->page, rings, count, closed);
}

void paint_ground(picture *art) {
    const options *given = art->run->given;
    box all = art->page.shown;
    canvas_pen(&art->page, (pen){"obstacles", "obstacle", .fill = "#c3cbd4"});
    canvas_ring(&art->page,
                (qv_point[]){all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}},
                4);
    if (given->sight)
        draw_layer(art, QV_LAYER_SIGHT, true,
                   (pen){"sight", "open to sight only", .fill = "#bfe3f5", WALL, 0.5});
    if (given->radius > 0)
        draw_layer(art, QV_LAYER_MAP, true,
                   (pen){"clearance", "too close to an obstacle", .fill = "#ebe6ef"});
    draw_layer(art, QV_LAYER_WALK, true, (pen){"free", .fill = PAPER});
}

void paint_walls(picture *art) {
    size_t count, points = 0;
    const qv_ring *rings = qv_plan_rings(art->run->plan, QV_LAYER_MAP, &count);
    for (size_t r = 0; r < count; r++) points += rings[r].count;
    double width = points > 2000 ? 0.6 : 1.1; /* or a fine map would be all outline */
    draw_layer(art, QV_LAYER_MAP, true, (pen){"outline", .stroke = WALL, width});
    draw_layer(art, QV_LAYER_MAP, false, (pen){"walls", "thin wall", .stroke = WALL, 2 * width});
}

static bool look(picture *art, size_t index, qv_polygon *seen) {
    const scene *run = art->run;
    return !is_crowded(art) && !art->asked[index].rings && !isnan(art->asked[index].at.x) &&
           qv_view(run->maps[QV_LAYER_SIGHT], run->work, art->asked[index].at, run->given->range,
                   seen) == QV_OK;
}

void paint_view(picture *art) {
    qv_polygon seen;
    bool alone = art->targets->count == 1;
    canvas_pen(&art->page, (pen){"view", alone ? "what the target sees" : "what the targets see",
                                 .fill = "#ffc933", .transparency = alone ? 0.55 : 0.72});
    for (size_t i = 0; i < art->targets->count; i++) {
        if (!look(art, i, &seen)) continue;
        for (size_t ring = 0; ring < seen.ring_count; ring++) {
            outline_of_view(&art->line, &seen, ring, art->asked[i].at);
            canvas_ring(&art->page, art->line.points, art->line.count);
        }
        canvas_lift(&art->page);
    }
}

/* With a source, the engine says which windows it had to search. */
static void paint_sorted_windows(picture *art) {
    const scene *run = art->run;
    const qv_window *windows;
    size_t count;
    if (qv_see_windows(run->source, run->work, art->asked[0].at, run->given->range, &windows,
                       &count) != QV_OK)
        return;
    for (int searched = 0; searched < 2; searched++) {
        canvas_pen(&art->page, searched
                                   ? (pen){"windows", "window, searched", .stroke = ORANGE, 2.2}
                                   : (pen){"pruned-windows", "window, pruned", .stroke = ORANGE, 1,
                                           .dashes = "2 3"});
        for (size_t i = 0; i < count; i++)
            if (windows[i].searched == searched)
                canvas_segment(&art->page, windows[i].corner, windows[i].end);
    }
}

void paint_windows(picture *art) {
    qv_polygon seen;
    if (art->run->source && art->targets->count > 0) {
        paint_sorted_windows(art);
        return;
    }
    canvas_pen(&art->page, (pen){"windows", "window", .stroke = ORANGE, 1.8});
    if (art->targets->count == 0 || !look(art, 0, &seen)) return;
    for (size_t ring = 0, first = 0; ring < seen.ring_count; first = seen.ring_ends[ring++])
        for (size_t i = first, end = seen.ring_ends[ring]; i < end; i++)
            if (seen.edges[i] == QV_EDGE_WINDOW)
                canvas_segment(&art->page, seen.points[i],
                               seen.points[i + 1 < end ? i + 1 : first]);
}

static const qv_walk *walk_to(const picture *art, size_t index) {
    return art->answers[index].status == QV_OK ? &art->answers[index].walk : NULL;
}

void paint_walks(picture *art) {
    canvas *page = &art->page;
    command query = art->run->given->query;
    size_t count = art->targets->count;
    const qv_walk *walk;

    canvas_pen(page, (pen){"sightlines", "line of sight", .stroke = VERMILION,
                           is_crowded(art) ? 0.4 : 1.4, .dashes = "5 4"});
    for (size_t i = 0; i < count && query == COMMAND_SEE; i++)
        if ((walk = walk_to(art, i))) canvas_segment(page, walk->end, art->asked[i].at);

    canvas_pen(page, (pen){"walks", "walk", .stroke = BLUE, is_crowded(art) ? 1.2 : 3});
    for (size_t i = 0; i < count; i++) {
        if (!(walk = walk_to(art, i)) || walk->length == 0) continue;
        outline_of_walk(&art->line, art->run->source, walk);
        canvas_line(page, art->line.points, art->line.count);
    }

    canvas_pen(page, (pen){"ends", "end of the walk", PAPER, BLUE, is_crowded(art) ? 1 : 2,
                           .dot = is_crowded(art) ? 1.8 : 4});
    for (size_t i = 0; i < count && query != COMMAND_PATH; i++)
        if ((walk = walk_to(art, i)) && walk->length > 0) canvas_dot(page, walk->end);
}

static void paint_shapes(picture *art) {
    canvas_pen(&art->page, (pen){"target-areas", "target area", VERMILION, VERMILION, 1.5,
                                 .transparency = 0.75});
    for (size_t i = 0; i < art->targets->count; i++)
        draw_rings(&art->page, art->asked[i].rings, art->asked[i].ring_count, true);
    canvas_pen(&art->page, (pen){"target-lines", "target line", .stroke = VERMILION,
                                 is_crowded(art) ? 1 : 2.5});
    for (size_t i = 0; i < art->targets->count; i++)
        draw_rings(&art->page, art->asked[i].rings, art->asked[i].ring_count, false);
}

static void paint_line(picture *art) {
    const target_list *line = &art->run->line;
    canvas_pen(&art->page, (pen){"line", "line to meet", .stroke = ORANGE, 2.5});
    draw_rings(&art->page, line->rings, line->ring_count, true);
    draw_rings(&art->page, line->rings, line->ring_count, false);
}

static void paint_points(picture *art, bool answered, pen with) {
    with.dot = is_crowded(art) ? 2 : 5.5;
    with.width = with.dot / 4;
    canvas_pen(&art->page, with);
    for (size_t i = 0; i < art->targets->count; i++) {
        const question *asked = &art->asked[i];
        if ((!art->answers || art->answers[i].status == QV_OK) != answered) continue;
        if (!asked->rings) canvas_dot(&art->page, asked->at);
        for (size_t r = 0; asked->rings && r < asked->ring_count; r++)
            if (asked->rings[r].count == 1) canvas_dot(&art->page, asked->rings[r].points[0]);
    }
}

static void paint_ids(picture *art) {
    canvas_pen(&art->page, (pen){"ids", .fill = "#1f2933"});
    for (size_t i = 0; i < art->targets->count; i++) {
        char number[24];
        const char *id = target_id(art->targets, i);
        snprintf(number, sizeof number, "%" PRIu64, art->targets->first_number + i);
        canvas_label(&art->page, art->asked[i].at, id ? id : number);
    }
}

void paint_marks(picture *art) {
    paint_line(art);
    paint_shapes(art);
    paint_points(art, true, (pen){"targets", "target", VERMILION, .stroke = PAPER});
    paint_points(art, false, (pen){"missed", "target with no answer", PAPER, .stroke = VERMILION});
    canvas_pen(&art->page, (pen){"source", "source", BLUE, PAPER, 1.5, .dot = 6.5});
    canvas_dot(&art->page, art->run->from);
    if (art->run->given->targets && !is_crowded(art)) paint_ids(art);
}
