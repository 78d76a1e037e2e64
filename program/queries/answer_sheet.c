#include "queries/answer_sheet.h"

#include "queries/point.h"

#include <stdlib.h>

void answer_sheet_begin(answer_sheet *sheet, const scene *run) {
    target_list_finish(&sheet->targets);
    sheet->rows = reallocate(NULL, sheet->targets.count, sizeof(sheet_row));
    for (size_t i = 0; i < sheet->targets.count; i++)
        sheet->rows[i] = (sheet_row){.asked = question_of(run, &sheet->targets, i)};
}

static void answer_row(solver *with, sheet_row *row) {
    const scene *run = with->run;
    bool is_view = run->given->query == COMMAND_VIEW;
    if (!is_view && run->method == METHOD_SOURCE && !run->source) {
        question_snap(with, &row->asked);
        return;
    }

    qv_polygon seen;
    row->found = answer_question(with, &row->asked, &seen);
    if (row->found.status != QV_OK || is_view) return;

    const polyline *walk = solver_trace(with, &row->found.walk);
    polyline_extend(&row->walk, walk->points, walk->count);
}

/* In a list either every target has a source of its own or none has, and likewise a sensor. */
static void add_watchers_and_rows(target_list *all, const scene *run, const target_list *rows) {
    const target_list *watchers = &run->watchers.targets;
    all->first_number = 1;
    for (size_t i = 0; i < watchers->count; i++) {
        target_list_append(all, watchers, i);
        if (rows->starts) target_list_set_start(all, (row_start){NOWHERE, NOWHERE, 0, i});
    }
    for (size_t i = 0; i < rows->count; i++) {
        target_list_append(all, rows, i);
        if (watchers->sensors) target_list_set_sensor(all, run->given->sensor.fixed);
    }
}

void answer_sheet_fill(answer_sheet *sheet, const scene *run, const target_list *targets) {
    if (run->given->all)
        add_watchers_and_rows(&sheet->targets, run, targets);
    else
        target_list_copy(&sheet->targets, targets, SIZE_MAX);
    answer_sheet_begin(sheet, run);

    solver with = {.run = run, .work = run->work};
    for (size_t i = run->watchers.targets.count; i < sheet->targets.count; i++)
        answer_row(&with, &sheet->rows[i]);
    solver_free(&with);
}

void answer_sheet_free(answer_sheet *sheet) {
    for (size_t i = 0; sheet->rows && i < sheet->targets.count; i++)
        free(sheet->rows[i].walk.points);
    free(sheet->rows);
    target_list_free(&sheet->targets);
}
