/* Writing a grid as a GeoTIFF. */
#ifndef QVF_GEOTIFF_H
#define QVF_GEOTIFF_H

#include "coordinates/system.h"

/* With no grid, it only finds out whether GDAL is there. */
bool qvf_write_geotiff(const qv_grid *grid, const qvf_system *system, FILE *file,
                       qvf_report *report);

static inline bool qvf_refuse_geotiff(const char *cause, qvf_report *report) {
    return QVF_FAIL(report, 0, "a GeoTIFF takes GDAL, and %s, or write an .asc grid", cause);
}

#endif
