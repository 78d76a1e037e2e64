/* Lists the endings that can matter to one walker, where walks and sight share a map.
 *
 * The walker comes up to a window from its hidden side, so by an edge on that side of the window's
 * strip, unless it stands in the strip (see/default_engine/beam.h has the figure). That edge must
 * be one of the router's ways. So cones follow only the ways, and a side of a cone is listed only
 * if it has passed one, or the walker's triangle. */
#ifndef QV_ONE_OFF_WINDOWS_H
#define QV_ONE_OFF_WINDOWS_H

#include "one_off/search.h"
#include "see/backward/endings.h"

/* Fills work->endings, for a search that has been aimed. */
void qv_list_endings_toward_goal(const qv_search *search, const qv_query *query);

#endif
