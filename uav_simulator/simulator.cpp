#include "raptor/uav_simulator/simulator.h"

namespace raptor {

std::vector<SettingField> SimulatorSettings::table() {
  constexpr double kDay = 86400;
  StereoFaultSettings& faults = camera.faults;
  return {
      {"sim.sensor", &sensor, 0, 0, "depth|lidar|both",
       "What the vehicle carries: a camera at 30 Hz, a lidar at 10 Hz. Further cameras come with "
       "`sensor2.enabled` and so on"},
      {"sim.width", &camera.width, 32, 4096, "pixels", "Width of the depth image"},
      {"sim.height", &camera.height, 32, 4096, "pixels", "Its height, which spans 64 degrees"},
      {"sim.min_range", &camera.min_range, 0, 2, "m", "The camera reads 0 nearer than this"},
      {"sim.max_range", &camera.max_range, 1, 60, "m", "And farther than this"},
      {"sim.noise", &camera.noise, 0, 0.05, "1/m", "One standard deviation is this times depth squared"},
      {"sim.holes", &camera.holes, 0, 1, "",
       "Share of pixels lost; above 0, the left stereo band is lost too"},
      {"sim.correlated_noise", &camera.correlated_noise, 0, 0, "",
       "Errors correlated by 0.8 at 4 pixels and 0.4 at 8; otherwise shared by 4x4 pixels"},
      {"sim.blotches", &faults.blotches, 0, 1, "",
       "Share of every surface, in lasting patches about 0.5 m wide, that gives no reading"},
      {"sim.flicker", &faults.flicker, 0, 1, "", "A further share that gives none in half of the frames"},
      {"sim.flying_pixels", &faults.flying_pixels, 0, 1, "",
       "Share of the pixels at a step in depth that lie between the two surfaces"},
      {"sim.speckle", &faults.speckle, 0, 100, "", "False patches a frame, of about 40 pixels"},
      {"sim.stray_pixels", &faults.stray_pixels, 0, 10000, "", "False single pixels a frame"},
      {"sim.ghosts", &faults.ghosts, 0, 1, "",
       "Share of the surfaces beyond 3 m, the floor aside, that show as lasting blobs at 1 to 1.5 m"},
      {"sim.thin_things_vanish", &faults.thin_things_vanish, 0, 0, "", "Nothing under two pixels wide shows"},
      {"sim.propellers", &faults.propellers, 0, 0, "",
       "Blades in the image's top corners, up to 0.35 m from the camera"},
      {"sim.blank_at", &camera.blank_at, -1, kDay, "s",
       "When glare or a cover takes every reading of the first camera, counted from the goal; -1 for never"},
      {"sim.blank_for", &camera.blank_for, 0, kDay, "s", "How long that lasts"},
      {"sim.depth_delay", &camera.delay, 0, 2, "s", "From the exposure until the image leaves the camera"},
      {"sim.stamp_error", &camera.stamp_error, -1, 1, "s", "Added to each image's stamp"},
      {"sim.mount_error", &camera.mount_error, 0, 0.5, "rad",
       "How far the camera points from where it is said to"},
      {"sim.scale_error", &camera.scale_error, 0.1, 5, "", "Each depth is this times what it should be"},
      {"sim.lidar_points", &lidar.points, 100, 1000000, "", "Rays a sweep"},
      {"sim.lidar_blind", &lidar.blind, 0, 5, "m", "The lidar returns nothing nearer"},
      {"sim.lidar_dropout_at", &lidar.dropout_at, -1, kDay, "s",
       "When its sweeps shrink, for `sim.fault_for`; -1 for never"},
      {"sim.lidar_dropout_points", &lidar.dropout_points, 0, 1000000, "",
       "To how many points; with 0 they keep their size, and are all zeros"},
      {"sim.unplug_at", &unplug_at, -1, kDay, "s", "When a sensor falls silent for good; -1 for never"},
      {"sim.unplug", &unplug, 0, 0, "sensor|sensor2|sensor3|sensor4|lidar", "Which one"},
      {"sim.fault_for", &fault_for, 0, kDay, "s",
       "How long a dropout lasts, or a blackout, a gap, a stall, a hold or a freeze"},
      {"sim.drift", &estimator.drift, 0, 0.2, "m/m",
       "Drift of the estimate with the distance flown; yaw drifts with it"},
      {"sim.jitter", &estimator.jitter, 0, 0.2, "m",
       "How far the estimator's updates, ten a second, shake it"},
      {"sim.wander", &estimator.wander, 0, 0.3, "m",
       "How far the estimate wanders on each axis, in a hover too; its velocity and attitude wander with it"},
      {"sim.jump_at", &estimator.jump_at, -1, kDay, "s", "When the estimate steps for good; -1 for never"},
      {"sim.jump_by", &estimator.jump_by, -1000, 1000, "m",
       "How far, in a level direction that the seed picks"},
      {"sim.jump_yaw", &estimator.jump_yaw, -3.1416, 3.1416, "rad", "And how far it turns"},
      {"sim.origin_at_start", &estimator.origin_at_start, 0, 0, "",
       "Whether the odometry begins at x, y and yaw of 0, wherever the vehicle starts"},
      {"sim.localiser_error", &estimator.localiser_error, 0, 1, "m",
       "With `ros.site_frame`: one standard deviation of the localiser's answers, five a second"},
      {"sim.drag", &drag, 0, 3, "1/s", "Deceleration for each m/s of speed"},
      {"sim.feeds_jerk", &feeds_jerk, 0, 0, "", "Whether the controller is told the command's jerk"},
      {"sim.controller", &controller, 0, 0, "geometric|px4|px4ctrl|ardupilot",
       "Lee's controller on a rigid body, or a model of an autopilot with its stock gains"},
      {"sim.filter_jerk", &filter_jerk, 1, 20, "m/s³",
       "With `ardupilot`: the jerk to which it filters setpoints"},
      {"sim.timeout", &timeout, -1, 60, "s",
       "How long the autopilot goes on with its last setpoint; -1 for its stock time-out"},
      {"sim.wind", &wind, -20, 20, "m/s", "Along y. It blows from before the start"},
      {"sim.gust", &gust, 0, 10, "m/s", "One standard deviation of gusts that last about 2 s"},
  };
}

bool SimulatorSettings::carries(const Settings& settings, int number) const {
  return number == 0 ? hasCamera() : number == kLidar ? hasLidar() : isEnabled(settings, number);
}

double SimulatorSettings::setpointTimeout() const {
  if (timeout >= 0) return timeout;
  if (controller == "geometric") return kInfinity;
  return controller == "ardupilot" ? 3 : controller == "px4" ? 1 : 0.5;
}

Vec3 reportedTwist(const RigidState& state, const std::string& twist_frame) {
  if (twist_frame == "body") return state.pose.rotation.transpose() * state.velocity;
  return twist_frame == "world" ? state.velocity : Vec3::Zero();
}

static Airframe airframeWithDrag(double drag) {
  Airframe airframe;
  airframe.drag = drag * airframe.mass;
  return airframe;
}

SimulatedVehicle::SimulatedVehicle(const Vec3& start, double yaw, const SimulatorSettings& settings,
                                   uint64_t seed)
    : settings_(settings),
      airframe_(airframeWithDrag(settings.drag)),
      quadrotor_(airframe_, {{rotationFromAngles(0, 0, yaw), start}}),
      estimator_(settings.estimator, seed, quadrotor_.state().pose),
      autopilot_(settings.controller, settings.setpointTimeout(), estimator_.estimate(quadrotor_.state())),
      random_(seed ^ 0x6057) {
  const Vec3 wind = blow(kInfinity);
  if (settings.controller == "geometric") return;
  CascadeGains gains = CascadeGains::stock(settings.controller);
  if (gains.filter_jerk > 0) gains.filter_jerk = settings.filter_jerk;
  cascade_.emplace(gains, settings.drag, quadrotor_.state(), wind);
}

/// The air's velocity, `duration` seconds on.
Vec3 SimulatedVehicle::blow(double duration) {
  constexpr double kGustTime = 2;  // s
  const double kept = std::exp(-duration / kGustTime);
  gust_ = kept * gust_ +
          std::sqrt(1 - square(kept)) * Vec3{random_.normal(), random_.normal(), 0.3 * random_.normal()};
  return settings_.wind * Vec3::UnitY() + settings_.gust * gust_;
}

void SimulatedVehicle::meetGround(const World& world) {
  const RigidState now = state();
  const Vec3& point = now.pose.position;
  if (autopilot_.isLanded() || now.velocity.z() > 0 || world.distance(point) > kRestHeight + 1e-9 ||
      !world.isOverGround(point))
    return;
  autopilot_.touchDown();
  place({{rotationFromAngles(0, 0, bearing(now.pose.rotation.col(0))), point}});
}

void SimulatedVehicle::fly(double duration, double time) {
  constexpr double kLongestStep = 0.0025;  // s
  const int steps = static_cast<int>(std::ceil(duration / kLongestStep - 1e-6));
  const Vec3 wind = blow(duration);
  for (int i = 0; i < steps; ++i) {
    const RigidState believed = estimate();
    std::optional<Command> now = autopilot_.steer(believed, duration / steps);
    if (!now) continue;
    if (!settings_.feeds_jerk) now->jerk.setZero();
    if (cascade_) {
      cascade_->step(*now, believed, wind, duration / steps);
    } else {
      quadrotor_.step(geometricControl(airframe_, believed, *now), duration / steps, wind);
    }
  }
  const Vec3 shift = estimator_.advance(state(), time + duration, duration);
  if (cascade_) cascade_->shiftTarget(shift);
}

}  // namespace raptor
