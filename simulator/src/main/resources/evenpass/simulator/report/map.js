// The terminals on a plain grid of latitude and longitude, with the ground track.
'use strict';

function showMap({ seen, unseen, tracks, passesDrawn, passes }, ranks, rate) {
  const xy = ({ lonDeg, latDeg }) => [lonDeg, latDeg];
  const bestBps = ranks.at(-1).rateBps;
  // A scale that hugged the data would make nearly equal rates look far apart.
  const scale = [Math.min(ranks[0].rateBps, 0.75 * bestBps), bestBps || 1];
  const dotPx = Math.max(3, Math.min(10, 160 / Math.sqrt(seen.length)));
  // The worst-served come last, so that they are drawn on top.
  const dots = seen.map((point, i) => [...xy(point), ranks[i].rateBps, i]).reverse();

  addChart({
    id: 'map',
    title: 'Where they are',
    notes: [
      'Coloured by rate. The line is the ground track, ending in a ring.',
      unseen.length > 0 && 'Grey terminals were never in view.',
      passesDrawn < passes && `${passesDrawn} of the ${passes} tracks are drawn.`,
    ],
  }, (size) => {
    const [lons, lats] = frame([...seen, ...tracks.flat()], size);
    return {
      xAxis: xAxis('Longitude (° east)', between(...lons, { formatter: sayLongitude })),
      yAxis: yAxis('Latitude (° north)', between(...lats)),
      visualMap: colourScale(...scale, rate.say, 1),
      tooltip: tooltip('item', ({ value }) => describeTerminal(ranks[value[3]], rate)),
      series: [
        scatter(unseen.map(xy), 3, { color: '#b4bcc5', silent: true }),
        scatter(dots, dotPx),
        ...tracks.map((track) => line('', track.map(xy), INK, 'solid', { silent: true })),
        scatter(tracks.map((track) => xy(track.at(-1))), 7,
          { symbol: 'emptyCircle', silent: true, z: 4 }),
      ],
    };
  });
}

/** Returns the ranges that hold the points, with a kilometre as long across as it is up. */
function frame(points, { width, height }) {
  const extent = (values) => ({
    middle: (least(values) + most(values)) / 2,
    span: 1.12 * (most(values) - least(values)) || 0.01,
  });
  const lon = extent(points.map(({ lonDeg }) => lonDeg));
  const lat = extent(points.map(({ latDeg }) => latDeg));
  const widthPx = width - MARGIN.left - MARGIN.right;
  const heightPx = height - MARGIN.top - MARGIN.bottom;
  const squeeze = Math.max(0.2, Math.cos(lat.middle * Math.PI / 180));
  const degPerPx = Math.max(lon.span * squeeze / widthPx, lat.span / heightPx);
  const halfLon = Math.min(200, degPerPx * widthPx / squeeze / 2);
  const halfLat = degPerPx * heightPx / 2;
  return [
    [lon.middle - halfLon, lon.middle + halfLon],
    [Math.max(-90, lat.middle - halfLat), Math.min(90, lat.middle + halfLat)],
  ];
}

/** The data's longitudes run on past 180°, so that a fleet astride it stays in one piece. */
const sayLongitude = (deg) => sayTick(deg - 360 * Math.ceil((deg - 180) / 360));
