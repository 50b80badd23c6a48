import { formatValue } from '../../core/format.js';
import type { Field, SqlType } from '../../core/types.js';
import { escapeFormula } from '../csv/formulas.js';
import { ByteBuffer } from './byte-buffer.js';
import { byteSet, type CellStyle, cellWriter, hasAny, NO_BYTES, utf8 } from './cells.js';
import type { FileWriter } from './writer.js';

export interface CsvStyle {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly nullText: string;
  readonly lineEnd: string;
  readonly header: boolean;
  readonly escapeFormulas: boolean;
}

export const DEFAULT_CSV: CsvStyle = {
  delimiter: ',',
  quote: '"',
  escape: '"',
  nullText: '',
  lineEnd: '\n',
  header: true,
  escapeFormulas: true,
};

const TELLING_STARTS = byteSet(/[ \t'=+\-@]/);
const BLANKS = byteSet(/[ \t]/);

/** The characters that call for quotes. With a single column, a reader could take any usual delimiter for the file's. */
function specialMarks({ delimiter, quote }: CsvStyle, width: number): string {
  return `\r\n${delimiter}${quote}${width === 1 ? ',;\t|' : ''}`;
}

/** Text is also quoted where it could be taken for NULL, or its spaces for padding. */
function quoter({ quote, escape, nullText }: CsvStyle, marks: string): (text: string) => string {
  const characters = [...marks];
  return (text) => {
    const isPlain =
      !/^$|^[ \t]|[ \t]$/.test(text) && text !== nullText && !characters.some((mark) => text.includes(mark));
    if (isPlain) return text;
    const escaped = escape === quote ? text : text.split(escape).join(escape + escape);
    return quote + escaped.split(quote).join(escape + quote) + quote;
  };
}

function cellStyle(style: CsvStyle, marks: string, type: SqlType): CellStyle {
  const quoted = quoter(style, marks);
  const guardsFormulas = style.escapeFormulas && type.id === 'TEXT';
  const escape = guardsFormulas ? (text: string) => quoted(escapeFormula(text)) : quoted;
  const nullText = utf8(style.nullText);
  const special = new Uint8Array(256);
  for (const byte of utf8(marks)) special[byte] = 1;
  const isPlain: CellStyle['isPlain'] = (bytes, start, end) =>
    end > start &&
    (end - start !== nullText.length || bytes[start] !== nullText[0]) &&
    !(guardsFormulas ? TELLING_STARTS : BLANKS)[bytes[start]] &&
    !BLANKS[bytes[end - 1]] &&
    !hasAny(special, bytes, start, end);
  return { nullText, isPlain, mark: NO_BYTES, escape, format: (value) => escape(formatValue(value, type)) };
}

/** No digit is lost: a cell is the text that CAST gives. */
export function csvWriter(fields: readonly Field[], style: CsvStyle): FileWriter {
  const marks = specialMarks(style, fields.length);
  const styles = fields.map(({ type }) => cellStyle(style, marks, type));
  const ends = fields.map((_, at) => utf8(at === fields.length - 1 ? style.lineEnd : style.delimiter));
  const names = fields.map(({ name }) => quoter(style, marks)(style.escapeFormulas ? escapeFormula(name) : name));
  const opening = style.header ? [utf8(names.join(style.delimiter) + style.lineEnd)] : [];
  return {
    write({ count, columns }) {
      const out = new ByteBuffer();
      const cells = fields.map(({ type }, at) => cellWriter(out, type, columns[at], styles[at]));
      for (let row = 0; row < count; row++) {
        for (let at = 0; at < cells.length; at++) {
          cells[at](row);
          out.append(ends[at]);
        }
      }
      return [...opening.splice(0), out.written];
    },
    finish: () => opening,
  };
}
