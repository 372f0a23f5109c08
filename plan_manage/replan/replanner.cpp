#include "raptor/plan_manage/replan/replanner.h"

#include "raptor/active_perception/departure.h"
#include "raptor/active_perception/refinement.h"
#include "raptor/active_perception/yaw_planner.h"
#include "raptor/bspline_opt/governor.h"
#include "raptor/bspline_opt/warm_up.h"
#include "raptor/path_searching/topological_paths.h"

namespace raptor {

namespace {

/// Adds what the optimiser's smooth costs do not show, in seconds like them, and puts the best first.
std::vector<Candidate> rank(const ReplanRequest& request, std::vector<Candidate> candidates) {
  constexpr double kSqueeze = 1;   // for a gap that the verifier will refuse
  constexpr double kUnseen = 0.1;  // of the time through unknown space, where something may be in the way
  constexpr double kWall = 10;     // for crossing a wall, or ending across one from the guide
  const Envelope& envelope = request.envelope;
  for (Candidate& candidate : candidates) {
    const Path& path = candidate.path;
    const auto unseen = std::count_if(path.begin(), path.end(), [&](const Vec3& point) {
      return request.grid.at(point) == odds::kUnknown;
    });
    candidate.cost += kUnseen * static_cast<double>(unseen) * candidate.spline.knot_span / 2;
    candidate.cost +=
        kSqueeze * std::clamp((envelope.clearance.inField(ClearanceModel::kWillPass) - candidate.clearance) /
                                  (envelope.resolution / 2),
                              0.0, 1.0);
    const bool cut_off =
        request.leg.guided && hasObstacle(path.back(), request.leg.target.position, request.grid);
    if (cut_off || envelope.clearance.isBlockedAt(candidate.clearance)) candidate.cost += kWall;
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.cost < b.cost; });
  return candidates;
}

/// The metres of `spline` that can be flown in space that has been seen.
double roomAlong(const ReplanRequest& request, const TrajectoryProblem& problem, const BSpline<3>& spline) {
  const Curve<3> curve = govern(spline, request.time, problem.start, request.envelope.limits);
  const auto violation = request.verifier.firstViolation(curve, request.time);
  return violation ? length(trace(curve, request.time, violation->time)) : kInfinity;
}

/// A way to set off at once, if `spline` would have to wait for the sensor to turn.
std::optional<BSpline<3>> departInView(const ReplanRequest& request, const TrajectoryProblem& problem,
                                       const BSpline<3>& spline) {
  constexpr double kTurnTime = 0.5;  // s that the wait would cost
  const Envelope& envelope = request.envelope;
  const double reach = 1.3 * envelope.blindReach();
  const bool slow = envelope.limits.stoppingDistance(problem.start.velocity.norm(), 0) <= reach;
  if (!slow || roomAlong(request, problem, spline) > reach) return std::nullopt;
  const Vec3 forward = heading(request.held.yaw.at(request.time).position[0] + envelope.view.yaw);
  BSpline<3> departure = departAlong(problem, spline, forward, reach);
  const bool pays = problem.cost(departure) < problem.cost(spline) + kTurnTime &&
                    roomAlong(request, problem, departure) > reach;
  return pays ? std::optional(std::move(departure)) : std::nullopt;
}

/// Whether the best way near the leg will do, or one must be sought further afield. Far readings are noisy
/// enough to shut a door, so only the near part is judged.
bool getsThrough(const ReplanRequest& request, const TrajectoryProblem& problem, const Candidate& best) {
  constexpr double kNear = 5;      // m
  constexpr double kNotice = 0.5;  // s before a stop would have to begin, if that is further off

  const Envelope& envelope = request.envelope;
  const double near = std::max(kNear, envelope.cruise.stoppingDistance(envelope.cruise.velocity, kNotice));
  const bool direct = length(best.path) < 1.4 * length(request.leg.path) + 1;
  return direct && !envelope.clearance.isBlockedAt(clearanceOf(problem, slice(best.path, 0, near)));
}

}  // namespace

Replanner::Replanner(const Settings& settings)
    : settings_(settings), pool_(settings.planner.threads), random_(settings.planner.seed) {}

Replan Replanner::replan(const ReplanRequest& request) {
  const State<3> start = request.held.position.at(request.time);

  updateDistances(request, start.position);
  const TrajectoryProblem problem = poseProblem(request, start);
  const std::optional<BSpline<3>> incumbent = carryOnLastAnswer(request, problem);
  const std::vector<Path> guides =
      needsSearch(request, problem, incumbent) ? findGuidingPaths(request, problem) : std::vector<Path>();
  const std::vector<Candidate> candidates =
      rank(request, optimizeAlongGuides(problem, guides, incumbent, settings_.planner.switch_margin, pool_));
  if (candidates.empty()) {
    forget();
    display_ = {};
    return {std::nullopt, request.held.yaw, false, {}, std::nullopt};
  }
  const Choice choice = choose(request, problem, candidates);  // refines, and adds the verified stop
  const Curve<1> yaw = planYaw(request, choice);

  previous_ = {choice.spline, request.time, problem.target.position};
  display_.candidates.clear();
  for (const Candidate& candidate : candidates) display_.candidates.push_back(candidate.path);
  display_.plan = trace(choice.spline);
  display_.frontier = choice.frontier;
  return {choice.motion, yaw, !settings_.roadmap.enabled || getsThrough(request, problem, candidates.front()),
          display_.plan, choice.frontier};
}

