version: 1
link:
  carrier_hz: 402e6
  bandwidth_hz: 100e3
beam:
  gain_dbi: 6
  beamwidth_deg: 110
terminals:
  file: terminals.csv
  max_power_dbm: 30
orbit:
  shell: starlink-2
  satellite: starlink-2/32/22
  start: 2026-03-01 02:00 +02:00
  duration_s: 20
