export { extremeFinish, extremeMerge, extremeUpdate, wideExtremeMerge, wideExtremeUpdate } from './extreme';
export {
  countUpdate,
  countUpdateOne,
  floatSumMerge,
  floatSumUpdate,
  floatSumUpdateOne,
  sumMerge,
  sumsToFloats,
  sumUpdate,
  sumUpdateFused,
  sumUpdateOne,
  wideSumMerge,
  wideSumUpdate,
} from './sum';
