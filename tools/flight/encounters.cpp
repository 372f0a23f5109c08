#include "raptor/tools/flight/encounters.h"

#include "raptor/tools/flight/seen_space.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

std::optional<Encounters::Contact> Encounters::contact(double time, const RigidState& vehicle) const {
  constexpr double kAtRest = 0.15;  // m/s, which a hover in gusts reaches
  const Vec3& place = vehicle.pose.position;
  for (const Walker& walker : scenario_.world->walkers) {
    const Solid solid = Solid::of(walker, time);
    const double distance = solid.distance(place);
    if (distance >= scenario_.settings.vehicle.body_radius) continue;
    constexpr double kInstant = 1e-3;  // s
    const double closing = (distance - solid.distance(place + kInstant * vehicle.velocity)) / kInstant;
    if (closing < kAtRest) return Contact::kStruck;
    return wasSeenInTime(walker, time) ? Contact::kFlownInto : Contact::kSeenLate;
  }
  return std::nullopt;
}

bool Encounters::wasSeenInTime(const Walker& walker, double contact_time) const {
  constexpr double kNotice = 0.5;  // s of unbroken sight
  constexpr double kMemory = 1.5;  // s before the contact would have had to be braked for, that still count
  const Limits limits = Limits::ofPosition(scenario_.settings.limits);
  auto view = std::find_if(views_.rbegin(), views_.rend(), [&](const View& then) {
    const double stopping =
        then.vehicle.velocity.norm() / limits.acceleration + limits.acceleration / limits.jerk;
    return then.time + stopping <= contact_time;
  });
  if (view == views_.rend()) return false;
  const double latest_stop = view->time;
  for (double seen_until = latest_stop; view != views_.rend() && seen_until > latest_stop - kMemory; ++view) {
    if (!walksInPlainView(walker, *view)) seen_until = view->time;
    if (seen_until - view->time >= kNotice) return true;
  }
  return false;
}

/// A person who stands cannot be told from a post.
bool Encounters::walksInPlainView(const Walker& walker, const View& view) const {
  constexpr double kWalking = 0.5;  // m/s
  const World& world = *scenario_.world;
  const Vec3& eye = view.vehicle.pose.position;
  const double inset = std::min(0.3, walker.height / 2);
  Vec3 middle = walker.foot(view.time);
  middle.z() = std::clamp(eye.z(), middle.z() + inset, middle.z() + walker.height - inset);
  const Vec3 across = walker.radius * heading(bearing(middle - eye) + kPi / 2);
  const auto shows = [&](const Vec3& point) {
    const double length = (point - eye).norm() - 1.5 * walker.radius;
    return world.freeRun(eye, (point - eye).normalized(), 0, length, view.time) == length &&
           isInField(scenario_, view.vehicle.pose, point, view.time);
  };
  return walker.velocity(view.time).norm() > kWalking && shows(middle - across) && shows(middle) &&
         shows(middle + across);
}

const char* describe(Encounters::Contact contact) {
  constexpr std::array kTexts{"a mover walked into the vehicle",
                              "the vehicle flew into a mover that it had not seen in time",
                              "the vehicle flew into a mover that it had seen in time"};
  return kTexts.at(static_cast<size_t>(contact));
}

}  // namespace raptor
