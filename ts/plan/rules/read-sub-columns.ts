import { type PathStep, printPath } from '../../core/json-path.js';
import { BOOLEAN, JSON_TYPE, sameType, type SqlType, TEXT } from '../../core/types.js';
import { type ColumnId, columnRef, compare, constant, type Expr, isNull, mapArgs, not } from '../../expression/expr.js';
import { jsonArgument, scalarComparison } from '../../expression/json.js';
import { convertExactly, readNumeral } from '../../functions/coercion.js';
import { pathOf } from '../../functions/json/library.js';
import { EXISTS, EXTRACT, SCALAR, UNQUOTE } from '../../functions/json/read.js';
import type { NumberProfile } from '../../storage/documents/cells.js';
import {
  fitsInMemory,
  type PathFacts,
  type SubColumn,
  subColumnType,
  surveyPath,
} from '../../storage/documents/sub-columns.js';
import type { IdSource, Plan, Scan, SourceColumn } from '../plan.js';
import {
  children,
  forEachNode,
  mapChildren,
  mapExpressions,
  outputIds,
  passThrough,
  transformUp,
} from '../traverse.js';
import { pruneColumns } from './prune-columns.js';
import type { Rule } from './rule.js';

/** Nodes that give their input's columns as they are, or NULL. */
const PASSING: readonly Plan['kind'][] = ['filter', 'sort', 'limit', 'window', 'unnest', 'join'];
const NUMBERS: readonly SqlType['id'][] = ['INTEGER', 'DECIMAL', 'FLOAT'];

/** Has the scans of tables with semi-structured encoding give the paths that the query reads, in place of documents. */
export const readSubColumns: Rule = {
  name: 'read-sub-columns',
  needs: 'scan',
  apply(plan, context) {
    let isEncoded = false;
    forEachNode(plan, (node) => (isEncoded ||= node.kind === 'scan' && node.table.semistructured !== undefined));
    if (!isEncoded) return plan;
    const paths = new Paths(context.ids);
    const rewritten = transformUp(plan, (node) => {
      const rewriter = new Rewriter(node, paths);
      const result = mapExpressions(node, (expr) => {
        const replaced = rewriter.rewrite(expr);
        return replaced === expr ? expr : context.simplifier.value(replaced);
      });
      return rewriter.wanted.reduce((above, [id, column]) => supplyBelow(above, id, column), result);
    });
    return pruneColumns.apply(rewritten, context);
  },
};

/** A stored JSON column, and the id that it has where it is read. */
interface Origin {
  readonly scan: Scan;
  readonly column: SourceColumn;
  readonly id: ColumnId;
}

function originBelow(plan: Plan, id: ColumnId): Omit<Origin, 'id'> | undefined {
  const child = children(plan).find((input) => outputIds(input).has(id));
  if (child?.kind === 'scan') {
    const column = child.columns.find((other) => other.id === id);
    return column && !column.sub && child.table.semistructured ? { scan: child, column } : undefined;
  }
  if (child?.kind !== 'project') return child && PASSING.includes(child.kind) ? originBelow(child, id) : undefined;
  const source = child.columns.find((column) => column.id === id)?.expr;
  return source?.kind === 'column' ? originBelow(child, source.id) : undefined;
}

/** Has the input that gives the documents `id` give one of their sub-columns too. */
function supplyBelow(plan: Plan, id: ColumnId, column: SourceColumn): Plan {
  return mapChildren(plan, (child) => {
    if (!outputIds(child).has(id) || outputIds(child).has(column.id)) return child;
    if (child.kind === 'scan') return { ...child, columns: [...child.columns, column] };
    if (child.kind !== 'project') return supplyBelow(child, id, column);
    const source = child.columns.find((other) => other.id === id)?.expr as Expr & { kind: 'column' };
    return supplyBelow({ ...child, columns: [...child.columns, passThrough(column)] }, source.id, column);
  });
}

/** What one query has learned of paths, and the columns that it has made for them. */
class Paths {
  private readonly facts = new Map<string, PathFacts>();
  private readonly columns = new Map<string, SourceColumn>();

  constructor(private readonly ids: IdSource) {}

  /** Nothing is done ahead for the few rows that an index gives, or for more than memory holds. */
  isLazy({ scan, column }: Origin): boolean {
    return scan.access !== undefined || !fitsInMemory(scan.table.data, column.index);
  }

  survey(origin: Origin, keys: readonly string[]): PathFacts {
    const { scan, column } = origin;
    const key = JSON.stringify([column.id, keys]);
    let facts = this.facts.get(key);
    facts ??= this.isLazy(origin) ? { isStored: true } : surveyPath(scan.table.data, column.index, keys);
    this.facts.set(key, facts);
    return facts;
  }

  column(origin: Origin, sub: SubColumn): SourceColumn {
    const { id, index, name } = origin.column;
    const key = JSON.stringify([id, sub]);
    const path = printPath(sub.keys.map((step) => ({ kind: 'key', key: step })));
    const column = this.columns.get(key) ?? {
      id: this.ids.next(),
      index,
      name: `${name}${path.slice(1) || '?'}`,
      type: subColumnType(sub),
      sub: { ...sub, isStored: sub.form !== 'presence' && this.survey(origin, sub.keys).isStored },
    };
    this.columns.set(key, column);
    return column;
  }
}

