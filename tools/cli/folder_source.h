#pragma once

#include <functional>

#include "raptor/plan_env/map/fused_map.h"

namespace raptor {

/// A folder with intrinsics.txt, poses.txt and the PNG files that it names; see docs/formats.md. `take` gets
/// each frame, and the pose of its optical axes in the world. Both throw InputError.
void readFolder(const std::string& path, const std::function<void(DepthFrame, const Pose&)>& take);
FusedMap fuseFolder(const std::string& path, const Settings& settings);

}  // namespace raptor
