/* What happened to a run's targets, counted so that each kind of thing gets one note. */
#ifndef PROGRAM_TALLY_H
#define PROGRAM_TALLY_H

#include <stdbool.h>
#include <stdint.h>

typedef struct tally {
    uint64_t targets;
    uint64_t snapped, starts_snapped;
    uint64_t with_ignored_member, first_with_ignored_member; /* the latter is a target's number */
    uint64_t formulas; /* cells that were given an apostrophe */
} tally;

/* `later` counts targets that come after those of `sum`. */
void tally_add(tally *sum, const tally *later);

/* The notes for a file of targets. They repeat, once for each source, under --each. */
void tally_report(const tally *sum, bool targets_repeat);

#endif
