#pragma once

namespace raptor {

/// The constants of what goes on with a goal or without one.
struct MissionTuning {
  // How far ahead a plan starts.
  double frame_period = 1.0 / 30;  ///< s, that a frame may wait to be taken
  double lead_fading = 20;         ///< s, the time constant of the longest delay measured
  double longest_lead = 0.5;       ///< s
  double lead_spare = 1.2;         ///< times that delay

  // Lost tracking and lost inputs.
  double longest_wait = 3;     ///< s for the vehicle to calm down
  double calm = 0.3;           ///< m/s
  int most_losses = 10;        ///< of tracking, in one goal
  double notice_shown = 3;     ///< s for which a notice stays in the status
  double told_late = 2;        ///< s: tracking is often lost before MAVROS tells of the pilot
  double adopted_step = 0.01;  ///< m, from which the server's trajectory counts as another
  double longest_outage = 30;  ///< s without an input, after which the goal ends

  // Stepping aside for a mover that comes within this many seconds.
  double preview_with_goal = 3;  ///< while a goal is pursued
  double preview_at_rest = 5;    ///< otherwise

  // The cap on speed.
  double short_range = 3.5;       ///< m, from which a twig shows, and by which a walker is tracked
  double thin_things_heeded = 4;  ///< s
  double well_placed = 0.45;      ///< m of a stop, times the wander in m/s
  double zone_rim = 0.5;          ///< m round a slow zone, within which its limit holds already
  double zone_braking = 0.4;      ///< of the acceleration, with which it slows for one

  // The start.
  double inspecting_turn = 0.7;  ///< rad to each side
  double clear_below = 0.3;      ///< m under the body at home, down to which a clear zone reaches
  double lift = 0.6;             ///< m, at most, from a low start

  // The way down.
  double take_off_place = 0.5;  ///< m around it, within which the ground is known
  double descent_drift = 0.15;  ///< m that a descent may stray, beyond the margin
  int unseen_skin = 2;          ///< voxels: rays that graze a surface free nothing right over it
  double least_seen = 0.75;     ///< of the ground
  int roughness = 1;            ///< voxels, up and down
};
inline constexpr MissionTuning kMissionTuning;

}  // namespace raptor
