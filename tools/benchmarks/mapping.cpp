// Fusing a frame and updating the ESDF, beside a plain reference and OctoMap on the same frames.
#include <benchmark/benchmark.h>
#include <octomap/OcTree.h>

#include <filesystem>

#include "raptor/plan_env/map/distance_transform.h"
#include "raptor/plan_env/map/esdf.h"
#include "raptor/tools/cli/folder_source.h"
#include "raptor/uav_simulator/generated_worlds.h"
#include "raptor/uav_simulator/simulated_camera.h"
#include "raptor/uav_simulator/simulated_lidar.h"

namespace raptor {
namespace {

/// Each frame's mount is its pose in the world.
struct Sequence {
  std::vector<DepthFrame> frames;
  std::optional<World> truth;
};

/// Three metres of flight through trunks and poles of 4 cm radius.
Sequence renderedFrames(int width, int height) {
  World world = randomForest(0.2, 1);
  Random random(1);
  for (int i = 0; i < 40; ++i) {
    world.solids.push_back(Solid::cylinder(random.uniform(-17, -12), random.uniform(-4, 4), 0.04, 6));
  }
  const auto renderer = makeCpuRenderer(world);
  SimulatedCamera camera({width, height}, {}, 1);
  Sequence sequence{{}, world};
  for (int i = 0; i < 30; ++i) {
    const Pose body{rotationFromAngles(0, 0.05, 0.01 * i), {-21 + 0.1 * i, 0, 1}};
    DepthFrame& frame = sequence.frames.emplace_back(camera.capture(*renderer, 0, body));
    frame.mount = body * frame.mount;
  }
  return sequence;
}

/// The window that a replan's ESDF covers: the horizon ahead, and the roadmap's reach to each side.
Box esdfWindow(const Pose& eye) { return {eye.position - Vec3(1, 3, 1.4), eye.position + Vec3(8, 3, 1.4)}; }

template <class Visit>
void forEveryThirdReading(const DepthFrame& frame, const Visit& visit) {
  const Camera& camera = frame.camera;
  for (int v = 0; v < camera.height; v += 3) {
    for (int u = 0; u < camera.width; u += 3) {
      const double depth = frame.millimetres[v * camera.width + u] / 1000.0;
      if (depth > 0)
        visit(frame.mount * Vec3(depth * Vec3((u - camera.cx) / camera.fx, (v - camera.cy) / camera.fy, 1)));
    }
  }
}

class OurMap {
 public:
  explicit OurMap(const Settings& settings) : map_(settings) {}

  void add(DepthFrame& frame) {
    const Pose eye = std::exchange(frame.mount, Pose());
    map_.fuse(frame, eye);
    frame.mount = eye;
    esdf_.update(map_.grid(), esdfWindow(eye), 0.75);
  }
  std::vector<Vec3> occupied() const { return map_.grid().centresFrom(odds::kOccupied); }

 private:
  WorldMap map_;
  Esdf esdf_;
};

/// A ray for every third pixel each way, one update a voxel a frame, and a full signed transform of the
/// window.
class PlainMap {
 public:
  explicit PlainMap(const Settings& settings) : grid_(settings.map), range_(settings.sensor.max_range) {}

  void add(const DepthFrame& frame) {
    const Vec3& eye = frame.mount.position;
    grid_.follow(eye);
    updated_.assign(grid_.window().count(), false);
    forEveryThirdReading(frame, [&](const Vec3& point) {
      if ((point - eye).norm() <= range_) update(voxelOf(point, grid_.resolution()), true);
    });
    forEveryThirdReading(frame,
                         [&](const Vec3& point) { castRay(eye, eye + clampNorm<3>(point - eye, range_)); });

    const VoxelBox box = VoxelBox::covering(esdfWindow(frame.mount), grid_.resolution());
    for (const bool inside : {false, true}) {
      field_.clear();
      box.forEach([&](const Voxel& voxel) {
        field_.push_back(odds::isObstacle(grid_.at(voxel)) == inside ? 1e6F : 0);
      });
      transformByScan(field_, box.size);
      for (float& value : field_) value = std::sqrt(value);
    }
  }
  std::vector<Vec3> occupied() const { return grid_.centresFrom(odds::kOccupied); }

 private:
  void update(const Voxel& voxel, bool hit) {
    if (!grid_.window().contains(voxel) || updated_[grid_.window().index(voxel)]) return;
    updated_[grid_.window().index(voxel)] = true;
    *grid_.data(voxel) =
        hit ? odds::afterHit(*grid_.data(voxel)) : odds::afterMiss(*grid_.data(voxel), odds::kMiss);
  }

  /// Amanatides and Woo's traversal.
  void castRay(const Vec3& from, const Vec3& to) {
    const double size = grid_.resolution();
    Voxel voxel = voxelOf(from, size);
    const Voxel step = (to - from).cwiseSign().cast<int>();
    const Vec3 per_voxel = size * (to - from).cwiseAbs().cwiseMax(1e-12).cwiseInverse();
    Vec3 next =
        (centreOf(voxel, size) + step.cast<double>() * size / 2 - from).cwiseAbs().cwiseProduct(per_voxel) /
        size;
    for (int axis = 0; next.minCoeff(&axis) < 1; next[axis] += per_voxel[axis]) {
      update(voxel, false);
      voxel[axis] += step[axis];
    }
  }

