/* The functions of GDAL that are used here, loaded on demand. Only for a build with QVF_GDAL_FILES;
 * absent.c stands in for this folder otherwise. */
#ifndef QVF_GDAL_API_H
#define QVF_GDAL_API_H

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "base/library.h"
#include "base/report.h"

#define QVF_GDAL_FUNCTIONS(F)                                                                      \
    F(CPLErrorReset)                                                                               \
    F(CPLGetLastErrorMsg)                                                                          \
    F(CPLGetLastErrorType)                                                                         \
    F(CPLPopErrorHandler)                                                                          \
    F(CPLPushErrorHandler)                                                                         \
    F(CPLQuietErrorHandler)                                                                        \
    F(GDALAllRegister)                                                                             \
    F(GDALClose)                                                                                   \
    F(GDALCreate)                                                                                  \
    F(GDALDatasetGetLayer)                                                                         \
    F(GDALDatasetGetLayerByName)                                                                   \
    F(GDALDatasetGetLayerCount)                                                                    \
    F(GDALGetDatasetDriver)                                                                        \
    F(GDALGetDriver)                                                                               \
    F(GDALGetDriverByName)                                                                         \
    F(GDALGetDriverCount)                                                                          \
    F(GDALGetDriverLongName)                                                                       \
    F(GDALGetDriverShortName)                                                                      \
    F(GDALGetMetadataItem)                                                                         \
    F(GDALGetRasterBand)                                                                           \
    F(GDALOpenEx)                                                                                  \
    F(GDALRasterIO)                                                                                \
    F(GDALSetGeoTransform)                                                                         \
    F(GDALSetRasterNoDataValue)                                                                    \
    F(GDALSetSpatialRef)                                                                           \
    F(OGR_F_Destroy)                                                                               \
    F(OGR_F_GetFID)                                                                                \
    F(OGR_F_GetFieldAsDouble)                                                                      \
    F(OGR_F_GetFieldAsString)                                                                      \
    F(OGR_F_GetFieldCount)                                                                         \
    F(OGR_F_GetFieldDefnRef)                                                                       \
    F(OGR_F_GetFieldIndex)                                                                         \
    F(OGR_F_GetGeometryRef)                                                                        \
    F(OGR_F_IsFieldSetAndNotNull)                                                                  \
    F(OGR_Fld_GetNameRef)                                                                          \
    F(OGR_Fld_GetType)                                                                             \
    F(OGR_G_DestroyGeometry)                                                                       \
    F(OGR_G_GetGeometryCount)                                                                      \
    F(OGR_G_GetGeometryRef)                                                                        \
    F(OGR_G_GetGeometryType)                                                                       \
    F(OGR_G_GetLinearGeometry)                                                                     \
    F(OGR_G_GetPointCount)                                                                         \
    F(OGR_G_GetX)                                                                                  \
    F(OGR_G_GetY)                                                                                  \
    F(OGR_G_HasCurveGeometry)                                                                      \
    F(OGR_G_IsEmpty)                                                                               \
    F(OGR_GT_Flatten)                                                                              \
    F(OGR_L_GetFIDColumn)                                                                          \
    F(OGR_L_GetGeomType)                                                                           \
    F(OGR_L_GetName)                                                                               \
    F(OGR_L_GetNextFeature)                                                                        \
    F(OGR_L_GetSpatialRef)                                                                         \
    F(OGR_L_ResetReading)                                                                          \
    F(OGR_L_SetAttributeFilter)                                                                    \
    F(OSRDestroySpatialReference)                                                                  \
    F(OSRExportToWktEx)                                                                            \
    F(OSRGetAuthorityCode)                                                                         \
    F(OSRGetAuthorityName)                                                                         \
    F(OSRGetName)                                                                                  \
    F(OSRNewSpatialReference)                                                                      \
    F(OSRSetFromUserInput)                                                                         \
    F(VSIFree)                                                                                     \
    F(VSIGetMemFileBuffer)                                                                         \
    F(VSIUnlink)

typedef struct qvf_gdal {
    QVF_GDAL_FUNCTIONS(QVF_FUNCTION_POINTER)
} qvf_gdal;

/* False if GDAL is not installed. */
bool qvf_gdal_load(qvf_gdal *gdal);

/* Between these two, GDAL prints nothing on this thread, and keeps its last error. */
void qvf_gdal_hush(const qvf_gdal *gdal);
void qvf_gdal_unhush(const qvf_gdal *gdal);

/* Fails with "GDAL cannot ", the action, and GDAL's own words, if it has had an error. */
bool qvf_gdal_check(const qvf_gdal *gdal, const char *action, qvf_report *report);

#endif
