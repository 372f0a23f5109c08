# Scans the right-hand rack of aisle.txt, looks at the pallet's place, and comes back.
steps:
  - take_off: 1.2
  - go: [3, 0, 1.3]
  - go: [11, 0, 1.3]
    heading: -1.5708
    max_vel: 1
    within: 0.4
    wait: 2
  - go: [13, 0, 1.3]
    look_at: [13, 3, 1]
  - go: [13, 3, 1]
    tolerance: 0.3
    if_blocked: skip
  - home
  - land
zones:
  - polygon: [[3, -1.5], [11, -1.5], [11, 1.5], [3, 1.5]]
    max_vel: 1.5
