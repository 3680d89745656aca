slot_ms: 500
link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
beam: {gain_dbi: 6, beamwidth_deg: 110}
orbit: {file: ../../../../../examples/constellation.tle, start: 2026-03-01T07:00:00Z, hours: 4}
terminals: {file: forty.csv, max_power_dbm: 30, gain_dbi: 0, sleep: true, battery_j: 36000, draw: {sleep_w: 0.00025, listen_w: 0.08, send_w: 2.8}}
field: {link_in_view_only: true, messages: {bytes: 2000, every_s: 900}}
