#include "gdal/dataset.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "gdal/feature.h"

enum {
    LISTED_MAX = 300 /* bytes of layers' names in a message */
};

struct qvf_dataset {
    qvf_gdal gdal;
    GDALDatasetH handle;
    const char *driver;
    const qvf_selection *selection;
    qvf_report *report;

    QV_ARRAY(OGRLayerH) layers; /* those chosen */
    size_t layers_begun;
    OGRLayerH layer; /* the one being read, or NULL between layers */
    qvf_claim claim;
    size_t delivered;
    bool annotated; /* some annotation was left out, and no note says so yet */
};

static bool driver_is(const qvf_dataset *d, const char *name) {
    return strcmp(d->driver, name) == 0;
}

/* ---- Opening --------------------------------------------------------------------------------- */

typedef QV_ARRAY(const char *) name_list;

/* Leaves out the drivers for servers, and those by which a file names others to be opened. */
static bool list_file_drivers(const qvf_gdal *gdal, name_list *names) {
    for (int i = 0; i < gdal->GDALGetDriverCount(); i++) {
        GDALDriverH driver = gdal->GDALGetDriver(i);
        const char *name = gdal->GDALGetDriverShortName(driver);
        bool for_files = gdal->GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL) &&
                         !gdal->GDALGetMetadataItem(driver, GDAL_DMD_CONNECTION_PREFIX, NULL);
        bool refers = strcmp(name, "OGR_VRT") == 0 || strcmp(name, "GMLAS") == 0 ||
                      strcmp(name, "GDALG") == 0;
        if (for_files && !refers && !QV_PUSH(*names, name)) return false;
    }
    return QV_PUSH(*names, NULL);
}

/* A relative path gets ./ so that GDAL cannot take it for a URL or a connection. */
static bool spell_path(const qvf_foreign *kind, const char *path, qvf_string *spelled) {
    bool archive = strcmp(kind->prefix, "/vsizip/") == 0;
    const char *parts[] = {kind->prefix, archive ? "{" : "", *path == '/' ? "" : "./", path,
                           archive ? "}" : ""};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (!qvf_string_append(spelled, parts[i], strlen(parts[i]))) return false;
    return true;
}

static bool open_handle(qvf_dataset *d, const qvf_foreign *kind) {
    /* GML would otherwise fetch its schema, and leave a file beside the map. With an @, a driver
     * that lacks the option does not mind. */
    static const char *const options[] = {"@DOWNLOAD_SCHEMA=NO", "@WRITE_GFS=NO", NULL};
    name_list drivers = {0};
    qvf_string path = {0};
    bool ready = list_file_drivers(&d->gdal, &drivers) && spell_path(kind, d->report->file, &path);
    if (ready)
        d->handle = d->gdal.GDALOpenEx(path.items, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.items,
                                       options, NULL);
    free((void *)drivers.items);
    free(path.items);

    if (d->handle) {
        d->driver = d->gdal.GDALGetDriverShortName(d->gdal.GDALGetDatasetDriver(d->handle));
        return true;
    }
    char action[128];
    (void)snprintf(action, sizeof action, "open it as %s", kind->name);
    return ready && qvf_gdal_check(&d->gdal, action, d->report) &&
           QVF_FAIL(d->report, 0, "this is %s, but GDAL finds no features in it; %s", kind->name,
                    *kind->prefix == '/' ? "unpack it" : "check it with ogrinfo");
}

/* ---- Layers ---------------------------------------------------------------------------------- */

/* Adds to a list such as 'a', 'b', unless it is there already, or the list is full. */
static bool list_name(qvf_string *list, const char *name) {
    char quoted[128];
    (void)snprintf(quoted, sizeof quoted, "'%.100s'", name);
    if (list->count > LISTED_MAX || (list->count && strstr(list->items, quoted))) return true;
    if (list->count && !qvf_string_append(list, ", ", 2)) return false;
    if (!qvf_string_append(list, quoted, strlen(quoted))) return false;
    return list->count <= LISTED_MAX || qvf_string_append(list, " and more", strlen(" and more"));
}

static bool refuse_layer(qvf_dataset *d, const char *name, const qvf_string *known) {
    return QVF_FAIL(d->report, 0, "it has no layer '%.100s'; choose from %s", name,
                    known->count ? known->items : "none");
}

/* Empty if the feature lacks the field, or leaves it unset. */
static const char *field_of(const qvf_dataset *d, OGRFeatureH feature, const char *name) {
    int index = d->gdal.OGR_F_GetFieldIndex(feature, name);
    return index < 0 ? "" : d->gdal.OGR_F_GetFieldAsString(feature, index);
}

/* To GDAL a drawing is one layer. Its own layers are the values of a field, in any letter case. */
static const char *drawing_layer_of(const qvf_dataset *d, OGRFeatureH feature) {
    return field_of(d, feature, "Layer");
}

