// The report of a sweep: the least rates as a table, and the paper's four figures.
'use strict';

const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'emptyCircle'];

/** Over fewer passes than this, rates in the roster's order are too ragged to tell lines apart. */
const SETTLED_PASSES = 20;

showHeadline(data.headline);
if (data.inView > 0) showSweep(data);

function showSweep(sweep) {
  const rate = rateUnit(most(sweep.boundsBps));
  const bound = { scheduler: 'upper bound', leastBps: sweep.boundsBps };
  showTable(sweep.nSics, [...sweep.curves, bound], rate);
  showTradeOff(sweep.nSics, sweep.curves, bound, rate);
  showSnr(sweep.snr, sweep.passes,
    "The lines are the terminals nearest to the region's corners, mid-sides and centre.");
  showSpreads('plain', 'Algorithm 1 without moderation', sweep, rate);
  showSpreads('moderated', 'Algorithm 1 with moderation', sweep, rate);
}

function showTable(nSics, curves, rate) {
  addSection({
    id: 'least',
    title: `Least rate (${rate.name})`,
    wide: true,
    notes: ['What the worst-served gets if the forecast holds. sweep.csv adds mean and energy.'],
  }).append(table(
    ['N_SIC', ...nSics],
    curves.map(({ scheduler, leastBps }) =>
      [scheduler, ...leastBps.map((bps) => rate.of(bps).toFixed(1))]),
    1));
}

function showTradeOff(nSics, curves, bound, rate) {
  const draw = ({ scheduler, leastBps }, color, type, symbol) =>
    line(scheduler, nSics.map((nSic, i) => [Math.log(nSic), rate.of(leastBps[i])]), color, type,
      { symbol, symbolSize: 8 });
  const lines = curves.map((curve, i) => draw(curve, COLOURS[i], 'solid', SYMBOLS[i]));
  const ceiling = draw(bound, INK, 'dotted', 'none');
  // ECharts' own log axis has ticks only at powers of its base.
  ceiling.markLine = {
    data: nSics.map((nSic) => ({ xAxis: Math.log(nSic), name: String(nSic) })),
    label: { position: 'start', formatter: '{b}', color: FAINT, distance: 8 },
    lineStyle: { color: RULE, type: 'solid' },
    precision: 6,
    symbol: 'none',
    silent: true,
  };
  const hidden = { show: false };

  addChart({
    id: 'trade-off',
    title: 'Least rate against N_SIC',
    notes: ['Go across from the rate that you need, and read off the receiver that it takes.'],
  }, () => ({
    legend: [...lines.map(({ name }) => name), lineKey(ceiling)],
    xAxis: xAxis('N_SIC (bursts in a slot, log scale)', {
      ...between(Math.log(nSics[0]) - 0.1, Math.log(nSics.at(-1)) + 0.1, hidden),
      axisTick: hidden,
      splitLine: hidden,
    }),
    yAxis: yAxis(`Least rate (${rate.name})`),
    tooltip: tooltip('axis', (points) => [
      `N_SIC = ${nSics[points[0].dataIndex]}`,
      ...points.map(({ seriesName, value }) => `${seriesName}: ${digits(value[1])} ${rate.name}`),
    ]),
    series: [...lines, ceiling],
  }));
}

function showSpreads(id, title, sweep, rate) {
  const { ids, inView, passes, sumRateBps, plain, moderated, [id]: spreads } = sweep;
  const sorted = passes < SETTLED_PASSES;
  const spacing = (inView - 1) / Math.max(1, ids.length - 1);
  const points = (ratesBps) => (sorted ? [...ratesBps].sort((a, b) => a - b) : ratesBps)
    .map((bps, i) => [1 + i * spacing, rate.of(bps)]);
  const lines = spreads.flatMap(({ nSic, naturalBps, shuffledBps }, i) => [
    line(`N_SIC = ${nSic}`, points(naturalBps), COLOURS[i], 'solid', {
      lineStyle: { width: 1.2 },
      // The labels are staggered, because neighbouring lines can be closer than a label is tall.
      endLabel: { show: true, formatter: String(nSic), color: INK, distance: 4 + 12 * (i % 2) },
    }),
    line('random order', points(shuffledBps), COLOURS[i], 'dotted'),
  ]);
  const ceiling = line('sum rate, shared', points(ids.map(() => sumRateBps)), INK, 'dashed');
  // Both figures get the same scale, so that what moderation costs can be seen.
  const allBps = [...plain, ...moderated].flatMap((s) => [...s.naturalBps, ...s.shuffledBps]);
  const scale = [0.85 * least(allBps), 1.04 * most([sumRateBps, ...allBps])].map(rate.of);

  addChart({
    id,
    title,
    notes: [
      'Solid lines take the slots in their natural order, and dotted ones in a random order.',
      'The dashed line shares out the sum rate of a receiver with no limit on N_SIC.',
      ids.length < inView && `${ids.length} of ${count(inView, 'terminal')} are drawn.`,
    ],
  }, () => ({
    legend: [
      ...lines.filter((_, i) => i % 2 === 0).map(lineKey),
      { ...lineKey(lines[1]), lineStyle: { color: FAINT } },
      lineKey(ceiling),
    ],
    grid: { right: 34 },
    xAxis: xAxis(sorted ? 'Terminals, worst-served first' : "Terminals, in the roster's order",
      { ...between(1, inView), minInterval: 1 }),
    yAxis: yAxis(`Rate (${rate.name})`, between(...scale)),
    tooltip: tooltip('axis', ([{ dataIndex }]) => {
      const at = (index) => digits(lines[index].data[dataIndex][1]);
      return [
        `${sorted ? '' : `${ids[dataIndex]}: `}natural / random order`,
        ...spreads.map(({ nSic }, i) =>
          `N_SIC = ${nSic}: ${at(2 * i)} / ${at(2 * i + 1)} ${rate.name}`),
      ];
    }),
    series: [...lines, ceiling],
  }));
}
