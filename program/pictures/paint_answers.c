#include "pictures/painters.h"

enum {
    LABELLED_MAX = 40, /* more targets than this are drawn small, with no labels and no views */
    BOLD_OUTLINE_MAX = 2000 /* points; a finer map would be all outline */
};

/* Colours from Okabe and Ito's set, which the colour-blind can tell apart. */
static const char BLUE[] = "#0072b2", VERMILION[] = "#d55e00", ORANGE[] = "#e69f00";
static const char WALL[] = "#3e4c59", PAPER[] = "#fff";

static bool has_many_rows(const picture *drawing) {
    return drawing->targets->count > LABELLED_MAX;
}

/* Under --each, a target is drawn with the rows of the first source only. */
static bool is_repeated(const picture *drawing, size_t index) {
    return drawing->run->given->each && drawing->asked[index].start->source > 0;
}

static bool has_many_targets(const picture *drawing) {
    return has_many_rows(drawing) && !is_repeated(drawing, LABELLED_MAX);
}

static void draw_rings(canvas *page, const qv_ring *rings, size_t count, bool closed) {
    for (size_t r = 0; r < count; r++) {
        if (closed && rings[r].kind != QV_RING_WALL)
            canvas_ring(page, rings[r].points, rings[r].count);
        if (!closed && rings[r].kind == QV_RING_WALL)
            canvas_line(page, rings[r].points, rings[r].count);
    }
    canvas_end_path(page);
}

static void draw_layer(picture *drawing, qv_layer layer, bool closed, pen with) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(drawing->run->plan, layer, &count);
    canvas_pen(&drawing->page, with);
    draw_rings(&drawing->page, rings, count, closed);
}

void paint_ground(picture *drawing) {
    const options *given = drawing->run->given;
    box all = drawing->page.shown;
    canvas_pen(&drawing->page, (pen){"obstacles", "obstacle", .fill = "#c3cbd4"});
    canvas_ring(&drawing->page,
                (qv_point[]){all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}},
                4);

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
    draw_layer(drawing, QV_LAYER_MAP, true, (pen){"outline", .stroke = WALL, width});
    draw_layer(drawing, QV_LAYER_MAP, false,
               (pen){"walls", "thin wall", .stroke = WALL, 2 * width});
}

static bool compute_view(picture *drawing, size_t index, qv_polygon *seen) {
    const scene *run = drawing->run;
    return !has_many_targets(drawing) && !is_repeated(drawing, index) &&
           !drawing->asked[index].goal.rings && !isnan(drawing->asked[index].at.x) &&
           qv_view(run->maps[QV_LAYER_SIGHT], run->work, drawing->asked[index].at,
                   drawing->asked[index].sensor.range, seen) == QV_OK;
}

void paint_view(picture *drawing) {
    qv_polygon seen;
    bool alone =
        drawing->targets->count == 1 || (drawing->targets->count > 1 && is_repeated(drawing, 1));
    canvas_pen(&drawing->page,
               (pen){"view", alone ? "what the target sees" : "what the targets see",
                     .fill = "#ffc933", .transparency = alone ? 0.55 : 0.72});
    for (size_t i = 0; i < drawing->targets->count; i++) {
        if (!compute_view(drawing, i, &seen)) continue;
        for (size_t ring = 0; ring < seen.ring_count; ring++) {
            polyline_of_view(&drawing->line, &seen, ring, drawing->asked[i].at);
            canvas_ring(&drawing->page, drawing->line.points, drawing->line.count);
        }
        canvas_end_path(&drawing->page);
    }
}

/* With a source, the engine says which windows it had to search. */
static void paint_sorted_windows(picture *drawing) {
    const scene *run = drawing->run;
    const qv_window *windows;
    size_t count;
    if (qv_see_windows(run->source, run->work, drawing->asked[0].at, drawing->asked[0].sensor.range,
                       &windows, &count) != QV_OK)
        return;
    for (int searched = 0; searched < 2; searched++) {
        canvas_pen(&drawing->page, searched
                                       ? (pen){"windows", "window, searched", .stroke = ORANGE, 2.2}
                                       : (pen){"pruned-windows", "window, pruned", .stroke = ORANGE,
                                               1, .dashes = "2 3"});
        for (size_t i = 0; i < count; i++)
            if (windows[i].searched == searched)
                canvas_segment(&drawing->page, windows[i].corner, windows[i].end);
    }
}

void paint_windows(picture *drawing) {
    qv_polygon seen;
    if (drawing->run->source && drawing->targets->count > 0) {
        paint_sorted_windows(drawing);
        return;
    }

    canvas_pen(&drawing->page, (pen){"windows", "window", .stroke = ORANGE, 1.8});
    if (drawing->targets->count == 0 || !compute_view(drawing, 0, &seen)) return;
    for (size_t ring = 0, first = 0; ring < seen.ring_count; first = seen.ring_ends[ring++])
        for (size_t i = first, end = seen.ring_ends[ring]; i < end; i++)
            if (seen.edges[i] == QV_EDGE_WINDOW)
                canvas_segment(&drawing->page, seen.points[i],
                               seen.points[i + 1 < end ? i + 1 : first]);
}

static const qv_walk *walk_to(const picture *drawing, size_t index) {
    return drawing->answers[index].status == QV_OK ? &drawing->answers[index].walk : NULL;
}

