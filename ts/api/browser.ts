// This entry as the browser build has it.
import { provideArrow } from '../formats/arrow/bundled-library.js';
import * as classes from '../formats/arrow/classes.js';

provideArrow(classes);

export * from './index.js';
