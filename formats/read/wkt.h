/* Well-known text, with the Z and M of ISO and the SRID of PostGIS.
 *
 * GEOS has a reader, but it calls setlocale, which no library may do while other threads run. It
 * also rejects the short rings that we repair, and cannot say where an error is. */
#ifndef QVF_WKT_H
#define QVF_WKT_H

#include "base/cursor.h"
#include "geometry/shapes.h"

bool qvf_starts_wkt(qvf_cursor cursor);

/* Appends the rings of one geometry. A point is a wall of one point. */
bool qvf_read_wkt_geometry(qvf_cursor *cursor, qvf_shapes *raw);

/* The same for a whole file, which may hold several. */
bool qvf_read_wkt(qvf_cursor *cursor, qvf_shapes *raw);

#endif
