import { nameKey } from '../../core/names.js';
import { holdsJson, type SqlType, sameType } from '../../core/types.js';
import { commonType, unconstrained } from '../../functions/coercion.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, PlanColumn, QueryPlan } from '../plan.js';
import type { CommonTable, Surroundings } from './block.js';
import { errorAt } from './errors.js';
import { tableColumns } from './naming.js';
import { branch, newColumn } from './nodes.js';
import { limit, NO_ORDERING, type Ordering, orderResult } from './ordering.js';
import { bindSelect } from './select.js';
import { bindSetOperation, castColumns, checkWidths, combineOperands } from './set-operations.js';
import { bindValues } from './values.js';

/** The plan may output more columns than the result has. */
export function bindQueryIn(query: ast.Query, surroundings: Surroundings): QueryPlan {
  return withCommonTables(query, surroundings, (inner) => {
    const { plan, columns } = bindBody(query.body, inner, query);
    return { plan: limit(plan, query, inner), columns };
  });
}

export function bindBody(body: ast.QueryBody, surroundings: Surroundings, ordering: Ordering = NO_ORDERING): QueryPlan {
  switch (body.kind) {
    case 'select':
      return bindSelect(body, ordering, surroundings);
    case 'values':
      return orderResult(bindValues(body, surroundings), ordering, surroundings);
    case 'setOperation':
      return orderResult(bindSetOperation(body, surroundings), ordering, surroundings, body);
    case 'query':
      return orderResult(bindQueryIn(body, surroundings), ordering, surroundings);
  }
}

/** Binds the CTEs, each in sight of those before it, and then the body. Those that nothing reads are dropped. */
export function withCommonTables(
  { ctes, recursive }: Pick<ast.Query, 'ctes' | 'recursive'>,
  surroundings: Surroundings,
  bind: (inner: Surroundings) => QueryPlan,
): QueryPlan {
  let inner = surroundings;
  const names = new Set<string>();
  const defined = ctes.map((node) => {
    if (names.has(nameKey(node.name))) throw errorAt(node, 'NAME', `The CTE "${node.name}" is defined twice`);
    names.add(nameKey(node.name));
    const { plan, columns } = recursive ? bindRecursive(node, inner) : bindQueryIn(node.query, inner);
    const table = declare(node, inner, tableColumns(columns, node.columns));
    inner = { ...inner, ctes: table };
    return { table, definition: plan, materialized: node.materialized };
  });
  const result = bind(inner);
  const plan = defined.reduceRight(
    (body: Plan, { table: { used, relation }, definition, materialized }): Plan =>
      used ? { kind: 'with', relation, definition, body, materialized } : body,
    result.plan,
  );
  return { plan, columns: result.columns };
}

function declare({ name }: ast.Name, { context, ctes }: Surroundings, columns: CommonTable['columns']): CommonTable {
  return { name, relation: context.ids.next(), columns, previous: ctes, used: false };
}

function hasUntypedPart(type: SqlType): boolean {
  if (type.id === 'LIST') return hasUntypedPart(type.element);
  return type.id === 'STRUCT' ? type.fields.some((field) => hasUntypedPart(field.type)) : type.id === 'NULL';
}

/** The seed decides the types. Where it has a bare NULL or an empty list, the step does, and is then bound again. */
function bindStep(
  node: ast.CommonTable,
  body: ast.SetOperation,
  first: QueryPlan,
  surroundings: Surroundings,
): { seed: QueryPlan; step: QueryPlan; self: CommonTable; columns: PlanColumn[] } {
  const { context } = surroundings;
  const attempt = (types: readonly SqlType[]): ReturnType<typeof bindStep> => {
    const columns = first.columns.map(({ name }, index) => newColumn(context, name, types[index]));
    const self = declare(node, surroundings, tableColumns(columns, node.columns));
    const step = bindBody(body.operands[body.operands.length - 1], { ...surroundings, ctes: self });
    checkWidths(body, [first, step]);
    return { seed: castColumns(context, first, columns), step, self, columns };
  };
  const types = first.columns.map(({ type }) => unconstrained(type));
  const bound = attempt(types);
  const filled = types.map(
    (type, index) => (hasUntypedPart(type) && commonType(type, bound.step.columns[index].type)) || type,
  );
  return filled.every((type, index) => sameType(type, types[index])) ? bound : attempt(filled);
}

/** The last operand of a UNION is the step, if it reads the CTE. The operands before it are the seed. */
function bindRecursive(node: ast.CommonTable, surroundings: Surroundings): QueryPlan {
  const { context } = surroundings;
  const { query } = node;
  const { body } = query;
  const unready = { ...surroundings, ctes: declare(node, surroundings, undefined) };
  if (body.kind !== 'setOperation' || body.operator !== 'union' || body.byName) return bindQueryIn(query, unready);
  return withCommonTables(query, unready, (inner) => {
    const leading = body.operands.slice(0, -1).map((operand) => bindBody(operand, inner));
    const { seed, step, self, columns } = bindStep(node, body, combineOperands(context, body, leading), inner);
    const recursion = (): QueryPlan => {
      if (!body.all && columns.some(({ type }) => holdsJson(type))) {
        throw errorAt(body, 'UNSUPPORTED', 'A recursive UNION cannot compare JSON values; use UNION ALL, or cast them');
      }
      const branches = { seed: branch(seed), step: branch(castColumns(context, step, columns)) };
      return {
        plan: { kind: 'recursive', relation: self.relation, ...branches, distinct: !body.all, columns },
        columns,
      };
    };
    const result = orderResult(self.used ? recursion() : combineOperands(context, body, [seed, step]), query, inner);
    return { plan: limit(result.plan, query, inner), columns: result.columns };
  });
}
