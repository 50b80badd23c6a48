import { internalError } from '../core/errors.js';
import { INTEGER } from '../core/types.js';
import { compileCast } from '../functions/cast/cast.js';
import { dictionaryOf } from '../kernels/dictionary.js';
import type { Selection } from '../kernels/selection.js';
import { dictionaryShape } from '../kernels/shape.js';
import type { Frame, Vector } from '../kernels/vector.js';
import { constantVector, flatten, reshape } from '../kernels/vectors.js';
import { compileCompare, compileIn } from './comparison.js';
import { compileCase, compileCoalesce } from './conditional.js';
import { type ColumnId, type Expr, exprKey, scalarOf } from './expr.js';
import { compileIsNull, compileJunction, compileNot } from './logic.js';
import { isVolatile } from './properties.js';
import { compileLookup } from './tabulate.js';

export interface NamedExpr {
  readonly id: ColumnId;
  readonly expr: Expr;
}

/** The columns at one frame, and the compiler of expressions over them. Equal expressions share one vector. */
export class Scope {
  private readonly columns = new Map<ColumnId, Vector>();
  private readonly compiled = new Map<string, Vector>();

  constructor(
    readonly frame: Frame,
    /** Called once per column, and only for columns that are used. */
    private readonly provide: (id: ColumnId) => Vector | undefined,
    /** About how many rows will pass, to judge whether work done ahead of them pays. */
    readonly expectedRows: number,
  ) {}

  find(id: ColumnId): Vector | undefined {
    let vector = this.columns.get(id);
    if (!vector && (vector = this.provide(id))) this.columns.set(id, vector);
    return vector;
  }

  /** The expression's values, which may be dictionary codes. */
  compile(expr: Expr): Vector {
    if (expr.kind === 'column') {
      const vector = this.find(expr.id);
      if (!vector) throw internalError(`column #${expr.id} is not in scope`);
      return vector;
    }
    if (isVolatile(expr)) return this.build(expr);
    const key = exprKey(expr);
    let vector = this.compiled.get(key);
    if (!vector) this.compiled.set(key, (vector = compileLookup(this, expr, false) ?? this.build(expr)));
    return vector;
  }

  /** As `compile`, for a key of groups: it prefers codes, and may merge values that compare equal. */
  compileKey(expr: Expr): Vector {
    const vector = (isVolatile(expr) ? undefined : compileLookup(this, expr, true)) ?? this.compile(expr);
    if (typeof vector.constant !== 'string' || expr.type.id !== 'TEXT') return vector;
    const dictionary = dictionaryOf(this.frame.space.keep, [vector.constant], expr.type);
    return reshape(constantVector(this.frame, 1n, INTEGER), dictionaryShape(dictionary, false));
  }

  flat(expr: Expr): Vector {
    return flatten(this.compile(expr));
  }

  /** Declares the values of an expression, in place of computing them. */
  assume(expr: Expr, vector: Vector): void {
    if (expr.kind === 'column') this.columns.set(expr.id, vector);
    else this.compiled.set(exprKey(expr), vector);
  }

  /** This scope with more columns, which are computed only if they are used. */
  extend(bindings: readonly NamedExpr[]): Scope {
    const exprs = new Map(bindings.map(({ id, expr }) => [id, expr]));
    return new Scope(
      this.frame,
      (id) => {
        const expr = exprs.get(id);
        return expr ? this.compile(expr) : this.find(id);
      },
      this.expectedRows,
    );
  }

  /** The same columns, for the rows of a selection from this frame. */
  within(selection: Selection): Scope {
    return new Scope(
      selection,
      (id) => {
        const vector = this.find(id);
        return vector && selection.select(vector);
      },
      this.expectedRows,
    );
  }

  /** A scope with no columns, on another frame, in which nothing is done ahead. */
  blank(frame: Frame): Scope {
    return new Scope(frame, () => undefined, 0);
  }

  private build(expr: Exclude<Expr, { kind: 'column' }>): Vector {
    const { frame } = this;
    const { type } = expr;
    switch (expr.kind) {
      case 'constant':
        return constantVector(frame, expr.value, type);
      case 'cast':
        return compileCast({ frame, type, args: [this.flat(expr.args[0])] }, expr.lenient);
      case 'call': {
        const declaration = scalarOf(expr);
        const args = expr.args.map((arg) => this.flat(arg));
        const isNull = declaration.nulls !== 'handled' && args.some((arg) => arg.constant === null);
        return isNull ? constantVector(frame, null, type) : declaration.compile({ frame, type, args });
      }
      case 'compare':
        return compileCompare(expr.op, this.compile(expr.args[0]), this.compile(expr.args[1]));
      case 'in':
        return compileIn(this.flat(expr.args[0]), expr.values);
      case 'and':
      case 'or':
        return compileJunction(this, expr);
      case 'not':
        return compileNot(this.compile(expr.args[0]));
      case 'isNull':
        return compileIsNull(this.compile(expr.args[0]));
      case 'case':
        return compileCase(this, expr);
      case 'coalesce':
        return compileCoalesce(this, expr);
    }
  }
}
