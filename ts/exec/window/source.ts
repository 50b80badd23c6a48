import type { ColumnId } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { CountedSource } from '../sources.js';
import { compileCall, type PreparedCall } from './calls.js';
import { placesColumn, valuesAt } from './places.js';
import { Position, type SortedRows } from './position.js';
import type { Rows } from './rows.js';
import { statesAtOnce } from './states.js';

export interface WindowSpec {
  readonly kind: 'window';
  readonly input: Rows;
  /** The u32 position in the input of each sorted row, or 0 if the input is in order and `rows` has all its columns. */
  readonly order: number;
  readonly rows: SortedRows;
  readonly calls: readonly PreparedCall[];
}

/** The rows of a window in sorted order, with the values of its calls. */
export class WindowSource extends CountedSource {
  readonly scope: Scope;

  constructor(space: Workspace, { input, order, rows, calls }: WindowSpec) {
    super(space, rows.count);
    const { cursor } = this;
    for (const { call, method } of calls) {
      if (method.kind === 'tree') this.batchRows = Math.min(this.batchRows, statesAtOnce(space, call));
    }
    const position = new Position(cursor, rows);
    const provide = (id: ColumnId): Vector | undefined => {
      const prepared = calls.find(({ call }) => call.id === id);
      if (prepared) return compileCall(position, prepared);
      const column = input.columns.get(id);
      return position.scope.find(id) ?? (column && valuesAt(column, cursor.column(placesColumn(order))));
    };
    this.scope = new Scope(cursor, provide, rows.count);
  }
}
