import { LIMITS } from '../../core/limits.js';
import { type Field, type SqlType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { columnRef, type Constant, type Expr } from '../../expression/expr.js';
import { mayWait } from '../../expression/properties.js';
import type * as ast from '../../sql/ast.js';
import type { QueryPlan } from '../plan.js';
import { Block, type Clause, type Surroundings } from './block.js';
import { castConstants, castTo, isConstant, NULL, tryConstant, unifiedType } from './conversion.js';
import { counted, errorAt, placed } from './errors.js';
import { bindExpression, castTarget } from './expression.js';
import { newBinding, newColumn, oneRow, project, unionAll } from './nodes.js';
import { EMPTY_SCOPE } from './scope.js';

/** A column that rows are written to. */
export interface TargetField extends Field {
  /** What the word DEFAULT stands for, if not NULL. */
  readonly default?: Expr;
}

/** Constants, and the types that they are then cast to in turn. */
interface ConstantColumn {
  readonly type: SqlType;
  readonly values: readonly Value[];
  readonly casts: readonly SqlType[];
}

interface ComputedColumn {
  readonly exprs: readonly Expr[];
}

type Column = ConstantColumn | ComputedColumn;

/** A whole number this long survives the roundings of a few float operations. */
const EXACT_DIGITS = 14;

const ZERO = '0'.charCodeAt(0);

function checkWidth(node: ast.Values, width: number): void {
  if (width > LIMITS.columns) throw errorAt(node, 'LIMIT', `A query can have at most ${LIMITS.columns} columns`);
  const uneven = node.literals?.width === width ? undefined : node.rows.find((row) => row.length !== width);
  if (!uneven) return;
  const message = `A row of VALUES has ${counted(uneven.length, 'value')} for ${counted(width, 'column')}`;
  throw errorAt(uneven[0] ?? node, 'TYPE', message);
}

/** With `targets`, each value is converted to its target's type; without, to the common type of its column. */
export function bindValues(node: ast.Values, surroundings: Surroundings, targets?: readonly TargetField[]): QueryPlan {
  const { literals } = node;
  const { length } = literals ?? node.rows;
  const width = targets?.length ?? literals?.width ?? node.rows[0].length;
  checkWidth(node, width);
  const clause = new Block(surroundings, EMPTY_SCOPE).clause('VALUES');
  const columns = Array.from({ length: width }, (_, index) => {
    const cells: ast.Cells = literals?.column(index) ?? { length, at: (row) => node.rows[row][index] };
    try {
      return bindColumn(cells, targets?.[index], clause);
    } catch (error) {
      throw placed(error, cells.at(0));
    }
  });
  const names = columns.map((_, index) => targets?.[index].name ?? `col${index}`);
  if (columns.every((column) => 'values' in column)) return constantRows(length, columns, names, clause);
  return computedRows(length, columns, names, clause);
}

function bindColumn(cells: ast.Cells, target: TargetField | undefined, clause: Clause): Column {
  const { context } = clause;
  const quick = (target && plainColumn(cells, target.type)) ?? textColumn(cells, target?.type);
  if (quick) return quick;
  const exprs = Array.from({ length: cells.length }, (_, row) => {
    const cell = cells.at(row);
    const expr = cell.kind === 'default' && target ? (target.default ?? NULL) : bindExpression(cell, clause);
    return (cells.length > 1 && !mayWait(expr) && tryConstant(context, expr)) || expr;
  });
  const type = target?.type ?? unifiedType(exprs, 'A column of VALUES');
  if (exprs.every(isConstant)) return { type, values: castConstants(context, exprs, type), casts: [] };
  return { exprs: exprs.map((expr) => castTo(context, expr, type)) };
}

/** Reads numerals in units of a scale, unless they need rounding, or have an exponent or more than `digits` digits. */
function scaledReader(scale: number, digits: number): (text: string) => bigint | undefined {
  const limit = 10 ** Math.min(digits, EXACT_DIGITS);
  return (text) => {
    const isNegative = text[0] === '-';
    let units = 0;
    let padding = scale;
    for (let at = Number(isNegative); at < text.length; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit > 9) return undefined;
      if (digit >= 0) units = units * 10 + digit;
      else padding -= text.length - at - 1;
    }
    if (padding > 0) units *= 10 ** padding;
    return padding >= 0 && units < limit ? BigInt(isNegative ? -units : units) : undefined;
  };
}

