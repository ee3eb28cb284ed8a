import model from '../../models/ja-tagged.kireme';
import type { Segmenter } from '../segment/segmenter.js';
import { TaggingDecoder } from '../words/tagging/tagging-decoder.js';
import { openReadyCrf, openEmbedded } from './open.js';

/** From `kireme/ja-tagged`: as `ja`, with tags, lemmas and readings. */
export const jaTagged: Segmenter = /* @__PURE__ */ openEmbedded(
  model,
  (file) => new TaggingDecoder(openReadyCrf(file), file),
);
