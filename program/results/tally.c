#include "results/tally.h"

#include "base/message.h"

#include <inttypes.h>

void tally_add(tally *sum, const tally *later) {
    if (sum->with_ignored_member == 0)
        sum->first_with_ignored_member = later->first_with_ignored_member;
    sum->targets += later->targets;
    sum->snapped += later->snapped;
    sum->starts_snapped += later->starts_snapped;
    sum->with_ignored_member += later->with_ignored_member;
    sum->formulas += later->formulas;
}

void tally_report(const tally *sum, bool targets_repeat) {
    if (sum->targets == 0) note("warning: there are no targets to answer");
    if (sum->starts_snapped > 0)
        note("note: moved %" PRIu64 " of the sources onto free space", sum->starts_snapped);
    if (sum->snapped > 0)
        note(targets_repeat ? "note: in %" PRIu64 " of the rows, moved the target onto free space"
                            : "note: moved %" PRIu64 " of the targets onto free space",
             sum->snapped);
    if (sum->with_ignored_member > 0)
        note("note: in %" PRIu64 " of the %s, first in number %" PRIu64
             ", a member is ignored because the walker cannot stand on any of it; --snap D moves "
             "those within D of free space",
             sum->with_ignored_member, targets_repeat ? "rows" : "targets",
             sum->first_with_ignored_member);
    if (sum->formulas > 0)
        note("note: put an apostrophe before %" PRIu64 " %s that a spreadsheet would run as a "
             "formula; --raw-ids leaves such text as it is",
             sum->formulas, sum->formulas == 1 ? "cell" : "cells");
}
