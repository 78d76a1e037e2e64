/* A file of features that GDAL reads: a Shapefile, a GeoPackage, DXF, KML and the rest. */
#ifndef QVF_DATASET_H
#define QVF_DATASET_H

#include "base/shell.h"
#include "coordinates/site.h"
#include "read/properties.h"

typedef struct qvf_dataset qvf_dataset;

/* Which features to read. Zeroed, it is all those of the only layer. */
typedef struct qvf_selection {
    const char *const *layers;
    size_t layer_count;
    const char *where;
    bool offered; /* the user has --layer for this file */
} qvf_selection;

/* What a file seems to be, by its first bytes. */
typedef struct qvf_foreign {
    const char *name;   /* for messages: "a Shapefile" */
    const char *prefix; /* that GDAL needs before the path */
} qvf_foreign;

/* Opens `report->file`. The selection and the report must outlive the dataset, which is to be
 * closed even after a failure. */
bool qvf_dataset_open(const qvf_foreign *kind, const qvf_selection *selection, qvf_report *report,
                      qvf_dataset **dataset);
void qvf_dataset_close(qvf_dataset *dataset);

/* GDAL's name for the format, which lasts for ever. */
const char *qvf_dataset_format(const qvf_dataset *dataset);

/* Appends the rings of the next feature, and its properties unless that is NULL. `*claim` is what
 * its layer says of its coordinates, until the next call; or NULL at the end. */
bool qvf_dataset_next(qvf_dataset *dataset, qv_shapes *raw, qvf_properties *properties,
                      const qvf_claim **claim);

/* Fails with the command that converts the file on a machine that has GDAL. */
static inline bool qvf_refuse_without_gdal(const qvf_foreign *kind, const char *cause,
                                           qvf_report *report) {
    return QVF_FAIL(report, 0,
                    "this is %s, which takes GDAL, and %s; or convert it with: ogr2ogr -f GeoJSON "
                    "map.geojson %s",
                    kind->name, cause, qvf_quote_for_shell(report->file).text);
}

#endif
