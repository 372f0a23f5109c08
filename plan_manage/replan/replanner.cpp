#include "raptor/plan_manage/replan/replanner.h"

#include "raptor/active_perception/departure.h"
#include "raptor/active_perception/refinement.h"
#include "raptor/active_perception/yaw_planner.h"
#include "raptor/bspline_opt/governor.h"
#include "raptor/bspline_opt/warm_up.h"
#include "raptor/path_searching/topological_paths.h"
#include "raptor/plan_manage/replan/ranking.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

struct ReplanTuning {
  // When the ESDF and the roadmap are made afresh, and when the held motion is kept.
  double stale_after = 0.5;     ///< m of flight, for the ESDF
  double search_period = 0.12;  ///< s, at most, between two searches of the roadmap
  double ample_time = 0.25;     ///< s until the brake, with which the way counts as clear
  double watched_time = 1.6;    ///< s of the plan that are watched for a change
  double far_brake = 0.5;       ///< s until the brake, with which the held motion still serves

  // What the optimiser is given.
  double thickness = 0.2;     ///< m behind what was seen; more shuts gaps that are open
  double straight = 1.3;      ///< length over distance, up to which the prior's strip holds the leg
  double narrow_view = 0.25;  ///< rad, upwards
  double caution = 130;       ///< times the weight of comfort, for each m/s of wander

  // What a choice costs, in seconds.
  double turn_time = 0.5;  ///< of waiting for a turn before setting off
  double most_loss = 0.5;  ///< it is better to slow down than to take a worse way than this
  double braking = 1;      ///< among movers, if the brake is due at once
};
constexpr ReplanTuning kReplanTuning;

/// Rise over run, from end to end.
double slopeOf(const Path& path) {
  double run = 0;
  for (size_t i = 1; i < path.size(); ++i) run += (path[i] - path[i - 1]).head<2>().norm();
  return (path.back().z() - path.front().z()) / std::max(run, 1.0);
}

BlindCones blindConesOf(const ReplanRequest& request, const Vec3& here) {
  const Envelope& envelope = request.envelope;
  const Rig& rig = envelope.rig;
  const double route = slopeOf(request.leg.path);
  const double pace =
      std::min(2 * request.held.position.at(request.time).velocity.norm() / envelope.cruise.velocity, 1.0);
  const auto cone = [&](bool upwards) {
    const double side = upwards ? 1 : -1;
    BlindCones::Cone blind{rig.slope(upwards), 0, std::tan(0.85 * rig.verticalCone(upwards))};
    if (request.start_climb && side * *request.start_climb >= 0) blind.spared = envelope.blindHeight();
    // As it brakes for its goal, the vehicle pitches up, and a view that hardly looks up then shows the way
    // there.
    const LocalTarget& target = request.leg.target;
    if (upwards && rig.front().up < kReplanTuning.narrow_view && target.stops() && !request.start_climb)
      blind.spared = target.position.z() - here.z() + envelope.blindHeight() + envelope.resolution;
    // On a ramp, which is in view already, the cone ahead gives way, or it would flatten the climb.
    const double edge = std::tan(std::clamp(rig.front().edge(upwards), 0.0, 1.2));
    const double along = std::max(side * route, 0.0);
    blind.slope += std::clamp(edge - blind.slope + 0.7 * pace * along, 0.0, 2 * along);
    return blind;
  };
  return {here + rig.front().offset.z() * Vec3::UnitZ(), cone(true), cone(false)};
}

/// `spline` within the limits, as it would follow the held motion.
Curve<3> governed(const ReplanRequest& request, const BSpline<3>& spline) {
  const Curve<3>& held = request.held.position;
  return govern(spline, request.time, held.at(request.time), request.envelope.limits,
                held.jerkAt(request.time));
}

