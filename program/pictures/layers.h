/* Pictures as stacks of layers, for `draw` and for --svg.
 *
 * A layer is one function and its row in the table of layers.c, which also gives it its name on
 * the command line, its line of help, and what must be built for it. */
#ifndef PROGRAM_LAYERS_H
#define PROGRAM_LAYERS_H

#include "base/output.h"
#include "pictures/canvas.h"
#include "queries/answer_sheet.h"

/* What a layer's function is given. */
typedef struct picture {
    canvas page;
    const scene *run;
    const target_list *targets;
    const sheet_row *rows; /* one for each target */
    qv_image image;        /* under the map; it has no greys if there is none */
    polyline line;         /* scratch */
} picture;

void layers_describe(FILE *stream);

/* Whether --layers names real ones, and comes with the options they need. False means bad usage. */
bool layers_check(const options *given);

/* Whether the source must be built with QV_FOR_STRUCTURE. */
bool layers_need_structure(const options *given);

/* Draws the layers that were asked for, or else the usual ones. */
bool layers_draw(scene *run, const target_list *targets, output *out);

/* The same, for targets that have been answered. */
bool layers_draw_sheet(scene *run, const answer_sheet *sheet, output *out);

#endif
