# Battery sensors that report once an hour through one satellite, and sleep in between. It is all made up.
# They have a separate IP link, which one-radio.yaml does without. Try: ./evenpass simulate examples/sensors.yaml --transport virtual
version: 1
n_sic: 4
slot_ms: 250

link:
  carrier_hz: 402e6
  bandwidth_hz: 25e3

beam:
  gain_dbi: 6
  beamwidth_deg: 110

orbit:
  file: satellites.tle
  satellite: EXAMPLE 1
  start: 2026-03-01T21:30:00Z # After the evening's passes, so that whole days end after them too.
  hours: 48

receiver:
  rates: nr-low-se
  residual: 0.02

adapt: true

control:
  rate_bps: 9600

terminals:
  file: sensors.csv
  max_power_dbm: 30
  min_power_dbm: 10
  power_step_db: 1
  gain_dbi: 0
  sleep: true
  battery_j: 36000 # About 3 Ah at 3.3 V.
  draw: {sleep_w: 0.00025, listen_w: 0.08, send_w: 2.8}

field:
  gain_error_db: 2
  rician_k_db: 15
  message_loss: 0.02
  link_in_view_only: true
  messages: {bytes: 100, every_s: 3600}