/// The metres of `spline` that can be flown in space that has been seen.
double roomAlong(const ReplanRequest& request, const BSpline<3>& spline) {
  const Curve<3> curve = governed(request, spline);
  const auto violation = request.verifier.firstViolation(curve, request.time);
  return violation ? length(trace(curve, request.time, violation->time)) : kInfinity;
}

/// A way to set off at once, if `spline` would have to wait for the sensor to turn.
std::optional<BSpline<3>> departInView(const ReplanRequest& request, const TrajectoryProblem& problem,
                                       const BSpline<3>& spline) {
  const Envelope& envelope = request.envelope;
  const double reach = 1.3 * envelope.blindReach();
  const bool slow = envelope.limits.stoppingDistance(problem.start.velocity.norm(), 0) <= reach;
  if (!slow || roomAlong(request, spline) > reach) return std::nullopt;
  const Vec3 forward = heading(request.held.yaw.at(request.time).position[0] + envelope.view().yaw);
  BSpline<3> departure = departAlong(problem, spline, forward, reach, request.start_climb.value_or(0) == 0);
  const bool pays = problem.cost(departure) < problem.cost(spline) + kReplanTuning.turn_time &&
                    roomAlong(request, departure) > reach;
  return pays ? std::optional(std::move(departure)) : std::nullopt;
}

}  // namespace

Replanner::Replanner(const Settings& settings)
    : settings_(settings), pool_(settings.planner.threads), random_(settings.planner.seed) {}

Replan Replanner::replan(const ReplanRequest& request) {
  const State<3> start = request.held.position.at(request.time);

  const bool surveys = needsSurvey(request, start);
  if (!surveys && heldMotionServes(request))
    return {std::nullopt, std::nullopt, display_.plan, display_.frontier};
  if (surveys) survey(request, start.position);
  const TrajectoryProblem problem = poseProblem(request, start);
  const std::optional<BSpline<3>> incumbent = carryOnLastAnswer(request, problem);

  std::vector<Path> guides;
  if (needsSearch(request, problem, incumbent, surveys)) guides = findGuidingPaths(request, problem);
  const std::vector<Candidate> candidates =
      rank(request, problem,
           optimizeAlongGuides(problem, guides, incumbent, settings_.planner.switch_margin, pool_));
  if (candidates.empty()) {
    forget();
    display_ = {};
    return {std::nullopt, request.held.yaw, {}, std::nullopt};
  }
  const Choice choice = passMovers(request, problem, choose(request, problem, candidates));
  const Curve<1> yaw = planYaw(request, choice);

  const bool is_clear = choice.motion && choice.motion->brakeTime() > request.time + kReplanTuning.ample_time;
  const Curve<3> ahead = choice.whole.between(
      request.time, std::min(request.time + kReplanTuning.watched_time, choice.whole.endTime()));
  previous_ = {choice.spline, request.time, problem.target.position, ahead, is_clear};
  display_.candidates.clear();
  for (const Candidate& candidate : candidates) display_.candidates.push_back(candidate.path);
  display_.plan = trace(choice.spline);
  display_.frontier = choice.frontier;
  return {choice.motion, yaw, display_.plan, choice.frontier, choice.yields};
}

/// In steady flight, with a plan that nothing has touched, the ESDF and the prior serve for a few frames.
/// The verifier always reads the newest grid.
bool Replanner::needsSurvey(const ReplanRequest& request, const State<3>& start) const {
  const Envelope& envelope = request.envelope;
  const double speed = start.velocity.norm();
  if (!previous_ || !previous_->was_clear || !envelope.movers.empty() || request.leg.guided ||
      speed < 0.8 * envelope.cruise.velocity)
    return true;
  const double age = request.time - surveyed_time_;
  if (age < 0 || age * std::max(speed, 3.0) > kReplanTuning.stale_after ||
      (previous_->target - request.leg.target.position).norm() > 2)
    return true;
  return request.verifier.contact(previous_->ahead) != Verifier::Contact::kNone;
}

