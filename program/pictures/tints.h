/* A colour for each source, the same in every kind of picture. They repeat after TINT_COUNT. */
#ifndef PROGRAM_TINTS_H
#define PROGRAM_TINTS_H

#include "pictures/raster.h"

enum {
    TINT_COUNT = 8
};

typedef struct colour_code {
    char text[sizeof "#rrggbb"];
} colour_code;

/* From the palest, at a `depth` of 0, to the full colour at 1. */
colour source_tint(size_t source, double depth);

colour_code code_of(colour tint);

#endif
