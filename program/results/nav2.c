/* A tour as the goal of Nav2's action nav2_msgs/action/FollowWaypoints, in YAML.
 *
 * The goal has only `poses`, a list of geometry_msgs/PoseStamped: the one member that every release
 * of the action has. The action has no place for ids, so they are comments. */
#include "base/escape.h"
#include "results/writers.h"

void nav2_begin(result_writer *writer) {
    put(&writer->text, "# ros2 action send_goal /follow_waypoints nav2_msgs/action/FollowWaypoints "
                       "\"$(cat FILE)\"\n");
}

/* To YAML 1.1, which ROS reads, 1 is an integer and 1e-7 a string. A float needs a point, and its
 * exponent a sign. */
static void put_float(buffer *text, double value) {
    char digits[QV_NUMBER_SIZE];
    qv_number_format(value, digits);
    const char *exponent = digits + strcspn(digits, "eE");
    put_bytes(text, digits, (size_t)(exponent - digits));
    if (!strchr(digits, '.')) put(text, ".0");
    if (*exponent) put_format(text, "e%s%s", strchr("+-", exponent[1]) ? "" : "+", exponent + 1);
}

/* The end of a tour has no target to face, so the robot faces the way that it came. */
static double yaw_of(const result *row) {
    if (!isnan(row->heading)) return row->heading * DEGREE;
    const qv_point *last = row->walk->points + row->walk->count - 1;
    return atan2(last->y - last[-1].y, last->x - last[-1].x);
}

static void put_pose(buffer *text, const result *row) {
    qv_point at = row->found->walk.end;
    put(text, "- header: {frame_id: map}\n  pose:\n    position: {x: ");
    put_float(text, at.x);
    put(text, ", y: ");
    put_float(text, at.y);

    double yaw = yaw_of(row);
    put(text, ", z: 0.0}\n    orientation: {x: 0.0, y: 0.0, z: ");
    put_float(text, sin(yaw / 2));
    put(text, ", w: ");
    put_float(text, cos(yaw / 2));
    put(text, "}\n");
}

/* The rows that are ok come first. */
void nav2_add(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    bool ok = row->found->status == QV_OK, is_end = ok && isnan(row->heading);
    if (row->position == 1) put(text, ok ? "poses:\n" : "poses: []\n");

    const char *id = is_end ? "the end" : result_id(row);
    put(text, "# ");
    put_printable(text, id, strlen(id));
    if (!ok) put_format(text, " is left out: %s", qv_status_name(row->found->status));
    put_char(text, '\n');
    if (ok) put_pose(text, row);
}

void nav2_end(result_writer *writer) {
    if (writer->counts.targets == 0) put(&writer->text, "poses: []\n");
}
