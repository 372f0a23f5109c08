#include "raptor/plan_manage/safety/monitor.h"

#include <iterator>

#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

struct MonitorTuning {
  double preview = 3;           ///< s over which a stop heeds movers
  double step = 0.1;            ///< s between two looks at a mover's course
  double worth_changing = 0.9;  ///< of the cost of the motion that is held
};
constexpr MonitorTuning kMonitorTuning;

/// The mover in whose way `course` is about to end, if it keeps its own.
std::optional<Mover> threatTo(const Curve<3>& course, double brake_time,
                              const SafetyMonitor::Review& review) {
  const Envelope& envelope = review.outset.envelope;
  const double time = review.outset.time;
  const double pace = review.outset.state.velocity.norm() / envelope.cruise.velocity;
  const bool arrives = brake_time == kInfinity && course.endTime() < time + review.preview / 2;
  if (brake_time >= time + envelope.latency / 2 && pace >= 0.3 && !arrives) return std::nullopt;
  // A fast vehicle will not stay where this stop ends, so it heeds only what comes soon.
  const double until = time + review.preview * (1 - 0.4 * pace);
  for (double then = time + kMonitorTuning.step; then < until && !envelope.movers.empty();
       then += kMonitorTuning.step) {
    const Vec3 place = course.at(then).position;
    for (const Mover& mover : envelope.movers) {
      if (mover.gapTo(place, then) < envelope.clearance.radius() + kMoverTuning.least_gap) return mover;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Commitment> SafetyMonitor::review(const Review& review, std::optional<Commitment> proposal) {
  const double time = review.outset.time;
  // A plan that must stop at once does not end a dodge, or the two would take turns.
  const double leeway = review.outset.envelope.leeway();
  if (isDodging(time) && proposal && threatTo(proposal->curve(), proposal->brakeTime() - leeway, review))
    proposal.reset();
  std::optional<Commitment> motion = proposal ? std::move(proposal) : keepSound(review);
  if (motion) dodge_end_ = -kInfinity;

  const Curve<3>& course = motion ? motion->curve() : review.held.position;
  const double brake_time = motion ? motion->brakeTime() : isDodging(time) ? time : review.held.brake_time;
  const bool is_emergency = motion ? motion->emergency().has_value() : review.emergency.has_value();
  threat_ = is_emergency ? std::nullopt : threatTo(course, brake_time, review);
  if (auto aside = threat_ ? dodge(review, course) : std::nullopt) {
    dodge_end_ = aside->curve().endTime();
    motion = std::move(aside);
  }
  if (isDodging(time)) threat_.reset();
  return motion;
}

/// The remedies in turn: none, a brake on the held path, a verified evasion, and the least evil.
std::optional<Commitment> SafetyMonitor::keepSound(const Review& review) {
  const Outset& outset = review.outset;
  const Verifier& verifier = outset.verifier;
  const double time = outset.time;
  const Curve<3>& held = review.held.position;
  if (time >= held.endTime()) return std::nullopt;
  const Curve<3> rest = held.between(time, held.endTime());
  const bool trespasses = verifier.firstViolation(rest, time).has_value();
  const bool meets = verifier.firstMeeting(rest, time).has_value();
  const bool stops = review.stops || (isDodging(time) && review.preview == 0);
  if (stops) dodge_end_ = -kInfinity;
  if (!trespasses && !meets && !stops && !review.emergency) return std::nullopt;
  if (auto brake = soonestStop(rest, verifier)) return brake;
  // A vehicle that strays widens its own margin, in which no stop may fit. That is no reason to fly on.
  if (auto brake = stops ? soonestStop(rest, verifier.withCalmMargin()) : std::nullopt) return brake;

  // A map that knows less than when it was verified is no reason to leave it.
  const Verifier::Contact contact = trespasses ? verifier.contact(rest) : Verifier::Contact::kNone;
  if (contact == Verifier::Contact::kNone && !meets && !review.emergency) return std::nullopt;
  if (auto evasion = verifiedEvasion(outset)) return evasion;
  if (contact != Verifier::Contact::kBody && !meets && !review.emergency) return std::nullopt;

  const Emergency why = contact == Verifier::Contact::kBody
                            ? Emergency::kObstacleOnPath
                            : review.emergency.value_or(Emergency::kMoverNear);
  return leastEvil(
      why, {rest, brakeAlong(trace(rest, time, rest.endTime()), time, outset.state, verifier.limits())},
      outset);
}

Commitment SafetyMonitor::takeOver(const Outset& outset) {
  dodge_end_ = -kInfinity;
  const Curve<3> brake = straightBrake(outset.time, outset.state, outset.verifier.limits());
  if (auto verified = outset.verifier.verify(brake)) return *verified;
  if (auto evasion = brake.pieces().empty() ? std::nullopt : verifiedEvasion(outset)) return *evasion;
  return leastEvil(Emergency::kHandOver, {brake}, outset);
}

std::optional<Commitment> SafetyMonitor::verifiedEvasion(const Outset& outset) {
  for (const Curve<3>& curve :
       Stopping(outset, kMonitorTuning.preview, true).find(!outset.envelope.movers.empty(), random_)) {
    if (auto verified = outset.verifier.verify(curve, outset.time)) return verified;
  }
  return std::nullopt;
}

/// The first of `stops` is the one to beat. No mover is worth leaving the space that was seen to be free.
Commitment SafetyMonitor::leastEvil(Emergency why, std::vector<Curve<3>> stops, const Outset& outset) {
  const Verifier& verifier = outset.verifier;
  const Stopping stopping(outset, kMonitorTuning.preview, false);
  if (!stops.front().pieces().empty()) {
    for (Curve<3>& curve : stopping.find(why == Emergency::kMoverNear, random_))
      stops.push_back(std::move(curve));
  }
  const auto rankOf = [&](const Curve<3>& stop) {
    const bool is_first = &stop == &stops.front();
    const bool was_verified =
        is_first && why == Emergency::kMoverNear && verifier.contact(stop) != Verifier::Contact::kBody;
    return std::tuple(!is_first && !withinLimits(stop, verifier.limits()),
                      !was_verified && verifier.firstViolation(stop, outset.time).has_value(),
                      stopping.price(stop) * (is_first ? kMonitorTuning.worth_changing : 1));
  };
  std::vector<std::tuple<bool, bool, double>> ranks;
  std::transform(stops.begin(), stops.end(), std::back_inserter(ranks), rankOf);
  const auto best = stops.begin() + (std::min_element(ranks.begin(), ranks.end()) - ranks.begin());
  return Commitment::inEmergency(why, *best, outset.time);
}

/// To be at rest keeps the promise, but does not keep the vehicle from being walked into.
std::optional<Commitment> SafetyMonitor::dodge(const Review& review, const Curve<3>& course) {
  const Stopping stopping(review.outset, review.preview, true);
  const double bound =
      kMonitorTuning.worth_changing * Stopping(review.outset, review.preview, false).price(course);
  for (const Curve<3>& curve : stopping.find(true, random_)) {
    if (stopping.price(curve) >= bound) break;
    if (auto verified = review.outset.verifier.verify(curve)) return verified;
  }
  return std::nullopt;
}

}  // namespace raptor
