// The whole replan, timed within lock-step flights.
#include <benchmark/benchmark.h>

#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/report/report_files.h"
#include "raptor/uav_simulator/generated_worlds.h"

namespace raptor {
namespace {

/// Forests of density 0.3, one behind the other.
World forests(int count) {
  World world = randomForest(0.3, 1);
  for (int i = 1; i < count; ++i) {
    for (Solid trunk : randomForest(0.3, i + 1).solids) {
      trunk.centre.x() += 40 * i;
      world.solids.push_back(trunk);
    }
    world.goal->x() += 40;
  }
  return world;
}

/// The arguments are the threads, the metres to fly, and the voxel's edge in centimetres.
void replan(benchmark::State& state) {
  Scenario scenario(forests(static_cast<int>(state.range(1)) / 40));
  scenario.settings.planner.threads = static_cast<int>(state.range(0));
  scenario.settings.map.resolution = static_cast<double>(state.range(2)) / 100;
  LockStep loop(scenario);
  FlightResult result;
  while (state.KeepRunning()) result = fly(loop);
  if (!result.reached()) state.SkipWithError("the flight did not arrive");
  state.counters["median_ms"] = 1000 * quantile(result.replan_times, 0.5);
  state.counters["p99_ms"] = 1000 * quantile(result.replan_times, 0.99);
  state.counters["fusion_ms"] = 1000 * quantile(result.fusion_times, 0.5);
  state.counters["flight_s"] = result.score.duration;
  state.counters["memory_cells"] =
      static_cast<double>(loop.planner().mission().mapper().map().memory().cellCount());
}

BENCHMARK(replan)
    ->Args({1, 40, 10})
    ->Args({2, 40, 10})
    ->Args({2, 400, 10})
    ->Args({2, 40, 5})
    ->Iterations(1)
    ->MeasureProcessCPUTime()
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace raptor
