version: 1
scheduler: paper-moderated
n_sic: 3
passes: 2
seed: -77
steps: 5000
slot_ms: 40
guard_ms: 1.5
frame_slots: 7
lead_ms: 300

link:
  carrier_hz: 2e9
  bandwidth_hz: 200e3
  noise_temperature_k: 500

beam:
  id: north
  gain_dbi: 30
  beamwidth_deg: 3.2
  side_lobe_db: -20
  axis_ratio: 1.5

strip:
  altitude_km: 600
  half_lat_deg: 0.4
  half_lon_deg: 0.6
  slots: 2

terminals:
  grid: 2
  max_power_dbm: 27
  gain_dbi: 1.5
  demand_bps: 9600
  power_step_db: 0.5
  min_power_dbm: 5

receiver:
  residual: 0.01
  rates: nr-low-se

adapt:
  target_error_rate: 0.05
