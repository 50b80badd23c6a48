import { LIMITS } from '../../core/limits.js';
import { didYouMean } from '../../core/names.js';
import {
  BLOB,
  BOOLEAN,
  DATE,
  decimalType,
  FLOAT,
  HUGEINT,
  INTEGER,
  INTERVAL,
  JSON_TYPE,
  listType,
  type SqlType,
  structType,
  TEXT,
  TIME,
  timestampType,
} from '../../core/types.js';
import type * as ast from '../../sql/ast.js';
import { counted, errorAt } from './errors.js';
import { sameName } from './scope.js';

const UNSIGNED: SqlType = { id: 'INTEGER', unsigned: true };

/** A type, how many numbers may follow its name, and its spellings. */
const SPELLINGS: readonly (readonly [SqlType, number, string])[] = [
  [INTEGER, 1, 'integer,int,bigint,smallint,tinyint,mediumint,int1,int2,int4,int8,int16,int32,int64,long,short,signed'],
  [UNSIGNED, 1, 'unsigned,uinteger,ubigint,usmallint,utinyint,uint8,uint16,uint32,uint64'],
  [HUGEINT, 0, 'hugeint,int128'],
  [FLOAT, 2, 'float,double,real,double precision,float4,float8'],
  [decimalType(18, 3), 2, 'decimal,numeric,dec,number'],
  [TEXT, 1, 'text,varchar,char,character,character varying,char varying,nchar,nvarchar,varchar2,bpchar,string'],
  [TEXT, 0, 'tinytext,mediumtext,longtext,clob'],
  [BOOLEAN, 0, 'boolean,bool,logical'],
  [BLOB, 0, 'blob,bytea,binary,varbinary,tinyblob,mediumblob,longblob'],
  [JSON_TYPE, 0, 'json,jsonb'],
  [DATE, 0, 'date'],
  [TIME, 0, 'time,time without time zone'],
  [INTERVAL, 0, 'interval'],
  [timestampType(9), 1, 'timestamp,datetime,timestamptz,timestamp with time zone,timestamp without time zone'],
  [timestampType(0), 0, 'timestamp_s'],
  [timestampType(3), 0, 'timestamp_ms'],
  [timestampType(6), 0, 'timestamp_us'],
  [timestampType(9), 0, 'timestamp_ns'],
];

const BY_NAME = new Map(
  SPELLINGS.flatMap(([type, maxArgs, names]) => names.split(',').map((name) => [name, { type, maxArgs }] as const)),
);

/** Types of other databases, for which "did you mean" would mislead. */
const UNSUPPORTED = /^(uuid|map|enum|union|bit|uhugeint|timetz|time with time zone)$/;

export function bindType(node: ast.TypeName): SqlType {
  if (node.kind === 'named') return bindNamedType(node);
  if (node.kind === 'list') return listType(bindType(node.element));
  const fields = node.fields.map(({ name, type }, index) => {
    if (node.fields.findIndex((other) => sameName(other.name, name)) < index) {
      throw errorAt(node, 'NAME', `The struct has two fields named "${name}"`);
    }
    return { name, type: bindType(type) };
  });
  return structType(fields);
}

/** Whether the name is TIMESTAMP without a unit, for which a cast picks the unit. */
export function isBareTimestamp(node: ast.TypeName): boolean {
  if (node.kind !== 'named' || node.args.length > 0) return false;
  const known = BY_NAME.get(node.name);
  return known?.type.id === 'TIMESTAMP' && known.maxArgs > 0;
}

function bindNamedType(node: ast.NamedType): SqlType {
  const { name, args } = node;
  const signed = /^(.+) (unsigned|signed)$|^(unsigned|signed) (.+)$/.exec(name);
  const known = BY_NAME.get(signed ? (signed[1] ?? signed[4]) : name);
  if (UNSUPPORTED.test(name) || (known && signed && known.type.id !== 'INTEGER')) {
    throw errorAt(node, 'UNSUPPORTED', `The type ${name.toUpperCase()} is not supported`);
  }
  if (!known) throw errorAt(node, 'NAME', `Unknown type "${name}"${didYouMean(name, BY_NAME.keys())}`);
  if (args.length > known.maxArgs) {
    const most = known.maxArgs === 0 ? 'no size' : `at most ${counted(known.maxArgs, 'number')}`;
    throw errorAt(node, 'TYPE', `The type ${name.toUpperCase()} takes ${most}`);
  }
  if (signed && name.includes('unsigned')) return UNSIGNED;
  return args.length === 0 ? known.type : sized(node, known.type);
}

/** The size of an INTEGER or FLOAT is a display width, which changes no value. */
function sized(node: ast.NamedType, type: SqlType): SqlType {
  const [size, scale = 0] = node.args;
  switch (type.id) {
    case 'DECIMAL':
      if (size >= 1 && size <= LIMITS.decimalDigits && scale <= size) return decimalType(size, scale);
      throw errorAt(
        node,
        'TYPE',
        `DECIMAL(${size},${scale}) needs a precision from 1 to ${LIMITS.decimalDigits} and a scale no greater`,
      );
    case 'TEXT':
      return { id: 'TEXT', maxLength: size };
    case 'TIMESTAMP':
      if (size > 9) throw errorAt(node, 'TYPE', `TIMESTAMP(${size}) needs a precision from 0 to 9`);
      return timestampType(size === 0 ? 0 : size <= 3 ? 3 : size <= 6 ? 6 : 9);
    default:
      return type;
  }
}
