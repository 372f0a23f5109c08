#include "raptor/nodes/map_outputs.h"

#include <std_srvs/Trigger.h>

#include <cstring>
#include <iostream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/nodes/sketch.h"
#include "raptor/plan_env/map/distance_transform.h"
#include "raptor/plan_env/map/map_file.h"

namespace raptor {
namespace {

/// Adds a point with the field `rgb`, whose bytes are packed into a float. `colour` runs from 0 to 255.
void addColoured(const Vec3& point, const Vec3& colour, std::vector<float>& values) {
  const Eigen::Vector3i bytes = colour.cast<int>();
  const uint32_t packed = bytes.x() << 16 | bytes.y() << 8 | bytes.z();
  values.insert(values.end(), point.data(), point.data() + 3);
  std::memcpy(&values.emplace_back(), &packed, sizeof packed);
}

}  // namespace

MapOutputs::MapOutputs(NodeSetup& setup, const Mapper& mapper)
    : mapper_(mapper),
      file_(NodeSetup::file("save_map")),
      occupied_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/occupied", 1)),
      near_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/near", 1)),
      far_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/far", 1)),
      distances_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/esdf", 1)),
      guessed_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/guessed", 1)) {
  if (!file_.empty()) checkOutputPath(file_, ".pcd");
  const auto serve = [this](std_srvs::TriggerRequest&, std_srvs::TriggerResponse& response) {
    try {
      if (file_.empty()) throw InputError("launch with save_map:=F.pcd, to say where");
      const std::optional<std::string> warning = save();
      response.success = 1;
      response.message = warning.value_or(file_);
    } catch (const InputError& error) {
      response.message = error.what();
    }
    return true;
  };
  save_ = setup.node().advertiseService<std_srvs::TriggerRequest, std_srvs::TriggerResponse>(
      setup.control("raptor/save_map"), serve);
}

void MapOutputs::finish() const {
  if (!file_.empty()) save();
}

std::optional<std::string> MapOutputs::save() const {
  if (mapper_.awaitsSite() && mapper_.savedMap().empty())
    throw InputError("no transform of ros.site_frame has arrived, so " + file_ + " was not written");
  if (mapper_.map().memory().cellCount() == 0 && mapper_.savedMap().empty())
    throw InputError("the map is empty, so " + file_ + " was not written");
  std::optional<std::string> warning = saveMap(file_, mapper_);
  if (warning) std::cerr << *warning << '\n';  // ROS's own log is shut at the exit
  return warning;
}

void MapOutputs::publish(const std::string& frame) {
  const std_msgs::Header header = headerOf(ros::Time::now(), frame);
  const bool is_due = occupied_period_.due();
  if (is_due && occupied_.getNumSubscribers() > 0) {
    occupied_.publish(cloudMessage(header, transformed(mapper_.map().grid().centresFrom(odds::kOccupied),
                                                       mapper_.frame().toEstimate())));
  }
  if (mapper_.poses().empty()) return;
  if (is_due && near_.getNumSubscribers() > 0)
    near_.publish(cloudMessage(header, colouredView(MapView::kNear), "rgb"));
  if (far_period_.due() && far_.getNumSubscribers() > 0)
    far_.publish(cloudMessage(header, colouredView(MapView::kFar), "rgb"));
  if (!slice_period_.due()) return;
  if (distances_.getNumSubscribers() > 0)
    distances_.publish(cloudMessage(header, distanceSlice(), "intensity"));
  if (guessed_.getNumSubscribers() > 0) guessed_.publish(cloudMessage(header, guessedSlice()));
}

/// The floor is grey. Obstacles run from light blue, well below the vehicle, to dark blue at the cut.
std::vector<float> MapOutputs::colouredView(MapView::Part part) const {
  constexpr size_t kMostPoints = 100000;
  constexpr double kShaded = 2.5;  // m
  const Vec3 grey(205, 205, 205);
  const Vec3 light(130, 205, 225);
  const Vec3 dark(20, 40, 120);
  const double height = (mapper_.frame().toEstimate() * mapper_.poses().latest().pose.position).z();
  const MapView view = viewOfMap(mapper_, part, height, kDrawnHeadroom, kMostPoints);
  std::vector<float> values;
  for (const Vec3& point : view.floor) addColoured(point, grey, values);
  for (const Vec3& point : view.obstacles) {
    const double share = std::min((height + kDrawnHeadroom - point.z()) / kShaded, 1.0);
    addColoured(point, dark + share * (light - dark), values);
  }
  return values;
}

/// The layer of the grid at the vehicle's height.
VoxelBox MapOutputs::slice() const {
  const OccupancyGrid& grid = mapper_.map().grid();
  VoxelBox layer = grid.window();
  layer.first.z() = voxelOf(mapper_.poses().latest().pose.position, grid.resolution()).z();
  layer.size.z() = 1;
  return layer;
}

std::vector<Vec3> MapOutputs::guessedSlice() const {
  const OccupancyGrid& grid = mapper_.map().grid();
  std::vector<Vec3> centres;
  slice().forEach([&](const Voxel& voxel) {
    if (odds::isAssumedFree(grid.at(voxel))) centres.push_back(centreOf(voxel, grid.resolution()));
  });
  return transformed(centres, mapper_.frame().toEstimate());
}

/// The distances at the vehicle's height, wherever the map knows something.
std::vector<float> MapOutputs::distanceSlice() {
  const OccupancyGrid& grid = mapper_.map().grid();
  const double resolution = grid.resolution();
  const VoxelBox slice = this->slice();
  const double truncation = kLongestWindow * resolution;
  const Vec3 reach(0, 0, truncation);
  esdf_.update(grid,
               Box(centreOf(slice.first, resolution) - reach,
                   centreOf(slice.end() - Voxel::Ones(), resolution) + reach),
               truncation);

  std::vector<float> values;
  slice.forEach([&](const Voxel& voxel) {
    if (grid.at(voxel) == odds::kUnknown) return;
    const Vec3 centre = centreOf(voxel, resolution);
    const Vec3 shown = mapper_.frame().toEstimate() * centre;
    values.insert(values.end(), shown.data(), shown.data() + 3);
    values.push_back(static_cast<float>(esdf_.distance(centre)));
  });
  return values;
}

}  // namespace raptor
