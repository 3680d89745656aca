slot_ms: 250
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/satellites.tle, satellite: EXAMPLE 1, start: 2026-03-01T21:30:00Z, hours: 30}
receiver: {rates: nr-low-se, residual: 0.02}
adapt: true
control: {rate_bps: 9600}
terminals: {file: forty.csv, max_power_dbm: 30, min_power_dbm: 10, power_step_db: 1, gain_dbi: 0, sleep: true, battery_j: 36000, draw: {sleep_w: 0.00025, listen_w: 0.08, send_w: 2.8}, energy_j_per_day: 0.5}
field: {gain_error_db: 2, message_loss: 0.02, link_in_view_only: true, rician_k_db: 15, clock_drift_ppm: 1, clock_sync_s: 3600, messages: {bytes: 100, every_s: 3600}}
