export { integerChecked, integerFindOutside } from './checked';
export { integerDivideLarge, integerDivideSmall, integerDivideTiny } from './divide';
export { floatCombine, floatFindOutside, floatMap, floatRandom, floatRoundTo } from './floats';
export { integerCombine, integerCountBits, integerMultiplyWiden, numberNonZero } from './integers';
