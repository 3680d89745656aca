slot_ms: 500
max_wait_s: 90
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/satellites.tle, satellite: EXAMPLE 1, start: 2026-03-01T06:00:00Z, hours: 3}
receiver: {rates: nr-low-se}
adapt: true
terminals: {file: forty.csv, max_power_dbm: 30, gain_dbi: 0}
field: {gain_error_db: 1, message_loss: 0.05, messages: {bytes: 300, every_s: 240, expire_s: 5000}}