/** Reads plain numerals straight into the type, for long INSERTs. Gives undefined for any that need more care. */
function numeralReader(type: SqlType): (text: string) => Value | undefined {
  if (type.id === 'INTEGER' && !type.unsigned) return scaledReader(0, EXACT_DIGITS);
  if (type.id === 'DECIMAL') return scaledReader(type.scale, type.precision);
  if (type.id !== 'FLOAT') return () => undefined;
  return (text) => {
    const value = Number(text);
    return Number.isFinite(value) && !Object.is(value, -0) ? value : undefined;
  };
}

/** Numbers, or booleans, that need no kernel to become values of the type. */
function plainColumn(cells: ast.Cells, type: SqlType): ConstantColumn | undefined {
  const read = numeralReader(type);
  const values = new Array<Value>(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    let value: Value | undefined;
    if (cell.kind === 'number') value = read(cell.text);
    else if (cell.kind === 'null') value = null;
    else if (cell.kind === 'boolean' && type.id === 'BOOLEAN') value = cell.value;
    if (value === undefined) return undefined;
    values[row] = value;
  }
  return { type, values, casts: [] };
}

/** Text literals, or typed ones such as DATE '…' with one type name, which a kernel then converts all at once. */
function textColumn(cells: ast.Cells, target: SqlType | undefined): ConstantColumn | undefined {
  let first = cells.at(0);
  for (let row = 1; row < cells.length && first.kind === 'null'; row++) first = cells.at(row);
  const name = first.kind === 'cast' && first.type.kind === 'named' ? first.type : undefined;
  if (first.kind !== 'string' && (!name || name.args.length > 0)) return undefined;
  const values: Value[] = [];
  const types = new Map<unknown, SqlType>();
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    const isTyped = cell.kind === 'cast' && !cell.lenient && cell.type.kind === 'named' && cell.type.args.length === 0;
    const literal = isTyped && cell.type.name === name?.name ? cell.operand : cell;
    if (literal.kind === 'null') values.push(null);
    else if (literal.kind === 'string' && (literal !== cell || !name)) values.push(literal.value);
    else return undefined;
    if (name && literal.kind === 'string') {
      const type = castTarget(name, { type: TEXT, value: literal.value });
      types.set(type.id === 'TIMESTAMP' ? type.precision : type.id, type);
    }
  }
  if (name && types.size !== 1) return undefined;
  return { type: TEXT, values, casts: [...types.values(), ...(target ? [target] : [])] };
}

function constantRows(
  count: number,
  columns: readonly ConstantColumn[],
  names: readonly string[],
  clause: Clause,
): QueryPlan {
  const { context } = clause;
  const held = columns.map(({ type, values }, index) => ({ ...newColumn(context, names[index], type), values }));
  const bindings = held.map((column, index) =>
    newBinding(context, column.name, applyCasts(clause, columnRef(column), columns[index])),
  );
  const plan = { kind: 'values' as const, count, columns: held };
  if (bindings.some(({ expr }) => expr.kind !== 'column')) return project(plan, bindings);
  return { plan, columns: held.map(({ id, name, type }) => ({ id, name, type })) };
}

function applyCasts({ context }: Clause, expr: Expr, { casts }: ConstantColumn): Expr {
  return casts.reduce((value, type) => castTo(context, value, type), expr);
}

function computedRows(count: number, columns: readonly Column[], names: readonly string[], clause: Clause): QueryPlan {
  const { context, block } = clause;
  const rows = Array.from({ length: count }, (_, row) => {
    const exprs = columns.map((column) => {
      if ('exprs' in column) return column.exprs[row];
      const value: Constant = { kind: 'constant', type: column.type, value: column.values[row] };
      return applyCasts(clause, value, column);
    });
    const bindings = exprs.map((expr, index) => newBinding(context, names[index], expr));
    return project(block.provide(oneRow(), exprs), bindings);
  });
  return unionAll(context, rows);
}
