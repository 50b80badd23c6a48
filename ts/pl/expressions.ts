// Compiles expressions to closures. Variables, JSON objects, NUMBER and what must be lazy are done here; the rest is SQL's.
import { nameKey } from '../core/names.js';
import { constant } from '../expression/expr.js';
import { readNumeral } from '../functions/coercion.js';
import { NULL } from '../plan/bind/conversion.js';
import { withoutPlace } from '../plan/bind/errors.js';
import { integer, text } from '../plan/bind/operations.js';
import type * as ast from '../sql/ast.js';
import { compileInvocation } from './calls.js';
import { conditionOf } from './conditions.js';
import { boolean, type Datum, isNull, isScalar, toConstant, toNumber, treat, truthOf } from './data.js';
import { compileAsQuery, compileOperation } from './embedded.js';
import { argumentAt } from './machine.js';
import { invocationOf, statusOf, treatedType } from './members.js';
import { ExactNumber } from './number.js';
import { negate, OPERATORS } from './operators.js';
import type { Code, Frame, Scope } from './scope.js';
import { after, collect, type Eventual, firstResult } from './waiting.js';

export function compileAll(nodes: readonly ast.Expression[], scope: Scope): (frame: Frame) => Eventual<Datum[]> {
  const codes = nodes.map((node) => compileExpression(node, scope));
  return (frame) => collect(codes.length, (index) => codes[index](frame));
}

export function compileTest(node: ast.Expression, scope: Scope): (frame: Frame) => Eventual<boolean | null> {
  const code = compileExpression(node, scope);
  return (frame) => after(code(frame), truthOf);
}

function always(datum: Datum): Code {
  return () => datum;
}

function mapped(node: ast.Expression, scope: Scope, map: (datum: Datum) => Datum): Code {
  const code = compileExpression(node, scope);
  return (frame) => after(code(frame), map);
}

export function compileExpression(node: ast.Expression, scope: Scope): Code {
  const status = statusOf(node, scope);
  if (status) return (frame) => readStatus(status, frame);
  switch (node.kind) {
    case 'number':
      return always(literalNumber(node.text));
    case 'string':
      return always(text(node.value));
    case 'boolean':
      return always(boolean(node.value));
    case 'null':
      return always(NULL);
    case 'and':
    case 'or':
      return compileJunction(node, scope);
    case 'case':
      return compileCase(node, scope);
    case 'binary':
      return compileOperation(node, scope, node.left.kind === 'row' ? undefined : OPERATORS[node.operator]);
    case 'unary':
      if (node.operator !== 'not') return compileOperation(node, scope, node.operator === '-' ? negate : undefined);
      return mapped(node.operand, scope, (datum) => (isNull(datum) ? NULL : boolean(!truthOf(datum))));
    case 'is':
      if (node.test !== 'null') return compileOperation(node, scope);
      return mapped(node.operand, scope, (datum) => boolean(isNull(datum) !== node.negated));
    case 'cast':
      return compileCast(node, scope);
    case 'subquery':
    case 'arrayQuery':
    case 'exists':
    case 'inQuery':
    case 'quantified':
      return compileAsQuery(node, scope);
    default: {
      const call = invocationOf(node);
      if (!call) return compileOperation(node, scope);
      return compileLazyCall(node, scope) ?? compileInvocation(node, call, scope);
    }
  }
}

function literalNumber(numeral: string): Datum {
  const { value, type } = readNumeral(numeral);
  const isLong = type.id === 'FLOAT' && !/e/i.test(numeral);
  return (isLong && ExactNumber.parse(numeral)) || constant(value, type);
}

function readStatus(name: string, { caught, machine }: Frame): Datum {
  if (name === 'sqlcode') return integer(caught ? conditionOf(caught).number : 0);
  if (name === 'sqlerrm') return text(caught ? withoutPlace(caught) : '');
  if (name === 'sql%rowcount') return integer(machine.rowCount);
  return boolean(machine.rowCount > 0 === (name === 'sql%found'));
}

