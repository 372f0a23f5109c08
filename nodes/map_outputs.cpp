#include "raptor/nodes/map_outputs.h"

#include <std_srvs/Trigger.h>

#include <iostream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/map/distance_transform.h"
#include "raptor/plan_env/map/map_file.h"

namespace raptor {

MapOutputs::MapOutputs(NodeSetup& setup, const Mapper& mapper)
    : mapper_(mapper),
      file_(NodeSetup::file("save_map")),
      occupied_(setup.node().advertise<sensor_msgs::PointCloud2>("raptor/map/occupied", 1)),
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
  if (occupied_period_.due() && occupied_.getNumSubscribers() > 0) {
    occupied_.publish(cloudMessage(header, transformed(mapper_.map().grid().centresFrom(odds::kOccupied),
                                                       mapper_.frame().toEstimate())));
  }
  if (!slice_period_.due() || mapper_.poses().empty()) return;
  if (distances_.getNumSubscribers() > 0)
    distances_.publish(cloudMessage(header, distanceSlice(), "intensity"));
  if (guessed_.getNumSubscribers() > 0) guessed_.publish(cloudMessage(header, guessedSlice()));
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
