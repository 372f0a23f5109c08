#include "raptor/plan_env/map/rig.h"

#include <algorithm>
#include <tuple>

namespace raptor {
namespace {

/// Enough above and below the horizon to fly level without a detour.
constexpr double kAmpleEdge = 0.1;  // rad

double levelMargin(const FieldOfView& view) { return std::min({view.up, view.down, kAmpleEdge}); }

}  // namespace

Rig::Rig(std::vector<FieldOfView> views) : views_(std::move(views)) {
  const auto merit = [](const FieldOfView& view) {
    return std::tuple(levelMargin(view), view.seesAllRound(), -std::abs(view.yaw));
  };
  front_ = *std::max_element(views_.begin(), views_.end(),
                             [&](const FieldOfView& a, const FieldOfView& b) { return merit(a) < merit(b); });
  if (views_.size() == 1) return;
  widenSideways();
  widenUpAndDown();
}

/// The middle moves towards the nose, as far as leaves one sensor's width round it.
void Rig::widenSideways() {
  if (front_.seesAllRound()) return;
  double low = front_.yaw - front_.half_width;
  double high = front_.yaw + front_.half_width;
  for (size_t round = 1; round < views_.size(); ++round) {
    for (const FieldOfView& view : views_) {
      if (levelMargin(view) < kAmpleEdge) continue;
      for (const double middle : {view.yaw - 2 * kPi, view.yaw, view.yaw + 2 * kPi}) {
        if (middle - view.half_width > high || middle + view.half_width < low) continue;
        low = std::min(low, middle - view.half_width);
        high = std::max(high, middle + view.half_width);
      }
    }
  }
  front_.yaw = std::min(std::max(0.0, low + front_.half_width), high - front_.half_width);
  front_.half_width = high - low >= 2 * kPi ? kPi : std::min(front_.yaw - low, high - front_.yaw);
}

/// A vehicle that sees all round does not turn, so it cannot count on a sensor that faces one way.
void Rig::widenUpAndDown() {
  for (size_t round = 1; round < views_.size(); ++round) {
    for (const FieldOfView& view : views_) {
      const bool faces_the_way =
          front_.seesAllRound() ? view.seesAllRound() : view.faces(0, front_.yaw, view.half_width / 2);
      if (!faces_the_way || -view.down > front_.up || view.up < -front_.down) continue;
      front_.up = std::max(front_.up, view.up);
      front_.down = std::max(front_.down, view.down);
    }
  }
}

const FieldOfView* Rig::vertical(bool upwards) const {
  const auto found = std::find_if(views_.begin(), views_.end(), [&](const FieldOfView& view) {
    return view.seesAllRound() && view.edge(upwards) >= kPi / 2 && !view.seesLevel();
  });
  return found == views_.end() ? nullptr : &*found;
}

double Rig::verticalCone(bool upwards) const {
  const FieldOfView* const view = vertical(upwards);
  return view == nullptr ? 0 : view->up + view->down;
}

bool Rig::seesVertically(const Vec3& way) const {
  return way.head<2>().norm() < std::abs(way.z()) * verticalLean(way.z() > 0);
}

double Rig::verticalLean(bool upwards) const { return std::tan(0.6 * verticalCone(upwards)); }

double Rig::slope(bool upwards) const { return std::tan(std::clamp(0.85 * front_.edge(upwards), 0.05, 1.2)); }

bool Rig::faces(double body_yaw, double towards, double margin) const {
  return std::any_of(views_.begin(), views_.end(), [&](const FieldOfView& view) {
    return view.seesLevel() && view.faces(body_yaw, towards, margin);
  });
}

}  // namespace raptor
