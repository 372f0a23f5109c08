#pragma once

#include <map>

#include "raptor/common/settings.h"
#include "raptor/plan_env/depth/vehicle_mask.h"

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

  explicit Recording(const Settings& settings) : noise_(settings.sensor.noise), mask_(settings.sensor.mask) {}

  /// The twist is as it was sent.
  void add(const Odometry& odometry, double recorded);
  /// Throws InputError for a malformed frame.
  void add(const DepthFrame& frame, double recorded);
  void add(const CloudFrame& frame, double recorded) { clouds.push_back({frame.stamp, recorded}); }

  std::vector<Arrival> odometries, depths, clouds;
  std::vector<Odometry> poses;  ///< the sound ones, in the order of their stamps
  std::vector<View> views;
  Pose mount;  ///< of the camera, as tf or the settings gave it
  std::vector<NearPixel> near_pixels;
  int places = 0;                     ///< how many frames those count
  std::map<std::string, int> faults;  ///< of the messages that were dropped
  std::string mount_fault;            ///< why the mount is from the settings, if it should not be

 private:
  double noise_;
  VehicleMask mask_;
  Vec3 last_place_ = Vec3::Constant(kInfinity);
};

}  // namespace raptor
