#include "see/query.h"
void qv_see_apart(qv_query *query) { (void)query; }
