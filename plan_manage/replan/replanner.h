#pragma once

#include "raptor/active_perception/gaze_planner.h"
#include "raptor/bspline_opt/path_guided.h"
#include "raptor/common/random.h"
#include "raptor/plan_manage/replan/display.h"
#include "raptor/plan_manage/replan/evasions.h"
#include "raptor/plan_manage/replan/leg.h"
#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

struct ReplanRequest {
  double time;  ///< at which the answer takes over from `held`
  const Trajectory& held;
  Leg leg;
  Envelope envelope;
  const OccupancyGrid& grid;
  const Verifier& verifier;
  const std::vector<Voxel>& blacklist;
  std::optional<double> start_climb;  ///< of the way out of the start zone, while that is still trusted
  bool flies_sideways =
      false;  ///< the sensor is turned away, so no plan can reveal more, and no yaw is planned
};

struct Replan {
  std::optional<Commitment> motion;  ///< nothing to keep to the one that is held
  std::optional<Curve<1>> yaw;       ///< likewise
  Path plan;
  std::optional<Vec3> frontier;  ///< where the plan leaves the space that was seen
  bool yields = false;           ///< whether it departs from the plan for a mover
};

/// The RAPTOR pipeline: one call turns the map and a leg of the route into the next trajectory.
class Replanner {
 public:
  explicit Replanner(const Settings& settings);

  Replan replan(const ReplanRequest& request);

  /// Drops the last answer as a starting point, when the route has changed.
  void forget() { previous_.reset(); }

  const ReplanDisplay& display() const { return display_; }
  ReplanDisplay& display() { return display_; }

 private:
  struct Answer {
    BSpline<3> spline;
    double time;
    Vec3 target;
    Curve<3> ahead;  ///< its first part, seen or not
    bool was_clear;  ///< whether its brake lay well ahead
  };
  /// A spline made ready to fly.
  struct Choice {
    BSpline<3> spline;
    std::optional<Commitment> motion;
    std::optional<Vec3> frontier;
    Curve<3> whole;  ///< within the limits, seen or not
    bool yields = false;
  };

  bool needsSurvey(const ReplanRequest& request, const State<3>& start) const;
  bool heldMotionServes(const ReplanRequest& request) const;
  void survey(const ReplanRequest& request, const Vec3& here);
  void updateDistances(const ReplanRequest& request, const Vec3& here);
  TrajectoryProblem poseProblem(const ReplanRequest& request, const State<3>& start) const;
  bool needsSearch(const ReplanRequest& request, const TrajectoryProblem& problem,
                   const std::optional<BSpline<3>>& incumbent, bool surveyed) const;
  std::vector<Path> findGuidingPaths(const ReplanRequest& request, const TrajectoryProblem& problem);
  std::optional<BSpline<3>> carryOnLastAnswer(const ReplanRequest& request,
                                              const TrajectoryProblem& problem) const;
  BSpline<3> refine(const ReplanRequest& request, const TrajectoryProblem& problem, const BSpline<3>& spline);
  Choice choose(const ReplanRequest& request, const TrajectoryProblem& problem,
                const std::vector<Candidate>& candidates);
  Choice passMovers(const ReplanRequest& request, const TrajectoryProblem& problem, Choice planned);
  Choice withStop(const ReplanRequest& request, BSpline<3> spline, bool arrives) const;
  Curve<1> planYaw(const ReplanRequest& request, const Choice& choice);

  Settings settings_;
  ThreadPool pool_;
  Random random_;
  Passing passing_;
  GazePlanner gaze_planner_;
  Esdf esdf_;
  std::optional<UnknownSpacePrior> unknown_prior_;  ///< of a straight leg
  double surveyed_time_ = -kInfinity;               ///< of those two
  double searched_time_ = -kInfinity;               ///< of the last roadmap
  std::optional<Answer> previous_;
  ReplanDisplay display_;
};

}  // namespace raptor
