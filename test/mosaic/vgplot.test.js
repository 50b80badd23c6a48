import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { Coordinator } from '@uwdata/mosaic-core';
import { loadCSV } from '@uwdata/vgplot';
import { Database } from '../../build/api/index.js';
import { bodkinConnector } from '../../build/mosaic/index.js';
import { openInWorker } from '../../build/worker/index.js';
import { openDuckDB } from '../support/duckdb.js';
import { installDocument, Page } from './page.js';

const dataFile = (name) => fileURLToPath(new URL(`../data/${name}`, import.meta.resolve('vega-datasets')));

const PETS = [
  { name: "O'Malley", weight: 4.5, born: new Date('2019-03-04'), seen: new Date(1.7e12 + 5), tame: true },
  { name: 'Rex', weight: 30, born: new Date('2021-12-31'), seen: new Date(1.6e12 + 7), tame: false },
  { name: null, weight: null, born: null, seen: null, tame: null },
];

/** The marks of a plot, over `from` unless they name another table. */
const MARKS = {
  histogram: (vg, from) => vg.rectY(from, { x: vg.bin('delay'), y: vg.count() }),
  'log histogram': (vg, from) => [vg.rectY(from, { x: vg.bin('distance'), y: vg.count() }), vg.xScale('log')],
  'time bins': (vg, from) => vg.rectY(from, { x: vg.bin('date'), y: vg.avg('delay') }),
  'daily bins': (vg, from) => vg.rectY(from, { x: vg.bin('date', { interval: 'day', step: 3 }), y: vg.count() }),
  'parts of dates': (vg, from) => [
    vg.dot(from, { x: vg.dateMonth('date'), y: vg.sum('distance') }),
    vg.dot(from, { x: vg.dateDay('date'), y: vg.min('delay') }),
    vg.dot(from, { x: vg.dateMonthDay('date'), y: vg.max('delay') }),
  ],
  'sorted bars': (vg, from) => vg.barX(from, { x: vg.count(), y: 'origin', sort: { y: '-x', limit: 10 } }),
  statistics: (vg, from) =>
    ['stddev', 'variance', 'varPop', 'stddevPop', 'median', 'skewness', 'kurtosis', 'mad', 'entropy'].map((name) =>
      vg.dot(from, { x: vg.dateMonth('date'), y: vg[name]('delay') }),
    ),
  'statistics of pairs': (vg, from) =>
    ['corr', 'covariance', 'covarPop'].map((name) =>
      vg.dot(from, { x: vg.dateMonth('date'), y: vg[name]('delay', 'distance'), r: vg.geomean('distance') }),
    ),
  'error bars': (vg, from) => vg.errorbarY(from, { x: 'origin', y: 'delay' }),
  raster: (vg, from) => vg.raster(from, { x: 'distance', y: 'delay', fill: 'density', pixelSize: 8 }),
  heatmap: (vg, from) => vg.heatmap(from, { x: 'distance', y: 'delay', pixelSize: 8, interpolate: 'linear' }),
  contours: (vg, from) => vg.contour(from, { x: 'distance', y: 'delay', pixelSize: 8, bandwidth: 20 }),
  density: (vg, from) => vg.densityY(from, { x: 'delay' }),
  'density by group': (vg, from) => vg.densityY(from, { x: 'delay', fill: vg.sql`distance > 500` }),
  'density in two dimensions': (vg, from) => vg.density(from, { x: 'distance', y: 'delay', pixelSize: 20 }),
  hexbin: (vg, from) => vg.hexbin(from, { x: 'distance', y: 'delay', fill: vg.count(), binWidth: 15 }),
  regression: (vg, from) => vg.regressionY(from, { x: 'distance', y: 'delay' }),
  'dense lines': (vg) =>
    vg.denseLine(vg.from('weather'), {
      x: vg.sql`day(date)`,
      y: 'wind',
      z: vg.sql`date_trunc('month', date)`,
      pixelSize: 8,
    }),
  'a moving average': (vg) =>
    vg.lineY(vg.from('weather', { optimize: false }), {
      x: 'date',
      y: vg
        .avg('wind')
        .orderby('date')
        .frame(vg.frameRange([vg.days(3), vg.days(3)])),
    }),
};

