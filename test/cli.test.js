import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { tableFromIPC } from 'apache-arrow';
import { Database } from '../build/api/index.js';
import { complete } from '../build/cli/completion.js';
import { History } from '../build/cli/history.js';
import { Output } from '../build/cli/output.js';
import { Shell } from '../build/cli/shell.js';
import { ROOT } from '../scripts/files.js';

const MAIN = join(ROOT, 'build/cli/main.js');
const PAIR = "FROM (VALUES (1, 'a|b'), (-20, NULL)) t(n, word)";

function bodkin(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', ...options });
  return { status, stdout, stderr };
}

function printed(format, sql) {
  const { status, stdout, stderr } = bodkin(['--format', format, '-c', sql]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  return stdout;
}

const lines = (...all) => all.map((line) => `${line}\n`).join('');

describe('the command', () => {
  it('prints the lines of a block', () => {
    const script = lines('# greet', 'BEGIN', "  dbms_output.put_line('hello');", 'END;', '/', 'FROM dual;');
    assert.equal(printed('csv', script), lines('hello', 'dummy', 'X'));
  });

  describe('formats', () => {
    it('prints a table by default', () => {
      assert.equal(
        bodkin(['-c', PAIR]).stdout,
        lines(
          '┌─────┬──────┐',
          '│   n │ word │',
          '├─────┼──────┤',
          '│   1 │ a|b  │',
          '│ -20 │ NULL │',
          '└─────┴──────┘',
          '2 rows',
        ),
      );
    });

    it('escapes control characters and aligns wide ones in a table', () => {
      const rows = printed('table', "FROM (VALUES (E'\\x1b[2J\\n'), ('日本語')) t(a)").split('\n');
      assert.deepEqual(rows.slice(3, 5), ['│ \\x1b[2J\\n │', '│ 日本語    │']);
    });

    it('prints markdown', () => {
      assert.equal(
        printed('markdown', PAIR),
        lines('|   n | word |', '|----:|------|', '|   1 | a\\|b |', '| -20 | NULL |'),
      );
    });

    it('keeps a spreadsheet from running text in CSV, unless asked not to', () => {
      const args = ['--format', 'csv', '-c', `SELECT '=1+1' AS a, -1 AS b`];
      assert.equal(bodkin(args).stdout, lines('a,b', "'=1+1,-1"));
      assert.equal(bodkin([...args, '--keep-formulas']).stdout, lines('a,b', '=1+1,-1'));
    });

    it('prints CSV that tells NULL from empty text', () => {
      const sql = `SELECT NULL AS a, '' AS b, 'x,"y"' AS "c,d", E'1\\n2' AS e`;
      assert.equal(printed('csv', sql), lines('a,b,"c,d",e', ',"","x,""y""","1\n2"'));
    });

    it('prints JSON as an array of objects', () => {
      assert.deepEqual(JSON.parse(printed('json', PAIR)), [
        { n: 1, word: 'a|b' },
        { n: -20, word: null },
      ]);
      assert.equal(printed('json', `${PAIR} WHERE n = 0`), '[]\n');
    });

    it('loses no digit', () => {
      const sql = `SELECT 9223372036854775807 AS a, 12345678901234567890.120 AS a,
        TIMESTAMP '2024-02-29 01:02:03.123456789' AS t, 'inf'::FLOAT AS f, [{'x': true}, NULL] AS l`;
      assert.equal(
        printed('ndjson', sql),
        '{"a":9223372036854775807,"a_1":12345678901234567890.120,"t":"2024-02-29 01:02:03.123456789","f":"inf",' +
          '"l":[{"x":true},null]}\n',
      );
    });

    it('prints an Arrow stream', () => {
      const table = tableFromIPC(bodkin(['--format=arrow', '-c', PAIR], { encoding: 'buffer' }).stdout);
      assert.deepEqual([...table.getChild('word')], ['a|b', null]);
    });
  });

  describe('scripts', () => {
    const SCRIPT = "-- two results\nCREATE TABLE t (a TEXT); INSERT INTO t VALUES (';');\nFROM t; SELECT 2 AS b";

    it('come from -c, -f or standard input', () => {
      const folder = mkdtempSync(join(tmpdir(), 'bodkin-cli-'));
      try {
        writeFileSync(join(folder, 'script.sql'), `\ufeff${SCRIPT}`);
        for (const args of [['-c', SCRIPT], ['-f', join(folder, 'script.sql')], []]) {
          assert.equal(bodkin(['--format', 'csv', ...args], { input: SCRIPT }).stdout, lines('a', '";"', 'b', '2'));
        }
      } finally {
        rmSync(folder, { recursive: true });
      }
    });

    it('stop at the first error, and place it in the script', () => {
      const { status, stdout, stderr } = bodkin(['--format', 'csv', '-c', 'SELECT 1 AS a;\n  SELECT nope; SELECT 2']);
      assert.deepEqual([status, stdout], [1, lines('a', '1')]);
      assert.match(stderr, /^Error \(NAME\): .*nope.* \(line 2, column 10\)\n$/);
    });

    it('do not fail on a closed pipe', async () => {
      const child = spawn(process.execPath, [MAIN, '--format', 'csv', '-c', 'FROM range(1000000); SELECT 1']);
      child.stdout.once('data', () => child.stdout.destroy());
      const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
      assert.deepEqual([status, stderr], [0, '']);
    });
  });

  describe('arguments', () => {
    it('give help and the version', () => {
      assert.match(bodkin(['--help']).stdout, /^Usage: bodkin /);
      const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
      assert.equal(bodkin(['--version']).stdout, `${version}\n`);
    });

    for (const [args, message] of [
      [['--fromat', 'csv'], /did you mean "--format"/],
      [['--format', 'xml'], /Unknown format "xml"/],
      [['-c'], /-c needs a value/],
      [['-c', 'SELECT 1', '-f', 'a.sql'], /only once/],
      [['-f', 'missing.sql'], /\(IO\).*missing\.sql/],
      [['a', 'b'], /one database/],
    ]) {
      it(`are refused: ${args.join(' ')}`, () => {
        const { status, stdout, stderr } = bodkin(args);
        assert.deepEqual([status, stdout], [1, '']);
        assert.match(stderr, message);
      });
    }
  });

  describe('the shell', () => {
    const type = (...typed) => typeOn({}, ...typed);

    async function typeOn({ columns, history }, ...typed) {
      const [input, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
      const heard = Promise.all([text(stdout), text(stderr)]);
      const db = await Database.open();
      input.end(lines(...typed));
      await new Shell(db, new Output(Object.assign(stdout, { columns }), stderr), 'table', history).run(input);
      await db.close();
      for (const stream of [stdout, stderr]) stream.end();
      return (await heard).map((output) => output.replaceAll(/bodkin> | {3}\.\.\.> /g, ''));
    }

    it('gathers lines up to a semicolon, and outlives errors', async () => {
      const [stdout, stderr] = await type(
        '.mode csv',
        'SELECT );',
        '.nope',
        "SELECT 'a;",
        "b'",
        'AS x;',
        '.quit',
        'SELECT 2;',
      );
      assert.equal(stdout, lines('x', '"a;\nb"'));
      assert.match(stderr, /^Error \(SYNTAX\).*\nError: Unknown command \.nope/);
    });

    it('fits a table to the terminal, and never cuts a number', async () => {
      const [stdout] = await typeOn(
        { columns: 40 },
        "SELECT 1234567890123456 AS n, repeat('語', 50) AS s, 'far away' AS t;",
      );
      assert.equal(stdout.split('\n')[3], '│ 1234567890123456 │ 語語語語語語語語… │');
      assert.match(stdout, /3 columns, of which 2 fit/);
    });

    it('prints a line per column after \\G, unless that is in a string', async () => {
      const [stdout] = await type("SELECT 1 AS a, 'x\\G", "' AS long \\G");
      assert.equal(stdout, lines('── row 1 ──', '   a: 1', 'long: x\\G\\n', '1 row'));
    });

    it('reads files, lists and describes tables, times statements, and keeps a history', async () => {
      const folder = mkdtempSync(join(tmpdir(), 'bodkin-cli-'));
      const [script, saved] = [join(folder, 'a script.sql'), join(folder, 'history')];
      writeFileSync(script, 'CREATE TABLE pets (name TEXT); CREATE VIEW names AS FROM pets');
      const typed = [
        `.read ${script}`,
        '.mode csv',
        '.tables',
        '.schema PETS',
        '.schema',
        '.timer on',
        'SELECT',
        "  'a';",
      ];
      const [stdout, stderr] = await typeOn({ history: new History(saved) }, ...typed);
      assert.equal(stderr, '');
      assert.match(stdout, /^schema,name,kind\nmain,names,view\nmain,pets,table\n/);
      assert.deepEqual(stdout.match(/^CREATE \w+/gm), ['CREATE TABLE', 'CREATE VIEW', 'CREATE TABLE']);
      assert.match(stdout, /\na\nTime: [\d.]+ ms\n$/);
      assert.deepEqual(new History(saved).entries.slice(0, 2), ["SELECT 'a';", '.timer on']);
      rmSync(folder, { recursive: true });
    });

    it('completes commands, keywords, tables and columns', async () => {
      const db = await Database.open();
      await db.exec('CREATE TABLE flights (destination TEXT)');
      const offers = { '.t': '.tables', SELE: 'SELECT', 'from f': 'flights', 'SELECT f.dest': 'destination' };
      for (const [line, offer] of Object.entries(offers)) {
        assert.deepEqual((await complete(db, ['.help', '.tables'], line))[0], [offer]);
      }
      await db.close();
    });

    it('leaves at a bare exit or quit, but not within a statement', async () => {
      assert.deepEqual(await type('.mode csv', 'SELECT 1 AS', 'exit;', 'exit', 'SELECT 2;'), ['exit\n1\n', '']);
      assert.deepEqual(await type('QUIT;', 'SELECT 2;'), ['', '']);
    });

    it('prompts once after a paste, and drops the rest of one at Ctrl-C', async () => {
      const [input, screen] = [new PassThrough(), Object.assign(new PassThrough(), { isTTY: true })];
      let shown = '';
      screen.on('data', (chunk) => (shown += chunk));
      const typeUntil = async (keys, pattern) => {
        input.write(keys);
        while (!pattern.test(shown)) await once(screen, 'data');
      };
      const db = await Database.open();
      const ended = new Shell(db, new Output(screen, screen), 'csv').run(input);
      await typeUntil("SELECT\rupper('pin') AS a;\r", /PIN\n[^]*bodkin> /);
      assert.doesNotMatch(shown, /\.\.\.>/);
      const endless = 'SELECT sum(a.range + b.range) FROM range(10000000) a, range(10000000) b';
      await typeUntil(`SELECT upper('begun'); ${endless};\rSELECT upper('later');\r`, /BEGUN/);
      await typeUntil('\x03', /CANCELLED/);
      await typeUntil("SELECT upper('after');\r", /AFTER/);
      assert.doesNotMatch(shown, /LATER/);
      input.end();
      await ended;
      await db.close();
    });

    it('cuts a long table short', async () => {
      const [stdout] = await type('FROM range(5000);');
      assert.match(stdout, / 99 │\n└.*\n5000 rows, of which the first 100 are shown\n$/);
    });
  });
});