static bool check_drawing_layer(qvf_dataset *d, OGRLayerH entities, const char *name) {
    qvf_string known = {0};
    bool found = false, done = true;
    while (done && !found) {
        OGRFeatureH feature = d->gdal.OGR_L_GetNextFeature(entities);
        if (!feature) break;
        found = strcasecmp(drawing_layer_of(d, feature), name) == 0;
        done = list_name(&known, drawing_layer_of(d, feature));
        d->gdal.OGR_F_Destroy(feature);
    }
    d->gdal.OGR_L_ResetReading(entities);

    done = done && (found || refuse_layer(d, name, &known));
    free(known.items);
    return done;
}

static bool is_on_chosen_layer(const qvf_dataset *d, OGRFeatureH feature) {
    for (size_t i = 0; i < d->selection->layer_count; i++)
        if (strcasecmp(drawing_layer_of(d, feature), d->selection->layers[i]) == 0) return true;
    return d->selection->layer_count == 0;
}

/* GDAL gives a drawing's dimensions, leaders and title blocks as lines, but they are no walls. */
static bool is_annotation(const qvf_dataset *d, OGRFeatureH feature) {
    const char *classes = field_of(d, feature, "SubClasses");
    return strcmp(field_of(d, feature, "PaperSpace"), "1") == 0 || strstr(classes, "Dimension") ||
           strstr(classes, "Leader");
}

static bool is_chosen(qvf_dataset *d, OGRFeatureH feature) {
    if (!driver_is(d, "DXF")) return true;
    if (!is_on_chosen_layer(d, feature)) return false;
    if (!is_annotation(d, feature)) return true;
    d->annotated = true;
    return false;
}

static bool has_features(const qvf_dataset *d, OGRLayerH layer) {
    OGRFeatureH first = d->gdal.OGR_L_GetNextFeature(layer);
    d->gdal.OGR_L_ResetReading(layer);
    if (first) d->gdal.OGR_F_Destroy(first);
    return first != NULL;
}

/* Chooses every layer that has features with geometry, and lists their names. */
static bool choose_all(qvf_dataset *d, qvf_string *names) {
    int count = d->gdal.GDALDatasetGetLayerCount(d->handle);
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = d->gdal.GDALDatasetGetLayer(d->handle, i);
        if (!layer || d->gdal.OGR_L_GetGeomType(layer) == wkbNone) continue;
        if (count > 1 && !has_features(d, layer)) continue;
        if (!QV_PUSH(d->layers, layer) || !list_name(names, d->gdal.OGR_L_GetName(layer)))
            return false;
    }
    return true;
}

static bool choose_named(qvf_dataset *d, const char *name, const qvf_string *known) {
    OGRLayerH layer = d->gdal.GDALDatasetGetLayerByName(d->handle, name);
    if (!layer) return refuse_layer(d, name, known);
    for (size_t i = 0; i < d->layers.count; i++)
        if (d->layers.items[i] == layer) return true;
    return QV_PUSH(d->layers, layer);
}

static bool settle_for_all(qvf_dataset *d, const qvf_string *names) {
    if (d->layers.count == 0)
        return QVF_FAIL(d->report, 0, "GDAL finds no geometry in it; check it with ogrinfo");
    if (d->layers.count == 1) return true;
    if (driver_is(d, "KML") || driver_is(d, "LIBKML"))
        return qvf_add_note(d->report, QV_NOTE_READING, 0, "read all its folders: %s",
                            names->items);
    if (d->selection->offered)
        return QVF_FAIL(d->report, 0, "it has %zu layers; choose with --layer from %s",
                        d->layers.count, names->items);
    return QVF_FAIL(d->report, 0,
                    "it has %zu layers, %s; take one out with: ogr2ogr one.gpkg %s LAYER",
                    d->layers.count, names->items, qvf_quote_for_shell(d->report->file).text);
}

static bool choose_layers(qvf_dataset *d) {
    const qvf_selection *selection = d->selection;
    qvf_string names = {0};
    bool done = choose_all(d, &names);

    if (!selection->layer_count) {
        done = done && settle_for_all(d, &names);
    } else if (driver_is(d, "DXF") && d->layers.count) {
        for (size_t i = 0; done && i < selection->layer_count; i++)
            done = check_drawing_layer(d, d->layers.items[0], selection->layers[i]);
    } else {
        d->layers.count = 0;
        for (size_t i = 0; done && i < selection->layer_count; i++)
            done = choose_named(d, selection->layers[i], &names);
    }
    free(names.items);
    return done;
}

bool qvf_dataset_open(const qvf_foreign *kind, const qvf_selection *selection, qvf_report *report,
                      qvf_dataset **dataset) {
    qvf_dataset *d = calloc(1, sizeof *d);
    *dataset = d;
    if (!d) return false;
    d->selection = selection;
    d->report = report;

    struct stat facts;
    if (stat(report->file, &facts) != 0 || !(S_ISREG(facts.st_mode) || S_ISDIR(facts.st_mode)))
        return QVF_FAIL(report, 0, "this is %s, which GDAL cannot read from a pipe; give its file",
                        kind->name);
    if (!qvf_gdal_load(&d->gdal))
        return qvf_refuse_without_gdal(kind, "GDAL is not installed; install it", report);

    qvf_gdal_hush(&d->gdal);
    bool done = open_handle(d, kind) && choose_layers(d);
    qvf_gdal_unhush(&d->gdal);
    return done;
}

