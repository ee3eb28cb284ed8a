import type { DictionaryEntry } from '../text/resources.js';
import type { FrontEnd } from '../methods/front-end.js';
import type { MorphLexicon } from '../methods/morphs/learn.js';

export interface RawResources extends FrontEnd {
  /** For morphs: the raw words, without case, and their counts. */
  readonly words?: ReadonlyMap<string, number>;
  readonly morphs?: MorphLexicon;
}

/** All that is learnt before the labels are seen. Plain data, so that one run can serve many trainings and threads. */
export interface Resources {
  readonly raw?: RawResources;
  readonly dictionary?: readonly DictionaryEntry[];
  /** AT&T text. */
  readonly transducer?: string;
}

/** A source is opened only when the catalogue finds what it needs. */
export function need<Resource>(resource: Resource | undefined): Resource {
  if (resource === undefined) throw new Error('a feature source was opened without what it needs');
  return resource;
}
