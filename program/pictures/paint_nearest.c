/* Tints each place by the source that is nearest to it on foot.
 *
 * The map is sampled on a grid of the page, and each strip of samples in a row that have one source
 * is a rectangle. The walls' outline is drawn over their steps. */
#include "pictures/painters.h"
#include "pictures/tints.h"

#include <stdlib.h>

enum {
    STRIPS_PER_PATH = 1000 /* some XML parsers refuse huge attributes */
};

static const double SAMPLE_PIXELS = 1.5;

typedef struct strip_list {
    box *items;
    size_t count, capacity;
} strip_list;

static size_t source_at(const scene *run, qv_point at) {
    qv_walk walk;
    return qv_path(run->source, run->work, at, &walk) == QV_OK ? scene_source_of_walk(run, &walk)
                                                               : QV_NO_INDEX;
}

static void add_strip(strip_list *strips, box strip) {
    strips->items = reserve(strips->items, &strips->capacity, strips->count + 1, sizeof strip);
    strips->items[strips->count++] = strip;
}

static void sample_row(const picture *drawing, double bottom, double step,
                       strip_list by_tint[TINT_COUNT]) {
    box shown = drawing->page.shown;
    size_t columns = (size_t)ceil(box_size(shown).x / step), current = QV_NO_INDEX;
    double start = shown.low.x;
    for (size_t column = 0; column <= columns; column++) {
        double left = shown.low.x + (double)column * step;
        qv_point middle = {left + step / 2, bottom + step / 2};
        size_t source = column < columns ? source_at(drawing->run, middle) : QV_NO_INDEX;
        if (source == current) continue;

        if (current != QV_NO_INDEX)
            add_strip(&by_tint[current % TINT_COUNT],
                      (box){{start, bottom}, {left, bottom + step}});
        current = source;
        start = left;
    }
}

void paint_nearest(picture *drawing) {
    canvas *page = &drawing->page;
    strip_list by_tint[TINT_COUNT] = {0};
    double step = SAMPLE_PIXELS / page->scale;
    size_t rows = (size_t)ceil(box_size(page->shown).y / step);
    for (size_t row = 0; row < rows; row++)
        sample_row(drawing, page->shown.low.y + (double)row * step, step, by_tint);

    /* The stroke keeps the paper from showing between the strips. */
    static const char FIRST_TINT[] = "#c7e0ee";
    canvas_pen(page, (pen){"nearest", "a tint for the nearest source", FIRST_TINT,
                           .stroke = FIRST_TINT, 0.7});
    for (size_t tint = 0; tint < TINT_COUNT; tint++) {
        colour_code code = code_of(source_tint(tint, 0));
        canvas_tint(page, code.text);
        for (size_t i = 0; i < by_tint[tint].count; i++) {
            if (i % STRIPS_PER_PATH == 0) canvas_end_path(page);
            canvas_box(page, by_tint[tint].items[i]);
        }
        canvas_tint(page, NULL);
        free(by_tint[tint].items);
    }
}
