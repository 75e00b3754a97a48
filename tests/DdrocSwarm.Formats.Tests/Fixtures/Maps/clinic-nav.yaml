building_name: clinic
levels:
  L1:
    lanes:
    - [0, 1, {}]
    - [1, 0, {}]
    - [1, 2, {speed_limit: 0.5}]
    - [2, 1, {speed_limit: 0.5}]
    - [2, 0, {is_bidirectional: false, orientation_constraint: forward}]
    vertices:
    - [10, -5, {name: Café, is_charger: true}]
    - [10, -15, {name: ''}]
    - [20, -15, {name: '', lift: east}]
  L2:
    lanes:
    - [0, 1, {}]
    - [1, 0, {}]
    vertices:
    - [20, -15, {name: '', lift: east}]
    - [20, -5, {name: ward}]
