// What a file's reader is told of the conditions above it, so that it can pass over parts of the file.
import { type ColumnId, type Expr, mirrored } from '../../expression/expr.js';
import { ANY_ROW, type RowTest } from '../../formats/external-table.js';
import type { SourceColumn } from '../../plan/plan.js';
import type { KeyFilter } from '../join/key-filter.js';

function testOf(expr: Expr, positions: ReadonlyMap<ColumnId, number>): RowTest {
  const positionOf = (arg: Expr): number | undefined => (arg.kind === 'column' ? positions.get(arg.id) : undefined);
  if (!('args' in expr)) return ANY_ROW;
  const { args } = expr;
  if (expr.kind === 'and' || expr.kind === 'or') {
    return { kind: expr.kind, tests: args.map((arg) => testOf(arg, positions)) };
  }
  if (expr.kind === 'compare') {
    const [left, right, kind] =
      args[0].kind === 'constant' ? [args[1], args[0], mirrored(expr.op)] : [args[0], args[1], expr.op];
    const column = positionOf(left);
    const isPlain = column !== undefined && right.kind === 'constant' && kind !== 'same' && kind !== 'distinct';
    return isPlain ? { kind, column, value: right.value } : ANY_ROW;
  }
  if (expr.kind === 'not') {
    const operand = testOf(args[0], positions);
    return operand.kind === 'null' ? { ...operand, kind: 'notNull' } : ANY_ROW;
  }
  const column = expr.kind === 'isNull' || expr.kind === 'in' ? positionOf(args[0]) : undefined;
  if (column === undefined) return ANY_ROW;
  if (expr.kind !== 'in') return { kind: 'null', column };
  return { kind: 'or', tests: expr.values.map((value) => ({ kind: '=', column, value })) };
}

/** A test that every row passes which passes the conditions and the filters. */
export function rowTest(
  columns: readonly SourceColumn[],
  conditions: readonly Expr[],
  filters: readonly KeyFilter[],
): RowTest {
  const positions = new Map(columns.map(({ id, index }) => [id, index]));
  const keyRanges = filters.flatMap(({ column: id, dictionary, test }): RowTest[] => {
    const column = positions.get(id);
    if (column === undefined || dictionary !== undefined) return [];
    return [
      { kind: '>=', column, value: test.min },
      { kind: '<=', column, value: test.max },
    ];
  });
  return { kind: 'and', tests: [...conditions.map((condition) => testOf(condition, positions)), ...keyRanges] };
}
