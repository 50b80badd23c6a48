import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { formatValue } from '../../build/core/format.js';
import { DATE, decimalType, INTEGER, TEXT } from '../../build/core/types.js';
import { seededRandom } from '../support/random.js';
import { assertMatchesDuckDB, assertSurvivesMutation, readBytes, useDuckDB } from './support.js';

const VEGA = fileURLToPath(new URL('../../node_modules/vega-datasets/data', import.meta.url));

/** The columns as `name TYPE`, then each row. */
async function show(content, options) {
  const { fields, names, types, rows } = await readBytes('t.csv', content, options);
  const cell = (value, at) => (value === null ? 'NULL' : formatValue(value, fields[at].type));
  return [names.map((name, at) => `${name} ${types[at]}`).join(', '), ...rows.map((row) => row.map(cell).join('|'))];
}

/** The type of a column of these cells, then their values. */
async function column(cells, options, delimiter = '\t') {
  const lines = ['id', ...cells].map((cell, at) => (at === 0 ? `id${delimiter}x` : `${at}${delimiter}${cell}`));
  const [header, ...rows] = await show(lines.join('\n'), options);
  return [header.split(', x ')[1], ...rows.map((row) => row.slice(row.indexOf('|') + 1))].join(' ; ');
}

function declared(types) {
  return { declared: Object.entries(types).map(([name, type]) => ({ name, type })) };
}

