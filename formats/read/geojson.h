/* The meaning of GeoJSON objects: RFC 7946, and the "crs" member of the 2008 specification. */
#ifndef QVF_GEOJSON_H
#define QVF_GEOJSON_H

#include "read/input.h"
#include "read/json.h"

/* Whether the object's "type" is the lower-case `type`, in any letter case. */
bool qvf_geojson_is(json_t *object, const char *type);

/* Appends the rings of a geometry, a feature or a collection. A point is a wall of one point. */
bool qvf_add_geojson(json_t *object, size_t line, qv_shapes *raw, qvf_report *report);

/* Adds the crs of the object, or else of its geometry, to the claim. The object may be NULL. */
bool qvf_read_crs(json_t *object, size_t line, qvf_claim *claim, qvf_report *report);

/* Both for a whole file. */
bool qvf_read_geojson(qv_text *text, qv_shapes *raw, qvf_input *input, qvf_report *report);

#endif
