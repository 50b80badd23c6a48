import { randomType, TYPES } from './values.js';

const KEY_COLUMN = { name: 'id', type: 'integer', sqlType: 'BIGINT' };

const columnName = (type, index) => `${type}${index}`;

/** Ways to fill a column, each leading to another encoding. Each gives a function from row number to literal. */
const PATTERNS = {
  constant(random, { near }) {
    const value = near(random.integer(0, 5));
    return () => value;
  },
  runs(random, { near }) {
    const length = random.pick([3, 20, 70, 150]);
    return (row) => near(Math.floor(row / length));
  },
  ascending: (random, { near }) => near,
  few(random, { near }) {
    return () => near(random.integer(-2, 8));
  },
  narrow(random, { near }) {
    const base = random.pick([0, -100, 1000, 70_000]);
    const width = random.pick([15, 255, 256, 3000]);
    return () => near(base + random.integer(0, width));
  },
  dictionary(random, { wide }) {
    const entries = random.several(2, 6, () => wide(random));
    return () => random.pick(entries);
  },
  plain(random, { wide }) {
    return () => wide(random);
  },
  extremes(random, { near, extremes }) {
    const entries = random.several(1, 6, () => random.pick(extremes));
    return () => (random.chance(0.4) ? random.pick(entries) : near(random.integer(-2, 8)));
  },
};

function randomColumn(random, name, type) {
  const pattern = random.chance(0.4) ? PATTERNS.few : random.pick(Object.values(PATTERNS));
  const value = pattern(random, TYPES[type]);
  const isNull = random.weighted([
    [8, () => false],
    [8, () => random.chance(0.15)],
    [2, () => random.chance(0.8)],
    [1, (row) => row < 140],
  ]);
  return { name, type, sqlType: random.pick(TYPES[type].names), fill: (row) => (isNull(row) ? 'NULL' : value(row)) };
}

function randomTable(random, name, count) {
  const types = ['integer', 'text', ...random.several(2, 6, () => randomType(random))];
  const columns = [
    { ...KEY_COLUMN, fill: String },
    ...types.map((type, index) => randomColumn(random, columnName(type, index), type)),
  ];
  const rows = Array.from({ length: count }, (_, row) => columns.map(({ fill }) => fill(row)));
  return { name, columns, rows, rowsPerInsert: random.pick([50, 200, Infinity]) };
}

function computedColumn(random, name, type) {
  const variant = random.integer(0, 2);
  const value = (n) => TYPES[type].computed(n, variant);
  const number = random.pick([
    'n',
    '(n // 1000)',
    '(n // 3)',
    ...[7, 300, 5000, 70_001].map((m) => `(n * 7919 % ${m})`),
  ]);
  const present = random.pick(['true', 'true', 'n % 11 > 0', 'n > 9000']);
  const samples = random.several(8, 8, () => value(random.integer(0, random.pick([6, 300, 9000]))));
  const formula = `CASE WHEN ${present} THEN ${value(number)} END`;
  return { name, type, sqlType: TYPES[type].names[0], formula, samples };
}

/** A table too long for literals, and long enough for hash tables to grow and dictionaries to overflow. */
export function largeTable(random) {
  const computable = Object.keys(TYPES).filter((type) => TYPES[type].computed);
  const types = ['integer', 'text', 'integer', 'text', ...random.several(3, 3, () => random.pick(computable))];
  const columns = [
    { ...KEY_COLUMN, formula: 'n', samples: ['0', '2048', '9999', '65536'] },
    ...types.map((type, index) => computedColumn(random, columnName(type, index), type)),
  ];
  return { name: 'large', columns, rows: [], computedRows: random.pick([10_000, 30_000, 70_000]) };
}

/** Tables from empty to several vectors long. Rows are lists of literals, and the column `id` is unique. */
export function randomTables(random) {
  const counts = [
    random.integer(0, 1),
    random.integer(2, 8),
    random.integer(5, 15),
    random.integer(15, 70),
    random.pick([64, 128, 129, 200]),
    random.chance(0.15) ? random.integer(2048, 4500) : random.integer(130, 450),
  ];
  return counts.map((count, index) => randomTable(random, `t${index}`, count));
}

export function tableScript({ name, columns, rows, rowsPerInsert, computedRows }) {
  const statements = [
    `CREATE TABLE ${name} (${columns.map((column) => `${column.name} ${column.sqlType}`).join(', ')});`,
  ];
  for (let start = 0; start < rows.length; start += rowsPerInsert) {
    const values = rows.slice(start, start + rowsPerInsert).map((row) => `(${row.join(', ')})`);
    statements.push(`INSERT INTO ${name} VALUES ${values.join(', ')};`);
  }
  const formulas = columns.map(({ formula }) => formula).join(', ');
  if (computedRows) statements.push(`INSERT INTO ${name} SELECT ${formulas} FROM range(${computedRows}) numbers (n);`);
  return statements.join('\n');
}
