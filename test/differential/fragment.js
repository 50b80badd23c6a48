/**
 * Generated SQL is a tree of fragments, so that a failing query can be made smaller. A fragment is a string or
 * `{ parts, separator?, type?, option? }`. One with a `type` is an expression, and may give way to another of that
 * type. Those with the same `option` may be left out together.
 */

export function sql(strings, ...fragments) {
  return { parts: strings.flatMap((text, index) => [text, fragments[index] ?? '']) };
}

export function list(parts, separator = ', ') {
  return { parts, separator };
}

export function typed(type, fragment) {
  return { parts: [fragment], type };
}

export function optional(fragment, option = {}) {
  return { parts: [fragment], option };
}

/** `edits` maps a fragment, or an option, to what takes its place. */
function edited(fragment, edits) {
  const replacement = edits.get(fragment.option ?? fragment);
  return replacement === undefined ? fragment : edited(replacement, edits);
}

export function render(original, edits = new Map()) {
  const fragment = edited(original, edits);
  if (typeof fragment === 'string') return fragment;
  const texts = fragment.parts.map((part) => render(part, edits));
  return texts.filter(Boolean).join(fragment.separator ?? '');
}

/** A fragment and all those within it, outermost first. */
export function descendants(original, edits) {
  const fragment = edited(original, edits);
  return typeof fragment === 'string' ? [] : [fragment, ...fragment.parts.flatMap((part) => descendants(part, edits))];
}
