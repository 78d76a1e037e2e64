#include "coordinates/system.h"

#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"
#include "coordinates/longitudes.h"
#include "coordinates/measures.h"

static const double WGS84_RADIUS = 6378137, WGS84_FLATTENING = 1 / 298.257223563;
static const char WGS84_PRJ[] =
    "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
    "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";

#define SET_TEXT(array, text) ((void)snprintf(array, sizeof(array), "%s", text))

/* ---- Spellings ------------------------------------------------------------------------------- */

static bool is_spelled_out(const char *text) {
    return strpbrk(text, "[{=") != NULL;
}

/* A name ends in its code, as in EPSG:4326, urn:ogc:def:crs:OGC:1.3:CRS84, or a URL. A compound
 * one has several, joined by commas or a plus. */
static const char *code_in(const char *name) {
    const char *code = name + strlen(name);
    while (code > name && !strchr(":/#", code[-1])) code--;
    return code;
}

static bool is_wgs84(const char *text) {
    static const char *const codes[] = {"4326", "crs84", "crs84h", "84", "wgs84", "wgs 84"};
    if (is_spelled_out(text) || strpbrk(text, ",+")) return false;
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (qvf_is_word(code_in(text), codes[i])) return true;
    return false;
}

/* PROJ would take a bare word for the nearest name that it knows, and a few keys open files. */
static bool may_go_to_proj(const char *text) {
    if (strstr(text, "init=") || strstr(text, "file=")) return false;
    return is_spelled_out(text) || strchr(text, ':');
}

/* Respells what older tools wrote: +init=epsg:3067, .../epsg.xml#3067, or the number alone. */
static char *definition_of(const char *text) {
    const char *code = code_in(text);
    bool numbered = *code && code[strspn(code, "0123456789")] == '\0' && !strpbrk(text, ",[{");
    bool old = code == text || strstr(text, "epsg") || strstr(text, "x-ogc:def:crs:EPSG");
    bool compound = strchr(text + (*text == '+' ? 1 : 0), '+') != NULL;
    if (!numbered || !old || compound) return strdup(text);

    char respelled[32];
    (void)snprintf(respelled, sizeof respelled, "EPSG:%.20s", code);
    return strdup(respelled);
}

/* ---- Asking PROJ ----------------------------------------------------------------------------- */

static PJ *create_object(const qvf_proj_session *session, const char *definition) {
    if (strncmp(definition, "+proj=", strlen("+proj=")) != 0)
        return session->api.proj_create(session->context, definition);

    /* Without this, a PROJ string is an operation. */
    static const char type[] = " +type=crs";
    qvf_string text = {0};
    bool made = qvf_string_append(&text, definition, strlen(definition)) &&
                qvf_string_append(&text, type, strlen(type));
    PJ *object = made ? session->api.proj_create(session->context, text.items) : NULL;
    free(text.items);
    return object;
}

PJ *qvf_create_crs(const qvf_proj_session *session, const char *definition) {
    PJ *whole = may_go_to_proj(definition) ? create_object(session, definition) : NULL;
    if (!whole || session->api.proj_get_type(whole) != PJ_TYPE_COMPOUND_CRS) return whole;
    PJ *horizontal = session->api.proj_crs_get_sub_crs(session->context, whole, 0);
    session->api.proj_destroy(whole);
    return horizontal;
}

/* A bound system is another one with a way to WGS 84 attached. */
static PJ *create_unbound(const qvf_proj_session *session, const char *definition) {
    PJ *crs = qvf_create_crs(session, definition);
    if (!crs || session->api.proj_get_type(crs) != PJ_TYPE_BOUND_CRS) return crs;
    PJ *source = session->api.proj_get_source_crs(session->context, crs);
    session->api.proj_destroy(crs);
    return source;
}

bool qvf_check_database(const qvf_proj_session *session, qvf_report *report) {
    return session->api.proj_context_get_database_path(session->context) ||
           QVF_FAIL(report, 0,
                    "its crs cannot be looked up, since PROJ finds no database (proj.db); install "
                    "PROJ's data or set PROJ_DATA to its folder, or use --planar or --lonlat");
}

static qvf_system_kind kind_of(PJ_TYPE type) {
    switch (type) {
    case PJ_TYPE_GEOGRAPHIC_2D_CRS:
    case PJ_TYPE_GEOGRAPHIC_3D_CRS:
        return QVF_GEOGRAPHIC;
    case PJ_TYPE_PROJECTED_CRS:
        return QVF_PROJECTED;
    case PJ_TYPE_ENGINEERING_CRS:
        return QVF_LOCAL;
    default:
        return QVF_UNKNOWN;
    }
}

static void read_unit(const qvf_proj_session *session, const PJ *crs, qvf_system *system) {
    const qvf_proj *api = &session->api;
    PJ *axes = api->proj_crs_get_coordinate_system(session->context, crs);
    const char *unit = NULL;
    if (axes)
        api->proj_cs_get_axis_info(session->context, axes, 0, NULL, NULL, NULL, &system->unit_size,
                                   &unit, NULL, NULL);
    if (unit) SET_TEXT(system->unit, unit);
    api->proj_destroy(axes);

    if (system->kind == QVF_GEOGRAPHIC)
        system->unit_size /= QVF_RADIANS_PER_DEGREE;
    else if (system->unit_size == 1)
        SET_TEXT(system->unit, "metre"); /* also spelled Meter, and m */
}

