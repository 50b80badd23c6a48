import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Database } from '../../build/api/index.js';
import { useDatabase } from './support.js';

describe('files over HTTP', () => {
  const files = useDatabase();
  const countOf = (name) => `SELECT count(*), min(i) FROM '${name}' WHERE i >= 95000`;
  let server, origin, content, sent, requests;

  /** The first folder of a path says how the server behaves. It refuses HEAD throughout. */
  function respond(request, response) {
    const [, manner] = request.url.split('/');
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '')?.map(Number) ?? [];
    const send = (status, body, headers = {}) => {
      sent += body.length;
      response.writeHead(status, { ETag: `"${manner === 'changing' ? requests : 0}"`, ...headers }).end(body);
    };
    requests++;
    if (request.method !== 'GET') return send(405, '');
    if (manner === 'missing') return send(404, '');
    if (manner === 'silent') return server.emit('waiting');
    if (first === undefined || manner === 'whole') return send(200, content);
    const part = content.subarray(first, Math.min(last + 1, manner === 'capped' ? first + 5000 : Infinity));
    send(
      206,
      part,
      manner === 'unexposed' ? {} : { 'Content-Range': `bytes ${first}-${first + part.length - 1}/${content.length}` },
    );
  }

  beforeEach(async () => {
    await files.query(
      `COPY (SELECT i, md5(i::TEXT) AS a FROM range(100000) AS t(i)) TO '~/a.parquet' (ROW_GROUP_SIZE 10000)`,
    );
    [content, sent, requests] = [readFileSync(files.path('a.parquet')), 0, 0];
    await once((server = createServer(respond).listen(0, '127.0.0.1')), 'listening');
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterEach(() => {
    server.close();
    server.closeAllConnections();
  });

  it('fetches only the columns and row groups that a query needs', async () => {
    assert.deepEqual(await files.arrays(countOf(`${origin}/ranges/a.parquet?v=1`)), [[5000, 95000]]);
    assert.ok(
      sent < content.length / 20 && requests <= 4,
      `${sent} of ${content.length} bytes in ${requests} requests`,
    );
  });

  it('copes with servers that ignore, cap or hide ranges', async () => {
    for (const manner of ['whole', 'capped', 'unexposed']) {
      assert.deepEqual(await files.arrays(countOf(`${origin}/${manner}/a.parquet`)), [[5000, 95000]]);
    }
    requests = 0;
    await files.db.registerFile('a', `${origin}/whole/a.parquet`);
    for (let round = 0; round < 2; round++) assert.deepEqual(await files.arrays(countOf('a')), [[5000, 95000]]);
    assert.equal(requests, 1);
    content = Buffer.from(`i\n${'95000\n'.repeat(400_000)}`);
    assert.deepEqual(await files.arrays(countOf(`${origin}/ranges/a.csv`)), [[400_000, 95000]]);
  });

  it('reports a missing or changing file, and stops waiting when cancelled', async () => {
    await files.refuses(countOf(`${origin}/missing/a.parquet`), 'IO', /404/);
    await files.refuses(countOf(`${origin}/changing/a.parquet`), 'IO', /changed/);
    const aborter = new AbortController();
    server.once('waiting', () => aborter.abort());
    await assert.rejects(files.query(countOf(`${origin}/silent/a.csv`), undefined, { signal: aborter.signal }), {
      code: 'CANCELLED',
    });
  });

  it('makes no request without externalAccess, but for a registered URL', async () => {
    const db = await Database.open(':memory:', { threads: 1, externalAccess: false });
    await assert.rejects(db.query(countOf(`${origin}/ranges/a.parquet`)), { code: 'IO', message: /externalAccess/ });
    assert.equal(requests, 0);
    await db.registerFile('a', new URL(`${origin}/ranges/a.parquet`));
    assert.deepEqual((await db.query(countOf('a'))).arrays(), [[5000, 95000]]);
    await db.close();
  });
});
