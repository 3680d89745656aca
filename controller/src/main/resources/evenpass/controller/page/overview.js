// Shows the controller as a whole: its health, its passes and its last slots.

import { amount, byId, duration, element, setText, timeOfDay, whole } from './words.js';

const MOST_BURSTS_A_ROW = 16;

const usesRadioLink = ({ figures }) => figures.open_slots !== undefined;

export function showOverview(overview) {
  const name = overview.satellite ?? `Beam ${overview.beam}`;
  document.title = `${name} – Evenpass`;
  setText(byId('title'), name);
  setText(byId('subtitle'), `${overview.scenario}, scheduler ${overview.scheduler}, `
    + `${overview.time.slice(0, 10)} ${timeOfDay(overview.time)} UTC`);
  showHealth(overview);
  showPasses(overview);
  showFigures(overview);
  showRadioLink(overview);
  byId('slots').replaceChildren(...overview.slots.map(slotRow));
  if (overview.slots.length === 0) {
    const nothing = usesRadioLink(overview) ? 'No burst has been granted or heard yet.' : 'No grant has been given yet.';
    byId('slots').append(element('tr', '', element('td', '', nothing)));
  }
}

/** What the controller last said of its health must not pass for the present. */
export function showUnknownHealth() {
  byId('health').className = 'fault';
  showTile('health', 'No answer', '');
}

function showTile(id, value, remark) {
  setText(byId(id).querySelector('.value'), value);
  setText(byId(id).querySelector('.remark'), remark);
}

function showHealth({ problems, figures }) {
  byId('health').className = problems.length === 0 ? 'good' : 'fault';
  showTile('health', problems.length === 0 ? 'Good' : `${problems.length} problem${problems.length > 1 ? 's' : ''}`,
    `${whole(figures.late_frames)} late and ${whole(figures.skipped_frames)} skipped of ${whole(figures.frames)} frames`);
  if (byId('problems').textContent !== problems.join('')) {
    byId('problems').replaceChildren(...problems.map((problem) => element('p', 'warning', problem)));
  }
}

function showPasses({ time, pass, next_pass: next }) {
  const span = ({ start, end }) => `${timeOfDay(start)} to ${timeOfDay(end)} UTC`;
  showTile('pass', pass ? `in ${duration(time, pass.end)}` : 'No pass', pass ? span(pass) : '');
  showTile('next-pass', next ? `in ${duration(time, next.start)}` : 'None known', next ? span(next) : '');
}

function showFigures({ figures, states }) {
  showTile('served', `${whole(states.served ?? 0)} of ${whole(figures.terminals)}`,
    `${whole(figures.terminals_present)} in touch and ready`);
  showTile('rate', amount(figures.recent_min_rate_bps, 'bit/s'),
    `mean ${amount(figures.recent_mean_rate_bps, 'bit/s')}, Jain's index ${figures.recent_jain_index.toFixed(3)}`);
  showTile('grants', whole(figures.grants), `${whole(figures.decoded_bursts ?? 0)} decoded, `
    + `${whole(figures.messages)} message${figures.messages === 1 ? '' : 's'} stored`);
}

function showRadioLink(overview) {
  const { figures } = overview;
  byId('open').hidden = byId('downlink').hidden = !usesRadioLink(overview);
  if (!usesRadioLink(overview)) return;
  const spread = figures.open_slot_spread > 1 ? `, tries spread over ${Math.ceil(figures.open_slot_spread)} beacons` : '';
  showTile('open', whole(figures.open_bursts),
    `${whole(figures.open_slots_collided)} of ${whole(figures.open_slots)} open slots collided${spread}`);
  showTile('downlink', `${whole(figures.downlink_delay_ms)} ms`,
    `${amount(figures.downlink_bytes, 'B')} sent at ${amount(figures.downlink_bps, 'bit/s')}`);
}

function slotRow({ start, bursts, access }) {
  const isOpen = access === 'open';
  const more = bursts.length - MOST_BURSTS_A_ROW;
  return element('tr', '',
    element('td', 'number', isOpen ? 'open ' : '', timeOfDay(start, 3)),
    element('td', '', ...bursts.slice(0, MOST_BURSTS_A_ROW).map((burst) => burstLabel(burst, isOpen)),
      more > 0 ? `and ${more} more` : ''));
}

function burstLabel({ terminal, cap_dbm: capDbm, payload_bits: bits, decoded }, isOpen) {
  const [tone, mark] = decoded === null ? ['quiet', ''] : decoded ? ['good', ''] : ['fault', ' lost'];
  const label = element('span', `burst ${tone}`, terminal + mark);
  label.title = `${whole(bits)} bits, ${isOpen ? 'sent' : 'capped'} at ${capDbm.toFixed(1)} dBm`;
  return label;
}