void qvf_dataset_close(qvf_dataset *dataset) {
    if (!dataset) return;
    if (dataset->handle) {
        qvf_gdal_hush(&dataset->gdal);
        dataset->gdal.GDALClose(dataset->handle);
        qvf_gdal_unhush(&dataset->gdal);
    }
    free((void *)dataset->layers.items);
    free(dataset->claim.crs);
    free(dataset);
}

const char *qvf_dataset_format(const qvf_dataset *dataset) {
    return dataset->gdal.GDALGetDriverLongName(dataset->gdal.GDALGetDatasetDriver(dataset->handle));
}

/* ---- Reading --------------------------------------------------------------------------------- */

/* A code where there is one, and otherwise WKT. */
static char *spell_crs(const qvf_gdal *gdal, OGRSpatialReferenceH crs) {
    const char *authority = gdal->OSRGetAuthorityName(crs, NULL);
    const char *code = gdal->OSRGetAuthorityCode(crs, NULL);
    if (authority && code && strcmp(authority, "EPSG") == 0) {
        char text[32];
        (void)snprintf(text, sizeof text, "EPSG:%.20s", code);
        return strdup(text);
    }

    static const char *const options[] = {"FORMAT=WKT2_2019", "MULTILINE=NO", NULL};
    char *wkt = NULL;
    gdal->OSRExportToWktEx(crs, &wkt, options);
    char *copy = strdup(wkt ? wkt : "");
    gdal->VSIFree(wkt);
    return copy;
}

static bool read_claim(qvf_dataset *d) {
    free(d->claim.crs);
    d->claim = (qvf_claim){.may_be_degrees = !driver_is(d, "DXF") && !driver_is(d, "CSV")};
    OGRSpatialReferenceH crs = d->gdal.OGR_L_GetSpatialRef(d->layer);
    if (!crs) return qvf_gdal_check(&d->gdal, "read its crs", d->report);

    /* A GeoPackage with no system gets one of these, and GeoJSON with none gets WGS 84. */
    const char *name = d->gdal.OSRGetName(crs);
    if (name && strcasecmp(name, "Undefined geographic SRS") == 0) return true;
    if (name && strcasecmp(name, "Undefined SRS") == 0) return true;
    if (name && strcasecmp(name, "Undefined Cartesian SRS") == 0) {
        d->claim.may_be_degrees = false;
        return true;
    }
    if (name && strcmp(name, "WGS 84") == 0 && strstr(d->driver, "GeoJSON")) return true;

    d->claim.crs = spell_crs(&d->gdal, crs);
    return d->claim.crs != NULL;
}

static bool begin_layer(qvf_dataset *d) {
    d->layer = d->layers.items[d->layers_begun++];
    if (!read_claim(d)) return false;

    d->gdal.CPLErrorReset();
    if (!d->selection->where) return true;
    if (d->gdal.OGR_L_SetAttributeFilter(d->layer, d->selection->where) == OGRERR_NONE) return true;
    return qvf_gdal_check(&d->gdal, "apply --where", d->report) &&
           QVF_FAIL(d->report, 0, "GDAL cannot apply --where; write it as in \"kind = 'lake'\"");
}

static bool finish(qvf_dataset *d) {
    if (!d->delivered && d->selection->where)
        return QVF_FAIL(d->report, 0, "no feature meets the condition of --where");
    if (!d->annotated) return true;
    d->annotated = false;
    return qvf_add_note(d->report, QV_NOTE_READING, 0,
                        "ignored its dimensions, its leaders and what is in paper space");
}

/* Leaves `*feature` NULL at the end. A damaged file gives an error, and often a feature too. */
static bool fetch(qvf_dataset *d, OGRFeatureH *feature) {
    while (d->layer || d->layers_begun < d->layers.count) {
        if (!d->layer && !begin_layer(d)) return false;
        *feature = d->gdal.OGR_L_GetNextFeature(d->layer);
        if (!qvf_gdal_check(&d->gdal, d->selection->where ? "read it with --where" : "read it",
                            d->report))
            return false;
        if (*feature && is_chosen(d, *feature)) return true;

        if (*feature)
            d->gdal.OGR_F_Destroy(*feature);
        else
            d->layer = NULL;
        *feature = NULL;
    }
    return finish(d);
}

bool qvf_dataset_next(qvf_dataset *dataset, qv_shapes *raw, qvf_properties *properties,
                      const qvf_claim **claim) {
    const qvf_gdal *gdal = &dataset->gdal;
    qvf_gdal_hush(gdal);
    OGRFeatureH feature = NULL;
    bool done = fetch(dataset, &feature);
    *claim = feature ? &dataset->claim : NULL;

    if (feature) {
        dataset->delivered++;
        done = done && qvf_add_gdal_geometry(gdal, feature, raw, dataset->report) &&
               (!properties || qvf_add_gdal_properties(gdal, dataset->layer, feature, properties));
        gdal->OGR_F_Destroy(feature);
    }
    qvf_gdal_unhush(gdal);
    return done;
}
