// The ready-made segmenters that the benchmarks compare with.
import { peerPath, requirePeer } from './peers.js';

export type Split = (line: string) => string[];

export interface KuromojiToken {
  readonly surface_form: string;
  readonly pos: string;
  readonly pos_detail_1: string;
  readonly basic_form: string;
  readonly reading?: string;
  readonly pronunciation?: string;
  readonly conjugated_type: string;
  readonly conjugated_form: string;
}

export const INTL = 'Intl.Segmenter';
export const JIEBA = '@node-rs/jieba';
export const JIEBA_WASM = 'jieba-wasm';

export function intl(locale: string): Split {
  const segmenter = new Intl.Segmenter(locale, { granularity: 'word' });
  return (line) => {
    const words: string[] = [];
    for (const { segment } of segmenter.segment(line)) words.push(segment);
    return words;
  };
}

export function jieba(): Split {
  const { Jieba } = requirePeer(JIEBA) as {
    Jieba: { withDict(dictionary: unknown): { cut(line: string, hmm: boolean): string[] } };
  };
  const segmenter = Jieba.withDict((requirePeer(JIEBA, 'dict') as { dict: unknown }).dict);
  return (line) => segmenter.cut(line, true);
}

export function jiebaWasm(): Split {
  const { cut } = requirePeer(JIEBA_WASM) as { cut: (line: string, hmm: boolean) => string[] };
  return (line) => cut(line, true);
}

/** With IPADIC. It has no call that gives the words alone. */
export function lindera(): (line: string) => unknown[] {
  interface Builder {
    setDictionary(uri: string): void;
    build(): { tokenize(line: string): unknown[] };
  }
  const { TokenizerBuilder } = requirePeer('lindera-wasm-nodejs-ipadic') as { TokenizerBuilder: new () => Builder };
  const builder = new TokenizerBuilder();
  builder.setDictionary('embedded://ipadic');
  const tokenizer = builder.build();
  return (line) => tokenizer.tokenize(line);
}

export function kuromoji(): Promise<(line: string) => KuromojiToken[]> {
  type Built = (error: Error | null, tokenizer: { tokenize(line: string): KuromojiToken[] }) => void;
  const { builder } = requirePeer('kuromoji') as { builder(options: object): { build(done: Built): void } };
  return new Promise((resolve, reject) => {
    builder({ dicPath: `${peerPath('kuromoji')}/dict` }).build((error, tokenizer) =>
      error ? reject(error) : resolve((line) => tokenizer.tokenize(line)),
    );
  });
}
