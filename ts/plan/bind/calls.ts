import { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import type { Expr } from '../../expression/expr.js';
import { findFunction, functionNames } from '../../functions/registry.js';
import type * as ast from '../../sql/ast.js';
import { bindAggregate, bindGrouping } from './aggregates.js';
import type { Clause } from './block.js';
import { comparison } from './comparison.js';
import { fold, NULL } from './conversion.js';
import { counted, errorAt } from './errors.js';
import { bindCondition, bindExpression, bindExpressions, bindStruct } from './expression.js';
import { bindLambdaCall } from './lambdas.js';
import { callScalar, choose, coalesce, makeList, makeStruct, resolve, testNull, text } from './operations.js';
import { aggregateList, SHORTHANDS } from './shorthands.js';
import { unnestList } from './unnest.js';
import { bindWindowCall } from './windows.js';

/** Written as a call, but not a function of the registry: it is lazy, or needs more than its arguments' values. */
export interface Form {
  readonly names: readonly string[];
  /** The number of arguments, unless any will do. */
  readonly arity?: number;
  readonly takesNamed?: boolean;
  bind(node: ast.Call, clause: Clause): Expr;
}

const FORMS: readonly Form[] = [
  { names: ['coalesce'], bind: bindCoalesce },
  { names: ['ifnull', 'nvl'], arity: 2, bind: bindCoalesce },
  { names: ['nullif'], arity: 2, bind: bindNullIf },
  {
    names: ['if', 'iif'],
    arity: 3,
    bind: ({ args: [test, ...results] }, clause) =>
      choose(clause.context, [bindCondition(test, clause)], bindExpressions(results, clause)),
  },
  {
    names: ['nvl2'],
    arity: 3,
    bind: ({ args: [test, present, absent] }, clause) =>
      choose(clause.context, [testNull(bindExpression(test, clause))], bindExpressions([absent, present], clause)),
  },
  {
    names: ['list_value', 'list_pack'],
    bind: ({ args }, clause) => makeList(clause.context, bindExpressions(args, clause)),
  },
  { names: ['current_schema'], arity: 0, bind: (_, { context }) => text(context.catalog.currentSchema) },
  { names: ['struct_pack'], takesNamed: true, bind: bindStructPack },
  {
    names: ['row'],
    bind: ({ args }, clause) => makeStruct(Array<string>(args.length).fill(''), bindExpressions(args, clause)),
  },
  {
    names: ['unnest'],
    arity: 1,
    bind: (node, clause) => unnestList(node, bindExpression(node.args[0], clause), clause),
  },
  { names: ['grouping', 'grouping_id'], bind: (node, clause) => bindGrouping(node, clause) },
  {
    names: ['list_transform', 'array_transform', 'list_apply', 'array_apply', 'apply'],
    arity: 2,
    bind: (node, clause) => bindLambdaCall('transform', node, clause),
  },
  {
    names: ['list_filter', 'array_filter', 'filter'],
    arity: 2,
    bind: (node, clause) => bindLambdaCall('filter', node, clause),
  },
];

let formsByName: Map<string, Form> | undefined;

/** Made on first use, as the binder's files import one another. */
function forms(): Map<string, Form> {
  return (formsByName ??= new Map([...FORMS, ...SHORTHANDS].flatMap((form) => form.names.map((name) => [name, form]))));
}

/** `list_median(l)` is `list_aggregate(l, 'median')`, and so for each aggregate that has no such function. */
function listForm(name: string): Form | undefined {
  const aggregate = name.slice('list_'.length);
  if (!name.startsWith('list_') || findFunction(name) || findFunction(aggregate)?.kind !== 'aggregate')
    return undefined;
  return { names: [name], bind: (node, clause) => aggregateList(node, aggregate, node.args, clause) };
}

/** As in DuckDB, `count(t.*)` is `count(*)`. */
function withBareStar(node: ast.Call, { block }: Clause): ast.Call {
  const [arg] = node.args;
  if (node.args.length !== 1 || arg.kind !== 'star' || node.distinct || nameKey(node.name) !== 'count') return node;
  if (arg.exclude.length + arg.replace.length + arg.rename.length > 0) return node;
  if (block.scope.all(arg.qualifier).length > 0) return { ...node, args: [], star: true };
  throw errorAt(arg, 'NAME', `Table "${arg.qualifier.join('.')}" is not in FROM`);
}

export function bindCall(written: ast.Call, clause: Clause): Expr {
  const node = withBareStar(written, clause);
  const name = nameKey(node.name);
  const form = forms().get(name) ?? listForm(name);
  if (node.named.length > 0 && !form?.takesNamed) {
    throw errorAt(node.named[0], 'UNSUPPORTED', `${name} takes no argument named "${node.named[0].name}"`);
  }
  const ownCall = form && FORMS.includes(form) ? undefined : bindUserCall(node, clause);
  if (ownCall) return ownCall;
  if (form) {
    checkPlain(node);
    if (form.arity !== undefined && node.args.length !== form.arity) {
      throw errorAt(node, 'TYPE', `${name} takes ${counted(form.arity, 'argument')}, not ${node.args.length}`);
    }
    return form.bind(node, clause);
  }
  const declaration = findFunction(name);
  if (!declaration) {
    const advice = didYouMean(name, [...functionNames(), ...forms().keys()]);
    throw errorAt(node, 'NAME', `Function "${node.name}" does not exist${advice}`);
  }
  if (declaration.kind === 'scalar') {
    checkPlain(node);
    return callScalar(clause.context, declaration, bindExpressions(node.args, clause));
  }
  if (node.over) return bindWindowCall(node, node.over, declaration, clause.outsideLambdas());
  if (declaration.kind === 'window') throw errorAt(node, 'SYNTAX', `The window function ${name} needs OVER`);
  return bindAggregate(node, declaration, clause);
}

/** A user's function comes before a built-in one, so that a new built-in never changes what stored SQL means. */
function bindUserCall(node: ast.Call, clause: Clause): Expr | undefined {
  const { context } = clause;
  const [first] = node.args;
  const hasSchema = node.dotted && first.kind === 'column' && first.parts.length === 1;
  const qualified = hasSchema ? context.functions?.find(first.parts[0], node.name) : undefined;
  const declaration =
    qualified ?? context.functions?.find(undefined, node.name, clause.block.surroundings.views.at(-1)?.path);
  if (!declaration) return undefined;
  checkPlain(node);
  const args = bindExpressions(node.args.slice(qualified ? 1 : 0), clause);
  return fold(context, {
    kind: 'call',
    name: declaration.names[0],
    declaration,
    ...resolve(context, declaration, args),
  });
}

/** Throws if a user's function cannot have the name. */
export function checkFunctionName(name: string): void {
  const isForm = FORMS.some(({ names }) => names.includes(nameKey(name)));
  if (!isForm && (findFunction(name)?.kind ?? 'scalar') === 'scalar') return;
  throw new BodkinError('NAME', `The built-in function ${nameKey(name)} cannot be replaced`);
}

export function checkPlain(node: ast.Call): void {
  const modifier =
    (node.star && '*') ||
    (node.distinct && 'DISTINCT') ||
    (node.orderBy.length > 0 && 'ORDER BY') ||
    (node.withinGroup.length > 0 && 'WITHIN GROUP') ||
    (node.filter && 'FILTER') ||
    (node.nulls && `${node.nulls.toUpperCase()} NULLS`) ||
    (node.over && 'OVER');
  if (modifier) throw errorAt(node, 'SYNTAX', `${node.name} is not an aggregate, so it cannot take ${modifier}`);
}

function bindCoalesce(node: ast.Call, clause: Clause): Expr {
  if (node.args.length === 0) throw errorAt(node, 'TYPE', 'coalesce takes at least 1 argument');
  return coalesce(clause.context, bindExpressions(node.args, clause));
}

function bindNullIf({ args }: ast.Call, clause: Clause): Expr {
  const value = clause.block.share(bindExpression(args[0], clause));
  const test = comparison(clause.context, '=', value, bindExpression(args[1], clause));
  return choose(clause.context, [test], [NULL, value]);
}

/** A bare column gives its name to its field. */
function bindStructPack({ args, named }: ast.Call, clause: Clause): Expr {
  const fields = args.map((value): ast.NamedArgument => {
    if (value.kind !== 'column') throw errorAt(value, 'SYNTAX', 'A field of struct_pack needs a name, as in a := 1');
    return { name: value.parts[value.parts.length - 1], at: value.at, value };
  });
  return bindStruct([...fields, ...named], clause);
}