void Replanner::updateDistances(const ReplanRequest& request, const Vec3& here) {
  const Envelope& envelope = request.envelope;
  constexpr double kThickness = 0.2;  // m behind what was seen; more shuts gaps that are open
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

  // The cones are alike even for a pitched sensor, or the wider one would push a level flight into the other.
  BlindCones blind{here + envelope.view.offset.z() * Vec3::UnitZ(), envelope.slope()};
  if (request.start_climb && *request.start_climb >= 0) blind.spared_above = envelope.blindHeight();
  if (request.start_climb && *request.start_climb <= 0) blind.spared_below = envelope.blindHeight();
  esdf_.update(request.grid, region, truncation, {blind, kThickness, request.shunned, envelope.fence});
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
  return {start,
          target,
          envelope.cruise,
          esdf_,
          envelope.clearance.inField(ClearanceModel::kAimedFor),
          heights,
          settings_.optimizer};
}

/// While the last answer is still clear, a better way can wait a moment: the map changes little between
/// frames.
bool Replanner::needsSearch(const ReplanRequest& request, const TrajectoryProblem& problem,
                            const std::optional<BSpline<3>>& incumbent) const {
  constexpr double kLongestWait = 0.1;  // s
  if (!incumbent || request.leg.guided) return true;
  return settings_.roadmap.enabled &&
         (std::abs(request.time - searched_time_) >= kLongestWait ||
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
  if (request.leg.guided || paths.empty()) paths.push_back(request.leg.path);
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
  const bool heeds_unknown = settings_.planner.verified_stop || settings_.refinement.enabled;
  if (auto departure = heeds_unknown ? departInView(request, problem, spline) : std::nullopt)
    return *departure;
  if (!settings_.refinement.enabled) return spline;

  const Envelope& envelope = request.envelope;
  const Refiner refiner{
      problem,          request.grid,       settings_.refinement, envelope.clearance.radius(),
      envelope.latency, envelope.view.range};
  const Refiner::Result bent = refiner.bendToSee(spline);
  display_.refined = bent.view.has_value();
  return refiner.slowToStop(bent, roomAlong(request, problem, bent.spline));
}

Replanner::Choice Replanner::choose(const ReplanRequest& request, const TrajectoryProblem& problem,
                                    const std::vector<Candidate>& candidates) {
  // A new motion is worth taking if it will not brake before the next replans, or brakes no sooner than the
  // one that is held.
  const Trajectory& held = request.held;
  const bool held_flies_on = held.position.endTime() > request.time && held.brake_time > request.time &&
                             !request.verifier.firstViolation(held.position, request.time);
  const double soon = request.time + 2 * request.envelope.latency;
  const double needed = held_flies_on ? std::min(held.brake_time, soon) : request.time;
  const auto worthwhile = [&](const Choice& choice) {
    return choice.motion && choice.motion->brakeTime() >= needed;
  };

  Choice first = withStop(request, problem, refine(request, problem, candidates.front().spline));
  if (worthwhile(first) || !settings_.planner.verified_stop) return first;
  for (const Candidate& candidate : candidates) {
    constexpr double kMostLoss = 0.5;  // s: it is better to slow down than to take a worse way than this
    if (candidate.cost > candidates.front().cost + kMostLoss) break;
    Choice other = withStop(request, problem, candidate.spline);
    if (other.motion && other.motion->brakeTime() >= soon) return other;
  }
  return {first.spline, std::nullopt, first.frontier};
}

Replanner::Choice Replanner::withStop(const ReplanRequest& request, const TrajectoryProblem& problem,
                                      BSpline<3> spline) const {
  const Verifier& verifier = request.verifier;
  const Curve<3> curve = govern(spline, request.time, problem.start, request.envelope.limits);
  const auto violation = verifier.firstViolation(curve, request.time);
  Choice choice{std::move(spline), std::nullopt, violation ? std::optional(violation->place) : std::nullopt};
  if (problem.target.stops() && !violation)
    choice.motion = verifier.verify(withBrake(curve, curve.endTime(), verifier.limits()));
  if (choice.motion) return choice;
  choice.motion = settings_.planner.verified_stop
                      ? commit(curve, violation ? violation->time : curve.endTime(), verifier)
                      : commitAsInThePaper(curve, verifier);
  return choice;
}

Curve<1> Replanner::planYaw(const ReplanRequest& request, const Choice& choice) {
  const Path plan = trace(choice.spline);
  const YawProblem problem{request.time,
                           request.held.yaw.at(request.time),
                           choice.motion ? choice.motion->curve() : request.held.position,
                           plan,
                           choice.frontier,
                           request.envelope.view,
                           request.envelope.yaw};
  return settings_.yaw.active ? planActiveYaw(problem, request.grid, esdf_, settings_.yaw, pool_)
                              : planYawAlongVelocity(problem);
}

}  // namespace raptor
