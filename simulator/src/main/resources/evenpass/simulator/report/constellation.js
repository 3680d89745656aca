// Each satellite's load, and each terminal's gaps in coverage.
'use strict';

const MINUTES = unit('min', 60);
const sayShare = (share) => `${(100 * share).toFixed(1)}%`;

function showConstellation({ satellites, terminals, coverage, rows }, endS) {
  showLoads(satellites);
  showLongestGaps(coverage, terminals);
  showGapTimes(rows, terminals, endS);
}

function showLoads(satellites) {
  const rate = rateUnit(most(satellites.map(({ rateBps }) => rateBps)));
  const describe = ({ satellite, carrierHz, contactS, terminals, load, rateBps }) => [
    `${satellite}, on ${carrierHz / 1e6} MHz`,
    `${sayShare(load)} of its places taken, in ${MINUTES.say(contactS)} of contact`,
    `${rate.say(rateBps)} from ${count(terminals, 'terminal')}`,
  ];
  const series = [
    { type: 'bar', name: 'places taken', color: SKY, data: satellites.map(({ load }) => 100 * load) },
    scatter(satellites.map(({ rateBps }) => rate.of(rateBps)), satellites.length > 100 ? 2 : 8,
      { name: 'rate delivered', yAxisIndex: 1 }),
  ];
  addChart({
    id: 'loads',
    title: 'Load of each satellite',
    notes: ['A satellite has N_SIC places in each slot of its passes. Its rate is over the whole run.'],
  }, () => ({
    legend: series.map(({ name }) => name),
    grid: { right: MARGIN.left, bottom: 84 },
    xAxis: {
      type: 'category',
      data: satellites.map(({ satellite }) => satellite),
      axisLabel: { color: FAINT, rotate: 50, fontSize: 10, width: 95, overflow: 'truncate' },
    },
    yAxis: [
      yAxis('Places taken (%)', { max: 100 }),
      yAxis(`Rate (${rate.name})`, { splitLine: { show: false } }),
    ],
    tooltip: tooltip('axis', ([{ dataIndex }]) => describe(satellites[dataIndex])),
    series,
  }));
}

function showLongestGaps(coverage, terminals) {
  const over = (value) => coverage.map(({ rank, gaps }) => [rank, value(gaps)]);
  const series = [
    line('longest gap', over(({ longestS }) => MINUTES.of(longestS)), RED, 'solid', { z: 4 }),
    scatter(over(({ coveredShare }) => 100 * coveredShare), coverage.length > 200 ? 2 : 5,
      { name: 'time covered', color: BLUE, yAxisIndex: 1 }),
  ];
  const describe = ({ id, gaps }) => [
    id,
    `${count(gaps.count, 'gap')}, the longest ${MINUTES.say(gaps.longestS)}`,
    `covered for ${sayShare(gaps.coveredShare)} of the run`,
  ];
  addChart({
    id: 'gaps',
    title: 'Gaps in coverage',
    notes: [
      'A gap is a time with no satellite in view, whether or not that satellite works.',
      coverage.length < terminals && `${coverage.length} of ${terminals} terminals are drawn.`,
    ],
  }, () => ({
    legend: [lineKey(series[0]), series[1].name],
    grid: { right: MARGIN.left },
    xAxis: xAxis('Terminals, longest gap first', { ...between(0.5, terminals + 0.5), minInterval: 1 }),
    yAxis: [
      yAxis('Longest gap (min)'),
      yAxis('Time covered (%)', { max: 100, splitLine: { show: false } }),
    ],
    tooltip: tooltip('axis', ([{ dataIndex }]) => describe(coverage[dataIndex])),
    series,
  }));
}

function showGapTimes(rows, terminals, endS) {
  // A null between two gaps breaks the line.
  const points = rows.flatMap(({ edgesS }, row) =>
    edgesS.flatMap((timeS, i) => (i % 2 === 0 ? [[timeS, row]] : [[timeS, row], null])));
  addChart({
    id: 'gap-times',
    title: 'When the gaps are',
    wide: true,
    notes: [
      'A bar is a gap. The terminal with the longest is on top.',
      rows.length < terminals && `${rows.length} of ${terminals} terminals are drawn, evenly spaced by rank.`,
    ],
  }, ({ height }) => ({
    grid: { top: 8, left: 76 },
    xAxis: runAxis(endS),
    yAxis: {
      type: 'category',
      inverse: true,
      data: rows.map(({ id }) => id),
      axisLabel: { color: FAINT, fontSize: 10, width: 66, overflow: 'truncate' },
    },
    series: [line('gaps', points, RED, 'solid',
      { silent: true, lineStyle: { width: Math.min(12, 0.6 * (height - 50) / rows.length) } })],
  }));
}
