import { LIMITS } from '../../core/limits.js';
import type {
  CommonTable,
  Direction,
  Expression,
  GroupingElement,
  LiteralRows,
  Name,
  OrderItem,
  Query,
  QueryBody,
  Select,
  SelectItem,
  SetOperation,
  TableReference,
  Values,
} from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { allColumns, NONE, type Actions, type Located, type Written } from './action.js';

export type With = Pick<Query, 'recursive' | 'ctes'>;
type Order = Pick<Query, 'orderBy' | 'orderByAll'>;
type Limits = Pick<Query, 'limit' | 'offset'>;
type Projection = Pick<Select, 'at' | 'distinct' | 'distinctOn' | 'items'>;
type Grouping = Pick<Select, 'groupBy' | 'groupByAll'>;

export const NO_WITH: With = { recursive: false, ctes: NONE };

interface SetLink extends Pick<SetOperation, 'operator' | 'all' | 'byName'> {
  readonly token: Token;
  readonly operand: QueryBody;
}

/** Joins operands from the left, with one node for each run of the same operator. */
function joinOperands(tokens: Tokens, first: QueryBody, links: readonly SetLink[]): QueryBody {
  let body = first;
  for (let next = 0, length = 1; next < links.length; length++) {
    const { token, operator, all, byName } = links[next];
    if (length > LIMITS.chainLength) {
      throw tokens.error(token, `The set operator changes more than ${LIMITS.chainLength} times`, 'LIMIT');
    }
    const operands = [body];
    const continues = (link?: SetLink): boolean =>
      link?.operator === operator && link.all === all && link.byName === byName;
    while (continues(links[next])) operands.push(links[next++].operand);
    body = { kind: 'setOperation', at: tokens.at(token), operator, all, byName, operands };
  }
  return body;
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function setOperations(tokens: Tokens, first: QueryBody, links: readonly SetLink[]): QueryBody {
  let next = 0;
  function intersection(operand: QueryBody): QueryBody {
    const start = next;
    while (links[next]?.operator === 'intersect') next++;
    return joinOperands(tokens, operand, links.slice(start, next));
  }
  const head = intersection(first);
  const outer: SetLink[] = [];
  while (next < links.length) {
    const link = links[next++];
    outer.push({ ...link, operand: intersection(link.operand) });
  }
  return joinOperands(tokens, head, outer);
}

function lazyValues(at: Values['at'], literals: LiteralRows): Values {
  const columns = Array.from({ length: literals.width }, (_, index) => literals.column(index));
  let rows: Values['rows'] | undefined;
  return {
    kind: 'values',
    at,
    literals,
    get rows() {
      return (rows ??= Array.from({ length: literals.length }, (_, row) => columns.map((cells) => cells.at(row))));
    },
  };
}

function hasOnlyBody({ ctes, orderBy, orderByAll, limit, offset }: Query): boolean {
  return ctes.length === 0 && orderBy.length === 0 && !orderByAll && !limit && !offset;
}

export function queryActions(tokens: Tokens): Actions {
  return {
    query({ recursive, ctes }: With = NO_WITH, body: QueryBody, order?: Order, limits?: Limits): Query {
      const { orderBy = NONE, orderByAll } = order ?? {};
      const { limit, offset } = limits ?? {};
      const query: Query = { kind: 'query', at: body.at, recursive, ctes, body, orderBy, orderByAll, limit, offset };
      return body.kind === 'query' && hasOnlyBody(query) ? body : query;
    },
    with: (_with: Token, recursive: Token | undefined, ctes: CommonTable[]): With => ({
      recursive: recursive !== undefined,
      ctes,
    }),
    commonTable: (
      name: Name,
      columns: readonly Name[] = NONE,
      _as: Token,
      not: Token | undefined,
      materialized: Token | undefined,
      query: Query,
    ): CommonTable => ({
      ...name,
      columns,
      materialized: materialized === undefined ? undefined : not === undefined,
      query,
    }),

    queryBody: (first: QueryBody, links: readonly SetLink[] = NONE, last?: SetLink): QueryBody =>
      links.length === 0 && !last ? first : setOperations(tokens, first, last ? [...links, last] : links),
    setLink: (
      token: Token,
      all: Token | undefined,
      by: Token | undefined,
      _name: Token,
      operand: QueryBody,
    ): SetLink => ({
      token,
      operator: tokens.spelling(token),
      all: tokens.is(all, 'all'),
      byName: by !== undefined,
      operand,
    }),
    setOperand_bracketed: (query: Query): QueryBody => (hasOnlyBody(query) ? query.body : query),
    values: (token: Token, rows: Values['rows'] | LiteralRows): Values =>
      'width' in rows ? lazyValues(tokens.at(token), rows) : { kind: 'values', at: tokens.at(token), rows },

    queryOrder_all: (_order: Token, _by: Token, _all: Token, orderByAll: Direction): Order => ({
      orderBy: NONE,
      orderByAll,
    }),
    queryOrder_items: (orderBy: OrderItem[]): Order => ({ orderBy }),
    limits_comma: (_limit: Token, offset: Expression, _comma: Token, limit: Expression): Limits => ({ limit, offset }),
    limits_limitFirst: (limit?: Expression, offset?: Expression): Limits => ({ limit, offset }),
    limits_offsetFirst: (offset: Expression, limit?: Expression): Limits => ({ limit, offset }),
    limit_all: () => undefined,
    limit_one: (token: Token): Expression => ({ kind: 'number', at: tokens.at(token), text: '1' }),
    limit_fetch: (_fetch: Token, _first: Token, count: Expression) => count,
    offset: (_offset: Token, count: Expression) => count,
  };
}

export function selectActions(tokens: Tokens): Actions {
  return {
    select: (
      [{ at, distinct, distinctOn, items }, from]: [Projection, TableReference[]],
      where?: Expression,
      grouping?: Grouping,
      _having?: Token,
      having?: Expression,
      windows: Select['windows'] = NONE,
      _qualify?: Token,
      qualify?: Expression,
      laterWindows?: Select['windows'],
    ): Select => ({
      kind: 'select',
      at,
      distinct,
      distinctOn,
      items,
      from,
      where,
      groupBy: grouping?.groupBy ?? NONE,
      groupByAll: grouping?.groupByAll ?? false,
      having,
      windows: laterWindows ? [...windows, ...laterWindows] : windows,
      qualify,
    }),
    selectHead_selectFirst: (projection: Projection, from: readonly TableReference[] = NONE) => [projection, from],
    selectHead_fromFirst: ({ at, value }: Located<TableReference[]>, projection?: Projection) => [
      projection ?? { at, distinct: false, distinctOn: NONE, items: allColumns(at) },
      value,
    ],
    projection_plain: (token: Token, quantifier: Token | undefined, items: SelectItem[]): Projection => ({
      at: tokens.at(token),
      distinct: tokens.is(quantifier, 'distinct'),
      distinctOn: NONE,
      items,
    }),
    projection_distinctOn: (
      token: Token,
      _distinct: Token,
      _on: Token,
      distinctOn: Expression[],
      items: SelectItem[],
    ): Projection => ({ at: tokens.at(token), distinct: false, distinctOn, items }),

    selectItem_star: ({ value, text }: Written<Expression>): SelectItem => ({ expression: value, text }),
    selectItem_aliased: ({ value, text }: Written<Expression>, alias?: Name): SelectItem => ({
      expression: value,
      text,
      alias,
    }),
    selectItem_labelled: (alias: Name, _colon: Token, { value, text }: Written<Expression>): SelectItem => ({
      expression: value,
      text,
      alias,
    }),

    groupBy_all: (): Grouping => ({ groupBy: NONE, groupByAll: true }),
    groupBy_elements: (_group: Token, _by: Token, groupBy: GroupingElement[]): Grouping => ({
      groupBy,
      groupByAll: false,
    }),
    groupingElement_rollup: (token: Token, items: Expression[]): GroupingElement => ({
      kind: tokens.spelling<'rollup' | 'cube'>(token),
      at: tokens.at(token),
      items,
    }),
    groupingElement_sets: (token: Token, _sets: Token, sets: GroupingElement[]): GroupingElement => ({
      kind: 'groupingSets',
      at: tokens.at(token),
      sets,
    }),
    groupingElement_empty: (token: Token): GroupingElement => ({ kind: 'row', at: tokens.at(token), items: NONE }),
  };
}
