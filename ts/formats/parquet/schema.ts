import type { ParquetType, SchemaElement } from 'hyparquet';
import { LIMITS } from '../../core/limits.js';
import { listType, type SqlType, structType } from '../../core/types.js';
import { checkDepth, checkSize, corrupt } from '../failures.js';
import { uniqueNames } from '../names.js';
import { type LeafType, leafType } from './leaf-types.js';

/** The definition level from which a node is not NULL, and the repetition level of the innermost list around it. */
interface Levels {
  readonly defined: number;
  readonly repeated: number;
}

export interface LeafNode extends Levels, LeafType {
  readonly kind: 'leaf';
  /** The position of its chunk in each row group. */
  readonly chunk: number;
  readonly physical: ParquetType;
  /** Bytes of a value in the PLAIN encoding; 0 for booleans and for byte arrays of any length. */
  readonly width: number;
  readonly element: SchemaElement;
}

/** A leaf as plain data, which can be sent to another thread. */
export type PlainLeaf = Omit<LeafNode, 'convert'> & { readonly convert: undefined };

export function withConverter(leaf: PlainLeaf): LeafNode {
  return { ...leaf, ...leafType(leaf.element, leaf.type.id === 'TEXT') };
}

export interface ListNode extends Levels {
  readonly kind: 'list';
  readonly type: SqlType;
  /** It is there from the next definition level on, and continues the list at the next repetition level. */
  readonly element: SchemaNode;
}

export interface StructNode extends Levels {
  readonly kind: 'struct';
  readonly type: SqlType;
  readonly members: readonly SchemaNode[];
}

export type SchemaNode = LeafNode | ListNode | StructNode;

export interface ParquetColumn {
  readonly name: string;
  readonly node: SchemaNode;
}

interface Tree {
  readonly element: SchemaElement;
  readonly name: string;
  readonly children: readonly Tree[];
}

const WIDTHS: Partial<Record<ParquetType, number>> = { INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 };

/** The file lists its schema depth first. */
function buildTree(elements: Iterator<SchemaElement, undefined>, depth: number): Tree {
  checkDepth(depth);
  const element = elements.next().value;
  if (!element) throw corrupt('the schema ends too early');
  const children: Tree[] = [];
  const count = checkSize('the number of fields of a group', element.num_children ?? 0);
  while (children.length < count) children.push(buildTree(elements, depth + 1));
  return { element, name: element.name ?? '', children };
}

function listOf(element: SchemaNode, levels: Levels): ListNode {
  return { kind: 'list', type: listType(element.type), element, ...levels };
}

function insideList({ defined, repeated }: Levels): Levels {
  return { defined: defined + 1, repeated: repeated + 1 };
}

class NodeBuilder {
  leaves = 0;

  constructor(private readonly binaryAsText: boolean) {}

  columns(group: Tree, levels: Levels): ParquetColumn[] {
    const names = uniqueNames(group.children.map((child, at) => child.name || `column${at}`));
    return group.children.map((child, at) => ({ name: names[at], node: this.field(child, levels) }));
  }

  private field(tree: Tree, parent: Levels): SchemaNode {
    const repetition = tree.element.repetition_type;
    if (repetition === 'REPEATED') return listOf(this.content(tree, insideList(parent)), parent);
    return this.content(tree, repetition === 'OPTIONAL' ? { ...parent, defined: parent.defined + 1 } : parent);
  }

  private content(tree: Tree, levels: Levels): SchemaNode {
    const { element, children } = tree;
    if (children.length === 0) return this.leaf(element, levels);
    const annotation = element.logical_type?.type ?? element.converted_type;
    const [inner] = children;
    if (children.length > 1 || inner.element.repetition_type !== 'REPEATED') return this.struct(tree, levels);
    if (annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') {
      return listOf(this.mapEntry(inner, insideList(levels)), levels);
    }
    if (annotation !== 'LIST') return this.struct(tree, levels);
    // Old writers leave out the middle level, so that the repeated field is itself the element.
    const isElement =
      inner.children.length !== 1 ||
      inner.children[0].element.repetition_type === 'REPEATED' ||
      inner.name === 'array' ||
      inner.name === `${tree.name}_tuple`;
    const inside = insideList(levels);
    return listOf(isElement ? this.content(inner, inside) : this.field(inner.children[0], inside), levels);
  }

  private mapEntry(tree: Tree, levels: Levels): SchemaNode {
    if (tree.children.length !== 2) return this.content(tree, levels);
    const children = tree.children.map((child, at) => ({ ...child, name: at === 0 ? 'key' : 'value' }));
    return this.struct({ ...tree, children }, levels);
  }

  private struct(tree: Tree, levels: Levels): StructNode {
    const columns = this.columns(tree, levels);
    const type = structType(columns.map(({ name, node }) => ({ name, type: node.type })));
    return { kind: 'struct', type, members: columns.map(({ node }) => node), ...levels };
  }

  private leaf(element: SchemaElement, levels: Levels): LeafNode {
    const type = leafType(element, this.binaryAsText);
    const physical = element.type as ParquetType;
    const width =
      physical === 'FIXED_LEN_BYTE_ARRAY'
        ? checkSize('the length of a fixed-length type', element.type_length, LIMITS.valueBytes)
        : (WIDTHS[physical] ?? 0);
    return { kind: 'leaf', chunk: this.leaves++, physical, width, element, ...type, ...levels };
  }
}

/** The file's columns. A map is a list of structs of a key and a value. */
export function readSchema(elements: readonly SchemaElement[], binaryAsText: boolean): ParquetColumn[] {
  const remaining = elements.values();
  const root = buildTree(remaining, 0);
  if (!remaining.next().done) throw corrupt('the schema has fields that belong to no group');
  if (root.children.length === 0) throw corrupt('the schema has no columns');
  return new NodeBuilder(binaryAsText).columns(root, { defined: 0, repeated: 0 });
}

export function leavesOf(node: SchemaNode): LeafNode[] {
  return node.kind === 'leaf' ? [node] : node.kind === 'list' ? leavesOf(node.element) : node.members.flatMap(leavesOf);
}
