/* A plan on its way from files to layers. load.c reads the files, and layers.c makes the layers. */
#ifndef QVF_LOADER_H
#define QVF_LOADER_H

#include "plan/plan.h"

/* The files of a plan. */
enum {
    MAP,
    MINUS,
    SIGHT,
    INPUTS
};

typedef struct loader {
    qv_plan *plan;
    const qv_plan_options *options;
    qvf_report *report;
    qvf_input inputs[INPUTS]; /* those not given have no path, and are empty */
} loader;

static inline bool is_empty(const qvf_input *input) {
    return !input->polygons.rings.count && !input->walls.rings.count;
}

/* Welds, repairs and nodes one input in its own coordinates, so that a change of system can part
 * nothing that touches. */
bool qvf_node_input(loader *l, qvf_input *input);

/* Turns the inputs, which share one coordinate system by now, into the plan's layers. */
bool qvf_make_layers(loader *l);

#endif
