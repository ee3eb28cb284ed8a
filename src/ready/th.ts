import model from '../../models/th.kireme';
import type { Segmenter } from '../segment/segmenter.js';
import { openEmbedded } from './open.js';

/** From `kireme/th`: the ready `Segmenter` for Thai. It needs no loading, in any runtime or bundler. */
export const th: Segmenter = /* @__PURE__ */ openEmbedded(model);
