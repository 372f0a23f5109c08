#pragma once

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_env/map/esdf.h"
#include "raptor/plan_env/map/map_view.h"

namespace raptor {

/// Publishes the map while anybody listens, and saves it on request.
class MapOutputs {
 public:
  MapOutputs(NodeSetup& setup, const Mapper& mapper);

  /// Call it often; it does little most times.
  void publish(const std::string& frame);
  /// Saves the map if the launch file named a file for it.
  void finish() const;

 private:
  /// Returns a warning, if there is one.
  std::optional<std::string> save() const;
  std::vector<float> colouredView(MapView::Part part) const;
  VoxelBox slice() const;
  std::vector<float> distanceSlice();
  std::vector<Vec3> guessedSlice() const;

  const Mapper& mapper_;
  std::string file_;
  ros::Publisher occupied_;
  ros::Publisher near_;
  ros::Publisher far_;
  ros::Publisher distances_;
  ros::Publisher guessed_;
  ros::ServiceServer save_;
  Every occupied_period_{0.2};
  Every far_period_{2};
  Every slice_period_{0.5};
  Esdf esdf_;
};

}  // namespace raptor
