version: 1
terminals:
  grid: 3
field:
  gain_error_db: 1.5
  fading_db: 0.75
  fade: {depth_db: 6, at_s: 1, ramp_s: 2, until_s: 9, terminals: [t000, t001]}
  message_loss: 0.05
  delay_ms: 30
  jitter_ms: 20
  link_in_view_only: true
  clock_drift_ppm: 40
  clock_sync_s: 60
  dead: [t002]
  dead_until_s: 12
  ignore_cap: [t003]
  overdrive_db: 2.5
  join: {at_s: 3, terminals: [t004]}
  leave: {at_s: 4, until_s: 8, terminals: [t005, t006]}
  traffic: {bps: 2400, terminals: [t007]}
