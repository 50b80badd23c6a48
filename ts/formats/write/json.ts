import { printJson } from '../../core/json.js';
import { toJsonNode } from '../../core/json-values.js';
import type { Field, SqlType } from '../../core/types.js';
import { propertyNames } from '../names.js';
import { ByteBuffer } from './byte-buffer.js';
import { byteSet, type CellStyle, cellWriter, hasAny, NO_BYTES, utf8 } from './cells.js';
import type { FileWriter } from './writer.js';

const ESCAPED = byteSet(/[^ -\x7f]|["\\]/);

function cellStyle(type: SqlType): CellStyle {
  const isBare = ['BOOLEAN', 'INTEGER', 'DECIMAL', 'JSON'].includes(type.id);
  return {
    nullText: utf8('null'),
    isPlain: (bytes, start, end) => isBare || !hasAny(ESCAPED, bytes, start, end),
    mark: isBare ? NO_BYTES : utf8('"'),
    escape: (text) => JSON.stringify(text),
    format: (value) => printJson(toJsonNode(value, type)),
  };
}

/** An object for each row, one to a line; with `asArray`, inside one array. */
export function jsonWriter(fields: readonly Field[], asArray: boolean): FileWriter {
  const styles = fields.map(({ type }) => cellStyle(type));
  const keys = propertyNames(fields).map((name, at) => utf8(`${at === 0 ? '{' : ','}${JSON.stringify(name)}:`));
  const [between, end] = (asArray ? [',\n', '}'] : ['', '}\n']).map(utf8);
  const opening = asArray ? [utf8('[')] : [];
  let rows = 0;
  return {
    write({ count, columns }) {
      const out = new ByteBuffer();
      const cells = fields.map(({ type }, at) => cellWriter(out, type, columns[at], styles[at]));
      for (let row = 0; row < count; row++) {
        if (rows++ > 0) out.append(between);
        for (let at = 0; at < cells.length; at++) {
          out.append(keys[at]);
          cells[at](row);
        }
        out.append(end);
      }
      return [...opening.splice(0), out.written];
    },
    finish: () => (asArray ? [...opening, utf8(']\n')] : []),
  };
}
