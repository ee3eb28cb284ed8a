export type { Candidate, FeatureGroup, FeatureSet, TrainingSettings } from '../features/feature-set.js';
export type { TrainOptions } from './options.js';
export type { StandardDifference, StandardEstimate, StandardReport, UnlearnedLabel } from './standard/report.js';
export { train } from './pipeline.js';
export { listAttributes, type AttributeOptions, type CharacterAttributes } from './attribute-lists.js';
