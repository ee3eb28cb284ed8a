import { serve, sharedData } from '../platform/serve.js';
import { createChunkCutter } from './cut-chunk.js';
import type { Chunk } from './chunks.js';
import type { CuttingSetup } from './cutting-threads.js';
import { openRecipe } from './recipe.js';

const { recipe, position } = sharedData as CuttingSetup;
const notePosition = position && ((start: number) => Atomics.store(position, 0, start));
const cutChunk = createChunkCutter(await openRecipe(recipe), recipe.output, notePosition);

// The output goes behind the input, in the same buffer, if there is room.
export default serve(
  (chunk: Chunk) => cutChunk(chunk, Buffer.from(chunk.bytes.buffer, chunk.bytes.length)),
  ({ output }) => [output.buffer as ArrayBuffer],
);