static void read_ellipsoid(const qvf_proj_session *session, const PJ *crs, qvf_system *system) {
    PJ *ellipsoid = session->api.proj_get_ellipsoid(session->context, crs);
    double inverse_flattening = 0;
    if (ellipsoid)
        session->api.proj_ellipsoid_get_parameters(session->context, ellipsoid, &system->radius,
                                                   NULL, NULL, &inverse_flattening);
    system->flattening = inverse_flattening > 0 ? 1 / inverse_flattening : 0;
    session->api.proj_destroy(ellipsoid);
}

static bool describe(const qvf_proj_session *session, const PJ *crs, qvf_system *system) {
    const qvf_proj *api = &session->api;
    system->kind = kind_of(api->proj_get_type(crs));
    if (system->kind == QVF_UNKNOWN) return true;

    const char *name = api->proj_get_name(crs);
    const char *authority = api->proj_get_id_auth_name(crs, 0),
               *code = api->proj_get_id_code(crs, 0);
    if (name) SET_TEXT(system->name, name);
    if (authority && code)
        (void)snprintf(system->code, sizeof system->code, "%s::%s", authority, code);
    read_unit(session, crs, system);
    if (system->kind == QVF_LOCAL) return true;

    read_ellipsoid(session, crs, system);
    const char *prj = api->proj_as_wkt(session->context, crs, PJ_WKT1_ESRI, NULL);
    if (!prj) prj = api->proj_as_wkt(session->context, crs, PJ_WKT2_2019, NULL);
    system->prj = prj ? strdup(prj) : NULL;
    return !prj || system->prj;
}

static bool identify_wgs84(qvf_system *system) {
    *system = (qvf_system){.kind = QVF_GEOGRAPHIC,
                           .definition = strdup(QVF_WGS84),
                           .prj = strdup(WGS84_PRJ),
                           .name = "WGS 84",
                           .unit = "degree",
                           .unit_size = 1,
                           .radius = WGS84_RADIUS,
                           .flattening = WGS84_FLATTENING};
    return system->definition && system->prj;
}

bool qvf_identify(const char *text, qvf_system *system, qvf_report *report) {
    *system = (qvf_system){0};
    if (strcmp(text, QVF_LOCAL_PLANE) == 0) return true;
    if (is_wgs84(text)) return identify_wgs84(system);

    system->kind = QVF_UNKNOWN;
    system->definition = definition_of(text);
    SET_TEXT(system->name, text);
    qvf_proj_session session = {0};
    if (!system->definition || !qvf_proj_open(&session, report)) return false;

    PJ *crs = create_unbound(&session, system->definition);
    bool done = crs ? describe(&session, crs, system) : qvf_check_database(&session, report);
    session.api.proj_destroy(crs);
    qvf_proj_close(&session);
    return done;
}

void qvf_system_free(qvf_system *system) {
    free(system->definition);
    free(system->prj);
    *system = (qvf_system){0};
}

/* ---- Scale ----------------------------------------------------------------------------------- */

typedef struct gauge {
    const qvf_proj *api;
    PJ *inverse;       /* from the projected system to its own longitudes and latitudes */
    double angle_size; /* of their unit, in degrees */
    struct geod_geodesic earth;
    double unit_size;
} gauge;

/* The worst of four directions. Steps that leave the projection's domain give NaN, and lose. */
static void measure_at(const gauge *g, qv_point at, double *worst) {
    static const qv_point steps[] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}};
    const double step = 10 / g->unit_size; /* 10 m is far above rounding, and still local */
    PJ_COORD from = g->api->proj_trans(g->inverse, PJ_FWD, (PJ_COORD){{at.x, at.y, 0, HUGE_VAL}});

    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        PJ_COORD to = {{at.x + step * steps[i].x, at.y + step * steps[i].y, 0, HUGE_VAL}};
        to = g->api->proj_trans(g->inverse, PJ_FWD, to);
        double ground;
        g->api->geod_inverse(&g->earth, from.xy.y * g->angle_size, from.xy.x * g->angle_size,
                             to.xy.y * g->angle_size, to.xy.x * g->angle_size, &ground, NULL, NULL);
        double error = step * hypot(steps[i].x, steps[i].y) * g->unit_size / ground - 1;
        if (isfinite(error) && fabs(error) > fabs(*worst)) *worst = error;
    }
}

/* A projection's scale is at its extremes on a box's rim or near its middle. */
static double measure_box(const gauge *g, qv_box box) {
    const int steps = 4;
    double worst = 0;
    for (int i = 0; i <= steps; i++)
        for (int j = 0; j <= steps; j++) measure_at(g, qvf_lattice_point(box, i, j, steps), &worst);
    return worst;
}

bool qvf_scale_error(const qvf_system *system, qv_box box, double *error, qvf_report *report) {
    *error = 0;
    qvf_proj_session session = {0};
    if (!qvf_proj_open(&session, report)) return false;
    const qvf_proj *api = &session.api;

    PJ *crs = create_unbound(&session, system->definition);
    PJ *base = crs ? api->proj_crs_get_geodetic_crs(session.context, crs) : NULL;
    PJ *inverse =
        base ? api->proj_create_crs_to_crs_from_pj(session.context, crs, base, NULL, NULL) : NULL;
    gauge g = {.api = api, .unit_size = system->unit_size};
    if (inverse) g.inverse = api->proj_normalize_for_visualization(session.context, inverse);

    if (g.inverse) {
        qvf_system angles = {.kind = QVF_GEOGRAPHIC};
        read_unit(&session, base, &angles);
        g.angle_size = angles.unit_size;
        api->geod_init(&g.earth, system->radius, system->flattening);
        *error = measure_box(&g, box);
    }

    api->proj_destroy(g.inverse);
    api->proj_destroy(inverse);
    api->proj_destroy(base);
    api->proj_destroy(crs);
    qvf_proj_close(&session);
    return true;
}
