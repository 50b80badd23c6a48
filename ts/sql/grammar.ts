// The one place that calls Ohm.
import * as ohm from 'ohm-js';
import { SQL_RULES } from './generated/grammar.js';

/** A node of Ohm's concrete tree. Walking it directly is several times as fast as through Ohm's semantics wrappers. */
export interface ConcreteNode {
  /** The rule's name, `_iter` or `_terminal`. */
  readonly ctorName: string;
  readonly matchLength: number;
  readonly children: readonly ConcreteNode[];
  /** From the start of the nearest rule that holds the children. */
  readonly childOffsets: readonly number[];
  isOptional(): boolean;
}

interface MatchInternals {
  readonly _cst: ConcreteNode | undefined;
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { readonly text: string; readonly pexpr: { obj?: string; from?: string } }[];
}

export interface Mismatch {
  /** How far into the shape a match could get. */
  readonly position: number;
  /** The first code of each terminal or class that would have let it go on. */
  readonly expected: ReadonlySet<number>;
  /** Whether the rule could have ended there. */
  readonly couldEnd: boolean;
}

/** Makes a grammar, or one expression, that was compiled ahead of time. Ohm's types leave this out. */
function fromRecipe<Made>(recipe: unknown): Made {
  return (ohm as unknown as { makeRecipe(recipe: unknown): Made }).makeRecipe(recipe);
}

/** The tree of a text and where it starts, or else what was expected and where. */
export type TextMatch = { readonly position: number } & (
  { readonly tree: ConcreteNode } | { readonly expected: string }
);

/** Matches characters with a whole grammar, which is made at the first call. */
export function textMatcher(recipe: string): (text: string) => TextMatch {
  let made: ohm.Grammar | undefined;
  return (text) => {
    const result = (made ??= fromRecipe<ohm.Grammar>(recipe)).match(text);
    if (result.failed()) return { position: result.getInterval().startIdx, expected: result.getExpectedText() };
    const { _cst: tree, _cstOffset: position } = result as unknown as { _cst: ConcreteNode; _cstOffset: number };
    return { position, tree };
  };
}

const grammar = fromRecipe<ohm.Grammar>('["grammar",null,"Sql",null,null,{}]');

/**
 * Adds rules, given as JSON with the recipe of each one's body. A rule is made when it is first applied: a query needs
 * few of them, and Ohm would check them all again, as it did when they were built.
 */
export function extendGrammar(rules: string): void {
  for (const [name, body] of Object.entries<unknown>(JSON.parse(rules))) {
    let rule: object | undefined;
    Object.defineProperty(grammar.rules, name, { get: () => (rule ??= { body: fromRecipe(body), formals: [] }) });
  }
}

extendGrammar(SQL_RULES);

function match(rule: string, shape: string): MatchInternals {
  return grammar.match(shape, rule) as unknown as MatchInternals;
}

export function matchShape(rule: string, shape: string): ConcreteNode | undefined {
  return match(rule, shape)._cst;
}

export function explainMismatch(rule: string, shape: string): Mismatch {
  const result = match(rule, shape);
  const failures = result.getRightmostFailures().reverse();
  return {
    position: result.getRightmostFailurePosition(),
    expected: new Set(failures.flatMap(({ pexpr }) => (pexpr.obj ?? pexpr.from)?.charCodeAt(0) ?? [])),
    couldEnd: failures.some(({ text }) => text === 'end of input'),
  };
}
