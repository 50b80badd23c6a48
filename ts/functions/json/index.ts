import type { FunctionDeclaration } from '../declaration.js';
import { FROM_COMPARED_TEXT, SORT_KEY } from './compare.js';

export const JSON_FUNCTIONS: readonly FunctionDeclaration[] = [SORT_KEY, FROM_COMPARED_TEXT];
