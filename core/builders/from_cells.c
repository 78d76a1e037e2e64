/* qv_map_from_cells: traces the free cells, places their outline, and triangulates it. */
#include "builders/builder.h"
#include "builders/overlay/cells.h"
#include "common/geometry/angle.h"

static bool check_cells(qv_build *build, const qv_cells *cells) {
    if (cells->columns == 0 || cells->rows == 0)
        return qv_build_fail(build, QV_BAD_ARGUMENT, "the grid has no columns or no rows");
    if (cells->columns > QV_CELLS_MAX / cells->rows)
        return qv_build_fail(build, QV_TOO_LARGE,
                             "the grid has more than %d cells; crop it or make it coarser",
                             QV_CELLS_MAX);

    bool is_finite = isfinite(cells->origin.x) && isfinite(cells->origin.y) &&
                     isfinite(cells->size) && isfinite(cells->turn);
    return (is_finite && cells->size > 0) ||
           qv_build_fail(build, QV_BAD_ARGUMENT,
                         "the grid needs a finite origin and turn, and a cell size above 0");
}

static bool trace_free_cells(qv_builder *builder, const qv_cells *cells, qv_shapes *polygons) {
    qv_tracer tracer = {cells->columns, cells->rows, .inverted = true, .job = &builder->job};
    qv_placement placement = {cells->origin, cells->size, qv_unit_at_degrees(cells->turn)};
    if (!qv_can_place(placement, &tracer))
        return qv_build_fail(&builder->build, QV_BAD_ARGUMENT,
                             "cells of %g cannot be placed as far out as %g; check the size and "
                             "the origin",
                             cells->size, qv_placement_reach(placement, &tracer));

    if (!qv_tracer_begin(&tracer)) return false;
    for (size_t row = 0; row < cells->rows; row++)
        if (!qv_tracer_add_row(&tracer, cells->blocked + row * cells->columns, polygons))
            return false;
    qv_tracer_free(&tracer);

    qv_place_traced(placement, polygons);
    return polygons->rings.count > 0 ||
           qv_build_fail(&builder->build, QV_BAD_MAP, "no cell is free; a free cell is 0");
}

static bool build_from_cells(qv_builder *builder, const qv_cells *cells) {
    qv_layout space = qv_layout_in(builder->job.pool);
    return check_cells(&builder->build, cells) &&
           trace_free_cells(builder, cells, &space.polygons) &&
           qv_builder_triangulate(builder, &space);
}

qv_status qv_map_from_cells(const qv_cells *cells, const qv_options *options, qv_map **map,
                            qv_error *error) {
    qv_builder builder;
    bool built = qv_builder_start(&builder, options, cells && cells->blocked, map) &&
                 build_from_cells(&builder, cells);
    return qv_builder_finish(&builder, built, map, error);
}
