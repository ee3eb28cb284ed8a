// A user's module. Every runtime and bundler must give the same words with it.
import { ja } from 'kireme/ja';
import { jaTagged } from 'kireme/ja-tagged';
import { jaUnidic } from 'kireme/ja-unidic';
import { th } from 'kireme/th';
import { zh } from 'kireme/zh';
import { cutSamples } from './samples.js';

export const words = cutSamples({ ja, jaTagged, jaUnidic, th, zh });
export const { kernel } = ja;
