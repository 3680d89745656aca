// The page's text. Ids come from users' files, so nothing here or in a tooltip is parsed as HTML.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');

/** Makes an element. Children that are strings become text. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function showHeadline({ title, setting, figures, warnings }) {
  document.title = `Evenpass: ${title}`;
  const tiles = figures.map(({ label, value, remark }) =>
    element('div', '',
      element('dt', '', label), element('dd', 'value', value), element('dd', 'remark', remark)));
  main.append(element('header', '',
    element('h1', '', title),
    element('p', '', setting),
    element('dl', '', ...tiles),
    ...warnings.map((warning) => element('p', 'warning', warning))));
}

/** Adds a titled card. A note that is false is left out, so that a note can have a condition. */
function addSection({ id, title, notes, wide }) {
  const section = element('section', wide ? 'wide' : '',
    element('h2', '', title), element('p', '', notes.filter(Boolean).join(' ')));
  section.id = id;
  main.append(section);
  return section;
}

/** Makes a table whose first few columns are text, and the rest numbers. */
function table(heads, rows, textColumns) {
  const row = (tag, cells) => element('tr', '',
    ...cells.map((cell, i) => element(tag, i < textColumns ? '' : 'number', cell)));
  return element('div', 'scroll', element('table', '',
    element('thead', '', row('th', heads)),
    element('tbody', '', ...rows.map((cells) => row('td', cells)))));
}

const FOUR_DIGITS =
  new Intl.NumberFormat('en', { maximumSignificantDigits: 4, useGrouping: false });
const digits = (value) => FOUR_DIGITS.format(value);
const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : 's'}`;
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** A unit that holds `size` of the unit in which the data come. */
function unit(name, size = 1) {
  return {
    name,
    of: (value) => (value === null ? null : value / size),
    say: (value) => `${digits(value / size)} ${name}`,
  };
}

function rateUnit(largestBps) {
  if (largestBps >= 1e7) return unit('Mbit/s', 1e6);
  return largestBps >= 1e4 ? unit('kbit/s', 1e3) : unit('bit/s');
}
