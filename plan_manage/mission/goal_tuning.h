#pragma once

#include <cstddef>

namespace raptor {

/// The constants by which one goal is pursued: its arrival, its stalls and its recoveries.
struct GoalTuning {
  // Arriving.
  double on_goal = 0.033;  ///< m between the end of the held motion and the goal
  double at_rest = 0.1;    ///< m/s
  double facing = 0.1;     ///< rad from the final heading
  double staying = 1;      ///< s there, which show rest where the velocity is too noisy to
  double settling = 10;    ///< s, which a soft controller may need

  // Telling a stall, and circling.
  double progress = 0.5;      ///< m nearer, which count as that
  double stall = 1;           ///< s without it
  double same_place = 3;      ///< m, within which stalls are counted together
  double nearer_share = 0.7;  ///< of the distance, within which a lap round the goal is progress
  double least_radius = 2;    ///< m, within which the bearing of the goal means little

  // When to give up.
  int most_searches = 3;  ///< far, noisy readings can shut a door that a closer look opens
  double close_look = 3;  ///< m, within which they are good enough to end a leg in a corridor
  int most_stalls = 20;   ///< in one place
  int most_looks = 4;     ///< at a prior obstacle: only a reading behind it clears it

  // Avoiding the place of a stall.
  int stalls_at_tight_gap = 5;  ///< after which a gap that may just pass is closed too
  double widening = 0.4;        ///< m more for each stall
  double widest = 2;            ///< m
  double beside_the_way = 1;    ///< m, within which a mover may be the cause

  // Turning to a ramp before setting off.
  double slow = 0.13;      ///< of the cruising speed
  double ramp_rise = 0.3;  ///< m, in the first three

  // Moving to a place.
  double near_enough = 0.2;     ///< m
  int viewpoints = 150;         ///< places tried
  double trail_spacing = 0.15;  ///< m between the places that a retreat may go back to
  size_t trail_places = 20;     ///< how many are kept
};
inline constexpr GoalTuning kGoalTuning;

}  // namespace raptor
