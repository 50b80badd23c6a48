/** `text` as an SQL string literal. */
export function quote(text) {
  return `'${text.replaceAll("'", "''")}'`;
}
