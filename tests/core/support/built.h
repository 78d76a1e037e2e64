/* Maps from the forgiving builders, in the notation of drawing_parse. Each call must succeed. */
#ifndef TEST_BUILT_H
#define TEST_BUILT_H

#include "scene.h"

qv_map *map_from_text(const char *space, const char *obstacles);

/* Both leave the old map as it is. */
qv_map *map_with(const qv_map *map, uint64_t handle, const char *obstacle);
qv_map *map_without(const qv_map *map, uint64_t handle);
qv_map *map_shrunk(const qv_map *map, double radius);

/* Of the shortest walk; infinite if there is none. Both points are free. */
double walk_length(const qv_map *map, qv_point from, qv_point to);

/* Whether the library takes it as the map's sight map. */
bool is_sight_map(const qv_map *sight, const qv_map *map);

/* The caller frees the copy. */
drawing drawing_of_map(const qv_map *map);

#define assert_close(got, wanted) assert_true(fabs((got) - (wanted)) <= 1e-9)

#endif
