# The paper's scenario. Every value here is the default, so an empty file gives the same run.
version: 1
n_sic: 4
passes: 1
slot_ms: 50

link:
  carrier_hz: 14e9
  bandwidth_hz: 10e6
  noise_temperature_k: 290

beam:
  gain_dbi: 36
  beamwidth_deg: 3.5
  side_lobe_db: -15

strip:
  altitude_km: 550
  half_lat_deg: 0.1
  half_lon_deg: 0.13270448 # 0.1 x tan(53 degrees)
  slots: 100

terminals:
  grid: 16
  max_power_dbm: 40
  gain_dbi: 3
