// Event documents of six kinds, with nested objects, arrays, optional members and a long tail of rare keys.
import { Random } from '../../test/support/random.js';
import { writeCsv } from './csv.js';

const TYPES = [
  [45, 'page_view'],
  [25, 'click'],
  [12, 'search'],
  [8, 'api_call'],
  [7, 'purchase'],
  [3, 'error'],
];
const COUNTRIES = 'US DE FR GB JP BR IN CA AU NL SE ES IT PL MX KR ZA NO CH AR'.split(' ');
const WORDS = 'red blue linen wool coat lamp desk chair mug shelf rug café cable stand kit set'.split(' ');
const START = Date.UTC(2025, 0, 1);

function details(random, type) {
  const path = () => `/${random.pick(WORDS)}/${random.pick(WORDS)}`;
  const item = () => ({ sku: `SKU-${random.integer(1, 5000)}`, quantity: random.integer(1, 4) });
  switch (type) {
    case 'page_view':
      return {
        page: { path: path(), referrer: random.chance(0.4) ? null : path(), scroll_depth: random.integer(0, 100) },
      };
    case 'click':
      return {
        target: {
          element: random.pick(['button', 'link', 'image']),
          x: random.integer(0, 1920),
          y: random.integer(0, 1080),
        },
      };
    case 'search':
      return {
        search: { query: random.several(1, 3, () => random.pick(WORDS)).join(' '), results: random.integer(0, 500) },
      };
    case 'api_call':
      return {
        request: { method: random.pick(['GET', 'POST', 'PUT']), status: random.pick([200, 200, 201, 404, 500]) },
      };
    case 'purchase':
      return {
        order: {
          total: random.integer(100, 50_000) / 100,
          currency: random.pick(['USD', 'EUR', 'JPY']),
          items: random.several(1, 3, item),
        },
      };
    default:
      return {
        error: {
          code: random.chance(0.5) ? random.integer(1, 99) : 'unknown',
          message: `Cannot read "${random.pick(WORDS)}"\n`,
        },
      };
  }
}

function event(random, id) {
  const type = random.weighted(TYPES);
  const document = {
    id,
    type,
    time: new Date(START + id * 2000 + random.integer(0, 1999)).toISOString(),
    user: {
      id: random.integer(1, 200_000),
      country: COUNTRIES[Math.floor(random.next() ** 2 * COUNTRIES.length)],
      plan: random.pick(['free', 'free', 'free', 'team', 'enterprise']),
      ...(random.chance(0.3) && { verified: random.chance(0.9) }),
    },
    session: random.integer(2 ** 40, 2 ** 48).toString(16),
    device: {
      os: random.pick(['Android', 'iOS', 'Windows', 'macOS', 'Linux']),
      version: `${random.integer(9, 18)}.${random.integer(0, 5)}`,
      mobile: random.chance(0.6),
    },
    ...details(random, type),
    duration_ms: Math.floor(random.next() ** 3 * 10_000),
  };
  if (random.chance(0.2)) document.tags = random.several(0, 3, () => random.pick(WORDS));
  if (random.chance(0.1)) document.experiments = { [`test_${random.integer(1, 300)}`]: random.pick(['a', 'b']) };
  return document;
}

export function generateEvents(folder, rows) {
  const random = new Random(6);
  writeCsv(folder, 'events', rows, (id) => `"${JSON.stringify(event(random, id)).replaceAll('"', '""')}"`);
}
