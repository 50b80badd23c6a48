// Arguments in the forms that survive a structured clone.
import type { FileContent } from '../api/files.js';
import type { ArrowField, ArrowType } from '../formats/arrow/model.js';
import type { LibraryData, LibraryTable } from '../formats/arrow/table.js';

/** A clone drops getters, which is how some versions of apache-arrow hold these. */
function plainType(type: ArrowType): ArrowType {
  const { typeId, bitWidth, isSigned, precision, scale, unit, byteWidth, listSize, id, indices, dictionary } = type;
  return {
    ...{ typeId, bitWidth, isSigned, precision, scale, unit, byteWidth, listSize, id },
    children: type.children?.map(plainField),
    indices: indices && plainType(indices),
    dictionary: dictionary && plainType(dictionary),
  };
}

function plainField({ name, type }: ArrowField): ArrowField {
  return { name, type: plainType(type) };
}

/** `dictionaries` keeps batches sharing the dictionaries that they shared. */
function plainData(data: LibraryData, dictionaries: Map<unknown, LibraryData['dictionary']>): LibraryData {
  const { length, offset, nullCount, nullBitmap, valueOffsets, values, variadicBuffers } = data;
  const plain = (part: LibraryData): LibraryData => plainData(part, dictionaries);
  const parts = data.dictionary?.data;
  if (parts && !dictionaries.has(parts)) dictionaries.set(parts, { data: parts.map(plain) });
  return {
    ...{ length, offset, nullCount, nullBitmap, valueOffsets, values, variadicBuffers },
    children: data.children.map(plain),
    dictionary: dictionaries.get(parts),
  };
}

/** What `insert` was given. Anything but an Arrow table or batch goes as it is, for the worker to judge. */
export function cloneableRows(source: object): object {
  const table = source as LibraryTable | null | undefined;
  if (!table || !Array.isArray(table.schema?.fields)) return source;
  const batches = table.batches ?? [source as { data: LibraryData }];
  const dictionaries = new Map<unknown, LibraryData['dictionary']>();
  return {
    schema: { fields: table.schema.fields.map(plainField) },
    batches: Array.isArray(batches) && batches.map(({ data }) => ({ data: data && plainData(data, dictionaries) })),
  };
}

/** A relative URL starts from the page, which is not where the worker is. */
export function cloneableFile(content: FileContent): FileContent {
  if (content instanceof URL) return content.href;
  const base = globalThis.document?.baseURI;
  return typeof content === 'string' && base && URL.canParse(content, base) ? new URL(content, base).href : content;
}
