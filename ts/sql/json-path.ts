// Parses JSON paths, by grammar/json/path.ohm.
import { BodkinError } from '../core/errors.js';
import { isSingle, type PathStep } from '../core/json-path.js';
import { LIMITS } from '../core/limits.js';
import { PATH_RECIPE } from './generated/json-path.js';
import { type ConcreteNode, textMatcher } from './grammar.js';

/** No array is this long, and positions up to it fit the kernels' 32 bits. */
const FURTHEST = 2 ** 30;
const CACHED_PATHS = 256;

const matchPath = textMatcher(PATH_RECIPE);
const cache = new Map<string, readonly PathStep[]>();

/** The value of a rule, from those of its parts and from its text. Any other rule has the value of its first part. */
const ACTIONS: Readonly<Record<string, ((parts: unknown[], source: string) => unknown) | undefined>> = {
  Path: ([, steps]) => steps,
  Step_anyKey: () => ({ kind: 'anyKey' }),
  Step_key: ([, key]) => ({ kind: 'key', key }),
  Step_anyIndex: () => ({ kind: 'anyIndex' }),
  Step_range: ([, first, , last]) => ({ kind: 'range', first, last }),
  Step_index: ([, position]) => ({ kind: 'index', position }),
  Step_descend: () => ({ kind: 'descend' }),
  Position_beforeLast: ([, , count]) => -1 - Number(count),
  Position_last: () => -1,
  key: (_, source) => (source[0] === '"' ? JSON.parse(source) : source),
  number: (_, source) => Math.min(Number(source), FURTHEST),
};

/** `start` is where the node starts, or for a repetition where its rule does. */
function valueOf(
  { ctorName, children, childOffsets, matchLength }: ConcreteNode,
  text: string,
  start: number,
): unknown {
  if (ctorName === '_terminal') return undefined;
  const parts = children.map((child, at) =>
    valueOf(child, text, child.ctorName === '_iter' ? start : start + childOffsets[at]),
  );
  if (ctorName === '_iter') return parts;
  const action = ACTIONS[ctorName];
  return action ? action(parts, text.slice(start, start + matchLength)) : parts[0];
}

function parse(text: string): readonly PathStep[] {
  if (text.length > LIMITS.jsonPathLength) {
    throw new BodkinError('LIMIT', `A JSON path can have at most ${LIMITS.jsonPathLength} characters`);
  }
  const match = matchPath(text);
  if ('expected' in match) {
    const { expected, position } = match;
    throw new BodkinError('SYNTAX', `Invalid JSON path '${text}': expected ${expected} at position ${position + 1}`);
  }
  const steps = valueOf(match.tree, text, match.position) as PathStep[];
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
