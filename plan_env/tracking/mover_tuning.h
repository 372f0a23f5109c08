#pragma once

namespace raptor {

/// All that is tuned about movers. docs/results.md says which parts matter most.
struct MoverTuning {
  /// What it takes to count as a mover.
  struct Standard {
    int evidence;   ///< frames that showed it where there was nothing, or nothing where it was
    int sightings;  ///< in its recent past
    double travel;  ///< m in that time
    double width;   ///< m, as is the next
    double height;
  };

  // Shapes, in metres.
  double person_width = 1;      ///< at most
  double tallest_person = 2.6;  ///< this and the next two with the errors of their readings
  double tallest = 3.2;
  double widest = 3.4;
  double notch = 0.1;        ///< which parts two clusters
  double ghost_range = 1.8;  ///< within which a camera shows blobs that fly with it

  // Telling movers from still things. The first is a surprise; where there are some already, the next is not.
  Standard alone{3, 5, 0.2, 0.29, 0.9};
  Standard among_others{1, 3, 0.02, 0.2, 0.7};
  Standard no_person{3, 5, 0.25, 0.22, 0};
  double travel_with_range = 0.018;  ///< m more for each metre
  double travel_without_top = 0.4;   ///< m more for what may be the foot of a trunk or a wall
  double travel_of_no_trunk = 0.7;   ///< m, further than any seems to go
  double travel_of_a_walker = 0.5;   ///< m, which is evidence by itself where there are others
  double persuasion = 0.3;           ///< by which each further frame of evidence shrinks that
  double recent_past = 1.3;          ///< s
  double standing = 0.2;             ///< m/s, below which it stands
  double walking = 0.38;             ///< m/s, above which it walks: drift is slower

  // Following.
  double reading_error = 0.025;      ///< m in the middle of a cluster
  double error_with_range = 0.0035;  ///< m more for each metre
  double error_with_bulk = 0.27;     ///< and for each largeRadius() by which a radius exceeds that
  double agility = 0.4;              ///< m²/s³, of the noise that drives a track's velocity
  double parting = 1;                ///< m/s between two tracks, above which they are not of one thing
  double in_sight = 0.25;            ///< s since it was seen, within which a track is sure of its cluster
  double memory = 2;                 ///< s for which one that is out of sight is still heeded
  double count_fading = 5;           ///< s, the time constant of the count of those about
  double crowd = 4.5;                ///< walkers that make one

  // What the verifier allows for.
  double steering_unseen = 0.9;  ///< s for which one that is out of sight may have left its course
  double soft_lag = 0.1;         ///< s by which a soft controller stops later than its command
  double headroom = 2.5;  ///< m over one on the ground that count as its own, as nobody wants a drone there
  double stray_overhead = 0.5;  ///< the share of its reach that counts there, where it could not be touched

  // Keeping clear. Costs are in seconds for each second flown.
  double least_berth = 0.7;     ///< m, to which `movers.berth` is added
  double widening = 0.9;        ///< m/s by which the berth grows as the forecast ages
  double berth_foresight = 2;   ///< s, beyond which there is time to think again
  double turning_time = 1.5;    ///< s, after which the sensor will face the way
  double berth_alone = 1.2;     ///< 1/m², the cost of giving none to a lone mover
  double berth_in_crowd = 15;   ///< 1/m² more in a crowd, where one swerve leads to the next
  double berth_overhead = 3;    ///< 1/m² in place of that, where it can fly over their heads
  double brushing = 0.55;       ///< m, within which a contact is likely
  double contact = 70;          ///< its cost
  double forced_brake = 15;     ///< 1/m², for a stop that the verifier would refuse
  double meeting = 2;           ///< 1/m, for flying within a mover's reach in an emergency
  double meeting_fast = 3;      ///< s/m by which that grows with the speed: to be at rest first is safest
  double slowness = 5;          ///< of standing in a crowd
  double sideways = 0.7;        ///< s²/m², of flying there where the sensor does not look
  double lowness = 3;           ///< 1/m, of flying below the height that clears their heads
  double over_heads = 0.5;      ///< m that it leaves at that height
  double haste = 1.1;           ///< s for each second that is lost
  double wavering = 2;          ///< s that it costs to change the intended velocity by the top speed
  double change_of_side = 1.5;  ///< m/s of that change, beyond which the cost grows no more
  double patience = 1;          ///< s that yielding to each may cost before the berth shrinks
  double least_gap = 0.25;      ///< m that a mover must leave a vehicle at rest, or else that steps aside

  // Looking. A worth is against an information gain of at most 1.
  double look_at_known = 25;  ///< the worth of one that comes near, whose reach grows while it is not watched
  double look_at_lost = 15;   ///< 1/s more, while it is out of sight
  double look_at_unseen =
      5;  ///< s/m, of a walker who would meet the course, by the speed at which they would

  /// From this radius on, a mover is not taken for a person.
  constexpr double largeRadius() const { return 0.6 * person_width; }
};

inline constexpr MoverTuning kMoverTuning;

}  // namespace raptor
