// Stored functions and procedures, as plain data. They have names of their own, apart from tables and views.
import { type SqlType, typeName } from '../core/types.js';

/** A SQL type, or one that only PL has. */
export type RoutineType =
  SqlType | { readonly id: 'NUMBER' } | { readonly id: 'JSON_ELEMENT_T' | 'JSON_OBJECT_T' | 'JSON_ARRAY_T' };

export interface RoutineParameter {
  readonly name: string;
  readonly mode: 'in' | 'out' | 'in out';
  readonly type: RoutineType;
}

export interface RoutineEntry {
  readonly kind: 'routine';
  readonly schema: string;
  readonly name: string;
  readonly language: 'plsql' | 'javascript' | 'typescript';
  readonly parameters: readonly RoutineParameter[];
  /** A procedure has none. */
  readonly returns?: RoutineType;
  /** A NULL argument gives NULL without a call. */
  readonly strict: boolean;
  readonly deterministic: boolean;
  readonly body: string;
}

export function routineKind({ returns }: RoutineEntry): 'function' | 'procedure' {
  return returns ? 'function' : 'procedure';
}

export function routineTypeName(type: RoutineType): string {
  return type.id === 'NUMBER' || type.id.endsWith('_T') ? type.id : typeName(type as SqlType);
}

/** As in `main.f(a INTEGER) RETURNS TEXT LANGUAGE PLSQL`. */
export function routineHeading({ schema, name, parameters, returns, language }: RoutineEntry): string {
  const list = parameters.map(({ name, mode, type }) =>
    [name, ...(mode === 'in' ? [] : [mode.toUpperCase()]), routineTypeName(type)].join(' '),
  );
  return `${schema}.${name}(${list.join(', ')})${returns ? ` RETURNS ${routineTypeName(returns)}` : ''} LANGUAGE ${language.toUpperCase()}`;
}
