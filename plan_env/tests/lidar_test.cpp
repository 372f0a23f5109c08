#include "raptor/plan_env/map/mapper.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

/// A lidar that spins once in 0.1 s, in a world of the wall x = 5.05 alone. `bodyAt` gives its pose in time.
template <class BodyAt>
CloudFrame sweepOfWall(double stamp, const BodyAt& bodyAt) {
  constexpr int kColumns = 400;
  CloudFrame cloud{stamp, Pose(), false, {}};
  for (int column = 0; column < kColumns; ++column) {
    const double time = 0.1 * column / kColumns;
    const Pose body = bodyAt(stamp + time);
    for (double rise = -0.4; rise < 0.4; rise += 0.02) {
      const Vec3 ray = heading(2 * kPi * column / kColumns) + rise * Vec3::UnitZ();
      const double length = (5.05 - body.position.x()) / (body.rotation * ray).x();
      cloud.points.emplace_back(((length > 0 && length < 8 ? length : 0) * ray).cast<float>());
      cloud.times.push_back(static_cast<float>(time));
    }
  }
  return cloud;
}

TEST(Lidar, EachPointIsPlacedByThePoseOfItsOwnTime) {
  const auto bodyAt = [](double time) { return Pose{rotationFromAngles(0, 0, 2 * time), {5 * time, 0, 0}}; };
  for (const bool has_times : {true, false}) {
    Mapper mapper{Settings()};
    CloudFrame cloud = sweepOfWall(0, bodyAt);
    if (!has_times) cloud.times.clear();
    mapper.add(cloud);
    for (int tick = 0; tick <= 20; ++tick) {
      mapper.add(Odometry{tick * 0.005, bodyAt(tick * 0.005), {5, 0, 0}});
      EXPECT_EQ(mapper.fuseNewest(), tick == (has_times ? 20 : 0)) << "it waits for its last point's pose";
    }
    const std::vector<Vec3> hits = mapper.map().grid().centresFrom(1);
    ASSERT_GT(hits.size(), 1000U);
    EXPECT_EQ(std::all_of(hits.begin(), hits.end(),
                          [](const Vec3& hit) { return std::abs(hit.x() - 5.05) < 0.01; }),
              has_times);
  }
}

const CloudFrame kWallSweep = sweepOfWall(0, [](double /*time*/) { return Pose(); });

TEST(Lidar, ReturnsThatWereDueAndHaveGoneMakeItBlind) {
  const CloudFrame zeros{0, Pose(), false, std::vector<Eigen::Vector3f>(20000, Eigen::Vector3f::Zero())};
  const CloudFrame few{0, Pose(), false, std::vector<Eigen::Vector3f>(30, {5.05F, 0, 0})};
  for (const CloudFrame& dropout : {zeros, few, CloudFrame()}) {
    WorldMap map{Settings()};
    map.fuse(kWallSweep, Pose());
    for (int sweep = 0; sweep < 5; ++sweep) EXPECT_FALSE(map.fuse(dropout, Pose()));
    EXPECT_TRUE(mentions(map.faultOf(kLidar).value_or(InputFault()).reason, "the lidar is blind"));
    EXPECT_EQ(map.grid().at(Vec3(5.55, 1, 0)), odds::kUnknown);
    EXPECT_TRUE(map.fuse(kWallSweep, Pose()));
    EXPECT_TRUE(map.fuse(dropout, {Mat3::Identity(), {-10, 0, 0}})) << "from there, none is due";
  }
}

CloudFrame emptySweep(double stamp) { return {stamp, Pose(), false, {}}; }

TEST(Lidar, OneThatIsBlankFromTheStartIsNotBelievedWhileItMayBeInADropout) {
  WorldMap map{Settings()};
  for (const double stamp : {-3.0, -2.0, -1.0, -0.2, -0.1}) EXPECT_FALSE(map.fuse(emptySweep(stamp), Pose()));
  EXPECT_TRUE(mentions(map.faultOf(kLidar).value_or(InputFault()).reason, "has returned nothing yet"));
  EXPECT_EQ(map.grid().at(Vec3(2, 0, 0)), odds::kUnknown);
  EXPECT_TRUE(map.fuse(kWallSweep, Pose()));
}

TEST(Lidar, WhatWasGuessedInALongDropoutFromTheStartIsWithdrawn) {
  WorldMap map{Settings()};
  map.fuse(emptySweep(-5), Pose());
  for (int sweep = 0; sweep < 4; ++sweep) map.fuse(emptySweep(0), Pose());
  ASSERT_TRUE(odds::isFree(map.grid().at(Vec3(5.55, 0, 0))));
  map.fuse(kWallSweep, Pose());
  EXPECT_EQ(map.grid().at(Vec3(5.55, 0, 0)), odds::kUnknown);
  EXPECT_EQ(map.withdrawals(), 1);
}

TEST(Lidar, NoOpenAirIsGuessedWhereItLookedForOnlyPartOfTheSweep) {
  Sweep level;
  const std::vector<RangeImage> earlier(RangeImage::kEarlierSweeps, RangeImage(level, LidarSettings()));
  Sweep pitching;
  pitching.ends = {rotationFromAngles(0, -0.2, 0), rotationFromAngles(0, 0.2, 0)};
  OccupancyGrid grid{MapSettings()};
  RangeImage(pitching, LidarSettings()).fillBetweenRays(earlier, 0.3, 9, 6, grid);
  EXPECT_TRUE(odds::isFree(grid.at(Vec3(4, 0, 0))));
  EXPECT_TRUE(odds::isFree(grid.at(Vec3(0, 4, -1.7))));
  EXPECT_EQ(grid.at(Vec3(4, 0, -1.7)), odds::kUnknown);
}

TEST(Lidar, ItsOwnRangesStandBeforeThoseOfTheCamera) {
  Settings settings;
  settings.lidar.min_range = 1;
  settings.lidar.max_range = 4;
  settings.lidar.empty_range = 2;
  WorldMap map(settings);
  for (int sweep = 0; sweep < 4; ++sweep) map.fuse(kWallSweep, Pose());
  EXPECT_EQ(map.memory().cellCount(), 0U);
  for (const double x : {0.75, 4.5, -2.5}) EXPECT_EQ(map.grid().at(Vec3(x, 0, 0)), odds::kUnknown) << x;
  for (const double x : {3.5, -1.5}) EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(x, 0, 0)))) << x;
}

TEST(Lidar, TimesThatDoNotFitItsPointsAreNamed) {
  Mapper mapper{Settings()};
  for (const std::vector<float>& times : {std::vector{0.F, 0.1F}, {NAN}, {5.F}})
    EXPECT_TRUE(mentions(mapper.add(CloudFrame{0, Pose(), false, {{1, 0, 0}}, times}).value_or(""),
                         "one time for each"));
}

}  // namespace
}  // namespace raptor
