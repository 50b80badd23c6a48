import { resultContent, resultValues } from '../../build/api/result.js';
import { formatValue } from '../../build/core/format.js';

/** A result's rows, with each cell as CAST to TEXT gives it, or null. */
export function textRows(result) {
  const { fields } = resultContent(result);
  const text = (value, column) => (value === null ? null : formatValue(value, fields[column].type));
  return resultValues(result).map((row) => row.map(text));
}