void paint_walks(picture *drawing) {
    canvas *page = &drawing->page;
    command query = drawing->run->given->query;
    size_t count = drawing->targets->count;

    canvas_pen(page, (pen){"sightlines", "line of sight", .stroke = VERMILION,
                           has_many_rows(drawing) ? 0.4 : 1.4, .dashes = "5 4"});
    for (size_t i = 0; i < count && query == COMMAND_SEE; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (walk) canvas_segment(page, walk->end, drawing->asked[i].at);
    }

    canvas_pen(page, (pen){"walks", "walk", .stroke = BLUE, has_many_rows(drawing) ? 1.2 : 3});
    for (size_t i = 0; i < count; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (!walk || walk->length == 0) continue;
        canvas_line(page, drawing->walks[i].points, drawing->walks[i].count);
    }

    canvas_pen(page, (pen){"ends", "end of the walk", PAPER, BLUE, has_many_rows(drawing) ? 1 : 2,
                           .dot = has_many_rows(drawing) ? 1.8 : 4});
    for (size_t i = 0; i < count && query != COMMAND_PATH && query != COMMAND_FARTHEST; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (walk && walk->length > 0) canvas_dot(page, walk->end);
    }
}

static void paint_shapes(picture *drawing) {
    canvas_pen(&drawing->page, (pen){"target-areas", "target area", VERMILION, VERMILION, 1.5,
                                     .transparency = 0.75});
    for (size_t i = 0; i < drawing->targets->count && !is_repeated(drawing, i); i++)
        draw_rings(&drawing->page, drawing->asked[i].goal.rings, drawing->asked[i].goal.count,
                   true);
    canvas_pen(&drawing->page, (pen){"target-lines", "target line", .stroke = VERMILION,
                                     has_many_targets(drawing) ? 1 : 2.5});
    for (size_t i = 0; i < drawing->targets->count; i++)
        draw_rings(&drawing->page, drawing->asked[i].goal.rings, drawing->asked[i].goal.count,
                   false);
}

static void paint_line(picture *drawing) {
    const target_list *line = &drawing->run->line;
    canvas_pen(&drawing->page, (pen){"line", "line to meet", .stroke = ORANGE, 2.5});
    draw_rings(&drawing->page, line->rings, line->ring_count, true);
    draw_rings(&drawing->page, line->rings, line->ring_count, false);
}

static void paint_points(picture *drawing, bool answered, pen with) {
    with.dot = has_many_targets(drawing) ? 2 : 5.5;
    with.width = with.dot / 4;
    canvas_pen(&drawing->page, with);
    for (size_t i = 0; i < drawing->targets->count; i++) {
        const question *asked = &drawing->asked[i];
        if (is_repeated(drawing, i)) continue;
        if ((!drawing->answers || drawing->answers[i].status == QV_OK) != answered) continue;
        if (!asked->goal.rings) canvas_dot(&drawing->page, asked->at);
        for (size_t r = 0; asked->goal.rings && r < asked->goal.count; r++)
            if (asked->goal.rings[r].count == 1)
                canvas_dot(&drawing->page, asked->goal.rings[r].points[0]);
    }
}

static void paint_ids(picture *drawing) {
    canvas_pen(&drawing->page, (pen){"ids", .fill = "#1f2933"});
    for (size_t i = 0; i < drawing->targets->count; i++) {
        char room[QV_NUMBER_SIZE];
        if (!is_repeated(drawing, i))
            canvas_label(&drawing->page, drawing->asked[i].at,
                         target_name(drawing->targets, i, room));
    }
}

static void paint_sources(picture *drawing) {
    const target_list *sources = &drawing->run->sources;
    canvas *page = &drawing->page;
    canvas_pen(page, (pen){"source-areas", "source area", BLUE, BLUE, 1.5, .transparency = 0.75});
    for (const target *item = sources->items; item < sources->items + sources->count; item++)
        if (item->ring_count > 0)
            draw_rings(page, sources->rings + item->first_ring, item->ring_count, true);
    canvas_pen(page, (pen){"source-lines", "source line", .stroke = BLUE, 6});
    draw_rings(page, sources->rings, sources->ring_count, false);

    bool are_many =
        sources->count > LABELLED_MAX || (drawing->run->given->pairs && has_many_rows(drawing));
    canvas_pen(page, (pen){"source", "source", BLUE, PAPER, are_many ? 0.5 : 1.5,
                           .dot = are_many ? 2.5 : 6.5});
    for (size_t i = 0; i < sources->count; i++)
        if (sources->items[i].ring_count == 0) canvas_dot(page, sources->items[i].at);
    for (size_t r = 0; r < sources->ring_count; r++)
        if (sources->rings[r].count == 1) canvas_dot(page, sources->rings[r].points[0]);
    for (size_t i = 0; drawing->run->given->pairs && i < drawing->targets->count; i++)
        canvas_dot(page, drawing->asked[i].from);

    canvas_pen(page, (pen){"source-ids", .fill = BLUE});
    for (size_t i = 0; options_name_sources(drawing->run->given) && !are_many && i < sources->count;
         i++) {
        char room[QV_NUMBER_SIZE];
        canvas_label(page, sources->items[i].at, target_name(sources, i, room));
    }
}

void paint_marks(picture *drawing) {
    paint_line(drawing);
    paint_shapes(drawing);
    paint_points(drawing, true, (pen){"targets", "target", VERMILION, .stroke = PAPER});
    paint_points(drawing, false,
                 (pen){"missed", "target with no answer", PAPER, .stroke = VERMILION});
    paint_sources(drawing);
    if (drawing->run->given->targets && !has_many_targets(drawing)) paint_ids(drawing);
}
