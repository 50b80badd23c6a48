import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate, listFiles, ROOT } from './files.js';

/** The token that stands for each kind of piece. */
const PIECES = {
  round: '<(any)>',
  square: '[',
  curly: '{',
  caseBlock: 'CASE',
  rows: '<rows>',
  chain: '<chain>',
  terms: '<terms>',
};
const PATH_GRAMMAR = 'grammar/json/path.ohm';
const ROUND_BRACKETS = ['(', '<(query)>', '<()>', '<(number)>'];

// An expression of an Ohm recipe is an array: its operator, its place in the source, and then its operands.
const node = (operator, ...operands) => [operator, null, ...operands];

function terminalsOf([operator, , ...operands]) {
  if (operator === 'terminal') return operands;
  if (operator === 'param') return [];
  return (operator === 'app' ? operands[1] : operands).flatMap(terminalsOf);
}

/** Numbers the tokens so that each class of them is one range. */
function numberTokens(rules) {
  const reserved = terminalsOf(rules.reservedWord[4]);
  const clause = terminalsOf(rules.clauseWord[4]);
  const terminals = [...Object.values(rules).flatMap((rule) => terminalsOf(rule[4])), ...Object.values(PIECES)];
  const free = terminals.filter((text) => /^[A-Z]/.test(text) && !reserved.includes(text) && !clause.includes(text));
  const classes = {
    '<(any)>': [ROUND_BRACKETS[0], ROUND_BRACKETS.at(-1)],
    '<alias>': ['<identifier>', [...new Set(free)].at(-1)],
    '<name>': ['<identifier>', clause.at(-1)],
    '<word>': ['<identifier>', reserved.at(-1)],
  };
  const symbols = terminals.filter((text) => !/^[A-Z]/.test(text) && !(text in classes) && text !== '<identifier>');
  const tokens = [
    ...new Set(['<end>', ...ROUND_BRACKETS, ...symbols, '<identifier>', ...free, ...clause, ...reserved]),
  ];
  return { tokens, classes };
}

/**
 * Rewrites the rules over token codes: for each of `starts`, the bodies of those that it needs beyond the ones before it.
 * Ohm applies a rule with parameters slowly, so each use of one becomes a rule of its own, named `rule$argument`.
 */
function specialise(rules, { tokens, classes }, starts) {
  const output = {};
  const code = (text) => String.fromCharCode(tokens.indexOf(text));
  const terminal = (text) =>
    text in classes ? node('range', ...classes[text].map(code)) : node('terminal', code(text));
  const define = (name, body) => {
    if (!(name in output)) {
      output[name] = null;
      output[name] = body();
    }
    return node('app', name, []);
  };

  let unnamed = 0;
  function apply(rule, args) {
    if (!(rule in rules)) return node('app', rule, []);
    const named = args.map((arg) => (arg[0] === 'app' ? arg : define(`part${unnamed++}`, () => arg)));
    const name = [rule, ...named.map((arg) => arg[2])].join('$');
    return define(name, () => (rule in PIECES ? terminal(PIECES[rule]) : rewrite(rules[rule][4], named)));
  }

  function rewrite([operator, , ...operands], args) {
    const rewriteAll = (expressions) => expressions.map((expression) => rewrite(expression, args));
    if (operator === 'terminal') return terminal(operands[0]);
    if (operator === 'param') return args[operands[0]];
    if (operator === 'app') return apply(operands[0], rewriteAll(operands[1]));
    return node(operator, ...rewriteAll(operands));
  }

  return starts.map((start) => {
    const known = Object.keys(output).length;
    apply(start, []);
    return Object.fromEntries(Object.entries(output).slice(known));
  });
}

async function buildPathGrammar() {
  await generate('ts/sql/generated/json-path.ts', [PATH_GRAMMAR], async () => {
    const { grammar } = await import('ohm-js');
    const recipe = grammar(readFileSync(join(ROOT, PATH_GRAMMAR), 'utf8')).toRecipe();
    return `export const PATH_RECIPE: string = ${JSON.stringify(recipe)};\n`;
  });
}

async function compile(sources) {
  const { grammar } = await import('ohm-js');
  const read = (paths) => paths.map((path) => readFileSync(join(ROOT, path), 'utf8')).join('\n');
  const isPl = (path) => path.startsWith('grammar/pl/');
  const sql = grammar(`Sql {\n${read(sources.filter((path) => !isPl(path)))}}`);
  const pl = grammar(`Pl <: Sql {\n${read(sources.filter(isPl))}}`, { Sql: sql });
  const rules = Object.assign({}, ...[sql, pl].map((one) => JSON.parse(one.toRecipe()).at(-1)));
  const numbering = numberTokens(rules);
  const [sqlRules, plRules] = specialise(rules, numbering, ['statement', 'program']);
  return { ...numbering, sqlRules, plRules };
}

/** Compiles grammar/ into recipes that Ohm loads without parsing, and the table of tokens that they are written in. */
export async function buildGrammar() {
  await buildPathGrammar();
  const sources = listFiles('grammar', '.ohm').filter((path) => path !== PATH_GRAMMAR);
  const inputs = [...sources, 'scripts/build-grammar.js'];
  let compiled;
  await generate('ts/sql/generated/grammar.ts', inputs, async () => {
    const { tokens, classes, sqlRules } = (compiled ??= await compile(sources));
    return (
      `export const TOKENS: readonly string[] = ${JSON.stringify(tokens)};\n` +
      `export const LAST_NAME: string = ${JSON.stringify(classes['<name>'][1])};\n` +
      `export const SQL_RULES: string = ${JSON.stringify(JSON.stringify(sqlRules))};\n`
    );
  });
  await generate('ts/pl/generated/grammar.ts', inputs, async () => {
    const { plRules } = (compiled ??= await compile(sources));
    return `export const PL_RULES: string = ${JSON.stringify(JSON.stringify(plRules))};\n`;
  });
}
