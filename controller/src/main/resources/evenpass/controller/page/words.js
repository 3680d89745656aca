// Turns values into text, and text into elements. Nothing from the controller is read as HTML.

const STATES_BY_TONE = {
  good: ['served'],
  ready: ['waiting', 'idle', 'satisfied', 'connecting'],
  quiet: ['asleep', 'invisible', 'elsewhere', 'paused'],
  limited: ['weak', 'exhausted', 'throttled', 'stopped', 'absent'],
};

const STATE_LABELS = {
  invisible: 'out of view',
  weak: 'too weak',
  exhausted: 'out of energy',
  throttled: 'out of airtime',
  clock: 'clock off',
  radio: 'radio failed',
};

export const byId = (id) => document.getElementById(id);

export function element(tag, className = '', ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Text that has not changed is left alone, so that it stays selected. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Returns the name of the state's colour in the style sheet. */
export function tone(state) {
  return Object.keys(STATES_BY_TONE).find((name) => STATES_BY_TONE[name].includes(state)) ?? 'fault';
}

export const stateLabel = (state) => STATE_LABELS[state] ?? state;

export const whole = (number) => number.toLocaleString('en-US');

/** Gives three digits and an SI prefix, or nothing for null. */
export function amount(value, unit) {
  if (value === null) return '';
  const rounded = Number(value.toPrecision(3));
  const power = rounded === 0 ? 0 : Math.max(-1, Math.min(3, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${['m', '', 'k', 'M', 'G'][power + 1]}${unit}`;
}

export function duration(from, to) {
  const seconds = Math.max(0, Math.round((Date.parse(to) - Date.parse(from)) / 1000));
  if (seconds < 100) return `${seconds} s`;
  if (seconds < 600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min`;
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? `${hours} h ${Math.floor(seconds / 60) % 60} min` : `${Math.floor(hours / 24)} days`;
}

/** Returns the time of day in UTC. */
export const timeOfDay = (time, decimals = 0) =>
  new Date(time).toISOString().slice(11, decimals === 0 ? 19 : 20 + decimals);