describe('Mosaic', () => {
  let db, duckdb, page, vg, removeDocument;

  before(async () => {
    removeDocument = installDocument();
    [db, duckdb] = await Promise.all([Database.open(), openDuckDB()]);
    page = new Page(db, duckdb);
    const { loadObjects, loadParquet } = page.vg;
    page.coordinator.exec([
      loadParquet('flights', dataFile('flights-3m.parquet'), { where: 'minute(date) = 17 AND day(date) % 3 = 0' }),
      loadCSV('weather', dataFile('seattle-weather.csv')),
      loadObjects('pets', PETS),
    ]);
    await page.settle();
  });

  beforeEach(() => ({ vg } = page = new Page(db, duckdb)));

  after(async () => {
    removeDocument();
    duckdb.close();
    await db.close();
  });

  /** A histogram with a brush, and the way to drag that. */
  function brushable(selection, column, ...attributes) {
    const mark = vg.rectY(vg.from('flights', { filterBy: selection }), { x: vg.bin(column), y: vg.count() });
    const plot = vg.plot(mark, vg.intervalX({ as: selection }), ...attributes).value;
    return (from, to) => plot.interactors[0].publish([from, to]);
  }

  it('loads JSON', async () => {
    page.coordinator.exec(vg.loadJSON('cars', dataFile('cars.json')));
    vg.table({ from: 'cars' });
    assert.match(await page.settle(), /read_json/);
  });

  for (const [name, marks] of Object.entries(MARKS)) {
    it(`draws and cross-filters ${name}`, async () => {
      const selection = vg.Selection.crossfilter();
      const element = vg.plot(marks(vg, vg.from('flights', { filterBy: selection })));
      const brush = brushable(selection, 'distance');
      assert.match(await page.settle(), /^DESC/m);
      assert.ok(element.querySelector('svg'));
      if (!page.requests.some(({ sql }) => sql.includes('"weather"'))) {
        brush(60, 300);
        await page.settle();
      }
    });
  }

  it('answers brushes from pre-aggregated tables', async () => {
    const selection = vg.Selection.crossfilter();
    const brushes = [
      brushable(selection, 'delay'),
      brushable(selection, 'date'),
      brushable(selection, 'distance', vg.xScale('sqrt')),
    ];
    await page.settle();
    for (const brush of brushes) {
      brush(50, 400);
      assert.match(await page.settle(), /CREATE TABLE IF NOT EXISTS "mosaic"\."preagg_/);
      brush(45, 500);
      assert.doesNotMatch(await page.settle(), /FROM "flights"/);
    }
    page.coordinator.preaggregator.dropSchema();
    await page.settle();
  });

  it('thins long lines by M4', async () => {
    page.coordinator.exec(`CREATE TABLE signal AS SELECT i AS t, TIMESTAMP '2020-01-01' + to_minutes(i) AS moment,
      sin(i / 50) + i / 1e5 AS v, i % 2 AS series FROM range(50000) r(i)`);
    vg.plot(vg.lineY(vg.from('signal'), { x: 't', y: 'v', z: 'series' }));
    vg.plot(vg.areaY(vg.from('signal'), { x: 'moment', y: 'v' }));
    assert.match(await page.settle(), /arg_min/);
  });

  it('drives menus, searches, sliders and tables', async () => {
    const as = vg.Selection.intersect();
    const inputs = [
      [vg.menu({ from: 'flights', column: 'origin', as }), 'ORD'],
      [vg.slider({ from: 'flights', column: 'distance', select: 'interval', as }), 1500],
      ...['contains', 'prefix', 'suffix', 'regexp'].map((type) => [
        vg.search({ from: 'flights', column: 'destination', type, as }),
        type === 'prefix' ? 'l' : 'a',
      ]),
    ];
    vg.plot(MARKS.histogram(vg, vg.from('flights', { filterBy: as })));
    const table = vg.table({ from: 'flights', filterBy: as });
    for (const from of ['pets', 'weather']) vg.table({ from });
    await page.settle();
    for (const [{ value: input }, value] of inputs) {
      input.activate();
      input.publish(value);
      await page.settle();
    }
    table.querySelector('th').click();
    assert.match(await page.settle(), /ORDER BY "date"/);
    assert.ok(table.querySelector('td'));
  });

  it('filters by the members of lists', async () => {
    page.coordinator.exec("CREATE TABLE posts AS FROM (VALUES (1, ['a', 'b']), (2, ['b']), (3, [])) t(id, tags)");
    const as = vg.Selection.intersect();
    const menu = vg.menu({ from: 'posts', column: 'tags', listMatch: 'any', as });
    vg.plot(vg.barX(vg.from('posts', { filterBy: as, unnest: 'tags' }), { x: 'id', y: 'tags' }));
    await page.settle();
    menu.value.publish(['a']);
    await page.settle();
  });
});

describe('bodkinConnector', () => {
  it('loads from a URL, into a database that is opening in a worker', async () => {
    const server = createServer((_, response) => response.end('a\n1\n2\n'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const opening = openInWorker();
    try {
      const coordinator = new Coordinator(bodkinConnector(opening), { logger: null });
      await coordinator.exec(loadCSV('t', `http://127.0.0.1:${server.address().port}/t.csv`));
      assert.deepEqual((await coordinator.query('SELECT sum(a) AS a FROM t')).toArray(), [{ a: 3 }]);
    } finally {
      server.close();
      await (await opening).close();
    }
  });

  it('passes on the abort signal, and refuses other kinds of request', async () => {
    const db = await Database.open();
    const connector = bodkinConnector(db);
    const aborted = connector.query({ type: 'arrow', sql: 'SELECT 1' }, { signal: AbortSignal.abort() });
    await assert.rejects(aborted, { code: 'CANCELLED' });
    await assert.rejects(connector.query({ type: 'json', sql: 'SELECT 1' }), { code: 'UNSUPPORTED' });
    await db.close();
  });
});
