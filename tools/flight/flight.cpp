#include "raptor/tools/flight/flight.h"

namespace raptor {

FlightResult fly(LockStep& loop, const FlightWatcher& watch) {
  constexpr double kLongestSilence = 0.05;  // s
  const Scenario& scenario = loop.scenario();
  Sortie sortie(scenario);
  Judge judge(scenario, sortie, kLongestSilence);
  for (Observation now = loop.observe(); judge.observe(now); now = loop.observe()) {
    const std::optional<Sortie::Stage> stage = sortie.advance(now);
    if (stage == Sortie::Stage::kTakeOff) loop.takeOff();
    if (stage == Sortie::Stage::kGoal) loop.sendGoal();
    if (stage == Sortie::Stage::kLanding) loop.land();
    const double cancel_in = scenario.faults.cancel_at - loop.time();
    if (loop.time() >= 0 && cancel_in >= 0 && cancel_in < LockStep::kTick) loop.cancel();
    loop.tick();
    if (watch && loop.time() > 0) watch(loop);
  }
  FlightResult result = judge.finish(loop.observe());
  result.replan_times = loop.replanTimes();
  result.fusion_times = loop.fusionTimes();
  return result;
}

FlightResult fly(const Scenario& scenario, const FlightWatcher& watch) {
  LockStep loop(scenario);
  return fly(loop, watch);
}

}  // namespace raptor
