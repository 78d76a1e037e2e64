#include "geometry/repair.h"

#include "geometry/assemble.h"
#include "geometry/overlay.h"

/* Polygons that had the same kind of repair, and the flaw of the first. */
typedef struct tally {
    size_t count;
    qvf_flaw flaw;
    qvf_ring rings[2]; /* perhaps one twice */
    qv_point where;
} tally;

typedef struct findings {
    tally without_holes, with_holes;
    bool merged;
    qv_point merged_at;
} findings;

/* The sweep takes rings in any order, but a file says which polygon each hole belongs to. */
static bool survey_polygons(const qvf_shapes *polygons, qvf_survey *survey, qvf_report *report) {
    if (!qvf_sweep(polygons, survey, report)) return false;
    for (size_t r = 0, outer = 0; r < polygons->rings.count && survey->flaw == QVF_SOUND; r++) {
        const qvf_ring *ring = &polygons->rings.items[r];
        if (ring->kind == QV_RING_OUTER) outer = r;
        if (survey->rings[r].outer != outer) survey->flaw = QVF_MISPLACED;
    }
    return true;
}

static bool add_sound(qvf_shapes *out, const qvf_shapes *polygon, qvf_survey *survey,
                      qvf_report *report) {
    if (!survey->touching) return qvf_add_shapes(out, polygon);
    qvf_shapes copy = {0};
    bool done = qvf_add_shapes(&copy, polygon) && qvf_regroup(&copy, survey, report) &&
                qvf_add_shapes(out, &copy);
    qvf_shapes_free(&copy);
    return done;
}

/* Appends what one ring encloses, be it an outer ring or a hole. */
static bool add_enclosed(qvf_shapes *out, const qvf_shapes *polygon, size_t index,
                         qvf_report *report) {
    qvf_ring outer = polygon->rings.items[index];
    outer.kind = QV_RING_OUTER;
    qvf_shapes alone = {.points = polygon->points, .rings = {&outer, 1, 1}};
    qvf_survey survey;
    bool done = qvf_sweep(&alone, &survey, report) &&
                (survey.flaw == QVF_SOUND ? add_sound(out, &alone, &survey, report)
                                          : qvf_add_untangled(out, &alone, report));
    qvf_survey_free(&survey);
    return done;
}

static bool add_rebuilt(qvf_shapes *out, const qvf_shapes *polygon, qvf_report *report) {
    qvf_shapes area = {0}, holes = {0};
    bool done = true;
    for (size_t r = 0; done && r < polygon->rings.count; r++)
        done = add_enclosed(r ? &holes : &area, polygon, r, report);
    done = done && qvf_unite(&holes, report) && qvf_subtract(&area, &holes, report) &&
           qvf_add_shapes(out, &area);
    qvf_shapes_free(&area);
    qvf_shapes_free(&holes);
    return done;
}

static void count_flaw(findings *found, const qvf_shapes *polygon, const qvf_survey *survey) {
    tally *t = polygon->rings.count > 1 ? &found->with_holes : &found->without_holes;
    t->count++;
    if (t->count > 1) return;

    t->flaw = survey->flaw;
    t->rings[0] = polygon->rings.items[survey->flawed[0]];
    t->rings[1] = polygon->rings.items[survey->flawed[1]];
    t->where = survey->where;
}

/* Makes each polygon valid by itself. */
static bool repair_each(qvf_shapes *polygons, findings *found, qvf_report *report) {
    qvf_shapes out = {0};
    bool done = true;
    for (size_t r = 0; done && r < polygons->rings.count; r = qvf_polygon_end(polygons, r)) {
        qvf_shapes polygon = qvf_slice(polygons, r, qvf_polygon_end(polygons, r));
        qvf_survey survey;
        done = qvf_sweep(&polygon, &survey, report);
        if (survey.flaw == QVF_SOUND) {
            done = done && add_sound(&out, &polygon, &survey, report);
        } else {
            count_flaw(found, &polygon, &survey);
            done = done && add_rebuilt(&out, &polygon, report) &&
                   qvf_afford_vertices(report, out.points.count, "its repaired rings",
                                       "simplify them");
        }
        qvf_survey_free(&survey);
    }
    if (done) qvf_replace(polygons, &out);
    qvf_shapes_free(&out);
    return done;
}

static bool merge(qvf_shapes *polygons, findings *found, qvf_report *report) {
    qvf_survey survey;
    bool done = qvf_sweep(polygons, &survey, report);
    found->merged = survey.flaw != QVF_SOUND;
    found->merged_at = survey.where;
    done = done &&
           (found->merged ? qvf_unite(polygons, report) : qvf_regroup(polygons, &survey, report));
    qvf_survey_free(&survey);
    return done;
}

static bool make_valid(qvf_shapes *polygons, findings *found, qvf_report *report) {
    qvf_survey survey;
    bool done = survey_polygons(polygons, &survey, report);
    if (survey.flaw == QVF_SOUND)
        done = done && qvf_regroup(polygons, &survey, report);
    else
        done = done && repair_each(polygons, found, report) && merge(polygons, found, report);
    qvf_survey_free(&survey);
    return done;
}

static qvf_words say_more(const tally *t) {
    qvf_words words = {""};
    if (t->count > 1)
        (void)snprintf(words.text, sizeof words.text, ", and likewise in %zu more polygon%s",
                       t->count - 1, qvf_plural(t->count - 1));
    return words;
}

static bool note_rebuilt(const tally *t, const char *remedy, qvf_report *report) {
    static const char *const of_one[] = {[QVF_CROSSING] = "crosses itself",
                                         [QVF_SHARED_STRETCH] = "runs back along itself",
                                         [QVF_MISPLACED] = "is tangled or out of place"};
    static const char *const of_two[] = {[QVF_CROSSING] = "cross",
                                         [QVF_SHARED_STRETCH] = "share an edge",
                                         [QVF_MISPLACED] = "overlap or are out of place"};
    if (!t->count) return true;

    const qvf_ring *a = &t->rings[0], *b = &t->rings[1];
    qvf_words where = qvf_say_point(t->where), more = say_more(t);
    if (a->first == b->first)
        return qvf_add_note(report, QV_NOTE_REPAIR, a->line, "ring %zu %s at %s; %s%s", a->number,
                            of_one[t->flaw], where.text, remedy, more.text);
    return qvf_add_note(report, QV_NOTE_REPAIR, b->line, "rings %zu and %zu %s at %s; %s%s",
                        a->number, b->number, of_two[t->flaw], where.text, remedy, more.text);
}

bool qvf_repair(qvf_shapes *polygons, qvf_report *report) {
    findings found = {0};
    return make_valid(polygons, &found, report) &&
           note_rebuilt(&found.without_holes, "took all the area that it encloses", report) &&
           note_rebuilt(&found.with_holes, "took the outer ring less the union of its holes",
                        report) &&
           (!found.merged ||
            qvf_add_note(report, QV_NOTE_REPAIR, 0,
                         "polygons overlap or share an edge, as at %s; merged them",
                         qvf_say_point(found.merged_at).text));
}

bool qvf_mend(qvf_shapes *polygons, qvf_report *report) {
    return make_valid(polygons, &(findings){0}, report);
}
