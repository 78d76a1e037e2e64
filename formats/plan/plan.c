#include "plan/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "builders/shapes/sides.h"
#include "coordinates/bisect.h"

/* Points farther out than this get no frame round them: it would pass QV_COORDINATE_MAX. */
static const double COVERABLE = QV_COORDINATE_MAX / 8;

/* Covers the box with room to spare, so that a stream of targets moves the frame seldom.
 *
 * A walk bends only at corners. It ends between two covered points, or at the foot of a
 * perpendicular from one to a line through another: on the circle with those two as its diameter.
 * That circle leaves the covered box by at most half the box's longer side. */
static void set_frame(qv_plan *plan, qv_box box) {
    plan->covered = qv_box_with_share(box, 0.25);
    qv_box_corners(qv_box_with_share(plan->covered, 0.5625), plan->frame);
}

/* To the core a collinear point is no vertex, but the end of a wall is. A crossing may be collinear
 * on both its lines, so walls are listed in pieces that end at such points. */
static bool list_walls(qv_ring_list *list, const qv_shapes *walls) {
    for (size_t r = 0; r < walls->rings.count; r++) {
        const qv_point *points = qv_points_of(walls, &walls->rings.items[r]);
        for (size_t first = 0, i = 1, count = walls->rings.items[r].count; i < count; i++) {
            if (i + 1 < count && qv_side_of(points[i - 1], points[i], points[i + 1])) continue;
            if (!QV_PUSH(*list, ((qv_ring){points + first, i - first + 1, QV_RING_WALL})))
                return false;
            first = i;
        }
    }
    return true;
}

static bool list_layer(qv_plan *plan, qvf_layer *layer) {
    if (!qv_list_rings(&layer->rings, &layer->polygons)) return false;
    if (plan->obstacles) {
        for (size_t r = 0; r < layer->rings.count; r++) {
            qv_ring *ring = &layer->rings.items[r];
            ring->kind = ring->kind == QV_RING_OUTER ? QV_RING_HOLE : QV_RING_OUTER;
        }
        if (!QV_PUSH(layer->rings, ((qv_ring){plan->frame, 4, QV_RING_OUTER}))) return false;
    }
    return list_walls(&layer->rings, &layer->walls);
}

static bool list_layers(qv_plan *plan, const char *path, const qv_plan_options *options) {
    plan->report.file = path;
    const bool asked[QVF_LAYERS] = {true, options->radius > 0, options->sight != NULL};
    qv_box box = qv_empty_box();
    for (int i = 0; i < QVF_LAYERS; i++) {
        if (asked[i] && !list_layer(plan, &plan->layers[i])) return false;
        qv_box_add_shapes(&box, &plan->layers[i].polygons);
        qv_box_add_shapes(&box, &plan->layers[i].walls);
    }
    set_frame(plan, box);
    return !plan->obstacles || qv_box_reach(box) <= COVERABLE ||
           QVF_FAIL(&plan->report, 0,
                    "its obstacles reach beyond %s, which leaves no room round them; scale it down",
                    qvf_say_number(COVERABLE).text);
}

static const char *flaw_in(const qv_plan_options *options) {
    if (!(options->radius >= 0 && options->radius <= COVERABLE))
        return "the radius must be a finite number, and not negative";
    if (!(options->weld <= COVERABLE)) return "the distance to weld must be a finite number";
    if ((unsigned)options->coordinates > QV_COORDINATES_LONLAT)
        return "the coordinates are none of qv_coordinates";
    for (size_t i = 0; i < options->layer_count; i++)
        if (!options->layers || !options->layers[i]) return "a layer's name is NULL";
    if (options->where && !*options->where) return "the condition on features is empty";
    return NULL;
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
    const char *flaw = flaw_in(&own);
    if (flaw) return qvf_refuse(fault, flaw);

    qv_plan *made = calloc(1, sizeof *made);
    if (!made) return qvf_conclude(&(qvf_report){0}, false, fault);
    qvf_set_budget(&made->report, &own);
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
        qv_shapes_free(&plan->layers[i].polygons);
        qv_shapes_free(&plan->layers[i].walls);
        free(plan->layers[i].rings.items);
    }
    qvf_report_free(&plan->report);
    qvf_projection_free(&plan->projection);
    qvf_site_free(&plan->site);
    free(plan->crs);
    free(plan->backdrop.path);
    free(plan);
}

