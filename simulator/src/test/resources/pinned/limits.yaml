slot_ms: 1000
max_wait_s: 40
steps: 20000
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/satellites.tle, start: 2026-03-01T06:00:00Z}
passes: 3
terminals: {file: ../../../../../examples/terminals.csv, max_power_dbm: 30, gain_dbi: 0, energy_j_per_day: 60}
field: {message_loss: 0.01}
