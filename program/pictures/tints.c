#include "pictures/tints.h"

/* Okabe and Ito's set, which the colour-blind can tell apart, with violet in place of its black. */
static const colour HUES[TINT_COUNT] = {{0, 114, 178},   {230, 159, 0},  {0, 158, 115},
                                        {204, 121, 167}, {86, 180, 233}, {213, 94, 0},
                                        {200, 190, 40},  {94, 60, 153}};

/* The share of its colour that the palest tint has: enough to tell it from paper. */
static const double PALEST = 0.22;

static uint8_t thin(uint8_t full, double share) {
    return (uint8_t)lround(UINT8_MAX - (UINT8_MAX - full) * share);
}

colour source_tint(size_t source, double depth) {
    colour hue = HUES[source % TINT_COUNT];
    double share = PALEST + (1 - PALEST) * depth;
    return (colour){thin(hue.red, share), thin(hue.green, share), thin(hue.blue, share)};
}

colour_code code_of(colour tint) {
    colour_code code;
    snprintf(code.text, sizeof code.text, "#%02x%02x%02x", tint.red, tint.green, tint.blue);
    return code;
}