const qvf_layer *qvf_layer_of(const qv_plan *plan, qv_layer layer) {
    bool asked = (unsigned)layer < QVF_LAYERS && plan->layers[layer].rings.count;
    return &plan->layers[asked ? layer : QV_LAYER_MAP];
}

const qv_ring *qv_plan_rings(const qv_plan *plan, qv_layer layer, size_t *count) {
    const qv_ring_list *rings = &qvf_layer_of(plan, layer)->rings;
    if (count) *count = rings->count;
    return rings->items;
}

bool qv_plan_covers(const qv_plan *plan, qv_point point) {
    const qv_box *box = &plan->covered;
    return !plan->obstacles || !(fabs(point.x) <= COVERABLE && fabs(point.y) <= COVERABLE) ||
           (point.x >= box->low.x && point.x <= box->high.x && point.y >= box->low.y &&
            point.y <= box->high.y);
}

bool qv_plan_cover(qv_plan *plan, qv_point low, qv_point high) {
    bool lacks_low = !qv_plan_covers(plan, low), lacks_high = !qv_plan_covers(plan, high);
    if (!lacks_low && !lacks_high) return false;
    qv_box box = plan->covered;
    if (lacks_low) qv_box_add(&box, low);
    if (lacks_high) qv_box_add(&box, high);
    set_frame(plan, box);
    return true;
}

const char *qv_plan_format(const qv_plan *plan) {
    return plan->format;
}

const char *qvf_note_at(const qvf_report *report, size_t index, qv_note_kind *kind) {
    if (index >= report->notes.count) return NULL;
    if (kind) *kind = report->notes.items[index].kind;
    return report->notes.items[index].text;
}

const char *qv_plan_note(const qv_plan *plan, size_t index, qv_note_kind *kind) {
    return qvf_note_at(&plan->report, index, kind);
}

const char *qv_plan_unit(const qv_plan *plan) {
    return plan->unit;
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

size_t qv_plan_unproject_line(const qv_plan *plan, const qv_point *line, size_t count,
                              qv_point *points, size_t capacity) {
    if (plan->lonlat) return qvf_unproject_line(&plan->projection, line, count, points, capacity);
    for (size_t i = 0; i < count && i < capacity; i++) points[i] = line[i];
    return count;
}

double qv_plan_length(const qv_plan *plan, const qv_point *line, size_t count) {
    if (plan->lonlat) return qvf_length_on_ellipsoid(&plan->projection, line, count);
    double length = 0;
    for (size_t i = 1; i < count; i++) length += qv_distance(line[i - 1], line[i]);
    return length;
}

double qv_plan_project_angle(const qv_plan *plan, qv_point at, double degrees) {
    return plan->lonlat ? qvf_project_angle(&plan->projection, at, degrees) : degrees;
}

double qv_plan_unproject_angle(const qv_plan *plan, qv_point at, double degrees) {
    return plan->lonlat ? qvf_unproject_angle(&plan->projection, at, degrees) : degrees;
}

const char *qv_plan_crs(const qv_plan *plan) {
    return plan->crs;
}

const char *qv_plan_prj(const qv_plan *plan) {
    return plan->site.system.prj;
}

static bool create_converter(const qv_plan *plan, const qvf_system *from, qv_converter **converter,
                             qvf_report *report) {
    if (!qvf_is_on_earth(from))
        return QVF_FAIL(report, 0, "PROJ cannot place '%s' on Earth; name a crs such as EPSG:4326",
                        from->name);
    return qvf_converter_create(from, &plan->site.system, converter, report);
}

qv_status qv_converter_create(const qv_plan *plan, const char *crs, qv_converter **converter,
                              qv_fault *fault) {
    if (converter) *converter = NULL;
    if (!plan || !crs || !converter) return qvf_refuse(fault, "qv_converter_create was given NULL");

    qvf_report report = {0};
    qvf_system from = {0};
    bool done = qvf_is_on_earth(&plan->site.system) ||
                QVF_FAIL(&report, 0,
                         "the map has no crs to convert points to; give it one, as ogr2ogr does "
                         "with -a_srs");
    done = done && qvf_identify(crs, &from, &report) &&
           create_converter(plan, &from, converter, &report);
    qvf_system_free(&from);
    return qvf_conclude(&report, done, fault);
}
