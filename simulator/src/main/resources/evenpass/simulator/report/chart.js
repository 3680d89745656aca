// What all charts share: colours, axes, legends and tooltips.
'use strict';

// Okabe and Ito's colours, and viridis, stay distinct under the common kinds of colour blindness.
const BLUE = '#0072b2';
const RED = '#d55e00';
const GREEN = '#009e73';
const PINK = '#cc79a7';
const ORANGE = '#e69f00';
const SKY = '#56b4e9';
const COLOURS = [BLUE, RED, GREEN, PINK, ORANGE, SKY];
// The lines of Evenpass, ALOHA and CRDSA.
const ACCESS_STYLES = [[BLUE, 'solid'], [RED, 'dashed'], [GREEN, [10, 3, 2, 3]]];
const VIRIDIS = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151'];
const INK = '#1c2530';
const FAINT = '#56616e';
const RULE = '#1c25301a';

const MARGIN = { left: 60, right: 18, top: 36, bottom: 42 };
const LEGEND_ROW_PX = 22;

/** Adds a card with a chart. `options` is asked again whenever the chart's size changes. */
function addChart(section, options) {
  const box = element('div', 'chart');
  box.setAttribute('role', 'img');
  box.setAttribute('aria-label', section.title);
  addSection(section).append(box);
  const chart = echarts.init(box);
  // This also fires once the page is first laid out.
  new ResizeObserver(() => {
    const size = { width: box.clientWidth, height: box.clientHeight };
    chart.resize(size);
    chart.setOption(withDefaults(options(size), size), true);
  }).observe(box);
}

function withDefaults({ legend = [], grid, ...options }, { width }) {
  return {
    animation: false,
    textStyle: { fontFamily: 'system-ui, sans-serif' },
    legend: { data: legend, left: 0, itemWidth: 26, itemHeight: 10, textStyle: { color: INK } },
    grid: { ...MARGIN, top: MARGIN.top + LEGEND_ROW_PX * (legendRows(legend, width) - 1), ...grid },
    ...options,
  };
}

/** ECharts wraps a long legend, but leaves it to its caller to make room. */
function legendRows(entries, width) {
  const pen = document.createElement('canvas').getContext('2d');
  pen.font = '12px system-ui, sans-serif';
  let rows = 1;
  let usedPx = 0;
  for (const entry of entries) {
    const entryPx = pen.measureText(entry.name ?? entry).width + 42;
    if (usedPx + entryPx > width) [rows, usedPx] = [rows + 1, 0];
    usedPx += entryPx;
  }
  return rows;
}

/** Ticks are round already, but for the noise of binary fractions. */
const sayTick = (value) => String(Number(value.toPrecision(7)));

function axis(name, nameGap, { axisLabel, ...more }) {
  return {
    type: 'value',
    name,
    nameGap,
    nameLocation: 'middle',
    nameTextStyle: { color: FAINT },
    axisLine: { onZero: false, lineStyle: { color: FAINT } },
    axisLabel: { color: FAINT, hideOverlap: true, formatter: sayTick, ...axisLabel },
    splitLine: { lineStyle: { color: RULE } },
    ...more,
  };
}

const xAxis = (name, more = {}) => axis(name, 26, more);
const yAxis = (name, more = {}) => axis(name, 46, more);

/** An axis that ends where the data do. Its ends are seldom round, so they get no label. */
const between = (min, max, axisLabel) =>
  ({ min, max, axisLabel: { showMinLabel: false, showMaxLabel: false, ...axisLabel } });

const timeAxis = (name, endS) => xAxis(`${name} (s)`, between(0, endS, { showMinLabel: true }));

function line(name, points, color, type = 'solid', more = {}) {
  return {
    type: 'line',
    name,
    data: points,
    color,
    // A line of one point would be invisible.
    symbol: points.length === 1 ? 'circle' : 'none',
    lineStyle: { type, width: 2 },
    ...more,
  };
}

function scatter(points, symbolSize, more = {}) {
  // By default ECharts draws thousands of points bit by bit, and a printout would catch only some.
  const atOnce = { progressive: 0 };
  const style = { symbolSize, color: INK, itemStyle: { opacity: 1 } };
  return { type: 'scatter', data: points, ...style, ...atOnce, ...more };
}

/** A legend entry that shows a line's dashes, which tell lines apart where colour doesn't. */
const lineKey = ({ name }) => ({ name, itemStyle: { opacity: 0 } });

/** A colour bar above the chart, on its right. */
function colourScale(min, max, label, seriesIndex) {
  return {
    type: 'continuous',
    min,
    max,
    seriesIndex,
    dimension: 2,
    inRange: { color: VIRIDIS },
    text: [label(max), label(min)],
    textStyle: { color: INK },
    textGap: 6,
    hoverLink: false,
    orient: 'horizontal',
    right: 0,
    top: 0,
    itemWidth: 10,
    itemHeight: 80,
  };
}

function tooltip(trigger, linesOf) {
  return {
    trigger,
    confine: true,
    // While it glided, a tooltip that had grown wider would stick out of the page.
    transitionDuration: 0,
    formatter: (target) => element('div', 'tip', linesOf(target).filter(Boolean).join('\n')),
  };
}
