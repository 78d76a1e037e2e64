/* The layers' functions. Each picks its pens and draws; see layers.h. */
#ifndef PROGRAM_PAINTERS_H
#define PROGRAM_PAINTERS_H

#include "pictures/layers.h"

/* paint_answers.c: the map, and what was asked and answered on it. */
void paint_ground(picture *drawing);
void paint_walls(picture *drawing);
void paint_view(picture *drawing);
void paint_windows(picture *drawing);
void paint_walks(picture *drawing);
void paint_marks(picture *drawing);

/* paint_nearest.c */
void paint_nearest(picture *drawing);

/* paint_index.c: the structures behind the answers. */
void paint_triangles(picture *drawing);
void paint_path_tree(picture *drawing);
void paint_path_map(picture *drawing);
void paint_cells(picture *drawing);
void paint_ocean(picture *drawing);

#endif