/** A read of a stored document: leading keys, and then other steps. */
interface PathRead {
  readonly origin: Origin;
  readonly keys: readonly string[];
  readonly rest: readonly PathStep[];
}

function cast(expr: Expr, type: SqlType, lenient = false): Expr {
  return sameType(expr.type, type) ? expr : { kind: 'cast', type, lenient, args: [expr] };
}

/** Rewrites the expressions of one node. */
class Rewriter {
  /** The sub-columns that its inputs must now give, each with the id of its documents. */
  readonly wanted: [ColumnId, SourceColumn][] = [];

  constructor(
    private readonly node: Plan,
    private readonly paths: Paths,
  ) {}

  rewrite(expr: Expr): Expr {
    if (!('args' in expr)) return expr;
    return this.asNumber(expr) ?? this.asJson(expr) ?? this.asTest(expr) ?? mapArgs(expr, (arg) => this.rewrite(arg));
  }

  private origin(expr: Expr): Origin | undefined {
    if (expr.kind !== 'column' || expr.type.id !== 'JSON') return undefined;
    const found = originBelow(this.node, expr.id);
    return found && { ...found, id: expr.id };
  }

  private read(origin: Origin, sub: SubColumn): Expr {
    const column = this.paths.column(origin, sub);
    this.wanted.push([origin.id, column]);
    return columnRef(column);
  }

  /** A call of json_extract with one constant path, on a document or on what such a call gives by keys alone. */
  private pathRead(expr: Expr): PathRead | undefined {
    const source = jsonArgument(expr, EXTRACT);
    const [, path, other] = 'args' in expr ? expr.args : [];
    if (!source || other || path.kind !== 'constant' || typeof path.value !== 'string') return undefined;
    const origin = this.origin(source);
    const outer = origin ? { origin, keys: [], rest: [] } : this.pathRead(source);
    if (!outer || outer.rest.length > 0) return undefined;
    const steps = pathOf(path.value);
    const keys = [...outer.keys];
    for (const step of steps) {
      if (step.kind !== 'key') break;
      keys.push(step.key);
    }
    return { origin: outer.origin, keys, rest: steps.slice(keys.length - outer.keys.length) };
  }

  /** The values of a path that has only numbers and null. `accepts` says if the use of them means the same. */
  private numbers(expr: Expr | undefined, accepts: (profile: NumberProfile) => boolean = () => true): Expr | undefined {
    const read = expr && this.pathRead(expr);
    if (!read || read.rest.length > 0 || read.keys.length === 0) return undefined;
    const { numbers } = this.paths.survey(read.origin, read.keys);
    return numbers && accepts(numbers)
      ? this.read(read.origin, { form: 'number', keys: read.keys, scale: numbers.scale })
      : undefined;
  }

  private asNumber(expr: Expr): Expr | undefined {
    if (expr.kind === 'cast' && NUMBERS.includes(expr.type.id)) {
      const [arg] = expr.args;
      const numbers = this.numbers(jsonArgument(arg, SCALAR) ?? arg);
      return numbers && cast(numbers, expr.type, expr.lenient);
    }
    const test = scalarComparison(expr);
    if (test?.isNumber) {
      const { type, value } = readNumeral(test.scalar);
      const scaled = (scale: number): ReturnType<typeof convertExactly> =>
        type.id === 'FLOAT'
          ? undefined
          : convertExactly(value, type, subColumnType({ form: 'number', keys: [], scale }));
      const numbers = this.numbers(test.value, ({ hasNulls, scale }) => !hasNulls && scaled(scale) !== undefined);
      if (numbers)
        return compare(test.op, numbers, constant(convertExactly(value, type, numbers.type) ?? null, numbers.type));
    }
    // The text of whole numbers follows from their values, and is made once for each if their range is small.
    const text = jsonArgument(expr, UNQUOTE) ?? jsonArgument(expr, SCALAR);
    const integers = this.numbers(text ?? expr, ({ hasNulls, scale }) => !hasNulls && scale === 0);
    return integers && cast(integers, text ? TEXT : JSON_TYPE);
  }

  private asJson(expr: Expr): Expr | undefined {
    const read = this.pathRead(expr);
    if (!read || read.keys.length === 0) return undefined;
    const values = this.read(read.origin, { form: 'json', keys: read.keys, lazy: this.paths.isLazy(read.origin) });
    return read.rest.length === 0 ? values : extraction(values, constant(printPath(read.rest), TEXT));
  }

  /** IS NULL and json_exists need to know only which rows have a document. */
  private asTest(expr: Expr & { readonly args: readonly Expr[] }): Expr | undefined {
    const origin = expr.kind === 'isNull' || jsonArgument(expr, EXISTS) ? this.origin(expr.args[0]) : undefined;
    const found = expr.kind === 'call' && origin ? extraction(expr.args[0], expr.args[1]) : undefined;
    if (!origin || this.paths.isLazy(origin) || (found && !this.pathRead(found)?.keys.length)) return undefined;
    const absent = isNull(this.read(origin, { form: 'presence', keys: [] }));
    if (!found) return absent;
    const values = this.numbers(found, ({ hasNulls }) => !hasNulls) ?? this.rewrite(found);
    return { kind: 'case', type: BOOLEAN, args: [absent, constant(null, BOOLEAN), not(isNull(values))] };
  }
}

function extraction(document: Expr, path: Expr): Expr {
  return { kind: 'call', name: EXTRACT.names[0], type: JSON_TYPE, args: [document, path] };
}