  OccupancyGrid grid_;
  double range_;
  std::vector<bool> updated_;
  std::vector<float> field_;
};

/// The same rays, in its quickest mode, and with no distance field.
class OctoMap {
 public:
  explicit OctoMap(const Settings& settings)
      : tree_(settings.map.resolution), range_(settings.sensor.max_range) {}

  void add(const DepthFrame& frame) {
    octomap::Pointcloud cloud;
    forEveryThirdReading(frame, [&](const Vec3& point) { cloud.push_back(convert(point)); });
    tree_.insertPointCloud(cloud, convert(frame.mount.position), range_, true, true);
  }
  std::vector<Vec3> occupied() const {
    std::vector<Vec3> centres;
    for (auto leaf = tree_.begin_leafs(); leaf != tree_.end_leafs(); ++leaf) {
      if (tree_.isNodeOccupied(*leaf)) centres.emplace_back(leaf.getX(), leaf.getY(), leaf.getZ());
    }
    return centres;
  }

 private:
  static octomap::point3d convert(const Vec3& point) {
    const Eigen::Vector3f single = point.cast<float>();
    return {single.x(), single.y(), single.z()};
  }

  octomap::OcTree tree_;
  double range_;
};

/// Counts the solids that the map shows near the flight's height, and its voxels that are far from any
/// surface.
void judgeMap(benchmark::State& state, const std::vector<Vec3>& occupied, const Sequence& sequence) {
  state.counters["voxels"] = static_cast<double>(occupied.size());
  if (!sequence.truth) return;
  for (const Solid& solid : sequence.truth->solids) {
    const auto shows = [&](const Vec3& centre) {
      return std::abs(centre.z() - 1) < 0.5 && solid.distance(centre) < 0.1;
    };
    state.counters[solid.half.x() < 0.1 ? "poles" : "trunks"] +=
        std::any_of(occupied.begin(), occupied.end(), shows) ? 1 : 0;
  }
  const auto stray = [&](const Vec3& centre) { return sequence.truth->distance(centre) > 0.2; };
  state.counters["strays"] = static_cast<double>(std::count_if(occupied.begin(), occupied.end(), stray));
}

template <class Map>
void fuseAll(benchmark::State& state, Sequence sequence, double resolution) {
  Settings settings;
  settings.map.resolution = resolution;
  Map map(settings);
  map.add(sequence.frames.front());  // allocates
  size_t next = 0;
  while (state.KeepRunning()) map.add(sequence.frames[++next % sequence.frames.size()]);
  judgeMap(state, map.occupied(), sequence);
}

/// The arguments are the image's width and height, and the voxel's edge in centimetres.
template <class Map>
void mapRendered(benchmark::State& state) {
  fuseAll<Map>(state, renderedFrames(static_cast<int>(state.range(0)), static_cast<int>(state.range(1))),
               static_cast<double>(state.range(2)) / 100);
}

template <class Map>
void mapCabinet(benchmark::State& state) {
  const char* const data = std::getenv("RAPTOR_DATA");
  if (data == nullptr) return state.SkipWithError("set RAPTOR_DATA to the folder that holds tum_cabinet");
  Sequence sequence;
  readFolder(std::string(data) + "/tum_cabinet", [&](DepthFrame frame, const Pose& eye) {
    frame.mount = eye;
    sequence.frames.push_back(std::move(frame));
  });
  fuseAll<Map>(state, std::move(sequence), 0.1);
}

/// The argument is the rays a sweep, at ten sweeps a second.
void mapLidar(benchmark::State& state) {
  const World world = randomForest(0.2, 1);
  const Settings settings;
  const Pose body{Mat3::Identity(), {-17, 0, 1}};
  SimulatedLidar lidar({static_cast<int>(state.range(0))}, settings.lidar, 1);
  std::optional<CloudFrame> cloud;
  while (!cloud) cloud = lidar.scan(*makeCpuRenderer(world), 0, body);
  WorldMap map(settings);
  while (state.KeepRunning()) map.fuse(*cloud, body);
}

void once(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->Iterations(29); }
void circuit(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->Iterations(57); }

BENCHMARK(mapRendered<OurMap>)->Args({640, 480, 10})->Args({1280, 720, 10})->Args({640, 480, 5})->Apply(once);
BENCHMARK(mapRendered<PlainMap>)->Args({640, 480, 10})->Apply(once);
BENCHMARK(mapRendered<OctoMap>)->Args({640, 480, 10})->Apply(once);
BENCHMARK(mapCabinet<OurMap>)->Apply(circuit);
BENCHMARK(mapCabinet<PlainMap>)->Apply(circuit);
BENCHMARK(mapCabinet<OctoMap>)->Apply(circuit);
BENCHMARK(mapLidar)->Arg(10000)->Arg(20000)->Arg(40000)->Apply(once);

}  // namespace
}  // namespace raptor
