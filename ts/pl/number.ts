import { BodkinError } from '../core/errors.js';
import { formatValue } from '../core/format.js';
import { LIMITS } from '../core/limits.js';

const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

const powers: bigint[] = [];

function tenTo(exponent: number): bigint {
  return (powers[exponent] ??= 10n ** BigInt(exponent));
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Halves round away from zero. */
function divideRounding(dividend: bigint, divisor: bigint): bigint {
  const size = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor));
  return dividend < 0n === divisor < 0n ? size : -size;
}

function tooLarge(): BodkinError {
  return new BodkinError('OVERFLOW', `A NUMBER can have at most ${LIMITS.numberDigits} digits before the point`);
}

/** A value of PL's NUMBER: `units` times 10^-`scale`, with no trailing zero after the point. */
export class ExactNumber {
  private constructor(
    readonly units: bigint,
    readonly scale: number,
    /** Whether it comes from a result that had to be rounded, as a third has. */
    readonly rounded: boolean,
  ) {}

  static of(units: bigint, scale = 0, rounded = false): ExactNumber {
    const excess = scale - LIMITS.numberDigits;
    if (excess > 0) return ExactNumber.of(divideRounding(units, tenTo(excess)), LIMITS.numberDigits, true);
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    if (magnitude(units) >= tenTo(LIMITS.numberDigits + scale)) throw tooLarge();
    return new ExactNumber(units, scale, rounded && scale > 0);
  }

  /** Undefined if the text is not a number. */
  static parse(text: string): ExactNumber | undefined {
    const match = NUMERAL.exec(text.trim());
    if (!match) return undefined;
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    const digits = (whole + fraction).replace(/^0+/, '');
    const before = digits.length - fraction.length + Number(exponent);
    if (digits === '' || before < -LIMITS.numberDigits) return ExactNumber.of(0n);
    if (before > LIMITS.numberDigits) throw tooLarge();
    const kept = digits.slice(0, before + LIMITS.numberDigits + 1).padEnd(before, '0');
    return ExactNumber.of(BigInt(sign + kept), kept.length - before);
  }

  /** The number in units of 10^-`scale`, rounded. */
  unitsAt(scale: number): bigint {
    if (scale === this.scale) return this.units;
    return scale > this.scale
      ? this.units * tenTo(scale - this.scale)
      : divideRounding(this.units, tenTo(this.scale - scale));
  }

  get digits(): number {
    return String(magnitude(this.units)).length;
  }

  negated(): ExactNumber {
    return new ExactNumber(-this.units, this.scale, this.rounded);
  }

  plus(other: ExactNumber): ExactNumber {
    const scale = Math.max(this.scale, other.scale);
    return this.result(other, this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  times(other: ExactNumber): ExactNumber {
    return this.result(other, this.units * other.units, this.scale + other.scale);
  }

  /** To at least as many digits as a DECIMAL has. Like `remainder`, it is undefined for a divisor of zero. */
  dividedBy(other: ExactNumber): ExactNumber | undefined {
    if (other.units === 0n) return undefined;
    const shift = Math.max(0, other.scale - this.scale, LIMITS.decimalDigits + other.digits - this.digits);
    const dividend = this.units * tenTo(shift);
    const scale = this.scale - other.scale + shift;
    return this.result(other, divideRounding(dividend, other.units), scale, dividend % other.units !== 0n);
  }

  remainder(other: ExactNumber): ExactNumber | undefined {
    const scale = Math.max(this.scale, other.scale);
    return other.units === 0n ? undefined : this.result(other, this.unitsAt(scale) % other.unitsAt(scale), scale);
  }

  /** Negative, zero or positive, as this is less, equal or greater. */
  compare(other: ExactNumber): number {
    const scale = Math.max(this.scale, other.scale);
    const a = this.unitsAt(scale);
    const b = other.unitsAt(scale);
    return a < b ? -1 : a > b ? 1 : 0;
  }

  toString(): string {
    return formatValue(this.units, { id: 'DECIMAL', precision: LIMITS.decimalDigits, scale: this.scale });
  }

  /** A result that depends on a rounded one is rounded to a DECIMAL's digits, so that 2 / 3 * 3 is 2. */
  private result(other: ExactNumber, units: bigint, scale: number, inexact = false): ExactNumber {
    if (!inexact && !this.rounded && !other.rounded) return ExactNumber.of(units, scale);
    const excess = Math.min(scale, Math.max(0, String(magnitude(units)).length - LIMITS.decimalDigits));
    return ExactNumber.of(divideRounding(units, tenTo(excess)), scale - excess, true);
  }
}
