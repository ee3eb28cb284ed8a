#!/bin/sh
# How the models that are new in format 3 were made, from the project's root. make-standard.sh makes one more. Once the
# format is released, neither they nor their outputs may be made again: they show that later releases still read them.
set -e
here=test/models/version-3
input=test/models/version-2/input.txt
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
kireme() { node dist/cli/main.js "$@" --quiet; }

kireme train data/ja-train.txt -o $here/crf.kireme

# Every overlay that compiles. The labels' own words stand for a dictionary of the whole language.
head -n 200 data/game/raw.txt > "$scratch/raw.txt"
tr ' ' '\n' < data/ja-train.txt | sort -u > "$scratch/dictionary.txt"
kireme train --from $here/crf.kireme --dict "$scratch/dictionary.txt" -o "$scratch/general.kireme"
kireme train --from "$scratch/general.kireme" --raw "$scratch/raw.txt" --dict data/game/words.txt -o $here/overlays.kireme

printf '%s\n' '今日《きょう》は良《よ》い天気《てんき》です。' '今日《こんにち》の世界《せかい》は広《ひろ》い。' \
  '今日《きょう》も雨《あめ》が降《ふ》る。' '今日《こんにち》の社会《しゃかい》を見《み》る。' > "$scratch/ruby.txt"
kireme train data/grammar/ja-tagged.txt "$scratch/ruby.txt" --tags -o $here/readings.kireme

for name in crf overlays readings; do kireme segment $input -m $here/$name.kireme --to pipe > $here/$name.pipe; done
kireme segment $input -m $here/readings.kireme --to mecab > $here/readings.mecab
