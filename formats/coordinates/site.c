#include "coordinates/site.h"

#include <stdlib.h>
#include <string.h>

#include "coordinates/bisect.h"
#include "coordinates/longitudes.h"

static bool could_be_lonlat(qv_box box) {
    return qvf_is_lonlat(box.low) && qvf_is_lonlat(box.high);
}

bool qvf_claim_crs(qvf_claim *claim, const char *crs, size_t line, qvf_report *report) {
    if (!claim->crs) claim->crs = strdup(crs);
    if (!claim->crs) return false;
    return strcmp(claim->crs, crs) == 0 ||
           QVF_FAIL(report, line, "it has more than one crs, %.80s and %.80s; export it all in one",
                    claim->crs, crs);
}

/* ---- The map --------------------------------------------------------------------------------- */

static bool become(qvf_site *site, const char *crs, qvf_report *report) {
    qvf_system_free(&site->system);
    return qvf_identify(crs, &site->system, report);
}

/* The user has spoken, so a crs that disagrees, or cannot be looked up, is dropped. */
static bool obey_override(qvf_site *site, qvf_report *report) {
    qvf_report ignored = {0};
    bool known = site->claimed && qvf_identify(site->claimed, &site->system, &ignored);
    if (site->claimed && !known && ignored.fault.status == QV_OK) return false;

    bool lonlat = site->override == QV_COORDINATES_LONLAT;
    bool geographic = site->system.kind == QVF_GEOGRAPHIC;
    if (known && lonlat == geographic) return true;
    if (!known && !lonlat) return true;
    return become(site, lonlat ? QVF_WGS84 : QVF_LOCAL_PLANE, report);
}

static bool fall_back_to_planar(qvf_site *site, qvf_report *report) {
    qv_point low = site->box.low, high = site->box.high;
    qv_point farthest = {-low.x > high.x ? low.x : high.x, -low.y > high.y ? low.y : high.y};
    return become(site, QVF_LOCAL_PLANE, report) &&
           qvf_add_note(report, QV_NOTE_READING, 0,
                        "taken as planar, since it reaches %s, which is no longitude and latitude",
                        qvf_say_point(farthest).text);
}

static bool follow_crs(qvf_site *site, qvf_report *report) {
    const qvf_system *system = &site->system;
    if (!become(site, site->claimed, report)) return false;
    if (system->kind == QVF_GEOGRAPHIC)
        return could_be_lonlat(site->box) || fall_back_to_planar(site, report);
    if (system->kind != QVF_UNKNOWN)
        return qvf_add_note(report, QV_NOTE_READING, 0,
                            "taken as planar, since its crs is not longitude and latitude");

    if (could_be_lonlat(site->box))
        return QVF_FAIL(report, 0,
                        "PROJ knows its crs, %s, as no map's; name another, such as EPSG:4326, or "
                        "use --planar or --lonlat",
                        system->name);
    return qvf_add_note(report, QV_NOTE_WARNING, 0,
                        "PROJ knows its crs, %s, as no map's, so it is taken as planar, in its own "
                        "units",
                        system->name);
}

static bool settle_system(qvf_site *site, const qvf_claim *claim, qvf_report *report) {
    if (site->override != QV_COORDINATES_AUTO) return obey_override(site, report);
    if (site->claimed) return follow_crs(site, report);
    if (claim->may_be_degrees)
        return qvf_is_within_degrees(site->box) ? become(site, QVF_WGS84, report)
                                                : fall_back_to_planar(site, report);

    bool hints_at_degrees = claim->crs && strcmp(claim->crs, "EPSG:4326") == 0;
    return !hints_at_degrees ||
           qvf_add_note(
               report, QV_NOTE_READING, 0,
               "its SRID means longitude and latitude, but WKT is planar without --lonlat");
}

bool qvf_site_init(qvf_site *site, const qvf_claim *claim, qv_box box, qv_coordinates override,
                   qvf_report *report) {
    *site = (qvf_site){.box = box, .override = override};
    if (claim->crs && !claim->is_hint) {
        site->claimed = strdup(claim->crs);
        if (!site->claimed) return false;
    }
    if (!settle_system(site, claim, report)) return false;

    const double rounding = 1e-9; /* files give the size of a degree to 15 digits */
    return site->system.kind != QVF_GEOGRAPHIC || fabs(site->system.unit_size - 1) < rounding ||
           QVF_FAIL(report, 0,
                    "its angles are in the unit '%s', not in degrees; convert it, as ogr2ogr does "
                    "with -t_srs EPSG:4326",
                    site->system.unit);
}

void qvf_site_free(qvf_site *site) {
    qvf_system_free(&site->system);
    free(site->claimed);
}

static double size_of(const qvf_site *site) {
    return qv_distance(site->box.low, site->box.high);
}

double qvf_site_stray(const qvf_site *site) {
    /* The box of a map in degrees may span the Earth only because it is cut at 180. */
    if (site->system.kind == QVF_GEOGRAPHIC)
        return qvf_stray_allowed((site->box.high.y - site->box.low.y) / 2 *
                                 qvf_metres_in_unit(&site->system));
    return qvf_stray_allowed(size_of(site) / 2 * site->system.unit_size);
}

/* ---- Other files ----------------------------------------------------------------------------- */

static bool refuse_degrees(const qvf_site *site, const char *verb, qvf_report *report) {
    return QVF_FAIL(report, 0,
                    "it %s longitude and latitude, but the map %s; %s, or use --planar "
                    "if the two do agree",
                    verb,
                    site->system.kind == QVF_UNKNOWN ? "has a crs that PROJ does not know"
                                                     : "has no crs to convert it to",
                    could_be_lonlat(site->box) ? "use --lonlat if the map is in degrees too"
                                               : "give the map one, as ogr2ogr does with -a_srs");
}

