#include "plan/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/side.h"

/* Points farther out than this get no frame round them: it would pass QV_COORDINATE_MAX. */
static const double COVERABLE = QV_COORDINATE_MAX / 8;

static qvf_box widened(qvf_box box, double share) {
    double margin = share * fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    return (qvf_box){{box.low.x - margin, box.low.y - margin},
                     {box.high.x + margin, box.high.y + margin}};
}

/* Covers the box with room to spare, so that a stream of targets moves the frame seldom.
 *
 * A walk bends only at corners. It ends between two covered points, or at the foot of a
 * perpendicular from one to a line through another: on the circle with those two as its diameter.
 * That circle leaves the covered box by at most half the box's longer side. */
static void set_frame(qv_plan *plan, qvf_box box) {
    plan->covered = widened(box, 0.25);
    qvf_box_corners(widened(plan->covered, 0.5625), plan->frame);
}

/* To the core a collinear point is no vertex, but the end of a wall is. A crossing may be collinear
 * on both its lines, so walls are listed in pieces that end at such points. */
static bool list_walls(qvf_ring_list *list, const qvf_shapes *walls) {
    for (size_t r = 0; r < walls->rings.count; r++) {
        const qv_point *points = qvf_points(walls, &walls->rings.items[r]);
        for (size_t first = 0, i = 1, count = walls->rings.items[r].count; i < count; i++) {
            if (i + 1 < count && qvf_side(points[i - 1], points[i], points[i + 1])) continue;
            if (!QVF_PUSH(*list, ((qv_ring){points + first, i - first + 1, QV_RING_WALL})))
                return false;
            first = i;
        }
    }
    return true;
}

static bool list_layer(qv_plan *plan, qvf_layer *layer) {
    if (!qvf_list_rings(&layer->rings, &layer->polygons)) return false;
    if (plan->obstacles) {
        for (size_t r = 0; r < layer->rings.count; r++) {
            qv_ring *ring = &layer->rings.items[r];
            ring->kind = ring->kind == QV_RING_OUTER ? QV_RING_HOLE : QV_RING_OUTER;
        }
        if (!QVF_PUSH(layer->rings, ((qv_ring){plan->frame, 4, QV_RING_OUTER}))) return false;
    }
    return list_walls(&layer->rings, &layer->walls);
}

static bool list_layers(qv_plan *plan, const char *path, const qv_plan_options *options) {
    plan->report.file = path;
    const bool asked[QVF_LAYERS] = {true, options->radius > 0, options->sight != NULL};
    qvf_box box = qvf_empty_box();
    for (int i = 0; i < QVF_LAYERS; i++) {
        if (asked[i] && !list_layer(plan, &plan->layers[i])) return false;
        qvf_box_add_shapes(&box, &plan->layers[i].polygons);
        qvf_box_add_shapes(&box, &plan->layers[i].walls);
    }
    set_frame(plan, box);
    return !plan->obstacles || qvf_box_reach(box) <= COVERABLE ||
           QVF_FAIL(&plan->report, 0,
                    "its obstacles reach beyond %s, which leaves no room round them; scale it down",
                    qvf_say_number(COVERABLE).text);
}

qv_status qv_plan_read(const char *path, const qv_plan_options *options, qv_plan **plan,
                       qv_fault *fault) {
    if (plan) *plan = NULL;
    if (!path || !plan) return qvf_refuse(fault, "qv_plan_read was given NULL");
    /* A caller compiled with fewer members gets the defaults for the rest. */
    qv_plan_options own = QV_PLAN_OPTIONS_INIT;
    if (options && options->size < sizeof options->size)
        return qvf_refuse(fault, "the options have no size; start from QV_PLAN_OPTIONS_INIT");
    if (options) memcpy(&own, options, options->size < sizeof own ? options->size : sizeof own);
    if (!(own.radius >= 0 && own.radius <= COVERABLE))
        return qvf_refuse(fault, "the radius must be a finite number, and not negative");
    if ((unsigned)own.coordinates > QV_COORDINATES_LONLAT)
        return qvf_refuse(fault, "the coordinates are none of qv_coordinates");

    qv_plan *made = calloc(1, sizeof *made);
    if (!made) return qvf_conclude(&(qvf_report){0}, false, fault);
    bool done = qvf_load(made, path, &own) && list_layers(made, path, &own);
    qv_status status = qvf_conclude(&made->report, done, fault);
    made->report.file = NULL;
    if (done)
        *plan = made;
    else
        qv_plan_destroy(made);
    return status;
}

void qv_plan_destroy(qv_plan *plan) {
    if (!plan) return;
    for (int i = 0; i < QVF_LAYERS; i++) {
        qvf_shapes_free(&plan->layers[i].polygons);
        qvf_shapes_free(&plan->layers[i].walls);
        free(plan->layers[i].rings.items);
    }
    qvf_report_free(&plan->report);
    free(plan->projection.vertices.entries);
    free(plan->crs);
    free(plan);
}

const qvf_layer *qvf_layer_of(const qv_plan *plan, qv_layer layer) {
    bool asked = (unsigned)layer < QVF_LAYERS && plan->layers[layer].rings.count;
    return &plan->layers[asked ? layer : QV_LAYER_MAP];
}

const qv_ring *qv_plan_rings(const qv_plan *plan, qv_layer layer, size_t *count) {
    const qvf_ring_list *rings = &qvf_layer_of(plan, layer)->rings;
    if (count) *count = rings->count;
    return rings->items;
}

bool qv_plan_covers(const qv_plan *plan, qv_point point) {
    const qvf_box *box = &plan->covered;
    return !plan->obstacles || !(fabs(point.x) <= COVERABLE && fabs(point.y) <= COVERABLE) ||
           (point.x >= box->low.x && point.x <= box->high.x && point.y >= box->low.y &&
            point.y <= box->high.y);
}

bool qv_plan_cover(qv_plan *plan, qv_point low, qv_point high) {
    bool lacks_low = !qv_plan_covers(plan, low), lacks_high = !qv_plan_covers(plan, high);
    if (!lacks_low && !lacks_high) return false;
    qvf_box box = plan->covered;
    if (lacks_low) qvf_box_add(&box, low);
    if (lacks_high) qvf_box_add(&box, high);
    set_frame(plan, box);
    return true;
}

const char *qv_plan_format(const qv_plan *plan) {
    return plan->format;
}

const char *qv_plan_note(const qv_plan *plan, size_t index, qv_note_kind *kind) {
    if (index >= plan->report.notes.count) return NULL;
    if (kind) *kind = plan->report.notes.items[index].kind;
    return plan->report.notes.items[index].text;
}

bool qv_plan_is_lonlat(const qv_plan *plan) {
    return plan->lonlat;
}

qv_point qv_plan_project(const qv_plan *plan, qv_point point) {
    return plan->lonlat ? qvf_project(&plan->projection, point) : point;
}

qv_point qv_plan_unproject(const qv_plan *plan, qv_point point) {
    return plan->lonlat ? qvf_unproject(&plan->projection, point) : point;
}

const char *qv_plan_crs(const qv_plan *plan) {
    /* GDAL, and so QGIS, reads this name as a plane that is nowhere on Earth. */
    static const char local[] = "{\"type\":\"name\",\"properties\":{\"name\":"
                                "\"LOCAL_CS[\\\"planar\\\",UNIT[\\\"metre\\\",1]]\"}}";
    if (plan->lonlat) return NULL;
    return plan->crs ? plan->crs : local;
}
