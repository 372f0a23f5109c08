#include "raptor/plan_manage/replan/ramp.h"

namespace raptor {
namespace {

/// How the sensor's view bounds a climb, or a descent: all of the body's way must show, and early enough.
class Incline {
 public:
  Incline(bool climbs, const Envelope& envelope) : range_(envelope.view().range) {
    double angle = std::min(envelope.view().edge(climbs), 0.9);
    height_ = (envelope.clearance.radius() + envelope.resolution) / square(std::cos(angle));
    by_braking_ = climbs && std::tan(angle) * range_ < 1.5 * height_;
    if (by_braking_) angle += 0.8 * std::atan(envelope.cruise.acceleration / kGravity);
    edge_ = std::tan(std::max(angle, 0.1));
    slope_ = std::max(edge_ - height_ / (0.9 * range_), edge_ / 3);
  }

  /// From rest, the view has to clear the body first.
  double riseOver(double run, bool under_way) const {
    const double in_one_view = std::min(run, range_);
    return std::max(under_way ? slope_ * run : 0,
                    edge_ * in_one_view - height_ + slope_ * (run - in_one_view));
  }
  double runFor(double rise) const { return std::max((rise + height_) / edge_, rise / slope_); }

  /// A sensor that points so far down that it cannot see a level way sees up only as the vehicle brakes.
  bool isSeenByBraking() const { return by_braking_; }

