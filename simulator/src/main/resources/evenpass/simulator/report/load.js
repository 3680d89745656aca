// The report of a comparison: Evenpass, ALOHA and CRDSA against the fleet's size and the load.
'use strict';

const PERCENT = unit('%', 0.01);
const ACCESS_SYMBOLS = ['circle', 'rect', 'triangle'];

showHeadline(data.headline);
showFleets();
showAgainstLoad('delivered', 'Delivered', 'deliveredShare', PERCENT,
  'Of all messages. Those made after the last pass have no chance with any.');
showAgainstLoad('on-time', 'On time', 'onTimeShare', PERCENT,
  'By the end of the first pass of two minutes or more that begins after the message was made.');
showAgainstLoad('drawn', 'Drawn a message', 'drawnJ', unit('J'),
  'All that the batteries gave, over the messages delivered.');
showAgainstLoad('radiated', 'Radiated a message', 'radiatedJ', unit('J'),
  'All that the bursts radiated, over the messages delivered.');
showAgainstLoad('battery', 'Battery life', 'batteryDays', unit('days'), 'Of the median terminal.');
addSection({
  id: 'settings',
  title: 'The best settings of random access',
  notes: ['They are searched anew for each load, on the very run that is shown.'],
}).append(table(['Load', 'Offered', 'Access', 'Settings'],
  data.loads.flatMap(({ load, offered, scores }) => scores.filter(({ settings }) => settings)
    .map(({ access, settings }) => [digits(load), offered, access, settings])), 4));

function accessLine(name, points, i) {
  return line(name, points, ...ACCESS_STYLES[i], { symbol: ACCESS_SYMBOLS[i], symbolSize: 8 });
}

function showFleets() {
  if (data.fleets.every(({ terminals }) => terminals.length === 0)) return;
  const series = data.fleets.map(({ access, terminals, onTimeShares }, i) =>
    accessLine(access, terminals.map((size, at) => [size, PERCENT.of(onTimeShares[at])]), i));
  addChart({
    id: 'fleets',
    title: 'On time, by the size of the fleet',
    notes: [
      `Each mark is one flight, of ${data.fleetsFlown}.`,
      'The channel holds a fleet if 99% of its messages are on time.',
      'The search for the settings of ALOHA and CRDSA stops there, so above 99% they could do better.',
    ],
  }, () => ({
    legend: series.map(({ name }) => name),
    xAxis: xAxis('Terminals'),
    yAxis: yAxis('On time (%)', { scale: true, max: 100 }),
    tooltip: tooltip('axis', (points) => points.map(({ seriesName, value: [size, percent] }) =>
      `${seriesName}: ${digits(percent)}% with ${count(size, 'terminal')}`)),
    series,
  }));
}

/** Draws one figure, unless the scenario gives it no value. */
function showAgainstLoad(id, title, key, measure, note) {
  if (data.loads.every(({ scores }) => scores.every((own) => own[key] === null))) return;
  const series = data.loads[0].scores.map(({ access }, i) =>
    accessLine(access, data.loads.map(({ load, scores }) => [load, measure.of(scores[i][key])]), i));
  addChart({ id, title, notes: [note] }, () => ({
    legend: series.map(({ name }) => name),
    xAxis: xAxis("Load (times the scenario's messages)", { type: 'log' }),
    yAxis: yAxis(`${title} (${measure.name})`, measure === PERCENT ? { max: 100 } : {}),
    tooltip: tooltip('axis', (points) => [
      `load ${digits(points[0].value[0])}`,
      ...points.map(({ seriesName, value: [, figure] }) =>
        figure !== null && `${seriesName}: ${digits(figure)} ${measure.name}`),
    ]),
    series,
  }));
}
