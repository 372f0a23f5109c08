// A mission, as docs/missions.md describes its file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// The air over a polygon, between two heights, with a rule for it.
struct Zone {
  enum Kind : uint8_t {
    kKeepOut,
    kKeepIn,
    kClear,  ///< the user vouches that nothing is in it
    kSlow,
  };
  Kind kind = kKeepOut;
  std::vector<Vec<2>> polygon{};
  double min_height = -kInfinity;
  double max_height = kInfinity;
  double max_vel = kInfinity;  ///< m/s, for kSlow
};

/// How a leg is flown.
struct LegOptions {
  std::optional<double> heading{};  ///< this or the next is held along the leg
  std::optional<Vec3> look_at{};
  double max_vel = kInfinity;
  double within = kInfinity;          ///< m from the straight line
  std::optional<double> tolerance{};  ///< m from the leg's end, within which it has arrived
  bool skip_if_blocked = false;
};

struct MissionStep {
  enum Kind { kTakeOff, kGo, kHome, kLand };
  Kind kind = kGo;
  Vec3 place = Vec3::Zero();  ///< of kGo
  LegOptions leg{};
  double wait = 0;    ///< s at the place
  double height = 0;  ///< m that kTakeOff rises
  int line = 0;       ///< in its file, for messages; 0 if it has none
};

struct MissionPlan {
  std::vector<MissionStep> steps{};
  std::vector<Zone> zones{};
  std::string frame{};  ///< empty for the site's, or without one the odometry's
  std::string name{};   ///< for messages

  /// Both throw InputError, which names the line.
  static MissionPlan load(const std::string& path);
  static MissionPlan parse(const std::string& yaml, const std::string& name);
};

/// What parse() reads back exactly.
std::string toYaml(const MissionPlan& plan);

/// The same two for a text that has `zones` alone.
std::vector<Zone> parseZones(const std::string& yaml, const std::string& name);
std::string toYaml(const std::vector<Zone>& zones);

/// Such as "go to (2, 0, 1)".
std::string describe(const MissionStep& step);

}  // namespace raptor
