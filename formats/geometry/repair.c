#include "geometry/repair.h"

#include "geometry/assemble.h"
#include "geometry/overlay.h"
#include "geometry/untangle.h"

enum {
    NOTES_MAX = 5 /* polygons that get a note of their own */
};

/* The sweep takes rings in any order, but a file says which polygon each hole belongs to. */
static bool survey_polygons(const qvf_shapes *polygons, qvf_survey *survey) {
    if (!qvf_sweep(polygons, survey)) return false;
    for (size_t r = 0, outer = 0; r < polygons->rings.count && survey->flaw == QVF_SOUND; r++) {
        const qvf_ring *ring = &polygons->rings.items[r];
        if (ring->kind == QV_RING_OUTER) outer = r;
        if (survey->rings[r].outer != outer) survey->flaw = QVF_MISPLACED;
    }
    return true;
}

static bool add_sound(qvf_shapes *out, const qvf_shapes *polygon, qvf_survey *survey) {
    if (!survey->touching) return qvf_add_shapes(out, polygon);
    qvf_shapes copy = {0};
    bool done =
        qvf_add_shapes(&copy, polygon) && qvf_regroup(&copy, survey) && qvf_add_shapes(out, &copy);
    qvf_shapes_free(&copy);
    return done;
}

/* Appends what one ring encloses, be it an outer ring or a hole. */
static bool add_enclosed(qvf_geos geos, qvf_shapes *out, const qvf_shapes *polygon, size_t index) {
    qvf_ring outer = polygon->rings.items[index];
    outer.kind = QV_RING_OUTER;
    qvf_shapes alone = {.points = polygon->points, .rings = {&outer, 1, 1}};
    qvf_survey survey;
    bool done = qvf_sweep(&alone, &survey) &&
                (survey.flaw == QVF_SOUND
                     ? add_sound(out, &alone, &survey)
                     : qvf_add_untangled(geos, qvf_points(&alone, &outer), outer.count, out));
    qvf_survey_free(&survey);
    return done;
}

static bool add_rebuilt(qvf_geos geos, qvf_shapes *out, const qvf_shapes *polygon) {
    qvf_shapes area = {0}, holes = {0};
    bool done = true;
    for (size_t r = 0; done && r < polygon->rings.count; r++)
        done = add_enclosed(geos, r ? &holes : &area, polygon, r);
    done = done && qvf_unite(geos, &holes) && qvf_subtract(geos, &area, &holes) &&
           qvf_add_shapes(out, &area);
    qvf_shapes_free(&area);
    qvf_shapes_free(&holes);
    return done;
}

static bool note_rebuilt(qvf_report *report, const qvf_shapes *polygon, const qvf_survey *survey) {
    static const char *const of_one[] = {[QVF_CROSSING] = "crosses itself",
                                         [QVF_SHARED_STRETCH] = "runs back along itself",
                                         [QVF_MISPLACED] = "is tangled or out of place"};
    static const char *const of_two[] = {[QVF_CROSSING] = "cross",
                                         [QVF_SHARED_STRETCH] = "share an edge",
                                         [QVF_MISPLACED] = "overlap or are out of place"};
    const qvf_ring *a = &polygon->rings.items[survey->flawed[0]];
    const qvf_ring *b = &polygon->rings.items[survey->flawed[1]];
    const char *remedy = polygon->rings.count > 1
                             ? "took the outer ring less the union of its holes"
                             : "took all the area that it encloses";
    qvf_words where = qvf_say_point(survey->where);
    if (a == b)
        return qvf_add_note(report, QV_NOTE_REPAIR, a->line, "ring %zu %s at %s; %s", a->number,
                            of_one[survey->flaw], where.text, remedy);
    return qvf_add_note(report, QV_NOTE_REPAIR, b->line, "rings %zu and %zu %s at %s; %s",
                        a->number, b->number, of_two[survey->flaw], where.text, remedy);
}

/* Makes each polygon valid by itself. */
static bool repair_each(qvf_geos geos, qvf_shapes *polygons, qvf_report *report) {
    qvf_shapes out = {0};
    size_t rebuilt = 0;
    bool done = true;
    for (size_t r = 0; done && r < polygons->rings.count; r = qvf_polygon_end(polygons, r)) {
        qvf_shapes polygon = qvf_slice(polygons, r, qvf_polygon_end(polygons, r));
        qvf_survey survey;
        done = qvf_sweep(&polygon, &survey);
        if (survey.flaw == QVF_SOUND)
            done = done && add_sound(&out, &polygon, &survey);
        else
            done = done && add_rebuilt(geos, &out, &polygon) &&
                   (!report || ++rebuilt > NOTES_MAX || note_rebuilt(report, &polygon, &survey));
        qvf_survey_free(&survey);
    }
    if (done && rebuilt > NOTES_MAX)
        done = qvf_add_note(report, QV_NOTE_REPAIR, 0, "repaired %zu more polygon%s likewise",
                            rebuilt - NOTES_MAX, qvf_plural(rebuilt - NOTES_MAX));
    if (done) qvf_replace(polygons, &out);
    qvf_shapes_free(&out);
    return done;
}

static bool merge(qvf_geos geos, qvf_shapes *polygons, qvf_report *report) {
    qvf_survey survey;
    bool done = qvf_sweep(polygons, &survey);
    if (survey.flaw == QVF_SOUND)
        done = done && qvf_regroup(polygons, &survey);
    else
        done = done && qvf_unite(geos, polygons) &&
               (!report || qvf_add_note(report, QV_NOTE_REPAIR, 0,
                                        "polygons overlap or share an edge, as at %s; merged them",
                                        qvf_say_point(survey.where).text));
    qvf_survey_free(&survey);
    return done;
}

bool qvf_repair(qvf_geos geos, qvf_shapes *polygons, qvf_report *report) {
    qvf_survey survey;
    bool done = survey_polygons(polygons, &survey);
    if (survey.flaw == QVF_SOUND)
        done = done && qvf_regroup(polygons, &survey);
    else
        done = done && repair_each(geos, polygons, report) && merge(geos, polygons, report);
    qvf_survey_free(&survey);
    return done;
}
