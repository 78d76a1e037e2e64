/* A tour's stops: the heading of each, and its number in the order of seeing. */
#include "pictures/painters.h"
#include "pictures/palette.h"

enum {
    NUMBERED_MAX = 150 /* more numbers would hide the map */
};

/* In pixels. Stops that are closer than a badge is wide share one. */
static const double ARROW_LENGTH = 28, SMALL_ARROW_LENGTH = 12, BADGE_RADIUS = 9;

/* The stops come first among the rows. */
static size_t count_stops(const picture *drawing) {
    size_t count = 0;
    while (count < drawing->targets->count && drawing->rows[count].walk.count > 0 &&
           !isnan(drawing->rows[count].heading))
        count++;
    return count;
}

static qv_point place_of(const picture *drawing, size_t stop) {
    return drawing->rows[stop].found.walk.end;
}

static void paint_numbers(picture *drawing, size_t count) {
    canvas *page = &drawing->page;
    canvas_pen(page,
               (pen){"stops", "stop, numbered in order", PAPER, BLUE, 1.5, .dot = BADGE_RADIUS});
    for (size_t first = 0, end; first < count; first = end) {
        qv_point at = place_of(drawing, first);
        end = first + 1;
        while (end < count && distance(at, place_of(drawing, end)) * page->scale < 2 * BADGE_RADIUS)
            end++;

        char numbers[2 * QV_NUMBER_SIZE];
        if (end == first + 1)
            snprintf(numbers, sizeof numbers, "%zu", end);
        else
            snprintf(numbers, sizeof numbers, "%zu-%zu", first + 1, end);
        canvas_badge(page, at, numbers);
    }
}

void paint_stops(picture *drawing) {
    if (drawing->run->given->command != COMMAND_TOUR) return;
    canvas *page = &drawing->page;
    size_t count = count_stops(drawing);
    bool are_numbered = count <= NUMBERED_MAX;

    canvas_pen(page, (pen){"headings", "heading", .stroke = WALL, are_numbered ? 2 : 1});
    for (size_t i = 0; i < count; i++)
        canvas_arrow(page, place_of(drawing, i), drawing->rows[i].heading,
                     are_numbered ? ARROW_LENGTH : SMALL_ARROW_LENGTH);
    if (are_numbered) {
        paint_numbers(drawing, count);
        return;
    }

    canvas_pen(page, (pen){"stops", "stop", PAPER, BLUE, 1, .dot = 1.8});
    for (size_t i = 0; i < count; i++) canvas_dot(page, place_of(drawing, i));
}
