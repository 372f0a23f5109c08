#pragma once

#include <optional>
#include <string>

#include "raptor/common/geometry.h"
#include "raptor/common/settings.h"

namespace raptor {

/// Says when the vehicle is to go home by itself.
class Failsafe {
 public:
  struct Action {
    std::string name;  ///< of the mission that it starts
    bool lands;
  };

  explicit Failsafe(FailsafeSettings settings) : settings_(std::move(settings)) {}

  /// A client that signs off is not missed.
  void hearClient(bool stays, double now) { heard_at_ = stays ? std::optional(now) : std::nullopt; }

  /// Each loss of the link gives one action.
  std::optional<Action> check(bool goal_has_failed, double now) {
    if (heard_at_) heard_at_ = std::min(*heard_at_, now);  // on a clock that has gone back
    if (heard_at_ && now - *heard_at_ > settings_.link_timeout) {
      heard_at_.reset();
      if (settings_.on_link_loss != "continue")
        return actionOf(settings_.on_link_loss, "the client's link was lost");
    }
    if (goal_has_failed && settings_.on_failure != "hover")
      return actionOf(settings_.on_failure, "a goal failed");
    return std::nullopt;
  }

 private:
  static Action actionOf(const std::string& choice, const std::string& cause) {
    return {"home, as " + cause, choice == "home_and_land"};
  }

  FailsafeSettings settings_;
  std::optional<double> heard_at_;
};

}  // namespace raptor
