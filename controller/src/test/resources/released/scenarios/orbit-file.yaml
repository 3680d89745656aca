version: 1
slot_ms: 250
link:
  carrier_hz: 402e6
  bandwidth_hz: 100e3
beam:
  gain_dbi: 6
  beamwidth_deg: 110
terminals:
  file: terminals.csv
  max_power_dbm: 30
receiver:
  rates: shannon
orbit:
  file: satellites.tle
  satellite: MADE-UP 2
  start: 2026-03-01T06:00:00Z
  min_elevation_deg: 25
