# yaml-language-server: $schema=scenario.schema.json
# Battery sensors with one half-duplex UHF radio, no other link and no GNSS. They sleep between passes.
# The figures are a starting point: put in your own, and run 'evenpass check' on this file.
version: 1

n_sic: 4 # How many terminals the receiver can separate in one slot.
slot_ms: 250
guard_ms: 10 # Allows for the error of a timing that is taken from the beacon.

link:
  carrier_hz: 402e6
  bandwidth_hz: 25e3
  losses_db: 2 # Cables, polarisation and the like.

beam: # The satellite's antenna, which points straight down.
  gain_dbi: 6
  beamwidth_deg: 110

orbit:
  file: ${orbit} # TLEs or OMMs.
  # Without the next line, a run by the hour flies every satellite of the file at once.
  satellite: ${satellite}
  start: ${start} # Where 'plan' and 'simulate' begin. 'controller' flies at the real time.
  hours: 24 # Only '--transport virtual' jumps over the gaps between passes.
  min_elevation_deg: 10

receiver:
  rates: nr-low-se # The modem's modes: this built-in table, 'shannon', or a CSV file.
  residual: 0.02 # The share of a decoded burst's power that cancellation leaves behind.

adapt: true # Learn each terminal's true gain, and keep a margin for fading.

terminals:
  file: ${terminals} # It has id, lat and lon. Further columns override the keys below.
  max_power_dbm: 30
  min_power_dbm: 10
  power_step_db: 1
  gain_dbi: 0
  duty_cycle: 0.01 # The share of any hour for which the licence lets a terminal send.
  sleep: true # Wake only for passes, and only with something to send.
  battery_j: 36000 # About 3 Ah at 3.3 V.
  draw: {sleep_w: 0.00025, listen_w: 0.08, send_w: 2.8}

control:
  link: radio # Statuses go up in the bursts, and beacons and answers come down to the same radio.
  downlink_bps: 9600

field: # What really happens. Only 'simulate' knows it.
  messages: {bytes: 20, every_s: 3600}
  gain_error_db: 2
  rician_k_db: 15
  message_loss: 0.02 # Of the downlink's packets.
  clock_drift_ppm: 20