/// With the same ESDF, a replan would only put off the brake, which can wait if that is far off.
bool Replanner::heldMotionServes(const ReplanRequest& request) const {
  return settings_.planner.verified_stop &&
         request.held.brake_time > request.time + kReplanTuning.far_brake &&
         request.envelope.moversAndSuspects().empty() &&
         !request.verifier.firstViolation(request.held.position, request.time);
}

/// Without the verified stop, as the paper flew, unknown space costs nothing and things have no backs.
void Replanner::survey(const ReplanRequest& request, const Vec3& here) {
  surveyed_time_ = request.time;
  updateDistances(request, here);
  const Vec3& target = request.leg.target.position;
  const bool is_straight = length(request.leg.path) < kReplanTuning.straight * (target - here).norm();
  unknown_prior_.reset();
  if (!settings_.planner.verified_stop || !is_straight || (target - here).head<2>().norm() < 2) return;
  const FreeSpace space{esdf_, request.envelope.clearance.inField(ClearanceModel::kAimedFor), {}};
  unknown_prior_.emplace(request.grid, space, here, target, settings_.roadmap.side);
}

void Replanner::updateDistances(const ReplanRequest& request, const Vec3& here) {
  const Envelope& envelope = request.envelope;
  const double truncation =
      envelope.clearance.inField(ClearanceModel::kAimedFor) + settings_.optimizer.comfort_distance;
  Box region =
      SamplingRegion(here, request.leg.target.position, settings_.roadmap.side, envelope.heights).bounds();
  region.extend(here);
  const Vec3 rim(1, 1, 0);
  if (previous_) {  // which may have swung wider than the roadmap
    for (Vec3 point : previous_->spline.points) {
      point = here + clampNorm<3>(Vec3(point.x(), point.y(), here.z()) - here, 2 * settings_.planner.horizon);
      region.extend(point - rim).extend(point + rim);
    }
  }
  for (const Vec3& point : request.leg.path) region.extend(point - rim).extend(point + rim);
  region.min().z() -= envelope.clearance.inField(ClearanceModel::kAimedFor);
  region.max().z() += envelope.clearance.inField(ClearanceModel::kAimedFor);

  const double thickness = settings_.planner.verified_stop ? kReplanTuning.thickness : 0;
  esdf_.update(request.grid, region, truncation,
               {blindConesOf(request, here), thickness, request.blacklist, envelope.fence});
}

TrajectoryProblem Replanner::poseProblem(const ReplanRequest& request, const State<3>& start) const {
  const Envelope& envelope = request.envelope;
  LocalTarget target = request.leg.target;
  HeightBand heights = envelope.innerHeights();
  if (target.beyond > 0) {
    const FreeSpace space{esdf_, envelope.clearance.inField(ClearanceModel::kAimedFor), heights};
    target.position = space.nearestTo(target.position, 1.5).value_or(target.position);
  } else {  // a waypoint may lie on a limit
    heights = {std::min(heights.low, target.position.z()), std::max(heights.high, target.position.z())};
  }
  const double clearance = envelope.clearance.inField(ClearanceModel::kAimedFor);
  TrajectoryProblem problem{start,     target,  envelope.cruise,     esdf_,
                            clearance, heights, settings_.optimizer, slopeOf(request.leg.path)};
  if (envelope.rig.seesVertically(target.position - start.position) ||
      (envelope.isVouchedFor(start.position) && envelope.isVouchedFor(pointAlong(request.leg.path, 1))))
    problem.slope.reset();
  problem.unknown_prior = unknown_prior_ ? &*unknown_prior_ : nullptr;
  // A wandering estimate now and then errs by more than the margin. A margin for that would shut most gaps,
  // so room is worth more instead, wherever it can be had.
  problem.settings.comfort_weight *= 1 + kReplanTuning.caution * envelope.wander;
  return problem;
}

