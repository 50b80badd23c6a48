// What the flights can be filtered by. `bin` is SQL for a flight's bin, and a chart shows those from `first` to
// before `end`. `where` and `describe` take such a range of bins.
const FIRST_DAY = Date.UTC(2001, 0, 1);
const dayOf = (bin) => new Date(FIRST_DAY + (bin - 1) * 86_400_000);
const dayName = (bin, day) => dayOf(bin).toLocaleDateString('en-US', { month: 'short', day, timeZone: 'UTC' });
const midnight = (bin) => `TIMESTAMP '${dayOf(bin).toISOString().slice(0, 10)}'`;

function measure(column, step, unit, ticks) {
  return {
    bin: `floor(${column} / ${step})`,
    ticks: ticks.map((value) => [value / step, String(value)]),
    where: (from, to) => `${column} >= ${from * step} AND ${column} < ${to * step}`,
    describe: (from, to) => `${from * step} to ${to * step} ${unit}`,
    unit,
  };
}

export const DIMENSIONS = [
  {
    title: 'Flights per day',
    unit: 'drag across any chart to filter the others',
    bin: 'dayofyear(date)',
    first: 1,
    end: 182,
    ticks: [1, 32, 60, 91, 121, 152].map((bin) => [bin, dayName(bin)]),
    where: (from, to) => `date >= ${midnight(from)} AND date < ${midnight(to)}`,
    describe: (from, to) => `${dayName(from, 'numeric')} to ${dayName(to - 1, 'numeric')}`,
  },
  { title: 'Delay', first: -12, end: 36, ...measure('delay', 5, 'min', [-60, 0, 60, 120, 180]) },
  { title: 'Distance', first: 0, end: 30, ...measure('distance', 100, 'miles', [0, 1000, 2000, 3000]) },
  {
    title: 'Time of day',
    unit: 'hour',
    bin: 'hour(date)',
    first: 0,
    end: 24,
    ticks: [0, 6, 12, 18, 24].map((hour) => [hour, String(hour)]),
    where: (from, to) => `hour(date) BETWEEN ${from} AND ${to - 1}`,
    describe: (from, to) => `${from}:00 to ${to}:00`,
  },
];
