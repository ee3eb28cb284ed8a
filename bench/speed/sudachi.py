"""Prints the millions of characters that Sudachi cuts in a second of processor time, with every field read."""
import sys
import time

from sudachipy import Dictionary

tokenizer = Dictionary().create()
lines = sys.stdin.read().splitlines()


def cut():
    for line in lines:
        for word in tokenizer.tokenize(line):
            word.surface(), word.part_of_speech(), word.dictionary_form(), word.reading_form()


def cut_without_reading():
    for line in lines:
        tokenizer.tokenize(line)


# The first pass brings the dictionary into memory.
cut_without_reading()
start = time.process_time()
(cut if sys.argv[1] == "fields" else cut_without_reading)()
print(sum(map(len, lines)) / (time.process_time() - start) / 1e6)
