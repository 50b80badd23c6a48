import type { Range, SqlType, TypeId } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Frame, Vector } from '../kernels/vector.js';

/** What the binder knows of an argument. `value` is there when the argument is a constant. */
export interface Argument {
  readonly type: SqlType;
  readonly value?: Value;
}

/** An argument with bounds on the integers that hold its values, where some are known. */
export interface BoundedArgument extends Argument {
  readonly range?: Range | undefined;
}

/** What is known of a call before it runs. */
export interface CallFacts {
  readonly args: readonly BoundedArgument[];
  readonly type: SqlType;
}

/** The types that the arguments are cast to, and the type of the result. */
export interface Resolution {
  readonly args: readonly SqlType[];
  readonly returns: SqlType;
}

/**
 * A parameter takes a type id, to which the argument is converted if it must be. An argument that already has that
 * id keeps its scale, unit or element type; a HUGEINT is narrowed to 64 bits unless `returns` is a function. 'ANY'
 * takes an argument as it is. All 'SAME' arguments are converted to their common type.
 */
export type Parameter = TypeId | 'ANY' | 'SAME';

export interface Signature {
  readonly args: readonly Parameter[];
  /** The last parameter may repeat. */
  readonly variadic?: boolean;
  /** A function sees the converted arguments. It may ask for further casts, or throw a TYPE error. */
  readonly returns: SqlType | ((args: readonly Argument[]) => SqlType | Resolution);
}

interface Declaration {
  /** In lower case. Plans use the first; the rest are aliases. */
  readonly names: readonly string[];
  /** One line, for the reference page. */
  readonly doc: string;
  /** The one that needs the cheapest conversions is taken, and the earlier of two equals. */
  readonly signatures: readonly Signature[];
  /**
   * By default a NULL argument makes a scalar's result NULL, and makes an aggregate skip the row. 'handled' leaves
   * NULLs to the function.
   */
  readonly nulls?: 'handled';
  /** The argument whose values, or elements, are compared by their bytes. That would be wrong for JSON, so it is refused. */
  readonly compares?: number;
}

/** One use of a scalar function in a pipeline. The arguments are flat, never dictionaries. */
export interface ScalarCall {
  readonly frame: Frame;
  readonly args: readonly Vector[];
  readonly type: SqlType;
}

export interface ScalarFunction extends Declaration {
  readonly kind: 'scalar';
  /** 'statement': fixed within a statement, as now() is. 'row': new at every row. By default the function is pure. */
  readonly volatility?: 'statement' | 'row';
  /**
   * Some values give an error, so the function must not run on rows that the query would have left out. A test may
   * clear a call whose only errors come from its constants, and so are the same for every row.
   */
  readonly canFail?: boolean | ((call: CallFacts) => boolean);
  /** Bounds on the integers that hold the results. A call cannot fail if its type has room for them. */
  range?(call: CallFacts): Range | undefined;
  /** A few SIMD instructions per value: quicker to compute again than to look up per distinct value. */
  readonly cheap?: boolean;
  /** Fetches what `compile` needs. Each thread awaits it before compiling an expression that uses the function. */
  load?(): Promise<void>;
  /** For a function that may have to wait. It gives the results for rows of arguments, one at each call. */
  readonly awaited?: (rows: Iterator<Value[], undefined>, types: readonly SqlType[]) => () => Value | Promise<Value>;
  /** Runs once per pipeline and thread. Picks kernels from the arguments' shapes, which must decide the result's. */
  compile(call: ScalarCall): Vector;
}

/** A part of a group's state. All zero bytes is the state of no rows. */
export interface Accumulator {
  /** Bytes; a multiple of 8. */
  readonly size: number;
  /** Adds the frame's rows: row i to the state at `offset` past the i-th address in `states`. */
  update(states: number, offset: number, count: number): void;
  /** Set if `update` only adds these I32 or I64 values to an i64, which can be done together with others. */
  readonly addend?: Vector;
  /** Adds all the frame's rows to the one state at `state`, where that is quicker than `update`. */
  updateOne?(state: number, count: number): void;
  /** Adds each source state to its target, as rows that come after the target's. Sources stay usable. */
  merge(targets: number, sources: number, offset: number, count: number): void;
}

/** One use of an aggregate function. Its frame holds only the rows that count, and its arguments are flat. */
export interface AggregateUse extends ScalarCall {
  /** No group has more rows than this. */
  readonly maxRows: number;
  /** False when every group is known to get a row. */
  readonly mayBeEmpty: boolean;
  /**
   * Set if threads share the rows of an ordered function. It gives a number from 1 for the current batch, which is greater
   * than those of other threads' earlier rows. A merge must then go by ranks, and may use up its source.
   */
  readonly rank?: () => number;
  /**
   * Reserves room in each group's state and returns its offset. Uses that ask for the same `name` over the same
   * `inputs` share one accumulator.
   */
  state(name: string, inputs: readonly Vector[], create: () => Accumulator): number;
}

/** Builds the result from `states`, a vector of state addresses on a frame of its own. It leaves the states usable. */
export type Finisher = (states: Vector) => Vector;

/** One use of an aggregate over groups whose first argument's values can be read in order, as a window's frames can. */
export interface RankedUse extends ScalarCall {
  /** How many values each group has, in the I32 lane. */
  readonly counts: Vector;
  /** The value of each group that has `ranks` (I32) values before it; NULL if the group is empty. */
  nth(ranks: Vector): Vector;
  /** The same between buffers, at once, for a search in which each rank depends on the values before. */
  read(ranks: number, out: number): void;
}

export interface AggregateFunction extends Declaration {
  readonly kind: 'aggregate';
  /** The result depends on the order of the rows. */
  readonly ordered?: boolean;
  /** A state holds all its rows' values, so finishing it takes time in proportion to them. */
  readonly keepsValues?: boolean;
  /** Repeated rows do not change the result, so DISTINCT means nothing. */
  readonly ignoresDuplicates?: boolean;
  /** The result is the value that most rows have, and of several the first to appear. */
  readonly picksCommonest?: boolean;
  /** The result over no rows, when it is not NULL. */
  readonly empty?: Value;
  /** The first of the trailing arguments that must be constants, such as a quantile's fraction. */
  readonly constantsFrom?: number;
  compile(use: AggregateUse): Finisher;
  /** The same results without states, for a function that needs only a few of its values in order. */
  readonly fromRanks?: (use: RankedUse) => Vector;
}

/** A function that exists only with OVER. The window operator computes it. */
export interface WindowFunction extends Declaration {
  readonly kind: 'window';
}

export type FunctionDeclaration = ScalarFunction | AggregateFunction | WindowFunction;
