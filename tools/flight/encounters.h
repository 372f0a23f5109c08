#pragma once

#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// Judges the fourth part of the promise, from the true flight alone.
class Encounters {
 public:
  enum class Contact {
    kStruck,     ///< the vehicle was at rest, or on its way from the walker
    kSeenLate,   ///< it flew into a walker that it had not seen in time
    kFlownInto,  ///< it flew into one that it had: a breach
  };

  explicit Encounters(const Scenario& scenario) : scenario_(scenario) {}

  /// Call it whenever the sensors look.
  void addView(double time, const RigidState& vehicle) { views_.push_back({time, vehicle}); }

  /// Nothing unless the body touches a walker.
  std::optional<Contact> contact(double time, const RigidState& vehicle) const;

 private:
  struct View {
    double time;
    RigidState vehicle;
  };

  bool wasSeenInTime(const Walker& walker, double contact_time) const;
  bool walksInPlainView(const Walker& walker, const View& view) const;

  const Scenario& scenario_;
  std::vector<View> views_;
};

const char* describe(Encounters::Contact contact);

}  // namespace raptor
