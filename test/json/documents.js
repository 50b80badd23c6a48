// Seeded JSON texts, paths and damage, and a model of paths to judge the kernels by.
import { JsonNumber, printJson } from '../../build/core/json.js';

const KEYS = ['a', 'b', 'c', 'id', '', 'k y', 'é', 'q"\\', '}', 'a_rather_long_key_for_a_member'];
const NUMBERS = [
  '0',
  '-0',
  '-0.0',
  '1.0',
  '1.50',
  '1e2',
  '1E-2',
  '-9223372036854775808',
  '123456789012345678901234567890.5',
  '0.000001',
  '999999999999999999',
];
const PIECES = [
  'a',
  'null',
  '1',
  '"',
  '\\',
  '\\\\"',
  '\n',
  '\0',
  '\u0001',
  '{',
  ']',
  ',',
  'é',
  '😀',
  '\ud800',
  'sixteen byte run.',
];
const DAMAGE = [...'{}[]",:\\0123.-+eEtfnu \t\n\0\u001f\u00a0\ufeffé', 'true', 'NULL', '\\u12', '\\ud83d', '""'];

export function randomScalar(random) {
  return random.weighted([
    [1, () => null],
    [1, () => random.chance(0.5)],
    [2, () => new JsonNumber(String(random.integer(-20, 20) / random.pick([1, 1, 4])))],
    [1, () => new JsonNumber(random.pick(NUMBERS))],
    [3, () => random.several(0, 4, () => random.pick(PIECES)).join('')],
  ])();
}

export function randomTree(random, depth = 3) {
  if (depth === 0 || random.chance(0.25)) return randomScalar(random);
  if (random.chance(0.35)) return random.several(0, 4, () => randomTree(random, depth - 1));
  return new Map(random.several(0, 5, () => [random.pick(KEYS), randomTree(random, depth - 1)]));
}

/** The tree as a person or another program might write it: with spaces, needless escapes and keys that repeat. */
export function looseText(random, node) {
  const space = () => (random.chance(0.2) ? random.pick([' ', '\n', '\t ', '\r']) : '');
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}`;
  const write = (value) => {
    if (typeof value === 'string' && random.chance(0.2)) return `"${value.split('').map(escaped).join('')}"`;
    if (Array.isArray(value)) return `[${value.map(padded)}${space()}]`;
    if (!(value instanceof Map)) return printJson(value);
    const members = [...value];
    const repeated = members.length > 0 && random.chance(0.1) ? [[members[0][0], 'replaced']] : [];
    return `{${[...repeated, ...members].map(([key, member]) => `${padded(key)}:${padded(member)}`)}${space()}}`;
  };
  const padded = (value) => space() + write(value) + space();
  return padded(node);
}

/** The text with a few characters removed, added or replaced. */
export function damaged(random, text, pieces = DAMAGE) {
  const characters = [...text];
  for (let edits = random.integer(1, 3); edits > 0; edits--) {
    characters.splice(
      random.integer(0, characters.length),
      random.integer(0, 1),
      ...random.several(0, 1, () => random.pick(pieces)),
    );
  }
  return characters.join('');
}

export function randomSteps(random) {
  const position = () => random.integer(-2, 2);
  const step = () =>
    random.weighted([
      [6, () => [{ kind: 'key', key: random.pick(KEYS) }]],
      [2, () => [{ kind: 'index', position: position() }]],
      [1, () => [{ kind: 'range', first: random.integer(0, 1), last: random.pick([1, 3, -1, -2]) }]],
      [2, () => [{ kind: random.pick(['anyKey', 'anyIndex']) }]],
      [1, () => [{ kind: 'descend' }, ...step().slice(-1)]],
    ])();
  return random.several(0, 3, step).flat();
}

/** Every value of the tree in the document's order, each with the places of its items. */
function placesOf(node, all = []) {
  const place = { node, items: [] };
  all.push(place);
  const entries = node instanceof Map || Array.isArray(node) ? [...node.entries()] : [];
  place.items = entries.map(([key, item]) => ({ key, place: placesOf(item, all).place }));
  return { place, all };
}

function follow(place, step) {
  const { node, items } = place;
  const inside = items.map((item) => item.place);
  if (step.kind === 'descend') return [place, ...inside.flatMap((item) => follow(item, step))];
  if (step.kind === 'key') return items.filter(({ key }) => key === step.key).map((item) => item.place);
  if (step.kind === 'anyKey') return node instanceof Map ? inside : [];
  if (step.kind === 'anyIndex') return Array.isArray(node) ? inside : [];
  const elements = Array.isArray(node) ? inside : [place];
  const [first, last] = [step.position ?? step.first, step.position ?? step.last].map((at) =>
    at < 0 ? at + elements.length : at,
  );
  return elements.filter((_, at) => at >= first && at <= last);
}

/** What json_extract must give. */
export function modelExtract(tree, steps) {
  const { place, all } = placesOf(tree);
  const reached = new Set(steps.reduce((places, step) => places.flatMap((one) => follow(one, step)), [place]));
  const matches = all.filter((one) => reached.has(one)).map(({ node }) => printJson(node));
  if (matches.length === 0) return null;
  return steps.every(({ kind }) => kind === 'key' || kind === 'index') ? matches[0] : `[${matches}]`;
}
