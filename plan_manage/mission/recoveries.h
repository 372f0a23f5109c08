// What a journey does when it cannot just fly on. Each recovery ends by itself, or at its time limit.
#pragma once

#include <functional>

#include "raptor/plan_manage/mission/situation.h"
#include "raptor/plan_manage/replan/leg.h"

namespace raptor {

class Recovery {
 public:
  virtual ~Recovery() = default;

  /// The next step; nothing once it is over.
  std::optional<Step> step(const Situation& situation) {
    return situation.time < deadline_ ? proceed(situation) : std::nullopt;
  }
  /// Whether it flies somewhere, and so can stall.
  virtual bool travels() const { return false; }

 protected:
  Recovery(const Situation& situation, double time_limit) : deadline_(situation.time + time_limit) {}

 private:
  virtual std::optional<Step> proceed(const Situation& situation) = 0;

  double deadline_;
};

/// Stops, and turns until `yaw` is well in view.
class Look : public Recovery {
 public:
  Look(const Situation& situation, double yaw);

 private:
  std::optional<Step> proceed(const Situation& situation) override;

  double yaw_;
  bool in_view_ = false;
};

/// Turns to each side of a view that is blank at the start, as the start zone asks.
class InspectStart : public Recovery {
 public:
  explicit InspectStart(const Situation& situation);

 private:
  std::optional<Step> proceed(const Situation& situation) override;
};

/// Stays, and watches a mover that stands in the way, until it goes or counts as a still thing.
class Wait : public Recovery {
 public:
  Wait(const Situation& situation, const Mover& mover);

 private:
  std::optional<Step> proceed(const Situation& situation) override;

  Vec3 place_;
};

/// Goes to a place close by: for room, or for a better view.
class Detour : public Recovery {
 public:
  /// What it comes to see, and how it flies there if no move from rest will do.
  struct Purpose {
    Vec3 unseen;
    std::function<Step(const Situation&, const Leg&)> fly_leg;
  };

  Detour(const Situation& situation, const Vec3& place, const char* reason, Random& random,
         std::optional<Purpose> purpose = std::nullopt);

  bool travels() const override { return purpose_ && !has_moved_ && !look_; }

 private:
  std::optional<Step> proceed(const Situation& situation) override;

  Vec3 place_;
  const char* reason_;
  Random& random_;
  std::optional<Purpose> purpose_;
  bool has_moved_ = false;
  std::optional<Look> look_;
};

}  // namespace raptor
