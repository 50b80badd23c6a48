import type { FunctionDeclaration } from './declaration.js';

/** Every built-in function, under its heading in the reference page. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDeclaration[]>> = {};
