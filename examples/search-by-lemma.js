// Full-text search in which any form of a verb or adjective finds the others.
import { jaTagged } from 'kireme/ja-tagged';
import MiniSearch from 'minisearch';

const index = new MiniSearch({
  fields: ['text'],
  storeFields: ['text'],
  tokenize: jaTagged.indexTerms,
  searchOptions: { tokenize: jaTagged.queryTerms, combineWith: 'AND' },
});

index.addAll([
  { id: 1, text: '昨日は寿司を食べた。' },
  { id: 2, text: '冬の朝は寒かった。' },
  { id: 3, text: '図書館で本を読んでいます。' },
]);

for (const query of ['食べる', '寒い', '本を読みたい']) {
  console.log(`${query}:`, ...index.search(query).map(({ text }) => text));
}
