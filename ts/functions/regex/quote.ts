/** A pattern that matches just this text. */
export function quotePattern(text: string): string {
  return text.replace(/[^\w\u0080-\uffff]/g, (mark) => (mark === '\0' ? '\\x00' : `\\${mark}`));
}
