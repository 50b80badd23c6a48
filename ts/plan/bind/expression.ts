import { BLOB, FLOAT, INTEGER, INTERVAL, type SqlType, timestampType } from '../../core/types.js';
import { type Constant, constant, type Expr } from '../../expression/expr.js';
import { commonArgumentType, readNumeral, timestampTypeOfText } from '../../functions/coercion.js';
import type { Argument } from '../../functions/declaration.js';
import { findFunction } from '../../functions/registry.js';
import type * as ast from '../../sql/ast.js';
import type { Clause } from './block.js';
import { bindCall } from './calls.js';
import { bindColumn } from './columns.js';
import { comparison } from './comparison.js';
import { castTo, FALSE, isConstant, NULL, toCondition, TRUE } from './conversion.js';
import { errorAt, placed } from './errors.js';
import { bindArrow, bindJsonValue } from './json.js';
import {
  call,
  callScalar,
  choose,
  combine,
  extractField,
  integer,
  makeList,
  makeStruct,
  negated,
  readTimestamps,
  text,
} from './operations.js';
import { bindBetween, bindComparison, bindInList, bindIs, bindLike } from './predicates.js';
import { bindArrayQuery, bindExists, bindInQuery, bindQuantified, bindScalarSubquery } from './subqueries.js';
import { bindType, isBareTimestamp } from './types.js';

export function bindExpression(node: ast.Expression, clause: Clause): Expr {
  try {
    return bindNode(node, clause);
  } catch (error) {
    throw placed(error, node);
  }
}

export function bindExpressions(nodes: readonly ast.Expression[], clause: Clause): Expr[] {
  return nodes.map((node) => bindExpression(node, clause));
}

export function bindCondition(node: ast.Expression, clause: Clause): Expr {
  try {
    return toCondition(clause.context, bindNode(node, clause));
  } catch (error) {
    throw placed(error, node);
  }
}

function bindNode(node: ast.Expression, clause: Clause): Expr {
  const { context } = clause;
  switch (node.kind) {
    case 'number':
      return bindNumber(node);
    case 'string':
      return text(node.value);
    case 'blob':
      return constant(node.value, BLOB);
    case 'boolean':
      return node.value ? TRUE : FALSE;
    case 'null':
      return NULL;
    case 'parameter':
      return context.parameters(node);
    case 'column':
      return bindColumn(node, clause);
    case 'unary':
      return bindUnary(node, clause);
    case 'binary':
      return bindBinary(node, clause);
    case 'and':
    case 'or':
      return combine(
        context,
        node.kind,
        node.operands.map((operand) => bindCondition(operand, clause)),
      );
    case 'is':
      return bindIs(node, clause);
    case 'between':
      return bindBetween(node, clause);
    case 'like':
      return bindLike(node, clause);
    case 'inList':
      return bindInList(node, clause);
    case 'inQuery':
      return bindInQuery(node, clause);
    case 'quantified':
      return bindQuantified(node, clause);
    case 'exists':
      return bindExists(node, clause);
    case 'subquery':
      return bindScalarSubquery(node, clause);
    case 'arrayQuery':
      return bindArrayQuery(node, clause);
    case 'case':
      return bindCase(node, clause);
    case 'cast':
      return bindCast(node, clause);
    case 'interval':
      return bindInterval(node, clause);
    case 'call':
      return bindCall(node, clause);
    case 'jsonValue':
      return bindJsonValue(node, clause);
    case 'row':
      return makeStruct(Array<string>(node.items.length).fill(''), bindExpressions(node.items, clause));
    case 'list':
      return makeList(context, bindExpressions(node.items, clause));
    case 'struct':
      return bindStruct(node.fields, clause);
    case 'subscript':
      return bindSubscript(node, clause);
    case 'slice':
      return bindSlice(node, clause);
    case 'field':
      return extractField(context, bindExpression(node.operand, clause), node.name);
    case 'star':
      throw errorAt(node, 'SYNTAX', '* must be a whole item of the select list');
    case 'default':
      throw errorAt(node, 'SYNTAX', 'DEFAULT must be a whole value of an INSERT');
    case 'lambda':
      throw errorAt(node, 'SYNTAX', 'A lambda must be the second argument of list_transform or list_filter');
  }
}

function bindNumber(node: ast.NumberLiteral): Constant {
  const { type, value } = readNumeral(node.text);
  if (value === Infinity || value === -Infinity) throw errorAt(node, 'OVERFLOW', `${node.text} is too large for FLOAT`);
  return constant(value, type);
}

