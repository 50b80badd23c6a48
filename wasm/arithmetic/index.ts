export { integerChecked, integerFindOutside } from './checked';
export { integerDivideLarge, integerDivideSmall, integerDivideTiny } from './divide';
export { floatCombine, floatFindOutside, floatMap, floatRandom, floatRoundTo } from './floats';
export { integerCombine, integerMultiplyWiden, numberNonZero } from './integers';
