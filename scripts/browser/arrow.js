// Puts Arrow into the file of the entry that imports this.
import { provideArrow } from '../../ts/formats/arrow/bundled-library.js';

// The bundler wraps what is required in a function, so Arrow is neither compiled nor run until a result needs it.
provideArrow(() => require('../../ts/formats/arrow/classes.js'));
