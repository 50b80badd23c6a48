import { Chart } from './chart.js';
import { SqlConsole } from './console.js';
import { Crossfilter } from './crossfilter.js';
import { openFlights } from './database.js';
import { DIMENSIONS } from './dimensions.js';
import { byId, duration } from './dom.js';
import { Airports, Totals } from './summaries.js';

let crossfilter;
/** What the status says while all is well. */
let greeting;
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
  byId('status').textContent = greeting();
  byId('latency').textContent = `${queries} queries in ${duration(milliseconds)}`;
  byId('reset').disabled = !views.some((view) => view.filter);
  document.dispatchEvent(new Event('dashboard-updated'));
}

try {
  const { db, origin } = await openFlights((fraction) => {
    byId('status').textContent = 'Loading three million flights…';
    byId('loading').value = fraction;
  });
  let loadTime;
  greeting = () => `${origin} in ${(loadTime ??= duration(performance.now()))}.`;
  crossfilter = new Crossfilter(db, views, onUpdated);
  // The console opens even if the charts fail, since it is the way to mend or drop a table that it has changed.
  await update();
  await new SqlConsole(await db.connect(), () => crossfilter.refresh().catch(showFailure)).run();
} catch (error) {
  showFailure(error);
} finally {
  byId('loading').hidden = true;
}
