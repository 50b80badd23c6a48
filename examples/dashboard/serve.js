// Serves the flights dashboard. Run it with `npm run dashboard`.
import { dashboardFiles, serve } from './site.js';

// A browser keeps its saved data by origin, so the port stays the same from run to run.
const port = Number(process.env.PORT ?? 4680);
try {
  const { url } = await serve(dashboardFiles(), { port });
  console.log(`The dashboard is at ${url} until you press Ctrl-C.`);
} catch (error) {
  if (error.code !== 'EADDRINUSE') throw error;
  console.error(`Port ${port} is in use: choose another with the PORT variable.`);
  process.exitCode = 1;
}
