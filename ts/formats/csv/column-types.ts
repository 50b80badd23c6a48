// Decides from the profiles of a file's columns what type each has, and how its cells are to be read.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { BOOLEAN, DATE, decimalType, FLOAT, HUGEINT, INTEGER, TEXT, TIME, timestampType } from '../../core/types.js';
import type { Field, SqlType } from '../../core/types.js';
import * as csv from '../../kernels/layout/csv.js';
import { shown } from '../failures.js';
import type { Layout } from './layout.js';
import type { CsvOptions } from './options.js';
import type { Expectation, Profile } from './survey.js';

export interface CsvColumn extends Field {
  /** The position of its cell in a row. */
  readonly position: number;
  /** How csvTidy treats its cells. */
  readonly tidying: number;
  /** The candidate as which its cells are spelled anew before the cast; 0 if the cast reads them as they are. */
  readonly spelling: number;
  /** Whether an apostrophe before a formula is taken off. */
  readonly unescapes: boolean;
}

/** What a column's cells are read as. */
interface Reading {
  readonly type: SqlType;
  readonly candidate: number;
}

const AS_TEXT: Reading = { type: TEXT, candidate: 0 };
const MARKS = csv.CSV_HAS_POINT | csv.CSV_HAS_COMMA;
const PADDED = csv.CSV_PADDED_AROUND | csv.CSV_PADDED_ASIDE;

const FAMILIES: Partial<Record<SqlType['id'], number>> = {
  INTEGER: csv.CSV_ANY_NUMBER,
  DECIMAL: csv.CSV_ANY_NUMBER,
  FLOAT: csv.CSV_ANY_NUMBER,
  DATE: csv.CSV_ANY_DATE,
  TIMESTAMP: csv.CSV_ANY_DATE,
  TIME: csv.CSV_TIME,
  BOOLEAN: csv.CSV_BOOLEAN,
};

/** For each column, the type that the options give it. */
export function declaredTypes({ names }: Layout, options: CsvOptions): (SqlType | undefined)[] {
  const types = names.map((): SqlType | undefined => (options.allText || !options.detect ? TEXT : undefined));
  if (options.target) {
    const targets = new Map(options.target.map(({ name, type }) => [nameKey(name), type]));
    names.forEach((name, at) => (types[at] = targets.get(nameKey(name))));
  }
  const positions = new Map(names.map((name, at) => [nameKey(name), at]));
  options.types.forEach(({ name, type }, at) => {
    const position = name === undefined ? at : (positions.get(nameKey(name)) ?? names.length);
    if (position < names.length) types[position] = type;
    else if (name === undefined)
      throw new BodkinError('NAME', `it has ${names.length} columns, and more types are given`);
    else throw new BodkinError('NAME', `it has no column "${name}" to give a type${didYouMean(name, names)}`);
  });
  return types;
}

export function expectationOf(declared: SqlType | undefined, { decimalMark, dates }: CsvOptions): Expectation {
  const otherMark = decimalMark === '.' ? csv.CSV_COMMA_NUMBER : decimalMark === ',' ? csv.CSV_POINT_NUMBER : 0;
  const otherOrders = dates ? csv.CSV_ANY_DATE & ~dates.order : 0;
  const family = declared ? (FAMILIES[declared.id] ?? 0) : csv.CSV_ANYTHING;
  return { candidates: family & ~otherMark & ~otherOrders, isDeclared: declared !== undefined };
}

function ambiguity(name: string, { example }: Profile, question: string, advice: string): BodkinError {
  const place = example ? `${shown(example.text)} on line ${example.line}` : 'a value';
  return new BodkinError(
    'CONVERSION',
    `nothing in column "${name}" tells whether ${place} ${question}. Say which with ${advice}, or keep the text ` +
      `with types = {'${name}': 'TEXT'}`,
  );
}

