#include "raptor/tools/flight/sightings.h"

#include <utility>

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {
namespace {

/// Whether the map shows the solid at the vehicle's height, within 1 m of its centre.
bool isMapped(const Solid& solid, double height, const Pose& to_map, const OccupancyGrid& grid) {
  const Vec3 centre(solid.centre.x(), solid.centre.y(), height);
  const Vec3 reach = std::min(solid.half.head<2>().norm(), 1.0) * Vec3(1, 1, 0);
  bool mapped = false;
  VoxelBox::covering(Box(centre - reach, centre + reach), grid.resolution()).forEach([&](const Voxel& voxel) {
    mapped = mapped || (odds::isObstacle(grid.at(to_map * centreOf(voxel, grid.resolution()))) &&
                        solid.distance(centreOf(voxel, grid.resolution())) < grid.resolution() / 2);
  });
  return mapped;
}

}  // namespace

void Sightings::observe(const Observation& now) {
  if (now.mission == nullptr) return;
  const Mapper& mapper = now.mission->mapper();
  if (std::exchange(last_stamp_, mapper.fusedStamp()) == mapper.fusedStamp()) return;
  const Vec3 here = now.vehicle.pose.position;
  for (size_t i = 0; i < solids_.size(); ++i) {
    Record& record = solids_[i];
    const double distance = world_.solids[i].distance(here);
    record.closest = std::min(record.closest, distance);
    if (record.sighted_from == 0 && distance < range_ &&
        isMapped(world_.solids[i], here.z(), now.map_frame, mapper.map().grid())) {
      record.sighted_from = distance;
    }
  }
}

double Sightings::meanDistance() const {
  const bool marked =
      std::any_of(world_.solids.begin(), world_.solids.end(), [](const Solid& s) { return s.hidden; });
  double sum = 0;
  int count = 0;
  for (size_t i = 0; i < solids_.size(); ++i) {
    if (marked ? !world_.solids[i].hidden : solids_[i].closest > 1) continue;
    sum += solids_[i].sighted_from;
    ++count;
  }
  return sum / std::max(count, 1);
}

}  // namespace raptor
