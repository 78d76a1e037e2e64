/* A one-off search for sight: from the endings of a target (see/backward/endings.h) to one walker.
 *
 * Each ending waits in the queue by its straight distance from the walker, so most are never laid
 * out. Where walks and sight share a map, most are not even listed:
 *   - The walker comes up to a window from its hidden side, so by an edge on that side of the
 *     window's strip, unless it stands in the strip (see/default_engine/beam.h has the figure).
 * That edge must be one of the router's ways. So cones follow only the ways, and a side of a cone
 * is listed only if it has passed one, or the walker's triangle.
 *   - Cones stop at a horizon round the target, which moves out when the search has come that far.
 *     So a short walk does not pay for a long view. */
#ifndef QV_ONE_OFF_WINDOWS_H
#define QV_ONE_OFF_WINDOWS_H

#include "one_off/search.h"
#include "see/backward/endings.h"

/* Runs a search that has been aimed. The tag of a walk that it finds indexes work->endings. */
void qv_search_from_endings(qv_search *search, const qv_query *query);

#endif
