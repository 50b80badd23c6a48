// The one place that calls Ohm.
import * as ohm from 'ohm-js';
import { RECIPE } from './generated/grammar.js';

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

/** What grammars compiled ahead of time are loaded with. Ohm's types leave it out. */
interface RecipeLoader {
  makeRecipe(recipe: string): ohm.Grammar;
}

export function loadGrammar(recipe: string): ohm.Grammar {
  return (ohm as unknown as RecipeLoader).makeRecipe(recipe);
}

let grammar: ohm.Grammar | undefined;

/** From now on, matches with the grammar that extends SQL's by these rules. */
export function extendGrammar(name: string, rules: string): void {
  grammar = (ohm as unknown as RecipeLoader).makeRecipe(`["grammar",null,"${name}",${RECIPE},null,${rules}]`);
}

function match(rule: string, shape: string): MatchInternals {
  grammar ??= loadGrammar(RECIPE);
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
