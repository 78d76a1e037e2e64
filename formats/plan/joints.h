/* Welding the files of a plan: which things are joined, how far, and what the user is told. */
#ifndef QVF_JOINTS_H
#define QVF_JOINTS_H

#include "plan/loader.h"

/* Welds the map and `minus` together, the sight map by itself, and then those two maps. Inputs that
 * were valid stay so. */
bool qvf_weld_inputs(loader *l);

/* Welds one input by itself, in whatever coordinates it has, and so by the default distance. */
bool qvf_weld_input(loader *l, qvf_input *input);

/* Gives the finished map and sight map each other's rounded crossings, where those lie on an edge
 * that they share. */
bool qvf_fit_sight(loader *l);

/* Last of all, gives the sight map those slivers of the map that still stick out of it, if all are
 * thinner than a weld. */
bool qvf_fill_slivers(loader *l);

#endif
