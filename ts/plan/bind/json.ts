// The arrow operators and JSON_VALUE, as calls of the JSON functions.
import { isSingle, printPath } from '../../core/json-path.js';
import { JSON_TYPE, type SqlType, TEXT } from '../../core/types.js';
import type { Expr } from '../../expression/expr.js';
import { pathOf } from '../../functions/json/library.js';
import type { JsonOutcome, JsonReading, JsonValue } from '../../sql/json-ast.js';
import type { Clause } from './block.js';
import { comparison } from './comparison.js';
import type { BindContext } from './context.js';
import { castTo, isConstant, NULL, requireConstant } from './conversion.js';
import { bindExpression } from './expression.js';
import { call, choose, coalesce, combine, integer, testNull, text } from './operations.js';
import { bindType } from './types.js';

/** After an arrow, an integer is a position, and a constant that does not start with `$` is a key. */
function arrowPath(context: BindContext, operand: Expr): Expr {
  const value = isConstant(operand) ? operand.value : undefined;
  if (typeof value === 'string' && !/^\s*\$/.test(value)) return text(printPath([{ kind: 'key', key: value }]));
  if (operand.type.id !== 'INTEGER') return operand;
  if (typeof value === 'bigint') return text(printPath([{ kind: 'index', position: Number(value) }]));
  return call(context, '||', call(context, '||', text('$['), operand), text(']'));
}

export function bindArrow(context: BindContext, operator: '->' | '->>', document: Expr, path: Expr): Expr {
  const found = call(context, 'json_extract', document, arrowPath(context, path));
  return operator === '->' ? found : call(context, 'json_unquote', found);
}

/** What json_extract gives for a constant path, and whether that is an array of several matches. */
export function matchPath(context: BindContext, document: Expr, path: Expr): { found: Expr; several: boolean } {
  const written = requireConstant(context, path, 'The path');
  const found = call(context, 'json_extract', document, written);
  return { found, several: typeof written.value === 'string' && !pathOf(written.value).every(isSingle) };
}

function converted(context: BindContext, found: Expr, type: SqlType, lenient: boolean): Expr {
  const asText = type.id === 'TEXT' || type.id === 'BLOB';
  return castTo(context, asText ? call(context, 'json_scalar', found) : found, type, lenient);
}

/** The path's one match, converted. It is an error, which ON ERROR handles, if there are more or it does not convert. */
export function readJson(clause: Clause, document: Expr, reading: JsonReading): Expr {
  const { context, block } = clause;
  const type = reading.type ? bindType(reading.type) : TEXT;
  const path = bindExpression(reading.path, clause);
  const { found, several } = isConstant(path)
    ? matchPath(context, document, path)
    : { found: call(context, 'json_extract', document, block.share(path)), several: false };
  const onlyMatch = (): Expr => {
    const isOne = comparison(context, '=', call(context, 'json_length', found), integer(1));
    return choose(context, [isOne], [call(context, 'json_extract', found, text('$[0]')), NULL]);
  };
  const match = several ? onlyMatch() : found;
  const value = converted(context, match, type, true);
  if (!reading.onEmpty && !reading.onError) return value;

  const outcome = (given: JsonOutcome, problem: string): Expr => {
    if (given !== 'error') return castTo(context, given ? bindExpression(given, clause) : NULL, type);
    return castTo(
      context,
      call(context, 'error', call(context, '||', text(`${problem} at the JSON path `), path)),
      type,
    );
  };
  const onEmpty = outcome(reading.onEmpty, 'There is no value');
  const fallback = outcome(reading.onError, 'There is an object, an array or more than one value');
  const onError =
    reading.onError === 'error' ? coalesce(context, [converted(context, match, type, false), fallback]) : fallback;
  const tests = [
    combine(context, 'or', [testNull(document), testNull(path)]),
    testNull(found),
    comparison(context, '=', call(context, 'json_type', match), text('NULL')),
    testNull(value),
  ];
  return castTo(context, choose(context, tests, [NULL, onEmpty, value, onError, value]), type);
}

export function bindDocument(node: JsonValue['document'], clause: Clause): Expr {
  return clause.block.share(castTo(clause.context, bindExpression(node, clause), JSON_TYPE));
}

export function bindJsonValue(node: JsonValue, clause: Clause): Expr {
  return readJson(clause, bindDocument(node.document, clause), node);
}