function dateReading(name: string, profile: Profile): Reading {
  const { facts } = profile;
  const candidates = profile.candidates & csv.CSV_ANY_DATE;
  if (candidates === (csv.CSV_DAY_FIRST | csv.CSV_MONTH_FIRST) && facts & csv.CSV_TWO_READINGS) {
    const mark = /[-/.]/.exec(profile.example?.text ?? '')?.[0] ?? '/';
    const [dayFirst, monthFirst] = [['%d', '%m', '%Y'].join(mark), ['%m', '%d', '%Y'].join(mark)];
    throw ambiguity(name, profile, 'has the day or the month first', `dateformat = '${dayFirst}' or '${monthFirst}'`);
  }
  const candidate = candidates & -candidates;
  if (!(facts & csv.CSV_HAS_CLOCK)) return { type: DATE, candidate };
  if (!(facts & csv.CSV_HAS_NANOS)) return { type: timestampType(6), candidate };
  return facts & csv.CSV_FAR_YEAR ? AS_TEXT : { type: timestampType(9), candidate };
}

/** The narrowest type that loses no digit; undefined if the cells are better left as text. */
function numberType({ facts, digits }: Profile, candidate: number, { thousandsMark }: CsvOptions): SqlType | undefined {
  const isPoint = candidate === csv.CSV_POINT_NUMBER;
  const [whole, fraction] = digits.slice(isPoint ? 0 : 2);
  const hasFraction = (facts & (isPoint ? csv.CSV_HAS_POINT : csv.CSV_HAS_COMMA)) !== 0;
  const isGrouped = facts & (csv.CSV_SPACED | csv.CSV_GROUPED | (isPoint ? csv.CSV_HAS_COMMA : csv.CSV_HAS_POINT));
  if (facts & csv.CSV_CODE || (isGrouped && thousandsMark === '')) return undefined;
  // Without more to go on, `555 123 456`, `(212)` and `Nan` are a telephone number, its area code and a name.
  if (!hasFraction && (facts & csv.CSV_SPACED ? thousandsMark !== ' ' : !(facts & csv.CSV_PLAIN_NUMBER)))
    return undefined;
  if (facts & (csv.CSV_HAS_EXPONENT | csv.CSV_NOT_FINITE)) {
    return facts & csv.CSV_PAST_DOUBLE && !hasFraction ? undefined : FLOAT;
  }
  const fits = whole + fraction <= LIMITS.decimalDigits;
  if (!hasFraction) return facts & csv.CSV_PAST_64_BITS ? (fits ? HUGEINT : undefined) : INTEGER;
  return facts & csv.CSV_PAST_DOUBLE && fits ? decimalType(whole + fraction, fraction) : FLOAT;
}

class Decider {
  /** The ways of writing numbers that some column has beyond doubt. */
  private readonly provenMarks: number;

  constructor(
    private readonly layout: Layout,
    private readonly options: CsvOptions,
    profiles: readonly Profile[],
  ) {
    const proven = profiles.filter(({ candidates, facts }) => {
      const isPoint = candidates === csv.CSV_POINT_NUMBER && facts & csv.CSV_HAS_POINT;
      return !(facts & csv.CSV_CODE) && (isPoint || (candidates === csv.CSV_COMMA_NUMBER && facts & csv.CSV_HAS_COMMA));
    });
    this.provenMarks = proven.reduce((marks, { candidates }) => marks | candidates, 0);
  }

  /** Whether `1.234` or `1,234` has a decimal mark, where the column has nothing but such numbers. */
  private decimalMark(name: string, profile: Profile): number {
    const { delimiter } = this.layout.dialect;
    const hasPoint = (profile.facts & csv.CSV_HAS_POINT) !== 0;
    if (this.options.thousandsMark === '') return hasPoint ? csv.CSV_POINT_NUMBER : csv.CSV_COMMA_NUMBER;
    // Where commas are decimal marks, programs put semicolons between the values.
    const suggested =
      this.provenMarks | (delimiter === ',' || (hasPoint && delimiter !== ';') ? csv.CSV_POINT_NUMBER : 0);
    if (suggested === csv.CSV_POINT_NUMBER || suggested === csv.CSV_COMMA_NUMBER) return suggested;
    throw ambiguity(name, profile, 'has a decimal mark or a thousands mark', "decimal_separator = '.' or ','");
  }

