/* From one of GDAL's features to rings and properties. */
#ifndef QVF_GDAL_FEATURE_H
#define QVF_GDAL_FEATURE_H

#include "builders/shapes/shapes.h"
#include "gdal/api.h"
#include "read/properties.h"

/* A point is a wall of one point, and curves become lines. */
bool qvf_add_gdal_geometry(const qvf_gdal *gdal, OGRFeatureH feature, qv_shapes *raw,
                           qvf_report *report);

bool qvf_add_gdal_properties(const qvf_gdal *gdal, OGRLayerH layer, OGRFeatureH feature,
                             qvf_properties *properties);

#endif
