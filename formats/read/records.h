/* What a JSON object says besides its geometry, and objects that are rows of a table, such as
 * {"id": "a", "x": 1, "y": 2}, as pandas and web services write them. */
#ifndef QVF_RECORDS_H
#define QVF_RECORDS_H

#include "coordinates/site.h"
#include "read/json.h"
#include "read/properties.h"

/* Whether the object is no GeoJSON, but has a point, WKT or a geometry among its members. */
bool qvf_is_record(json_t *object);

/* Appends the geometry of a record. Its keys, or its SRID, may add to the claim. */
bool qvf_add_record(json_t *record, size_t line, qv_shapes *raw, qvf_claim *claim,
                    qvf_report *report);

/* Adds a value as a property. */
bool qvf_add_json_property(qvf_properties *properties, const char *name, json_t *value);

/* Adds a feature's properties, or those members of a record that are not its geometry. */
bool qvf_add_json_properties(qvf_properties *properties, json_t *object);

#endif
