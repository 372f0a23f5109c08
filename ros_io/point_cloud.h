#pragma once

#include <sensor_msgs/PointCloud2.h>

#include "raptor/common/sensors.h"

namespace raptor {

/// The stamp, the points and, if it has them, their times. Throws InputError for a malformed message.
CloudFrame cloudOf(const sensor_msgs::PointCloud2& message);

}  // namespace raptor
