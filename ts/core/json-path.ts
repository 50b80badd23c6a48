/** A position from 0, or from the end if it is negative: -1 is the last. */
type Position = number;

export type PathStep =
  | { readonly kind: 'key'; readonly key: string }
  | { readonly kind: 'index'; readonly position: Position }
  | { readonly kind: 'range'; readonly first: Position; readonly last: Position }
  | { readonly kind: 'anyKey' | 'anyIndex' | 'descend' };

export type SingleStep = Extract<PathStep, { kind: 'key' | 'index' }>;

/** Whether the step matches at most one value. */
export function isSingle(step: PathStep): step is SingleStep {
  return step.kind === 'key' || step.kind === 'index';
}

function printPosition(position: Position): string {
  return position >= 0 ? String(position) : position === -1 ? 'last' : `last-${-position - 1}`;
}

function printStep(step: PathStep): string {
  switch (step.kind) {
    case 'key':
      return `.${/^[a-z_$][\w$]*$/i.test(step.key) ? step.key : JSON.stringify(step.key)}`;
    case 'index':
      return `[${printPosition(step.position)}]`;
    case 'range':
      return `[${printPosition(step.first)} to ${printPosition(step.last)}]`;
    default:
      return { anyKey: '.*', anyIndex: '[*]', descend: '**' }[step.kind];
  }
}

export function printPath(steps: readonly PathStep[]): string {
  return `$${steps.map(printStep).join('')}`;
}
