export const byId = (id) => document.getElementById(id);

/** Strings among the children become text nodes, so data can never become markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function svgElement(tag, attributes) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

/** `columns` are `{ name, isNumeric }`, and each cell is text or null. */
export function table(columns, rows) {
  const cell = (tag) => (text, at) => {
    const className = `${columns[at].isNumeric ? 'number' : ''} ${text === null ? 'null' : ''}`;
    return element(tag, { className }, text ?? 'NULL');
  };
  const header = element('tr', {}, ...columns.map(({ name }) => name).map(cell('th')));
  const body = rows.map((row) => element('tr', {}, ...row.map(cell('td'))));
  return element('table', {}, element('thead', {}, header), element('tbody', {}, ...body));
}

export const count = new Intl.NumberFormat('en-US').format;
export const duration = (ms) => (ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`);
