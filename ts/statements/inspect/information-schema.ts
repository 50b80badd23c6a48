// The tables of information_schema, made from the catalog whenever a query names one.
import { INFORMATION_SCHEMA, TEMP_SCHEMA } from '../../catalog/catalog.js';
import {
  type CatalogEntry,
  type ColumnDefinition,
  columnsWithIds,
  type Listing,
  type TableEntry,
  uniqueIndexOn,
} from '../../catalog/entries.js';
import { nameKey } from '../../core/names.js';
import { type Field, INTEGER, TEXT } from '../../core/types.js';
import type { CatalogView } from '../catalog-view.js';
import { describedType } from './definitions.js';

type Row = readonly (string | number | undefined)[];

interface Declaration {
  /** Names, with `#` after those of integers. */
  readonly columns: string;
  rows(catalog: CatalogView): Row[];
}

/** SQL puts schemas in catalogs, and a database is one. It has DuckDB's name for one in memory. */
const CATALOG = 'memory';

const TABLE = 'table_catalog table_schema table_name';
const CONSTRAINT = 'constraint_catalog constraint_schema constraint_name';

function named({ schema, name }: CatalogEntry, own = name): Row {
  return [CATALOG, schema, own];
}

function tableType({ kind, schema }: CatalogEntry): string {
  return kind === 'view' ? 'VIEW' : schema === TEMP_SCHEMA ? 'LOCAL TEMPORARY' : 'BASE TABLE';
}

function columnRow(entry: CatalogEntry, column: Field & Partial<ColumnDefinition>, index: number): Row {
  const { name, type } = column;
  const digits = type.id === 'DECIMAL' ? [type.precision, type.scale] : [undefined, undefined];
  const length = type.id === 'TEXT' ? type.maxLength : undefined;
  const declared = [column.default, column.notNull ? 'NO' : 'YES', describedType(type)];
  return [...named(entry), name, index + 1, ...declared, length, ...digits, column.comment];
}

function constraintsOf(table: TableEntry): { name: string; type: string; columns: readonly number[] }[] {
  return [
    ...table.indexes.flatMap((index) => (index.constraint ? { ...index, type: index.constraint.toUpperCase() } : [])),
    ...table.foreignKeys.map((key) => ({ ...key, type: 'FOREIGN KEY' })),
    ...table.checks.map(({ name }) => ({ name, type: 'CHECK', columns: [] })),
  ];
}

function perTable(rows: (table: TableEntry, catalog: CatalogView) => Row[]): Declaration['rows'] {
  return (catalog) => catalog.tables().flatMap((table) => rows(table, catalog));
}

const LISTINGS: Readonly<Record<string, Declaration>> = {
  schemata: {
    columns: 'catalog_name schema_name',
    rows: (catalog) => [...catalog.schemas(), INFORMATION_SCHEMA, TEMP_SCHEMA].map((name) => [CATALOG, name]),
  },
  tables: {
    columns: `${TABLE} table_type table_comment`,
    rows: (catalog) =>
      catalog
        .entries()
        .map((entry) => [...named(entry), tableType(entry), entry.kind === 'table' ? entry.comment : undefined]),
  },
  views: {
    columns: `${TABLE} view_definition`,
    rows: (catalog) =>
      catalog.entries().flatMap((entry) => (entry.kind === 'view' ? [[...named(entry), entry.sql]] : [])),
  },
  columns: {
    columns:
      `${TABLE} column_name ordinal_position# column_default is_nullable data_type ` +
      'character_maximum_length# numeric_precision# numeric_scale# column_comment',
    rows: (catalog) =>
      catalog.entries().flatMap((entry) => entry.columns.map((column, index) => columnRow(entry, column, index))),
  },
  table_constraints: {
    columns: `${CONSTRAINT} ${TABLE} constraint_type`,
    rows: perTable((table) =>
      constraintsOf(table).map(({ name, type }) => [...named(table, name), ...named(table), type]),
    ),
  },
  key_column_usage: {
    columns: `${CONSTRAINT} ${TABLE} column_name ordinal_position#`,
    rows: perTable((table) =>
      constraintsOf(table).flatMap(({ name, columns }) =>
        columnsWithIds(table, columns).map((column, at) => [
          ...named(table, name),
          ...named(table),
          column.name,
          at + 1,
        ]),
      ),
    ),
  },
  referential_constraints: {
    columns: `${CONSTRAINT} ${CONSTRAINT.replace(/\w+/g, 'unique_$&')} update_rule delete_rule`,
    rows: perTable((table, catalog) =>
      table.foreignKeys.map((key) => {
        const parent = catalog.tableWithId(key.parent);
        const rules = [key.onUpdate.toUpperCase(), key.onDelete.toUpperCase()];
        return [...named(table, key.name), ...named(parent, uniqueIndexOn(parent, key.referenced)?.name), ...rules];
      }),
    ),
  },
  check_constraints: {
    columns: `${CONSTRAINT} check_clause`,
    rows: perTable((table) => table.checks.map(({ name, sql }) => [...named(table, name), sql])),
  },
};

export const LISTING_NAMES = Object.keys(LISTINGS);

export function findListing(catalog: CatalogView, wanted: string): Listing | undefined {
  const name = nameKey(wanted);
  if (!LISTING_NAMES.includes(name)) return undefined;
  const rows = LISTINGS[name].rows(catalog);
  const columns = LISTINGS[name].columns.split(' ').map((column, index) => ({
    name: column.replace('#', ''),
    type: column.endsWith('#') ? INTEGER : TEXT,
    values: rows.map(({ [index]: cell }) => (typeof cell === 'number' ? BigInt(cell) : (cell ?? null))),
  }));
  return { kind: 'listing', schema: INFORMATION_SCHEMA, name, count: rows.length, columns };
}