/// While the last answer is still clear, a better way can wait a moment: the map changes little between
/// frames.
bool Replanner::needsSearch(const ReplanRequest& request, const TrajectoryProblem& problem,
                            const std::optional<BSpline<3>>& incumbent, bool surveyed) const {
  if (!incumbent || request.leg.guided) return true;
  return surveyed && settings_.roadmap.enabled &&
         (std::abs(request.time - searched_time_) >= kReplanTuning.search_period ||
          request.envelope.clearance.isBlockedAt(clearanceOf(problem, trace(*incumbent))));
}

std::vector<Path> Replanner::findGuidingPaths(const ReplanRequest& request,
                                              const TrajectoryProblem& problem) {
  const FreeSpace space{esdf_, request.envelope.clearance.inField(ClearanceModel::kMayPass), problem.heights};
  const auto from = space.nearestTo(problem.start.position, space.clearance);
  const auto to = space.nearestTo(problem.target.position, 1);
  std::vector<Path> paths;
  searched_time_ = request.time;
  display_.roadmap.clear();
  if (from && to && settings_.roadmap.enabled) {
    TopologicalPaths found = findTopologicalPaths(space, *from, *to, settings_.roadmap, random_);
    paths = std::move(found.paths);
    display_.roadmap = std::move(found.roadmap);
  }
  if (request.leg.guided || request.leg.path.size() > 2 || paths.empty()) paths.push_back(request.leg.path);
  for (Path& path : paths) {
    path.front() = problem.start.position;
    path.back() = problem.target.position;
  }
  return display_.guiding_paths = paths;
}

std::optional<BSpline<3>> Replanner::carryOnLastAnswer(const ReplanRequest& request,
                                                       const TrajectoryProblem& problem) const {
  if (!previous_ || (previous_->target - problem.target.position).norm() > 3) return std::nullopt;
  // The vehicle is behind the last answer if it has had to brake.
  const BSpline<3>& spline = previous_->spline;
  const auto miss = [&](double t) { return (spline.position(t) - problem.start.position).norm(); };
  const double scheduled = request.time - previous_->time;
  double elapsed = scheduled;
  for (int i = 0; i < 8; ++i) {
    if (miss(scheduled * i / 8) < miss(elapsed)) elapsed = scheduled * i / 8;
  }
  return carryOn(problem, spline, elapsed);
}

BSpline<3> Replanner::refine(const ReplanRequest& request, const TrajectoryProblem& problem,
                             const BSpline<3>& spline) {
  display_.refined = false;
  if (request.flies_sideways) return spline;
  const bool heeds_unknown = settings_.planner.verified_stop || settings_.refinement.enabled;
  if (auto departure = heeds_unknown ? departInView(request, problem, spline) : std::nullopt)
    return *departure;
  if (!settings_.refinement.enabled) return spline;

  const Envelope& envelope = request.envelope;
  const Refiner refiner{
      problem,          request.grid,         settings_.refinement, envelope.clearance.radius(),
      envelope.latency, envelope.view().range};
  const Refiner::Result bent = refiner.bendToSee(spline);
  display_.refined = bent.view.has_value();
  // A view that hardly looks down loses the way at any slowing, so it sees most if the brake is left till
  // last.
  if (!envelope.looksDown()) return bent.spline;
  return refiner.slowToStop(bent, roomAlong(request, bent.spline));
}

/// Refines the best candidate, and adds the verified stop.
Replanner::Choice Replanner::choose(const ReplanRequest& request, const TrajectoryProblem& problem,
                                    const std::vector<Candidate>& candidates) {
  // A new motion is worth taking if it will not brake before the next replans, or brakes no sooner than the
  // one that is held.
  const Trajectory& held = request.held;
  const bool held_flies_on = held.position.endTime() > request.time && held.brake_time > request.time &&
                             !request.verifier.firstViolation(held.position, request.time) &&
                             !request.verifier.firstMeeting(held.position, request.time);
  const double soon = request.time + request.envelope.leeway();
  const double needed = held_flies_on ? std::min(held.brake_time, soon) : request.time;
  const auto worthwhile = [&](const Choice& choice) {
    return choice.motion && choice.motion->brakeTime() >= needed;
  };

  Choice first =
      withStop(request, refine(request, problem, candidates.front().spline), problem.target.stops());
  if (worthwhile(first) || !settings_.planner.verified_stop) return first;
  for (const Candidate& candidate : candidates) {
    if (candidate.cost > candidates.front().cost + kReplanTuning.most_loss) break;
    Choice other = withStop(request, candidate.spline, problem.target.stops());
    if (other.motion && other.motion->brakeTime() >= soon) return other;
  }
  return {first.spline, std::nullopt, first.frontier, first.whole};
}

