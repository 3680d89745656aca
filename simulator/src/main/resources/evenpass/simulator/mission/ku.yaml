# yaml-language-server: $schema=scenario.schema.json
# The paper's Ku-band link on an orbit, for terminals that always have data.
# The figures are a starting point: put in your own, and run 'evenpass check' on this file.
version: 1

n_sic: 4 # How many terminals the receiver can separate in one slot.
slot_ms: 50

link:
  carrier_hz: 14e9
  bandwidth_hz: 10e6

beam: # The satellite's antenna.
  gain_dbi: 36
  beamwidth_deg: 3.5
  # The beam follows this place, which is the terminal nearest to the middle of the fleet.
  # It is about 35 km wide from a low orbit, so terminals farther away get little.
  aim: ${aim}

passes: 1

orbit:
  file: ${orbit} # TLEs or OMMs.
  # Without the next line, a run by the hour flies every satellite of the file at once.
  satellite: ${satellite}
  start: ${start} # Where 'plan' and 'simulate' begin. 'controller' flies at the real time.
  min_elevation_deg: 25

terminals:
  file: ${terminals} # It has id, lat and lon. Further columns override the keys below.
  max_power_dbm: 40
  gain_dbi: 3
