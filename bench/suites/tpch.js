import { readBenchFile, readQueries } from '../queries.js';
import { generateTpch } from '../tpch/generate.js';

export const tpch = {
  name: 'tpch',
  schema: readBenchFile('tpch/schema.sql'),
  generate: generateTpch,
  queries: readQueries('tpch/queries.sql'),
};
