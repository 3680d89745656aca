// How long the batteries last, and where their energy goes.
'use strict';

function showBatteries(fleets) {
  showDrawnEnergy(fleets);
  if (fleets[0].batteries.lifeDays.percentiles[50] !== null) showBatteryLife(fleets);
}

function showDrawnEnergy(fleets) {
  const uses = [
    ['sleeping', 'sleepingJ', SKY], ['listening', 'listeningJ', ORANGE],
    ['bursts', 'burstsJ', GREEN], ['control messages', 'controlJ', PINK],
  ];
  addChart({
    id: 'drawn',
    title: 'Where the energy went',
    notes: ['What the mean terminal draws from its battery in a day.'],
  }, () => ({
    legend: uses.map(([name]) => name),
    xAxis: { type: 'category', data: fleets.map(({ name }) => name), axisLabel: { color: INK } },
    yAxis: yAxis('Drawn (J a day)'),
    tooltip: tooltip('axis', (bars) =>
      bars.map(({ seriesName, value }) => `${seriesName}: ${digits(value)} J a day`)),
    series: uses.map(([name, key, color]) => ({
      type: 'bar',
      name,
      color,
      stack: 'drawn',
      barMaxWidth: 90,
      data: fleets.map(({ batteries }) => batteries.drawn[key] / batteries.terminalDays),
    })),
  }));
}

function showBatteryLife(fleets) {
  const lives = fleets.map(({ batteries }) => batteries.lifeDays.percentiles);
  const time = most(lives.flat()) >= 730 ? unit('years', 365.25) : unit('days');
  const series = fleets.map(({ name }, i) =>
    line(name, lives[i].map((days, percent) => [percent, time.of(days)]), ...ACCESS_STYLES[i]));

  addChart({
    id: 'batteries',
    title: 'Battery life',
    notes: ["At this run's pace, with no ageing and no self-discharge."],
  }, () => ({
    legend: series.map(lineKey),
    xAxis: xAxis('Terminals, shortest life first (%)'),
    yAxis: yAxis(`Life (${time.name})`),
    tooltip: tooltip('axis', (points) => points.map(({ seriesName, value: [percent, life] }) =>
      `${seriesName}: ${digits(life)} ${time.name} at percentile ${percent}`)),
    series,
  }));
}