describe('the CSV reader', () => {
  const duck = useDuckDB();

  describe('gives the same table for', () => {
    const plain = 'id,name,price\n1,Zoë €,1.5\n2,"a, ""b""",\n3,c,-20.25\n';
    const expected = ['id INTEGER, name TEXT, price FLOAT', '1|Zoë €|1.5', '2|a, "b"|NULL', '3|c|-20.25'];
    const using = (delimiter) => plain.replace(/,(?! )/g, delimiter);
    const forms = {
      'plain text': plain,
      'a byte-order mark': `\ufeff${plain}`,
      'UTF-16': Buffer.from(`\ufeff${plain}`, 'utf16le'),
      'big-endian UTF-16 without a mark': Buffer.from(plain, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(plain.replace('€', '\x80'), 'latin1'),
      gzip: gzipSync(plain),
      'gzip in two members': Buffer.concat([gzipSync(plain.slice(0, 20)), gzipSync(plain.slice(20))]),
      'CR LF': plain.replaceAll('\n', '\r\n'),
      CR: plain.replaceAll('\n', '\r'),
      'no last line end': plain.trimEnd(),
      'empty rows': `\n${plain.replace('\n2', '\n\n  \n,,\n2')},,\n\n`,
      tabs: using('\t'),
      bars: using('|'),
      'semicolons and decimal commas': using(';').replaceAll('.', ','),
      'a sep= line': `sep=:\r\n${using(':')}`,
      'a space after each comma': using(', '),
      'a comma after each row': plain.replaceAll('\n', ',\n'),
      'a comma after each row but the header': plain.replaceAll('\n', ',\n').replace(',\n', '\n'),
      'a title': `Prices "2024\n\n${plain}`,
      'a title as wide as the table': `Prices,,\n,,\n${plain}`,
      'notes on the export': `Exported:,2024-01-01\nBy:,me\n\n${plain}`,
      backslashes: plain.replace('""b""', '\\"b\\"'),
    };
    for (const [name, content] of Object.entries(forms))
      it(name, async () => assert.deepEqual(await show(content), expected));

    const optional = [
      [using('§§'), { sep: '§§' }],
      [plain.replace('"a, ""b"""', `'a, "b"'`), { quote: "'" }],
      [`# a, b, c\n${plain}# end\n`, { comment: '#' }],
      [`a,b,c\r\n${plain}Total,,3\n\nsource: x\n`, { skip: 1n, skip_footer: 2n }],
      [plain.replace('""",\n', '"""\n'), { null_padding: true }],
      [plain.replace('""",\n', '""",-999\n'), { nullstr: ['-999'] }],
      [plain.slice(plain.indexOf('1')), { names: ['id', 'name', 'price'] }],
      [`${plain}4\n5,"x"y,1\n6,"z,2\n`, { ignore_errors: true }],
    ];
    for (const [content, options] of optional) {
      it(`the option ${Object.keys(options)}`, async () => assert.deepEqual(await show(content, options), expected));
    }
  });

  describe('types', () => {
    const cases = [
      [['TRUE', 'false', 'NA'], 'BOOLEAN ; true ; false ; NULL'],
      [['1', 'N/A', ' 3 ', '+4'], 'INTEGER ; 1 ; NULL ; 3 ; 4'],
      [['NA', 'FR', 'null'], 'TEXT ; NA ; FR ; null'],
      [['NA', ''], 'TEXT ; NA ; NULL'],
      [['10001', '02134'], 'TEXT ; 10001 ; 02134'],
      [['+4712345678'], 'TEXT ; +4712345678'],
      [['555 123 456'], 'TEXT ; 555 123 456'],
      [['192.168.100.200'], 'TEXT ; 192.168.100.200'],
      [['-9223372036854775808', '9223372036854775807'], 'INTEGER ; -9223372036854775808 ; 9223372036854775807'],
      [['1', '30000000000000000001'], 'HUGEINT ; 1 ; 30000000000000000001'],
      [['9'.repeat(39)], `TEXT ; ${'9'.repeat(39)}`],
      [['0.5', '9007199254740993'], 'DECIMAL(17,1) ; 0.5 ; 9007199254740993.0'],
      [['0.1234567890123456789'], 'DECIMAL(20,19) ; 0.1234567890123456789'],
      [['0.30000000000000004', '.5', '1E3', '-inf', 'NaN'], 'FLOAT ; 0.30000000000000004 ; 0.5 ; 1000.0 ; -inf ; nan'],
      [['1e999'], 'TEXT ; 1e999'],
      [['1,234.5', '12,34,567', '(2.5)', '3-', '−4'], 'FLOAT ; 1234.5 ; 1234567.0 ; -2.5 ; -3.0 ; -4.0'],
      [['1.234', '1\u00a0234,5', '0,25'], 'FLOAT ; 1234.0 ; 1234.5 ; 0.25'],
      [['1,234', '1,234,567'], 'INTEGER ; 1234 ; 1234567'],
      [['1.5', '1,5'], 'TEXT ; 1.5 ; 1,5'],
      [
        ['9999-12-31', '2024/2/29', 'Jan 1 2000', '5 September 2001'],
        'DATE ; 9999-12-31 ; 2024-02-29 ; 2000-01-01 ; 2001-09-05',
      ],
      [['2023-01-01', '2023-02-29'], 'TEXT ; 2023-01-01 ; 2023-02-29'],
      [['01/02/2024', '31.01.2024'], 'DATE ; 2024-02-01 ; 2024-01-31'],
      [['1/2/2024 12:05 AM', '1/31/2024 1:05:06 pm'], 'TIMESTAMP(6) ; 2024-01-02 00:05:00 ; 2024-01-31 13:05:06'],
      [['13/01/2024', '01/13/2024'], 'TEXT ; 13/01/2024 ; 01/13/2024'],
      [['1/31/24'], 'TEXT ; 1/31/24'],
      [['2024-01-01', '2024-01-01T01:00:00.5+02:00'], 'TIMESTAMP(6) ; 2024-01-01 00:00:00 ; 2023-12-31 23:00:00.5'],
      [['Mon, 15 Jan 2024 10:00:00 GMT'], 'TIMESTAMP(6) ; 2024-01-15 10:00:00'],
      [['2024-01-01 00:00:00.123456789Z'], 'TIMESTAMP ; 2024-01-01 00:00:00.123456789'],
      [['9:30', '1:00:00 PM'], 'TIME ; 09:30:00 ; 13:00:00'],
      [['cut off ', ' here', '" kept "'], 'TEXT ; cut off  ;  here ;  kept '],
      [['Oslo', ' Rome ', '" kept "'], 'TEXT ; Oslo ; Rome ;  kept '],
      [['Oslo', ' Rome '], 'TEXT ; Oslo ;  Rome ', { trim: false }],
      [['01/02/2024'], 'DATE ; 2024-02-01', { dateformat: '%d/%m/%Y' }],
      [['1/2/69', '1/2/68'], 'DATE ; 1969-01-02 ; 2068-01-02', { dateformat: '%m/%d/%y' }],
      [['20240131'], 'DATE ; 2024-01-31', { dateformat: '%Y%m%d' }],
      [['1,234'], 'FLOAT ; 1.234', { decimal_separator: ',' }],
      [['1,234'], 'INTEGER ; 1234', { thousands: ',' }],
      [['""', ''], 'TEXT ;  ; NULL', { allow_quoted_nulls: false }],
      [['1'], 'TEXT ; 1', { all_varchar: true }],
      [['007', '1,5', 'NA'], 'DECIMAL(5,2) ; 7.00 ; 1.50 ; NULL', { types: declared({ X: decimalType(5, 2) }) }],
      [['01/02/2024'], 'TEXT ; 01/02/2024', { types: declared({ x: TEXT }) }],
    ];
    for (const [cells, expected, options] of cases) {
      it(`${cells.join(' and ')} ${Object.keys(options ?? {})}`, async () =>
        assert.equal(await column(cells, options), expected));
    }

    it('hold for the whole file', async () => {
      const { types, rows } = await readBytes(
        't.csv',
        `a,b,c\n${'4,1,01/02/2024\n'.repeat(100_000)}2.75,x,13/02/2024\n`,
      );
      assert.deepEqual([types, rows[0], rows.length], [['FLOAT', 'TEXT', 'DATE'], [4, '1', 19754n], 100_001]);
    });
  });

  it('names columns', async () => {
    const header = async (content, options) => (await show(content, options))[0];
    assert.equal(await header('a,,A,a_1\n1,2,3,4'), 'a INTEGER, column1 INTEGER, A_2 INTEGER, a_1 INTEGER');
    assert.equal(await header('x,1\ny,2'), 'column0 TEXT, column1 INTEGER');
    assert.equal(await header('land,2019,2020\nx,5,7'), 'land TEXT, 2019 INTEGER, 2020 INTEGER');
    assert.equal(await header('a,b\n'), 'a TEXT, b TEXT');
    assert.equal(await header('a,b\n', { header: false }), 'column0 TEXT, column1 TEXT');
    const columns = declared({ k: INTEGER, v: TEXT });
    assert.deepEqual(await show('1|a|\n2|b|\n', { columns }), ['k INTEGER, v TEXT', '1|a', '2|b']);
    assert.deepEqual(await show('', { columns }), ['k INTEGER, v TEXT']);
  });

  it('keeps the empty lines of a single column, and quotes inside a value', async () => {
    assert.deepEqual(await show('a\n1\n\n3\n'), ['a INTEGER', '1', 'NULL', '3']);
    assert.deepEqual(await show('a,b\n5\'11",x\n'), ['a TEXT, b TEXT', '5\'11"|x']);
    assert.deepEqual(await show('a\tb\n"Hi" there\tx\n'), ['a TEXT, b TEXT', '"Hi" there|x']);
  });

  describe('refuses', () => {
    const cases = [
      ['a,b\n1,"x\ny"\n2\n', 'CORRUPT', /line 4 has 1 value where the table has 2.*'2'.*null_padding/],
      ['a,b\nBob,Paris,FR\nAl,Rome,IT\n', 'CORRUPT', /line 2 has 3 values/],
      ['a,b\n1,2,3\n4,5,6\n', 'CORRUPT', /line 2 has 3 values/],
      ['a,b\r\n1,2\r\n3,"x\r\n', 'CORRUPT', /line 3 has a quote that is never closed/],
      ['a,b\n1,"x"y\n', 'CORRUPT', /line 2 has text after a closing quote/],
      ['a,b\n1,03/03/2024\n2,01/02/2024\n', 'CONVERSION', /"b".*'01\/02\/2024' on line 3.*dateformat/],
      ['a;b\n1;1.234\n', 'CONVERSION', /'1.234' on line 2.*decimal_separator/],
      ['a,b\nkg,m\n1,2\n3,4\n', 'CONVERSION', /line 2 looks like a second header/],
      ['a,b\n,$\nx,2\ny,4\n', 'CONVERSION', /second header, with ',\$'/],
      ['a,b\nx,1\ny,2\nTotal,3\n', 'CONVERSION', /line 4.*skip_footer/],
      [
        'a,b\n1,2024-01-01\n2,31/01/24\n',
        'CONVERSION',
        /line 3.*"b".*DATE.*'31\/01\/24'/,
        { types: declared({ b: DATE }) },
      ],
      [Buffer.from('a,b\n1,\xc4\xe3\xba\xc3\n', 'latin1'), 'CORRUPT', /line 2 is not UTF-8.*encoding/],
      [Buffer.from('a,b\n1,Zo\xc3\xab\n2,Zo\xeb\n', 'latin1'), 'CORRUPT', /line 3 is not UTF-8/],
      [gzipSync('a,b\n1,2\n').subarray(0, -3), 'CORRUPT', /gzip/],
      ['', 'CORRUPT', /no rows/],
      ['PK\x03\x04', 'UNSUPPORTED', /Excel/],
      [`${'a,'.repeat(10_000)}a\n`, 'LIMIT', /columns/],
      ['a', 'NAME', /did you mean "header"/, { headr: true }],
      ['a', 'TYPE', /"skip" takes a whole number/, { skip: 'x' }],
      ['a', 'NAME', /no column "b"/, { types: declared({ b: TEXT }) }],
    ];
    for (const [content, code, message, options] of cases) {
      it(message.source, () => assert.rejects(show(content, options), { code, message }));
    }
  });

  it('lists the rows that ignore_errors leaves out, whichever columns are read', async () => {
    const [content, types] = ['a,b\n1,2\n3,x\n4\n5,6\n', declared({ b: INTEGER })];
    assert.deepEqual((await readBytes('t', content, { types, ignore_errors: true }, [0])).rows, [[1n], [5n]]);
    const { rows } = await readBytes('t', content, { types, rejected_rows: true }, [0, 2]);
    assert.deepEqual(rows, [
      [3n, 'x'],
      [4n, '4'],
    ]);
  });

  it('splits quotes, line ends and characters that straddle its chunks', async () => {
    const random = seededRandom(5);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const parts = ['"', ',', '\n', '\r\n', '\r', 'é', '😀', 'word', 'a much longer run of text'];
    const cell = () => `x${Array.from({ length: random() * 6 }, () => pick(parts)).join('')}`;
    const rows = Array.from({ length: 60_000 }, () => [cell(), cell(), cell()]);
    rows[30_000][1] = '"long\n'.repeat(600_000);
    const quote = (text) => (/["\r\n,]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const content = rows.map((row) => row.map(quote).join() + pick(['\n', '\r\n', '\r'])).join('');
    assert.deepEqual((await readBytes('t.csv', content, { header: false })).rows, rows);
    const lines = content.split(/\r\n|\r|\n/).length;
    await assert.rejects(show(`${content}x\n`), { message: new RegExp(`line ${lines} has 1 value`) });
  });

  it('reads a first row that is longer than its usual sample', async () => {
    const long = 'a; b\n'.repeat(30_000);
    assert.deepEqual((await readBytes('t.csv', `1,"${long}"\n2,x\n`)).rows, [
      [1n, long],
      [2n, 'x'],
    ]);
  });

  it('splits short cells in every position, with and without quotes', async () => {
    const random = seededRandom(11);
    const pick = (items) => items[Math.floor(random() * items.length)];
    for (const delim of [',', '\t', '<>']) {
      const cell = () =>
        pick([null, null, '', delim, '"', 'a\tb', `x${delim}y`, 'w'.repeat(1 + random() * 70), 'z', 'z']);
      const rows = Array.from({ length: 40_000 }, () => [cell(), cell(), cell()]);
      const quote = (text) => (/^[wz]+$/.test(text) && random() < 0.7 ? text : `"${text.replaceAll('"', '""')}"`);
      const lines = rows.map((row) => row.map((text) => (text === null ? '' : quote(text))).join(delim));
      const content = lines.map((line) => line + pick(['\n', '\r\n'])).join('');
      const table = await readBytes('t.csv', content, { delim, header: false, allow_quoted_nulls: false });
      assert.deepEqual(
        table.rows,
        rows.filter((row) => row.some((text) => text !== null)),
      );
    }
  });

  it('reads the files of vega-datasets as DuckDB does', async () => {
    for (const name of readdirSync(VEGA).filter((file) => /\.[ct]sv$/.test(file))) {
      const path = join(VEGA, name);
      const table = await readBytes(name, readFileSync(path));
      // DuckDB needs to be told of months by name.
      const format = /^(stocks|sp500)\.csv$/.test(name) ? ", dateformat = '%b %d %Y'" : '';
      await assertMatchesDuckDB(duck.connection, table, `FROM read_csv('${path}', sample_size = -1${format})`);
    }
  });

  it('survives damage', async () => {
    const content = Buffer.from(`a;b;c;d\r\n${'1;"é ""x""\n";1.234,5;31 Jan 2024 1:00 PM\r\n'.repeat(5)}`);
    await assertSurvivesMutation('t.csv', content, 1);
    await assertSurvivesMutation('t.csv.gz', gzipSync(content), 2);
  });
});
