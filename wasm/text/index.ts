export { textChangeCase, textConcat, textReplace } from './build';
export { textHas, textLike, textLikePieces, textPosition } from './match';
export { textByteLength, textLength, textSlice, textSplitPart, textTrim } from './slice';
