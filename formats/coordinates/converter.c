#include "coordinates/converter.h"

#include <stdlib.h>
#include <string.h>

#include "coordinates/bisect.h"
#include "coordinates/longitudes.h"

double qvf_metres_in_unit(const qvf_system *system) {
    if (system->kind != QVF_GEOGRAPHIC) return system->unit_size;
    return system->unit_size * QVF_RADIANS_PER_DEGREE * system->radius;
}

static void find_operation(qv_converter *converter, const PJ *from, const PJ *to) {
    static const char *const exact[] = {"ALLOW_BALLPARK=NO", NULL};
    const qvf_proj *api = &converter->session.api;
    PJ_CONTEXT *context = converter->session.context;

    PJ *operation = api->proj_create_crs_to_crs_from_pj(context, from, to, NULL, exact);
    converter->ballpark = !operation;
    if (!operation) operation = api->proj_create_crs_to_crs_from_pj(context, from, to, NULL, NULL);

    /* Files put east first, whatever the system's own order. */
    if (operation) converter->operation = api->proj_normalize_for_visualization(context, operation);
    api->proj_destroy(operation);
}

static bool connect(qv_converter *converter, const qvf_system *from, const qvf_system *to,
                    qvf_report *report) {
    qvf_proj_session *session = &converter->session;
    if (!qvf_proj_open(session, report) || !qvf_check_database(session, report)) return false;

    PJ *source = qvf_create_crs(session, from->definition);
    PJ *target = qvf_create_crs(session, to->definition);
    bool same = false;
    if (source && target) {
        same = session->api.proj_is_equivalent_to_with_ctx(
            session->context, source, target, PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
        if (!same) find_operation(converter, source, target);
    }
    session->api.proj_destroy(source);
    session->api.proj_destroy(target);

    return same || converter->operation ||
           QVF_FAIL(report, 0,
                    "PROJ knows no way from its crs, %s, to the map's, %s; export it in the map's",
                    from->name, to->name);
}

bool qvf_converter_create(const qvf_system *from, const qvf_system *to, qv_converter **converter,
                          qvf_report *report) {
    *converter = calloc(1, sizeof **converter);
    if (!*converter) return false;
    (*converter)->from_degrees = from->kind == QVF_GEOGRAPHIC;
    (*converter)->to_degrees = to->kind == QVF_GEOGRAPHIC;
    (*converter)->from_metres = qvf_metres_in_unit(from);
    (*converter)->to_metres = qvf_metres_in_unit(to);
    if (strcmp(from->definition, to->definition) == 0 || connect(*converter, from, to, report))
        return true;

    qv_converter_destroy(*converter);
    *converter = NULL;
    return false;
}

void qv_converter_destroy(qv_converter *converter) {
    if (!converter) return;
    if (converter->operation) converter->session.api.proj_destroy(converter->operation);
    qvf_proj_close(&converter->session);
    free(converter);
}

static qv_point convert(qv_converter *converter, qv_point point, PJ_DIRECTION direction) {
    if (!converter->operation) return point;
    PJ_COORD given = {{point.x, point.y, 0, HUGE_VAL}}; /* at no height and no time */
    PJ_COORD made = converter->session.api.proj_trans(converter->operation, direction, given);
    if (!(fabs(made.xy.x) <= QV_COORDINATE_MAX && fabs(made.xy.y) <= QV_COORDINATE_MAX))
        return (qv_point){NAN, NAN};
    return qv_admitted((qv_point){made.xy.x, made.xy.y});
}

qv_point qv_convert(qv_converter *converter, qv_point point) {
    return convert(converter, point, PJ_FWD);
}

qv_box qvf_convert_box(qv_converter *converter, qv_box box, PJ_DIRECTION direction) {
    const int steps = 8;
    qv_box converted = qv_empty_box();
    for (int i = 0; i <= steps; i++)
        for (int j = 0; j <= steps; j++)
            qv_box_add(&converted,
                       convert(converter, qvf_lattice_point(box, i, j, steps), direction));
    return converted;
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

typedef struct conversion {
    qv_converter *converter;
    double stray;
    qv_shapes out;
    qvf_report *report;
} conversion;

static bool bends(void *context, qv_point a, qv_point b) {
    /* In metres. No system bends a line more tightly than this, but close to a pole. */
    const double radius_min = 1e5;
    const conversion *c = context;
    double length = qv_distance(a, b) * c->converter->from_metres;
    if (length * length / (8 * radius_min) <= c->stray) return false;

    qv_point from = qv_convert(c->converter, a), to = qv_convert(c->converter, b);
    qv_point curve = qv_convert(c->converter, qvf_halfway(a, b));
    if (c->converter->to_degrees) {
        from.x = qvf_longitude_near(from.x, curve.x);
        to.x = qvf_longitude_near(to.x, curve.x);
    }

    /* Far outside its zone a projection folds, and no number of pieces would follow it. That shows
     * as a stretch beyond any map's, and the piece may then stray by a share of its length. */
    const double stretch_max = 100, share = 1e-6;
    double chord = qv_distance(from, to) * c->converter->to_metres;
    double stray = chord > stretch_max * length ? fmax(c->stray, share * chord) : c->stray;
    return qv_distance(curve, qvf_halfway(from, to)) * c->converter->to_metres > stray;
}

static bool add_converted(void *context, qv_point point) {
    conversion *c = context;
    qv_point converted = qv_convert(c->converter, point);
    if (!isnan(converted.x)) return qv_add_made_point(&c->out, converted);
    return QVF_FAIL(c->report, qv_last_ring(&c->out)->line,
                    "%s cannot be converted to the map's crs; check the file's own crs, or clip it "
                    "to the map's surroundings",
                    qvf_say_point(point).text);
}

static bool add_ring(conversion *c, const qv_ring_span *ring, const qv_point *points) {
    if (!qv_begin_ring(&c->out, ring->kind)) return false;
    qv_last_ring(&c->out)->number = ring->number;
    qv_last_ring(&c->out)->line = ring->line;

    qvf_bisector bisector = {bends, add_converted, c};
    for (size_t i = 0; i < ring->count; i++) {
        if (!add_converted(c, points[i])) return false;
        if (i == qv_edge_count(ring)) break;
        if (!qvf_may_bisect(&c->out, "converting", c->report)) return false;
        if (!qvf_bisect(&bisector, points[i], points[qv_index_after(ring, i)])) return false;
    }
    return true;
}

bool qvf_convert_shapes(qv_converter *converter, qv_shapes *shapes, double stray,
                        qvf_report *report) {
    conversion c = {.converter = converter, .stray = stray, .report = report};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        done = add_ring(&c, ring, qv_points_of(shapes, ring));
    }

    if (done) qv_shapes_replace(shapes, &c.out);
    qv_shapes_free(&c.out);
    return done;
}
