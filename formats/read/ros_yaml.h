/* The YAML half of a ROS map, read with libyaml. Keys that Nav2 does not use are passed over. */
#ifndef QVF_ROS_YAML_H
#define QVF_ROS_YAML_H

#include "base/cursor.h"

typedef enum qvf_ros_mode {
    QVF_TRINARY,
    QVF_SCALE,
    QVF_RAW
} qvf_ros_mode;

typedef struct qvf_ros_yaml {
    char *image;                  /* free() releases it, even after a failure */
    double resolution, origin[3]; /* x, y and yaw of the lower left corner */
    double free_thresh, occupied_thresh;
    bool negate;
    qvf_ros_mode mode;
} qvf_ros_yaml;

bool qvf_read_ros_yaml(const qvf_cursor *text, qvf_ros_yaml *yaml);

#endif
