#pragma once

#include <vector>

#include "raptor/common/field_of_view.h"

namespace raptor {

/// What the working sensors can see together: which directions, and at which heading.
class Rig {
 public:
  Rig() = default;
  /// There must be at least one.
  explicit Rig(std::vector<FieldOfView> views);

  const std::vector<FieldOfView>& views() const { return views_; }

  /// The view that is turned towards the way: that of the best sensor for level flight, widened by those that
  /// adjoin it to the sides, above and below.
  const FieldOfView& front() const { return front_; }

  /// The sensor that looks straight up, or straight down; null if there is none.
  const FieldOfView* vertical(bool upwards) const;
  /// The half-angle of the cone about the vertical that it sees; 0 if there is none.
  double verticalCone(bool upwards) const;
  /// Whether a `way` lies well inside such a cone.
  bool seesVertically(const Vec3& way) const;
  /// The greatest run over rise of such a way.
  double verticalLean(bool upwards) const;

  /// The steepest rise over run at which a way stays well inside the front view.
  double slope(bool upwards) const;

  /// Whether any sensor that sees level faces the bearing `towards`, as FieldOfView::faces().
  bool faces(double body_yaw, double towards, double margin = 0) const;

 private:
  void widenSideways();
  void widenUpAndDown();

  std::vector<FieldOfView> views_;
  FieldOfView front_;
};

}  // namespace raptor
