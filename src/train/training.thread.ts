// The program of a thread that helps with training.
import { serve, sharedData } from '../platform/serve.js';
import { descending } from './fit/fit.js';
import type { Job, ThreadData, ThreadResult, ThreadTask, Work } from './jobs.js';
import { inducing } from './read/raw-text.js';
import { observing } from './self-training/first-cut.js';
import { counting } from './self-training/teacher.js';
import { trainingTeacher } from './self-training/train-teacher.js';

const JOBS = [counting, descending, inducing, observing, trainingTeacher] as Job<unknown, unknown, unknown>[];

const { name, shared, progress } = sharedData as ThreadData;
const job = JOBS.find((known) => known.name === name);
if (!job) throw new Error(`the threads' program lacks the job "${name}"`);
let work: Work<unknown, unknown> | undefined;

export default serve(async ({ input, index }: ThreadTask): Promise<ThreadResult> => {
  work ??= await job.open(shared);
  const warnings: string[] = [];
  const output = await work(input, {
    onProgress: ({ done, total }) => void (progress[index] = done / total),
    onWarning: (warning) => void warnings.push(warning),
  });
  return { output, warnings };
});
