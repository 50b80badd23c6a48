import { BodkinError } from '../../core/errors.js';
import { type SqlType, timestampType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Constant } from '../../expression/expr.js';
import { type DeclaredTypes, type GivenOptions, TYPE_OPTIONS } from '../../formats/options.js';
import { bindType, isBareTimestamp } from '../../plan/bind/types.js';
import type { TypeName } from '../../sql/ast.js';
import { parseScript } from '../../sql/parser.js';

function parseTypeName(text: string): TypeName | undefined {
  try {
    const [statement, ...others] = parseScript(`CREATE TABLE t (c ${text})`);
    const columns = statement.kind === 'createTable' && others.length === 0 ? statement.columns : [];
    return columns.length === 1 && !columns[0].notNull && !columns[0].default ? columns[0].type : undefined;
  } catch {
    // The place of a syntax error would be one in SQL that the user never wrote.
    return undefined;
  }
}

function typeOfText(option: string, text: Value): SqlType {
  const name = typeof text === 'string' ? parseTypeName(text) : undefined;
  if (!name) throw new BodkinError('TYPE', `The option "${option}" has '${String(text)}' where a type should be`);
  // As in a cast from text.
  return isBareTimestamp(name) ? timestampType(6) : bindType(name);
}

function declaredTypes(option: string, { type, value }: Constant): Value | DeclaredTypes {
  if (!Array.isArray(value)) return value;
  const nameAt = (at: number): string | undefined => (type.id === 'STRUCT' ? type.fields[at].name : undefined);
  return { declared: value.map((text: Value, at) => ({ name: nameAt(at), type: typeOfText(option, text) })) };
}

/** The options of a `read_…` call. Readers lie below the binder, so the names of types are resolved for them here. */
export function readerOptions(options: ReadonlyMap<string, Constant>): GivenOptions {
  return new Map(
    Array.from(options, ([name, given]) => [
      name,
      TYPE_OPTIONS.includes(name) ? declaredTypes(name, given) : given.value,
    ]),
  );
}
