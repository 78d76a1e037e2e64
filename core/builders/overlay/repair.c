#include "builders/overlay/repair.h"

#include "builders/overlay/assemble.h"
#include "builders/overlay/node.h"
#include "builders/overlay/overlay.h"

/* The sweep takes rings in any order, but a file says which polygon each hole belongs to. */
static bool survey_polygons(const qv_shapes *polygons, qv_ring_survey *survey, qv_job *job) {
    if (!qv_survey_rings(polygons, survey, job)) return false;
    for (size_t r = 0, outer = 0; r < polygons->rings.count && survey->flaw == QV_FLAW_NONE; r++) {
        const qv_ring_span *ring = &polygons->rings.items[r];
        if (ring->kind == QV_RING_OUTER) outer = r;
        if (survey->rings[r].outer != outer) survey->flaw = QV_FLAW_MISPLACED;
    }
    return true;
}

static bool add_sound(qv_shapes *out, const qv_shapes *polygon, qv_ring_survey *survey,
                      qv_job *job) {
    if (!survey->touching) return qv_add_shapes(out, polygon);
    qv_shapes copy = qv_shapes_in(job->pool);
    bool done = qv_add_shapes(&copy, polygon) && qv_regroup(&copy, survey, job) &&
                qv_add_shapes(out, &copy);
    qv_shapes_free(&copy);
    return done;
}

/* Appends what one ring encloses, be it an outer ring or a hole. */
static bool add_enclosed(qv_shapes *out, const qv_shapes *polygon, size_t index, qv_job *job) {
    qv_ring_span outer = polygon->rings.items[index];
    outer.kind = QV_RING_OUTER;
    qv_shapes alone = {.points = polygon->points, .rings = {&outer, 1, 1, job->pool}};
    qv_ring_survey survey;
    bool done = qv_survey_rings(&alone, &survey, job) &&
                (survey.flaw == QV_FLAW_NONE ? add_sound(out, &alone, &survey, job)
                                             : qv_add_untangled(out, &alone, job));
    qv_survey_free(&survey);
    return done;
}

static bool add_rebuilt(qv_shapes *out, const qv_shapes *polygon, qv_job *job) {
    qv_shapes area = qv_shapes_in(job->pool), holes = qv_shapes_in(job->pool);
    bool done = true;
    for (size_t r = 0; done && r < polygon->rings.count; r++)
        done = add_enclosed(r ? &holes : &area, polygon, r, job);
    done = done && qv_unite(&holes, job) && qv_subtract(&area, &holes, job) &&
           qv_add_shapes(out, &area);
    qv_shapes_free(&area);
    qv_shapes_free(&holes);
    return done;
}

static void count_flaw(qv_repairs *found, const qv_shapes *polygon, const qv_ring_survey *survey) {
    qv_flaw_tally *t = polygon->rings.count > 1 ? &found->with_holes : &found->without_holes;
    t->count++;
    if (t->count > 1) return;

    t->flaw = survey->flaw;
    t->rings[0] = polygon->rings.items[survey->flawed[0]];
    t->rings[1] = polygon->rings.items[survey->flawed[1]];
    t->where = survey->where;
}

/* Makes each polygon valid by itself. */
static bool repair_each(qv_shapes *polygons, qv_repairs *found, qv_job *job) {
    qv_shapes out = qv_shapes_in(job->pool);
    bool done = true;
    for (size_t r = 0; done && r < polygons->rings.count; r = qv_polygon_end(polygons, r)) {
        qv_shapes polygon = qv_shapes_slice(polygons, r, qv_polygon_end(polygons, r));
        qv_ring_survey survey;
        done = qv_survey_rings(&polygon, &survey, job);
        if (survey.flaw == QV_FLAW_NONE) {
            done = done && add_sound(&out, &polygon, &survey, job);
        } else {
            count_flaw(found, &polygon, &survey);
            done = done && add_rebuilt(&out, &polygon, job) &&
                   qv_job_afford_vertices(job, out.points.count, "its repaired rings",
                                          "simplify them");
        }
        qv_survey_free(&survey);
    }
    if (done) qv_shapes_replace(polygons, &out);
    qv_shapes_free(&out);
    return done;
}

static bool merge_polygons(qv_shapes *polygons, qv_repairs *found, qv_job *job) {
    qv_ring_survey survey;
    bool done = qv_survey_rings(polygons, &survey, job);
    found->merged = survey.flaw != QV_FLAW_NONE;
    found->merged_at = survey.where;
    done = done && (found->merged ? qv_unite(polygons, job) : qv_regroup(polygons, &survey, job));
    qv_survey_free(&survey);
    return done;
}

bool qv_make_valid(qv_shapes *polygons, qv_repairs *found, qv_job *job) {
    qv_ring_survey survey;
    bool done = survey_polygons(polygons, &survey, job);
    if (survey.flaw == QV_FLAW_NONE)
        done = done && qv_regroup(polygons, &survey, job);
    else
        done = done && repair_each(polygons, found, job) && merge_polygons(polygons, found, job);
    qv_survey_free(&survey);
    return done;
}

bool qv_mend(qv_shapes *polygons, qv_job *job) {
    return qv_make_valid(polygons, &(qv_repairs){0}, job);
}

/* Mending rings that noding has bent may make new vertices, so the two take turns. */
bool qv_node_walls(qv_shapes *polygons, qv_shapes *walls, qv_job *job) {
    if (!walls->rings.count) return true;
    for (int turn = 0; turn < QV_MENDING_TURNS; turn++) {
        size_t before = polygons->points.count;
        if (!qv_node_together((qv_shapes *[]){polygons, walls}, 2, job)) return false;
        if (polygons->points.count == before) return true;
        if (!qv_mend(polygons, job)) return false;
    }
    return qv_job_fail(job, QV_BAD_MAP, QV_REMEDY_MORE_WELD,
                       "its thin walls run too close to its rings to be told apart");
}
