/* What was asked: the sources, the targets and their ids. */
#include "pictures/painters.h"
#include "pictures/palette.h"

static const double HALO = 2.5; /* pixels; a label may lie over a wall or a walk */

static void paint_shapes(picture *drawing) {
    canvas_pen(&drawing->page, (pen){"target-areas", "target area", VERMILION, VERMILION, 1.5,
                                     .transparency = 0.75});
    for (size_t i = 0; i < drawing->targets->count && !is_repeated(drawing, i); i++)
        canvas_rings(&drawing->page, drawing->rows[i].asked.goal.rings,
                     drawing->rows[i].asked.goal.count, true);
    canvas_pen(&drawing->page, (pen){"target-lines", "target line", .stroke = VERMILION,
                                     has_many_targets(drawing) ? 1 : 2.5});
    for (size_t i = 0; i < drawing->targets->count; i++)
        canvas_rings(&drawing->page, drawing->rows[i].asked.goal.rings,
                     drawing->rows[i].asked.goal.count, false);
}

static void paint_line(picture *drawing) {
    const target_list *line = &drawing->run->line;
    canvas_pen(&drawing->page, (pen){"line", "line to meet", .stroke = ORANGE, 2.5});
    canvas_rings(&drawing->page, line->rings, line->ring_count, true);
    canvas_rings(&drawing->page, line->rings, line->ring_count, false);
}

static void paint_points(picture *drawing, bool answered, pen with) {
    with.dot = has_many_targets(drawing) ? 2 : 5.5;
    with.width = with.dot / 4;
    canvas_pen(&drawing->page, with);
    for (size_t i = 0; i < drawing->targets->count; i++) {
        const question *asked = &drawing->rows[i].asked;
        if (is_repeated(drawing, i)) continue;
        if ((drawing->rows[i].found.status == QV_OK) != answered) continue;
        if (!asked->goal.rings) canvas_dot(&drawing->page, asked->at);
        for (size_t r = 0; asked->goal.rings && r < asked->goal.count; r++)
            if (asked->goal.rings[r].count == 1)
                canvas_dot(&drawing->page, asked->goal.rings[r].points[0]);
    }
}

static void paint_ids(picture *drawing) {
    canvas_pen(&drawing->page, (pen){"ids", .fill = "#1f2933", PAPER, HALO});
    for (size_t i = 0; i < drawing->targets->count; i++) {
        char room[QV_NUMBER_SIZE];
        if (!is_repeated(drawing, i))
            canvas_label(&drawing->page, drawing->rows[i].asked.at,
                         target_name(drawing->targets, i, room));
    }
}

/* A label runs to the right of its place, so there it does not cover the shape. */
static qv_point east_end(const target_list *list, size_t index) {
    qv_ring lone;
    shape whole = target_shape(list, index, &lone);
    qv_point end = list->items[index].at;
    for (size_t r = 0; r < whole.count; r++)
        for (size_t i = 0; i < whole.rings[r].count; i++)
            if (whole.rings[r].points[i].x > end.x) end = whole.rings[r].points[i];
    return end;
}

static void paint_sources(picture *drawing) {
    const target_list *sources = &drawing->run->sources;
    canvas *page = &drawing->page;
    canvas_pen(page, (pen){"source-areas", "source area", BLUE, BLUE, 1.5, .transparency = 0.75});
    for (const target *item = sources->items; item < sources->items + sources->count; item++)
        if (item->ring_count > 0)
            canvas_rings(page, sources->rings + item->first_ring, item->ring_count, true);
    canvas_pen(page, (pen){"source-lines", "source line", .stroke = BLUE, 6});
    canvas_rings(page, sources->rings, sources->ring_count, false);

    bool are_many =
        sources->count > LABELLED_MAX || (drawing->run->given->pairs && has_many_rows(drawing));
    canvas_pen(page, (pen){"source", "source", BLUE, PAPER, are_many ? 0.5 : 1.5,
                           .dot = are_many ? 2.5 : 6.5});
    for (size_t i = 0; i < sources->count; i++)
        if (sources->items[i].ring_count == 0) canvas_dot(page, sources->items[i].at);
    for (size_t r = 0; r < sources->ring_count; r++)
        if (sources->rings[r].count == 1) canvas_dot(page, sources->rings[r].points[0]);
    for (size_t i = 0; drawing->run->given->pairs && i < drawing->targets->count; i++)
        canvas_dot(page, drawing->rows[i].asked.from);

    canvas_pen(page, (pen){"source-ids", .fill = BLUE, PAPER, HALO});
    for (size_t i = 0; options_name_sources(drawing->run->given) && !are_many && i < sources->count;
         i++) {
        char room[QV_NUMBER_SIZE];
        canvas_label(page, east_end(sources, i), target_name(sources, i, room));
    }
}

static const char *name_of_targets(const options *given) {
    if (given->query == COMMAND_FARTHEST) return "farthest point";
    return given->query == COMMAND_HIDE ? "watcher" : "target";
}

void paint_marks(picture *drawing) {
    paint_line(drawing);
    paint_shapes(drawing);
    paint_points(
        drawing, true,
        (pen){"targets", name_of_targets(drawing->run->given), VERMILION, .stroke = PAPER});
    paint_points(drawing, false,
                 (pen){"missed", "target with no answer", PAPER, .stroke = VERMILION});
    paint_sources(drawing);
    if (drawing->run->given->targets && !has_many_targets(drawing)) paint_ids(drawing);
}
