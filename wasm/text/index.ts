export { textChangeCase, textConcat, textMapCharacters, textReplace } from './build';
export { textHas, textLike, textLikePieces, textPosition } from './match';
export { textByteLength, textLength, textSlice, textSplitPart, textTrim } from './slice';
export { textEditDistance, textFirstCode, textPad, textRepeat, textTranslate } from './edit';
export { textMd5, textUuids } from './md5';
export { textRecode } from './recode';
