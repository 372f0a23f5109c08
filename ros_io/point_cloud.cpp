#include "raptor/ros_io/point_cloud.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "raptor/common/input_error.h"

namespace raptor {
namespace {

using sensor_msgs::PointField;

/// Reads one field of each point.
class FieldReader {
 public:
  /// Nothing unless the cloud has a real or a uint32 of that name, within its points.
  static std::optional<FieldReader> of(const sensor_msgs::PointCloud2& cloud, const char* name) {
    for (const PointField& field : cloud.fields) {
      const FieldReader reader(field, cloud.is_bigendian != 0);
      if (field.name == name && field.datatype >= PointField::UINT32 &&
          field.datatype <= PointField::FLOAT64 && field.offset + reader.size() <= cloud.point_step)
        return reader;
    }
    return std::nullopt;
  }

  bool isReal() const { return type_ != PointField::UINT32; }
  double read(const uint8_t* point) const {
    return !isReal() ? as<uint32_t>(point) : size() == 4 ? double{as<float>(point)} : as<double>(point);
  }

 private:
  FieldReader(const PointField& field, bool is_big_endian)
      : offset_(field.offset), type_(field.datatype), is_big_endian_(is_big_endian) {}

  size_t size() const { return type_ == PointField::FLOAT64 ? 8 : 4; }
  template <class Number>
  Number as(const uint8_t* point) const {
    std::array<uint8_t, sizeof(Number)> bytes{};
    std::memcpy(bytes.data(), point + offset_, bytes.size());
    if (is_big_endian_) std::reverse(bytes.begin(), bytes.end());
    Number number{};
    std::memcpy(&number, bytes.data(), bytes.size());
    return number;
  }

  size_t offset_;
  uint8_t type_;
  bool is_big_endian_;
};

/// Ouster's `t` is in nanoseconds after the stamp, and Velodyne's `time` in seconds. `timestamp` is on the
/// sensor's clock: in nanoseconds from a Livox, and in seconds from others. Where that is not the stamp's
/// clock, the stamp is the first point's. Values that fit none of these are no times, and give none.
std::vector<float> secondsAfter(double stamp, const std::vector<double>& values) {
  constexpr double kLongest = CloudFrame::kLongestSweep;
  constexpr double kFewestNanoseconds = 1e4;  // that a sweep takes
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (values.empty() || !std::all_of(values.begin(), values.end(), is_finite)) return {};
  const auto [first, last] = std::minmax_element(values.begin(), values.end());
  const double unit = *last - *first > kFewestNanoseconds ? 1e-9 : 1;
  for (const double zero : {0.0, stamp / unit, *first}) {
    if (std::max(zero - *first, *last - zero) * unit > kLongest / 2) continue;
    std::vector<float> times;
    times.reserve(values.size());
    for (const double value : values) times.push_back(static_cast<float>((value - zero) * unit));
    return times;
  }
  return {};
}

}  // namespace

CloudFrame cloudOf(const sensor_msgs::PointCloud2& message) {
  const std::array axes{FieldReader::of(message, "x"), FieldReader::of(message, "y"),
                        FieldReader::of(message, "z")};
  for (const auto& axis : axes) {
    if (!axis || !axis->isReal()) throw InputError("the cloud has no real x, y and z");
  }
  std::optional<FieldReader> time;
  for (const char* name : {"timestamp", "t", "time"}) time = time ? time : FieldReader::of(message, name);

  CloudFrame cloud{message.header.stamp.toSec(), Pose(), false, {}};
  const size_t row_bytes = size_t{message.width} * message.point_step;
  const size_t step = std::max<size_t>(row_bytes, message.height > 1 ? message.row_step : 0);
  if (step == 0 || message.height == 0) return cloud;
  if (message.data.size() / step < message.height)
    throw InputError("the cloud's data is shorter than its size says");

  std::vector<double> times;
  cloud.points.reserve(size_t{message.width} * message.height);
  for (size_t row = 0; row < message.height; ++row) {
    for (size_t at = row * step; at < row * step + row_bytes; at += message.point_step) {
      const uint8_t* const data = &message.data[at];
      const Eigen::Vector3f point =
          Vec3(axes[0]->read(data), axes[1]->read(data), axes[2]->read(data)).cast<float>();
      if (!point.allFinite() || point.isZero()) continue;  // no return, whose time may be unset too
      cloud.points.push_back(point);
      if (time) times.push_back(time->read(data));
    }
  }
  cloud.times = secondsAfter(cloud.stamp, times);
  return cloud;
}

}  // namespace raptor
