// The formats of strftime and strptime.
import { BodkinError } from '../../core/errors.js';

/** Plain text, or a specifier's letter. `unpadded` is the minus in `%-d`. */
export type Piece = { readonly text: string } | { readonly specifier: string; readonly unpadded: boolean };

/** The specifiers that write a number, with its digits. */
export const DIGITS: Readonly<Partial<Record<string, number>>> = {
  ...{ Y: 4, G: 4, y: 2, m: 2, d: 2, j: 3, U: 2, W: 2, V: 2, w: 1, u: 1 },
  ...{ H: 2, I: 2, M: 2, S: 2, g: 3, f: 6, n: 9 },
};

const WORDS = 'aAbBpzZ';

/** Specifiers that stand for other formats. */
export type Shorthands = Readonly<Partial<Record<string, string>>>;

const SHORTHANDS: Shorthands = {
  c: '%Y-%m-%d %H:%M:%S',
  x: '%Y-%m-%d',
  F: '%Y-%m-%d',
  X: '%H:%M:%S',
  T: '%H:%M:%S',
  h: '%b',
};

/** Where MySQL's specifiers differ. An empty format is one that has no counterpart. */
export const MYSQL_SHORTHANDS: Shorthands = {
  ...{ c: '%-m', e: '%-d', h: '%I', i: '%M', k: '%-H', l: '%-I', M: '%B', r: '%I:%M:%S %p', s: '%S', W: '%A' },
  ...{ v: '%V', x: '%G', u: '', V: '', X: '' },
};

export function readPattern(format: string, dialect: Shorthands = {}): Piece[] {
  return [...format.matchAll(/%(-?)(.?)|[^%]+/gs)].flatMap(([text, minus, specifier]): Piece[] => {
    if (text[0] !== '%') return [{ text }];
    if (text === '%%') return [{ text: '%' }];
    const shorthand = dialect[specifier] ?? SHORTHANDS[specifier];
    if (shorthand) return readPattern(shorthand);
    const known = shorthand === undefined && specifier !== '' && (specifier in DIGITS || WORDS.includes(specifier));
    if (known) return [{ specifier, unpadded: minus !== '' }];
    throw new BodkinError('CONVERSION', `The time format '${format}' has an unknown specifier, ${text}`);
  });
}

/** PostgreSQL's templates, as formats. */
const TEMPLATES: Shorthands = {
  ...{ YYYY: '%Y', IYYY: '%G', YY: '%y', Month: '%B', Mon: '%b', MM: '%m', DDD: '%j', DD: '%d', Day: '%A', Dy: '%a' },
  ...{
    IW: '%V',
    ID: '%u',
    HH24: '%H',
    HH12: '%I',
    HH: '%I',
    MI: '%M',
    SS: '%S',
    MS: '%g',
    US: '%f',
    AM: '%p',
    PM: '%p',
  },
};
const TEMPLATE_PART = new RegExp(`"([^"]*)"|(FM)?(${Object.keys(TEMPLATES).join('|')})|([a-z])|.`, 'gis');

/** Unlike PostgreSQL, it never pads the name of a month or a day. */
export function readTemplate(template: string): Piece[] {
  return [...template.matchAll(TEMPLATE_PART)].flatMap(([text, quoted, unpadded, field, word]): Piece[] => {
    if (!field && (!word || word === 'T')) return [{ text: quoted ?? text }];
    const format = field && (TEMPLATES[field] ?? (/[ap]m/i.test(field) ? undefined : TEMPLATES[field.toUpperCase()]));
    if (format) return readPattern(unpadded ? format.replace('%', '%-') : format);
    throw new BodkinError('CONVERSION', `The time template '${template}' has an unknown field, ${text}`);
  });
}
