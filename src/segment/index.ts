export type { SentenceSpan } from './sentences.js';
export type { Furigana } from '../text/furigana.js';
export type { KernelName } from './kernel/kernel.js';
export type { ProtectedPattern } from './rules/protected-spans.js';
export type { Alternative, Segmenter, SegmenterOptions, TokenOptions } from './segmenter.js';
export type { Segment, Segments } from './segments.js';
export type { MorphSentence } from './stretches.js';
export type { OffsetUnit, Token } from './tokens.js';
