# The drawing of L2 is turned by a quarter, and has half the resolution of L1's.
name: clinic
coordinate_system: reference_image
levels:
  L1:
    fiducials: [[0, 0, a], [400, 0, b]]
    measurements:
      - [0, 1, {distance: [3, 5]}]
    vertices:
      - [0, 0, 0, ""]
      - [100, 0, 0, ""]
      - [200, 100, 0, Café, {is_charger: [4, true]}]
      - [200, 300, 0, ""]
      - [400, 300, 0, ""]
    lanes:
      - [2, 3, {bidirectional: [4, true], graph_idx: [2, 0], speed_limit: [3, 0], orientation: [1, ""]}]
      - [3, 4, {bidirectional: [4, true], graph_idx: [2, 0], speed_limit: [3, 0.5]}]
      - [4, 2, {bidirectional: [4, false], graph_idx: [2, 0], orientation: [1, forward]}]
      - [0, 2, {bidirectional: [4, true], graph_idx: [2, 1]}]
  L2:
    fiducials: [[0, 0, b], [0, 200, a]]
    vertices:
      - [50, 0, 0, ward]
      - [150, 0, 0, ""]
    lanes:
      - [1, 0, {bidirectional: [4, true], graph_idx: [2, 0]}]
lifts:
  east: {x: 410, y: 300, yaw: 0, width: 2, depth: 2, reference_floor_name: L1, level_doors: {L1: [d], L2: [d]}}
