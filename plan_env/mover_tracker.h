#pragma once

#include <functional>

#include "raptor/plan_env/mover_track.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// What finding movers needs of a frame, from either kind of sensor.
struct Glimpse {
  double stamp;
  Vec3 eye;
  std::vector<Eigen::Vector3f> points;  ///< relative to the eye, in the world's axes
  double noise;                         ///< as `sensor.noise`
  /// Whether the sensor saw well past a place, and all round it. It is kept for later frames.
  std::function<bool(const Vec3&)> sees_past;
};

/// Finds the things that move, and keeps them out of the map while they do.
///
/// Every figure of a person's size is followed. One counts as a mover on two grounds together: it has
/// travelled, and it stands where the sensor saw past before, or the sensor now sees past where it stood. A
/// surface that comes out from behind another seems to travel, but fails the second test; noise and drift
/// fail the first.
class MoverTracker {
 public:
  explicit MoverTracker(const Settings& settings)
      : settings_(settings.movers), range_(std::min(settings.sensor.max_range, 12.0)) {}

  bool isEnabled() const { return settings_.enabled; }
  /// As WanderEstimator::level().
  void setWander(double level) { wander_ = level; }

  /// Call it before the frame's hits enter the grid. It wipes the trails of those that it finds.
  void observe(const Glimpse& glimpse, OccupancyGrid& grid);

  /// Whether a reading of the last frame belongs to something on the move, and so is no hit.
  bool covers(const Vec3& point) const;
  bool coversAny() const { return !covered_.empty(); }

  std::vector<Mover> movers() const;
  /// In company: figures of a person's size that are not yet sure to be movers, and guesses at where those
  /// went that are out of sight. They are worth a berth and a look, but the verifier does not heed them.
  std::vector<Mover> suspects() const;
  /// About how many have been walking nearby of late. It fades, to 0 some ten seconds after the last.
  double company() const { return company_; }

 private:
  struct OldView {
    double stamp;
    Vec3 eye;
    std::function<bool(const Vec3&)> sees_past;
  };

  std::vector<Upright> followMovers(const std::vector<Upright>& uprights, const Glimpse& glimpse,
                                    const OccupancyGrid& grid);
  std::vector<Figure> findFigures(std::vector<Upright> uprights, const Glimpse& glimpse) const;
  void followFigure(const Figure& figure, const Glimpse& glimpse);
  void judge(MoverTrack& track, const Figure& figure, const Glimpse& glimpse) const;
  void narrowGuesses(const Glimpse& glimpse);
  void countCompany(double elapsed);
  template <class View>
  bool seesSurelyPast(const View& view, const Vec3& place) const;
  bool hasAppeared(const Upright& upright) const;
  bool hasMoved(const MoverTrack& track, const Figure& figure, const Glimpse& glimpse) const;
  bool isOutOfSight(const MoverTrack& track) const;
  bool isLost(const MoverTrack& track) const;
  bool isOver(const MoverTrack& track) const;

  MoverSettings settings_;
  double range_;
  UprightFinder finder_;
  std::vector<MoverTrack> tracks_;
  double company_ = 0;
  double wander_ = 0;
  double stamp_ = 0;            ///< of the last frame
  std::deque<OldView> views_;   ///< oldest first
  std::vector<Mover> covered_;  ///< widened by the errors of their readings
};

}  // namespace raptor
