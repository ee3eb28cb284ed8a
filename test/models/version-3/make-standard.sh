#!/bin/sh
# How the model with a standard overlay was made, from the project's root. It has all of the overlay's sections, and its
# labels give it exceptions and a phrase. Once the format is released, neither it nor its outputs may be made again.
set -e
here=test/models/version-3
input=test/models/version-2/input.txt
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
kireme() { node dist/cli/main.js "$@" --quiet; }

# Another standard, which splits off た and て, and another scheme, whose tags go by a word's last character.
printf '%s\n' '今日 は 良い 天 気 です 。' '朝 から 今日 は 良い 天気 です 。' 'でも 今日 は 良い 天気 です 。' '価格 は Type Scr ipt だ' |
  cat - data/ja-train.txt | head -n 64 |
  perl -CSD -Mutf8 -pe 's/(\S)([たて]) /$1 $2 /g; s{\S+}{$&."/".("$&" =~ /\p{Hiragana}$/ ? "KANA" : "OTHER")}ge' > "$scratch/labelled.txt"
kireme train "$scratch/labelled.txt" --from test/models/version-2/crf-tagged.kireme --dict data/game/words.txt -o $here/standard.kireme
kireme segment $input -m $here/standard.kireme --to pipe > $here/standard.pipe
kireme segment $input -m $here/standard.kireme --to mecab > $here/standard.mecab
