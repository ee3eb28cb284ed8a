import model from '../../models/zh.kireme';
import type { Segmenter } from '../segment/segmenter.js';
import { openEmbedded } from './open.js';

/** From `kireme/zh`: the ready `Segmenter` for Chinese. It needs no loading, in any runtime or bundler. */
export const zh: Segmenter = /* @__PURE__ */ openEmbedded(model);
