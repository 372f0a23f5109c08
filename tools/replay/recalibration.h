#pragma once

#include "raptor/common/settings.h"
#include "raptor/plan_manage/log/log_records.h"

namespace raptor {

/// A log holds its inputs with their mounts and their calibration applied. This makes them what they would
/// have been under other settings.
class Recalibration {
 public:
  Recalibration(const Settings& flown, const Settings& wanted) : flown_(flown), wanted_(wanted) {}

  LogRecord apply(LogRecord record) const;

 private:
  void change(Odometry& odometry) const;
  void change(DepthFrame& frame) const;
  void change(CloudFrame& frame) const;
  void change(call::SetLimits& limits) const;
  template <class Other>
  void change(Other& /*record*/) const {}

  /// For a mount that tf or a pose gave, and that so hangs on the odometry's body axes.
  Pose remounted(const Pose& mount) const;

  Settings flown_;
  Settings wanted_;
};

}  // namespace raptor
