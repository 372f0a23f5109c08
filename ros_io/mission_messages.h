#pragma once

#include <raptor/MissionReport.h>

#include "raptor/plan_manage/status.h"

namespace raptor {

MissionReport toMessage(const MissionProgress& progress);
/// The steps come back without their options.
MissionProgress fromMessage(const MissionReport& report);

}  // namespace raptor
