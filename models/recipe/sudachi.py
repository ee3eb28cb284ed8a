# Reads each line of stdin with Sudachi, and prints its words as `form TAB reading`, with tabs between them too.
import sys

from sudachipy import Dictionary

tokenizer = Dictionary().create(fields={"surface", "reading_form"})
for line in sys.stdin:
    words = tokenizer.tokenize(line.rstrip("\n"))
    print("\t".join(f"{word.surface()}\t{word.reading_form()}" for word in words))
