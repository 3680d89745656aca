passes: 8
steps: 5000
receiver: {residual: 0.01}
adapt: {target_error_rate: 0.02}
terminals: {grid: 6}
field:
  gain_error_db: 2
  fading_db: 0.5
  message_loss: 0.05
  delay_ms: 3
  dead: [t003]
  dead_until_s: 25
  ignore_cap: [t007]
  overdrive_db: 6
  join: {terminals: [t010], at_s: 12}
  leave: {terminals: [t020], at_s: 6, until_s: 24}
  traffic: {terminals: [t030, t031], bps: 2000}