static bool note_conversion(const qvf_site *site, const qvf_system *own,
                            const qv_converter *converter, qvf_report *report) {
    if (!qvf_add_note(report, QV_NOTE_READING, 0, "converted from %s to the map's crs, %s",
                      own->name, site->system.name))
        return false;
    return !converter->ballpark ||
           qvf_add_note(report, QV_NOTE_WARNING, 0,
                        "PROJ knows no shift from its datum to the map's, so it may lie some "
                        "hundred metres off; export it in the map's crs");
}

/* Of a file with no crs, beside a projected map. Each reading puts it somewhere: it is near if
 * within the map's own size of the map. If neither is, one that is ten times nearer will do. */
static bool choose_reading(const qvf_site *site, qv_box box, qv_converter *converter,
                           bool *in_degrees, qvf_report *report) {
    const double clearly = 10;
    double plain = qv_box_gap(site->box, box), near = size_of(site);
    qv_box converted_box = qvf_convert_box(converter, box, PJ_FWD);
    double converted = converted_box.low.x <= converted_box.high.x
                           ? qv_box_gap(site->box, converted_box)
                           : INFINITY;

    *in_degrees = converted < plain;
    double nearer = fmin(plain, converted), farther = fmax(plain, converted);
    if (farther > near && (nearer <= near || clearly * nearer < farther)) return true;
    return QVF_FAIL(report, 0,
                    "it has no crs, and lies %s the map whether it is in longitude and latitude or "
                    "in the map's %s; give it a crs, or use --planar if it is in the map's",
                    farther <= near ? "near" : "far from", site->system.name);
}

/* Beside a map that is nowhere on Earth, nothing can be converted. Targets that lie on it as they
 * are have its coordinates, whatever they call them. */
static bool admit_to_plane(const qvf_site *site, const qvf_system *own, const qvf_claim *claim,
                           qv_box box, qvf_report *report) {
    if (own->kind == QVF_GEOGRAPHIC) {
        if (!claim->of_targets || qv_box_gap(site->box, box) > size_of(site))
            return refuse_degrees(site, "is in", report);
        return qvf_add_note(report, QV_NOTE_WARNING, 0,
                            "its crs is longitude and latitude, but the map is read as planar, and "
                            "so is this; use --lonlat if both are in degrees");
    }
    return own->kind == QVF_LOCAL ||
           qvf_add_note(report, QV_NOTE_READING, 0,
                        "the map has no known crs, and is taken to share this file's, %s",
                        own->name);
}

static bool admit_system(const qvf_site *site, const qvf_system *own, const qvf_claim *claim,
                         qv_box box, qv_converter **converter, qvf_report *report) {
    /* Tools label whatever they are given as WGS 84. */
    bool mislabelled = own->kind == QVF_GEOGRAPHIC && !could_be_lonlat(box);
    if (mislabelled && site->system.kind != QVF_GEOGRAPHIC)
        return qvf_add_note(report, QV_NOTE_READING, 0,
                            "its crs is longitude and latitude but its points are not, so they are "
                            "taken to be in the map's coordinates");
    if (!qvf_is_on_earth(&site->system)) return admit_to_plane(site, own, claim, box, report);
    if (own->kind == QVF_LOCAL && site->system.kind == QVF_PROJECTED) return true;
    if (!qvf_is_on_earth(own))
        return QVF_FAIL(
            report, 0,
            "its crs is not the map's, and PROJ cannot place it on Earth; name another, "
            "or take it out if the file is in the map's %s",
            site->system.name);

    if (!qvf_converter_create(own, &site->system, converter, report)) return false;
    bool wanted = (*converter)->operation != NULL;
    if (!claim->crs && !choose_reading(site, box, *converter, &wanted, report)) return false;
    if (wanted) return note_conversion(site, own, *converter, report);

    qv_converter_destroy(*converter);
    *converter = NULL;
    return true;
}

/* Whether a file with no crs may be in degrees though the map is not. */
static bool is_in_doubt(const qvf_site *site, const qvf_claim *claim, qv_box box) {
    if (!claim->may_be_degrees || site->override != QV_COORDINATES_AUTO) return false;
    return site->system.kind != QVF_GEOGRAPHIC && qvf_is_within_degrees(box);
}

static bool crs_counts(const qvf_site *site, const qvf_claim *claim) {
    if (site->claimed && strcmp(site->claimed, claim->crs) == 0) return false;
    if (qvf_is_on_earth(&site->system)) return true;
    return !claim->is_hint && site->override == QV_COORDINATES_AUTO;
}

bool qvf_site_admit(const qvf_site *site, const qvf_claim *claim, qv_box box,
                    qv_converter **converter, qvf_report *report) {
    *converter = NULL;
    if (claim->crs ? !crs_counts(site, claim) : !is_in_doubt(site, claim, box)) return true;

    if (!claim->crs && !qvf_is_on_earth(&site->system)) {
        /* It is degrees beyond doubt only if no degrees could come near the map. */
        const qv_box degrees = {{-QVF_HALF_TURN, -QVF_POLE}, {QVF_HALF_TURN, QVF_POLE}};
        bool far = qv_box_gap(site->box, degrees) > 10 * size_of(site);
        return !far || refuse_degrees(site, "seems to be in", report);
    }

    qvf_system own;
    bool done = qvf_identify(claim->crs ? claim->crs : QVF_WGS84, &own, report);
    bool overruled = site->override != QV_COORDINATES_AUTO && !qvf_is_on_earth(&own);
    if (done && !overruled) done = admit_system(site, &own, claim, box, converter, report);
    qvf_system_free(&own);
    return done;
}
