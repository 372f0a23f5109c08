#pragma once

#include <map>

#include "raptor/common/rig_settings.h"
#include "raptor/plan_env/depth/vehicle_mask.h"
#include "raptor/plan_env/lidar/range_cutoff.h"
#include "raptor/tools/check/facets.h"

namespace raptor {

/// What `raptor check` keeps of a bag: the odometry, and a few figures of each frame.
class Recording {
 public:
  struct Arrival {
    double stamp;
    double recorded;
  };
  struct View {
    double stamp;
    std::vector<Vec3> normals;  ///< of its large planes, in the optical frame
    double blank;               ///< the share of pixels with no reading
    double blank_top;           ///< the same in the first quarter of the rows
    double blank_bottom;
  };
  /// One sampled pixel's readings within arm's length, over the frames between which the vehicle moved.
  struct NearPixel {
    int count = 0;
    double sum = 0;  ///< of the distances from the body's centre
    double squares = 0;
  };
  struct Sensor {
    std::vector<Arrival> arrivals;
    Pose mount;                    ///< as tf or the settings gave it
    std::string mount_fault;       ///< why it is from the settings, if it should not be
    std::vector<FacetGrid> grids;  ///< of five frames a second; none of clouds in the world's frame

    // Of a camera.
    Camera intrinsics;
    std::vector<View> views;
    std::vector<NearPixel> near_pixels;
    int places = 0;  ///< how many frames those count
    Vec3 last_place = Vec3::Constant(kInfinity);

    bool wantsGrid(double stamp) const { return grids.empty() || stamp > grids.back().stamp() + 0.19; }
  };

  explicit Recording(const Settings& settings);

  /// The twist is as it was sent.
  void add(const Odometry& odometry, double recorded);
  /// These throw InputError for a malformed frame.
  void add(const DepthFrame& frame, double recorded);
  void add(const CloudFrame& frame, double recorded);

  size_t frameCount() const;

  std::vector<Arrival> odometries;
  std::vector<Odometry> poses;  ///< the sound ones, in the order of their stamps
  std::array<Sensor, kSensorCount> sensors;
  RangeCutoff cutoff;                 ///< of the lidar
  std::map<std::string, int> faults;  ///< of the messages that were dropped

 private:
  Settings settings_;
  std::vector<VehicleMask> masks_;
};

}  // namespace raptor
