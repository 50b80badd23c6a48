export { codecLz4 } from './lz4';
export { codecSnappy } from './snappy';
export { codecZstd } from './zstd/frames';
