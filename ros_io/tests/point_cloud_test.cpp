#include "raptor/ros_io/point_cloud.h"

#include <gtest/gtest.h>

#include <cstring>

#include "raptor/ros_io/message_writer.h"

namespace raptor {
namespace {

constexpr double kSweepStamp = 1.7e9;

/// The times of a cloud of two points, whose further field holds `first` and `second`.
template <class Number>
std::vector<float> timesOf(const char* name, uint8_t type, Number first, Number second) {
  sensor_msgs::PointCloud2 cloud = cloudMessage(headerOf(ros::Time(kSweepStamp), "lidar"), {Vec3(1, 2, 3)});
  const std::vector<uint8_t> place = cloud.data;
  sensor_msgs::PointField& field = cloud.fields.emplace_back();
  field.name = name;
  field.offset = 12;
  field.datatype = type;
  cloud.width = 2;
  cloud.point_step = 12 + sizeof(Number);
  cloud.data.resize(size_t{2} * cloud.point_step);
  std::memcpy(&cloud.data[12], &first, sizeof first);
  std::memcpy(&cloud.data[cloud.point_step], place.data(), 12);
  std::memcpy(&cloud.data[cloud.point_step + 12], &second, sizeof second);
  return cloudOf(cloud).times;
}

void expectTimes(const std::vector<float>& times, double first, double second) {
  ASSERT_EQ(times.size(), 2U);
  EXPECT_NEAR(times[0], first, 1e-5);
  EXPECT_NEAR(times[1], second, 1e-5);
}

TEST(PointClouds, TheTimesOfLivoxOusterAndVelodyneAreRead) {
  using Field = sensor_msgs::PointField;
  expectTimes(timesOf("timestamp", Field::FLOAT64, kSweepStamp * 1e9 + 1e7, kSweepStamp * 1e9 + 9e7), 0.01,
              0.09);
  expectTimes(timesOf("timestamp", Field::FLOAT64, 5e11, 5e11 + 9e7), 0, 0.09);  // on its own clock
  expectTimes(timesOf("timestamp", Field::FLOAT64, kSweepStamp - 0.09, kSweepStamp), -0.09, 0);
  expectTimes(timesOf("t", Field::UINT32, 10000000U, 90000000U), 0.01, 0.09);
  expectTimes(timesOf("time", Field::FLOAT32, -0.09F, 0.001F), -0.09, 0.001);
}

TEST(PointClouds, AFieldThatHoldsNoTimesGivesNone) {
  using Field = sensor_msgs::PointField;
  EXPECT_TRUE(timesOf("intensity", Field::FLOAT32, 0.F, 0.05F).empty());
  EXPECT_TRUE(timesOf("time", Field::FLOAT32, 0.F, 200.F).empty());
  EXPECT_TRUE(timesOf("time", Field::FLOAT32, 0.F, NAN).empty());
}

}  // namespace
}  // namespace raptor
