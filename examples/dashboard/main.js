import { Chart } from './chart.js';
import { SqlConsole } from './console.js';
import { Crossfilter } from './crossfilter.js';
import { openFlights } from './database.js';
import { DIMENSIONS } from './dimensions.js';
import { byId, duration } from './dom.js';
import { Airports, Totals } from './summaries.js';

let crossfilter;
const showFailure = (error) => (byId('status').textContent = `Something failed: ${error.message}`);
const update = () => crossfilter?.update().catch(showFailure);

const charts = DIMENSIONS.map((dimension) => new Chart(dimension, update));
const views = [new Totals(byId('totals')), ...charts, new Airports(document.querySelector('#airports .grid'), update)];
byId('charts').append(...charts.map((chart) => chart.node));
byId('reset').onclick = () => {
  for (const view of views) view.clear();
  update();
};

function onUpdated(queries, milliseconds) {
  byId('latency').textContent = `${queries} queries in ${duration(milliseconds)}`;
  byId('reset').disabled = !views.some((view) => view.filter);
  document.dispatchEvent(new Event('dashboard-updated'));
}

try {
  const { db, origin } = await openFlights((fraction) => {
    byId('status').textContent = 'Loading three million flights…';
    byId('loading').value = fraction;
  });
  crossfilter = new Crossfilter(db, views, onUpdated);
  await crossfilter.update();
  byId('status').textContent = `${origin} in ${duration(performance.now())}.`;
  await new SqlConsole(await db.connect()).run();
} catch (error) {
  showFailure(error);
} finally {
  byId('loading').hidden = true;
}
