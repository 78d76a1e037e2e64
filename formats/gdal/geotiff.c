/* GDAL writes only to files that it opens itself, so the image is made in its memory first. */
#include "gdal/geotiff.h"

#include <stdlib.h>
#include <string.h>

#include "gdal/api.h"

static const double NO_DATA = -9999; /* as in ESRI's grids; no length is negative */

static void set_system(const qvf_gdal *gdal, GDALDatasetH image, const qvf_system *system) {
    if (!system->prj) return;
    /* GeoTIFF knows WGS 84 by EPSG's code alone. */
    bool wgs84 = strcmp(system->definition, QVF_WGS84) == 0;
    OGRSpatialReferenceH crs = gdal->OSRNewSpatialReference(NULL);
    if (gdal->OSRSetFromUserInput(crs, wgs84 ? "EPSG:4326" : system->definition) == OGRERR_NONE)
        gdal->GDALSetSpatialRef(image, crs);
    gdal->OSRDestroySpatialReference(crs);
}

/* An image starts with its top row. */
static bool fill(const qvf_gdal *gdal, GDALRasterBandH band, const qv_grid *grid) {
    double *row = calloc(grid->columns, sizeof *row);
    bool done = row && gdal->GDALSetRasterNoDataValue(band, NO_DATA) == CE_None;
    for (size_t r = 0; done && r < grid->rows; r++) {
        const double *values = grid->values + (grid->rows - 1 - r) * grid->columns;
        for (size_t c = 0; c < grid->columns; c++)
            row[c] = isfinite(values[c]) ? values[c] : NO_DATA;

        int width = (int)grid->columns;
        done = gdal->GDALRasterIO(band, GF_Write, 0, (int)r, width, 1, row, width, 1, GDT_Float64,
                                  0, 0) == CE_None;
    }
    free(row);
    return done;
}

static bool make_image(const qvf_gdal *gdal, const char *name, const qv_grid *grid,
                       const qvf_system *system) {
    char compress[] = "COMPRESS=DEFLATE", predict[] = "PREDICTOR=3", big[] = "BIGTIFF=IF_SAFER";
    char *options[] = {compress, predict, big, NULL};
    GDALDatasetH image =
        gdal->GDALCreate(gdal->GDALGetDriverByName("GTiff"), name, (int)grid->columns,
                         (int)grid->rows, 1, GDT_Float64, options);
    if (!image) return false;

    double top = grid->low.y + (double)grid->rows * grid->cell;
    double placement[] = {grid->low.x, grid->cell, 0, top, 0, -grid->cell};
    gdal->GDALSetGeoTransform(image, placement);
    set_system(gdal, image, system);

    bool done = fill(gdal, gdal->GDALGetRasterBand(image, 1), grid);
    gdal->GDALClose(image);
    return done;
}

static bool copy_out(const qvf_gdal *gdal, const char *name, FILE *file, qvf_report *report) {
    vsi_l_offset size = 0;
    const GByte *bytes = gdal->VSIGetMemFileBuffer(name, &size, false);
    if (!bytes) return false;
    return (fwrite(bytes, 1, (size_t)size, file) == size && fflush(file) == 0) ||
           qvf_fail_system(report, "write", "the GeoTIFF");
}

bool qvf_write_geotiff(const qv_grid *grid, const qvf_system *system, FILE *file,
                       qvf_report *report) {
    qvf_gdal gdal;
    if (!qvf_gdal_load(&gdal))
        return qvf_refuse_geotiff("GDAL is not installed; install it", report);
    if (!grid) return true;

    /* An address on this stack is one that no other thread is using. */
    char name[64], sidecar[sizeof name + 16];
    (void)snprintf(name, sizeof name, "/vsimem/quickvis-%p.tif", (void *)&gdal);
    (void)snprintf(sidecar, sizeof sidecar, "%s.aux.xml", name);

    qvf_gdal_hush(&gdal);
    bool made = make_image(&gdal, name, grid, system);
    bool done = qvf_gdal_check(&gdal, "make the GeoTIFF", report) && made &&
                copy_out(&gdal, name, file, report);
    gdal.VSIUnlink(name);
    gdal.VSIUnlink(sidecar);
    qvf_gdal_unhush(&gdal);
    return done;
}
