import { formatValue } from '../core/format.js';
import { sameType, type SqlType, typeName } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Call, ColumnId, Expr } from '../expression/expr.js';
import { joinConditions } from './analysis/expressions.js';
import { searchAxes } from './analysis/inequalities.js';
import { counted } from './bind/errors.js';
import type { AggregateCall, Binding, JoinType, Plan, PlanColumn, QueryPlan, SortKey, WindowCall } from './plan.js';
import { children, forEachNode, outputColumns } from './traverse.js';

export interface Measurement {
  readonly rows: number;
  readonly milliseconds: number;
  /** Of a scan of JSON under semi-structured encoding. */
  readonly documents?: { readonly rebuilt: number };
}

/** One line for each node, with its inputs indented below it. A join's second input is the one that is built. */
export function explain({ plan }: QueryPlan, measurements?: ReadonlyMap<Plan, Measurement>): string[] {
  const printer = new Printer(plan);
  const lines: string[] = [];
  const visit = (node: Plan, indent: string): void => {
    const measured = measurements?.get(node);
    const figures = [
      ...(node.estimate === undefined ? [] : [`estimated ${rowCount(node.estimate)}`]),
      ...(measured ? [`actual ${rowCount(measured.rows)}`, `${measured.milliseconds.toFixed(2)} ms`] : []),
      ...(measured?.documents ? [`${counted(measured.documents.rebuilt, 'document')} rebuilt`] : []),
    ];
    lines.push(`${indent}${printer.node(node).trimEnd()}${figures.length > 0 ? `  (${figures.join(', ')})` : ''}`);
    for (const child of children(node)) visit(child, `${indent}  `);
  };
  visit(plan, '');
  return lines;
}

function rowCount(rows: number): string {
  return `${rows} ${rows === 1 ? 'row' : 'rows'}`;
}

const JOIN_TITLES: Record<JoinType, string> = {
  inner: 'Inner',
  left: 'Left',
  right: 'Right',
  full: 'Full',
  single: 'Single',
  semi: 'Semi',
  anti: 'Anti',
  rightSemi: 'Right semi',
  rightAnti: 'Right anti',
  mark: 'Mark',
};

const OPERATOR_WORDS: Partial<Record<string, string>> = { same: 'IS NOT DISTINCT FROM', distinct: 'IS DISTINCT FROM' };

/** Longer lists are cut short. */
const SHOWN_ITEMS = 20;

function list<Item>(items: readonly Item[], print: (item: Item) => string, separator = ', '): string {
  const shown = items.slice(0, SHOWN_ITEMS).map((item) => print(item));
  if (items.length > SHOWN_ITEMS) shown.push(`… ${items.length - SHOWN_ITEMS} more`);
  return shown.join(separator);
}

function clause(keyword: string, text: string): string {
  return text && ` ${keyword} ${text}`;
}

function literal(value: Value, type: SqlType): string {
  if (value === null) return 'NULL';
  const text = formatValue(value, type);
  const bare = type.id === 'BOOLEAN' || type.id === 'INTEGER' || type.id === 'DECIMAL' || type.id === 'FLOAT';
  return bare ? text : `'${text.replaceAll("'", "''")}'`;
}

class Printer {
  private readonly names = new Map<ColumnId, string>();
  private readonly relations = new Map<number, string>();

  /** Columns that share a name are told apart by a number. A mere copy of a column goes by the same name. */
  constructor(plan: Plan) {
    const nodes: Plan[] = [];
    const collect = (node: Plan): void => {
      children(node).forEach(collect);
      nodes.push(node);
    };
    collect(plan);
    const uses = new Map<string, number>();
    for (const column of nodes.flatMap<PlanColumn | Binding>(outputColumns)) {
      if (this.names.has(column.id)) continue;
      const copied = 'expr' in column && column.expr.kind === 'column' && sameType(column.type, column.expr.type);
      const original = copied ? this.names.get(column.expr.id) : undefined;
      const count = (uses.get(column.name) ?? 0) + (original ? 0 : 1);
      uses.set(column.name, count);
      this.names.set(column.id, original ?? (count > 1 ? `${column.name}#${count}` : column.name));
    }
    forEachNode(plan, (node) => {
      if (node.kind === 'with' || node.kind === 'recursive')
        this.relations.set(node.relation, `$${this.relations.size + 1}`);
    });
  }

