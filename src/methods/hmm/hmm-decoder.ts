import type { Decoder } from '../../segment/decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { BOUNDARY, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { sentenceFragments } from '../analysis/fragments.js';
import { fromModelFile } from './model.js';
import { Tagger } from './tagger.js';

export class TaggerDecoder implements Decoder {
  readonly unit = 'word';

  constructor(readonly tagger: Tagger) {}

  decode(sentence: Sentence): void {
    this.annotate(sentence);
  }

  vocabulary(): ReadonlySet<string> {
    return this.tagger.emissions.forms;
  }

  lexicon(): string[] {
    const { lexicon, dictionary } = this.tagger.model;
    return [lexicon, dictionary].flatMap((words) => words.entries().map(({ form }) => form));
  }

  /** A tagger trained on the fine column fills in `fineTag`, and any other `tag`. */
  annotate(sentence: Sentence): Sentence {
    const { tagger } = this;
    const { marks } = sentence;
    const fragments = sentenceFragments(sentence, tagger.model.language);
    const annotations = tagger.tag(fragments).map(({ start: from, end: to, tag, lemma }) => {
      const start = fragments.offsets[from];
      const end = fragments.offsets[to];
      if (marks[start] === UNKNOWN) marks[start] = BOUNDARY;
      if (marks[end] === UNKNOWN) marks[end] = BOUNDARY;
      return tagger.model.column === 'fine' ? { start, end, fineTag: tag, lemma } : { start, end, tag, lemma };
    });
    return { ...sentence, annotations };
  }
}

export function openDecoder(file: ModelFile): Decoder {
  return new TaggerDecoder(new Tagger(fromModelFile(file)));
}
