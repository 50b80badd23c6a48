import { nameKey } from '../../core/names.js';
import { type ColumnId, columnRef, type Expr } from '../../expression/expr.js';
import type { Plan, PlanColumn } from '../plan.js';

export interface ScopeColumn {
  readonly name: string;
  readonly table?: string;
  readonly schema?: string;
  /** A column, except for the merged column of a join's USING. */
  readonly expr: Expr;
  /** Merged by USING: only a qualified name or `t.*` reaches it. */
  readonly merged?: boolean;
  /** A second name for a column, which no `*` lists. */
  readonly synonym?: boolean;
}

/** An item of FROM, or all of them. */
export interface Source {
  readonly plan: Plan;
  readonly scope: Scope;
}

/** The columns that FROM offers, in the order of `*`. */
export class Scope {
  private byName: Map<string, ScopeColumn[]> | undefined;
  private byId: Map<ColumnId, ScopeColumn> | undefined;

  constructor(readonly columns: readonly ScopeColumn[]) {}

  static of(columns: readonly PlanColumn[], table?: string, schema?: string): Scope {
    return new Scope(columns.map((column) => ({ name: column.name, table, schema, expr: columnRef(column) })));
  }

  /** Every column that the name may mean. The qualifier is empty, a table, or a schema and a table. */
  find(qualifier: readonly string[], name: string): ScopeColumn[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const column of this.columns) {
        const key = nameKey(column.name);
        const known = this.byName.get(key);
        if (known) known.push(column);
        else this.byName.set(key, [column]);
      }
    }
    return this.byName.get(nameKey(name))?.filter((column) => reaches(qualifier, column)) ?? [];
  }

  /** The columns of `*` or `t.*`. */
  all(qualifier: readonly string[]): ScopeColumn[] {
    return this.columns.filter((column) => !column.synonym && reaches(qualifier, column));
  }

  withId(id: ColumnId): ScopeColumn | undefined {
    this.byId ??= new Map(
      this.columns.flatMap((column) => (column.expr.kind === 'column' ? [[column.expr.id, column] as const] : [])),
    );
    return this.byId.get(id);
  }

  concat(other: Scope): Scope {
    return new Scope(this.columns.concat(other.columns));
  }
}

export const EMPTY_SCOPE = new Scope([]);

export function sameName(a: string | undefined, b: string): boolean {
  return a !== undefined && (a === b || nameKey(a) === nameKey(b));
}

export function reaches(qualifier: readonly string[], column: ScopeColumn): boolean {
  if (qualifier.length === 0) return !column.merged;
  if (qualifier.length === 1) return sameName(column.table, qualifier[0]);
  return qualifier.length === 2 && sameName(column.schema, qualifier[0]) && sameName(column.table, qualifier[1]);
}
