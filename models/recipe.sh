#!/usr/bin/env bash
# Trains the ready models: KIREME_CORPORA=FOLDER models/recipe.sh [ja] [zh] [th] [ja-tagged] [classes] [ja-unidic]
# It needs the Debian packages mecab, mecab-jumandic-utf8, mecab-ipadic-utf8, mecab-naist-jdic-eucjp, edict, kanjidic-xml
# and opencc. For the last three, SUDACHI_PYTHON names a Python that has sudachipy and sudachidict-core.
# docs/benchmarks.md describes the corpora.
set -euo pipefail
corpora=$(cd "${KIREME_CORPORA:?set it to the corpora folder}" && pwd)
cd "$(dirname "$0")/.."
npm run --silent build
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

train() { node dist/cli/main.js train "$@" --features "$scratch/features.json" --dict models/extras.txt --protect-numbers; }

# The corpora have next to no emoji or symbols, and having lost their spaces, they teach that TypeScript is two words.
# This puts one of the extras between two words of every Nth line.
with_extras() {
  awk -v step="$1" 'NR == FNR { extras[count++] = $0; next }
    FNR % step == 0 && NF > 0 { at = 1 + (FNR * 7919) % NF; $at = $at " " extras[used++ % count] }
    { print }' models/extras.txt -
}

# Writes a model's features.json, and any labels and dictionary that are made for it, into the scratch folder.
prepare() { KIREME_CORPORA=$corpora npx tsx "models/recipe/$1.ts" "$scratch"; }

# Makes a ready model of one that was trained into the scratch folder.
finish() { KIREME_CORPORA=$corpora npx tsx models/recipe/finish.ts "$scratch" "$1"; }

ja() {
  prepare ja
  local shared=(--raw "$corpora/raw/ja-wiki.txt" --raw "$corpora/raw/ja-chat.txt" --dict "$scratch/dictionary.csv")
  train "$scratch/labels.partial" "${shared[@]}" --max-size 2 -o "$scratch/ja.kireme"
  train "$scratch/kana.partial" "${shared[@]}" --raw "$scratch/kana.txt" --dict "$scratch/kana.csv" \
    --max-size 2.3 -o "$scratch/kana.kireme"
  finish ja
}

ja-tagged() {
  prepare ja-tagged
  awk 'NR % 400 == 2' "$corpora/raw/ja-chat.txt" | mecab -d /var/lib/mecab/dic/juman-utf8 -Owakati |
    with_extras 1 > "$scratch/extras.txt"
  train "$corpora/ja-wiki/train.knp.gz" "$scratch/chat.mecab" "$scratch/extras.txt" --tags \
    --raw "$corpora/raw/ja-wiki.txt" --raw "$corpora/raw/ja-chat.txt" \
    --dict /usr/share/mecab/dic/juman --dict "$scratch/spoken.csv" --max-size 6.6 -o "$scratch/tagger.kireme"
  KIREME_CORPORA=$corpora NODE_OPTIONS=--max-old-space-size=6000 \
    npx tsx models/recipe/ja-readings.ts "$scratch" "$scratch/tagger.kireme" models/ja-tagged.kireme
}

short_units() { "$(dirname "${SUDACHI_PYTHON:?}")/sudachipy" -m A; }

# Wikipedia and a quarter of the chat, and Sudachi's cut of them.
japanese_sample() {
  [[ -f $scratch/sudachi.tsv ]] && return
  { cat "$corpora/raw/ja-wiki.txt" && awk 'NR % 4 == 0' "$corpora/raw/ja-chat.txt"; } > "$scratch/sample.txt"
  short_units < "$scratch/sample.txt" > "$scratch/sudachi.tsv"
}

classes() {
  [[ -d bench/peers/node_modules/@node-rs/jieba ]] || npm install --prefix bench/peers --ignore-scripts --no-package-lock
  japanese_sample
  mecab -d /var/lib/mecab/dic/juman-utf8 -F '%m\t%f[0],%f[1]\n' -U '%m\n' -E '' "$scratch/sample.txt" > "$scratch/juman.tsv"
  for language in ja zh th; do KIREME_CORPORA=$corpora npx tsx models/recipe/classes.ts "$scratch" $language; done
}

ja-unidic() {
  japanese_sample
  cat /usr/share/mecab/dic/ipadic/*.csv | iconv -c -f euc-jp -t utf-8 | cut -d, -f1 | LC_ALL=C sort -u |
    short_units > "$scratch/sudachi-words.tsv"
  node dist/cli/main.js train "$corpora/ja-gsd/train.txt" --from ja --no-search -o "$scratch/first.kireme"
  prepare ja-unidic
  # The treebank cuts inside numbers, so they are not protected.
  node dist/cli/main.js train "$scratch/labels.partial" --dict "$scratch/dictionary.tsv" --dict models/extras.txt \
    --features "$scratch/features.json" --no-search --max-size 2.9 -o "$scratch/ja-unidic.kireme"
  finish ja-unidic
}

zh() {
  [[ -d bench/peers/node_modules/@node-rs/jieba ]] || npm install --prefix bench/peers --ignore-scripts --no-package-lock
  prepare zh
  train "$scratch/labels.partial" --raw "$scratch/raw.txt" \
    --dict "$scratch/dictionary.tsv" --max-size 2.68 -o "$scratch/zh.kireme"
  finish zh
}

th() {
  prepare th
  train "$scratch/labels.partial" \
    --raw "$corpora/raw/th-wiki.txt" --raw "$corpora/raw/th-news.txt" --raw "$corpora/raw/th-social.txt" \
    --dict "$scratch/dictionary.tsv" --max-size 2.6 -o "$scratch/th.kireme"
  finish th
}

(($# > 0)) || set -- ja zh th ja-tagged classes ja-unidic
for model in "$@"; do "$model"; done
