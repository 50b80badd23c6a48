// A spreadsheet runs a cell that starts with one of these marks, unless an apostrophe comes first. Text that already has
// apostrophes there gets one more, so that taking one off always gives the text back.
const FORMULA = /^'*[=+\-@\t\r]/;
const NUMBER = /^[+-]\d+(\.\d+)?$/;

export function escapeFormula(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
