// Regular expressions have RE2's syntax and run in linear time. Their compiler is loaded when a statement first needs it.
import { BodkinError, internalError } from '../../core/errors.js';
import { BOOLEAN, INTEGER, listType, type SqlType, structType, TEXT } from '../../core/types.js';
import type { Vector } from '../../kernels/vector.js';
import type { Argument, CallFacts, Parameter, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { simpleFunction } from '../simple.js';
import { matchPieces } from '../text/match.js';
import type * as Calls from './calls.js';
import { quotePattern } from './quote.js';

let loaded: typeof Calls | undefined;

async function load(): Promise<void> {
  loaded ??= await import('./calls.js');
  await loaded.loadParser();
}

function calls(): typeof Calls {
  if (!loaded) throw internalError('regular expressions are used before they are loaded');
  return loaded;
}

/** A constant pattern that is only text, perhaps anchored, needs no engine. */
function compileMatches(call: ScalarCall): Vector {
  const [text, { constant }] = call.args;
  const plain =
    call.args.length === 2 && typeof constant === 'string' && /^(\^?)([^\\^$.|?*+()[\]{}]*)(\$?)$/.exec(constant);
  if (!plain || (plain[1] && plain[3])) return calls().test(call, false);
  return matchPieces(text, [...(plain[1] ? [] : ['']), plain[2], ...(plain[3] ? [] : [''])]);
}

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
    compile: (call) => calls().test(call, true),
  },
  {
    names: ['regexp_replace'],
    doc: 'Replaces the first match, or all with the option g. In the replacement, \\0 is the match and \\1 to \\9 its groups.',
    signatures: signatures(TEXT, 'TEXT'),
    compile: (call) => calls().replace(call),
  },
  {
    names: ['regexp_extract'],
    doc: 'The first match, one of its groups, or a struct of its groups under a list of names; empty text for no match.',
    signatures: [signatures(TEXT)[0], ...signatures(TEXT, 'INTEGER'), ...signatures(namedGroupsType, 'LIST')],
    compile: (call) => calls().extract(call),
  },
  {
    names: ['regexp_substr'],
    doc: 'The first match; NULL if there is none.',
    signatures: [signatures(TEXT)[0]],
    compile: (call) => calls().firstMatch(call),
  },
  {
    names: ['regexp_count'],
    doc: 'The number of matches.',
    signatures: [signatures(INTEGER)[0]],
    compile: (call) => calls().count(call),
  },
  {
    names: ['regexp_extract_all'],
    doc: 'A list of all matches, or of one group of each.',
    signatures: [signatures(listType(TEXT))[0], ...signatures(listType(TEXT), 'INTEGER')],
    compile: (call) => calls().extractAll(call),
  },
  {
    names: ['regexp_split_to_array', 'string_split_regex', 'str_split_regex'],
    doc: 'A list of the parts between matches.',
    signatures: signatures(listType(TEXT)),
    compile: (call) => calls().split(call),
  },
];

export const REGEX_FUNCTIONS: readonly ScalarFunction[] = [
  ...FUNCTIONS.map((declaration): ScalarFunction => ({
    kind: 'scalar',
    canFail: true,
    load,
    ...declaration,
  })),
  simpleFunction(
    ['regexp_escape'],
    'A pattern that matches just this text.',
    [{ args: ['TEXT'], returns: TEXT }],
    quotePattern,
  ),
];
