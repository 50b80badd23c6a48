export { fileCompress } from './compress';
export { fileBitsNeeded, fileDifferences, filePack, fileSums, fileUnpack } from './packing';