  node(plan: Plan): string {
    switch (plan.kind) {
      case 'scan': {
        const indexes = (plan.access ? [plan.access.index] : (plan.bitmaps ?? [])).map(({ name }) => name);
        const paths = clause('using sub-columns', this.columns(plan.columns.filter(({ sub }) => sub?.isStored)));
        return `Scan ${plan.table.name} [${this.columns(plan.columns)}]${clause('using index', indexes.join(', '))}${paths}`;
      }
      case 'external':
        return `Scan ${plan.table.name} [${this.columns(plan.columns)}]`;
      case 'values':
        return `Values [${this.columns(plan.columns)}]`;
      case 'series':
        return `Series ${this.name(plan.column.id)} from ${literal(plan.start, plan.column.type)} step ${plan.step}`;
      case 'filter':
        return `Filter ${this.conditions(plan.conditions)}`;
      case 'project':
        return `Project ${this.bindings(plan.columns)}`;
      case 'join': {
        const title = `${JOIN_TITLES[plan.type]} join${clause('as', plan.mark ? this.name(plan.mark.id) : '')}`;
        const keys = this.conditions(joinConditions({ ...plan, conditions: [] }));
        const limits = searchAxes(plan).flatMap((axis) => axis.limits.map((limit) => limit.condition));
        const others = this.conditions(plan.conditions.filter((condition) => !limits.includes(condition)));
        return `${title}${clause('on', keys)}${clause('range', this.conditions(limits))}${clause('where', others)}`;
      }
      case 'apply':
        return `Apply ${plan.use.kind}`;
      case 'aggregate':
        return `Aggregate${clause('by', this.bindings(plan.keys))}${this.calls(plan.calls)}`;
      case 'window': {
        const partition = clause('partition by', this.expressions(plan.partition));
        const title = plan.limit === undefined ? 'Window' : `Window top ${plan.limit}`;
        return `${title}${partition}${clause('order by', this.order(plan.order))}${this.calls(plan.calls)}`;
      }
      case 'sort':
        return `${plan.limit === undefined ? 'Sort' : `Top ${plan.limit}`} by ${this.order(plan.keys)}`;
      case 'limit':
        return `Limit ${plan.count === Infinity ? 'all' : plan.count}${plan.offset ? ` offset ${plan.offset}` : ''}`;
      case 'union':
        return `Union all [${this.columns(plan.columns)}]`;
      case 'unnest':
        return `Unnest ${this.bindings(plan.lists)}`;
      case 'with':
        return `With ${this.relations.get(plan.relation)}`;
      case 'reference':
        return `Read ${this.relations.get(plan.relation)} [${this.columns(plan.columns)}]`;
      case 'recursive':
        return `Recursive ${this.relations.get(plan.relation)}${plan.distinct ? ' distinct' : ''} [${this.columns(plan.columns)}]`;
    }
  }

  private name(id: ColumnId): string {
    return this.names.get(id) ?? `#${id}`;
  }

  private columns(columns: readonly PlanColumn[]): string {
    return list(columns, ({ id }) => this.name(id));
  }

  private named(text: string, { id }: PlanColumn): string {
    return text === this.name(id) ? text : `${text} AS ${this.name(id)}`;
  }

  private bindings(bindings: readonly Binding[]): string {
    return list(bindings, (binding) => this.named(this.expression(binding.expr), binding));
  }

  private calls(calls: readonly (AggregateCall | WindowCall)[]): string {
    const printed = list(calls, (call) => {
      const args = `${call.distinct ? 'DISTINCT ' : ''}${this.expressions(call.args)}`;
      const filter = call.filter ? ` FILTER (${this.expression(call.filter)})` : '';
      const order = call.order ? ` ORDER BY ${this.order(call.order)}` : '';
      return this.named(`${call.function}(${args}${order})${filter}`, call);
    });
    return printed && `: ${printed}`;
  }

  private order(keys: readonly SortKey[]): string {
    const direction = (key: SortKey): string =>
      (key.descending ? ' DESC' : '') + (key.nullsFirst ? ' NULLS FIRST' : '');
    return list(keys, (key) => this.expression(key.expr) + direction(key));
  }

  private conditions(conditions: readonly Expr[], separator = ' AND '): string {
    const bracketed = (expr: Expr): boolean => conditions.length > 1 && (expr.kind === 'and' || expr.kind === 'or');
    return list(conditions, (expr) => (bracketed(expr) ? this.operand(expr) : this.expression(expr)), separator);
  }

  private expressions(exprs: readonly Expr[]): string {
    return list(exprs, (expr) => this.expression(expr));
  }

  private operand(expr: Expr): string {
    const atomic = ['column', 'constant', 'cast', 'case', 'coalesce'].includes(expr.kind);
    return atomic || (expr.kind === 'call' && !isInfix(expr)) ? this.expression(expr) : `(${this.expression(expr)})`;
  }

  private expression(expr: Expr): string {
    switch (expr.kind) {
      case 'column':
        return this.name(expr.id);
      case 'constant':
        return literal(expr.value, expr.type);
      case 'cast':
        return `${expr.lenient ? 'TRY_CAST' : 'CAST'}(${this.expression(expr.args[0])} AS ${typeName(expr.type)})`;
      case 'call':
        return isInfix(expr) ? this.infix(expr.name, expr.args) : `${expr.name}(${this.expressions(expr.args)})`;
      case 'compare':
        return this.infix(OPERATOR_WORDS[expr.op] ?? expr.op, expr.args);
      case 'and':
      case 'or':
        return this.conditions(expr.args, ` ${expr.kind.toUpperCase()} `);
      case 'not':
        return `NOT ${this.operand(expr.args[0])}`;
      case 'isNull':
        return `${this.operand(expr.args[0])} IS NULL`;
      case 'in':
        return `${this.operand(expr.args[0])} IN (${list(expr.values, (value) => literal(value, expr.args[0].type))})`;
      case 'case': {
        const last = expr.args.length - 1;
        const word = (index: number): string => (index === last ? 'ELSE' : index % 2 ? 'THEN' : 'WHEN');
        return `CASE ${expr.args.map((arg, index) => `${word(index)} ${this.expression(arg)}`).join(' ')} END`;
      }
      case 'coalesce':
        return `coalesce(${this.expressions(expr.args)})`;
    }
  }

  private infix(operator: string, [left, right]: readonly Expr[]): string {
    return `${this.operand(left)} ${operator} ${this.operand(right)}`;
  }
}

function isInfix({ name, args }: Call): boolean {
  return args.length === 2 && !/^\w/.test(name);
}
