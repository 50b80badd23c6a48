import { compileIsNull } from '../../expression/logic.js';
import { bitsFor, canonical, domainCodes, domainOf, integerKey, lowBits } from '../../kernels/keys.js';
import { amended, Lane, laneFor, laneWidth } from '../../kernels/shape.js';
import { type Frame, Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';

/** A key with a known range: `value - bias` in some bits of the word at `offset`. */
interface PackedPart {
  readonly vector: Vector;
  readonly bias: bigint;
  readonly size: bigint;
  readonly bits: number;
  offset: number;
  shift: number;
}

/** Any other key, whole, with a packed flag that says it is NULL. */
interface WholePart {
  readonly vector: Vector;
  readonly isNull: PackedPart | undefined;
  offset: number;
}

function packedPart(vector: Vector): PackedPart | undefined {
  const domain = domainOf(vector.shape);
  return domain && { vector, ...domain, bits: bitsFor(domain.size), offset: 0, shift: 0 };
}

/** How the keys of a GROUP BY lie at the start of each group's row: packed words, whole values, then views. */
export class GroupKeys {
  readonly wordBytes: number;
  readonly bytes: number;
  readonly hasTransientText: boolean;
  /** How many keys are possible, when they all pack into one word. */
  readonly possible: number;
  private readonly packed: PackedPart[] = [];
  private readonly whole: WholePart[] = [];
  private readonly parts: (PackedPart | WholePart)[];

  constructor(
    private readonly frame: Frame,
    keys: readonly Vector[],
  ) {
    this.parts = keys.map((key) => this.addPart(key));
    let shift = 0;
    let bytes = this.packed.length > 0 ? 8 : 0;
    for (const part of this.packed) {
      if (shift + part.bits > 64) [shift, bytes] = [0, bytes + 8];
      Object.assign(part, { offset: bytes - 8, shift });
      shift += part.bits;
    }
    const top = this.packed.at(-1);
    this.possible = top && bytes === 8 && this.whole.length === 0 ? Number(top.size << BigInt(top.shift)) : Infinity;
    const isText = ({ vector }: WholePart): boolean => vector.shape.lane === Lane.View;
    const place = (part: WholePart): void => {
      part.offset = bytes;
      bytes += laneWidth(part.vector.shape.lane);
    };
    this.whole.filter((part) => !isText(part)).forEach(place);
    this.wordBytes = bytes;
    this.whole.filter(isText).forEach(place);
    this.bytes = bytes;
    this.hasTransientText = this.whole.some(({ vector }) => vector.shape.transient);
  }

  /** A function that gives the current batch's keys as u32 words. There are fewer than 2^31 `possible`. */
  indexes(): () => number {
    const { frame } = this;
    const out = frame.buffer(Lane.I32);
    const fields = this.packed.map(({ vector, bias, size, shift }) => {
      const plain = !vector.shape.nullable;
      const values = plain ? lowBits(vector) : domainCodes(vector, { bias, size });
      return { values, bias: plain ? Number(BigInt.asIntN(32, bias)) : 0, shift };
    });
    if (fields.length === 1 && fields[0].bias === 0) return () => fields[0].values.load().data;
    return () => {
      for (let index = 0; index < fields.length; index++) {
        const { values, bias, shift } = fields[index];
        frame.kernels.packIndexes(values.load().data, bias, shift, index === 0, out, frame.count);
      }
      return out;
    };
  }

  /** A function that writes the current batch's keys, end to end, at `keys`. */
  writer(keys: number): () => void {
    const { frame, bytes } = this;
    const { kernels } = frame;
    const packed = this.packed.map((part) => ({ ...part, vector: integerKey(part.vector) }));
    return () => {
      const { count } = frame;
      kernels.fillBytes(keys, 0, bytes * count);
      for (const { vector, bias, shift, offset } of packed) {
        const { data, validity, shape } = vector.load();
        kernels.packField(laneWidth(shape.lane), data, validity, bias, shift, keys + offset, bytes, count);
      }
      for (const { vector, offset } of this.whole) {
        const { data, validity, shape } = vector.load();
        kernels.packWhole(laneWidth(shape.lane), data, validity, keys + offset, bytes, count);
      }
    };
  }

  /** The keys of the groups whose rows' addresses are in `rows`. */
  read(rows: Vector): Vector[] {
    return this.parts.map((part) => ('bits' in part ? readPacked(rows, part) : readWhole(rows, part)));
  }

  private addPart(key: Vector): PackedPart | WholePart {
    const packed = packedPart(key);
    if (packed) {
      this.packed.push(packed);
      return packed;
    }
    const isNull = key.shape.nullable ? packedPart(compileIsNull(key)) : undefined;
    if (isNull) this.packed.push(isNull);
    const whole = { vector: canonical(key), isNull, offset: 0 };
    this.whole.push(whole);
    return whole;
  }
}

function readPacked(rows: Vector, { vector, offset, shift, bits, bias }: PackedPart): Vector {
  const { frame } = rows;
  const shape = amended(vector.shape, { lane: laneFor(vector.shape) });
  const { data, validity } = frame.buffers(shape);
  return new Vector(frame, shape, (out, count) => {
    frame.kernels.unpackField(
      rows.load().data,
      offset,
      shift,
      bits,
      bias,
      laneWidth(shape.lane),
      data,
      validity,
      count,
    );
    out.data = data;
    out.validity = validity;
  });
}

function readWhole(rows: Vector, { vector, offset, isNull }: WholePart): Vector {
  const { frame } = rows;
  const shape = amended(vector.shape, { transient: false });
  const { data, validity } = frame.buffers(shape);
  const nulls = isNull && inLane(readPacked(rows, isNull), Lane.Bit);
  return new Vector(frame, shape, (out, count) => {
    frame.kernels.loadFields(laneWidth(shape.lane), rows.load().data, offset, data, count);
    if (nulls) frame.kernels.bitsNot(nulls.load().data, validity, count);
    out.data = data;
    out.validity = validity;
  });
}
