#include "raptor/ros_io/message_writer.h"

#include <array>

namespace raptor {

sensor_msgs::PointCloud2 cloudMessage(const std_msgs::Header& header, const std::vector<float>& values,
                                      const char* fourth) {
  const std::array names{"x", "y", "z", fourth};
  const int columns = fourth != nullptr ? 4 : 3;
  sensor_msgs::PointCloud2 cloud;
  cloud.header = header;
  for (int i = 0; i < columns; ++i) {
    sensor_msgs::PointField& field = cloud.fields.emplace_back();
    field.name = names.at(i);
    field.offset = i * sizeof(float);
    field.datatype = sensor_msgs::PointField::FLOAT32;
    field.count = 1;
  }
  cloud.height = 1;
  cloud.width = values.size() / columns;
  cloud.point_step = columns * sizeof(float);
  cloud.row_step = cloud.width * cloud.point_step;
  cloud.is_dense = 1;
  const auto* const bytes = reinterpret_cast<const uint8_t*>(values.data());
  cloud.data.assign(bytes, bytes + cloud.row_step);
  return cloud;
}

sensor_msgs::PointCloud2 cloudMessage(const std_msgs::Header& header, const std::vector<Vec3>& points) {
  std::vector<float> values;
  for (const Vec3& point : points) values.insert(values.end(), point.data(), point.data() + 3);
  return cloudMessage(header, values, nullptr);
}

std_msgs::Header headerOf(const ros::Time& stamp, const std::string& frame) {
  std_msgs::Header header;
  header.stamp = stamp;
  header.frame_id = frame;
  return header;
}

}  // namespace raptor