  private numberReading(name: string, profile: Profile, isDeclared: boolean): Reading {
    const { facts } = profile;
    if (facts & csv.CSV_CODE && !isDeclared) return AS_TEXT;
    let candidate = profile.candidates & csv.CSV_ANY_NUMBER;
    if (candidate === csv.CSV_ANY_NUMBER) {
      candidate = facts & MARKS ? this.decimalMark(name, profile) : csv.CSV_POINT_NUMBER;
    } else if (candidate === csv.CSV_COMMA_NUMBER && !(facts & csv.CSV_HAS_COMMA) && !isDeclared) {
      // `192.168.100.200` is an address, unless the file is known to group digits with points.
      const isKnown = this.options.decimalMark || this.provenMarks & candidate || this.layout.dialect.delimiter === ';';
      if (!isKnown) return AS_TEXT;
    }
    const type = numberType(profile, candidate, this.options);
    return { type: type ?? TEXT, candidate: type || isDeclared ? candidate : 0 };
  }

  reading(name: string, profile: Profile, isDeclared: boolean): Reading {
    const { candidates, facts } = profile;
    if (!(facts & csv.CSV_HAS_VALUE) && !isDeclared) return AS_TEXT;
    if (candidates & csv.CSV_ANY_DATE) return dateReading(name, profile);
    if (candidates & csv.CSV_ANY_NUMBER) return this.numberReading(name, profile, isDeclared);
    if (candidates & csv.CSV_TIME) return { type: TIME, candidate: csv.CSV_TIME };
    return candidates & csv.CSV_BOOLEAN ? { type: BOOLEAN, candidate: 0 } : AS_TEXT;
  }
}

/** Text that is cut to a length starts or ends with a space here and there. Padding is on every value, or around it. */
function looksPadded({ facts }: Profile): boolean {
  return (facts & PADDED) !== 0 && (!(facts & csv.CSV_FLUSH_LEFT) || !(facts & csv.CSV_PADDED_ASIDE));
}

function needsSpelling(candidate: number, { facts }: Profile, declared: SqlType | undefined): boolean {
  // CAST would read `31/01/24` as the year 31, so only the dates that were surveyed go to it unchecked.
  if (declared && candidate & csv.CSV_ANY_DATE) return true;
  const groups = csv.CSV_HAS_COMMA | csv.CSV_SPACED | csv.CSV_GROUPED;
  if (candidate === csv.CSV_POINT_NUMBER) return (facts & (groups | csv.CSV_IRREGULAR)) !== 0;
  if (candidate === csv.CSV_COMMA_NUMBER) return true;
  return (facts & csv.CSV_IRREGULAR) !== 0;
}

export function decideColumns(
  layout: Layout,
  options: CsvOptions,
  declared: readonly (SqlType | undefined)[],
  profiles: readonly Profile[],
): CsvColumn[] {
  const decider = new Decider(layout, options, profiles);
  const readings = profiles.map((profile, at) => {
    const { type, candidate } = decider.reading(layout.names[at], profile, declared[at] !== undefined);
    return { type: declared[at] ?? type, candidate };
  });
  const fileIsPadded =
    layout.headerIsPadded || readings.some(({ type }, at) => type.id !== 'TEXT' && profiles[at].facts & PADDED);
  const columns = readings.map(({ type, candidate }, position): CsvColumn => {
    const profile = profiles[position];
    const isUntidy = (profile.facts & (PADDED | csv.CSV_HAS_MISSING)) !== 0;
    const isTrimmed = options.trim ?? (options.detect && isUntidy && (fileIsPadded || looksPadded(profile)));
    const tidying = FAMILIES[type.id] ? isUntidy && csv.CSV_TRIM_TYPED : isTrimmed && csv.CSV_TRIM_UNQUOTED;
    const spelling = needsSpelling(candidate, profile, declared[position]) ? candidate : 0;
    const unescapes = options.escapedFormulas && type.id === 'TEXT';
    return {
      name: layout.names[position],
      type,
      position,
      tidying: tidying || csv.CSV_KEEP_SPACES,
      spelling,
      unescapes,
    };
  });
  const lastIsEmpty = !((profiles.at(-1)?.facts ?? 0) & csv.CSV_HAS_VALUE);
  return layout.lastIsSpare && lastIsEmpty ? columns.slice(0, -1) : columns;
}
