/* Stands in for the rest of this folder in a build without GDAL. No dataset ever opens. */
#include "gdal/dataset.h"
#include "gdal/geotiff.h"

static const char CAUSE[] = "this build is without it; build again with GDAL's headers installed";

bool qvf_dataset_open(const qvf_foreign *kind, const qvf_selection *selection, qvf_report *report,
                      qvf_dataset **dataset) {
    (void)selection;
    *dataset = NULL;
    return qvf_refuse_without_gdal(kind, CAUSE, report);
}

void qvf_dataset_close(qvf_dataset *dataset) {
    (void)dataset;
}

const char *qvf_dataset_format(const qvf_dataset *dataset) {
    (void)dataset;
    return NULL;
}

bool qvf_dataset_next(qvf_dataset *dataset, qv_shapes *raw, qvf_properties *properties,
                      const qvf_claim **claim) {
    (void)dataset;
    (void)raw;
    (void)properties;
    *claim = NULL;
    return true;
}

bool qvf_write_geotiff(const qv_grid *grid, const qvf_system *system, FILE *file,
                       qvf_report *report) {
    (void)grid;
    (void)system;
    (void)file;
    return qvf_refuse_geotiff(CAUSE, report);
}
