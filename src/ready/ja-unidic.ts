import model from '../../models/ja-unidic.kireme';
import type { Segmenter } from '../segment/segmenter.js';
import { openEmbedded } from './open.js';

/** From `kireme/ja-unidic`: the ready `Segmenter` for Japanese in UniDic's short units. */
export const jaUnidic: Segmenter = /* @__PURE__ */ openEmbedded(model);
