slot_ms: 1000
steps: 10000
max_wait_s: 120
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/constellation.tle, start: 2026-03-01T07:00:00Z, hours: 1}
terminals: {file: ../../../../../examples/terminals.csv, max_power_dbm: 30, gain_dbi: 0, energy_j_per_day: 150}
field: {merge_every_s: 300, message_loss: 0.01}