function compileJunction({ kind, operands }: ast.Logical, scope: Scope): Code {
  const tests = operands.map((operand) => compileTest(operand, scope));
  const decisive = kind === 'or';
  return (frame) => {
    let undecided: Datum = boolean(!decisive);
    const decided = firstResult(tests.length, (index) =>
      after(tests[index](frame), (truth) => {
        if (truth === null) undecided = NULL;
        return truth === decisive ? boolean(decisive) : undefined;
      }),
    );
    return after(decided, (datum) => datum ?? undecided);
  };
}

/** Finds the first of the `whens` that is true, or that equals the operand. */
export function compileSelector(
  operand: ast.Expression | undefined,
  whens: readonly ast.Expression[],
  scope: Scope,
): (frame: Frame) => Eventual<number | undefined> {
  const codes = whens.map((when) => compileExpression(when, scope));
  const first = (frame: Frame, test: (datum: Datum) => Eventual<Datum>): Eventual<number | undefined> =>
    firstResult(codes.length, (index) =>
      after(after(codes[index](frame), test), (is) => (truthOf(is) ? index : undefined)),
    );
  if (!operand) return (frame) => first(frame, (datum) => datum);
  const subject = compileExpression(operand, scope);
  const [left, right] = [argumentAt(operand, 0), argumentAt(operand, 1)];
  const equal: ast.Binary = { kind: 'binary', at: operand.at, operator: '=', left, right };
  return (frame) =>
    after(subject(frame), (a) =>
      first(
        frame,
        (b) => OPERATORS['=']?.([a, b]) ?? frame.machine.evaluate(equal, { values: [a, b].map(toConstant) }),
      ),
    );
}

function compileCase({ operand, branches, otherwise }: Omit<ast.Case, 'kind' | 'at'>, scope: Scope): Code {
  const select = compileSelector(
    operand,
    branches.map(({ when }) => when),
    scope,
  );
  const results = branches.map(({ then }) => compileExpression(then, scope));
  const fallback = otherwise ? compileExpression(otherwise, scope) : always(NULL);
  return (frame) => after(select(frame), (index) => (index === undefined ? fallback : results[index])(frame));
}

function compileLazyCall(node: ast.Expression, scope: Scope): Code | undefined {
  if (node.kind !== 'call' || node.dotted || node.named.length > 0) return undefined;
  const { args } = node;
  const name = nameKey(node.name);
  if (args.some(({ kind }) => kind === 'lambda')) return compileAsQuery(node, scope);
  if ((name === 'if' || name === 'iif') && args.length === 3) {
    return compileCase({ branches: [{ when: args[0], then: args[1] }], otherwise: args[2] }, scope);
  }
  if (!(name === 'coalesce' ? args.length > 0 : (name === 'nvl' || name === 'ifnull') && args.length === 2)) return;
  const codes = args.map((arg) => compileExpression(arg, scope));
  const present = (datum: Datum): Datum | undefined => (isNull(datum) ? undefined : datum);
  return (frame) =>
    after(
      firstResult(codes.length, (index) => after(codes[index](frame), present)),
      (datum) => datum ?? NULL,
    );
}

function compileCast(node: ast.Cast, scope: Scope): Code {
  const type = treatedType(node);
  if (type) return mapped(node.operand, scope, (datum) => (isNull(datum) ? NULL : (treat(datum, type) ?? NULL)));
  const { type: name } = node;
  if (name.kind !== 'named' || name.name !== 'number' || name.args.length > 0) return compileOperation(node, scope);
  return mapped(node.operand, scope, (datum) => {
    if (isNull(datum)) return NULL;
    const unreadable =
      node.lenient && isScalar(datum) && typeof datum.value === 'string' && !ExactNumber.parse(datum.value);
    return unreadable ? NULL : toNumber(datum);
  });
}
