#include "raptor/plan_manage/replan/manoeuvre.h"

#include <utility>

#include "raptor/bspline_opt/path_guided.h"

namespace raptor {
namespace {

constexpr double kHorizon = 3;     // s
constexpr double kSteering = 0.2;  // s in which a manoeuvre makes up a small error of velocity

Path wayOf(const WeaveProblem& problem) {
  const LocalTarget& target = problem.target;
  Path way = trace(problem.plan);
  if (!target.stops())
    way.emplace_back(target.position + target.velocity.normalized() * std::clamp(target.beyond, 4.0, 12.0));
  return resample(way, std::clamp(static_cast<int>(length(way) / 0.5), 2, 200));
}

}  // namespace

ManoeuvreTrial::ManoeuvreTrial(const WeaveProblem& problem, double patience)
    : problem_(problem),
      hazard_(problem.envelope, problem.time, problem.start.position, problem.yaw, patience),
      limits_{0.985 * problem.envelope.cruise.velocity, 0.97 * problem.envelope.limits.acceleration,
              0.97 * problem.envelope.limits.jerk},
      step_(std::clamp(0.45 / limits_.velocity, 0.06, 0.15)),
      steps_(static_cast<int>(std::lround(kHorizon / step_))),
      way_(wayOf(problem)),
      spacing_(std::max(length(way_) / static_cast<double>(way_.size() - 1), 1e-3)) {}

size_t ManoeuvreTrial::markBeyond(size_t mark, double distance) const {
  return std::min(mark + static_cast<size_t>(distance / spacing_), way_.size() - 1);
}

Vec<2> ManoeuvreTrial::onward() const {
  return (way_[markBeyond(0, 6)] - problem_.start.position).head<2>().normalized() * limits_.velocity;
}

template <class Wanted, class Visit>
void ManoeuvreTrial::fly(const Wanted& wanted, double response, const Visit& visit) const {
  constexpr double kLead = 1.5;  // m along the way, to the height that it makes for
  State<3> state = problem_.start;
  size_t mark = 0;
  for (int step = 1; step <= steps_; ++step) {
    const Vec<2> level = wanted(step * step_);
    const double slope = (way_[markBeyond(mark, kLead)].z() - state.position.z()) / kLead;
    const Vec3 velocity =
        clampNorm<3>({level.x(), level.y(), slope * std::max(level.norm(), 0.7)}, limits_.velocity);
    const Vec3 coasting = state.velocity + state.acceleration * step_ / 2;
    const Vec3 acceleration = clampNorm<3>((velocity - coasting) / response, limits_.acceleration);
    state = state.after(clampNorm<3>((acceleration - state.acceleration) / step_, limits_.jerk), step_);
    const auto away = [&](size_t i) { return (way_[i] - state.position).squaredNorm(); };
    while (mark + 1 < way_.size() && away(mark + 1) <= away(mark)) ++mark;
    if (!visit(step, state, mark)) return;
  }
}

template <class Wanted>
ManoeuvreTrial::Price ManoeuvreTrial::priceOf(const Wanted& wanted, double response, double bound) const {
  constexpr double kFading = 3.3;  // s; what lies further ahead can still be mended
  constexpr double kJerk = 0.0009;
  // Time that is lost behind a lone walker goes on being lost after the horizon. A crowd soon changes.
  const double haste = 2 - hazard_.wariness();
  const double least_time = timeToGo(problem_.start, 0);
  const double fading = std::exp(-step_ / kFading);
  double weight = step_;
  Vec3 acceleration = problem_.start.acceleration;
  Price price;
  fly(wanted, response, [&](int step, const State<3>& state, size_t mark) {
    const double ahead = step * step_;
    const double jerk = (state.acceleration - std::exchange(acceleration, state.acceleration)).squaredNorm();
    const double known = hazard_.ofKnown(state.position, state.velocity, ahead);
    const double unseen = problem_.target.stops() ? 0 : hazard_.ofUnseen(state.velocity, ahead);
    weight *= fading;
    price.movers += weight * known;
    price.total += weight * (known + unseen + rateOfStillThings(state, ahead) + kJerk * jerk / square(step_));
    // Time counts half-way too, or a manoeuvre that puts off its start would be as good as any.
    const double share = step == steps_ ? 0.7 : step == steps_ / 2 ? 0.3 : 0;
    if (share > 0) price.total += haste * share * (ahead + timeToGo(state, mark) - least_time);
    if (price.total > bound) price.total = kInfinity;
    return price.total < kInfinity;
  });
  return price;
}

/// For coming near them, and for a stop that would soon lie in space that has not been seen.
double ManoeuvreTrial::rateOfStillThings(const State<3>& state, double ahead) const {
  constexpr double kTouching = 300;
  constexpr double kNear = 2;
  constexpr double kBlind = 1;
  constexpr double kComfort = 0.3;  // m
  constexpr double kLooking = 1;    // s, after which the sensor will have seen more
  const ClearanceModel& clearance = problem_.envelope.clearance;
  const double needed = clearance.inField(ClearanceModel::kAimedFor);
  const double spare = problem_.esdf.distance(state.position) - needed;
  double rate =
      kTouching * square(std::max(0.03 - spare, 0.0)) + kNear * square(std::max(kComfort - spare, 0.0));
  if (ahead >= kLooking) return rate;
  const double speed = state.velocity.norm();
  const Vec3 stop =
      state.position + state.velocity.normalized() * (limits_.stoppingDistance(speed, 0.1) + needed);
  for (const double side : {-1, 1}) {
    if (!odds::isFree(problem_.grid.at(Vec3(stop + side * clearance.radius() * Vec3::UnitZ()))))
      rate += kBlind * (1 - ahead / kLooking) * std::min(speed, 1.0);
  }
  return rate;
}

/// Straight to a point well along the way, and on from there.
double ManoeuvreTrial::timeToGo(const State<3>& state, size_t mark) const {
  constexpr double kRejoined = 8;  // m
  const size_t aim = markBeyond(mark, kRejoined);
  const Vec3 straight = way_[aim] - state.position;
  const double left = straight.norm() + static_cast<double>(way_.size() - 1 - aim) * spacing_;
  const double speed = std::min(
      limits_.velocity, problem_.target.stops() ? std::sqrt(1.2 * limits_.acceleration * left) : kInfinity);
  return (left +
          (state.velocity - speed * straight.normalized()).squaredNorm() / (2 * limits_.acceleration)) /
         limits_.velocity;
}

ManoeuvreTrial::Price ManoeuvreTrial::priceOfPlan() const {
  return priceOf([&](double ahead) -> Vec<2> { return problem_.plan.velocity(ahead + step_ / 2).head<2>(); },
                 step_, kInfinity);
}

double ManoeuvreTrial::price(const Manoeuvre& manoeuvre, double bound) const {
  return priceOf([&](double ahead) { return manoeuvre.velocityAt(problem_.time + ahead); }, kSteering, bound)
      .total;
}

BSpline<3> ManoeuvreTrial::spline(const Manoeuvre& manoeuvre) const {
  BSpline<3> spline{std::vector<Vec3>(3), step_};
  spline.startIn(problem_.start);
  fly([&](double ahead) { return manoeuvre.velocityAt(problem_.time + ahead); }, kSteering,
      [&](int /*step*/, const State<3>& state, size_t /*mark*/) {
        spline.points.emplace_back(state.position +
                                   step_ * (state.velocity + step_ / 3 * state.acceleration));
        return true;
      });
  return spline;
}

}  // namespace raptor
