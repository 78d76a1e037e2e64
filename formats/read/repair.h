/* Repairing the polygons of a file, and telling the user. */
#ifndef QVF_REPAIR_H
#define QVF_REPAIR_H

#include "base/report.h"
#include "builders/overlay/repair.h"

/* Makes tidy polygons valid, with one note for each kind of repair that this took. */
bool qvf_repair(qv_shapes *polygons, qvf_report *report);

#endif
