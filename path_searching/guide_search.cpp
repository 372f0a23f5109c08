#include "raptor/path_searching/guide_search.h"

#include <queue>

#include "raptor/path_searching/coarse_space.h"

namespace raptor {
namespace {

constexpr double kGreed = 1.3;      // weight of the heuristic: a guide need not be the very shortest
constexpr double kClimbCost = 2;    // of a metre up or down, on top of its length
constexpr double kTightCost = 0.3;  // of a metre beside an obstacle, likewise
constexpr double kTurnCost = 3;     // m, for setting off straight back
constexpr double kFarthest = 400;   // voxels: a more distant goal is approached in stages
constexpr double kHeadroom = 8;     // m above the start and the goal

struct Move {
  Voxel step;
  double cost;  ///< in cells
};

/// Eight level moves, and climbs and descents in the same directions that are no steeper than the `slopes`.
std::vector<Move> movesFor(const Slopes& slopes) {
  std::vector<Move> moves;
  VoxelBox{Voxel(-1, -1, -1), Voxel(3, 3, 3)}.forEach([&](Voxel step) {
    const double run = std::hypot(step.x(), step.y());
    const double slope = slopes.of(step.z());
    if (run == 0 && (step.z() == 0 || slope < kInfinity)) return;
    if (step.z() != 0 && slope < kInfinity)
      step.head<2>() *= static_cast<int>(std::ceil(1 / (run * std::max(slope, 0.1))));
    moves.push_back({step, step.cast<double>().norm() + kClimbCost * std::abs(step.z())});
  });
  return moves;
}

class AStar {
 public:
  AStar(const CoarseSpace& space, const GuideQuery& query, double cell_size)
      : space_(space),
        query_(query),
        cell_size_(cell_size),
        moves_(movesFor(query.slopes)),
        costs_(space.cells().count(), std::numeric_limits<float>::infinity()),
        came_by_(costs_.size(), kFromStart),
        done_(costs_.size()) {}

  /// Ends in sight of `goal`, or anywhere within `enough` of it.
  std::optional<Path> run(const Vec3& start, const Vec3& goal, double enough) {
    goal_ = goal;
    VoxelBox{space_.cellOf(start) - Voxel::Ones(), Voxel::Constant(3)}.forEach([&](const Voxel& cell) {
      if (!isPassable(cell) || !space_.sees(start, space_.anchor(cell))) return;
      const Vec3 leg = space_.anchor(cell) - start;
      open(cell, leg.norm() + kClimbCost * std::abs(leg.z()), kFromStart);
    });
    while (!queue_.empty()) {
      const size_t index = queue_.top().second;
      queue_.pop();
      if (done_[index]) continue;
      done_[index] = true;
      const Voxel cell = space_.cells().voxelAt(index);
      const Vec3 here = space_.anchor(cell);
      const double away = (here - goal).norm();
      if (away < enough || (away < 1.5 * cell_size_ && space_.sees(here, goal))) return trace(cell, start);
      expand(cell, here);
    }
    return std::nullopt;
  }

 private:
  static constexpr uint8_t kFromStart = 255;

  bool isPassable(const Voxel& cell) const {
    return space_.cells().contains(cell) && !space_.isShut(space_.cells().index(cell));
  }

  void open(const Voxel& cell, double cost, uint8_t move) {
    const size_t index = space_.cells().index(cell);
    costs_[index] = static_cast<float>(cost);
    came_by_[index] = move;
    const Vec3 rest = goal_ - centreOf(cell, cell_size_);
    queue_.emplace(cost + kGreed * (rest.norm() + kClimbCost * std::abs(rest.z())), index);
  }

  void expand(const Voxel& cell, const Vec3& here) {
    constexpr double kTurningRoom = 2;  // m
    const size_t from = space_.cells().index(cell);
    const bool setting_off = (here - query_.start).norm() < kTurningRoom;
    for (size_t i = 0; i < moves_.size(); ++i) {
      const Move& move = moves_[i];
      const Voxel next = cell + move.step;
      if (!isPassable(next)) continue;
      const size_t to = space_.cells().index(next);
      double rate = space_.isWideOpen(to) ? 1 : 1 + kTightCost;
      if (setting_off) {
        rate += kTurnCost / kTurningRoom *
                std::max(0.0, -query_.direction.dot(move.step.cast<double>().normalized()));
      }
      const double cost = costs_[from] + rate * move.cost * cell_size_;
      if (done_[to] || cost >= costs_[to]) continue;
      const bool plainly_open = move.step.z() == 0 && space_.isWideOpen(from) && space_.isWideOpen(to);
      if (plainly_open || space_.sees(here, space_.anchor(next))) open(next, cost, static_cast<uint8_t>(i));
    }
  }

