#pragma once

namespace raptor {

/// How much room the vehicle needs. There is one radius, which the verifier keeps from all that may be solid.
/// Searches and the optimiser measure less exactly, so each asks for what its own measure must read.
class ClearanceModel {
 public:
  /// What the verifier will say of a place at which a measure reads that much.
  enum Fit {
    kMayPass,
    kWillPass,
    kAimedFor,  ///< it will pass though a soft cost gives way a little
  };

  ClearanceModel() = default;
  ClearanceModel(double body_radius, double margin, double resolution)
      : body_radius_(body_radius), margin_(margin), resolution_(resolution) {}

  double bodyRadius() const { return body_radius_; }
  /// The body and its tracking margin.
  double radius() const { return body_radius_ + margin_; }

  /// In the ESDF, which is interpolated.
  double inField(Fit fit) const {
    return radius() + resolution_ * (fit == kMayPass ? 0.1 : fit == kWillPass ? 0.2 : 0.38);
  }
  /// To the centres of voxels, as the long-term memory measures: half an edge more, to half a diagonal.
  double toCentres(Fit fit) const { return radius() + resolution_ * (fit == kMayPass ? 0.5 : 0.9); }
  /// Whether a path that comes this near runs into something, so that no small shift will mend it.
  bool isBlockedAt(double distance) const { return distance < radius() / 2; }

 private:
  double body_radius_ = 0;
  double margin_ = 0;
  double resolution_ = 0;
};

}  // namespace raptor