/// Swaps the plan for a manoeuvre, if movers call for one.
Replanner::Choice Replanner::passMovers(const ReplanRequest& request, const TrajectoryProblem& problem,
                                        Choice planned) {
  const Envelope& envelope = request.envelope;
  if (envelope.movers.empty()) return planned;
  const Outset outset = Outset::on(request.held, request.time, envelope, request.verifier);
  const std::vector<Passing::Option> options =
      passing_.find(outset, planned.whole, problem.target, esdf_, request.grid, random_);
  std::optional<Choice> best;
  double least = kInfinity;
  for (const Passing::Option& option : options) {
    if (option.cost >= least) break;
    Choice choice = option.spline ? withStop(request, *option.spline, false) : planned;
    if (!choice.motion) continue;
    choice.yields = option.spline.has_value();
    const double share = (choice.motion->brakeTime() - request.time) / envelope.leeway();
    const double cost = option.cost + kReplanTuning.braking * std::max(1 - share, 0.0);
    if (cost < least) std::tie(least, best) = std::pair(cost, std::move(choice));
  }
  if (best) return std::move(*best);
  return planned;
}

Replanner::Choice Replanner::withStop(const ReplanRequest& request, BSpline<3> spline, bool arrives) const {
  const Verifier& verifier = request.verifier;
  const Curve<3> curve = governed(request, spline);
  const auto violation = verifier.firstViolation(curve, request.time);
  Choice choice{std::move(spline), std::nullopt, violation ? std::optional(violation->place) : std::nullopt,
                curve};
  const Limits& cruise = request.envelope.cruise;
  const double last_brake = request.time + request.envelope.trustedTime();
  if (arrives && !violation &&
      curve.endTime() < last_brake + 1.5 * cruise.velocity / cruise.acceleration + 0.5)
    choice.motion = verifier.verify(withBrake(curve, curve.endTime(), verifier.limits()));
  if (choice.motion) return choice;
  choice.motion =
      settings_.planner.verified_stop
          ? commit(curve, std::min(violation ? violation->time : curve.endTime(), last_brake), verifier)
          : commitAsInThePaper(curve, verifier);
  return choice;
}

Curve<1> Replanner::planYaw(const ReplanRequest& request, const Choice& choice) {
  if (request.flies_sideways || (settings_.yaw.active && request.envelope.view().seesAllRound()))
    return straightBrake(request.time, request.held.yaw.at(request.time), request.envelope.yaw);
  Path plan = trace(choice.spline);
  plan.insert(plan.end(), request.leg.onward.begin(), request.leg.onward.end());
  YawProblem problem{request.time,
                     request.held.yaw.at(request.time),
                     choice.motion ? choice.motion->curve() : request.held.position,
                     plan,
                     choice.frontier,
                     request.envelope.view(),
                     request.envelope.yaw};
  problem.gaze_targets = gaze_planner_.watch(
      choice.motion ? choice.whole : request.held.position, request.time, problem.start.position[0],
      request.envelope.rig, request.envelope.moversAndSuspects(), request.envelope.nearby_mover_count);
  return settings_.yaw.active ? planActiveYaw(problem, request.grid, esdf_, settings_.yaw, pool_)
                              : planYawAlongVelocity(problem);
}

}  // namespace raptor
