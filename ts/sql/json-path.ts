// Parses JSON paths, by grammar/json/path.ohm.
import type { Node, Semantics } from 'ohm-js';
import { BodkinError } from '../core/errors.js';
import { isSingle, type PathStep } from '../core/json-path.js';
import { LIMITS } from '../core/limits.js';
import { PATH_RECIPE } from './generated/json-path.js';
import { loadGrammar } from './grammar.js';

/** No array is this long, and positions up to it fit the kernels' 32 bits. */
const FURTHEST = 2 ** 30;
const CACHED_PATHS = 256;

const grammar = loadGrammar(PATH_RECIPE);
const cache = new Map<string, readonly PathStep[]>();

/** Ohm checks that each action declares as many parameters as its rule has parts. */
function action(parts: number, make: (...nodes: Node[]) => unknown): (...nodes: Node[]) => unknown {
  return Object.defineProperty(make, 'length', { value: parts });
}

const semantics: Semantics = grammar.createSemantics().addOperation('value', {
  Path: (_root, steps) => steps.children.map((step) => step.value()),
  Step_anyKey: action(2, () => ({ kind: 'anyKey' })),
  Step_key: (_dot, key) => ({ kind: 'key', key: key.value() }),
  Step_anyIndex: action(3, () => ({ kind: 'anyIndex' })),
  Step_range: action(5, (_open, first, _to, last) => ({ kind: 'range', first: first.value(), last: last.value() })),
  Step_index: action(3, (_open, position) => ({ kind: 'index', position: position.value() })),
  Step_descend: action(2, () => ({ kind: 'descend' })),
  Position_beforeLast: (_last, _minus, count) => -1 - count.value(),
  Position_last: action(1, () => -1),
  key: ({ sourceString }) => (sourceString[0] === '"' ? JSON.parse(sourceString) : sourceString),
  number: ({ sourceString }) => Math.min(Number(sourceString), FURTHEST),
});

function parse(text: string): readonly PathStep[] {
  if (text.length > LIMITS.jsonPathLength) {
    throw new BodkinError('LIMIT', `A JSON path can have at most ${LIMITS.jsonPathLength} characters`);
  }
  const match = grammar.match(text);
  if (match.failed()) {
    const position = match.getInterval().startIdx + 1;
    throw new BodkinError(
      'SYNTAX',
      `Invalid JSON path '${text}': expected ${match.getExpectedText()} at position ${position}`,
    );
  }
  const steps: PathStep[] = semantics(match).value();
  if (steps.some((step) => step.kind === 'range' && step.first > step.last && step.first < 0 === step.last < 0)) {
    throw new BodkinError('SYNTAX', `Invalid JSON path '${text}': a range ends before it starts`);
  }
  const wildcard = steps.findIndex((step) => !isSingle(step));
  if (wildcard >= 0 && steps.length - wildcard > LIMITS.jsonWildcardSteps) {
    throw new BodkinError(
      'LIMIT',
      `A JSON path can have at most ${LIMITS.jsonWildcardSteps} steps from its first wildcard or range`,
    );
  }
  return steps;
}

export function parsePath(text: string): readonly PathStep[] {
  let steps = cache.get(text);
  if (!steps) {
    if (cache.size === CACHED_PATHS) cache.clear();
    cache.set(text, (steps = parse(text)));
  }
  return steps;
}
