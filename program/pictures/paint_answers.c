/* What was answered: views, windows and walks. */
#include "pictures/painters.h"
#include "pictures/palette.h"
#include "queries/point.h"

static bool compute_view(picture *drawing, size_t index, qv_polygon *seen) {
    const scene *run = drawing->run;
    return !has_many_targets(drawing) && !is_repeated(drawing, index) &&
           !drawing->rows[index].asked.goal.rings && !isnan(drawing->rows[index].asked.at.x) &&
           view_from(run, run->work, drawing->rows[index].asked.at,
                     drawing->rows[index].asked.sensor, seen) == QV_OK;
}

void paint_view(picture *drawing) {
    qv_polygon seen;
    size_t viewers = 0;
    for (size_t i = 0; i < drawing->targets->count; i++)
        if (!is_repeated(drawing, i) && !isnan(drawing->rows[i].asked.at.x)) viewers++;

    bool alone = viewers == 1;
    const char *label = alone ? "what the target sees" : "what the targets see";
    if (drawing->run->given->query == COMMAND_HIDE) label = "watched";
    if (drawing->run->given->command == COMMAND_TOUR) label = "where a target can be seen from";
    canvas_pen(&drawing->page,
               (pen){"view", label, .fill = "#ffc933", .transparency = alone ? 0.55 : 0.72});
    for (size_t i = 0; i < drawing->targets->count; i++) {
        if (!compute_view(drawing, i, &seen)) continue;
        for (size_t ring = 0; ring < seen.ring_count; ring++) {
            polyline_of_view(&drawing->line, &seen, ring, drawing->rows[i].asked.at);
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
    if (qv_see_windows(run->source, run->work, drawing->rows[0].asked.at,
                       drawing->rows[0].asked.sensor.range, &windows, &count) != QV_OK)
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
    return drawing->rows[index].walk.count > 0 ? &drawing->rows[index].found.walk : NULL;
}

void paint_walks(picture *drawing) {
    canvas *page = &drawing->page;
    command query = drawing->run->given->query;
    size_t count = drawing->targets->count;

    canvas_pen(page, (pen){"sightlines", "line of sight", .stroke = VERMILION,
                           has_many_rows(drawing) ? 0.4 : 1.4, .dashes = "5 4"});
    for (size_t i = 0; i < count && query == COMMAND_SEE; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (walk && !isnan(drawing->rows[i].asked.at.x))
            canvas_segment(page, walk->end, drawing->rows[i].asked.at);
    }

    canvas_pen(page, (pen){"walks", "walk", .stroke = BLUE, has_many_rows(drawing) ? 1.2 : 3});
    for (size_t i = 0; i < count; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (!walk || walk->length == 0) continue;
        canvas_line(page, drawing->rows[i].walk.points, drawing->rows[i].walk.count);
    }

    bool ends_elsewhere = query != COMMAND_PATH && query != COMMAND_FARTHEST;
    if (!ends_elsewhere || drawing->run->given->command == COMMAND_TOUR) return;
    canvas_pen(page, (pen){"ends", "end of the walk", PAPER, BLUE, has_many_rows(drawing) ? 1 : 2,
                           .dot = has_many_rows(drawing) ? 1.8 : 4});
    for (size_t i = 0; i < count; i++) {
        const qv_walk *walk = walk_to(drawing, i);
        if (walk && walk->length > 0) canvas_dot(page, walk->end);
    }
}
