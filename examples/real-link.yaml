# The paper's pass with real hardware, a closed loop, and a field that goes wrong in many ways.
# docs/real-link.md explains each part. Try: ./evenpass simulate examples/real-link.yaml --transport virtual
version: 1
passes: 20
guard_ms: 1

terminals:
  power_step_db: 1
  min_power_dbm: 20

receiver:
  residual: 0.01
  rates: nr-low-se

adapt:
  target_error_rate: 0.02

# The controller never reads what follows. It finds out from outcomes and statuses.
field:
  gain_error_db: 2
  fading_db: 0.5
  fade: {at_s: 40, ramp_s: 10, depth_db: 3}
  message_loss: 0.05
  delay_ms: 10
  jitter_ms: 10
  clock_drift_ppm: 20
  dead: [t017, t200]
  dead_until_s: 10
  join: {at_s: 30, terminals: [t100, t101]}
