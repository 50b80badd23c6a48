// Stored functions and those of packages, as the binder and the executor see functions.
import type { RoutineEntry, RoutineType } from '../catalog/routines.js';
import { BodkinError } from '../core/errors.js';
import { BLOB, type SqlType, TEXT } from '../core/types.js';
import type { Value } from '../core/value.js';
import { constant } from '../expression/expr.js';
import type { ScalarFunction } from '../functions/declaration.js';
import { allPresent, callRows } from '../functions/row-calls.js';
import { computedVector, rowwise } from '../functions/rowwise.js';
import { NULL } from '../plan/bind/conversion.js';
import type { StatementContext } from '../statements/context.js';
import { PACKAGE_FUNCTIONS, type PackageFunction } from '../statements/functions.js';
import { sqlTypeOf, toSqlType } from './data.js';
import { Machine } from './machine.js';
import { invoke } from './routines.js';
import { castingSignatures } from './signature.js';
import { after, type Eventual } from './waiting.js';

export { separateCalls } from './separate-calls.js';

/** Gives the results for rows of arguments, one at each call. It gives no promise unless it `canWait`. */
export type RowRunner = (
  rows: Iterator<Value[], undefined>,
  types: readonly SqlType[],
  canWait: boolean,
) => () => Eventual<Value>;

function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    throw new BodkinError('CONVERSION', 'The bytes are not UTF-8 text', { cause });
  }
}

function declarePackaged({ session }: StatementContext, name: PackageFunction): ScalarFunction {
  const functions: Record<PackageFunction, [SqlType[], SqlType, (args: Value[]) => Value]> = {
    println: [[], TEXT, () => session.printed.takeKept().join('\n')],
    empty_clob: [[], TEXT, () => ''],
    empty_blob: [[], BLOB, () => new Uint8Array(0)],
    'utl_raw.cast_to_varchar2': [[BLOB], TEXT, ([bytes]) => decodeText(bytes as Uint8Array)],
    'utl_raw.cast_to_raw': [[TEXT], BLOB, ([text]) => new TextEncoder().encode(text as string)],
  };
  const [parameters, returns, compute] = functions[name];
  return {
    kind: 'scalar',
    names: [name],
    doc: PACKAGE_FUNCTIONS[name],
    signatures: castingSignatures(name, parameters, returns),
    volatility: name === 'println' ? 'row' : undefined,
    canFail: true,
    compile: (call) => rowwise(call, compute),
  };
}

function interpreter(context: StatementContext, routine: RoutineEntry, returns: SqlType): RowRunner {
  const waiting = new Machine(context, 'query');
  return (rows, types, canWait) => () => {
    const args = (rows.next().value ?? []).map((value, index) => constant(value, types[index]));
    const frame = invoke(canWait ? waiting : new Machine(context, 'vector'), routine, args);
    return after(frame, ({ result = NULL }) => toSqlType(context, result, returns).value);
  };
}

async function declareStored(
  context: StatementContext,
  routine: RoutineEntry,
  result: RoutineType,
): Promise<ScalarFunction> {
  const { name, parameters, language } = routine;
  const types = parameters.map(({ type }) => sqlTypeOf(type));
  const returns = sqlTypeOf(result);
  const run =
    language === 'plsql'
      ? interpreter(context, routine, returns)
      : await (await import('./javascript/stored.js')).sandboxRunner(context, routine, returns);
  // A cast would round what a NUMBER can hold exactly.
  const typeFor = (given: SqlType, index: number): SqlType =>
    language === 'plsql' && parameters[index].type.id === 'NUMBER' ? given : types[index];
  return {
    kind: 'scalar',
    names: [`${routine.schema}.${name}`],
    doc: '',
    signatures: castingSignatures(name, types, returns, typeFor),
    nulls: routine.strict ? undefined : 'handled',
    volatility: routine.deterministic ? undefined : 'row',
    canFail: true,
    awaited: (rows, given) => run(rows, given, true),
    compile(call) {
      const { heap } = call.frame;
      const wanted = (row: number): boolean => !routine.strict || allPresent(heap, call.args, row);
      return computedVector(call, (count) => {
        const args = call.args.map((arg) => arg.load());
        return callRows(heap, args, count, (rows, given) => run(rows, given, false) as () => Value, wanted);
      });
    },
  };
}

export async function declare(
  context: StatementContext,
  source: RoutineEntry | PackageFunction,
): Promise<ScalarFunction> {
  if (typeof source === 'string') return declarePackaged(context, source);
  if (!source.returns) throw new BodkinError('TYPE', `"${source.name}" is a procedure, to be run with CALL`);
  if (source.parameters.some(({ mode }) => mode !== 'in')) {
    throw new BodkinError('TYPE', `A query cannot call "${source.name}", which has an OUT parameter`);
  }
  return declareStored(context, source, source.returns);
}
