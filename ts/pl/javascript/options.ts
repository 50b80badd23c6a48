export interface FunctionOptions<Args extends readonly string[] = readonly string[]> {
  /** The types of the arguments and of the result, as SQL spells them. */
  readonly args: Args;
  readonly returns: string;
  /** With 'skip', the default, a NULL argument gives NULL without a call. With 'pass' the function gets `null`. */
  readonly nulls?: 'skip' | 'pass';
  /** The result depends on the arguments alone, so calls may be saved, or made ahead for values that no row has. */
  readonly deterministic?: boolean;
}

interface UsualArguments {
  INTEGER: number;
  FLOAT: number;
  DOUBLE: number;
  TEXT: string;
  VARCHAR: string;
  BOOLEAN: boolean;
  DATE: Date;
  TIMESTAMP: Date;
  BLOB: Uint8Array;
}

type Argument<Type> = Type extends keyof UsualArguments ? UsualArguments[Type] : unknown;

/** A method, so that a function may declare its parameters wider, as for null and bigint, or narrower. */
export type FunctionBody<Args extends readonly string[]> = {
  call(...args: { -readonly [At in keyof Args]: Argument<Args[At]> }): unknown;
}['call'];
