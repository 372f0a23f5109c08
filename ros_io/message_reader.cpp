#include "raptor/ros_io/message_reader.h"

#include <tf2/exceptions.h>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/camera_info.h"
#include "raptor/ros_io/point_cloud.h"

namespace raptor {
namespace {

std::string_view bytesOf(const std::vector<uint8_t>& data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

}  // namespace

MessageReader::MessageReader(const Settings& settings)
    : settings_(settings),
      placer_(settings, [this](const std::string& parent, const std::string& child,
                               std::optional<double> stamp) { return lookUp(parent, child, stamp); }) {}

void MessageReader::addTransforms(const tf2_msgs::TFMessage& message, bool is_static) {
  for (const auto& transform : message.transforms) transforms_.setTransform(transform, "raptor", is_static);
}

Odometry MessageReader::read(const SentOdometry& sent) {
  Odometry odometry = sent.odometry;
  if (placer_.place(odometry, sent.world_frame, sent.body_frame)) transforms_.clear();
  return odometry;
}

DepthFrame MessageReader::read(const sensor_msgs::Image& image, int camera) const {
  return frameOf(image.header,
                 decodeRaw({image.width, image.height, image.step, image.encoding, image.is_bigendian != 0,
                            bytesOf(image.data)}),
                 camera);
}

DepthFrame MessageReader::read(const sensor_msgs::CompressedImage& image, int camera) const {
  return frameOf(image.header, decodeCompressedDepth(image.format, bytesOf(image.data)), camera);
}

DepthFrame MessageReader::frameOf(const std_msgs::Header& header, DepthImage image, int camera) const {
  DepthFrame frame{header.stamp.toSec(), intrinsicsOf(header, image, camera), Pose(),
                   std::move(image.millimetres), camera};
  placer_.place(frame, header.frame_id);
  return frame;
}

Camera MessageReader::intrinsicsOf(const std_msgs::Header& header, const DepthImage& image,
                                   int camera) const {
  const SensorSettings& sensor = cameraSettings(settings_, camera);
  if (sensor.fx > 0) return {image.width, image.height, sensor.fx, sensor.fy, sensor.cx, sensor.cy};
  const std::optional<sensor_msgs::CameraInfo>& info = infos_.at(camera);
  if (!info) throw InputError("no CameraInfo has arrived, and " + groupOf(camera) + ".fx is not set");
  const std::string own = frameName(header.frame_id);
  const std::string other = frameName(info->header.frame_id);
  if (!own.empty() && !other.empty() && own != other) {
    throw InputError("the CameraInfo is of " + quote(other) + ", but the depth image is in " + quote(own) +
                     "; give the image's own, or set " + groupOf(camera) + ".fx to cy");
  }
  return cameraOf(*info, image.width, image.height,
                  topicOf(settings_, camera).find("rect") != std::string::npos);
}

CloudFrame MessageReader::read(const sensor_msgs::PointCloud2& cloud) const {
  CloudFrame frame = cloudOf(cloud);
  placer_.place(frame, cloud.header.frame_id);
  return frame;
}

std::optional<FramePlacer::Transform> MessageReader::lookUp(const std::string& parent,
                                                            const std::string& child,
                                                            std::optional<double> stamp) const {
  constexpr double kLatest = 4e9;  // s, that a ros::Time can hold
  const ros::Time time(std::clamp(stamp.value_or(0), 0.0, kLatest));
  try {
    if (child.empty() || !transforms_.canTransform(parent, child, time)) return std::nullopt;
    const auto link = transforms_.lookupTransform(parent, child, time);
    return {{{rotationOf(link.transform.rotation), vectorOf(link.transform.translation)},
             link.header.stamp.toSec()}};
  } catch (const tf2::TransformException&) {
    return std::nullopt;
  }
}

std::string describeWrongType(const std::string& topic, const std::string& type,
                              const std::string& expected) {
  const bool is_livox = type.find("/CustomMsg") != std::string::npos;
  return topic + " carries " + quote(type) + ", and not " + expected +
         (is_livox ? "; start Livox's driver with xfer_format:=0, or use FAST-LIO's /cloud_registered"
                   : "; choose a topic of that type");
}

}  // namespace raptor
