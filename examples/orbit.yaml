# A UHF satellite over sensors in and around Europe. The elements and the terminals are made up.
version: 1
n_sic: 4
slot_ms: 250

link:
  carrier_hz: 402e6
  bandwidth_hz: 100e3

beam:
  gain_dbi: 6
  beamwidth_deg: 110

orbit:
  file: satellites.tle
  satellite: EXAMPLE 1 # Leave this out to fly the passes of all three in turn.
  start: 2026-03-01T06:00:00Z # With no duration_s, the run is the first whole pass after this.
  min_elevation_deg: 10

terminals:
  file: terminals.csv
  max_power_dbm: 30
  gain_dbi: 0
