#include "raptor/ros_io/true_state.h"

#include <array>
#include <cstring>

namespace raptor {
namespace {

/// MAVLink 2 leaves out a payload's last zeros.
class Payload {
 public:
  explicit Payload(const wire::Mavlink& message) {
    const size_t length = std::min<size_t>(message.length, sizeof(uint64_t) * message.payload.size());
    if (length > 0) std::memcpy(bytes_.data(), message.payload.data(), length);
  }

  template <class Number>
  double at(size_t offset) const {
    Number number;
    std::memcpy(&number, &bytes_[offset], sizeof number);
    return number;
  }
  template <class Number>
  Vec3 vectorAt(size_t offset) const {
    return {at<Number>(offset), at<Number>(offset + sizeof(Number)), at<Number>(offset + 2 * sizeof(Number))};
  }
  Eigen::Quaterniond quaternionAt(size_t offset) const {
    return {at<float>(offset), at<float>(offset + 4), at<float>(offset + 8), at<float>(offset + 12)};
  }

 private:
  std::array<uint8_t, 256> bytes_{};
};

}  // namespace

std::optional<TrueStateReader::TrueState> TrueStateReader::read(const wire::Mavlink& message) {
  constexpr double kUnit = 1e-7 * kPi / 180;  // of latitude and longitude
  const bool is_px4 = message.id == kHilStateQuaternion;
  if (!is_px4 && message.id != kSimState) return std::nullopt;
  const Payload payload(message);
  const Eigen::Quaterniond attitude = payload.quaternionAt(is_px4 ? 8 : 0);
  const size_t latitude = is_px4 ? 36 : 84;
  const Vec3 place(kUnit * payload.at<int32_t>(latitude + 4), kUnit * payload.at<int32_t>(latitude),
                   is_px4 ? payload.at<int32_t>(44) / 1000 : payload.at<float>(60));
  const Vec3 velocity = is_px4 ? Vec3(payload.vectorAt<int16_t>(48) / 100) : payload.vectorAt<float>(72);
  if (!(std::abs(attitude.norm() - 1) < 0.01) || !place.allFinite() || !velocity.allFinite())
    return std::nullopt;

  origin_ = origin_.value_or(place);
  const double earth = is_px4 ? 6371000 : 6378100;  // m, as each takes it
  const Mat3 from_north_east_down = (Mat3() << 0, 1, 0, 1, 0, 0, 0, 0, -1).finished();
  return TrueState{{from_north_east_down * attitude.normalized() * Vec3(1, -1, -1).asDiagonal(),
                    (place - *origin_).cwiseProduct(Vec3(earth * std::cos(origin_->y()), earth, 1))},
                   from_north_east_down * velocity};
}

}  // namespace raptor
