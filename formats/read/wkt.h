/* Well-known text, with the Z and M of ISO and the SRID of PostGIS.
 *
 * The readers of GEOS and GDAL would have to be loaded for every map. They also reject the short
 * rings that we repair, and cannot say where an error is. */
#ifndef QVF_WKT_H
#define QVF_WKT_H

#include "base/cursor.h"
#include "coordinates/site.h"

bool qvf_starts_wkt(qvf_cursor cursor);

/* Appends the rings of one geometry. A point is a wall of one point. An SRID is a hint. */
bool qvf_read_wkt_geometry(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim);

/* The same for a whole file, which may hold several. */
bool qvf_read_wkt(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim);

/* The same for a table with a header, and a column of WKT. */
bool qvf_starts_wkt_table(qvf_cursor cursor);
bool qvf_read_wkt_table(qvf_cursor *cursor, qv_shapes *raw, qvf_claim *claim);

#endif
