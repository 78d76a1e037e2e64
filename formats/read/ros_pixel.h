/* Whether a pixel of a ROS map is free: whether Nav2's map server gives it an occupancy of 0.
 *
 * The rules are those of loadMapFromFile, in nav2_map_server/src/map_io.cpp. That was rewritten in
 * 2025, and ROS 2 Humble has the rules from before. docs/robots.md sets them side by side. */
#ifndef QVF_ROS_PIXEL_H
#define QVF_ROS_PIXEL_H

#include "read/image.h"
#include "read/ros_yaml.h"

typedef struct qvf_verdict {
    bool free, free_to_humble;
    bool saved_as_unknown; /* it is the grey that the map saver writes for unknown space */
} qvf_verdict;

/* From 0 to 255, as Nav2 has it. */
unsigned qvf_grey_of(qvf_colour colour);

qvf_verdict qvf_judge_pixel(const qvf_ros_yaml *yaml, const qvf_image *image,
                            const unsigned char *pixel);

#endif
