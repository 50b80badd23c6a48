// The options of CREATE TABLE and ALTER TABLE.
import type { TableDefinition, TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { errorAt } from '../../plan/bind/errors.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { checkedColumns } from './constraints.js';
import { refuseJsonKey } from './json-rules.js';

/** Columns are encoded the same way under all of these. Semi-structured encoding asks for COMPRESSED. */
const ROW_FORMATS = ['compressed', 'dynamic', 'compact', 'redundant', 'condensed', 'default'];
const PROPERTIES = ['encoding_type', 'freq_threshold'];
const DEFAULT_THRESHOLD = 100;

function oneOf(option: ast.OptionValue, values: readonly string[]): string {
  const value = nameKey(option.value);
  if (values.includes(value)) return value;
  throw errorAt(option, 'NAME', `${option.name} must be one of ${values.join(', ')}, not "${option.value}"`);
}

function thresholdOf(option: ast.OptionValue): number {
  const threshold = Number(option.value);
  if (/^\d+$/.test(option.value) && threshold >= 1 && threshold <= 100) return threshold;
  throw errorAt(option, 'CONSTRAINT', `freq_threshold must be a whole percentage from 1 to 100, not ${option.value}`);
}

/** A threshold counts only if the encoding is on. */
function withProperties(table: TableEntry, properties: readonly ast.OptionValue[]): TableEntry {
  const before = table.semistructured ?? { enabled: false, threshold: DEFAULT_THRESHOLD };
  let { enabled, threshold } = before;
  for (const property of properties) {
    const name = nameKey(property.name);
    if (name === 'encoding_type') enabled = oneOf(property, ['encoding', 'none']) === 'encoding';
    else if (name === 'freq_threshold') threshold = thresholdOf(property);
    else throw errorAt(property, 'NAME', `There is no property "${property.name}"${didYouMean(name, PROPERTIES)}`);
  }
  return { ...table, semistructured: { enabled, threshold: enabled ? threshold : before.threshold } };
}

function withOption(context: StatementContext, table: TableEntry, option: ast.TableOption): TableEntry {
  switch (option.kind) {
    case 'comment':
      return { ...table, comment: option.text };
    case 'rowFormat': {
      const rowFormat = oneOf(option.format, ROW_FORMATS);
      return { ...table, rowFormat: rowFormat === 'default' ? undefined : rowFormat };
    }
    case 'semistructProperties':
      return withProperties(table, option.properties);
    case 'semistructType':
      context.engine.logs
        .logger('bodkin::catalog')
        .warn('SEMISTRUCT_ENCODING_TYPE is deprecated; use SEMISTRUCT_PROPERTIES', { table: table.name });
      return withProperties(table, [{ ...option.type, name: 'encoding_type', value: option.type.value || 'none' }]);
    case 'partition':
      refuseJsonKey(
        option.keys.flatMap(({ text }) => checkedColumns(table, text)),
        'a partitioning key',
      );
      throw errorAt(option, 'UNSUPPORTED', 'PARTITION BY is not supported');
  }
}

export function withOptions(
  context: StatementContext,
  table: TableEntry,
  options: readonly ast.TableOption[],
): TableEntry {
  const result = options.reduce((draft, option) => withOption(context, draft, option), table);
  if (result.semistructured?.enabled && result.rowFormat !== 'compressed') {
    throw new BodkinError('CONSTRAINT', 'Semi-structured encoding needs ROW_FORMAT=COMPRESSED');
  }
  return result;
}

/** The options other than the comment, as SHOW CREATE TABLE has them. */
export function optionTexts({ rowFormat, semistructured }: TableDefinition): string[] {
  const texts = rowFormat ? [`ROW_FORMAT = ${rowFormat.toUpperCase()}`] : [];
  if (!semistructured?.enabled) return texts;
  return [...texts, `SEMISTRUCT_PROPERTIES=(ENCODING_TYPE=ENCODING, FREQ_THRESHOLD=${semistructured.threshold})`];
}
