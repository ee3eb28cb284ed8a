// Full-text search over Japanese, with the matches marked.
import { ja } from 'kireme/ja';
import MiniSearch from 'minisearch';

const index = new MiniSearch({
  fields: ['text'],
  storeFields: ['text'],
  tokenize: ja.indexTerms,
  searchOptions: { tokenize: ja.queryTerms, combineWith: 'AND' },
});

index.addAll([
  { id: 1, text: '東京大学で歴史を学ぶ。' },
  { id: 2, text: '京都の寺を見に行く。' },
  { id: 3, text: '東京都の人口は多い。' },
]);

function marked(text, query) {
  return ja
    .highlights(text, query)
    .reduceRight((rest, match) => `${rest.slice(0, match.start)}[${match.text}]${rest.slice(match.end)}`, text);
}

for (const query of ['京都', '大学']) {
  console.log(`${query}:`, ...index.search(query).map(({ text }) => marked(text, query)));
}