function bindUnary({ operator, operand }: ast.Unary, clause: Clause): Expr {
  if (operator === 'not') return negated(clause.context, bindCondition(operand, clause));
  const value = bindExpression(operand, clause);
  return operator === '+' ? value : call(clause.context, operator === '-' ? 'negate' : operator, value);
}

function bindBinary(node: ast.Binary, clause: Clause): Expr {
  const { context } = clause;
  const { operator } = node;
  if (operator === 'is distinct from') return bindComparison('distinct', node, clause);
  if (operator === 'is not distinct from') return bindComparison('same', node, clause);
  if (isComparison(operator)) return bindComparison(operator, node, clause);
  const left = bindExpression(node.left, clause);
  const right = bindExpression(node.right, clause);
  if (operator === '->' || operator === '->>') return bindArrow(context, operator, left, right);
  const truncates = operator === '/' && context.settings.integerDivision && isWhole(left) && isWhole(right);
  return call(context, truncates ? '//' : operator, left, right);
}

function isComparison(operator: string): operator is ast.ComparisonOperator {
  return /^(=|<>|[<>]=?)$/.test(operator);
}

/** Whether arithmetic takes the operand as an integer. */
function isWhole(operand: Argument): boolean {
  return commonArgumentType([{ type: INTEGER }, operand])?.id === 'INTEGER';
}

function bindCase({ operand, branches, otherwise }: ast.Case, clause: Clause): Expr {
  const subject = operand && clause.block.share(bindExpression(operand, clause));
  const conditions = branches.map(({ when }) =>
    subject ? comparison(clause.context, '=', subject, bindExpression(when, clause)) : bindCondition(when, clause),
  );
  const results = branches.map(({ then }) => bindExpression(then, clause));
  return choose(clause.context, conditions, [...results, otherwise ? bindExpression(otherwise, clause) : NULL]);
}

/** A cast to TIMESTAMP without a unit keeps a timestamp's own, and gives the rest microseconds unless they need more. */
export function castTarget(name: ast.TypeName, operand: Argument): SqlType {
  if (!isBareTimestamp(name)) return bindType(name);
  if (operand.type.id === 'TIMESTAMP') return operand.type;
  return typeof operand.value === 'string' ? timestampTypeOfText(operand.value) : timestampType(6);
}

function bindCast(node: ast.Cast, clause: Clause): Expr {
  const operand = bindExpression(node.operand, clause);
  const { context } = clause;
  if (isBareTimestamp(node.type) && operand.type.id === 'TEXT' && !isConstant(operand)) {
    return readTimestamps(context, operand, node.lenient);
  }
  return castTo(context, operand, castTarget(node.type, operand), node.lenient);
}

function bindInterval(node: ast.Interval, clause: Clause): Expr {
  const { context } = clause;
  const { unit } = node;
  const value = bindExpression(node.value, clause);
  if (unit === undefined) return castTo(context, value, INTERVAL);
  if (isConstant(value) && typeof value.value === 'string') {
    return castTo(context, text(`${value.value} ${unit}`), INTERVAL);
  }
  const plural = unit === 'century' ? 'centuries' : unit === 'millennium' ? 'millennia' : `${unit}s`;
  const declaration = findFunction(`to_${plural}`);
  if (!declaration) throw errorAt(node, 'UNSUPPORTED', `An INTERVAL cannot be counted in ${plural}`);
  const takesFractions = declaration.signatures.some(({ args }) => args[0] === 'FLOAT');
  if (value.type.id === 'INTEGER') return callScalar(context, declaration, [value]);
  const count = castTo(context, value, FLOAT);
  const whole = takesFractions ? count : castTo(context, call(context, 'trunc', count), INTEGER);
  return callScalar(context, declaration, [whole]);
}

export function bindStruct(fields: readonly ast.NamedArgument[], clause: Clause): Expr {
  return makeStruct(
    fields.map((field) => field.name),
    fields.map((field) => bindExpression(field.value, clause)),
  );
}

function bindSubscript(node: ast.Subscript, clause: Clause): Expr {
  const operand = bindExpression(node.operand, clause);
  const index = bindExpression(node.index, clause);
  if (operand.type.id !== 'STRUCT') return call(clause.context, 'list_extract', operand, index);
  if (isConstant(index) && typeof index.value === 'string') return extractField(clause.context, operand, index.value);
  return call(clause.context, 'struct_extract', operand, index);
}

function bindSlice({ operand, from, to, step }: ast.Slice, clause: Clause): Expr {
  return call(
    clause.context,
    'list_slice',
    bindExpression(operand, clause),
    from ? bindExpression(from, clause) : integer(1),
    to ? bindExpression(to, clause) : integer(-1),
    ...bindExpressions(step ? [step] : [], clause),
  );
}
