export { BodkinError, type ErrorCode } from '../core/errors.js';
export type { QueryOptions } from '../exec/pacer.js';
export type { FunctionOptions } from '../pl/javascript/options.js';
export type { Parameters } from '../statements/parameters.js';
export type { Connection, Transaction } from './connection.js';
export { attachLogger, Database, type DatabaseOptions } from './database.js';
export type { Statement } from './queryable.js';
export type { Result, ResultColumn, RowOptions } from './result.js';
