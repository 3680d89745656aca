slot_ms: 1000
steps: 10000
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/satellites.tle, satellite: EXAMPLE 1, start: 2026-03-01T06:00:00Z, hours: 27}
terminals: {file: demands.csv, max_power_dbm: 30, gain_dbi: 0}
