import assert from 'node:assert/strict';
import { RE2JS } from 're2js';
import { Database } from '../build/api/index.js';
import { Random } from './support/random.js';

const SEED = Number(process.env.SEED ?? 1);
const LETTERS = [...'aaabbbcAB1_  \n-ékK\u212aßſsя😀\0'];
const ATOMS = [
  ...[
    ...'aaabbcAk1 -éßsЯ😀.',
    'ab',
    'abc',
    'ba',
    'aé',
    '\\n',
    '\\x00',
    '[ab]',
    '[^a]',
    '[a-cé]',
    '[^\\x00-\\x{10ffff}]',
  ],
  ...['\\w', '\\W', '\\d', '\\s', '\\S', '\\pL', '\\p{Lu}', '\\PL', '[[:upper:]]', '(?s:.)', '(?:)'],
];
const ANCHORS = ['^', '$', '\\b', '\\B', '\\A', '\\z', '(?m:^)', '(?m:$)'];
const REPEATS = ['*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,3}?', '{2,}'];

function randomPattern(random, depth) {
  const inner = () => randomPattern(random, depth - 1);
  if (depth === 0) return random.pick(random.chance(0.15) ? ANCHORS : ATOMS);
  return random.weighted([
    [4, () => random.several(2, 3, inner).join('')],
    [2, () => `(?:${random.several(2, 3, inner).join('|')})`],
    [3, () => `(?:${inner()})${random.pick(REPEATS)}`],
    [3, () => `(${inner()})`],
    [0.5, () => `(?${random.pick('isU')}:${inner()})`],
    [1, () => randomPattern(random, 0)],
  ])();
}

/** What each function should give, from the matches that re2js finds. */
function expectedRow(pattern, text) {
  const matches = [];
  for (const matcher = pattern.matcher(text); matcher.find();) {
    const last = matcher.group(pattern.groupCount());
    matches.push({ start: matcher.start(), end: matcher.end(), whole: matcher.group(), last });
  }
  const replaced = (chosen) =>
    chosen
      .map(({ start, whole, last }, at) => `${text.slice(chosen[at - 1]?.end, start)}<${whole}|${last ?? ''}>`)
      .join('') + text.slice(chosen.at(-1)?.end);
  const parts = [];
  let from = 0;
  for (const { start, end } of matches) {
    if (end === from || start === text.length) continue;
    parts.push(text.slice(from, start));
    from = end;
  }
  return [
    matches.length > 0,
    pattern.testExact(text),
    matches[0]?.whole ?? null,
    matches[0]?.last ?? '',
    matches.length,
    matches.map(({ last }) => last),
    replaced(matches.slice(0, 1)),
    replaced(matches.filter(({ end }, at) => end !== matches[at - 1]?.end)),
    [...parts, text.slice(from)],
  ];
}

/** `p`, `g` and `r` are SQL for the pattern, its last group and the replacement. */
const callsOf = (p, g, r) => `regexp_matches(s, ${p}), regexp_full_match(s, ${p}), regexp_substr(s, ${p}),
  regexp_extract(s, ${p}, ${g}), regexp_count(s, ${p})::DOUBLE, regexp_extract_all(s, ${p}, ${g}),
  regexp_replace(s, ${p}, ${r}), regexp_replace(s, ${p}, ${r}, 'g'), regexp_split_to_array(s, ${p})`;

describe('regular expressions', () => {
  let db;
  afterEach(() => db.close());

  async function open(texts, options) {
    db = await Database.open(':memory:', options);
    await db.insert(
      't',
      texts.map((s, id) => ({ id, s })),
    );
  }

  function compare(rows, source, texts) {
    const pattern = RE2JS.compile(source);
    texts.forEach((text, id) => {
      const shown = `${JSON.stringify(source)} on ${JSON.stringify(text.slice(0, 100))}`;
      assert.deepEqual([shown, ...rows[id]], [shown, ...expectedRow(pattern, text)]);
    });
  }

  async function check(source, texts) {
    const group = RE2JS.compile(source).groupCount();
    if (group > 9) return;
    const sql = `SELECT ${callsOf('$1', '$2', '$3')} FROM t ORDER BY id`;
    compare((await db.query(sql, [source, BigInt(group), `<\\0|\\${group}>`])).arrays(), source, texts);
  }

  const randomTexts = (random, count, longest, letters = LETTERS) =>
    random.several(count, count, () => random.several(0, longest, () => random.pick(letters)).join(''));

  it('agree with re2js on random patterns', async () => {
    const random = new Random(SEED);
    const texts = ['', ...randomTexts(random, 15, 4), ...randomTexts(random, 15, 40)];
    await open(texts);
    for (let round = 0; round < Number(process.env.ROUNDS ?? 200); round++) {
      await check(random.pick(['', '', '(?i)']) + randomPattern(random, random.integer(1, 4)), texts);
    }
  });

  it('agree when each row has its own pattern', async () => {
    const random = new Random(SEED + 1);
    const texts = randomTexts(random, 3, 20);
    const sources = random.several(150, 150, () => randomPattern(random, 2));
    await open(texts);
    await db.insert(
      'patterns',
      sources.map((p, n) => ({ n, p, g: BigInt(RE2JS.compile(p).groupCount()) })),
    );
    const sql = `SELECT ${callsOf('p', 'g', "'<\\0|\\' || g || '>'")} FROM t, patterns ORDER BY n, id`;
    const rows = (await db.query(sql)).arrays();
    sources.forEach((source, n) => compare(rows.slice(n * texts.length), source, texts));
  });

  it('agree on long texts, with matches that span segments', async () => {
    const random = new Random(SEED + 2);
    const texts = [4095, 4096, 4097, 8192].map((size) => `${'a'.repeat(size - 2)}é`);
    texts.push(...randomTexts(random, 2, 9000));
    await open(texts);
    for (const source of ['(?s)^(.*)(\\pL)', '(?s)(.)+?$', '\\b(\\w*)', '(a+)é', '[^c]*(c|$)', '😀(.)']) {
      await check(source, texts);
    }
  });

  it('stay within a small memory limit when a pattern has very many states', async () => {
    const texts = randomTexts(new Random(SEED + 3), 6, 20_000, 'ab');
    await open(texts, { memoryLimit: 16 * 2 ** 20 });
    for (const source of ['a([ab]{18})a$', '([ab]{18})a', '^[ab]*a([ab]{18})']) await check(source, texts);
  });

  it('find all matches in linear time, where each search alone reads to the end', async () => {
    await open(['a'.repeat(1_000_000)]);
    assert.deepEqual((await db.query("SELECT regexp_count(s, 'a*b|a')::DOUBLE FROM t")).arrays(), [[1_000_000]]);
  });
});
