#pragma once

#include <QObject>
#include <QString>
#include <functional>
#include <optional>

#include "raptor/common/mission_plan.h"

namespace raptor {

/// A mission that the operator has loaded. The command `raptor mission` reads it and sends it, so the panel
/// takes the same files as that does, and keeps up the same link for the failsafe.
class MissionFile : public QObject {
 public:
  /// Returns why the file is refused, if it is; none is loaded then.
  std::optional<std::string> load(const QString& path);
  const std::optional<MissionPlan>& plan() const { return plan_; }

  /// Sends the mission, unless its file has changed since it was shown. `on_fault` is told why it was not
  /// flown, or was lost sight of.
  void start(const std::function<void(const std::string&)>& on_fault);

  /// Cancels it. Sending takes a moment, and a mission must not begin after the stop that was meant for it.
  void withdraw();

 private:
  QString path_;
  std::optional<MissionPlan> plan_;
};

}  // namespace raptor
