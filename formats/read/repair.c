#include "read/repair.h"

static qvf_words say_more(const qv_flaw_tally *t) {
    qvf_words words = {""};
    if (t->count > 1)
        (void)snprintf(words.text, sizeof words.text, ", and likewise in %zu more polygon%s",
                       t->count - 1, qvf_plural(t->count - 1));
    return words;
}

static bool note_rebuilt(const qv_flaw_tally *t, const char *remedy, qvf_report *report) {
    static const char *const of_one[] = {[QV_FLAW_CROSSING] = "crosses itself",
                                         [QV_FLAW_SHARED_STRETCH] = "runs back along itself",
                                         [QV_FLAW_MISPLACED] = "is tangled or out of place"};
    static const char *const of_two[] = {[QV_FLAW_CROSSING] = "cross",
                                         [QV_FLAW_SHARED_STRETCH] = "share an edge",
                                         [QV_FLAW_MISPLACED] = "overlap or are out of place"};
    if (!t->count) return true;

    const qv_ring_span *a = &t->rings[0], *b = &t->rings[1];
    qvf_words where = qvf_say_point(t->where), more = say_more(t);
    if (a->first == b->first)
        return qvf_add_note(report, QV_NOTE_REPAIR, a->line, "ring %zu %s at %s; %s%s", a->number,
                            of_one[t->flaw], where.text, remedy, more.text);
    return qvf_add_note(report, QV_NOTE_REPAIR, b->line, "rings %zu and %zu %s at %s; %s%s",
                        a->number, b->number, of_two[t->flaw], where.text, remedy, more.text);
}

bool qvf_repair(qv_shapes *polygons, qvf_report *report) {
    qv_repairs found = {0};
    return qv_make_valid(polygons, &found, &report->job) &&
           note_rebuilt(&found.without_holes, "took all the area that it encloses", report) &&
           note_rebuilt(&found.with_holes, "took the outer ring less the union of its holes",
                        report) &&
           (!found.merged ||
            qvf_add_note(report, QV_NOTE_REPAIR, 0,
                         "polygons overlap or share an edge, as at %s; merged them",
                         qvf_say_point(found.merged_at).text));
}
