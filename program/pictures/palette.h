/* What the painters of the map and of the answers share: colours, and when to draw small. */
#ifndef PROGRAM_PALETTE_H
#define PROGRAM_PALETTE_H

#include "pictures/layers.h"

enum {
    LABELLED_MAX = 40 /* more than this are drawn small, with no labels and no views */
};

/* Colours from Okabe and Ito's set, which the colour-blind can tell apart. */
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define ORANGE "#e69f00"
#define WALL "#3e4c59"
#define PAPER "#fff"

static inline bool has_many_rows(const picture *drawing) {
    return drawing->targets->count > LABELLED_MAX;
}

/* Under --each, a target is drawn with the rows of the first source only. */
static inline bool is_repeated(const picture *drawing, size_t index) {
    return drawing->run->given->each && drawing->rows[index].asked.start->source > 0;
}

static inline bool has_many_targets(const picture *drawing) {
    return has_many_rows(drawing) && !is_repeated(drawing, LABELLED_MAX);
}

#endif
