/* Questions with their answers and walks, all in memory: a tour's stops, or what a picture shows.
 */
#ifndef PROGRAM_ANSWER_SHEET_H
#define PROGRAM_ANSWER_SHEET_H

#include "queries/answer.h"

typedef struct sheet_row {
    question asked; /* after snapping */
    answer found;
    polyline walk;  /* empty where there is none */
    double heading; /* of a tour's stop, in the plane; NaN for its end */
} sheet_row;

/* A zeroed sheet is empty. */
typedef struct answer_sheet {
    target_list targets;
    sheet_row *rows; /* one for each target */
} answer_sheet;

/* Makes a row for each of the sheet's targets, which is ok and has no walk. */
void answer_sheet_begin(answer_sheet *sheet, const scene *run);

/* Answers the targets anew, for a batch keeps no answers. With nothing to walk from, it only snaps
 * them. Under --all the watchers come first, as targets with no walk. */
void answer_sheet_fill(answer_sheet *sheet, const scene *run, const target_list *targets);

void answer_sheet_free(answer_sheet *sheet);

#endif
