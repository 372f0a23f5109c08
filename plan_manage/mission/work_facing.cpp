#include "raptor/plan_manage/mission/work_facing.h"

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/common/mission_rules.h"
#include "raptor/plan_manage/mission/recoveries.h"

namespace raptor {
namespace {

struct FacingTuning {
  double look_ahead = 4;     ///< m along the route
  double no_bearing = 0.3;   ///< m, within which a place has no direction
  double inside_view = 0.3;  ///< rad that the way must lie within a view's edge
  double turned = 0.15;      ///< rad from a heading, at which a turn is over
  double astray = 0.6;       ///< rad from the work, at which it stops to turn back
  double dwell = 0.3;        ///< s for which it looks, as frames come late

  double enough = 1.5;                 ///< m to fly sideways that are worth turning to the work for
  double overlap = 0.4;                ///< m between two looks
  double in_vain = 0.5;                ///< m flown sideways, below which it scouts for the next
  double scouting = 1;                 ///< m
  double look_lasts = 10;              ///< s
  double look_lasts_among_movers = 3;  ///< s
};
constexpr FacingTuning kFacingTuning;

/// How far the vehicle itself faces from `yaw`.
double yawError(const PlanningContext& context, double yaw) {
  return std::abs(wrapAngle(bearing(context.odometry.pose.rotation.col(0)) - yaw));
}

/// It must stop short of the end of what it saw, or its next look would leave a gap in the near blind zone.
double leastSeen(const PlanningContext& context) {
  const Envelope& envelope = context.envelope;
  const double speed = context.held.position.at(context.time).velocity.norm();
  return envelope.limits.stoppingDistance(speed, envelope.latency) + envelope.blindReach() +
         kFacingTuning.overlap;
}

}  // namespace

void WorkFacing::move(const Pose& change) { leg_ = moved(leg_, change); }

void WorkFacing::enter(Phase phase, const PlanningContext& context) {
  if (phase_ == Phase::kWorking && phase == Phase::kLooking)
    to_scout_ = (context.here() - began_at_).norm() < kFacingTuning.in_vain ? kFacingTuning.scouting : 0;
  phase_ = phase;
  since_ = context.time;
  began_at_ = context.here();
}

/// Unwrapped, to be near the command's.
double WorkFacing::yawToWork(const PlanningContext& context) const {
  const Vec3 direction = leg_.heading ? heading(*leg_.heading) : Vec3(*leg_.look_at - context.here());
  if (direction.head<2>().norm() < kFacingTuning.no_bearing) return context.yaw();
  return FieldOfView().yawToFace(direction, context.yaw());
}

bool WorkFacing::isLookOld(const PlanningContext& context) const {
  const bool has_movers = context.envelope.nearby_mover_count > 0;
  return context.time - since_ >
         (has_movers ? kFacingTuning.look_lasts_among_movers : kFacingTuning.look_lasts);
}

std::optional<Decision> WorkFacing::turn(const PlanningContext& context, const Path& route) {
  const double to_work = yawToWork(context);
  const Vec3 way = pointAlong(route, kFacingTuning.look_ahead) - context.here();
  sees_way_ = way.head<2>().norm() < kFacingTuning.no_bearing ||
              context.envelope.rig.faces(to_work, bearing(way), kFacingTuning.inside_view);
  if (sees_way_ && phase_ == Phase::kWorking) since_ = context.time;
  if (sees_way_ && phase_ == Phase::kLooking) enter(Phase::kTurningToWork, context);
  if (phase_ == Phase::kWorking && (isLookOld(context) || yawError(context, to_work) > kFacingTuning.astray))
    enter(Phase::kLooking, context);

  const double to_way = context.envelope.view().yawToFace(way, context.yaw());
  if (phase_ == Phase::kLooking) {
    if (yawError(context, to_way) > kFacingTuning.turned || since_ > context.time) since_ = context.time;
    if (context.time - since_ > kFacingTuning.dwell) enter(Phase::kScouting, context);
  }
  if (phase_ == Phase::kTurningToWork && yawError(context, to_work) < kFacingTuning.turned)
    enter(Phase::kWorking, context);
  if (!isTurning()) return std::nullopt;
  return phase_ == Phase::kLooking && !sees_way_ ? stopAndTurn(context, to_way, "looking along the leg")
                                                 : stopAndTurn(context, to_work, "turning to face the work");
}

void WorkFacing::review(const PlanningContext& context, double seen, Decision& step) {
  if (phase_ == Phase::kScouting) {
    if (seen < leastSeen(context) + kFacingTuning.enough || (context.here() - began_at_).norm() < to_scout_)
      return;
    enter(Phase::kTurningToWork, context);
    step = stopAndTurn(context, yawToWork(context), "turning to face the work");
    return;
  }
  const Curve<3>& motion = step.motion ? step.motion->curve() : context.held.position;
  const State<1> yaw = context.held.yaw.at(context.time);
  step.yaw = leg_.heading
                 ? planTurn(context.time, yaw, yawToWork(context), context.envelope.yaw)
                 : planYawTowards({context.time, yaw, motion, {}, {}, FieldOfView(), context.envelope.yaw},
                                  *leg_.look_at);
  if (!sees_way_ && seen < leastSeen(context)) enter(Phase::kLooking, context);
}

}  // namespace raptor
