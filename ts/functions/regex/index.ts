import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, INTEGER, listType, type SqlType, structType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Vector } from '../../kernels/vector.js';
import type { Argument, CallFacts, Parameter, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { simpleFunction } from '../simple.js';
import { matchPieces } from '../text/match.js';
import { checkSize } from '../text/results.js';
import { loadEngine, type Pattern, patternCache, quotePattern } from './patterns.js';

const OPTIONS = 'cilmnps';

/** Gets the text, the compiled pattern, the argument after the pattern if that is not the options, and the options. */
type Compute = (text: string, pattern: Pattern, extra: Value | undefined, options: string) => Value;

function compileRegex(call: ScalarCall, optionsAt: number, compute: Compute, allowed = OPTIONS): Vector {
  const patternOf = patternCache(allowed);
  return rowwise(call, (args) => {
    const options = (args[optionsAt] ?? '') as string;
    return compute(args[0] as string, patternOf(args[1] as string, options), args[2], options);
  });
}

/** A constant pattern that is only text, perhaps anchored, needs no engine. */
function compileMatches(call: ScalarCall): Vector {
  const [text, { constant }] = call.args;
  const plain =
    call.args.length === 2 && typeof constant === 'string' && /^(\^?)([^\\^$.|?*+()[\]{}]*)(\$?)$/.exec(constant);
  if (!plain || (plain[1] && plain[3])) return compileRegex(call, 2, (value, pattern) => pattern.test(value));
  return matchPieces(text, [...(plain[1] ? [] : ['']), plain[2], ...(plain[3] ? [] : [''])]);
}

function checkGroup(pattern: Pattern, group: number): number {
  if (group >= 0 && group <= pattern.groupCount()) return group;
  throw new BodkinError('FUNCTION', `The pattern '${pattern.pattern()}' has no group ${group}`);
}

const extract: Compute = (text, pattern, group = 0n) => {
  const matcher = pattern.matcher(text);
  const found = matcher.find();
  const part = (index: number): string => (found && index <= pattern.groupCount() && matcher.group(index)) || '';
  if (Array.isArray(group)) return group.map((_, index) => part(checkGroup(pattern, index + 1)));
  return part(Number(group) < 0 ? checkGroup(pattern, Number(group)) : Number(group));
};

function* allMatches(text: string, pattern: Pattern, group: number): Generator<Value, undefined> {
  for (const matcher = pattern.matcher(text); matcher.find();) yield matcher.group(group);
}

const extractAll: Compute = (text, pattern, group = 0n) => [
  ...allMatches(text, pattern, checkGroup(pattern, Number(group))),
];

const replace: Compute = (text, pattern, replacement, options) => {
  const pieces = (replacement as string).split(/\\(.?)/s);
  // As in RE2, a replacement that names a missing group or has a stray backslash changes nothing.
  const valid = (piece: string): boolean =>
    piece === '\\' || (/\d/.test(piece) && Number(piece) <= pattern.groupCount());
  if (!pieces.every((piece, index) => index % 2 === 0 || valid(piece))) return text;
  let result = '';
  let copied = 0;
  let previousEnd = -1;
  for (const matcher = pattern.matcher(text); matcher.find();) {
    if (matcher.end() === previousEnd) continue;
    result += text.slice(copied, matcher.start());
    for (const [index, piece] of pieces.entries()) {
      result += index % 2 === 0 || piece === '\\' ? piece : (matcher.group(Number(piece)) ?? '');
      checkSize(result.length);
    }
    previousEnd = copied = matcher.end();
    if (!options.includes('g')) break;
  }
  return result + text.slice(copied);
};

/** An empty match parts characters, but makes no empty part. */
const split: Compute = (text, pattern) => {
  const parts: string[] = [];
  let start = 0;
  for (const matcher = pattern.matcher(text); matcher.find();) {
    if (matcher.end() === start || matcher.start() === text.length) continue;
    parts.push(text.slice(start, matcher.start()));
    start = matcher.end();
  }
  return [...parts, text.slice(start)];
};

function namedGroupsType(args: readonly Argument[]): SqlType {
  const names = args[2].value;
  if (!Array.isArray(names) || names.length === 0 || names.some((name) => typeof name !== 'string')) {
    throw new BodkinError('TYPE', 'The names of the groups must be a constant list of text');
  }
  return structType(names.map((name: string) => ({ name, type: TEXT })));
}

/** Text, a pattern and `extra`, without options and with them. */
function signatures(returns: Signature['returns'], ...extra: Parameter[]): Signature[] {
  const args: Parameter[] = ['TEXT', 'TEXT', ...extra];
  return [
    { args, returns },
    { args: [...args, 'TEXT'], returns },
  ];
}

function hasVaryingPattern({ args }: CallFacts): boolean {
  return args.slice(1).some((arg) => arg.value === undefined);
}

const FUNCTIONS: readonly Omit<ScalarFunction, 'kind'>[] = [
  {
    names: ['regexp_matches', 'regexp_like'],
    doc: 'Whether an RE2 pattern matches anywhere. Options: i ignores case, s lets . match a newline, l takes it literally.',
    signatures: signatures(BOOLEAN),
    canFail: hasVaryingPattern,
    compile: compileMatches,
  },
  {
    names: ['regexp_full_match'],
    doc: 'Whether the pattern matches the whole text.',
    signatures: signatures(BOOLEAN),
    canFail: hasVaryingPattern,
    compile: (call) => compileRegex(call, 2, (text, pattern) => pattern.testExact(text)),
  },
  {
    names: ['regexp_replace'],
    doc: 'Replaces the first match, or all with the option g. In the replacement, \\0 is the match and \\1 to \\9 its groups.',
    signatures: signatures(TEXT, 'TEXT'),
    compile: (call) => compileRegex(call, 3, replace, `${OPTIONS}g`),
  },
  {
    names: ['regexp_extract'],
    doc: 'The first match, one of its groups, or a struct of its groups under a list of names; empty text for no match.',
    signatures: [signatures(TEXT)[0], ...signatures(TEXT, 'INTEGER'), ...signatures(namedGroupsType, 'LIST')],
    compile: (call) => compileRegex(call, 3, extract),
  },
  {
    names: ['regexp_substr'],
    doc: 'The first match; NULL if there is none.',
    signatures: [signatures(TEXT)[0]],
    compile: (call) => compileRegex(call, 2, (text, pattern) => allMatches(text, pattern, 0).next().value ?? null),
  },
  {
    names: ['regexp_count'],
    doc: 'The number of matches.',
    signatures: [signatures(INTEGER)[0]],
    compile: (call) => compileRegex(call, 2, (text, pattern) => BigInt([...allMatches(text, pattern, 0)].length)),
  },
  {
    names: ['regexp_extract_all'],
    doc: 'A list of all matches, or of one group of each.',
    signatures: [signatures(listType(TEXT))[0], ...signatures(listType(TEXT), 'INTEGER')],
    compile: (call) => compileRegex(call, 3, extractAll),
  },
  {
    names: ['regexp_split_to_array', 'string_split_regex', 'str_split_regex'],
    doc: 'A list of the parts between matches.',
    signatures: signatures(listType(TEXT)),
    compile: (call) => compileRegex(call, 2, split),
  },
];

export const REGEX_FUNCTIONS: readonly ScalarFunction[] = [
  ...FUNCTIONS.map((declaration): ScalarFunction => ({
    kind: 'scalar',
    canFail: true,
    load: loadEngine,
    ...declaration,
  })),
  simpleFunction(
    ['regexp_escape'],
    'A pattern that matches just this text.',
    [{ args: ['TEXT'], returns: TEXT }],
    quotePattern,
  ),
];
