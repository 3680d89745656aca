// The SNR over a pass, which both reports show.
'use strict';

const DASHES = ['solid', 'dashed', 'dotted'];

function showSnr({ slots, timesS, leastDb, mostDb, curves }, passes, about) {
  const over = (values) => timesS.map((timeS, i) => [timeS, values[i]]);
  const sayDb = (db) => (db === null ? 'out of view' : `${db.toFixed(1)} dB`);
  // Three colours and three dashes make nine pairs, of which the first three differ in both.
  const lines = curves.map(({ name, snrDb }, i) =>
    line(name, over(snrDb), COLOURS[i % 3], DASHES[(i + Math.floor(i / 3)) % 3], { z: 4 }));
  // The band is the area under its top, less the area under its bottom. ECharts' own way, a stack,
  // comes apart below 0 dB.
  const areaUnder = (name, values, color) => line(name, over(values), color, 'solid',
    { lineStyle: { width: 0 }, areaStyle: { origin: 'start', opacity: 1 }, silent: true });
  const aboveBand = { z: 3 };
  const band = 'range in view';

  addChart({
    id: 'snr',
    title: passes > 1 ? 'SNR over the first pass' : 'SNR over the pass',
    notes: [
      'As forecast at full power.',
      about,
      timesS.length < slots && `Sampled at ${timesS.length} of ${count(slots, 'slot')}.`,
    ],
  }, () => ({
    legend: [...lines.map(lineKey), { name: band, icon: 'rect' }],
    xAxis: { ...timeAxis('Time in the pass', timesS[0] + timesS.at(-1)), ...aboveBand },
    yAxis: yAxis('SNR (dB)', { scale: true, ...aboveBand }),
    tooltip: tooltip('axis', ([{ dataIndex: i }]) => [
      `${digits(timesS[i])} s`,
      mostDb[i] !== null && `${band}: ${sayDb(leastDb[i])} to ${sayDb(mostDb[i])}`,
      ...curves.map(({ name, id, snrDb }) => `${name} (${id}): ${sayDb(snrDb[i])}`),
    ]),
    series: [
      { ...areaUnder(band, mostDb, '#d9efdf'), z: 1 },
      { ...areaUnder('below the range', leastDb, '#fff'), z: 2 },
      ...lines,
    ],
  }));
}