  Path trace(Voxel cell, const Vec3& start) const {
    Path path{goal_};
    while (true) {
      path.push_back(space_.anchor(cell));
      const uint8_t move = came_by_[space_.cells().index(cell)];
      if (move == kFromStart) break;
      cell -= moves_[move].step;
    }
    path.push_back(start);
    std::reverse(path.begin(), path.end());
    return path;
  }

  using Entry = std::pair<double, size_t>;
  const CoarseSpace& space_;
  const GuideQuery& query_;
  double cell_size_;
  Vec3 goal_ = Vec3::Zero();
  std::vector<Move> moves_;
  std::vector<float> costs_;
  std::vector<uint8_t> came_by_;
  std::vector<bool> done_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

Path straighten(const CoarseSpace& space, const Path& path, const Slopes& slopes) {
  const auto joins = [&](const Vec3& a, const Vec3& b) {
    constexpr double kRoomToWind = 5;  // m: the route eases a steep stretch by itself, if it is this long
    const bool gentle = std::abs(b.z() - a.z()) / slopes.of(b.z() - a.z()) <= (b - a).head<2>().norm();
    return (gentle || (b - a).norm() > kRoomToWind) && space.sees(a, b);
  };
  Path straight{path.front()};
  for (size_t from = 0; from + 1 < path.size();) {
    size_t to = path.size() - 1;
    while (to > from + 1 && !joins(path[from], path[to])) --to;
    straight.push_back(path[from = to]);
  }
  return straight;
}

/// The box round all that is remembered within `margin` of `ends`, with a rim of open space to go round it
/// by. It reaches no lower than the lowest thing seen: the space under a floor is unknown, and so would count
/// as free.
Box searchRegion(const ObstacleMemory& memory, const Box& ends, double margin, const GuideQuery& query) {
  const double cell_size = ObstacleMemory::kCellSize * memory.resolution();
  Box region = ends;
  memory.forEachCell([&](const Voxel& cell, uint64_t /*bits*/) {
    const Vec3 centre = centreOf(cell, cell_size);
    if (ends.exteriorDistance(centre) < margin) region.extend(centre);
  });
  for (Vec3 corner : query.fence.corners()) {
    corner.z() = ends.min().z();
    if (ends.exteriorDistance(corner) < margin) region.extend(corner);
  }
  const double lowest = std::min(region.min().z() + cell_size, ends.min().z());
  const Vec3 rim = Vec3::Constant(query.clearance + 3 * cell_size);
  region = Box(region.min() - rim, region.max() + rim);
  region.min().z() = std::max(lowest, std::min(query.heights.low, ends.min().z()));
  region.max().z() =
      std::clamp(std::min(query.heights.high, region.max().z()), ends.max().z(), ends.max().z() + kHeadroom);
  return region;
}

}  // namespace

std::optional<Path> findGuide(const ObstacleMemory& memory, const GuideQuery& query) {
  const double resolution = memory.resolution();
  const Vec3 stage = query.start + clampNorm<3>(query.goal - query.start, kFarthest * resolution);
  const bool staged = (stage - query.goal).norm() > resolution;
  const Box ends = Box(query.start).extend(stage);
  Box searched;
  for (const double margin : {kFarthest / 4, kFarthest}) {  // most detours are short
    const Box region = searchRegion(memory, ends, margin * resolution, query);
    if (searched.contains(region)) break;
    searched = region;
    CoarseSpace space(memory, query.suspects, region, query.clearance, query.heights);
    space.closeOutside(query.fence, query.clearance + resolution / 2);
    const std::optional<Vec3> start = space.nearestOpen(query.start, query.clearance + resolution);
    const std::optional<Vec3> goal = staged ? stage : space.nearestOpen(stage, query.goal_reach);
    if (!start || !goal) break;
    AStar search(space, query, ObstacleMemory::kCellSize * resolution);
    std::optional<Path> path = search.run(*start, *goal, staged ? kFarthest * resolution / 8 : 0);
    if (!path) continue;
    if (staged) path->pop_back();
    Path guide = straighten(space, *path, query.slopes);
    if (staged) guide.push_back(query.goal);
    return guide;
  }
  return std::nullopt;
}

bool isBlocked(const ObstacleMemory& memory, const Path& path, double clearance) {
  const double end = std::min(length(path), kFarthest * memory.resolution() * 3 / 4);
  for (double along = 0; along <= end; along += std::max(clearance, memory.resolution())) {
    if (memory.isNear(pointAlong(path, along), clearance)) return true;
  }
  return false;
}

}  // namespace raptor
