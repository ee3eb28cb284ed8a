export type { Chunk, CutChunk, Cutter } from './chunks.js';
