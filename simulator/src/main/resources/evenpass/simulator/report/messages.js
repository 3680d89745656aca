// How the messages fared, by Evenpass and, unless it was left out, by ALOHA.
'use strict';

function showMessages({ counts, rows, alohaSettings, delays }) {
  const columns = alohaSettings ? 3 : 2;
  addSection({
    id: 'messages',
    title: 'Messages',
    notes: [
      `Of ${count(counts.made, 'message')}, ${counts.reachable} had a satellite in view before the run ended.`,
      counts.due > 0 && 'A message is on time if it arrives by the end of the first pass of two'
        + ' minutes or more that begins after it was made.',
      alohaSettings && 'Slotted ALOHA has no grants, never listens, and knows the passes for free.',
      alohaSettings && `Its best settings here: ${alohaSettings}.`,
    ],
  }).append(table(
    ['', 'Evenpass', 'ALOHA'].slice(0, columns),
    rows.map(({ label, evenpass, aloha }) => [label, evenpass, aloha].slice(0, columns)), 1));
  showDelays(delays);
}

function delayUnit(longestS) {
  if (longestS >= 7200) return unit('h', 3600);
  return longestS >= 300 ? unit('min', 60) : unit('s');
}

function showDelays(delays) {
  const time = delayUnit(most(delays.map(({ percentilesS }) => percentilesS.at(-1))));
  const styles = [[BLUE, 'solid'], ...delays.length > 2 ? [[RED, 'dashed']] : [], [INK, 'dotted']];
  const series = delays.map(({ name, share, percentilesS }, i) => line(
    name, share ? percentilesS.map((s, percent) => [time.of(s), percent * share]) : [], ...styles[i]));

  addChart({
    id: 'delays',
    title: 'Delay',
    notes: [
      'The share of all messages that had arrived within each delay.',
      "No message can arrive before a satellite is in view. That wait is shown for those that Evenpass delivered.",
    ],
  }, () => ({
    legend: series.map(lineKey),
    xAxis: xAxis(`Delay (${time.name})`),
    yAxis: yAxis('Delivered (%)', { max: 100 }),
    tooltip: tooltip('axis', (points) => points.map(({ seriesName, value: [delay, percent] }) =>
      `${seriesName}: ${digits(percent)}% within ${digits(delay)} ${time.name}`)),
    series,
  }));
}
