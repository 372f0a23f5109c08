// What the goal's executor does when it cannot just fly on. Each recovery ends by itself, or at its time
// limit.
#pragma once

#include <functional>

#include "raptor/plan_manage/mission/planning_context.h"
#include "raptor/plan_manage/replan/leg.h"

namespace raptor {

/// Comes to rest as soon as it can, and turns to `yaw` meanwhile.
Decision stopAndTurn(const PlanningContext& context, double yaw, const char* reason);

class Recovery {
 public:
  virtual ~Recovery() = default;

  /// The next step; nothing once it is over.
  std::optional<Decision> step(const PlanningContext& context) {
    return context.time < deadline_ ? proceed(context) : std::nullopt;
  }
  /// Whether it flies somewhere, and so can stall.
  virtual bool travels() const { return false; }

 protected:
  Recovery(const PlanningContext& context, double time_limit) : deadline_(context.time + time_limit) {}

 private:
  virtual std::optional<Decision> proceed(const PlanningContext& context) = 0;

  double deadline_;
};

/// Stops, and turns until `yaw` is well in view.
class Turn : public Recovery {
 public:
  Turn(const PlanningContext& context, double yaw);

 private:
  std::optional<Decision> proceed(const PlanningContext& context) override;

  double yaw_;
  bool in_view_ = false;
};

/// Turns to each side of a view that is blank at the start, as the start zone asks.
class InspectStart : public Recovery {
 public:
  explicit InspectStart(const PlanningContext& context);

 private:
  std::optional<Decision> proceed(const PlanningContext& context) override;
};

/// Stays, and watches a mover that stands in the way, until it goes or counts as a still thing.
class Wait : public Recovery {
 public:
  Wait(const PlanningContext& context, const Mover& mover);

 private:
  std::optional<Decision> proceed(const PlanningContext& context) override;

  Vec3 place_;
};

/// Goes to a place close by: for room, or for a better view.
class MoveTo : public Recovery {
 public:
  /// What it comes to see, and how it flies there if no move from rest will do.
  struct Purpose {
    Vec3 unseen;
    std::function<Decision(const PlanningContext&, const Leg&)> fly_leg;
  };

  MoveTo(const PlanningContext& context, const Vec3& place, const char* reason, Random& random,
         std::optional<Purpose> purpose = std::nullopt);

  bool travels() const override { return purpose_ && !has_moved_ && !turn_; }

 private:
  std::optional<Decision> proceed(const PlanningContext& context) override;

  Vec3 place_;
  const char* reason_;
  Random& random_;
  std::optional<Purpose> purpose_;
  bool has_moved_ = false;
  std::optional<Turn> turn_;
};

}  // namespace raptor
