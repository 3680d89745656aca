// Who sent when, and at what cap.
'use strict';

const CROSS = 'path://M0 1L1 0L5 4L9 0L10 1L6 5L10 9L9 10L5 6L1 10L0 9L4 5Z';

function showActivity({ slotsPerColumn, terminalsPerRow, rows, cells, hasOpenSlots }, slots, slotS, passes) {
  const kind = hasOpenSlots ? 'burst' : 'grant';
  const binned = slotsPerColumn > 1 || terminalsPerRow > 1;
  const columnS = slotsPerColumn * slotS;
  const marks = cells.map(({ column, row, meanCapDbm }, i) =>
    [Math.min(slots * slotS, (column + 0.5) * columnS), row, meanCapDbm, i]);
  const lost = marks.filter((_, i) => cells[i].lost === cells[i].grants);
  const capsDbm = cells.map(({ meanCapDbm }) => meanCapDbm);
  const topDbm = cells.length > 0 ? Math.ceil(most(capsDbm)) : 0;
  const bottomDbm = Math.min(Math.floor(least(capsDbm)), topDbm - 3);
  const describe = (cell) => [
    rows[cell.row] + (terminalsPerRow > 1 ? ' and the rest of its row' : ''),
    `${binned ? 'from slot' : 'slot'} ${cell.column * slotsPerColumn}`,
    binned && `${count(cell.grants, kind)}, ${cell.lost} lost`,
    `${binned ? 'mean cap' : 'cap'} ${cell.meanCapDbm.toFixed(1)} dBm`,
    !binned && cell.lost > 0 && 'not sent, or not decoded',
  ];

  addChart({
    id: 'activity',
    title: 'Who sent when',
    wide: true,
    notes: [
      binned
        ? `A mark bins the ${kind}s of ${count(terminalsPerRow, 'terminal')} over ` +
          `${count(slotsPerColumn, 'slot')}, and is coloured by their mean cap.`
        : `A mark is a ${kind}, coloured by its cap.`,
      hasOpenSlots && 'In an open slot the cap is the power that the terminal chose.',
      passes > 1 && !data.clock && `The ${passes} passes are laid end to end.`,
      lost.length > 0 && 'A cross delivered nothing.',
    ],
  }, ({ width, height }) => {
    const fit = (px) => Math.max(2, Math.min(12, px));
    const markPx = [
      fit((width - MARGIN.left - MARGIN.right) * slotsPerColumn / slots - 1),
      fit((height - MARGIN.top - MARGIN.bottom) / rows.length + (cells.length < 1000 ? 2 : -1)),
    ];
    const crossPx = lost.length < width / 2 ? 7 : 4;
    const sayRow = (row) => sayTick(row * terminalsPerRow);
    return {
      xAxis: runAxis(slots * slotS),
      yAxis: yAxis('Terminals, in the order they come into view',
        { ...between(-1, rows.length, { formatter: sayRow }), minInterval: 1 }),
      visualMap: colourScale(bottomDbm, topDbm, (dbm) => `${dbm} dBm`, 0),
      tooltip: tooltip('item', ({ value }) => describe(cells[value[3]])),
      series: [
        scatter(marks, markPx, { symbol: 'rect' }),
        scatter(lost, crossPx, { symbol: CROSS }),
        ...passBands(),
      ],
    };
  });
}
