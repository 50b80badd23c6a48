// JSON_TABLE and json_each, as Unnest nodes over lists of JSON values.
import { JSON_TYPE, listType, TEXT } from '../../core/types.js';
import { columnRef, constant, type Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { JsonColumn, JsonRows, JsonTable } from '../../sql/json-ast.js';
import type { Binding, Plan, QueryPlan } from '../plan.js';
import { Block, type Clause, type Surroundings } from './block.js';
import { comparison, inList } from './comparison.js';
import { castTo, NULL } from './conversion.js';
import { errorAt, placed } from './errors.js';
import { bindExpression } from './expression.js';
import { bindDocument, matchPath, readJson } from './json.js';
import { positions } from './lambdas.js';
import { extend, newBinding, oneRow, project } from './nodes.js';
import { call, choose, coalesce, combine, integer, makeList, testNull, text } from './operations.js';
import { EMPTY_SCOPE, sameName } from './scope.js';
import { elementsOf } from './subqueries.js';
import { bindType } from './types.js';

/** A match of a path and its number, both NULL in the rows that belong to another path. */
interface Match {
  readonly value: Expr;
  readonly number: Expr;
}

class TableBuilder {
  private plan: Plan = oneRow();
  private readonly columns: Binding[] = [];

  constructor(private readonly clause: Clause) {}

  build({ document, rows }: JsonTable): QueryPlan {
    const { context, block } = this.clause;
    const root = bindDocument(document, this.clause);
    const list = this.matches(root, rows);
    const lists = [list, positions(this.clause, call(context, 'len', list))];
    const [value, number] = this.unnest(lists);
    this.addColumns(rows, { value, number });
    return project(
      block.provide(
        this.plan,
        this.columns.map(({ expr }) => expr),
      ),
      this.columns,
    );
  }

  private matches(document: Expr, { path }: JsonRows): Expr {
    const { context } = this.clause;
    const { found, several } = matchPath(context, document, bindExpression(path, this.clause));
    if (several) return call(context, 'json_value_list', found);
    return choose(context, [testNull(found)], [constant([], listType(JSON_TYPE)), makeList(context, [found])]);
  }

  private unnest(exprs: readonly Expr[]): Expr[] {
    const lists = exprs.map((list) => elementsOf(this.clause.context, 'JSON_TABLE', list));
    this.plan = { kind: 'unnest', input: this.clause.block.provide(this.plan, exprs), lists };
    return lists.map(columnRef);
  }

  /** The matches of sibling paths follow one another, and their parent keeps one row if there is none. */
  private nest(parent: Expr, siblings: readonly JsonRows[]): Match[] {
    const { context } = this.clause;
    const lists = siblings.map((rows) => this.matches(parent, rows));
    const upTo = (count: number): Expr => call(context, 'list_concat', ...lists.slice(0, count));
    const ends = lists.map((_, index) => newBinding(context, 'end', call(context, 'len', upTo(index + 1))));
    this.plan = extend(this.plan, ends);
    const total = call(context, 'greatest', columnRef(ends[ends.length - 1]), integer(1));
    const [value, position] = this.unnest([upTo(lists.length), positions(this.clause, total)]);
    return ends.map((end, index) => {
      const start = index === 0 ? integer(0) : columnRef(ends[index - 1]);
      const bounds = [comparison(context, '>', position, start), comparison(context, '<=', position, columnRef(end))];
      const own = (expr: Expr): Binding =>
        newBinding(context, 'match', choose(context, [combine(context, 'and', bounds)], [expr, NULL]));
      const columns = [own(value), own(call(context, '-', position, start))];
      this.plan = extend(this.plan, columns);
      return { value: columnRef(columns[0]), number: columnRef(columns[1]) };
    });
  }

  private addColumns({ columns }: JsonRows, match: Match): void {
    const siblings = columns.filter((column) => column.kind === 'rows');
    const nested = siblings.length > 0 ? this.nest(match.value, siblings) : [];
    for (const column of columns) {
      if (column.kind === 'rows') this.addColumns(column, nested[siblings.indexOf(column)]);
      else if (this.columns.some(({ name }) => sameName(name, column.name))) {
        throw errorAt(column, 'NAME', `JSON_TABLE has two columns named "${column.name}"`);
      } else this.columns.push(newBinding(this.clause.context, column.name, this.valueOf(column, match)));
    }
  }

  private valueOf(column: Exclude<JsonColumn, JsonRows>, { value, number }: Match): Expr {
    const { context } = this.clause;
    if (column.kind === 'ordinality') return number;
    if (column.kind === 'value') return readJson(this.clause, value, column);
    const exists = call(context, 'json_exists', value, bindExpression(column.path, this.clause));
    return castTo(context, exists, bindType(column.type));
  }
}

export function bindJsonTable(node: JsonTable, surroundings: Surroundings): QueryPlan {
  try {
    return new TableBuilder(new Block(surroundings, EMPTY_SCOPE).clause('JSON_TABLE')).build(node);
  } catch (error) {
    throw placed(error, node);
  }
}

/** A row for each member of an object or element of an array, or one for a scalar. */
export function bindJsonEach(node: ast.FunctionTable, clause: Clause): QueryPlan {
  const { context, block } = clause;
  if (node.args.length === 0 || node.args.length > 2) {
    throw errorAt(node, 'TYPE', 'json_each takes a document, and perhaps a path');
  }
  const document = bindDocument(node.args[0], clause);
  const source = node.args[1]
    ? call(context, 'json_extract', document, bindExpression(node.args[1], clause))
    : document;
  const elements = call(context, 'json_array_length', source);
  const exprs = [
    call(context, 'json_value_list', source),
    call(context, 'json_key_list', source),
    call(context, 'range', elements),
  ];
  const lists = exprs.map((list) => elementsOf(context, 'json_each', list));
  const [value, name, position] = lists.map(columnRef);
  const type = call(context, 'json_type', value);
  const columns = {
    key: coalesce(context, [call(context, 'json_unquote', name), castTo(context, position, TEXT)]),
    value,
    type,
    atom: choose(context, [inList(block, type, ['OBJECT', 'ARRAY', 'NULL'].map(text))], [NULL, value]),
  };
  return project(
    { kind: 'unnest', input: block.provide(oneRow(), exprs), lists },
    Object.entries(columns).map(([name, expr]) => newBinding(context, name, expr)),
  );
}
