export { adopt, allocateBlock, initHeap, release, releaseArena, syncMemory } from './allocator';
export { copyBytes, fillBytes } from './bytes';
export { createPool, poolTake, resetPool } from './pool';
