#pragma once

#include <sensor_msgs/CameraInfo.h>

#include "raptor/common/sensors.h"

namespace raptor {

/// The intrinsics of an image of this size, after any binning, cropping or scaling. A rectified image has
/// those of P. Throws InputError if they do not fit it, or if it is not rectified and its lens distorts.
Camera cameraOf(const sensor_msgs::CameraInfo& info, int width, int height, bool is_rectified);

/// Where image_transport puts the CameraInfo of those images.
std::string cameraInfoTopicOf(std::string image_topic);

}  // namespace raptor
