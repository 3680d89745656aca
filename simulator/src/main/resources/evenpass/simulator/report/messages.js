// How the messages fared, by Evenpass and, unless they were left out, by ALOHA and CRDSA.
'use strict';

function showMessages({ counts, headings, rows, rivalSettings, delays }) {
  addSection({
    id: 'messages',
    title: 'Messages',
    notes: [
      `Of ${count(counts.made, 'message')}, ${counts.reachable} had a satellite in view before the run ended.`,
      counts.due > 0 && 'A message is on time if it arrives by the end of the first pass of two'
        + ' minutes or more that begins after it was made.',
      rivalSettings.length > 0 && 'Slotted ALOHA has no grants, never listens, and knows the passes for free.'
        + ' CRDSA is the same, but cancels a decoded packet from the slots of its other copies.',
      ...rivalSettings.map((settings, i) => `${headings[i + 1]}'s best settings here: ${settings}.`),
    ],
  }).append(table(['', ...headings], rows.map(({ label, cells }) => [label, ...cells]), 1));
  showDelays(delays);
}

function delayUnit(longestS) {
  if (longestS >= 7200) return unit('h', 3600);
  return longestS >= 300 ? unit('min', 60) : unit('s');
}

function showDelays(delays) {
  const time = delayUnit(most(delays.map(({ percentilesS }) => percentilesS.at(-1))));
  const styles = [...ACCESS_STYLES.slice(0, delays.length - 1), [INK, 'dotted']];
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