 private:
  double range_;
  double height_;
  double edge_;
  double slope_;
  bool by_braking_;
};

/// By how much `place` lies above, or below, the steepest way to it.
double shortfallTo(const State<3>& state, const Vec3& place, const Envelope& envelope) {
  const Vec3 way = place - state.position;
  const bool under_way =
      state.velocity.head<2>().dot(way.head<2>().normalized()) > 0.3 * envelope.cruise.velocity;
  return std::abs(way.z()) - Incline(way.z() > 0, envelope).riseOver(way.head<2>().norm(), under_way);
}

/// The share of the line that can be flown before it comes near something remembered, or the fence.
double clearShare(const Vec3& from, const Vec3& to, const WorldMap& map, const Envelope& envelope) {
  const double clearance = envelope.clearance.toCentres(ClearanceModel::kWillPass);
  const double total = (to - from).norm();
  for (double along = 2 * clearance; along < total + clearance; along += clearance) {
    const Vec3 point = from + (to - from) * (along / total);
    if (map.memory().isNear(point, clearance) || envelope.fence.depthAt(point) < clearance)
      return std::min((along - 1.5 * clearance) / total, 1.0);
  }
  return 1;
}

/// The turning points that make the way just long enough lie on an ellipse. Of those, this takes the one with
/// the least turning, or failing that, the furthest towards one that walls allow. A sharp turn gets a level
/// stretch before it, as the way back would otherwise begin in space that the sensor could not see on the way
/// out.
Path chooseTurn(const Vec3& here, double course, const Vec3& summit, const WorldMap& map,
                const Envelope& envelope) {
  constexpr int kHeadings = 24;
  constexpr double kCutShort = 5;  // rad² of turning that it is worth, to get all the way
  constexpr double kBlocked = 2;   // and to have a clear way on from there
  constexpr double kSharp = 2;     // rad
  constexpr double kSpare = 0.4;   // m
  constexpr double kWidest = 14;   // m past the summit
  const Vec3 way = summit - here;
  const double direct = way.head<2>().norm();
  const Incline incline(way.z() > 0, envelope);
  const double rise = std::abs(way.z());
  const double run =
      std::max({1.08 * incline.runFor(rise), 2 * incline.runFor(rise / 2) + kSpare, 1.02 * direct});
  Path best;
  double least = kInfinity;
  for (int i = 0; i < kHeadings; ++i) {
    const int steps = (i + 1) / 2;
    const double turn = (i % 2 == 0 ? 1 : -1) * steps * 2 * kPi / kHeadings;
    const Vec3 direction = heading(course + turn);
    const double first =
        std::min((square(run) - square(direct)) / (2 * (run - direction.dot(way))), direct + kWidest);
    const double corner = std::abs(wrapAngle(bearing(way - first * direction) - course - turn));
    double cost = square(turn) + square(corner);
    if (cost >= least) continue;
    const double level = corner > kSharp && !envelope.view().seesAllRound() ? 0.6 * incline.runFor(0) : 0;
    const auto placeAt = [&](double along, double knee) {
      const double climbed = std::min(rise * knee / run, incline.riseOver(knee, false));
      return Vec3(here + along * direction + std::copysign(climbed, way.z()) * Vec3::UnitZ());
    };
    const double wanted = first + level / 2;
    const double share = clearShare(here, placeAt(wanted, wanted - level), map, envelope);
    const double reach = share * wanted;
    if (reach < std::min(incline.runFor(0) + 0.2, wanted) || reach < level + 0.2) continue;
    const Vec3 end = placeAt(reach, reach - level);
    cost += kCutShort * (1 - share);
    if (cost < least && clearShare(end, summit, map, envelope) < 0.9) cost += kBlocked;
    if (cost >= least) continue;
    least = cost;
    best = level > 0 ? Path{placeAt(reach - level, reach - level), end} : Path{end};
  }
  return best;
}

/// With a sensor that looks along it, the lower end of a steep way is flown straight up or down. This is the
/// corner between that and the level part, if both are clear.
std::optional<Vec3> verticalCorner(const Vec3& here, const Vec3& summit, const WorldMap& map,
                                   const Envelope& envelope) {
  const bool climbs = summit.z() > here.z();
  Vec3 corner = climbs ? here : summit;
  corner.z() = std::max(here.z(), summit.z());
  const bool is_open = envelope.rig.vertical(climbs) != nullptr &&
                       clearShare(here, corner, map, envelope) == 1 &&
                       clearShare(corner, summit, map, envelope) > 0.9;
  return is_open ? std::optional(corner) : std::nullopt;
}

}  // namespace

Path climbEarly(const Vec3& here, const Vec3& summit, const Envelope& envelope) {
  constexpr double kTall = 2;  // m
  const Vec3 way = summit - here;
  const double share = Incline(true, envelope).runFor(way.z()) / way.head<2>().norm();
  if (way.z() < kTall || share >= 1) return {here, summit};
  // A gentle way is steepened by a half at most.
  return {here, here + way.cwiseProduct(Vec3(1, 1, 0)) * std::max(share, 0.67) + way.z() * Vec3::UnitZ(),
          summit};
}

/// Brings the turn nearer if something has turned up before it. That is better than trying other ways, which
/// only look open because they have not been seen. False if too little of the way is left.
bool Ramp::keepsClear(const Vec3& here, const WorldMap& map, const Envelope& envelope) {
  constexpr double kLeastShare = 0.55;
  const double share = clearShare(here, points_.back(), map, envelope);
  if (share > 0.9 || (points_.back() - here).norm() < 0.7) return true;
  for (Vec3& point : points_) point = here + share * (point - here);
  return share > kLeastShare;
}

void Ramp::update(const State<3>& state, double yaw, const Vec3& summit, const WorldMap& map,
                  const Verifier& verifier, const Envelope& envelope) {
  constexpr double kSlack = 0.1;          // m of height
  constexpr double kSeenOnArrival = 0.8;  // m of height
  constexpr double kReached = 0.3;        // m
  const Vec3& here = state.position;
  const Vec3 way = summit - here;
  const auto isNear = [&](const Vec3& place, double reach) {
    return (place - here).head<2>().norm() < reach && !envelope.rig.seesVertically(place - here);
  };
  summit_ = summit;
  if ((std::abs(way.z()) < 0.5 && verifier.hasRoomAt(summit)) || verifier.isSeenFree(here, summit) ||
      envelope.rig.seesVertically(way))
    return drop();
  if (points_.size() > 1 && isNear(points_.front(), kReached + 0.2 * state.velocity.norm()))
    points_.erase(points_.begin());
  const bool at_turn = points_.size() == 1 && isNear(points_.front(), kReached);

  const Incline incline(way.z() > 0, envelope);
  if (incline.isSeenByBraking() && way.z() > kSlack && way.norm() < envelope.view().range) {
    const double spare = way.head<2>().norm() - incline.runFor(way.z());
    if (points_.empty() || (at_turn && state.velocity.isZero()))
      points_ = {here + heading(bearing(way)) * (spare > 0 ? std::max(spare, 1.5) : spare - 2.5)};
    stops_ = true;
    return;
  }

  const bool is_ramping = !points_.empty() && !at_turn;
  // As it brakes for the top of a climb, the vehicle pitches up and sees a little more.
  const double slack = is_ramping ? 0 : way.z() > 0 && !state.velocity.isZero() ? kSeenOnArrival : kSlack;
  if (!(is_ramping && stops_) &&
      shortfallTo(at_turn && stops_ ? State<3>{points_.back()} : state, summit, envelope) < slack)
    return drop();
  double course = state.velocity.head<2>().norm() > 0.5 ? bearing(state.velocity) : yaw;
  if (is_ramping && envelope.rig.seesVertically(points_.front() - here) && keepsClear(here, map, envelope))
    return;
  if (const auto corner = verticalCorner(here, summit, map, envelope)) {
    points_ = {*corner};
    stops_ = false;
    return;
  }
  if (is_ramping) {
    if (shortfallTo(state, points_.front(), envelope) < 4 * kSlack && keepsClear(here, map, envelope)) return;
    course = bearing(points_.back() - here);
  }
  points_ = chooseTurn(here, course, summit, map, envelope);
  stops_ = points_.size() > 1;
}

}  // namespace raptor
