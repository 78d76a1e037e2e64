/* Tints each place by the source that is nearest to it on foot.
 *
 * The map is sampled on a grid of the page, and each run of samples with one source is a rectangle.
 * The walls' outline is drawn over their steps. */
#include "pictures/painters.h"
#include "pictures/tints.h"

static const double SAMPLE_PIXELS = 1.5;

static size_t source_at(const picture *drawing, qv_point at) {
    const scene *run = drawing->run;
    qv_walk walk;
    if (qv_path(run->source, run->work, at, &walk) != QV_OK) return QV_NO_INDEX;
    return run->source_of_ring ? run->source_of_ring[qv_walk_ring(run->source, &walk)] : 0;
}

static void fill_run(canvas *page, size_t source, box run) {
    if (source == QV_NO_INDEX) return;

    colour_code code = code_of(source_tint(source, 0));
    canvas_tint(page, code.text);
    canvas_box(page, run);
    canvas_tint(page, NULL);
}

static void paint_row(picture *drawing, double bottom, double step) {
    canvas *page = &drawing->page;
    size_t columns = (size_t)ceil(box_size(page->shown).x / step), current = QV_NO_INDEX;
    double run_start = page->shown.low.x;
    for (size_t column = 0; column <= columns; column++) {
        double left = page->shown.low.x + (double)column * step;
        size_t source = column < columns
                            ? source_at(drawing, (qv_point){left + step / 2, bottom + step / 2})
                            : QV_NO_INDEX;
        if (source == current) continue;

        fill_run(page, current, (box){{run_start, bottom}, {left, bottom + step}});
        current = source;
        run_start = left;
    }
}

void paint_nearest(picture *drawing) {
    static const char PALE_BLUE[] = "#c7e0ee";
    canvas *page = &drawing->page;
    canvas_pen(page, (pen){"nearest", "a tint for the nearest source", PALE_BLUE,
                           .stroke = PALE_BLUE, 0.7});

    double step = SAMPLE_PIXELS / page->scale;
    size_t rows = (size_t)ceil(box_size(page->shown).y / step);
    for (size_t row = 0; row < rows; row++)
        paint_row(drawing, page->shown.low.y + (double)row * step, step);
}
