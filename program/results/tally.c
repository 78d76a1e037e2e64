#include "results/tally.h"

#include "base/message.h"

#include <inttypes.h>

void tally_add(tally *sum, const tally *later) {
    if (sum->with_ignored_member == 0)
        sum->first_with_ignored_member = later->first_with_ignored_member;
    sum->targets += later->targets;
    sum->snapped += later->snapped;
    sum->with_ignored_member += later->with_ignored_member;
    sum->formulas += later->formulas;
}

void tally_report(const tally *sum) {
    if (sum->targets == 0) note("warning: there are no targets to answer");
    if (sum->snapped > 0)
        note("note: moved %" PRIu64 " of the targets onto free space", sum->snapped);
    if (sum->with_ignored_member > 0)
        note("note: in %" PRIu64 " of the targets, first in number %" PRIu64
             ", a member is ignored because the walker cannot stand on any of it; --snap D moves "
             "those within D of free space",
             sum->with_ignored_member, sum->first_with_ignored_member);
    if (sum->formulas > 0)
        note("note: put an apostrophe before %" PRIu64 " %s that a spreadsheet would run as a "
             "formula; --raw-ids leaves such text as it is",
             sum->formulas, sum->formulas == 1 ? "cell" : "cells");
}
