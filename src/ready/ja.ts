import model from '../../models/ja.kireme';
import type { Segmenter } from '../segment/segmenter.js';
import { openEmbedded } from './open.js';

/** From `kireme/ja`: the ready `Segmenter` for Japanese. It needs no loading, in any runtime or bundler. */
export const ja: Segmenter = /* @__PURE__ */ openEmbedded(model);
