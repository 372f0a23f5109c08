#pragma once

#include "raptor/common/random.h"
#include "raptor/path_searching/free_space.h"

namespace raptor {

/// The box that a roadmap is sampled in: along the line from start to goal, and a little beyond.
class SamplingRegion {
 public:
  SamplingRegion(const Vec3& start, const Vec3& goal, double side, const HeightBand& heights);

  Vec3 sample(Random& random) const;
  Box bounds() const;

 private:
  Vec3 centre_;
  Mat3 half_axes_;
};

/// The UVD roadmap of Algorithm 1. Guards cannot see each other; a connector joins two guards, and no two
/// connectors join the same guards in equivalent ways.
class Roadmap {
 public:
  Roadmap(const FreeSpace& space, const Vec3& start, const Vec3& goal);

  void grow(const SamplingRegion& region, int samples, Random& random);

  bool joinsStartAndGoal() const { return guards_[kStart].component == guards_[kGoal].component; }

  /// Up to `most` ways from start to goal, shortest first, none more than `ratio` times the shortest.
  std::vector<Path> paths(size_t most, double ratio) const;

  /// Guard, connector, guard for each connector.
  std::vector<Path> edges() const;

 private:
  static constexpr int kStart = 0;
  static constexpr int kGoal = 1;

  struct Guard {
    Vec3 position;
    int component;
    std::vector<int> connectors;
  };

  struct Connector {
    Vec3 position;
    int a, b;
    double length;

    int across(int guard) const { return guard == a ? b : a; }
  };

  struct Walk;

  void add(const Vec3& sample);
  void connect(const Vec3& sample, int a, int b);
  std::vector<double> distancesToGoal() const;
  void walk(int guard, double travelled, Walk& state) const;

  FreeSpace space_;
  std::vector<Guard> guards_;
  std::vector<Connector> connectors_;
};

}  // namespace raptor
